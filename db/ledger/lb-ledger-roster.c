#include "ledger/lb-ledger-roster.h"

#include "ledger/lb-ledger-entries.h"
#include "ledger/lb-ledger-seal.h"

static void lead_free(void *data)
{
    LbLead *lead = data;

    g_free(lead->key);
    g_free(lead->name);
    g_free(lead->old_hash);
    g_ptr_array_unref(lead->records);
    g_free(lead);
}

static LbLead *find(const GPtrArray *roster, const char *name)
{
    g_autofree char *key = lb_text_fold(name);

    for (size_t i = 0; i < roster->len; i++) {
        if (g_str_equal(((const LbLead *)roster->pdata[i])->key, key))
            return roster->pdata[i];
    }
    return NULL;
}

const LbLead *lb_roster_find(const GPtrArray *roster, const char *name)
{
    g_return_val_if_fail(roster != NULL, NULL);

    return find(roster, name);
}

static LbLead *enrol(GPtrArray *roster, const char *name)
{
    LbLead *lead = g_new(LbLead, 1);

    *lead = (LbLead){lb_text_fold(name), g_strdup(name), lb_entry_array_new()};
    g_ptr_array_add(roster, lead);
    return lead;
}

static void take_record(GPtrArray *roster, LbEntry *record)
{
    g_autoptr(LbEntry) entry = record;
    LbLead *lead = find(roster, entry->name);

    if (lead != NULL && (entry->kind == LB_ENTRY_RETIREMENT || entry->motive == LB_MOTIVE_NONE))
        g_ptr_array_remove(roster, g_steal_pointer(&lead));
    if (entry->kind != LB_ENTRY_LEAD)
        return;
    if (lead == NULL)
        lead = enrol(roster, entry->name);
    g_ptr_array_add(lead->records, g_steal_pointer(&entry));
}

static int compare_leads(const void *a, const void *b)
{
    return strcmp((*(const LbLead *const *)a)->key, (*(const LbLead *const *)b)->key);
}

GPtrArray *lb_ledger_read_roster(LbLedger *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    GPtrArray *roster = g_ptr_array_new_with_free_func(lead_free);
    g_autoptr(LbQuery) old = lb_query_new(
        &self->db,
        "SELECT name, pin_hash FROM (SELECT name, pin_hash, max(seq) FROM lead GROUP BY key) "
        "WHERE pin_hash NOT NULL",
        LB_NO_VALUES);
    g_autoptr(LbQuery) records = lb_query_new(
        &self->db,
        LB_SELECT_ENTRIES
        "INDEXED BY entry_leads WHERE " LB_IS_OF_LEAD " AND name NOT NULL AND " LB_STANDS
        " ORDER BY (SELECT position FROM synced WHERE synced.entry = id) NULLS LAST, seq",
        LB_NO_VALUES);

    while (lb_query_next(old)) {
        LbLead *lead = enrol(roster, lb_query_text(old));

        lead->old_hash = lb_query_dup(old);
    }
    while (lb_query_next(records))
        take_record(roster, lb_ledger_read_entry(records));
    g_ptr_array_sort(roster, compare_leads);
    return roster;
}

LbEntry *lb_roster_new_entry(LbEntryKind kind, const char *name, const char *credential)
{
    g_return_val_if_fail(kind == LB_ENTRY_LEAD || kind == LB_ENTRY_RETIREMENT, NULL);
    g_return_val_if_fail(name != NULL, NULL);

    g_autofree char *key = lb_text_fold(name);
    LbEntry *entry = lb_entry_new(kind, 0, key, credential);

    entry->name = lb_text_trim(name);
    return entry;
}

void lb_ledger_carry_over(LbLedger *self, LbEntry *entry, LbMotive motive)
{
    g_return_if_fail(self != NULL && entry != NULL);

    entry->motive = motive;
    entry->observer = LB_OBSERVER_LEDGER;
    entry->who = g_strdup("Lotbench");
    lb_ledger_store_entry(self, NULL, entry);
    lb_ledger_seal(self, NULL, entry, false);
}

static void carry_over(LbLedger *self, LbMotive motive, LbEntryKind kind, const char *name,
                       const char *credential)
{
    g_autoptr(LbEntry) entry = lb_roster_new_entry(kind, name, credential);

    lb_ledger_carry_over(self, entry, motive);
}

bool lb_ledger_announce_leads(LbLedger *self, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_auto(LbTransaction) transaction = lb_ledger_begin(self);
    g_autoptr(GPtrArray) roster = lb_ledger_read_roster(self);

    for (size_t i = 0; i < roster->len; i++) {
        const LbLead *lead = roster->pdata[i];

        if (lead->records->len == 0)
            carry_over(self, LB_MOTIVE_CARRIED_OVER, LB_ENTRY_LEAD, lead->name, NULL);
    }
    return lb_ledger_commit(self, &transaction, error);
}

static bool has_credential(const LbLead *lead, const char *credential)
{
    for (size_t i = 0; lead != NULL && i < lead->records->len; i++) {
        if (g_strcmp0(((const LbEntry *)lead->records->pdata[i])->text, credential) == 0)
            return true;
    }
    return false;
}

/* Whether some PIN of `lead` would no longer be one under `due`, which may be NULL. */
static bool is_outdated(const LbLead *lead, const LbLead *due)
{
    bool outdated = due == NULL || (lead->old_hash != NULL && due->old_hash == NULL);

    for (size_t i = 0; i < lead->records->len; i++)
        outdated |= !has_credential(due, ((const LbEntry *)lead->records->pdata[i])->text);
    return outdated;
}

static void impose_lead(LbLedger *self, const LbLead *due, const LbLead *found)
{
    const LbTime now = lb_time_now();

    if (due->old_hash != NULL && (found == NULL || g_strcmp0(found->old_hash, due->old_hash) != 0))
        lb_db_run(&self->db,
                  "INSERT INTO lead (key, name, pin_hash, who, at_us, offset_s) VALUES (?, ?, ?, "
                  "'Lotbench', ?, ?)",
                  LB_VALUES(LB_TEXT(due->key), LB_TEXT(due->name), LB_TEXT(due->old_hash),
                            LB_INT(now.utc_us), LB_INT(now.offset_s)));
    for (size_t i = 0; i < due->records->len; i++) {
        const char *credential = ((const LbEntry *)due->records->pdata[i])->text;

        if (!has_credential(found, credential))
            carry_over(self, LB_MOTIVE_RESTORED, LB_ENTRY_LEAD, due->name, credential);
    }
}

bool lb_ledger_impose_roster(LbLedger *self, const GPtrArray *roster, GError **error)
{
    g_return_val_if_fail(self != NULL && roster != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_auto(LbTransaction) transaction = lb_ledger_begin(self);
    g_autoptr(GPtrArray) own = lb_ledger_read_roster(self);

    for (guint i = own->len; i-- > 0;) {
        const LbLead *lead = own->pdata[i];

        if (is_outdated(lead, find(roster, lead->name))) {
            carry_over(self, LB_MOTIVE_RESTORED, LB_ENTRY_RETIREMENT, lead->name, NULL);
            g_ptr_array_remove_index(own, i);
        }
    }
    for (size_t i = 0; i < roster->len; i++) {
        const LbLead *due = roster->pdata[i];

        impose_lead(self, due, find(own, due->name));
    }
    return lb_ledger_commit(self, &transaction, error);
}
