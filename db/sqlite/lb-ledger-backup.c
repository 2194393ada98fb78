#include "sqlite/lb-ledger-backup.h"

#include "base/lb-output.h"
#include "base/lb-paths.h"
#include "sqlite/lb-ledger-private.h"

#include <errno.h>
#include <glib/gstdio.h>

enum {
    /* The ledger is unlocked between steps. Each write by somebody else starts the copy anew, so
     * the steps grow until one gets through. */
    FIRST_STEP_PAGES = 1024,
    LOCK_TRIES = 3,
};

static char *name_in_folder(const char *ledger, const char *suffix)
{
    g_autofree char *folder = g_path_get_dirname(ledger);
    g_autofree char *base = g_path_get_basename(ledger);
    g_autofree char *name = g_strconcat(base, ".", suffix, NULL);

    return g_build_filename(folder, "backups", name, NULL);
}

char *lb_ledger_name_backup(const char *ledger, const char *why, GError **error)
{
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autofree char *now = lb_time_format(lb_time_now(), "%F-%H%M%S");

    for (uint32_t n = 1;; n++) {
        g_autofree char *suffix = g_strdup_printf("%s-%s-%u", why, now, n);
        g_autofree char *path = name_in_folder(ledger, suffix);

        if (!g_file_test(path, G_FILE_TEST_EXISTS))
            return lb_output_make_folder(path, error) ? g_steal_pointer(&path) : NULL;
    }
}

static bool copy_pages(LbDb *from, LbDb *to, GCancellable *cancellable, GError **error)
{
    sqlite3_backup *copy = sqlite3_backup_init(to->handle, "main", from->handle, "main");
    int result = copy != NULL ? SQLITE_OK : SQLITE_ERROR;

    for (int step = FIRST_STEP_PAGES, left = INT32_MAX, locked = 0;
         (result == SQLITE_OK || (result == SQLITE_BUSY && ++locked < LOCK_TRIES)) &&
         !g_cancellable_is_cancelled(cancellable);) {
        result = sqlite3_backup_step(copy, step);
        if (sqlite3_backup_remaining(copy) >= left && step < INT32_MAX / 4)
            step *= 4;
        left = sqlite3_backup_remaining(copy);
    }
    sqlite3_backup_finish(copy);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return false;
    return result == SQLITE_DONE ||
           lb_fail(error, result == SQLITE_CORRUPT ? LB_ERROR_DAMAGED : LB_ERROR_STORAGE,
                   _("Cannot copy %s: %s"), from->path, sqlite3_errstr(result));
}

static bool is_same_file(const char *a, const char *b)
{
    GStatBuf first;
    GStatBuf second;

    return g_stat(a, &first) == 0 && g_stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

/* An earlier backup holds nothing that this ledger lacks: its last rows are in the same places. */
static bool is_earlier_backup(LbLedger *self, const char *path)
{
    static const char *const tables[] = {"lot", "entry", "receipt"};
    g_auto(LbDb) db = {0};

    if (!lb_db_open(&db, path, SQLITE_OPEN_READONLY, NULL))
        return false;
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
        g_autofree char *last =
            g_strdup_printf("SELECT rowid, id FROM %s ORDER BY 1 DESC", tables[i]);
        g_autofree char *same =
            g_strdup_printf("SELECT id = ?2 FROM %s WHERE rowid = ?1", tables[i]);
        g_autoptr(LbQuery) query = lb_query_new(&db, last, LB_NO_VALUES);

        if (!lb_query_next(query))
            continue;

        const int64_t row = lb_query_int(query);
        const char *id = lb_query_text(query);

        if (lb_db_get_int(&self->db, same, LB_VALUES(LB_INT(row), LB_TEXT(id))) == 0)
            return false;
    }
    return lb_db_check(&db, NULL);
}

static bool check_target(LbLedger *self, const char *path, GError **error)
{
    GStatBuf status;

    if (is_same_file(path, self->db.path))
        return lb_fail(error, LB_ERROR_REFUSED, _("%s is the ledger itself"), path);
    if (g_stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size == 0 ||
        is_earlier_backup(self, path))
        return true;
    return lb_db_check(&self->db, error) &&
           lb_fail(error, LB_ERROR_REFUSED,
                   _("%s exists and is not an earlier backup of this ledger. Choose another name"),
                   path);
}

static bool copy_to_file(LbDb *from, const char *path, GCancellable *cancellable, GError **error)
{
    g_autoptr(LbOutput) output = lb_output_new(path, error);
    g_auto(LbDb) copy = {0};

    if (output == NULL ||
        !lb_db_open(&copy, lb_output_get_draft(output), SQLITE_OPEN_READWRITE, error))
        return false;
    lb_db_script(&copy, "PRAGMA journal_mode = OFF");
    return copy_pages(from, &copy, cancellable, error) &&
           lb_ledger_check_pages(&copy, false, error) && lb_output_commit(output, error);
}

bool lb_ledger_backup(LbLedger *self, const char *path, GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    return check_target(self, path, error) && copy_to_file(&self->db, path, cancellable, error);
}

static int compare_paths(const void *a, const void *b)
{
    return strcmp(*(const char *const *)b, *(const char *const *)a);
}

/* What a backup that was killed left behind. */
static bool is_stale_draft(const char *name, const char *path)
{
    GStatBuf status;

    return g_str_has_prefix(name, ".lotbench-") && g_stat(path, &status) == 0 &&
           g_get_real_time() - status.st_mtime * G_TIME_SPAN_SECOND > G_TIME_SPAN_DAY;
}

/* Today's stays even if a wrong clock has dated the others later. */
static void remove_old(const char *ledger, const char *today)
{
    g_autofree char *stem = name_in_folder(ledger, "daily-");
    g_autofree char *folder = g_path_get_dirname(stem);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    const char *name = NULL;

    while (listing != NULL && (name = g_dir_read_name(listing)) != NULL) {
        g_autofree char *path = g_build_filename(folder, name, NULL);

        if (is_stale_draft(name, path))
            g_unlink(path);
        else if (g_str_has_prefix(path, stem) && strlen(path) == strlen(today) &&
                 !g_str_equal(path, today))
            g_ptr_array_add(paths, g_steal_pointer(&path));
    }
    g_ptr_array_sort(paths, compare_paths);
    for (size_t i = LB_DAILY_BACKUPS - 1; i < paths->len; i++)
        g_unlink(paths->pdata[i]);
}

bool lb_ledger_backup_daily(LbLedger *self, GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *suffix = lb_time_format(lb_time_now(), "daily-%F");
    g_autofree char *path = name_in_folder(self->db.path, suffix);

    if (self->practice || g_file_test(path, G_FILE_TEST_EXISTS))
        return true;
    if (!lb_output_make_folder(path, error) || !copy_to_file(&self->db, path, cancellable, error))
        return false;
    remove_old(self->db.path, path);
    return true;
}

/* A working copy of the backup, checked and up to date, so that the backup itself stays as it is.
 */
static LbLedger *prepare_source(const char *backup, const char *draft, GError **error)
{
    g_auto(LbDb) source = {0};
    g_auto(LbDb) copy = {0};

    if (!g_file_test(backup, G_FILE_TEST_IS_REGULAR)) {
        lb_error_set(error, LB_ERROR_NOT_FOUND, _("There is no ledger at %s"), backup);
        return NULL;
    }
    if (!lb_db_open(&source, backup, SQLITE_OPEN_READONLY, error) ||
        !lb_ledger_check_pages(&source, true, error) || !lb_ledger_check_kind(&source, error) ||
        !lb_db_open(&copy, draft, SQLITE_OPEN_READWRITE, error) ||
        !copy_pages(&source, &copy, NULL, error))
        return NULL;

    g_autoptr(LbLedger) ledger = lb_ledger_open(draft, LB_LEDGER_EXISTING, error);

    /* A bench with no home, so that the next write takes a new code. */
    if (ledger != NULL)
        lb_db_run(&ledger->db, "INSERT INTO bench (code, home) VALUES ('', '')", LB_NO_VALUES);
    return ledger != NULL && lb_db_check(&ledger->db, error) ? g_steal_pointer(&ledger) : NULL;
}

/* A damaged ledger cannot be copied page by page, so it is moved aside with its journal, which
 * SQLite would otherwise play back into the restored file. Either may be missing. */
static bool move_aside(const char *path, const char *kept, GError **error)
{
    g_autofree char *journal = g_strconcat(path, "-journal", NULL);
    g_autofree char *kept_journal = g_strconcat(kept, "-journal", NULL);

    if ((g_rename(path, kept) != 0 && errno != ENOENT) ||
        (g_rename(journal, kept_journal) != 0 && errno != ENOENT))
        return lb_fail(error, LB_ERROR_STORAGE, _("Cannot write %s: %s"), kept, g_strerror(errno));
    return true;
}

/* Into the live file, under an exclusive lock from the keeping to the replacing, so that nothing
 * that a running window writes can fall between them. */
static bool replace_live(LbLedger *live, LbLedger *source, const char *kept, GError **error)
{
    if (live->practice != source->practice)
        return lb_fail(error, LB_ERROR_REFUSED,
                       _("A practice ledger and a real one cannot replace each other"));
    lb_db_script(&live->db, "PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT");
    return lb_db_check(&live->db, error) && copy_to_file(&live->db, kept, NULL, error) &&
           copy_pages(&source->db, &live->db, NULL, error);
}

bool lb_ledger_restore(const char *path, const char *backup, char **kept, GError **error)
{
    g_return_val_if_fail(path != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *own_folder = lb_path_data("");
    g_autofree char *journal = g_strconcat(path, "-journal", NULL);

    *kept = NULL;
    if (is_same_file(path, backup))
        return lb_fail(error, LB_ERROR_REFUSED, _("%s is the ledger itself"), backup);
    if ((g_str_has_prefix(path, own_folder) && !lb_output_make_folder(path, error)) ||
        !lb_ledger_check_place(path, error))
        return false;

    g_autoptr(LbOutput) output = lb_output_new(path, error);
    g_autoptr(LbLedger) source =
        output != NULL ? prepare_source(backup, lb_output_get_draft(output), error) : NULL;

    if (source == NULL)
        return false;
    if (!g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(journal, G_FILE_TEST_EXISTS))
        return lb_output_commit(output, error);

    g_autoptr(GError) problem = NULL;
    g_autoptr(LbLedger) live = lb_ledger_open(path, LB_LEDGER_EXISTING, &problem);
    g_autofree char *place = NULL;

    if (live != NULL && !lb_ledger_check_pages(&live->db, false, &problem))
        g_clear_pointer(&live, lb_ledger_close);
    if (live == NULL && problem->code != LB_ERROR_DAMAGED && problem->code != LB_ERROR_NOT_FOUND)
        return lb_fail(error, problem->code, "%s", problem->message);
    place = lb_ledger_name_backup(path, "before-restore", error);
    if (place == NULL ||
        (live != NULL ? !replace_live(live, source, place, error)
                      : !move_aside(path, place, error) || !lb_output_commit(output, error)))
        return false;
    if (g_file_test(place, G_FILE_TEST_EXISTS))
        *kept = g_steal_pointer(&place);
    return true;
}
