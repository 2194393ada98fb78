#include "lb-test.h"

#include "text/lb-language.h"

#include <stdio.h>

void lb_test_init(int *argc, char ***argv)
{
    g_test_init(argc, argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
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
