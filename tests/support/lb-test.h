/* What every test program shares. */
#pragma once

#include <glib.h>

/* As g_test_init(). Each case gets empty XDG folders and no GPIO chip, and messages are in English.
 */
void lb_test_init(int *argc, char ***argv);

/* A path in a folder that is removed when the case ends. */
char *lb_test_path(const char *name);

/* Writes a file there and returns its path. */
char *lb_test_write(const char *name, const char *text);

/* There is an error, and its message holds the words. */
#define lb_assert_error_says(error, words)                                                         \
    G_STMT_START                                                                                   \
    {                                                                                              \
        g_assert_nonnull(error);                                                                   \
        if (strstr((error)->message, words) == NULL)                                               \
            g_assert_cmpstr((error)->message, ==, words);                                          \
    }                                                                                              \
    G_STMT_END
