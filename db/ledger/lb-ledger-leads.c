#include "ledger/lb-ledger-leads.h"

#include "ledger/lb-credential.h"
#include "ledger/lb-ledger-entries.h"
#include "ledger/lb-ledger-record.h"
#include "ledger/lb-ledger-roster.h"
#include "ledger/lb-ledger-seal.h"
#include "lot/lb-disposition.h"

enum {
    FREE_TRIES = 3,
    FIRST_DELAY_S = 5,
    LONGEST_DELAY_S = 900,
};

GStrv lb_ledger_list_leads(LbLedger *self, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    g_autoptr(GPtrArray) roster = lb_ledger_read_roster(self);

    for (size_t i = 0; i < roster->len; i++)
        g_strv_builder_add(names, ((const LbLead *)roster->pdata[i])->name);
    return lb_db_check(&self->db, error) ? g_strv_builder_end(names) : NULL;
}

GPtrArray *lb_ledger_list_lead_changes(LbLedger *self, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(GPtrArray) changes = lb_entry_array_new();
    g_autoptr(LbQuery) query = lb_query_new(
        &self->db,
        LB_SELECT_ENTRIES "INDEXED BY entry_leads WHERE " LB_IS_OF_LEAD " ORDER BY at_us, id",
        LB_NO_VALUES);

    while (lb_query_next(query))
        g_ptr_array_add(changes, lb_ledger_read_entry(query));
    return lb_db_check(&self->db, error) ? g_steal_pointer(&changes) : NULL;
}

static bool note_attempt(LbLedger *self, const char *key, bool correct, GError **error)
{
    g_auto(LbTransaction) transaction = lb_ledger_begin(self);

    lb_db_run(&self->db, "INSERT INTO pin_attempt (key, correct, at_us) VALUES (?, ?, ?)",
              LB_VALUES(LB_TEXT(key), LB_INT(correct), LB_INT(g_get_real_time())));
    return lb_ledger_commit(self, &transaction, error);
}

/* Counts the try as wrong before the PIN is looked at, so that killing the program saves nothing.
 */
static bool begin_attempt(LbLedger *self, const char *key, GError **error)
{
    g_auto(LbTransaction) transaction = lb_ledger_begin(self);
    const int64_t wrong =
        lb_db_get_int(&self->db,
                      "SELECT count(*) FROM pin_attempt WHERE key = ?1 AND seq > "
                      "(SELECT coalesce(max(seq), 0) FROM pin_attempt WHERE key = ?1 AND correct)",
                      LB_VALUES(LB_TEXT(key)));
    const int64_t last =
        lb_db_get_int(&self->db, "SELECT at_us FROM pin_attempt WHERE key = ? ORDER BY seq DESC",
                      LB_VALUES(LB_TEXT(key)));
    const int64_t delay_s =
        wrong < FREE_TRIES ? 0 : MIN(FIRST_DELAY_S << MIN(wrong - FREE_TRIES, 10), LONGEST_DELAY_S);
    /* A clock that was set back must not lock the lead out until it catches up. */
    const int64_t waited_s = ABS(g_get_real_time() - last) / G_USEC_PER_SEC;

    if (waited_s < delay_s)
        return lb_fail(error, LB_ERROR_REFUSED, _("Too many wrong PINs. Try again in %d s"),
                       (int)(delay_s - waited_s));
    return note_attempt(self, key, false, error) && lb_ledger_commit(self, &transaction, error);
}

/* A PIN of format 1 gets its credential when it is first used. */
static LbSecret *carry_pin_over(LbLedger *self, const LbLead *lead, const char *pin, char **record,
                                GError **error)
{
    g_autoptr(LbSecret) secret = lb_secret_new(pin, error);

    if (secret == NULL)
        return NULL;

    g_autofree char *credential = lb_secret_get_credential(secret);
    g_autoptr(LbEntry) entry = lb_roster_new_entry(LB_ENTRY_LEAD, lead->name, credential);
    g_auto(LbTransaction) transaction = lb_ledger_begin(self);

    lb_ledger_carry_over(self, entry, LB_MOTIVE_CARRIED_OVER);
    *record = g_strdup(entry->id);
    return lb_ledger_commit(self, &transaction, error) ? g_steal_pointer(&secret) : NULL;
}

/* Sets `record` to the id of the lead's record that the PIN belongs to. */
static LbSecret *unlock(LbLedger *self, const LbLead *lead, const char *pin, char **record,
                        GError **error)
{
    bool has_pin = lead->old_hash != NULL;

    for (size_t i = lead->records->len; i-- > 0;) {
        const LbEntry *entry = lead->records->pdata[i];
        LbSecret *secret = lb_secret_unlock(entry->text, pin);

        has_pin |= entry->text != NULL;
        if (secret != NULL) {
            *record = g_strdup(entry->id);
            return secret;
        }
    }
    if (lead->old_hash != NULL && lb_pin_matches_hash(pin, lead->old_hash))
        return carry_pin_over(self, lead, pin, record, error);
    lb_error_set(
        error, LB_ERROR_REFUSED,
        has_pin ? _("Wrong PIN for %s")
                : _("The PIN of %s is known only to the bench where it was set. Sign once there "
                    "and sync, or have another lead set it anew"),
        lead->name);
    return NULL;
}

bool lb_ledger_sign(LbLedger *self, const LbSigner *signer, LbEntry *entry, const char *lot_id,
                    GError **error)
{
    g_return_val_if_fail(self != NULL && signer != NULL, false);
    g_return_val_if_fail(entry != NULL && entry->who == NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(GPtrArray) roster = lb_ledger_read_roster(self);

    if (!lb_db_check(&self->db, error) ||
        !lb_text_check(signer->name, _("The lead's name"), true, LB_TEXT_NAME, error))
        return false;

    const LbLead *lead = lb_roster_find(roster, signer->name);

    if (roster->len == 0) {
        entry->who = lb_text_trim(signer->name);
        return true;
    }
    if (lead == NULL)
        return lb_fail(error, LB_ERROR_REFUSED, _("%s is not a lead. This takes a lead and a PIN"),
                       signer->name);
    if (lb_text_is_blank(signer->pin))
        return lb_fail(error, LB_ERROR_REFUSED, _("This takes the PIN of %s"), lead->name);

    g_autoptr(LbSecret) secret = begin_attempt(self, lead->key, error)
                                     ? unlock(self, lead, signer->pin, &entry->signer, error)
                                     : NULL;

    if (secret == NULL)
        return false;
    entry->who = g_strdup(lead->name);
    entry->signature = lb_secret_sign(secret, entry, lot_id);
    return note_attempt(self, lead->key, true, error);
}

static char *make_credential(const char *pin, GError **error)
{
    if (!lb_text_check(pin, _("The PIN"), true, LB_TEXT_NAME, error))
        return NULL;
    if (g_utf8_strlen(pin, -1) < LB_PIN_MIN_LENGTH) {
        lb_error_set(error, LB_ERROR_INVALID, _("A PIN has at least %d characters"),
                     LB_PIN_MIN_LENGTH);
        return NULL;
    }

    g_autoptr(LbSecret) secret = lb_secret_new(pin, error);

    return secret != NULL ? lb_secret_get_credential(secret) : NULL;
}

bool lb_ledger_set_lead(LbLedger *self, const char *name, const char *pin, const LbSigner *signer,
                        GError **error)
{
    g_return_val_if_fail(self != NULL && signer != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    if (!lb_text_check(name, _("The lead's name"), true, LB_TEXT_NAME, error))
        return false;

    g_autofree char *credential = pin != NULL ? make_credential(pin, error) : NULL;
    g_autoptr(LbEntry) entry =
        lb_roster_new_entry(pin != NULL ? LB_ENTRY_LEAD : LB_ENTRY_RETIREMENT, name, credential);

    if ((pin != NULL && credential == NULL) || !lb_ledger_sign(self, signer, entry, NULL, error))
        return false;

    g_auto(LbTransaction) transaction = lb_ledger_begin(self);
    g_autoptr(GPtrArray) roster = lb_ledger_read_roster(self);

    if (pin == NULL && (roster->len == 1 || lb_roster_find(roster, name) == NULL))
        return lb_db_check(&self->db, error) &&
               lb_fail(error, LB_ERROR_REFUSED, _("%s is not a lead, or is the only one"),
                       entry->name);
    lb_ledger_store_entry(self, NULL, entry);
    lb_ledger_seal(self, NULL, entry, false);
    return lb_ledger_commit(self, &transaction, error);
}

bool lb_ledger_decide(LbLedger *self, LbLot *lot, LbEntry *entry, const LbSigner *signer,
                      GError **error)
{
    g_return_val_if_fail(self != NULL && lot != NULL, false);
    g_return_val_if_fail(entry != NULL && lb_entry_kind_has(entry->kind, LB_TRAIT_DECISION), false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(LbEntry) decision = entry;

    /* It is bound first, so that another lead cannot decide while the PIN is being checked. */
    return (!lb_entry_kind_has(decision->kind, LB_TRAIT_NEEDS_CLOSED) ||
            lb_disposition_bind(lot, decision, error)) &&
           lb_ledger_sign(self, signer, decision, lot->id, error) &&
           lb_ledger_record(self, lot, g_steal_pointer(&decision), error);
}
