#include "base/lb-paths.h"

#include <glib/gstdio.h>

enum {
    SAFE_NAME_CHARACTERS = 60
};

char *lb_path_program(const char *name)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(program != NULL ? program : ".");

    return g_build_filename(folder, name, NULL);
}

char *lb_path_shipped(const char *relative)
{
    g_autofree char *folder = lb_path_program("../share/lotbench");

    return g_canonicalize_filename(relative, folder);
}

char *lb_path_config(const char *relative)
{
    return g_build_filename(g_get_user_config_dir(), "lotbench", relative, NULL);
}

char *lb_path_data(const char *relative)
{
    return g_build_filename(g_get_user_data_dir(), "lotbench", relative, NULL);
}

char *lb_path_state(const char *relative)
{
    return g_build_filename(g_get_user_state_dir(), "lotbench", relative, NULL);
}

char *lb_path_safe_name(const char *text)
{
    g_return_val_if_fail(text != NULL, NULL);

    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *name = g_string_new(NULL);
    const char *at = valid;

    for (size_t n = 0; *at != '\0' && n < SAFE_NAME_CHARACTERS; n++, at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);
        const bool keep = g_unichar_isalnum(c) || (n > 0 && (c == '-' || c == '.'));

        g_string_append_unichar(name, keep ? c : '_');
    }
    return g_string_free(name, FALSE);
}

bool lb_path_is_same_file(const char *a, const char *b)
{
    g_return_val_if_fail(a != NULL && b != NULL, false);

    GStatBuf first;
    GStatBuf second;

    return g_stat(a, &first) == 0 && g_stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}
