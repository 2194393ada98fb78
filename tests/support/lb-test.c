#include "lb-test.h"

#include "base/lb-language.h"

#include <stdio.h>

static GPrintFunc print_result;

/* GLib leaks each case's folder names on purpose. Held here, as its result is printed, they do not
 * count as leaks. */
static void keep_folders(const char *text)
{
    static GPtrArray *kept;
    const void *const folders[] = {g_get_home_dir(),           g_get_user_cache_dir(),
                                   g_get_user_config_dir(),    g_get_user_data_dir(),
                                   g_get_user_state_dir(),     g_get_user_runtime_dir(),
                                   g_get_system_config_dirs(), g_get_system_data_dirs()};

    if (kept == NULL)
        kept = g_ptr_array_new();
    g_ptr_array_add(kept, g_memdup2(folders, sizeof folders));
    if (print_result != NULL)
        print_result(text);
    else if (fputs(text, stdout) >= 0)
        (void)fflush(stdout);
}

static void drop_message(const char *domain G_GNUC_UNUSED, GLogLevelFlags level G_GNUC_UNUSED,
                         const char *message G_GNUC_UNUSED, void *data G_GNUC_UNUSED)
{
}

void lb_test_init(int *argc, char ***argv)
{
    /* Also for a test that is started by hand, as under a debugger. */
    g_setenv("LOTBENCH_GPIO_DIR", "/nonexistent", TRUE);
    g_test_init(argc, argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    /* These are logged under the lock that keep_folders() needs. */
    g_log_set_handler("GLib", G_LOG_LEVEL_DEBUG, drop_message, NULL);
    print_result = g_set_print_handler(keep_folders);
    lb_language_set(LB_LANGUAGE_ENGLISH);
}

char *lb_test_path(const char *name)
{
    g_assert_cmpint(g_mkdir_with_parents(g_get_user_cache_dir(), 0700), ==, 0);
    return g_build_filename(g_get_user_cache_dir(), name, NULL);
}

char *lb_test_write(const char *name, const char *text)
{
    char *path = lb_test_path(name);
    g_autoptr(GError) error = NULL;

    /* GLib 2.74 does not shorten a file that it overwrites in place. */
    (void)remove(path);
    g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, &error);
    g_assert_no_error(error);
    return path;
}
