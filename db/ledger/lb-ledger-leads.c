#include "ledger/lb-ledger-leads.h"

#include "ledger/lb-ledger-record.h"
#include "sqlite/lb-ledger-private.h"

#include <sodium.h>

enum {
    FREE_TRIES = 3,
    FIRST_DELAY_S = 5,
    LONGEST_DELAY_S = 900,
};

#define CURRENT_LEADS                                                                              \
    "(SELECT key, name, pin_hash, max(seq) FROM lead GROUP BY key) WHERE pin_hash NOT NULL"

GStrv lb_ledger_list_leads(LbLedger *self, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    g_autoptr(LbQuery) query =
        lb_query_new(&self->db, "SELECT name FROM " CURRENT_LEADS " ORDER BY key", LB_NO_VALUES);

    while (lb_query_next(query))
        g_strv_builder_add(names, lb_query_text(query));
    return lb_db_check(&self->db, error) ? g_strv_builder_end(names) : NULL;
}

static int64_t count_leads(LbLedger *self)
{
    return lb_db_get_int(&self->db, "SELECT count(*) FROM " CURRENT_LEADS, LB_NO_VALUES);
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

char *lb_ledger_authorize(LbLedger *self, const LbSigner *signer, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(signer != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    if (!lb_text_check(signer->name, _("The lead's name"), true, LB_TEXT_NAME, error))
        return NULL;

    g_autofree char *key = lb_text_fold(signer->name);
    const bool guarded = count_leads(self) > 0;
    g_autofree char *hash = lb_db_get_text(
        &self->db, "SELECT pin_hash FROM " CURRENT_LEADS " AND key = ?", LB_VALUES(LB_TEXT(key)));
    g_autofree char *name = lb_db_get_text(
        &self->db, "SELECT name FROM " CURRENT_LEADS " AND key = ?", LB_VALUES(LB_TEXT(key)));

    if (!lb_db_check(&self->db, error))
        return NULL;
    if (!guarded)
        return lb_text_trim(signer->name);
    if (hash == NULL)
        lb_error_set(error, LB_ERROR_REFUSED, _("%s is not a lead. This takes a lead and a PIN"),
                     signer->name);
    else if (lb_text_is_blank(signer->pin))
        lb_error_set(error, LB_ERROR_REFUSED, _("This takes the PIN of %s"), name);
    else if (!begin_attempt(self, key, error))
        return NULL;
    else if (sodium_init() < 0 ||
             crypto_pwhash_str_verify(hash, signer->pin, strlen(signer->pin)) != 0)
        lb_error_set(error, LB_ERROR_REFUSED, _("Wrong PIN for %s"), name);
    else if (note_attempt(self, key, true, error))
        return g_steal_pointer(&name);
    return NULL;
}

static bool hash_pin(const char *pin, char hash[crypto_pwhash_STRBYTES], GError **error)
{
    if (!lb_text_check(pin, _("The PIN"), true, LB_TEXT_NAME, error))
        return false;
    if (g_utf8_strlen(pin, -1) < LB_PIN_MIN_LENGTH)
        return lb_fail(error, LB_ERROR_INVALID, _("A PIN has at least %d characters"),
                       LB_PIN_MIN_LENGTH);
    return (sodium_init() >= 0 &&
            crypto_pwhash_str(hash, pin, strlen(pin), crypto_pwhash_OPSLIMIT_INTERACTIVE,
                              crypto_pwhash_MEMLIMIT_INTERACTIVE) == 0) ||
           lb_fail(error, LB_ERROR_STORAGE, _("Not enough memory to protect the PIN"));
}

bool lb_ledger_set_lead(LbLedger *self, const char *name, const char *pin, const LbSigner *signer,
                        GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    char hash[crypto_pwhash_STRBYTES];

    if (!lb_text_check(name, _("The lead's name"), true, LB_TEXT_NAME, error) ||
        (pin != NULL && !hash_pin(pin, hash, error)))
        return false;

    g_autofree char *who = lb_ledger_authorize(self, signer, error);
    g_autofree char *key = lb_text_fold(name);
    g_autofree char *trimmed = lb_text_trim(name);
    const LbTime now = lb_time_now();

    if (who == NULL)
        return false;

    g_auto(LbTransaction) transaction = lb_ledger_begin(self);
    const int64_t before = count_leads(self);

    lb_db_run(
        &self->db,
        "INSERT INTO lead (key, name, pin_hash, who, at_us, offset_s) VALUES (?, ?, ?, ?, ?, ?)",
        LB_VALUES(LB_TEXT(key), LB_TEXT(trimmed), LB_TEXT(pin != NULL ? hash : NULL), LB_TEXT(who),
                  LB_INT(now.utc_us), LB_INT(now.offset_s)));
    if (pin == NULL && (before == 1 || count_leads(self) == before))
        return lb_db_check(&self->db, error) &&
               lb_fail(error, LB_ERROR_REFUSED, _("%s is not a lead, or is the only one"), trimmed);
    return lb_ledger_commit(self, &transaction, error);
}

bool lb_ledger_decide(LbLedger *self, LbLot *lot, LbEntry *entry, const LbSigner *signer,
                      GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(lot != NULL, false);
    g_return_val_if_fail(entry != NULL, false);
    g_return_val_if_fail(signer != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(LbEntry) decision = entry;

    decision->who = lb_ledger_authorize(self, signer, error);
    return decision->who != NULL && lb_ledger_record(self, lot, g_steal_pointer(&decision), error);
}
