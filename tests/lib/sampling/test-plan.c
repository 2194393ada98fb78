#include "lb-test.h"

#include "sampling/lb-plan.h"

#include <math.h>

static LbAql aql(const char *name)
{
    LbAql found = 0;

    g_assert_true(lb_aql_parse(name, &found, NULL));
    return found;
}

/* Read off the printed tables: the letter, the row at which the arrows end, n, Ac and Re. */
static void test_worked_examples(void)
{
    static const struct {
        uint32_t size;
        LbLevel level;
        const char *aql;
        LbSeverity severity;
        const char *plan;
    } examples[] = {
        {432, LB_LEVEL_II, "0.40", LB_SEVERITY_NORMAL, "H G 32 0 1"},
        {432, LB_LEVEL_II, "0.65", LB_SEVERITY_NORMAL, "H J 80 1 2"},
        {200, LB_LEVEL_II, "0.40", LB_SEVERITY_NORMAL, "G G 32 0 1"},
        {200, LB_LEVEL_II, "0.65", LB_SEVERITY_NORMAL, "G F 20 0 1"},
        {280, LB_LEVEL_II, "2.5", LB_SEVERITY_NORMAL, "G G 32 2 3"},
        {281, LB_LEVEL_II, "2.5", LB_SEVERITY_NORMAL, "H H 50 3 4"},
        {2000, LB_LEVEL_II, "0.65", LB_SEVERITY_NORMAL, "K K 125 2 3"},
        {2000, LB_LEVEL_II, "0.65", LB_SEVERITY_TIGHTENED, "K K 125 1 2"},
        {2000, LB_LEVEL_II, "0.65", LB_SEVERITY_REDUCED, "K K 50 1 3"},
        {432, LB_LEVEL_II, "0.40", LB_SEVERITY_TIGHTENED, "H H 50 0 1"},
        {432, LB_LEVEL_II, "0.65", LB_SEVERITY_TIGHTENED, "H K 125 1 2"},
        {5000, LB_LEVEL_I, "4.0", LB_SEVERITY_NORMAL, "J J 80 7 8"},
        {5000, LB_LEVEL_III, "1.0", LB_SEVERITY_NORMAL, "M M 315 7 8"},
        {5000, LB_LEVEL_S2, "6.5", LB_SEVERITY_NORMAL, "D D 8 1 2"},
        {600000, LB_LEVEL_III, "0.025", LB_SEVERITY_TIGHTENED, "R S 3150 1 2"},
        /* Where n reaches the lot, every unit is inspected and Ac and Re stay. */
        {20, LB_LEVEL_II, "0.40", LB_SEVERITY_NORMAL, "C G 20 0 1"},
        {1, LB_LEVEL_II, "0.65", LB_SEVERITY_NORMAL, "A F 1 0 1"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(examples); i++) {
        const LbPlan plan = lb_plan_for_lot(examples[i].size, examples[i].level,
                                            aql(examples[i].aql), examples[i].severity);
        g_autofree char *text =
            g_strdup_printf("%c %c %u %u %u", plan.letter, plan.plan_letter, plan.stages[0].n,
                            plan.stages[0].ac, plan.stages[0].re);

        g_assert_cmpstr(text, ==, examples[i].plan);
    }
}

/* What must hold in every cell, even where no copy of the tables is at hand. */
static void test_every_cell_is_a_plan(void)
{
    for (const char *letter = "ABCDEFGHJKLMNPQR"; *letter != '\0'; letter++) {
        for (LbAql column = 0; column < LB_AQL_COUNT; column++) {
            const LbStage normal = lb_plan_lookup(*letter, column, LB_SEVERITY_NORMAL).stages[0];
            const LbStage tightened =
                lb_plan_lookup(*letter, column, LB_SEVERITY_TIGHTENED).stages[0];
            const LbStage reduced = lb_plan_lookup(*letter, column, LB_SEVERITY_REDUCED).stages[0];

            g_assert_cmpuint(normal.re, ==, normal.ac + 1);
            g_assert_cmpuint(tightened.re, ==, tightened.ac + 1);
            g_assert_cmpuint(reduced.re, >, reduced.ac);
            g_assert_cmpuint(reduced.n, <=, normal.n);
            g_assert_cmpuint(tightened.re * normal.n, <, normal.re * tightened.n);
        }
    }
}

static LbVerdict decide_single(uint32_t inspected, uint32_t nonconforming)
{
    const LbPlan plan = {.stages = {{.n = 50, .ac = 1, .re = 3}}, .n_stages = 1};

    return lb_plan_decide(&plan, (LbStageCount[LB_STAGE_LIMIT]){{inspected, nonconforming}})
        .verdict;
}

static void test_decision(void)
{
    g_assert_cmpint(decide_single(49, 0), ==, LB_VERDICT_OPEN);
    g_assert_cmpint(decide_single(50, 1), ==, LB_VERDICT_ACCEPT);
    g_assert_cmpint(decide_single(50, 2), ==, LB_VERDICT_ACCEPT);
    g_assert_cmpint(decide_single(49, 2), ==, LB_VERDICT_OPEN);
    g_assert_cmpint(decide_single(3, 3), ==, LB_VERDICT_REJECT);
}

/* Z1.4's double plan for letter L at AQL 1.5: 125 units, 3/7; 125 more, 8/9. */
static void test_decision_in_stages(void)
{
    static const LbPlan plan = {.stages = {{125, 3, 7}, {125, 8, 9}}, .n_stages = 2};
    static const struct {
        LbStageCount counts[LB_STAGE_LIMIT];
        LbDecision due;
    } cases[] = {
        {{{124, 3}}, {LB_VERDICT_OPEN, 0}},
        {{{124, 4}}, {LB_VERDICT_OPEN, 0}},
        {{{125, 3}}, {LB_VERDICT_ACCEPT, 0}},
        {{{7, 7}}, {LB_VERDICT_REJECT, 0}},
        {{{125, 4}}, {LB_VERDICT_OPEN, 1}},
        {{{125, 6}, {249, 8}}, {LB_VERDICT_OPEN, 1}},
        {{{125, 6}, {250, 8}}, {LB_VERDICT_ACCEPT, 1}},
        {{{125, 6}, {128, 9}}, {LB_VERDICT_REJECT, 1}},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const LbDecision decision = lb_plan_decide(&plan, cases[i].counts);

        g_assert_cmpint(decision.verdict, ==, cases[i].due.verdict);
        g_assert_cmpuint(decision.stage, ==, cases[i].due.stage);
    }
}

/* With Ac 0 the curve is (1 - p)^n, and every figure has a closed form. */
static void test_risks_at_ac_0(void)
{
    const LbPlan plan = lb_plan_lookup('G', aql("0.40"), LB_SEVERITY_NORMAL);
    const LbPlanRisks risks = lb_plan_weigh(&plan, 0);
    const double aoql = pow(32.0 / 33, 32) / 33;

    g_assert_cmpfloat_with_epsilon(lb_plan_acceptance_probability(&plan, 0), 1, 1e-12);
    g_assert_cmpfloat_with_epsilon(lb_plan_acceptance_probability(&plan, 1), 0, 1e-12);
    g_assert_cmpfloat_with_epsilon(risks.producer_risk, 1 - pow(0.996, 32), 1e-9);
    g_assert_cmpfloat_with_epsilon(risks.indifferent, 1 - pow(0.5, 1.0 / 32), 1e-9);
    g_assert_cmpfloat_with_epsilon(risks.limiting_quality, 1 - pow(0.1, 1.0 / 32), 1e-9);
    g_assert_cmpfloat_with_epsilon(risks.aoql, aoql, 1e-9);
    g_assert_cmpfloat_with_epsilon(lb_plan_weigh(&plan, 128).aoql, aoql * 0.75, 1e-9);
}

static void test_plan_that_cannot_reject_says_so(void)
{
    const LbPlan plan = lb_plan_lookup('A', aql("1000"), LB_SEVERITY_NORMAL);
    const LbPlanRisks risks = lb_plan_weigh(&plan, 0);
    g_autofree char *text = lb_plan_describe_risks(&plan, &risks);

    g_assert_nonnull(strstr(text, "every lot is accepted"));
}

static void test_names(void)
{
    LbLevel level = LB_LEVEL_I;
    LbAql column = 0;
    char letter = 0;

    g_assert_cmpstr(lb_aql_name(aql("0,4 %")), ==, "0.40");
    g_assert_cmpstr(lb_aql_name(aql("1")), ==, "1.0");
    g_assert_false(lb_aql_parse("0.5", &column, NULL));
    g_assert_true(lb_level_parse("s3", &level, NULL) && level == LB_LEVEL_S3);
    g_assert_true(lb_level_parse("Ⅲ", &level, NULL) && level == LB_LEVEL_III);
    g_assert_false(lb_level_parse("IV", &level, NULL));
    g_assert_true(lb_letter_parse("h", &letter, NULL) && letter == 'H');
    g_assert_false(lb_letter_parse("I", &letter, NULL) || lb_letter_parse("S", &letter, NULL) ||
                   lb_letter_parse("", &letter, NULL));
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/plan/worked-examples", test_worked_examples);
    g_test_add_func("/plan/every-cell-is-a-plan", test_every_cell_is_a_plan);
    g_test_add_func("/plan/decision", test_decision);
    g_test_add_func("/plan/risks-at-ac-0", test_risks_at_ac_0);
    g_test_add_func("/plan/plan-that-cannot-reject-says-so", test_plan_that_cannot_reject_says_so);
    g_test_add_func("/plan/names", test_names);
    g_test_add_func("/plan/decision-in-stages", test_decision_in_stages);
    return g_test_run();
}
