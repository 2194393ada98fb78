#include "lb-test-ledger.h"

#include "checklist/lb-standard-file.h"
#include "history/lb-ledger-opening.h"
#include "history/lb-ledger-verify.h"
#include "patterns/lb-profile.h"

LbLedger *lb_test_ledger(const char *name)
{
    g_autofree char *path = lb_test_path(name);
    g_autoptr(GError) error = NULL;
    LbLedger *ledger = lb_ledger_open(path, LB_LEDGER_CREATE, &error);

    g_assert_no_error(error);
    return ledger;
}

LbLot *lb_test_try_lot(LbLedger *ledger, const char *supplier, const char *lot_no, uint32_t size,
                       GError **error)
{
    static LbModel *model;
    static LbStandard *standard;
    g_auto(LbDelivery) delivery = {g_strdup(supplier), NULL, g_strdup(lot_no), size};

    if (model == NULL) {
        model = lb_profile_load(LB_TEST_MODEL, NULL);
        g_assert_nonnull(model);
        standard = lb_standard_load_for(model, NULL);
    }
    return lb_ledger_open_lot(ledger, &(LbLotRequest){delivery, model, standard, "Inspector A"},
                              error);
}

LbLot *lb_test_lot(LbLedger *ledger, const char *lot_no, uint32_t size)
{
    g_autoptr(GError) error = NULL;
    LbLot *lot = lb_test_try_lot(ledger, "Supplier A", lot_no, size, &error);

    g_assert_no_error(error);
    return lot;
}

LbEntry *lb_test_answer(uint32_t unit)
{
    return lb_entry_new(LB_ENTRY_ANSWER, unit, LB_STEP_ALL, NULL);
}

LbEntry *lb_test_finding(uint32_t unit, const char *step, uint32_t item)
{
    LbEntry *entry = lb_entry_new(LB_ENTRY_FINDING, unit, step, NULL);

    entry->finding = lb_finding_new(item);
    return entry;
}

void lb_test_record(LbLedger *ledger, LbLot *lot, LbEntry *entry)
{
    g_autoptr(GError) error = NULL;

    lb_error_read_later(lb_ledger_record(ledger, lot, entry, &error));
    g_assert_no_error(error);
}

void lb_test_finish(LbLedger *ledger, LbLot *lot, uint32_t defects, uint32_t item)
{
    g_autoptr(GPtrArray) entries = lb_entry_array_new();
    g_autoptr(GError) error = NULL;

    for (uint32_t unit = 1; unit <= lot->n_units; unit++) {
        if (unit <= defects)
            g_ptr_array_add(entries, lb_test_finding(unit, LB_STEP_ALL, item));
        g_ptr_array_add(entries, lb_test_answer(unit));
    }
    g_ptr_array_add(entries, lb_entry_new(LB_ENTRY_CLOSING, 0, NULL, NULL));
    lb_error_read_later(lb_ledger_record_all(ledger, lot, entries, NULL, &error));
    g_assert_no_error(error);
}

int64_t lb_test_count(LbLedger *ledger, const char *sql)
{
    const int64_t count = lb_db_get_int(&ledger->db, sql, LB_NO_VALUES);

    g_assert_no_error(ledger->db.error);
    return count;
}

void lb_test_verify(LbLedger *ledger)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LbVerification) result = lb_ledger_verify(ledger, NULL, &error);

    g_assert_no_error(error);
    if (result->problems->len > 0)
        g_error("%s", (const char *)result->problems->pdata[0]);
}
