/* The findings of a unit stand between semicolons. A result is a letter: Ignored, Allowed,
 * Undecided or Defect. The figures are the COB standard's. */
#include "lb-test-rules.h"

#include "checklist/lb-explain.h"

typedef const char *const Case[2];

/* Returns the results, or with `explain` what is said of the last finding. */
static char *judge(const char *model_name, const char *words, bool explain, GError **error)
{
    g_autoptr(LbStandard) standard = lb_test_cob(NULL, NULL);
    g_autoptr(LbModel) model = lb_test_shipped_model(model_name);
    g_autoptr(GPtrArray) findings = g_ptr_array_new_with_free_func((GDestroyNotify)lb_finding_free);
    g_auto(GStrv) parts = g_strsplit(words, "; ", -1);

    for (size_t i = 0; parts[i] != NULL; i++) {
        g_ptr_array_add(findings, lb_test_finding(parts[i]));
        if (!lb_finding_complete(findings->pdata[i], NULL, standard, model, error))
            return NULL;
    }
    lb_findings_judge((LbFinding *const *)findings->pdata, findings->len, standard, model);
    if (explain)
        return lb_explain_judgement(findings->pdata[findings->len - 1]);

    char *results = g_malloc0(findings->len + 1);

    for (size_t i = 0; i < findings->len; i++)
        results[i] = "IAUD"[((const LbFinding *)findings->pdata[i])->judgement.result];
    return results;
}

static void expect(const char *model, const char *words, bool explain, const char *wanted)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *said = judge(model, words, explain, &error);

    g_assert_no_error(error);
    if (!g_str_equal(said, wanted))
        g_error("%s: %s, not %s", words, said, wanted);
}

static void expect_all(const char *model, const Case *cases, size_t n)
{
    for (size_t i = 0; i < n; i++)
        expect(model, cases[i][0], false, cases[i][1]);
}

/* Four of a kind, far apart, show both the band that they fall in and its allowance. */
static void expect_four(const char *item, const char *size, const char *wanted)
{
    g_autofree char *one = g_strdup_printf("%s %s s=10", item, size);
    g_autofree char *four = g_strjoin("; ", one, one, one, one, NULL);

    expect(LB_TEST_MODEL, four, false, wanted);
}

static void test_spots_on_the_glass(void)
{
    static const Case cases[] = {
        {"x=0.1 y=0.1", "IIII"},   {"x=0.05 y=0.15", "IIII"}, {"x=0.1 y=0.101", "AAAD"},
        {"x=0.25 y=0.25", "AAAD"}, {"x=0.1 y=0.4", "AAAD"},   {"x=0.25 y=0.251", "ADDD"},
        {"x=0.3 y=0.3", "ADDD"},   {"x=0.3 y=0.301", "DDDD"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        expect_four("1 A", cases[i][0], cases[i][1]);
        expect_four("8", cases[i][0], cases[i][1]);
    }
}

static void test_spots_on_the_frame(void)
{
    expect_four("1 B", "x=0.3 y=0.3", "IIII");
    expect_four("1 B", "x=0.3 y=0.301", "AAAD");
    expect_four("1 B", "x=0.5 y=0.5", "AAAD");
    expect_four("1 B", "x=0.5 y=0.501", "ADDD");
    expect_four("1 B", "x=1 y=1", "ADDD");
    expect_four("1 B", "x=1 y=1.001", "DDDD");
}

static void test_bubbles(void)
{
    expect_four("2", "x=0.2 y=0.2", "IIII");
    expect_four("2", "x=0.2 y=0.201", "AADD");
    expect_four("2", "x=0.5 y=0.5", "AADD");
    expect_four("2", "x=0.5 y=0.501", "DDDD");
}

static void test_lines(void)
{
    static const Case cases[] = {
        {"w=0.02 l=100", "IIII"}, {"w=0.021 l=5", "AAAD"},     {"w=0.021 l=5.001", "DDDD"},
        {"w=0.03 l=5", "AAAD"},   {"w=0.03 l=1", "AAAD"},      {"w=0.031 l=3", "AADD"},
        {"w=0.05 l=3", "AADD"},   {"w=0.031 l=3.001", "DDDD"}, {"w=0.051 l=0.1", "DDDD"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        expect_four("3", cases[i][0], cases[i][1]);
        expect_four("8", cases[i][0], cases[i][1]);
    }
}

#define SMALL "x=0.2 y=0.2"
#define LARGE "x=0.3 y=0.3"

static void test_each_band_item_and_zone_has_its_own_tally(void)
{
    static const Case cases[] = {
        {"1 " SMALL " s=9; 1 " SMALL " s=9; 1 " LARGE " s=9; 1 " SMALL " s=9", "AAAA"},
        {"1 " LARGE "; 8 " LARGE "; 2 " LARGE "; 1 B x=1 y=1", "AAAA"},
        {"3 w=0.05 l=3; 3 w=0.05 l=3; 8 w=0.05 l=3; 3 w=0.03 l=3", "AAAA"},
        {"8 " LARGE "; 8 w=0.05 l=3; 8 w=0.05 l=3", "AAA"},
        {"1 x=2 y=2 s=9; 1 " SMALL " s=9; 1 " SMALL " s=9; 1 " SMALL " s=9", "DAAA"},
    };

    expect_all(LB_TEST_MODEL, cases, G_N_ELEMENTS(cases));
}

static void test_spacing(void)
{
    static const Case cases[] = {
        {"1 " SMALL " s=5; 1 " SMALL " s=5", "AA"},
        {"1 " SMALL " s=4.999; 1 " LARGE " s=4.999", "DD"},
        {"2 " LARGE " s=5; 2 " LARGE " s=5", "AA"},
        {"2 " LARGE "; 2 " LARGE " s=4.999", "AD"},
        {"8 " SMALL "; 8 " SMALL " s=0", "AD"},
        /* Known once all but one have it. */
        {"1 " SMALL "; 1 " SMALL, "UU"},
        {"1 " SMALL "; 1 " SMALL " s=6", "AA"},
        {"1 " SMALL "; 1 " SMALL " s=6; 1 " SMALL, "UAU"},
        /* Only between spots that count, and not on the frame or between lines. */
        {"1 " SMALL " s=1; 1 x=0.1 y=0.1 s=1", "AI"},
        {"1 B x=0.4 y=0.4 s=1; 1 B x=0.4 y=0.4", "AA"},
        {"3 w=0.03 l=1 s=1; 3 w=0.03 l=1", "AA"},
    };

    expect_all(LB_TEST_MODEL, cases, G_N_ELEMENTS(cases));
}

static void test_eye_and_filter(void)
{
    expect(LB_TEST_MODEL, "4; 5; 6; 9; 10; 11; 12; 13; 15; 16; 17; 18; 19", false, "DDDDDDDDDDDDD");
    expect(LB_TEST_MODEL, "7 nd=no; 7 nd=yes", false, "ID");
}

static void test_readings(void)
{
    static const Case cases[] = {
        {"15 vop=3.699; 15 vop=3.7; 15 vop=4.3; 15 vop=4.301", "DAAD"},
        {"18 wavelength=567.999; 18 wavelength=568; 18 wavelength=575.001", "DAD"},
        {"17 uniformity=69.999; 17 uniformity=70", "DA"},
        {"19 thickness=13.3; 19 thickness=13.301", "AD"},
        /* No tolerance is given for the one, and the other is specified at the bare backlight. */
        {"19 width=120; 18 luminance=1", "II"},
    };

    expect_all(LB_TEST_MODEL, cases, G_N_ELEMENTS(cases));
    expect("GFE128064O-GPAE-03", "18 luminance=54.999; 18 luminance=55", false, "DA");
    expect("GFE122032I-GPNE", "15 vop=9", false, "I");
}

static void test_explanations(void)
{
    static const Case cases[] = {
        {"1 x=0.1 y=0.1", "φ up to 0.1 mm does not count"},
        {"1 " SMALL "; 1 " SMALL " s=6", "2 of 3 with φ ≤ 0.25"},
        {"1 " LARGE "; 1 " LARGE, "number 2 with φ ≤ 0.3, where 1 may be"},
        {"1 " SMALL "; 1 " SMALL " s=4", "4 mm from the next, where 5 mm is the least"},
        {"1 x=1 y=1", "larger than any size that is allowed"},
        {"3 l=4 w=0.04", "no row of the table allows this length with this width"},
        {"3 l=6 w=0.03", "no row of the table allows this length with this width"},
        {"3 l=1 w=0.06", "no row of the table allows this length with this width"},
        {"15 vop=4.4", "outside 3.7–4.3 V"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        expect(LB_TEST_MODEL, cases[i][0], true, cases[i][1]);
}

static void test_incomplete_findings_are_refused(void)
{
    static const Case cases[] = {
        {"21", "no item 21"},
        {"14", "does not apply"},
        {"17", "does not apply"},
        {"18", "does not apply"},
        {"1 C " SMALL, "has no zone “C”"},
        {"19 Q", "has no zone “Q”"},
        {"1 x=0.2", "needs X and Y"},
        {"1 l=1 w=0.1", "needs X and Y"},
        {"3 " SMALL, "needs length and width"},
        {"8 " SMALL " l=1 w=0.1", "needs either"},
        {"1 x=0 y=0.2", "above 0"},
        {"1 " SMALL " s=-1", "spacing must be"},
        {"7", "ND filter"},
        {"16 vop=4", "no reading “vop” for item 16"},
        {"20", "needs a note"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(judge("GFE122032I-GPNE", cases[i][0], false, &error));
        lb_assert_error_says(error, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/finding/spots-on-the-glass", test_spots_on_the_glass);
    g_test_add_func("/finding/spots-on-the-frame", test_spots_on_the_frame);
    g_test_add_func("/finding/bubbles", test_bubbles);
    g_test_add_func("/finding/lines", test_lines);
    g_test_add_func("/finding/each-band-item-and-zone-has-its-own-tally",
                    test_each_band_item_and_zone_has_its_own_tally);
    g_test_add_func("/finding/spacing", test_spacing);
    g_test_add_func("/finding/eye-and-filter", test_eye_and_filter);
    g_test_add_func("/finding/readings", test_readings);
    g_test_add_func("/finding/explanations", test_explanations);
    g_test_add_func("/finding/incomplete-findings-are-refused",
                    test_incomplete_findings_are_refused);
    return g_test_run();
}
