#include "lb-test-rules.h"

#include "lot/lb-describe.h"
#include "lot/lb-findings-file.h"

#define HEADINGS "unit;item;x_mm;y_mm;reading;value;nd_visible;serial\n"

static LbLot *record(const char *rows, GError **error)
{
    g_autoptr(LbLot) lot = lb_test_bare_lot(LB_TEST_MODEL, lb_test_cob(NULL, NULL), 200);
    g_autofree char *text = g_strconcat(HEADINGS, rows, NULL);
    g_autofree char *path = lb_test_write("findings.csv", text);
    g_autoptr(GPtrArray) entries = lb_findings_file_load(path, &(LbTableOptions){0}, lot, error);

    for (size_t i = 0; entries != NULL && i < entries->len; i++)
        lb_test_add(lot, g_steal_pointer(&entries->pdata[i]));
    return entries != NULL ? g_steal_pointer(&lot) : NULL;
}

static void test_named_units_are_complete_and_no_others(void)
{
    g_autoptr(LbLot) lot = record("1-3;OK\n５～６;合格\n2;12\n8–9;4\n", NULL);
    char outcomes[11] = "";

    for (size_t i = 0; i < 10; i++)
        outcomes[i] = "-PFX"[lot->units[i].outcome];
    g_assert_cmpstr(outcomes, ==, "PFP-PP-FF-");
    g_assert_cmpuint(lb_lot_tally(lot, 0).inspected, ==, 7);
}

static void test_values_as_people_type_them(void)
{
    static const char *const cases[][2] = {
        {"1;1;0,2;０．３ mm", "φ 0.25 mm. Allowed"},
        {"1;15;;;VOP;4,4 V", "Vop 4.4 V. Defect"},
        {"1;19;;;thickness;13,300", "13.3 mm. Allowed"},
        {"1;18;;;luminance;1200 cd/m²", "1200 cd/m². Ignored"},
        {"1;7;;;;;否", "Ignored"},
        {"1;7;;;;;Yes", "Defect"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(LbLot) lot = record(cases[i][0], NULL);
        g_autofree char *text = lb_describe_finding(lot->entries->pdata[0]);

        if (strstr(text, cases[i][1]) == NULL)
            g_assert_cmpstr(text, ==, cases[i][1]);
    }
}

static void test_bad_rows_are_named(void)
{
    static const char *const cases[][2] = {
        {"", "no rows below"},
        {"1;ok\n\n33;ok", ":4: unit: Unit 33 is not in the sample"},
        {"0;ok", ":2: unit: Unit 0"},
        {"5-3;ok", ":2: unit: “5-3” is not"},
        {"2026-01-03;ok", "is a date"},
        {"1;", ":2: item: “” is neither"},
        {"1;ok;0.2", ":2: x_mm: A row that says ok"},
        {"1;1;0.2;wide", ":2: y_mm: “wide” is not a number"},
        {"1;1;0.2;0.2501", "three decimal places"},
        {"1;18;;;luminance;1,200", ":2: value: “1,200” can be read in two ways"},
        {"1;18;;;luminance;+1.200", "Write 1.2 if it has decimals, or 1200 if"},
        {"1;7;;;;;maybe", ":2: nd_visible"},
        {"1-2;ok;;;;;;S1", "cannot share a serial"},
        {"1;4;;;;;;S1\n1;6;;;;;;S2", ":3: Unit 1 already has the serial number S1"},
        {"1;ok;;;;;;1.23457E+15", ":2: serial: “1.23457E+15” is a number whose digits"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(record(cases[i][0], &error));
        lb_assert_error_says(error, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/findings-file/named-units-are-complete-and-no-others",
                    test_named_units_are_complete_and_no_others);
    g_test_add_func("/findings-file/values-as-people-type-them", test_values_as_people_type_them);
    g_test_add_func("/findings-file/bad-rows-are-named", test_bad_rows_are_named);
    return g_test_run();
}
