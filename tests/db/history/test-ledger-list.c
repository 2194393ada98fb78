/* The lists of lots and of waiting deliveries. */
#include "history/lb-ledger-list.h"
#include "lb-test-ledger.h"
#include "ledger/lb-ledger-receipts.h"
#include "lot/lb-receipts-file.h"

static void assert_lists(LbLedger *ledger, LbLotFilter filter, const char *lot_numbers)
{
    g_autoptr(LbLotList) list = lb_ledger_list_lots(ledger, &filter, NULL);
    g_autoptr(GString) found = g_string_new(NULL);

    for (size_t i = 0; i < list->rows->len; i++)
        lb_text_append(found, " ", g_array_index(list->rows, LbLotRow, i).lot_no);
    g_assert_cmpstr(found->str, ==, lot_numbers);
}

static void test_filters(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(LbLot) rejected = lb_test_lot(ledger, "R1", 8);
    g_autoptr(LbLot) voided = lb_test_lot(ledger, "V%2", 8);
    g_autoptr(LbLot) open = lb_test_try_lot(ledger, "Supplier B", "O3", 8, NULL);

    lb_test_finish(ledger, rejected, 1, LB_TEST_MAJOR_ITEM);
    lb_test_record(ledger, voided, lb_entry_new(LB_ENTRY_VOID, 0, NULL, "Wrong size"));

    g_autofree char *day = lb_time_format(rejected->closing->at, "%F");
    g_autofree char *latest = NULL;

    g_assert_true(lb_ledger_find_latest_open(ledger, &latest, NULL));
    assert_lists(ledger, (LbLotFilter){0}, "O3 V%2 R1");
    assert_lists(ledger, (LbLotFilter){.limit = 2}, "O3 V%2");
    assert_lists(ledger, (LbLotFilter){.state = LB_LOTS_OPEN}, "O3");
    assert_lists(ledger, (LbLotFilter){.state = LB_LOTS_ENDED}, "V%2 R1");
    assert_lists(ledger, (LbLotFilter){.supplier = "SUPPLIERB"}, "O3");
    assert_lists(ledger, (LbLotFilter){.model = "GFC1601A-YPOEOS"}, "");
    assert_lists(ledger, (LbLotFilter){.search = "ｖ%"}, "V%2");
    assert_lists(ledger, (LbLotFilter){.item = LB_TEST_MAJOR_ITEM}, "R1");
    assert_lists(ledger, (LbLotFilter){.from = day, .to = day}, "R1");
    assert_lists(ledger, (LbLotFilter){.to = "2001-01-01"}, "");
    g_assert_cmpstr(latest, ==, open->id);
}

static void test_row(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(LbLot) lot = lb_test_lot(ledger, "A1", 200);
    static const char *const dispositions[] = {"sort=200", "return=190 scrap=10"};

    lb_test_finish(ledger, lot, 2, LB_TEST_MINOR_ITEM);
    for (size_t i = 0; i < G_N_ELEMENTS(dispositions); i++) {
        LbEntry *entry = lb_entry_new(LB_ENTRY_DISPOSITION, 0, NULL, "Agreed");

        entry->name = g_strdup(dispositions[i]);
        lb_test_record(ledger, lot, entry);
    }

    g_autoptr(LbLotList) list = lb_ledger_list_lots(ledger, &(LbLotFilter){0}, NULL);
    const LbLotRow *row = &g_array_index(list->rows, LbLotRow, 0);

    g_assert_cmpint(row->verdict, ==, LB_VERDICT_REJECT);
    g_assert_cmpuint(row->examined, ==, 32);
    g_assert_cmpuint(row->failed, ==, 2);
    g_assert_cmpint(row->classes[0].verdict, ==, LB_VERDICT_ACCEPT);
    g_assert_cmpuint(row->classes[1].plan.stages[0].n, ==, 20);
    g_assert_cmpuint(row->classes[1].nonconforming, ==, 2);
    g_assert_cmpstr(row->disposition, ==, "return=190 scrap=10");
    g_assert_false(row->disputed || row->voided || row->stopped_early);
}

static uint32_t import(LbLedger *ledger, const char *supplier, const char *lot_no, bool dry_run)
{
    g_autoptr(GArray) deliveries = lb_delivery_array_new();
    const LbDelivery delivery = {g_strdup(supplier), g_strdup(LB_TEST_MODEL), g_strdup(lot_no), 8,
                                 g_strdup("PO-88")};
    uint32_t added = 0;

    g_array_append_val(deliveries, delivery);
    g_assert_true(lb_ledger_add_receipts(ledger, deliveries, dry_run, &added, NULL));
    return added;
}

static uint32_t count_waiting(LbLedger *ledger, const char *search)
{
    g_autoptr(GArray) waiting = lb_ledger_list_waiting(ledger, search, 100, NULL);

    return waiting->len;
}

static void test_receipts(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");

    g_assert_cmpuint(import(ledger, "Supplier A", "A1", true), ==, 1);
    g_assert_cmpuint(count_waiting(ledger, NULL), ==, 0);
    g_assert_cmpuint(import(ledger, "Supplier A", "A1", false), ==, 1);
    g_assert_cmpuint(import(ledger, "SUPPLIER  A", "A1", false), ==, 0);
    g_assert_cmpuint(import(ledger, "Supplier A", "Z2", false), ==, 1);
    g_assert_cmpuint(count_waiting(ledger, NULL), ==, 2);
    g_assert_cmpuint(count_waiting(ledger, "z2"), ==, 1);

    g_autoptr(LbLot) lot = lb_test_lot(ledger, "A1", 8);
    g_autoptr(GArray) waiting = lb_ledger_list_waiting(ledger, NULL, 100, NULL);

    g_assert_cmpstr(lot->delivery.po, ==, "PO-88");
    g_assert_cmpuint(waiting->len, ==, 1);
    g_assert_true(lb_ledger_dismiss_receipt(ledger, &g_array_index(waiting, LbDelivery, 0),
                                            "Inspector A", NULL));
    g_assert_cmpuint(import(ledger, "Supplier A", "A1", false), ==, 0);
    g_assert_cmpuint(import(ledger, "Supplier A", "Z2", false), ==, 0);
    g_assert_cmpuint(count_waiting(ledger, NULL), ==, 0);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/list/filters", test_filters);
    g_test_add_func("/list/row", test_row);
    g_test_add_func("/list/receipts", test_receipts);
    return g_test_run();
}
