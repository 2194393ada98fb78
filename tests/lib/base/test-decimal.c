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
    g_test_add_func("/decimal/counts", test_counts);
    g_test_add_func("/decimal/format", test_format);
    return g_test_run();
}
