#include "lb-test-rules.h"

static LbLot *open_lot(void)
{
    return lb_test_bare_lot(LB_TEST_MODEL, lb_test_cob(NULL, NULL), 200);
}

static void test_closing_needs_a_verdict_and_ends_the_inspection(void)
{
    g_autoptr(LbLot) lot = open_lot();

    lb_test_answer(lot, 1, 31);
    lb_test_refuse(lot, lb_entry_new(LB_ENTRY_CLOSING, 0, NULL, NULL), "Major has 31 of 32");
    lb_test_refuse(lot, lb_entry_new(LB_ENTRY_REVIEW, 0, NULL, NULL), "not closed yet");
    lb_test_answer(lot, 32, 32);
    g_assert_cmpint(lb_lot_get_verdict(lot), ==, LB_VERDICT_OPEN);
    lb_test_add(lot, lb_entry_new(LB_ENTRY_CLOSING, 0, NULL, NULL));
    g_assert_cmpint(lb_lot_get_verdict(lot), ==, LB_VERDICT_ACCEPT);
    lb_test_refuse(lot, lb_test_finding_entry(1, LB_STEP_ALL, "5"), "already closed");
    lb_test_refuse(lot, lb_entry_new(LB_ENTRY_VOID, 0, NULL, " "), "reason is missing");
    lb_test_add(lot, lb_entry_new(LB_ENTRY_VOID, 0, NULL, "Wrong model"));
    lb_test_refuse(lot, lb_entry_new(LB_ENTRY_REVIEW, 0, NULL, NULL), "was voided");
}

static void test_repeated_serial_is_caught(void)
{
    g_autoptr(LbLot) lot = open_lot();

    lb_test_add(lot, lb_entry_new(LB_ENTRY_SERIAL, 1, NULL, "SN01"));
    lb_test_refuse(lot, lb_entry_new(LB_ENTRY_SERIAL, 2, NULL, "ｓｎ０１"), "already unit 1");
    lb_test_add(lot, lb_entry_new(LB_ENTRY_SERIAL, 1, NULL, "SN02"));
    lb_test_add(lot, lb_entry_new(LB_ENTRY_SERIAL, 2, NULL, "SN01"));
}

static void test_answers_name_a_unit_and_a_step_once(void)
{
    g_autoptr(LbLot) lot = open_lot();

    lb_test_refuse(lot, lb_entry_new(LB_ENTRY_ANSWER, 33, LB_STEP_ALL, NULL), "units 1 to 32");
    lb_test_refuse(lot, lb_entry_new(LB_ENTRY_ANSWER, 1, "big5", NULL), "no step “big5”");
    lb_test_add(lot, lb_entry_new(LB_ENTRY_ANSWER, 1, "full-black", NULL));
    lb_test_refuse(lot, lb_entry_new(LB_ENTRY_ANSWER, 1, "full-black", NULL), "already answered");
}

static void test_simulator_stays_out_of_real_lots(void)
{
    g_autoptr(LbLot) lot = open_lot();
    LbEntry *entry = lb_entry_new(LB_ENTRY_ANSWER, 1, LB_STEP_ALL, NULL);

    entry->source = LB_SOURCE_SIMULATOR;
    lb_test_refuse(lot, entry, "practice ledger");
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/lot-check/closing-needs-a-verdict-and-ends-the-inspection",
                    test_closing_needs_a_verdict_and_ends_the_inspection);
    g_test_add_func("/lot-check/repeated-serial-is-caught", test_repeated_serial_is_caught);
    g_test_add_func("/lot-check/answers-name-a-unit-and-a-step-once",
                    test_answers_name_a_unit_and_a_step_once);
    g_test_add_func("/lot-check/simulator-stays-out-of-real-lots",
                    test_simulator_stays_out_of_real_lots);
    return g_test_run();
}
