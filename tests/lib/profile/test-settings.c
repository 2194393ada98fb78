#include "lb-test.h"

#include "base/lb-output.h"
#include "base/lb-paths.h"
#include "base/lb-text.h"
#include "profile/lb-settings.h"

static char *write_settings(const char *text)
{
    char *path = lb_path_config("settings.ini");

    g_assert_true(lb_output_make_folder(path, NULL) &&
                  lb_output_save(path, text, strlen(text), NULL));
    return path;
}

static void test_defaults_need_no_file(void)
{
    g_autoptr(LbSettings) settings = lb_settings_load(NULL);

    g_assert_cmpstr(lb_settings_get(settings, LB_SETTING_SHORTCUT_CONFIRM), ==, "F2");
    g_assert_null(lb_settings_get(settings, LB_SETTING_FIXTURE));
}

static void test_storing_keeps_comments_and_refuses_nonsense(void)
{
    g_autofree char *path = write_settings("\uFEFF# Bench 2\r\n[bench]\r\ntheme = Dark\r\n");
    g_autoptr(LbSettings) settings = lb_settings_load(NULL);

    g_assert_cmpuint(lb_settings_get_choice(settings, LB_SETTING_THEME), ==, 2);
    g_assert_true(lb_settings_store(settings, LB_SETTING_LANGUAGE, "zh_TW", NULL));
    g_assert_false(lb_settings_store(settings, LB_SETTING_THEME, "pink", NULL));
    g_assert_false(lb_settings_store(settings, LB_SETTING_SERVER, "host=qa password=x", NULL));
    g_assert_cmpint(lb_settings_get_language(settings), ==, LB_LANGUAGE_CHINESE);

    g_autofree char *text = lb_text_load(path, NULL);

    g_assert_cmpstr(text, ==, "# Bench 2\n[bench]\ntheme = Dark\nlanguage = zh_TW\n");
}

static void test_unknown_key_is_named(void)
{
    g_autofree char *path = write_settings("[report]\ncompny = Acme\n");
    g_autoptr(GError) error = NULL;

    g_assert_null(lb_settings_load(&error));
    lb_assert_error_says(error, "settings.ini:2: [report] compny: unknown key. Did you mean");
}

static void test_old_control_character_stays_and_a_new_one_is_refused(void)
{
    g_autofree char *path = write_settings("[report]\ncompany = A\vB\n");
    g_autoptr(LbSettings) settings = lb_settings_load(NULL);
    g_autoptr(GError) error = NULL;

    g_assert_true(lb_settings_store(settings, LB_SETTING_COMPANY, "A\vB", NULL));
    g_assert_false(lb_settings_store(settings, LB_SETTING_COMPANY, "A\vC", &error));
    lb_assert_error_says(error, "company holds the control character U+000B");
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/settings/defaults-need-no-file", test_defaults_need_no_file);
    g_test_add_func("/settings/storing-keeps-comments-and-refuses-nonsense",
                    test_storing_keeps_comments_and_refuses_nonsense);
    g_test_add_func("/settings/unknown-key-is-named", test_unknown_key_is_named);
    g_test_add_func("/settings/control-character",
                    test_old_control_character_stays_and_a_new_one_is_refused);
    return g_test_run();
}
