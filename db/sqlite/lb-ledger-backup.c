#include "sqlite/lb-ledger-backup.h"

#include "base/lb-chores.h"
#include "base/lb-date.h"
#include "base/lb-output.h"
#include "base/lb-paths.h"
#include "sqlite/lb-backup-folder.h"
#include "sqlite/lb-db-copy.h"
#include "sqlite/lb-ledger-private.h"

#include <errno.h>
#include <glib/gstdio.h>

typedef enum {
    KIN_EARLIER, /* It holds nothing that this ledger lacks. */
    KIN_OTHER,   /* It does, or it cannot be read. */
    KIN_NONE,    /* It is empty, or no database at all. */
} Kin;

/* An earlier backup has its last rows in the same places as this ledger.
 * The first bench code tells two ledgers apart that got all their lots from one server. */
static Kin find_kin(LbLedger *self, const char *path)
{
    static const struct {
        const char *table;
        const char *mark;
        const char *order;
    } probes[] = {
        {"bench", "code", "ASC"},  {"lot", "id", "DESC"},     {"entry", "id", "DESC"},
        {"receipt", "id", "DESC"}, {"lead", "at_us", "DESC"},
    };
    g_auto(LbDb) db = {0};

    if (!lb_db_open(&db, path, SQLITE_OPEN_READONLY, NULL) ||
        lb_db_get_int(&db, "PRAGMA page_count", LB_NO_VALUES) == 0)
        return db.failure == SQLITE_OK || db.failure == SQLITE_NOTADB ? KIN_NONE : KIN_OTHER;
    for (size_t i = 0; i < G_N_ELEMENTS(probes); i++) {
        g_autofree char *last = g_strdup_printf("SELECT rowid, %s FROM %s ORDER BY 1 %s",
                                                probes[i].mark, probes[i].table, probes[i].order);
        g_autofree char *same = g_strdup_printf("SELECT %s = ?2 FROM %s WHERE rowid = ?1",
                                                probes[i].mark, probes[i].table);
        g_autoptr(LbQuery) query = lb_query_new(&db, last, LB_NO_VALUES);

        if (!lb_query_next(query))
            continue;

        const int64_t row = lb_query_int(query);
        const char *mark = lb_query_text(query);

        if (lb_db_get_int(&self->db, same, LB_VALUES(LB_INT(row), LB_TEXT(mark))) == 0)
            return KIN_OTHER;
    }
    return db.error == NULL ? KIN_EARLIER : KIN_OTHER;
}

static bool check_target(LbLedger *self, const char *path, GError **error)
{
    GStatBuf status;

    if (lb_path_is_same_file(path, self->db.path))
        return lb_fail(error, LB_ERROR_REFUSED, _("%s is the ledger itself"), path);
    if (g_stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size == 0 ||
        find_kin(self, path) == KIN_EARLIER)
        return true;
    return lb_db_check(&self->db, error) &&
           lb_fail(error, LB_ERROR_REFUSED,
                   _("%s exists and is not an earlier backup of this ledger. Choose another name"),
                   path);
}

bool lb_ledger_backup(LbLedger *self, const char *path, GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(path != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_auto(LbDb) file = {0};

    /* A ledger of an older format is copied as it is, so that the older Lotbench can restore it. */
    return check_target(self, path, error) &&
           (!self->stand_in || lb_db_open(&file, self->db.path, SQLITE_OPEN_READWRITE, error)) &&
           lb_db_copy_to_file(self->stand_in ? &file : &self->db, path, cancellable, error);
}

/* Today's stays even if a wrong clock has dated the others later. So does any that holds what this
 * ledger lacks, such as the backup of one that was lost. */
static void remove_old(LbLedger *self, const char *today)
{
    g_auto(GStrv) paths = lb_backup_folder_list_daily(self->db.path);
    uint32_t own = 1;

    for (size_t i = 0; paths[i] != NULL; i++) {
        if (!g_str_equal(paths[i], today) && find_kin(self, paths[i]) != KIN_OTHER &&
            ++own > LB_DAILY_BACKUPS && g_unlink(paths[i]) != 0)
            g_warning("Cannot remove the old backup %s: %s", paths[i], g_strerror(errno));
    }
    lb_backup_folder_sweep(self->db.path);
}

/* NULL if there is one already. A day has a second where the first is another ledger's. */
static char *name_daily(LbLedger *self)
{
    g_autofree char *day = lb_time_format(lb_time_now(), "daily-%F");

    for (uint32_t n = 1; self->db.error == NULL; n++) {
        g_autofree char *ending = n == 1 ? g_strdup(day) : g_strdup_printf("%s-%u", day, n);
        g_autofree char *path = lb_backup_folder_get_path(self->db.path, ending);

        if (!g_file_test(path, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&path);
        if (find_kin(self, path) == KIN_EARLIER)
            break;
    }
    return NULL;
}

static bool back_up_today(LbLedger *self, GCancellable *cancellable, GError **error)
{
    g_autofree char *path = self->practice ? NULL : name_daily(self);

    if (path != NULL) {
        if (!lb_output_make_folder(path, error) ||
            !lb_db_copy_to_file(&self->db, path, cancellable, error))
            return false;
        remove_old(self, path);
    }
    return lb_db_check(&self->db, error);
}

bool lb_ledger_backup_daily(LbLedger *self, GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    GError *failure = NULL;
    const bool done = back_up_today(self, cancellable, &failure);

    if (!g_cancellable_is_cancelled(cancellable))
        lb_chore_note(LB_CHORE_BACKUP, self->db.path, failure);
    if (!done)
        g_propagate_error(error, failure);
    return done;
}
