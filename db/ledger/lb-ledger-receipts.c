#include "ledger/lb-ledger-receipts.h"

#include "ledger/lb-ledger-suppliers.h"
#include "lot/lb-receipts-file.h"
#include "sqlite/lb-ledger-private.h"

static char *identify(const LbDelivery *delivery)
{
    g_autofree char *supplier = lb_supplier_key(delivery->supplier);
    const char *const fields[] = {supplier,     delivery->model,      delivery->lot_no,
                                  delivery->po, delivery->receipt_no, delivery->received};
    g_autoptr(GString) text = g_string_new(lb_decimal_format(delivery->size, 0).text);

    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        g_autofree char *folded = lb_text_fold(fields[i]);

        lb_text_append(text, "\n", folded);
    }
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, text->str, -1);
}

static bool add_receipt(LbLedger *self, LbDelivery *delivery)
{
    g_autofree char *id = identify(delivery);
    g_autofree char *key = lb_supplier_key(delivery->supplier);
    g_autofree char *typed = delivery->supplier;

    delivery->supplier = lb_ledger_store_supplier(self, typed);
    lb_db_run(&self->db,
              "INSERT INTO receipt (id, bench, supplier_key, model, lot_no, size, po, receipt_no, "
              "date_code, received) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
              LB_VALUES(LB_TEXT(id), LB_TEXT(self->bench), LB_TEXT(key), LB_TEXT(delivery->model),
                        LB_TEXT(delivery->lot_no), LB_INT(delivery->size), LB_TEXT(delivery->po),
                        LB_TEXT(delivery->receipt_no), LB_TEXT(delivery->date_code),
                        LB_TEXT(delivery->received)));
    return sqlite3_changes(self->db.handle) > 0;
}

bool lb_ledger_add_receipts(LbLedger *self, GArray *deliveries, bool dry_run, uint32_t *added,
                            GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(deliveries != NULL, false);
    g_return_val_if_fail(added != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_auto(LbTransaction) transaction = lb_ledger_begin(self);

    /* The ids fall all over their index, so in SQLite's usual 2 MB each row of a large file would
     * write a page to the log and read another back. */
    lb_db_script(&self->db, "PRAGMA cache_size = -32000");
    *added = 0;
    for (size_t i = 0; i < deliveries->len; i++)
        *added += add_receipt(self, &g_array_index(deliveries, LbDelivery, i));
    lb_db_script(&self->db, "PRAGMA cache_size = -2000");
    return dry_run ? lb_db_check(&self->db, error) : lb_ledger_commit(self, &transaction, error);
}

GArray *lb_ledger_list_waiting(LbLedger *self, const char *search, uint32_t limit, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(GArray) deliveries = lb_delivery_array_new();
    g_autofree char *wanted = lb_text_fold(search);
    g_autoptr(LbQuery) query = lb_query_new(
        &self->db,
        "SELECT name, model, lot_no, size, po, receipt_no, date_code, received FROM waiting "
        "CROSS JOIN receipt USING (seq) CROSS JOIN supplier ON key = supplier_key WHERE (?1 = '' "
        "OR "
        "instr(fold(printf('%s %s %s %s', name, model, lot_no, po)), ?1)) ORDER BY seq LIMIT ?2",
        LB_VALUES(LB_TEXT(wanted), LB_INT(limit)));

    while (lb_query_next(query)) {
        LbDelivery delivery;

        delivery.supplier = lb_query_dup(query);
        delivery.model = lb_query_dup(query);
        delivery.lot_no = lb_query_dup(query);
        delivery.size = lb_query_count(query);
        delivery.po = lb_query_dup(query);
        delivery.receipt_no = lb_query_dup(query);
        delivery.date_code = lb_query_dup(query);
        delivery.received = lb_query_dup(query);
        g_array_append_val(deliveries, delivery);
    }
    return lb_db_check(&self->db, error) ? g_steal_pointer(&deliveries) : NULL;
}

bool lb_ledger_dismiss_receipt(LbLedger *self, const LbDelivery *delivery, const char *who,
                               GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(delivery != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *id = identify(delivery);
    g_auto(LbTransaction) transaction = lb_ledger_begin(self);
    const LbTime now = lb_time_now();

    lb_db_run(&self->db, "INSERT INTO receipt_dismissal VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING",
              LB_VALUES(LB_TEXT(id), LB_TEXT(who), LB_INT(now.utc_us), LB_INT(now.offset_s)));
    return lb_ledger_commit(self, &transaction, error);
}

char *lb_ledger_match_receipt(LbLedger *self, LbDelivery *delivery)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(delivery != NULL, NULL);

    g_autofree char *key = lb_ledger_find_family(self, delivery->supplier);
    g_autoptr(LbQuery) query = lb_query_new(
        &self->db,
        "SELECT po, receipt_no, date_code, received, id FROM receipt WHERE lot_no = ?1 AND "
        "supplier_key IN " LB_KEYS_OF("?2") " AND model = ? AND +seq IN waiting "
                                            "ORDER BY size = ? DESC, po IS ? DESC, received IS ? "
                                            "DESC, receipt_no IS ? DESC, seq",
        LB_VALUES(LB_TEXT(delivery->lot_no), LB_TEXT(key), LB_TEXT(delivery->model),
                  LB_INT(delivery->size), LB_TEXT(delivery->po), LB_TEXT(delivery->received),
                  LB_TEXT(delivery->receipt_no)));
    char **const fields[] = {&delivery->po, &delivery->receipt_no, &delivery->date_code,
                             &delivery->received};

    if (!lb_query_next(query))
        return NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        const char *text = lb_query_text(query);

        if (*fields[i] == NULL)
            *fields[i] = g_strdup(text);
    }
    return lb_query_dup(query);
}
