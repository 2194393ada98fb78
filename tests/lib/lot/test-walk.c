#include "lb-test-rules.h"

#include "lot/lb-walk.h"

static void test_units_come_in_packing_order(void)
{
    g_autoptr(LbLot) lot = lb_test_bare_lot(LB_TEST_MODEL, lb_test_cob(NULL, NULL), 432);
    uint32_t position = 0;
    uint32_t walked = 0;

    for (uint32_t number = 0; (number = lb_walk_next(lot, number, false)) != 0; walked++) {
        const LbUnit *unit = lb_lot_get_unit(lot, number);

        g_assert_cmpuint(unit->position, >, position);
        g_assert_cmpuint(unit->sampled, ==, number <= 32 ? 3 : 2);
        position = unit->position;
        lb_test_answer(lot, number, number);
    }
    g_assert_cmpuint(walked, ==, 80);
}

static void test_all_appearance_checks_may_come_first(void)
{
    g_autoptr(LbLot) lot = lb_test_bare_lot(LB_TEST_MODEL, lb_test_cob(NULL, NULL), 200);
    g_autofree uint32_t *order = lb_walk_order(lot);

    for (uint32_t i = 0; i < 32; i++) {
        g_assert_cmpuint(lb_walk_resume(lot, true), ==, order[i]);
        lb_test_add(lot, lb_entry_new(LB_ENTRY_ANSWER, order[i], LB_STEP_APPEARANCE, NULL));
        g_assert_cmpuint(lb_walk_resume(lot, false), ==, order[i]);
    }
    for (uint32_t i = 0; i < 32; i++) {
        g_assert_cmpuint(lb_walk_resume(lot, true), ==, order[i]);
        lb_test_answer(lot, order[i], order[i]);
    }
    g_assert_cmpuint(lb_walk_resume(lot, true), ==, 0);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/walk/units-come-in-packing-order", test_units_come_in_packing_order);
    g_test_add_func("/walk/all-appearance-checks-may-come-first",
                    test_all_appearance_checks_may_come_first);
    return g_test_run();
}
