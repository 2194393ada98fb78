/* A lot of 432 samples 32 units for major, at Ac 0, and 80 for minor, at Ac 1. */
#include "lb-test-rules.h"

enum {
    MAJOR,
    MINOR
};

static LbLot *open_lot(void)
{
    return lb_test_bare_lot(LB_TEST_MODEL, lb_test_cob(NULL, NULL), 432);
}

static const LbEntry *find(LbLot *lot, uint32_t unit, const char *words)
{
    return lb_test_add(lot, lb_test_finding_entry(unit, LB_STEP_APPEARANCE, words));
}

static LbEntry *make_test(uint32_t unit, LbOutcome outcome)
{
    LbEntry *entry = lb_entry_new(LB_ENTRY_TEST, unit, LB_STEP_ELECTRICAL, NULL);

    entry->name = g_strdup(lb_outcome_name(outcome));
    return entry;
}

#define assert_verdict(lot, verdict) g_assert_cmpint(lb_lot_judge(lot), ==, LB_VERDICT_##verdict)
#define assert_outcome(lot, unit, wanted)                                                          \
    g_assert_cmpint(lb_lot_get_unit(lot, unit)->outcome, ==, LB_OUTCOME_##wanted)
#define assert_count(lot, class, wanted)                                                           \
    g_assert_cmpuint(lb_lot_tally(lot, class).nonconforming, ==, wanted)

static void test_blank_is_never_a_pass(void)
{
    g_autoptr(LbLot) lot = open_lot();

    assert_outcome(lot, 1, PENDING);
    lb_test_answer(lot, 1, 79);
    g_assert_cmpint(lb_lot_tally(lot, MAJOR).verdict, ==, LB_VERDICT_ACCEPT);
    for (uint32_t index = 0; (index = lb_lot_next_step(lot, &lot->units[79])) < lot->steps->len;) {
        assert_outcome(lot, 80, PENDING);
        assert_verdict(lot, OPEN);
        lb_test_add(lot, lb_entry_new(LB_ENTRY_ANSWER, 80,
                                      ((const LbStep *)lot->steps->pdata[index])->id, NULL));
    }
    assert_outcome(lot, 80, PASS);
    assert_verdict(lot, ACCEPT);
}

static void test_units_are_counted_and_not_defects(void)
{
    g_autoptr(LbLot) lot = open_lot();

    find(lot, 40, "4");
    find(lot, 40, "6");
    lb_test_answer(lot, 1, 80);
    assert_count(lot, MINOR, 1);
    assert_verdict(lot, ACCEPT);
    find(lot, 80, "4");
    assert_verdict(lot, REJECT);
}

static void test_re_rejects_at_once(void)
{
    g_autoptr(LbLot) lot = open_lot();

    find(lot, 32, "5");
    assert_verdict(lot, REJECT);
    g_assert_cmpint(lb_lot_tally(lot, MINOR).verdict, ==, LB_VERDICT_OPEN);
    g_assert_false(lb_lot_count_units(lot).complete);
}

static void test_defect_outside_its_sample_fails_the_unit_but_is_not_counted(void)
{
    g_autoptr(LbLot) lot = open_lot();

    find(lot, 33, "5");
    lb_test_answer(lot, 1, 80);
    assert_outcome(lot, 33, FAIL);
    assert_count(lot, MAJOR, 0);
    assert_count(lot, MINOR, 0);
    g_assert_cmpuint(lb_lot_tally(lot, MAJOR).outside, ==, 1);
    assert_verdict(lot, ACCEPT);
    find(lot, 33, "4");
    assert_count(lot, MINOR, 1);
}

static void test_unit_counts_once_unless_the_standard_says_otherwise(void)
{
    g_autoptr(LbLot) once = open_lot();
    g_autoptr(LbLot) each = lb_test_bare_lot(
        LB_TEST_MODEL, lb_test_cob("each-class = false", "each-class = true"), 432);
    LbLot *const lots[] = {once, each};

    for (uint32_t i = 0; i < 2; i++) {
        find(lots[i], 1, "4");
        find(lots[i], 1, "5");
        assert_count(lots[i], MAJOR, 1);
        assert_count(lots[i], MINOR, i);
    }
}

static void test_missing_spacing_holds_the_verdict(void)
{
    g_autoptr(LbLot) lot = open_lot();

    find(lot, 5, "1 x=0.2 y=0.2");

    const LbEntry *second = find(lot, 5, "1 x=0.2 y=0.2");

    lb_test_answer(lot, 1, 80);
    assert_outcome(lot, 5, PENDING);
    assert_verdict(lot, OPEN);
    lb_test_refuse(lot, lb_entry_new(LB_ENTRY_CLOSING, 0, NULL, NULL), "unit 5 needs the spacing");
    lb_test_add(lot, lb_entry_new_withdrawal(second, "To measure"));
    find(lot, 5, "1 x=0.2 y=0.2 s=5");
    assert_outcome(lot, 5, PASS);
    assert_verdict(lot, ACCEPT);
}

static void test_missing_spacing_is_idle_once_the_unit_is_counted(void)
{
    static const char *const defects[] = {"4", "5"};

    for (size_t i = 0; i < G_N_ELEMENTS(defects); i++) {
        g_autoptr(LbLot) lot = open_lot();

        find(lot, 5, "1 x=0.2 y=0.2");
        find(lot, 5, "1 x=0.2 y=0.2");
        find(lot, 5, defects[i]);
        lb_test_answer(lot, 1, 80);
        g_assert_cmpuint(lot->units[4].undecided, ==, 0);
        g_assert_cmpint(lb_lot_tally(lot, MINOR).verdict, ==, LB_VERDICT_ACCEPT);
    }
}

/* Here the minor class samples the first 20 units, and the major class 32. */
static void test_missing_spacing_is_idle_once_the_unit_fails_that_class(void)
{
    g_autoptr(LbLot) lot = lb_test_bare_lot(LB_TEST_MODEL, lb_test_cob(NULL, NULL), 200);

    find(lot, 21, "1 x=0.2 y=0.2");
    find(lot, 21, "1 x=0.2 y=0.2");
    g_assert_cmpuint(lot->units[20].undecided, ==, 1U << MINOR);
    find(lot, 21, "4");
    g_assert_cmpuint(lot->units[20].undecided, ==, 0);
}

static void test_items_that_share_a_rule_and_a_zone_are_tallied_apart(void)
{
    g_autoptr(LbLot) lot =
        lb_test_bare_lot(LB_TEST_MODEL, lb_test_cob("A: bubble", "A: spot-on-glass"), 432);

    find(lot, 1, "1 x=0.3 y=0.3");
    find(lot, 1, "2 x=0.3 y=0.3");
    lb_test_answer(lot, 1, 1);
    assert_outcome(lot, 1, PASS);
}

static void test_fixture_error_is_neither_pass_nor_fail(void)
{
    g_autoptr(LbLot) lot = open_lot();

    lb_test_answer(lot, 1, 80);
    lb_test_add(lot, make_test(3, LB_OUTCOME_FIXTURE_ERROR));
    assert_outcome(lot, 3, FIXTURE_ERROR);
    assert_verdict(lot, OPEN);
    lb_test_refuse(lot, lb_test_finding_entry(3, LB_STEP_ELECTRICAL, "11"), "fixture error");
    lb_test_refuse(lot, lb_test_finding_entry(3, "full-black", "12"), "fixture error");
    assert_count(lot, MAJOR, 0);
    lb_test_add(lot, make_test(3, LB_OUTCOME_PASS));
    assert_verdict(lot, ACCEPT);
}

static void test_failed_test_counts_once_it_is_confirmed(void)
{
    g_autoptr(LbLot) lot = open_lot();

    lb_test_add(lot, make_test(3, LB_OUTCOME_FAIL));
    assert_outcome(lot, 3, PENDING);
    lb_test_refuse(lot, lb_entry_new(LB_ENTRY_ANSWER, 3, "full-black", NULL), "has not passed");
    lb_test_refuse(lot, lb_entry_new(LB_ENTRY_REPLACEMENT, 3, NULL, "Dropped"), "stays in");
    lb_test_add(lot, lb_test_finding_entry(3, LB_STEP_ELECTRICAL, "16"));
    assert_verdict(lot, REJECT);
    g_assert_true(lb_lot_asks(lot, &lot->units[2], 0));
    g_assert_false(lb_lot_asks(lot, &lot->units[2], 1));
}

static void test_only_some_defects_end_the_powered_steps(void)
{
    g_autoptr(LbLot) lot = open_lot();

    lb_test_add(lot, lb_test_finding_entry(1, "full-black", "11"));
    lb_test_add(lot, lb_test_finding_entry(2, "full-black", "12"));
    g_assert_false(lb_lot_asks(lot, &lot->units[0], 2));
    g_assert_true(lb_lot_asks(lot, &lot->units[1], 2));
}

static void test_undo_and_retest_keep_the_earlier_answer(void)
{
    g_autoptr(LbLot) lot = open_lot();
    const LbEntry *defect = find(lot, 1, "5");

    lb_test_add(lot, lb_entry_new(LB_ENTRY_SERIAL, 1, NULL, "SN1"));
    lb_test_answer(lot, 1, 80);
    lb_test_add(lot, lb_entry_new_withdrawal(defect, "Wrong unit"));
    assert_verdict(lot, ACCEPT);
    g_assert_true(lb_lot_find_entry(lot, defect->id) == defect && defect->withdrawn_by != NULL);
    lb_test_refuse(lot, lb_entry_new_withdrawal(defect, "Again"), "no such answer");
    lb_test_add(lot, lb_entry_new(LB_ENTRY_RETEST, 1, NULL, "Doubt"));
    assert_outcome(lot, 1, PENDING);
    assert_verdict(lot, OPEN);
    g_assert_cmpstr(lot->units[0].serial, ==, "SN1");
}

static void test_replacements_use_up_the_rest_of_the_lot(void)
{
    g_autoptr(LbLot) lot = lb_test_bare_lot(LB_TEST_MODEL, lb_test_cob(NULL, NULL), 40);
    bool drawn[41] = {false};

    for (uint32_t i = 0; i < 32; i++)
        drawn[lot->units[i].position] = true;
    lb_test_add(lot, lb_entry_new(LB_ENTRY_SERIAL, 2, NULL, "SN2"));
    lb_test_answer(lot, 2, 2);
    for (uint32_t i = 0; i < 8; i++) {
        lb_test_add(lot, lb_entry_new(LB_ENTRY_REPLACEMENT, 2, NULL, "Dropped"));
        g_assert_false(drawn[lot->units[1].position]);
        drawn[lot->units[1].position] = true;
    }
    assert_outcome(lot, 2, PENDING);
    g_assert_null(lot->units[1].serial);
    lb_test_refuse(lot, lb_entry_new(LB_ENTRY_REPLACEMENT, 2, NULL, "Dropped"), "no other unit");
}

static void test_rewind_forgets_later_entries(void)
{
    g_autoptr(LbLot) lot = open_lot();
    const LbEntry *defect = find(lot, 1, "5");
    const uint32_t position = lot->units[1].position;

    lb_test_add(lot, lb_entry_new_withdrawal(defect, "Wrong unit"));
    lb_test_add(lot, lb_entry_new(LB_ENTRY_REPLACEMENT, 2, NULL, "Dropped"));
    lb_test_add(lot, lb_entry_new(LB_ENTRY_SERIAL, 2, NULL, "SN2"));
    lb_lot_rewind(lot, 1);
    assert_verdict(lot, REJECT);
    g_assert_cmpuint(lot->units[1].position, ==, position);
    lb_test_add(lot, lb_entry_new(LB_ENTRY_SERIAL, 3, NULL, "SN2"));
}

static void test_trying_a_finding_changes_nothing(void)
{
    g_autoptr(LbLot) lot = open_lot();
    const LbEntry *first = find(lot, 1, "1 x=0.2 y=0.2");
    g_autoptr(LbFinding) second = lb_test_finding("1 A x=0.2 y=0.2");

    lb_lot_try_finding(lot, &lot->units[0], second);
    g_assert_cmpint(second->judgement.result, ==, LB_RESULT_UNDECIDED);
    g_assert_cmpint(first->finding->judgement.result, ==, LB_RESULT_ALLOWED);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/lot/blank-is-never-a-pass", test_blank_is_never_a_pass);
    g_test_add_func("/lot/units-are-counted-and-not-defects",
                    test_units_are_counted_and_not_defects);
    g_test_add_func("/lot/re-rejects-at-once", test_re_rejects_at_once);
    g_test_add_func("/lot/defect-outside-its-sample-fails-the-unit-but-is-not-counted",
                    test_defect_outside_its_sample_fails_the_unit_but_is_not_counted);
    g_test_add_func("/lot/unit-counts-once-unless-the-standard-says-otherwise",
                    test_unit_counts_once_unless_the_standard_says_otherwise);
    g_test_add_func("/lot/missing-spacing-holds-the-verdict",
                    test_missing_spacing_holds_the_verdict);
    g_test_add_func("/lot/missing-spacing-is-idle-once-the-unit-is-counted",
                    test_missing_spacing_is_idle_once_the_unit_is_counted);
    g_test_add_func("/lot/missing-spacing-is-idle-once-the-unit-fails-that-class",
                    test_missing_spacing_is_idle_once_the_unit_fails_that_class);
    g_test_add_func("/lot/items-that-share-a-rule-and-a-zone-are-tallied-apart",
                    test_items_that_share_a_rule_and_a_zone_are_tallied_apart);
    g_test_add_func("/lot/fixture-error-is-neither-pass-nor-fail",
                    test_fixture_error_is_neither_pass_nor_fail);
    g_test_add_func("/lot/failed-test-counts-once-it-is-confirmed",
                    test_failed_test_counts_once_it_is_confirmed);
    g_test_add_func("/lot/only-some-defects-end-the-powered-steps",
                    test_only_some_defects_end_the_powered_steps);
    g_test_add_func("/lot/undo-and-retest-keep-the-earlier-answer",
                    test_undo_and_retest_keep_the_earlier_answer);
    g_test_add_func("/lot/replacements-use-up-the-rest-of-the-lot",
                    test_replacements_use_up_the_rest_of_the_lot);
    g_test_add_func("/lot/rewind-forgets-later-entries", test_rewind_forgets_later_entries);
    g_test_add_func("/lot/trying-a-finding-changes-nothing", test_trying_a_finding_changes_nothing);
    return g_test_run();
}
