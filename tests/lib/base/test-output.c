#include "lb-test.h"

#include "base/lb-output.h"
#include "base/lb-paths.h"

static void assert_alone_with(const char *path, const char *wanted)
{
    g_autofree char *parent = g_path_get_dirname(path);
    g_autoptr(GDir) folder = g_dir_open(parent, 0, NULL);
    g_autofree char *text = NULL;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_cmpstr(text, ==, wanted);
    g_assert_nonnull(g_dir_read_name(folder));
    g_assert_null(g_dir_read_name(folder));
}

static void test_file_is_replaced_whole_or_not_at_all(void)
{
    g_autofree char *path = lb_test_write("report", "old");
    LbOutput *output = lb_output_new(path, NULL);

    g_assert_true(g_file_set_contents(lb_output_get_draft(output), "half", -1, NULL));
    lb_output_free(output);
    assert_alone_with(path, "old");
    g_assert_true(lb_output_save(path, "new", 3, NULL));
    assert_alone_with(path, "new");
}

static void test_unwritable_places_are_named(void)
{
    g_autofree char *missing = lb_test_path("missing/report");
    g_autofree char *folder = lb_test_path(".");
    g_autoptr(GError) first = NULL;
    g_autoptr(GError) second = NULL;

    g_assert_null(lb_output_new(missing, &first));
    lb_assert_error_says(first, "missing/report: No such file");
    g_assert_null(lb_output_new(folder, &second));
    lb_assert_error_says(second, "not an ordinary file");
}

static void test_any_text_makes_one_file_name(void)
{
    g_autofree char *name = lb_path_safe_name("../批號 7/a.b");

    g_assert_cmpstr(name, ==, "_._批號_7_a.b");
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/output/file-is-replaced-whole-or-not-at-all",
                    test_file_is_replaced_whole_or_not_at_all);
    g_test_add_func("/output/unwritable-places-are-named", test_unwritable_places_are_named);
    g_test_add_func("/output/any-text-makes-one-file-name", test_any_text_makes_one_file_name);
    return g_test_run();
}
