/* Holds, over entries that only the window can make, and over random ones. */
#include "lb-test-rules.h"

#include "lot/lb-goods.h"

enum {
    RANDOM_LOTS = 300,
    RANDOM_ENTRIES = 25,
};

static LbLot *new_lot(uint32_t size)
{
    return lb_test_bare_lot(LB_TEST_MODEL, lb_test_cob(NULL, NULL), size);
}

static const LbEntry *add_defect(LbLot *lot, uint32_t unit)
{
    return lb_test_add(lot, lb_test_finding_entry(unit, LB_STEP_APPEARANCE, "5"));
}

static LbEntry *new_test(uint32_t unit, LbOutcome outcome)
{
    LbEntry *test = lb_entry_new(LB_ENTRY_TEST, unit, LB_STEP_ELECTRICAL, "DB3 is stuck");

    test->name = g_strdup(lb_outcome_name(outcome));
    return test;
}

static void test_undo_of_a_slip_holds_nothing(void)
{
    g_autoptr(LbLot) lot = new_lot(200);
    g_autoptr(GBytes) picture = g_bytes_new_static("picture", 7);
    const LbEntry *slip = add_defect(lot, 3);

    lb_test_add(lot, lb_entry_new_photo(3, picture, slip->id));
    g_assert_cmpuint(lb_lot_get_goods(lot).holds, ==, LB_HOLD_BIT(LB_HOLD_REJECTED));
    lb_test_add(lot, lb_entry_new_undo(slip));
    g_assert_cmpuint(lb_lot_get_goods(lot).holds, ==, 0);
}

static void test_undoing_further_back_holds(void)
{
    g_autoptr(LbLot) lot = new_lot(200);
    const LbEntry *defect = add_defect(lot, 3);

    lb_test_add(lot, lb_entry_new_undo(lb_test_add(
                         lot, lb_entry_new(LB_ENTRY_ANSWER, 3, LB_STEP_APPEARANCE, NULL))));
    lb_test_add(lot, lb_entry_new_undo(defect));
    g_assert_cmpuint(lb_lot_get_goods(lot).holds, ==, LB_HOLD_BIT(LB_HOLD_WITHDRAWN));
}

static void test_fault_of_the_fixture_holds_nothing(void)
{
    g_autoptr(LbLot) lot = new_lot(200);
    LbEntry *cleared = new_test(3, LB_OUTCOME_FIXTURE_ERROR);

    lb_test_add(lot, new_test(3, LB_OUTCOME_FAIL));

    LbEntry *withdrawal = lb_entry_new_withdrawal(
        lb_test_add(lot, lb_test_finding_entry(3, LB_STEP_ELECTRICAL, "16")), NULL);

    lb_test_answer(lot, 4, 4);
    withdrawal->motive = cleared->motive = LB_MOTIVE_FIXTURE_CHECK;
    lb_test_add(lot, withdrawal);
    lb_test_add(lot, cleared);
    g_assert_cmpuint(lb_lot_get_goods(lot).holds, ==, 0);
    g_assert_cmpuint(lb_lot_get_goods(lot).set_aside, ==, 0);
}

static void test_only_a_pass_clears_a_failed_test(void)
{
    g_autoptr(LbLot) lot = new_lot(200);

    lb_test_add(lot, new_test(3, LB_OUTCOME_FAIL));
    lb_test_add(lot, lb_entry_new(LB_ENTRY_RETEST, 3, NULL, "x"));
    lb_test_add(lot, new_test(3, LB_OUTCOME_FIXTURE_ERROR));
    lb_test_add(lot, new_test(3, LB_OUTCOME_PENDING));
    g_assert_cmpuint(lb_lot_get_goods(lot).set_aside, ==, 1);
    lb_test_refuse(lot, lb_entry_new(LB_ENTRY_REPLACEMENT, 3, NULL, "Missing"),
                   "stays in the sample");
    lb_test_add(lot, new_test(3, LB_OUTCOME_PASS));
    g_assert_cmpuint(lb_lot_get_goods(lot).set_aside, ==, 0);
}

static LbEntry *draw_entry(const LbLot *lot, GRand *random)
{
    static const char *const findings[] = {
        "12", "11", "6", "6", "1 A x=0.2 y=0.2 s=9", "1 A x=0.2 y=0.2 s=1", "1 A x=0.28 y=0.28"};
    /* Few units, on both sides of every sample's end, so that entries meet. */
    const uint32_t wanted = 1 + (uint32_t)g_rand_int_range(random, 0, 5) * 30;
    const uint32_t unit = MIN(wanted, lot->n_units);
    const GPtrArray *own = lb_lot_get_unit(lot, unit)->entries;

    switch (g_rand_int_range(random, 0, 8)) {
    case 0:
        return lb_entry_new(LB_ENTRY_RETEST, unit, NULL, "x");
    case 1:
        return lb_entry_new(LB_ENTRY_REPLACEMENT, unit, NULL, "x");
    case 2:
        return lb_entry_new(LB_ENTRY_ANSWER, unit, LB_STEP_ALL, NULL);
    case 3:
    case 4:
        if (own->len > 0)
            return lb_entry_new_undo(own->pdata[g_rand_int_range(random, 0, (int32_t)own->len)]);
        G_GNUC_FALLTHROUGH;
    default:
        return lb_test_finding_entry(unit, LB_STEP_ALL,
                                     findings[g_rand_int_range(random, 0, G_N_ELEMENTS(findings))]);
    }
}

/* Whatever is added, a lot that has a hold keeps one, unless the entry just made is taken back. */
static void test_nothing_but_an_undo_lifts_the_last_hold(void)
{
    static const uint32_t sizes[] = {200, 432, 900, 4000};
    g_autoptr(GRand) random = g_rand_new_with_seed(12);
    g_autoptr(LbStandard) standard = lb_test_cob(NULL, NULL);
    uint32_t met = 0;

    for (uint32_t i = 0; i < RANDOM_LOTS; i++) {
        g_autoptr(LbLot) lot = lb_test_bare_lot(LB_TEST_MODEL, lb_standard_ref(standard),
                                                sizes[i % G_N_ELEMENTS(sizes)]);
        bool was_held = false;
        bool was_held_before_that = false;
        const LbEntry *last = NULL;

        for (uint32_t k = 0; k < RANDOM_ENTRIES; k++) {
            LbEntry *entry = draw_entry(lot, random);
            const bool slip = last != NULL && g_strcmp0(entry->target, last->id) == 0;

            if (!lb_test_offer(lot, entry, NULL))
                continue;

            const uint32_t holds = lb_lot_get_goods(lot).holds;

            g_assert_true(slip ? (holds != 0) == was_held_before_that : holds != 0 || !was_held);
            g_assert_true((lb_lot_judge(lot) == LB_VERDICT_REJECT) ==
                          ((holds & LB_HOLD_BIT(LB_HOLD_REJECTED)) != 0));
            was_held_before_that = was_held;
            was_held = holds != 0;
            last = entry;
            met |= holds;
        }
    }
    g_assert_cmpuint(met, ==, LB_HOLDS_OF_DEFECTS);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/goods/slip", test_undo_of_a_slip_holds_nothing);
    g_test_add_func("/goods/further-back", test_undoing_further_back_holds);
    g_test_add_func("/goods/fixture-fault", test_fault_of_the_fixture_holds_nothing);
    g_test_add_func("/goods/failed-test", test_only_a_pass_clears_a_failed_test);
    g_test_add_func("/goods/bad-news-never-releases", test_nothing_but_an_undo_lifts_the_last_hold);
    return g_test_run();
}
