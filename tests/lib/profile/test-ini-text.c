#include "lb-test.h"

#include "profile/lb-ini-text.h"

#define TEXT "# Head\n[a]\n# x = 0\n; y = 0\nx  =  1\n\n# About b\n[b]\nx = 2"

static void test_edits_leave_the_rest_alone(void)
{
    static const char *const cases[][4] = {
        {"a", "x", "5", "# Head\n[a]\n# x = 0\n; y = 0\nx  =  5\n\n# About b\n[b]\nx = 2\n"},
        {"a", "y", "5", "# Head\n[a]\n# x = 0\n; y = 0\nx  =  1\ny = 5\n\n# About b\n[b]\nx = 2\n"},
        {"a", "x", "", "# Head\n# x = 0\n; y = 0\n\n# About b\n[b]\nx = 2\n"},
        {"c", "x", "5\n[d]", TEXT "\n\n[c]\nx = 5 [d]\n"},
        {"c", "x", NULL, TEXT "\n"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) text = g_string_new(TEXT);

        lb_ini_text_set(text, cases[i][0], cases[i][1], cases[i][2]);
        g_assert_cmpstr(text->str, ==, cases[i][3]);
    }
}

static void test_values_are_read_by_group(void)
{
    g_autofree char *value = lb_ini_text_get(TEXT, "b", "x");

    g_assert_cmpstr(value, ==, "2");
    g_assert_null(lb_ini_text_get(TEXT, "a", "y"));
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/ini-text/edits-leave-the-rest-alone", test_edits_leave_the_rest_alone);
    g_test_add_func("/ini-text/values-are-read-by-group", test_values_are_read_by_group);
    return g_test_run();
}
