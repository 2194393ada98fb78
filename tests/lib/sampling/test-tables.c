/* Every cell of Z1.4 against independent transcriptions. The project holds only their digests, so
 * each case writes our table as their CSV file has it. Where those files lie in ../shared/z14, a
 * wrong cell is also named. A digest comes from such a file, never from our code:
 *
 *     tail -n +2 single-plans.csv | sha256sum */
#include "lb-test.h"

#include "sampling/lb-switching.h"

typedef struct {
    const char *name;
    const char *digest;
    void (*write)(GString *rows);
} Table;

typedef struct {
    uint32_t from;
    uint32_t to;
} Range;

/* Each starts a row's range, which ends where the next starts. */
static Range get_range(const uint32_t *starts, size_t n, size_t row)
{
    return (Range){starts[row], row + 1 < n ? starts[row + 1] - 1 : LB_LOT_SIZE_LIMIT};
}

/* The last range has no end. */
static void write_range(GString *rows, Range range)
{
    g_string_append_printf(rows, "%u,", range.from);
    if (range.to != LB_LOT_SIZE_LIMIT)
        g_string_append_printf(rows, "%u", range.to);
}

static void write_code_letters(GString *rows)
{
    static const uint32_t starts[] = {2,   9,    16,   26,    51,    91,     151,   281,
                                      501, 1201, 3201, 10001, 35001, 150001, 500001};
    static const LbLevel levels[] = {LB_LEVEL_S1, LB_LEVEL_S2, LB_LEVEL_S3, LB_LEVEL_S4,
                                     LB_LEVEL_I,  LB_LEVEL_II, LB_LEVEL_III};

    for (size_t row = 0; row < G_N_ELEMENTS(starts); row++) {
        const Range lots = get_range(starts, G_N_ELEMENTS(starts), row);

        for (size_t i = 0; i < G_N_ELEMENTS(levels); i++) {
            const char letter = lb_plan_letter(lots.from, levels[i]);

            g_assert_cmpint(lb_plan_letter(lots.to, levels[i]), ==, letter);
            write_range(rows, lots);
            g_string_append_printf(rows, ",%s,%c\n", lb_level_name(levels[i]), letter);
        }
    }
}

static void write_plan(GString *rows, LbPlan plan)
{
    g_string_append_printf(rows, "%s,%c,%s,%u,%u,%u,%c\n", lb_severity_name(plan.severity),
                           plan.letter, lb_aql_name(plan.aql), plan.stages[0].n, plan.stages[0].ac,
                           plan.stages[0].re, plan.plan_letter);
}

static void write_single_plans(GString *rows)
{
    static const LbSeverity severities[] = {LB_SEVERITY_NORMAL, LB_SEVERITY_TIGHTENED,
                                            LB_SEVERITY_REDUCED};

    for (size_t i = 0; i < G_N_ELEMENTS(severities); i++) {
        for (const char *letter = "ABCDEFGHJKLMNPQR"; *letter != '\0'; letter++) {
            for (LbAql aql = 0; aql < LB_AQL_COUNT; aql++)
                write_plan(rows, lb_plan_lookup(*letter, aql, severities[i]));
        }
    }
}

static void write_limit_numbers(GString *rows)
{
    static const uint32_t starts[] = {20,   30,   50,   80,   130,  200,   320,   500,   800,
                                      1250, 2000, 3150, 5000, 8000, 12500, 20000, 31500, 50000};
    /* How many columns each row fills. */
    static const LbAql widths[G_N_ELEMENTS(starts)] = {21, 21, 21, 21, 21, 21, 20, 19, 18,
                                                       17, 16, 15, 14, 13, 12, 11, 10, 10};

    for (size_t row = 0; row < G_N_ELEMENTS(starts); row++) {
        const Range units = get_range(starts, G_N_ELEMENTS(starts), row);

        for (LbAql aql = 0; aql < widths[row]; aql++) {
            const int32_t limit = lb_limit_number(units.from, aql);

            g_assert_cmpint(lb_limit_number(units.to, aql), ==, limit);
            write_range(rows, units);
            if (limit == LB_LIMIT_TOO_FEW)
                g_string_append_printf(rows, ",%s,*\n", lb_aql_name(aql));
            else
                g_string_append_printf(rows, ",%s,%d\n", lb_aql_name(aql), limit);
        }
    }
}

static void assert_digest(const char *rows, const Table *table)
{
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, rows, -1);

    g_assert_cmpstr(digest, ==, table->digest);
}

static void compare_with_file(const char *rows, const Table *table, const char *folder)
{
    g_autofree char *path = g_strdup_printf("%s/%s.csv", folder, table->name);
    g_autofree char *text = NULL;
    g_autoptr(GError) error = NULL;

    g_file_get_contents(path, &text, NULL, &error);
    g_assert_no_error(error);

    const char *heading_end = strchr(text, '\n');

    g_assert_nonnull(heading_end);
    assert_digest(heading_end + 1, table);

    g_auto(GStrv) ours = g_strsplit(rows, "\n", -1);
    g_auto(GStrv) theirs = g_strsplit(heading_end + 1, "\n", -1);

    for (size_t i = 0; ours[i] != NULL || theirs[i] != NULL; i++)
        g_assert_cmpstr(ours[i], ==, theirs[i]);
}

static void test_table(const void *data)
{
    const Table *table = data;
    const char *source = g_getenv("LB_SOURCE");
    g_autofree char *folder =
        g_build_filename(source != NULL ? source : ".", "..", "shared", "z14", NULL);
    g_autoptr(GString) rows = g_string_new(NULL);

    table->write(rows);
    if (g_file_test(folder, G_FILE_TEST_IS_DIR))
        compare_with_file(rows->str, table, folder);
    assert_digest(rows->str, table);
}

int main(int argc, char **argv)
{
    static const Table tables[] = {
        {"code-letters", "73ea8db646236ee3bc8a4c468c3cc0f6207e41949817559e347bb750306fd828",
         write_code_letters},
        {"single-plans", "efa2140959dfcdcdf42d546b400793b0724f99fe404e0b61f27b51a3abbfa3ea",
         write_single_plans},
        {"limit-numbers", "c0aa7b0a334feccb74c08c021458ebc5a361cf0cb8986a73edf02b90e6a1419d",
         write_limit_numbers},
    };

    lb_test_init(&argc, &argv);
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
        g_autofree char *path = g_strconcat("/tables/", tables[i].name, NULL);

        g_test_add_data_func(path, &tables[i], test_table);
    }
    return g_test_run();
}
