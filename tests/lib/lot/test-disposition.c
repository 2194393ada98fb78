#include "lb-test-rules.h"

#include "lot/lb-disposition.h"

static LbEntry *dispose(const char *quantities)
{
    const LbDisposition disposition = lb_disposition_parse(quantities);

    return lb_disposition_to_entry(&disposition, "Agreed with the supplier");
}

static LbLot *reject_lot(void)
{
    LbLot *lot = lb_test_bare_lot(LB_TEST_MODEL, lb_test_cob(NULL, NULL), 200);

    lb_test_add(lot, lb_test_finding_entry(1, LB_STEP_ALL, "5"));
    lb_test_add(lot, lb_entry_new(LB_ENTRY_CLOSING, 0, NULL, NULL));
    return lot;
}

static void test_quantities_add_up(void)
{
    g_autoptr(LbLot) lot = reject_lot();

    lb_test_refuse(lot, dispose("return=150 scrap=49"), "add up to 199");
    lb_test_refuse(lot, dispose("return=150 scrap=51"), "add up to 201");
    lb_test_refuse(lot, dispose("return=4294967295 scrap=201"), "add up to 4294967496");
    lb_test_refuse(lot, dispose("stock=200"), "only as a concession");
    lb_test_add(lot, dispose("return=100 concession=50 sort=30 rework=15 scrap=5"));
}

static void test_later_one_replaces_the_earlier_and_leaves_the_verdict(void)
{
    g_autoptr(LbLot) lot = reject_lot();

    lb_test_add(lot, dispose("return=200"));

    const LbEntry *later = lb_test_add(lot, dispose("concession=200"));
    g_autoptr(GPtrArray) current = lb_disposition_list_current(lot);

    g_assert_true(current->len == 1 && current->pdata[0] == later);
    g_assert_cmpint(lb_lot_get_verdict(lot), ==, LB_VERDICT_REJECT);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/disposition/quantities-add-up", test_quantities_add_up);
    g_test_add_func("/disposition/later-one-replaces-the-earlier-and-leaves-the-verdict",
                    test_later_one_replaces_the_earlier_and_leaves_the_verdict);
    return g_test_run();
}
