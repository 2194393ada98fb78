#include "lb-test.h"

#include "base/lb-decimal.h"

/* A text, and its value or words of its error. */
typedef const char *const Case[2];

static void test_decimals(void)
{
    static const Case cases[] = {
        {"80.4", "80400"},   {"0,25", "250"},         {".5", "500"},           {" +3 MM ", "3000"},
        {"-0.001", "-1"},    {"０．２５ｍｍ", "250"}, {"0.25000", "250"},      {"7.", "7000"},
        {"0.2501", "three"}, {"", "not a number"},    {"mm", "not a number"},  {"1.2.3", "not a"},
        {"0.2 cm", "not a"}, {"2E-01", "exponent"},   {"1234567890", "not a"}, {"-", "not a"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        int64_t value = 0;

        if (g_ascii_isalpha(*cases[i][1])) {
            g_assert_false(lb_decimal_parse(cases[i][0], "mm", &value, &error));
            lb_assert_error_says(error, cases[i][1]);
        } else {
            g_assert_true(lb_decimal_parse(cases[i][0], "mm", &value, NULL));
            g_assert_cmpint(value, ==, g_ascii_strtoll(cases[i][1], NULL, 10));
        }
    }
}

static void test_a_mark_that_may_group_thousands_is_queried(void)
{
    /* A text, its unit, and the two ways to write it. */
    static const char *const cases[][4] = {
        {"1,200", "lux", "1.2", "1200"},      {"1,200 LUX", "lux", "1.2", "1200"},
        {"１，２００", "lux", "1.2", "1200"}, {"+12,000", "lux", "12", "12000"},
        {"-1,250", NULL, "-1.25", "-1250"},   {"3,700", "V", "3.7", "3700"},
        {"1.200", "lux", "1.2", "1200"},      {"1.234 cd/m²", "cd/m²", "1.2340", "1234"},
        {"1,234", "lux", "1.2340", "1234"},   {"2.500", "µm", "2.5", "2500"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *advice = g_strdup_printf(
            "Write %s if it has decimals, or %s if it has thousands", cases[i][2], cases[i][3]);
        const int64_t digits = g_ascii_strtoll(cases[i][3], NULL, 10);
        g_autoptr(GError) error = NULL;
        int64_t value = 0;

        g_assert_false(lb_decimal_parse(cases[i][0], cases[i][1], &value, &error));
        g_assert_error(error, LB_ERROR, LB_ERROR_AMBIGUOUS);
        lb_assert_error_says(error, advice);
        g_assert_true(lb_decimal_parse(cases[i][2], cases[i][1], &value, NULL));
        g_assert_cmpint(value, ==, digits);
        g_assert_true(lb_decimal_parse(cases[i][3], cases[i][1], &value, NULL));
        g_assert_cmpint(value, ==, digits * 1000);
        g_assert_true(lb_decimal_parse_stored(cases[i][0], cases[i][1], &value, NULL));
        g_assert_cmpint(value, ==, digits);
    }
}

static void test_what_has_one_reading_is_not_queried(void)
{
    static const char *const cases[][3] = {
        {"0,250", "lux", "250"},        {"13.250", "mm", "13250"}, {"13,250 mm", "mm", "13250"},
        {"4.100", "V", "4100"},         {"23,500", "°C", "23500"}, {"2,500", "%", "2500"},
        {"152.375", "cd/m²", "152375"}, {"1,20", "lux", "1200"},   {"1,2000", "lux", "1200"},
        {"1200,000", "lux", "1200000"}, {",200", "lux", "200"},    {"+0001.200", "lux", "1200"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        int64_t value = 0;

        g_assert_true(lb_decimal_parse(cases[i][0], cases[i][1], &value, NULL));
        g_assert_cmpint(value, ==, g_ascii_strtoll(cases[i][2], NULL, 10));
    }
}

static void test_counts(void)
{
    static const char *const good[] = {"12500",       "12,500", "12.500",       "12 500",
                                       "12\u00A0500", "12'500", "１２，５００", "12500.0",
                                       "12,500.00",   "012500"};
    static const char *const bad[] = {"",          "0",       "-5",         "12.5",
                                      "1.000",     "1,25,00", "1.25E+04",   "100001",
                                      "12500 pcs", "0x10",    "99999999999"};

    for (size_t i = 0; i < G_N_ELEMENTS(good); i++) {
        uint32_t count = 0;

        g_assert_true(lb_count_parse(good[i], 1, 100000, &count, NULL));
        g_assert_cmpuint(count, ==, 12500);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++)
        g_assert_false(lb_count_parse(bad[i], 1, 100000, &(uint32_t){0}, NULL));

    g_autoptr(GError) error = NULL;

    g_assert_false(lb_count_parse("1.000", 1, 100000, &(uint32_t){0}, &error));
    lb_assert_error_says(error, "two ways");
}

static void test_format(void)
{
    g_assert_cmpstr(LB_MILLI(0), ==, "0");
    g_assert_cmpstr(LB_MILLI(100000), ==, "100");
    g_assert_cmpstr(LB_MILLI(-50), ==, "-0.05");
    g_assert_cmpstr(lb_decimal_format(2505, 4).text, ==, "0.2505");
    g_assert_cmpstr(lb_decimal_format(200, 0).text, ==, "200");
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/decimal/decimals", test_decimals);
    g_test_add_func("/decimal/queried", test_a_mark_that_may_group_thousands_is_queried);
    g_test_add_func("/decimal/not-queried", test_what_has_one_reading_is_not_queried);
    g_test_add_func("/decimal/counts", test_counts);
    g_test_add_func("/decimal/format", test_format);
    return g_test_run();
}
