#include "ledger/lb-ledger-lots.h"

#include "lot/lb-lot-check.h"
#include "sqlite/lb-ledger-private.h"

/* The largest sample of Z1.4. */
enum {
    SAMPLE_LIMIT = 3150
};

static bool copy_delivery(const LbLotRequest *request, LbDelivery *delivery, GError **error)
{
    const char *const texts[] = {request->delivery.supplier, request->delivery.lot_no,
                                 request->delivery.po, request->delivery.receipt_no,
                                 request->delivery.date_code};

    lb_delivery_copy(delivery, &request->delivery);
    g_free(delivery->model);
    delivery->model = g_strdup(request->model->name);
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        if (texts[i] != NULL && !g_utf8_validate(texts[i], -1, NULL))
            return lb_fail(error, LB_ERROR_INVALID, _("%s is not UTF-8 text"), _("The delivery"));
    }
    return lb_delivery_check(delivery, error) &&
           lb_text_check(request->inspector, _("The inspector's name"), true, LB_TEXT_NAME, error);
}

bool lb_lot_request_check(const LbLotRequest *request, GError **error)
{
    g_return_val_if_fail(request != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_auto(LbDelivery) delivery = {0};

    return copy_delivery(request, &delivery, error);
}

char *lb_ledger_store_supplier(LbLedger *self, const char *key, const char *name)
{
    g_return_val_if_fail(self != NULL, NULL);

    lb_db_run(&self->db, "INSERT INTO supplier VALUES (?, ?) ON CONFLICT DO NOTHING",
              LB_VALUES(LB_TEXT(key), LB_TEXT(name)));

    char *known = lb_db_get_text(&self->db, "SELECT name FROM supplier WHERE key = ?",
                                 LB_VALUES(LB_TEXT(key)));

    return known != NULL ? known : g_strdup(name);
}

static bool link_original(LbLedger *self, LbLot *lot, const char *id, GError **error)
{
    g_autoptr(LbLot) original = lb_ledger_load_lot(self, id, error);

    if (original == NULL)
        return false;

    g_autofree char *key = lb_supplier_key(lot->delivery.supplier);
    g_autofree char *original_key = lb_supplier_key(original->delivery.supplier);

    if (lb_lot_get_verdict(original) != LB_VERDICT_REJECT || original->voiding != NULL)
        return lb_fail(error, LB_ERROR_REFUSED,
                       _("Only a rejected lot can be resubmitted, and lot %s is not one"),
                       original->delivery.lot_no);
    if (!g_str_equal(key, original_key) ||
        !g_str_equal(lot->delivery.model, original->delivery.model))
        return lb_fail(error, LB_ERROR_REFUSED, _("Lot %s was %s from %s, so this is another lot"),
                       original->delivery.lot_no, original->delivery.model,
                       original->delivery.supplier);
    lot->resubmits = g_strdup(original->id);
    return true;
}

/* The day, the bench and a count. "." sorts just after "-". */
static char *next_report_no(LbLedger *self, const LbLot *lot)
{
    g_autofree char *day = lb_time_format(lot->opened, "%y%m%d");
    g_autofree char *stem = g_strdup_printf("%s%s-%s", self->practice ? "P" : "", day, self->bench);

    return g_strdup_printf(
        "%s-%02" PRId64, stem,
        1 + lb_db_get_int(&self->db,
                          "SELECT count(*) FROM lot WHERE report_no > ?1 AND report_no < ?1 || '.'",
                          LB_VALUES(LB_TEXT(stem))));
}

static void store_lot(LbLedger *self, LbLot *lot)
{
    LbDelivery *delivery = &lot->delivery;
    g_autofree char *key = lb_supplier_key(delivery->supplier);
    g_autofree char *typed = delivery->supplier;
    g_autofree char *profile =
        lb_ledger_store_blob(self, lot->model->text, strlen(lot->model->text));
    g_autofree char *standard =
        lb_ledger_store_blob(self, lot->standard->text, strlen(lot->standard->text));

    delivery->supplier = lb_ledger_store_supplier(self, key, typed);

    g_autofree char *receipt = lb_ledger_match_receipt(self, delivery);

    lot->bench = g_strdup(self->bench);
    lot->report_no = next_report_no(self, lot);
    lb_db_run(&self->db,
              "INSERT INTO lot VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
              LB_VALUES(LB_TEXT(lot->id), LB_TEXT(lot->bench), LB_TEXT(lot->report_no),
                        LB_TEXT(key), LB_TEXT(delivery->supplier), LB_TEXT(delivery->model),
                        LB_TEXT(delivery->lot_no), LB_INT(delivery->size), LB_TEXT(delivery->po),
                        LB_TEXT(delivery->receipt_no), LB_TEXT(delivery->date_code),
                        LB_TEXT(delivery->received), LB_TEXT(receipt), LB_TEXT(lot->resubmits),
                        LB_TEXT(profile), LB_TEXT(standard), LB_INT(lot->seed),
                        LB_TEXT(lot->opened_by), LB_INT(lot->opened.utc_us),
                        LB_INT(lot->opened.offset_s)));
    lb_db_run(&self->db, "INSERT INTO open_lot VALUES (?)", LB_VALUES(LB_TEXT(lot->id)));
    for (uint32_t i = 0; i < lot->standard->n_classes; i++) {
        const LbPlan *plan = &lot->plans[i];

        lb_db_run(&self->db, "INSERT INTO plan VALUES (?, ?, ?, ?, ?, char(?), char(?), ?, ?, ?)",
                  LB_VALUES(LB_TEXT(lot->id), LB_INT(i), LB_TEXT(lot->standard->classes[i].id),
                            LB_TEXT(lb_severity_name(plan->severity)),
                            LB_TEXT(lb_aql_name(plan->aql)), LB_INT(plan->letter),
                            LB_INT(plan->plan_letter), LB_INT(plan->n), LB_INT(plan->ac),
                            LB_INT(plan->re)));
    }
}

/* A UUID of version 7: the time in milliseconds, then 74 random bits. A lot's summaries are filed
 * by its id, so lots of one period share their pages. No rule may rely on this order. */
static char *make_id(LbTime at)
{
    g_autofree char *random = g_uuid_string_random();
    const uint64_t ms = (uint64_t)(at.utc_us / 1000);

    return g_strdup_printf("%08x-%04x-7%s", (uint32_t)(ms >> 16), (uint32_t)(ms & 0xFFFF),
                           random + strlen("00000000-0000-4"));
}

LbLot *lb_ledger_open_lot(LbLedger *self, const LbLotRequest *request, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(request != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(LbLot) lot = g_new0(LbLot, 1);
    LbSeverity severities[LB_CLASS_LIMIT];

    if (!copy_delivery(request, &lot->delivery, error))
        return NULL;
    lot->opened_by = lb_text_trim(request->inspector);
    lot->opened = request->at.utc_us != 0 ? request->at : lb_time_now();
    lot->id = make_id(lot->opened);
    lot->practice = self->practice;
    /* 48 bits, which JSON and a spreadsheet hold exactly. */
    lot->seed =
        request->seed != 0 ? request->seed : (uint64_t)g_random_int() << 16 ^ g_random_int();
    lot->model = lb_model_ref(request->model);
    lot->standard = lb_standard_ref(request->standard);

    g_auto(LbTransaction) transaction = lb_ledger_begin(self);

    if ((request->resubmits != NULL && !link_original(self, lot, request->resubmits, error)) ||
        !lb_ledger_get_severities(self, lot, severities, error))
        return NULL;
    lb_standard_plan(lot->standard, lot->delivery.size, severities, lot->plans);
    store_lot(self, lot);
    if (!lb_ledger_commit(self, &transaction, error))
        return NULL;
    lb_lot_start(lot);
    return g_steal_pointer(&lot);
}

GBytes *lb_ledger_load_blob(LbLedger *self, const char *sha256, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(LbQuery) query = lb_query_new(&self->db, "SELECT bytes FROM blob WHERE sha256 = ?",
                                            LB_VALUES(LB_TEXT(sha256)));

    if (lb_query_next(query))
        return lb_query_bytes(query);
    if (lb_db_check(&self->db, error))
        lb_error_set(error, LB_ERROR_DAMAGED, _("The photo or document %s is missing"), sha256);
    return NULL;
}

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
    if (!g_hash_table_contains(self->models, profile)) {
        g_autofree char *text = load_document(self, profile, error);
        LbModel *parsed =
            text != NULL ? lb_model_parse(text, lot->delivery.model, NULL, error) : NULL;

        if (parsed == NULL)
            return false;
        g_hash_table_insert(self->models, g_strdup(profile), parsed);
    }
    if (!g_hash_table_contains(self->standards, standard)) {
        g_autofree char *text = load_document(self, standard, error);
        LbStandard *parsed = text != NULL ? lb_standard_parse(text, standard, error) : NULL;

        if (parsed == NULL)
            return false;
        g_hash_table_insert(self->standards, g_strdup(standard), parsed);
    }
    lot->model = lb_model_ref(g_hash_table_lookup(self->models, profile));
    lot->standard = lb_standard_ref(g_hash_table_lookup(self->standards, standard));
    return true;
}

static bool load_plans(LbLedger *self, LbLot *lot, GError **error)
{
    g_autoptr(LbQuery) query =
        lb_query_new(&self->db,
                     "SELECT severity, aql, unicode(letter), unicode(plan_letter), n, ac, re "
                     "FROM plan WHERE lot = ? ORDER BY rank",
                     LB_VALUES(LB_TEXT(lot->id)));

    for (uint32_t i = 0; i < lot->standard->n_classes; i++) {
        LbPlan *plan = &lot->plans[i];

        if (lb_query_next(query)) {
            plan->severity = lb_severity_find(lb_query_text(query));
            plan->aql = lb_aql_find(lb_query_text(query));
            plan->letter = (char)lb_query_count(query);
            plan->plan_letter = (char)lb_query_count(query);
            plan->n = lb_query_count(query);
            plan->ac = lb_query_count(query);
            plan->re = lb_query_count(query);
        }
        if (plan->n == 0 || plan->n > MIN(lot->delivery.size, SAMPLE_LIMIT))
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
        "received, resubmits, seed, who, at_us, offset_s, profile, standard "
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
    lot->practice = self->practice;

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

#define SELECT_NEW_ENTRIES "SELECT seq, " LB_ENTRY_COLUMNS " FROM entry WHERE lot = ? AND seq > ? "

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
