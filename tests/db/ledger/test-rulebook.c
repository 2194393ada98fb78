/* A lot is judged for ever by the rules that it was opened under.
 *
 * This program is linked with rulebooks of its own in place of lb-rulebook.c, as a later release
 * would be: version 2 "corrects" a plan and the judging of findings, and 3 has a double plan. */
#include "checklist/lb-standard-file.h"
#include "lb-test-ledger.h"
#include "ledger/lb-ledger-seal.h"
#include "sampling/lb-draw.h"

enum {
    BOOKS = 3
};

static uint32_t latest = 1;

static LbModel *read_model(const char *text, const char *origin, GError **error)
{
    return lb_model_parse(text, origin, NULL, error);
}

static void plan_one_more(const LbStandard *standard, uint32_t size, const LbSeverity *severities,
                          LbPlan plans[LB_CLASS_LIMIT])
{
    lb_standard_plan(standard, size, severities, plans);
    plans[0].stages[0].n++;
}

static void judge_leniently(LbFinding *const *findings, size_t n, const LbStandard *standard,
                            const LbModel *model)
{
    lb_findings_judge(findings, n, standard, model);
    for (size_t i = 0; i < n; i++)
        findings[i]->judgement.result = LB_RESULT_ALLOWED;
}

/* Z1.4's double plan for letter J at AQL 0.65, for the minor class. */
static void plan_double(const LbStandard *standard, uint32_t size, const LbSeverity *severities,
                        LbPlan plans[LB_CLASS_LIMIT])
{
    lb_standard_plan(standard, size, severities, plans);
    plans[1].stages[0] = (LbStage){50, 0, 2};
    plans[1].stages[1] = (LbStage){50, 1, 2};
    plans[1].n_stages = 2;
}

#define BOOK(version, plan, judge)                                                                 \
    {                                                                                              \
        version, read_model, lb_standard_parse, plan, lb_draw, lb_routine_new,                     \
            lb_finding_complete, judge, lb_unit_judge, lb_plan_decide, lb_holds_weigh              \
    }

const LbRulebook *lb_rulebook_find(uint32_t version)
{
    static const LbRulebook books[BOOKS] = {
        BOOK(1, lb_standard_plan, lb_findings_judge),
        BOOK(2, plan_one_more, judge_leniently),
        BOOK(3, plan_double, lb_findings_judge),
    };

    return version >= 1 && version <= latest ? &books[version - 1] : NULL;
}

const LbRulebook *lb_rulebook_get_latest(void)
{
    return lb_rulebook_find(latest);
}

static LbLot *reload(LbLedger *ledger, const LbLot *lot)
{
    g_autoptr(GError) error = NULL;
    LbLot *loaded = lb_ledger_load_lot(ledger, lot->id, &error);

    g_assert_no_error(error);
    return loaded;
}

/* Hands the ledger's last record to another, as a sync does. */
static bool hand_over(LbLedger *from, LbLedger *to, GError **error)
{
    g_autoptr(LbQuery) query = lb_query_new(
        &from->db, "SELECT hash, " LB_SEAL_COLUMNS " FROM seal ORDER BY seq DESC", LB_NO_VALUES);

    g_assert_true(lb_query_next(query));

    const char *hash = lb_query_text(query);
    const LbSealed sealed = lb_sealed_read(query);
    g_autofree char *body = lb_ledger_export_sealed(from, &sealed);
    g_auto(LbTransaction) transaction = lb_ledger_begin(to);

    return lb_ledger_import_sealed(to, body, hash, error) &&
           lb_ledger_commit(to, &transaction, error);
}

static void test_correction_accuses_no_older_lot(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");

    latest = 1;

    g_autoptr(LbLot) closed = lb_test_lot(ledger, "A1", 200);
    g_autoptr(LbLot) open = lb_test_lot(ledger, "A2", 200);

    lb_test_finish(ledger, closed, 1, LB_TEST_MAJOR_ITEM);
    latest = 2;

    g_autoptr(LbLot) later = lb_test_lot(ledger, "A3", 200);
    g_autoptr(LbLot) resumed = reload(ledger, open);
    g_autoptr(LbLot) old = reload(ledger, closed);

    lb_test_finish(ledger, later, 1, LB_TEST_MAJOR_ITEM);
    lb_test_finish(ledger, resumed, 1, LB_TEST_MAJOR_ITEM);
    g_assert_cmpuint(later->n_units, ==, 33);
    g_assert_cmpint(lb_lot_get_verdict(later), ==, LB_VERDICT_ACCEPT);
    g_assert_cmpuint(resumed->n_units, ==, 32);
    g_assert_cmpint(lb_lot_get_verdict(resumed), ==, LB_VERDICT_REJECT);
    g_assert_cmpuint(lb_lot_tally(old, 0).nonconforming, ==, 1);
    lb_test_verify(ledger);
}

static void test_unknown_rules_are_not_guessed_at(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(LbLedger) other = lb_test_ledger("other");
    g_autoptr(GError) error = NULL;

    latest = 2;

    g_autoptr(LbLot) lot = lb_test_lot(ledger, "A1", 200);

    lb_test_finish(ledger, lot, 0, 0);
    latest = 1;
    g_assert_null(lb_ledger_load_lot(ledger, lot->id, &error));
    g_assert_error(error, LB_ERROR, LB_ERROR_OUTDATED);
    g_clear_error(&error);
    g_assert_false(hand_over(ledger, other, &error));
    lb_assert_error_says(error, "Upgrade this bench");
}

static void answer(LbLedger *ledger, LbLot *lot, uint32_t first, uint32_t last)
{
    g_autoptr(GPtrArray) entries = lb_entry_array_new();

    for (uint32_t unit = first; unit <= last; unit++)
        g_ptr_array_add(entries, lb_test_answer(unit));
    g_assert_true(lb_ledger_record_all(ledger, lot, entries, NULL, NULL));
}

static void test_first_stage_decides(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");

    latest = 3;

    g_autoptr(LbLot) lot = lb_test_lot(ledger, "A1", 432);

    lb_test_finish(ledger, lot, 0, 0);
    g_assert_cmpuint(lot->n_units, ==, 50);
    g_assert_cmpint(lb_lot_get_verdict(lot), ==, LB_VERDICT_ACCEPT);
    lb_test_verify(ledger);
}

static void test_second_stage_is_stored_and_shared(const void *data)
{
    const LbVerdict due = *(const LbVerdict *)data;
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(LbLedger) other = lb_test_ledger("other");
    uint32_t positions[101];

    latest = 3;

    g_autoptr(LbLot) first = lb_test_lot(ledger, "A1", 432);

    /* A replacement must not take a unit of the second sample. */
    lb_draw(first->seed, 432, G_N_ELEMENTS(positions), positions);
    g_assert_cmpuint(lb_lot_draw_replacement(first), ==, positions[100]);
    lb_test_record(ledger, first, lb_test_finding(7, LB_STEP_ALL, LB_TEST_MINOR_ITEM));
    answer(ledger, first, 1, 49);
    g_assert_cmpuint(first->n_units, ==, 50);
    answer(ledger, first, 50, 50);

    g_autoptr(LbLot) lot = reload(ledger, first);

    g_assert_cmpuint(lot->n_units, ==, 100);
    g_assert_cmpuint(lb_lot_tally(lot, 1).due.n, ==, 100);
    g_assert_false(lb_ledger_close_lot(ledger, lot, NULL, NULL));
    if (due == LB_VERDICT_REJECT)
        lb_test_record(ledger, lot, lb_test_finding(100, LB_STEP_ALL, LB_TEST_MINOR_ITEM));
    answer(ledger, lot, 51, 100);
    g_assert_true(lb_ledger_close_lot(ledger, lot, NULL, NULL));
    lb_test_verify(ledger);

    /* That bench has the same documents from a lot of its own. */
    lb_lot_free(lb_test_lot(other, "B1", 432));
    g_assert_true(hand_over(ledger, other, NULL));
    lb_test_verify(other);

    g_autoptr(LbLot) shared = reload(other, lot);

    g_assert_cmpint(lb_lot_judge(shared), ==, due);
    g_assert_cmpint(lb_test_count(other, "SELECT n FROM history WHERE class = 'minor'"), ==, 100);
}

static void test_observer_is_sealed_and_shared(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(LbLedger) other = lb_test_ledger("other");

    latest = 1;

    g_autoptr(LbLot) lot = lb_test_lot(ledger, "A1", 2);
    LbEntry *seen = lb_test_answer(1);

    seen->observer = LB_OBSERVER_CAMERA;
    seen->instrument = g_strdup("{\"overhead\": null}");
    lb_test_record(ledger, lot, seen);
    lb_test_record(ledger, lot, lb_entry_new_undo(seen));
    lb_test_finish(ledger, lot, 0, 0);
    lb_lot_free(lb_test_lot(other, "B1", 2));
    g_assert_true(hand_over(ledger, other, NULL));

    g_autoptr(LbLot) shared = reload(other, lot);
    const LbEntry *const *entries = (const LbEntry *const *)shared->entries->pdata;

    g_assert_cmpint(entries[0]->observer, ==, LB_OBSERVER_CAMERA);
    g_assert_cmpstr(entries[0]->instrument, ==, "{\"overhead\": null}");
    g_assert_cmpint(entries[1]->motive, ==, LB_MOTIVE_UNDO);
    g_assert_cmpint(entries[2]->observer, ==, LB_OBSERVER_PERSON);
}

int main(int argc, char **argv)
{
    static const LbVerdict accept = LB_VERDICT_ACCEPT;
    static const LbVerdict reject = LB_VERDICT_REJECT;

    lb_test_init(&argc, &argv);
    g_test_add_func("/rulebook/correction", test_correction_accuses_no_older_lot);
    g_test_add_func("/rulebook/unknown", test_unknown_rules_are_not_guessed_at);
    g_test_add_func("/rulebook/stages/first-decides", test_first_stage_decides);
    g_test_add_data_func("/rulebook/stages/second-accepts", &accept,
                         test_second_stage_is_stored_and_shared);
    g_test_add_data_func("/rulebook/stages/second-rejects", &reject,
                         test_second_stage_is_stored_and_shared);
    g_test_add_func("/rulebook/observer", test_observer_is_sealed_and_shared);
    return g_test_run();
}
