#include "lb-test.h"

#include "base/lb-measurement.h"

static void test_readings(void)
{
    static const struct {
        const char *text;
        const char *unit;
        int64_t nominal;
        LbMeasurement wanted;
    } cases[] = {
        {"98.05", "mm", 98000, {98050, LB_UNSET}},
        {"98,05 mm", "mm", 98000, {98050, LB_UNSET}},
        {"９８．０５\r", "mm", 98000, {98050, LB_UNSET}},
        {"01A+0098.050\r", "mm", 98000, {98050, LB_UNSET}},
        {"01A-0000.123", "mm", LB_UNSET, {-123, LB_UNSET}},
        {"98,050", "mm", 98000, {98050, LB_UNSET}},
        {"4,4V", "V", 4300, {4400, LB_UNSET}},
        /* An inch is 25.4 mm. Marked inches are converted, and likely ones are doubted. */
        {"2 in", "mm", 98000, {50800, LB_UNSET}},
        {"0.5\"", "mm", LB_UNSET, {12700, LB_UNSET}},
        {"0.5″", "mm", LB_UNSET, {12700, LB_UNSET}},
        {"3.86", "mm", 98000, {3860, 98044}},
        {"01A+00.12345", "mm", LB_UNSET, {LB_UNSET, 3136}},
        {"0.0100", "mm", LB_UNSET, {10, 254}},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        LbMeasurement read;

        g_assert_true(
            lb_measurement_parse(cases[i].text, cases[i].unit, cases[i].nominal, &read, NULL));
        g_assert_cmpint(read.value, ==, cases[i].wanted.value);
        g_assert_cmpint(read.if_inches, ==, cases[i].wanted.if_inches);
    }
}

static void test_whole_text_must_be_a_reading(void)
{
    static const char *const texts[] = {"", "01A", "01A+", "SN0004", "1.2.3", "12 V", "in", "1 2"};

    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        g_assert_false(lb_measurement_parse(texts[i], "mm", LB_UNSET, &(LbMeasurement){0}, NULL));
}

static void test_ambiguous_reading_is_queried(void)
{
    g_autoptr(GError) error = NULL;

    g_assert_false(lb_measurement_parse("1,200", "cd/m²", 150000, &(LbMeasurement){0}, &error));
    g_assert_error(error, LB_ERROR, LB_ERROR_AMBIGUOUS);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/measurement/readings", test_readings);
    g_test_add_func("/measurement/whole-text-must-be-a-reading", test_whole_text_must_be_a_reading);
    g_test_add_func("/measurement/ambiguous-reading-is-queried", test_ambiguous_reading_is_queried);
    return g_test_run();
}
