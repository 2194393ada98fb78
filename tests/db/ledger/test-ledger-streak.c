/* Fixture or module? */
#include "lb-test-ledger.h"
#include "ledger/lb-ledger-fixture-check.h"
#include "ledger/lb-ledger-streak.h"

#define STUCK "DB3 stuck low"
#define OPEN "RS open"

enum {
    ABNORMAL_SCREEN = 16
};

static LbEntry *new_test(LbEntryKind kind, uint32_t unit, const char *step, LbOutcome outcome,
                         const char *fault)
{
    LbEntry *entry = lb_entry_new(kind, unit, step, fault);

    entry->source = LB_SOURCE_FIXTURE;
    entry->name = g_strdup(lb_outcome_name(outcome));
    entry->target = g_strdup(fault);
    entry->who = g_strdup("Inspector A");
    return entry;
}

/* A NULL fault passes. */
static void test_unit(LbLedger *ledger, LbLot *lot, uint32_t unit, const char *fault)
{
    lb_test_record(ledger, lot,
                   new_test(LB_ENTRY_TEST, unit, LB_STEP_ELECTRICAL,
                            fault != NULL ? LB_OUTCOME_FAIL : LB_OUTCOME_PASS, fault));
}

static bool confirm(LbLedger *ledger, LbLot *lot, uint32_t unit, GError **error)
{
    return lb_ledger_record(ledger, lot, lb_test_finding(unit, LB_STEP_ELECTRICAL, ABNORMAL_SCREEN),
                            error);
}

static bool fail_unit(LbLedger *ledger, LbLot *lot, uint32_t unit, const char *fault)
{
    test_unit(ledger, lot, unit, fault);
    return confirm(ledger, lot, unit, NULL);
}

/* Returns the closed lots that it names. */
static char *check_fixture(LbLedger *ledger, const char *kind, const char *fault)
{
    LbEntry *entry = new_test(LB_ENTRY_FIXTURE_CHECK, 0, kind,
                              fault != NULL ? LB_OUTCOME_FAIL : LB_OUTCOME_PASS, fault);
    char *closed = NULL;

    g_assert_true(lb_ledger_record_fixture_check(ledger, entry, &closed, NULL));
    return closed;
}

static void test_third_waits_for_a_good_module(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(LbLot) lot = lb_test_lot(ledger, "A1", 8);
    g_autoptr(GError) error = NULL;

    g_assert_true(fail_unit(ledger, lot, 1, STUCK));
    g_assert_true(fail_unit(ledger, lot, 2, STUCK));
    test_unit(ledger, lot, 3, STUCK);
    g_assert_false(confirm(ledger, lot, 3, &error));
    lb_assert_error_says(error, "same fault (" STUCK "). Check the fixture");
    g_assert_null(check_fixture(ledger, LB_CHECK_EMPTY, NULL));
    g_assert_false(confirm(ledger, lot, 3, NULL));
    g_assert_null(check_fixture(ledger, LB_CHECK_GOOD, NULL));
    g_assert_true(confirm(ledger, lot, 3, NULL));
    g_assert_cmpuint(lb_lot_tally(lot, 0).nonconforming, ==, 3);
}

static void test_no_streak(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(LbLot) lot = lb_test_lot(ledger, "A1", 8);

    /* One unit reseated twice, then another fault between, then a good unit between. */
    test_unit(ledger, lot, 1, STUCK);
    test_unit(ledger, lot, 1, STUCK);
    g_assert_true(fail_unit(ledger, lot, 1, STUCK));
    g_assert_true(fail_unit(ledger, lot, 2, OPEN));
    g_assert_true(fail_unit(ledger, lot, 3, STUCK));
    g_assert_true(fail_unit(ledger, lot, 4, STUCK));
    test_unit(ledger, lot, 5, NULL);
    g_assert_true(fail_unit(ledger, lot, 6, STUCK));
}

static void test_fixture_to_blame(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(LbLot) earlier = lb_test_lot(ledger, "A1", 8);
    g_autoptr(LbLot) lot = lb_test_lot(ledger, "A2", 8);

    g_assert_true(fail_unit(ledger, earlier, 1, STUCK));
    g_assert_true(lb_ledger_close_lot(ledger, earlier, NULL, NULL));
    g_assert_true(fail_unit(ledger, lot, 1, STUCK));
    g_assert_false(fail_unit(ledger, lot, 2, STUCK));

    g_autofree char *closed = check_fixture(ledger, LB_CHECK_GOOD, STUCK);

    g_assert_cmpstr(closed, ==, earlier->report_no);
    g_assert_true(lb_ledger_refresh_lot(ledger, lot, NULL));
    g_assert_cmpint(lot->units[0].outcome, ==, LB_OUTCOME_FIXTURE_ERROR);
    g_assert_cmpint(lot->units[1].outcome, ==, LB_OUTCOME_FIXTURE_ERROR);
    g_assert_cmpuint(lb_lot_tally(lot, 0).nonconforming, ==, 0);
    test_unit(ledger, lot, 1, NULL);
    test_unit(ledger, lot, 2, NULL);
    lb_test_finish(ledger, lot, 0, 0);
    g_assert_cmpint(lb_lot_get_verdict(lot), ==, LB_VERDICT_ACCEPT);
    lb_test_verify(ledger);
}

static void test_fixture_error_leaves_the_unit_uninspected(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(LbLot) lot = lb_test_lot(ledger, "A1", 1);

    lb_test_record(ledger, lot, lb_test_answer(1));
    lb_test_record(ledger, lot,
                   new_test(LB_ENTRY_TEST, 1, LB_STEP_ELECTRICAL, LB_OUTCOME_FIXTURE_ERROR, NULL));
    g_assert_cmpuint(lb_lot_tally(lot, 0).inspected, ==, 0);
    g_assert_cmpuint(lb_lot_tally(lot, 0).nonconforming, ==, 0);
    g_assert_false(lb_ledger_close_lot(ledger, lot, NULL, NULL));
}

static void test_simulated_check_is_refused(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    LbEntry *entry = new_test(LB_ENTRY_FIXTURE_CHECK, 0, LB_CHECK_GOOD, LB_OUTCOME_PASS, NULL);
    char *closed = NULL;

    entry->source = LB_SOURCE_SIMULATOR;
    g_assert_false(lb_ledger_record_fixture_check(ledger, entry, &closed, NULL));
    g_assert_cmpint(lb_test_count(ledger, "SELECT count(*) FROM entry"), ==, 0);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/streak/third-waits", test_third_waits_for_a_good_module);
    g_test_add_func("/streak/none", test_no_streak);
    g_test_add_func("/streak/fixture-to-blame", test_fixture_to_blame);
    g_test_add_func("/streak/fixture-error", test_fixture_error_leaves_the_unit_uninspected);
    g_test_add_func("/streak/simulated-check", test_simulated_check_is_refused);
    return g_test_run();
}
