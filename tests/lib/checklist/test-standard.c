#include "checklist/lb-standard-file.h"
#include "lb-test-rules.h"

static void test_cob_checklist(void)
{
    static const char *const rows[] = {
        "MI appearance A,B", "MI appearance A", "MI appearance A",   "MI appearance A",
        "MA appearance C",   "MI appearance C", "MI powered AA",     "MI powered AA",
        "MA powered AA",     "MA powered AA",   "MA powered AA",     "MA powered AA",
        "MI powered AA",     "MA powered AA",   "MI powered AA",     "MA powered AA",
        "MI powered A",      "MI powered A",    "MA appearance all", "MI either all",
    };
    static const char *const kinds[] = {"appearance", "powered", "either"};
    g_autoptr(LbStandard) cob = lb_test_cob(NULL, NULL);

    g_assert_cmpuint(cob->items->len, ==, 20);
    g_assert_cmpint(cob->level, ==, LB_LEVEL_II);
    g_assert_cmpstr(lb_aql_name(cob->classes[0].aql), ==, "0.40");
    g_assert_cmpstr(lb_aql_name(cob->classes[1].aql), ==, "0.65");
    for (uint32_t number = 1; number <= 20; number++) {
        const LbItem *item = lb_standard_find_item(cob, number);
        g_autofree char *zones = g_strjoinv(",", item->zones);
        g_autofree char *row =
            g_strjoin(" ", cob->classes[item->class_index].code, kinds[item->kind], zones, NULL);

        g_assert_cmpstr(row, ==, rows[number - 1]);
        g_assert_nonnull(item->title.zh);
    }
}

/* The least and the most that pass, in thousandths. */
static void test_room_conditions(void)
{
    static const struct {
        const char *id;
        int64_t least;
        int64_t most;
    } ranges[] = {
        {"temperature", 20000, 26000},        {"humidity", 0, 69999},
        {"appearance-light", 304000, 456000}, {"dark-light", 4850, 309000},
        {"room-light", 58200, 309000},
    };
    g_autoptr(LbStandard) cob = lb_test_cob(NULL, NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(ranges); i++) {
        const LbLimit *limit = &lb_standard_find_condition(cob, ranges[i].id)->limit;

        g_assert_false(lb_limit_allows(limit, ranges[i].least - 1));
        g_assert_true(lb_limit_allows(limit, ranges[i].least));
        g_assert_true(lb_limit_allows(limit, ranges[i].most));
        g_assert_false(lb_limit_allows(limit, ranges[i].most + 1));
    }

    g_autofree char *words = lb_limit_describe(&lb_standard_find_condition(cob, "humidity")->limit);

    g_assert_cmpstr(words, ==, "< 70 %");
}

static void test_class_without_an_aql_takes_the_largest_sample(void)
{
    g_autoptr(LbStandard) standard =
        lb_test_cob("[class major]", "[class critical]\naccept-zero = true\n[class major]");
    const LbSeverity severities[] = {LB_SEVERITY_NORMAL, LB_SEVERITY_NORMAL, LB_SEVERITY_TIGHTENED};
    LbPlan plans[LB_CLASS_LIMIT];

    lb_standard_plan(standard, 432, severities, plans);
    g_assert_cmpuint(plans[0].stages[0].n, ==, 125);
    g_assert_cmpuint(plans[0].stages[0].re, ==, 1);
    g_assert_cmpuint(plans[1].stages[0].n, ==, 32);
    g_assert_false(lb_standard_switches(standard, 0));
    g_assert_true(lb_standard_switches(standard, 1));
}

static void test_problems_are_named_at_their_line(void)
{
    static const char *const cases[][3] = {
        {"format = 1", "format = 2", "newer Lotbench"},
        {"level = II", "level = IV", "not an inspection level"},
        {"aql = 0.40", "aql = 0.5", "not an AQL"},
        {"code = MI", "code = ma", "another class"},
        {"[zone C]", "[zone all]", "name is taken"},
        {"min = 20", "min = 27", "minimum is above"},
        {"min = 0\n", "min = 70\n", "minimum is above"},
        {"ignore-mm = 0.1", "ignore-mm = -1", "below 0"},
        {"spacing-mm = 5", "spacing-mm = 5 # apart", "comment on a line of its own"},
        {"bands = 0.25: 3; 0.3: 1", "bands = 0.3: 1; 0.25: 3", "smaller band first"},
        {"bands = 0.5: 2", "bands = 0.5", "such as 0.25: 3"},
        {"silent = 11", "silent = 1", "judged by eye"},
        {"[item 4]", "[item 03]", "listed twice"},
        {"class = major", "class = grave", "no [class grave]"},
        {"zones = C", "zones = Z", "no [zone Z]"},
        {"rules = A: bubble", "rules = A: buble", "[rule NAME]"},
        {"rules = A: bubble", "rules = A: bubble; A: spot-on-frame", "two rules"},
        {"rules = A: spot-on-glass; B: spot-on-frame", "rules = A: bubble", "B has no rule"},
        {"needs-note = true", "needs-notes = true", "Did you mean “needs-note”?"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) text = lb_test_shipped_text("standards/cob.ini");
        g_autofree char *place = lb_test_spoil(text, "cob.ini", cases[i][0], cases[i][1]);
        g_autoptr(GError) error = NULL;

        g_assert_null(lb_standard_parse(text->str, "cob.ini", &error));
        lb_assert_error_says(error, place);
        lb_assert_error_says(error, cases[i][2]);
    }
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/standard/cob-checklist", test_cob_checklist);
    g_test_add_func("/standard/room-conditions", test_room_conditions);
    g_test_add_func("/standard/class-without-an-aql-takes-the-largest-sample",
                    test_class_without_an_aql_takes_the_largest_sample);
    g_test_add_func("/standard/problems-are-named-at-their-line",
                    test_problems_are_named_at_their_line);
    return g_test_run();
}
