#include "ledger/lb-ledger-lots.h"

#include "ledger/lb-ledger-blobs.h"
#include "ledger/lb-ledger-entries.h"
#include "lot/lb-lot-check.h"

/* The largest sample of Z1.4. */
enum {
    SAMPLE_LIMIT = 3150
};

static char *load_document(LbLedger *self, const char *sha256, GError **error)
{
    g_autoptr(GBytes) bytes = lb_ledger_load_blob(self, sha256, error);

    if (bytes == NULL)
        return NULL;
    return g_bytes_get_size(bytes) == 0
               ? g_strdup("")
               : g_utf8_make_valid(g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes));
}

static bool load_documents(LbLedger *self, LbLot *lot, const char *profile, const char *standard,
                           GError **error)
{
    g_autofree char *model_key = g_strdup_printf("%u %s", lot->rulebook->version, profile);
    g_autofree char *standard_key = g_strdup_printf("%u %s", lot->rulebook->version, standard);

    if (!g_hash_table_contains(self->models, model_key)) {
        g_autofree char *text = load_document(self, profile, error);
        LbModel *parsed =
            text != NULL ? lot->rulebook->read_model(text, lot->delivery.model, error) : NULL;

        if (parsed == NULL)
            return false;
        g_hash_table_insert(self->models, g_strdup(model_key), parsed);
    }
    if (!g_hash_table_contains(self->standards, standard_key)) {
        g_autofree char *text = load_document(self, standard, error);
        LbStandard *parsed =
            text != NULL ? lot->rulebook->read_standard(text, standard, error) : NULL;

        if (parsed == NULL)
            return false;
        g_hash_table_insert(self->standards, g_strdup(standard_key), parsed);
    }
    lot->model = lb_model_ref(g_hash_table_lookup(self->models, model_key));
    lot->standard = lb_standard_ref(g_hash_table_lookup(self->standards, standard_key));
    return true;
}

/* Returns whether the rows make a plan that the lot can hold. */
static bool read_plan(LbLedger *self, LbLot *lot, uint32_t rank)
{
    LbPlan *plan = &lot->plans[rank];
    uint64_t units = 0;
    g_autoptr(LbQuery) query = lb_query_new(
        &self->db,
        "SELECT stage, severity, aql, unicode(letter), unicode(plan_letter), n, ac, re "
        "FROM plan WHERE lot = ? AND rank = ? ORDER BY stage",
        LB_VALUES(LB_TEXT(lot->id), LB_INT(rank)));

    while (lb_query_next(query)) {
        if (plan->n_stages == LB_STAGE_LIMIT || lb_query_count(query) != plan->n_stages + 1)
            return false;

        LbStage *stage = &plan->stages[plan->n_stages++];
        const char *severity = lb_query_text(query);

        plan->severity = lb_severity_find(severity);
        plan->aql = lb_aql_find(lb_query_text(query));
        plan->letter = (char)lb_query_count(query);
        plan->plan_letter = (char)lb_query_count(query);
        stage->n = lb_query_count(query);
        stage->ac = lb_query_count(query);
        stage->re = lb_query_count(query);
        units += stage->n;
        if (stage->n == 0 || g_strcmp0(severity, lb_severity_name(plan->severity)) != 0)
            return false;
    }
    return units > 0 && units <= MIN(lot->delivery.size, SAMPLE_LIMIT * plan->n_stages);
}

static bool load_plans(LbLedger *self, LbLot *lot, GError **error)
{
    for (uint32_t i = 0; i < lot->standard->n_classes; i++) {
        if (!read_plan(self, lot, i))
            return lb_db_check(&self->db, error) &&
                   lb_fail(error, LB_ERROR_DAMAGED, _("Lot %s has lost its sampling plan"),
                           lot->report_no);
    }
    return true;
}

static bool load_head(LbLedger *self, LbLot *lot, const char *id, GError **error)
{
    g_autofree char *wanted = lb_text_trim(id);
    g_autoptr(LbQuery) query = lb_query_new(
        &self->db,
        "SELECT id, bench, report_no, supplier, model, lot_no, size, po, receipt_no, date_code, "
        "received, resubmits, seed, who, at_us, offset_s, supplier_key, rules, scheme, "
        "another_delivery, profile, standard "
        "FROM lot WHERE id = lower(?1) OR report_no = upper(?1)",
        LB_VALUES(LB_TEXT(wanted)));
    LbDelivery *delivery = &lot->delivery;

    if (!lb_query_next(query))
        return lb_db_check(&self->db, error) &&
               lb_fail(error, LB_ERROR_NOT_FOUND,
                       _("%s has no lot with the id or report number “%s”"), self->db.path, wanted);
    lot->id = lb_query_dup(query);
    lot->bench = lb_query_dup(query);
    lot->report_no = lb_query_dup(query);
    delivery->supplier = lb_query_dup(query);
    delivery->model = lb_query_dup(query);
    delivery->lot_no = lb_query_dup(query);
    delivery->size = lb_query_count(query);
    delivery->po = lb_query_dup(query);
    delivery->receipt_no = lb_query_dup(query);
    delivery->date_code = lb_query_dup(query);
    delivery->received = lb_query_dup(query);
    lot->resubmits = lb_query_dup(query);
    lot->seed = (uint64_t)lb_query_int(query);
    lot->opened_by = lb_query_dup(query);
    lot->opened.utc_us = lb_query_int(query);
    lot->opened.offset_s = (int32_t)lb_query_int(query);
    lot->supplier_key = lb_query_dup(query);
    lot->rulebook = lb_rulebook_find(lb_query_count(query));
    lot->scheme = lb_scheme_find(lb_query_text(query));
    lot->another_delivery = lb_query_count(query) != 0;
    lot->practice = self->practice;
    if (lot->rulebook == NULL || lot->scheme == LB_SCHEME_COUNT)
        return lb_fail(error, LB_ERROR_OUTDATED,
                       _("Lot %s was opened under rules that this Lotbench does not know. Upgrade "
                         "Lotbench"),
                       lot->report_no);

    const char *profile = lb_query_text(query);

    return load_documents(self, lot, profile, lb_query_text(query), error);
}

LbLot *lb_ledger_load_lot(LbLedger *self, const char *id, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(LbLot) lot = g_new0(LbLot, 1);
    g_auto(LbTransaction) transaction = lb_transaction_read(&self->db);

    if (!load_head(self, lot, id, error) || !load_plans(self, lot, error))
        return NULL;
    lb_lot_start(lot);
    if (!lb_ledger_refresh_lot(self, lot, error) || !lb_transaction_commit(&transaction, error))
        return NULL;
    return g_steal_pointer(&lot);
}

/* After a restore the ledger may no longer hold what the lot in memory does. */
static bool is_still_there(LbLedger *self, const LbLot *lot, const LbEntry *last)
{
    if (last == NULL)
        return lb_db_get_int(&self->db, "SELECT 1 FROM lot WHERE id = ?",
                             LB_VALUES(LB_TEXT(lot->id))) != 0;
    return lb_db_get_int(&self->db, "SELECT 1 FROM entry WHERE seq = ? AND id = ?",
                         LB_VALUES(LB_INT(last->sequence), LB_TEXT(last->id))) != 0;
}

static const LbEntry *find_newest(const LbLot *lot)
{
    const LbEntry *newest = NULL;

    for (size_t i = 0; i < lot->entries->len; i++) {
        const LbEntry *entry = lot->entries->pdata[i];

        if (newest == NULL || entry->sequence > newest->sequence)
            newest = entry;
    }
    return newest;
}

static bool apply_rows(LbLedger *self, LbLot *lot, const char *sql, int64_t after, GError **error)
{
    g_autoptr(LbQuery) query =
        lb_query_new(&self->db, sql, LB_VALUES(LB_TEXT(lot->id), LB_INT(after)));

    while (lb_query_next(query)) {
        g_autoptr(LbEntry) entry = lb_ledger_read_entry(query);

        if (!lb_lot_check_stored(lot, entry, error)) {
            g_prefix_error(error, _("Lot %s is damaged: "), lot->report_no);
            return false;
        }
        lb_lot_apply(lot, g_steal_pointer(&entry));
    }
    return true;
}

#define SELECT_NEW_ENTRIES LB_SELECT_ENTRIES "WHERE lot = ? AND seq > ? "

/* The server judges a decision only when it gets there. */
static void refresh_decisions(LbLedger *self, LbLot *lot)
{
    if (lot->closing == NULL && lot->voiding == NULL)
        return;
    for (size_t i = 0; i < lot->entries->len; i++) {
        LbEntry *entry = lot->entries->pdata[i];

        if (lb_entry_kind_has(entry->kind, LB_TRAIT_DECISION))
            entry->is_unsigned = lb_db_get_int(&self->db, "SELECT ? IN unsigned",
                                               LB_VALUES(LB_TEXT(entry->id))) != 0;
    }
    lb_lot_find_voiding(lot);
}

bool lb_ledger_refresh_lot(LbLedger *self, LbLot *lot, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(lot != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_auto(LbTransaction) transaction = lb_transaction_read(&self->db);
    const LbEntry *newest = find_newest(lot);
    const int64_t after = newest != NULL ? newest->sequence : 0;

    if (!is_still_there(self, lot, newest))
        return lb_db_check(&self->db, error) &&
               lb_fail(error, LB_ERROR_REFUSED,
                       _("The ledger was restored from a backup. Take the lot up again"));
    refresh_decisions(self, lot);
    /* Decisions may come from several benches, which must all read them in one order. */
    if (!apply_rows(self, lot, SELECT_NEW_ENTRIES "AND NOT " LB_IS_DECISION " ORDER BY seq", after,
                    error) ||
        !apply_rows(self, lot,
                    SELECT_NEW_ENTRIES "AND " LB_IS_DECISION " ORDER BY (SELECT position FROM "
                                       "synced WHERE synced.entry = id) NULLS LAST, seq",
                    after, error))
        return false;
    if (lot->closing != NULL && lot->seal == NULL)
        lot->seal = lb_db_get_text(&self->db, "SELECT hash FROM seal WHERE entry = ?",
                                   LB_VALUES(LB_TEXT(lot->closing->id)));
    return lb_transaction_commit(&transaction, error);
}
