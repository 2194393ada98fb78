#include "sqlite/lb-backup-folder.h"

#include "base/lb-date.h"
#include "base/lb-output.h"

#include <glib/gstdio.h>

char *lb_backup_folder_get_path(const char *ledger, const char *ending)
{
    g_return_val_if_fail(ledger != NULL && ending != NULL, NULL);

    g_autofree char *folder = g_path_get_dirname(ledger);
    g_autofree char *base = g_path_get_basename(ledger);
    g_autofree char *name = g_strconcat(base, ".", ending, NULL);

    return g_build_filename(folder, "backups", name, NULL);
}

char *lb_backup_folder_name_new(const char *ledger, const char *why, GError **error)
{
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autofree char *now = lb_time_format(lb_time_now(), "%F-%H%M%S");

    for (uint32_t n = 1;; n++) {
        g_autofree char *suffix = g_strdup_printf("%s-%s-%u", why, now, n);
        g_autofree char *path = lb_backup_folder_get_path(ledger, suffix);

        if (!g_file_test(path, G_FILE_TEST_EXISTS))
            return lb_output_make_folder(path, error) ? g_steal_pointer(&path) : NULL;
    }
}

static int compare_paths(const void *a, const void *b)
{
    return strcmp(*(const char *const *)b, *(const char *const *)a);
}

/* The paths that start with `stem` and go on as `pattern` says, in falling order. */
static GStrv list(const char *stem, const char *pattern)
{
    g_autofree char *folder = g_path_get_dirname(stem);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    GPtrArray *paths = g_ptr_array_new();
    const char *name = NULL;

    while (listing != NULL && (name = g_dir_read_name(listing)) != NULL) {
        g_autofree char *path = g_build_filename(folder, name, NULL);

        if (g_str_has_prefix(path, stem) &&
            g_regex_match_simple(pattern, path + strlen(stem), G_REGEX_RAW, 0))
            g_ptr_array_add(paths, g_steal_pointer(&path));
    }
    g_ptr_array_sort(paths, compare_paths);
    g_ptr_array_add(paths, NULL);
    return (GStrv)g_ptr_array_free(paths, FALSE);
}

GStrv lb_backup_folder_list_daily(const char *ledger)
{
    g_return_val_if_fail(ledger != NULL, NULL);

    g_autofree char *stem = lb_backup_folder_get_path(ledger, "");

    return list(stem, "^daily-\\d{4}-\\d\\d-\\d\\d(-\\d+)?$");
}

char *lb_backup_folder_find_latest(const char *ledger)
{
    g_return_val_if_fail(ledger != NULL, NULL);

    g_autofree char *stem = lb_backup_folder_get_path(ledger, "");
    g_auto(GStrv) paths = list(stem, "^(daily|before-\\w+)-[-\\d]+$");
    const char *latest = NULL;
    int64_t latest_s = INT64_MIN;
    GStatBuf status;

    for (size_t i = 0; paths[i] != NULL; i++) {
        if (g_stat(paths[i], &status) == 0 && status.st_size > 0 && status.st_mtime > latest_s) {
            latest = paths[i];
            latest_s = status.st_mtime;
        }
    }
    return g_strdup(latest);
}

void lb_backup_folder_sweep(const char *ledger)
{
    g_return_if_fail(ledger != NULL);

    g_autofree char *folder = g_path_get_dirname(ledger);
    g_autofree char *stem = g_build_filename(folder, "backups", ".lotbench-", NULL);
    g_auto(GStrv) drafts = list(stem, "");
    GStatBuf status;

    for (size_t i = 0; drafts[i] != NULL; i++) {
        if (g_stat(drafts[i], &status) == 0 &&
            g_get_real_time() - status.st_mtime * G_TIME_SPAN_SECOND > G_TIME_SPAN_DAY)
            g_unlink(drafts[i]);
    }
}
