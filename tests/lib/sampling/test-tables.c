/* Every cell against independent transcriptions of Z1.4. The project does not hold them, so these
 * cases run only where they lie beside the checkout. */
#include "lb-test.h"

#include "sampling/lb-switching.h"

typedef void (*RowCheck)(char *const *cells);

static void check_rows(const char *name, size_t least, RowCheck check)
{
    const char *source = g_getenv("LB_SOURCE");
    g_autofree char *path =
        g_build_filename(source != NULL ? source : ".", "..", "shared", "z14", name, NULL);
    g_autofree char *text = NULL;
    size_t rows = 0;

    if (!g_file_get_contents(path, &text, NULL, NULL)) {
        g_test_skip("No copy of the tables to compare with");
        return;
    }

    g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", -1);

    for (; lines[rows + 1] != NULL; rows++) {
        g_auto(GStrv) cells = g_strsplit(g_strchomp(lines[rows + 1]), ",", -1);

        check(cells);
    }
    g_assert_cmpuint(rows, >=, least);
}

/* An empty upper bound has no end. */
static uint32_t bound(const char *text)
{
    return g_ascii_isdigit(*text) ? (uint32_t)g_ascii_strtoull(text, NULL, 10) : LB_LOT_SIZE_LIMIT;
}

static void check_letter(char *const *cells)
{
    LbLevel level = LB_LEVEL_I;

    g_assert_true(lb_level_parse(cells[2], &level, NULL));
    g_assert_cmpint(lb_plan_letter(bound(cells[0]), level), ==, *cells[3]);
    g_assert_cmpint(lb_plan_letter(bound(cells[1]), level), ==, *cells[3]);
}

static void check_plan(char *const *cells)
{
    const LbPlan plan =
        lb_plan_lookup(*cells[1], lb_aql_find(cells[2]), lb_severity_find(cells[0]));
    g_autofree char *ours =
        g_strdup_printf("%s,%c,%s,%u,%u,%u,%c", lb_severity_name(plan.severity), plan.letter,
                        lb_aql_name(plan.aql), plan.n, plan.ac, plan.re, plan.plan_letter);
    g_autofree char *theirs =
        g_strjoin(",", cells[0], cells[1], cells[2], cells[3], cells[4], cells[5], cells[6], NULL);

    g_assert_cmpstr(ours, ==, theirs);
}

static void check_limit(char *const *cells)
{
    const int32_t limit = *cells[3] == '*' ? LB_LIMIT_TOO_FEW : (int32_t)bound(cells[3]);

    g_assert_cmpint(lb_limit_number(bound(cells[0]), lb_aql_find(cells[2])), ==, limit);
    g_assert_cmpint(lb_limit_number(bound(cells[1]), lb_aql_find(cells[2])), ==, limit);
}

static void test_code_letters(void)
{
    check_rows("code-letters.csv", 15 * 7, check_letter);
}

static void test_single_plans(void)
{
    check_rows("single-plans.csv", 3 * 16 * 26, check_plan);
}

static void test_limit_numbers(void)
{
    check_rows("limit-numbers.csv", 300, check_limit);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/tables/code-letters", test_code_letters);
    g_test_add_func("/tables/single-plans", test_single_plans);
    g_test_add_func("/tables/limit-numbers", test_limit_numbers);
    return g_test_run();
}
