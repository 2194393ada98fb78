#include "sqlite/lb-ledger-restore.h"

#include "base/lb-output.h"
#include "base/lb-paths.h"
#include "sqlite/lb-backup-folder.h"
#include "sqlite/lb-db-copy.h"
#include "sqlite/lb-db-health.h"
#include "sqlite/lb-schema.h"
#include "sqlite/lb-transaction.h"

#include <errno.h>
#include <glib/gstdio.h>

/* A ledger, and what SQLite would play back into any file of that name. */
static const char *const endings[] = {"", "-journal", "-wal", "-shm"};

static bool open_checked(LbDb *db, const char *path, int flags, GError **error)
{
    uint32_t format = 0;

    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return lb_fail(error, LB_ERROR_NOT_FOUND, _("There is no ledger at %s"), path);
    return lb_db_open(db, path, flags, error) &&
           lb_db_check_pages(db, flags == SQLITE_OPEN_READONLY, error) &&
           lb_schema_read_format(db, &format, error) &&
           (format > 0 || lb_fail(error, LB_ERROR_NOT_FOUND, _("There is no ledger at %s"), path));
}

/* A working copy of the backup, checked and up to date, so that the backup itself stays as it is.
 */
static bool prepare_draft(LbDb *draft, const char *path, const char *backup, GError **error)
{
    g_auto(LbDb) source = {0};

    if (!open_checked(&source, backup, SQLITE_OPEN_READONLY, error) ||
        !lb_db_copy_to_draft(&source, path, NULL, error) ||
        !lb_db_open(draft, path, SQLITE_OPEN_READWRITE, error) ||
        !lb_schema_update(draft, &(LbNewLedger){0}, error))
        return false;
    /* A bench with no home, so that the next write takes a new code. */
    lb_db_run(draft, "INSERT INTO bench (code, home) VALUES ('', '')", LB_NO_VALUES);
    return lb_db_check(draft, error);
}

static bool has_remains(const char *path)
{
    bool found = false;

    for (size_t i = 0; i < G_N_ELEMENTS(endings); i++) {
        g_autofree char *file = g_strconcat(path, endings[i], NULL);

        found |= g_file_test(file, G_FILE_TEST_EXISTS) != FALSE;
    }
    return found;
}

/* A damaged ledger cannot be copied page by page. Any of its files may be missing. */
static bool move_aside(const char *path, const char *kept, GError **error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(endings); i++) {
        g_autofree char *from = g_strconcat(path, endings[i], NULL);
        g_autofree char *to = g_strconcat(kept, endings[i], NULL);

        if (g_rename(from, to) != 0 && errno != ENOENT)
            return lb_fail(error, LB_ERROR_STORAGE, _("Cannot write %s: %s"), to,
                           g_strerror(errno));
    }
    return true;
}

/* Into the live file, in one turn from the keeping to the replacing, so that nothing that a running
 * window writes can fall between them. */
static bool replace_live(LbDb *live, LbDb *draft, const char *kept, GError **error)
{
    static const char is_practice[] = "SELECT practice FROM ledger";

    if (lb_db_get_int(live, is_practice, LB_NO_VALUES) !=
        lb_db_get_int(draft, is_practice, LB_NO_VALUES))
        return lb_db_check(live, error) && lb_db_check(draft, error) &&
               lb_fail(error, LB_ERROR_REFUSED,
                       _("A practice ledger and a real one cannot replace each other"));
    lb_db_share(live);
    lb_db_take_turn(live);

    const bool ok = lb_db_check(live, error) && lb_db_copy_to_file(live, kept, NULL, error) &&
                    lb_db_copy(draft, live, NULL, error);

    lb_db_end_turn(live);
    return ok;
}

static bool replace(const char *path, LbDb *draft, LbOutput *output, const char *kept,
                    GError **error)
{
    g_autoptr(GError) problem = NULL;
    g_auto(LbDb) live = {0};

    if (open_checked(&live, path, SQLITE_OPEN_READWRITE, &problem))
        return replace_live(&live, draft, kept, error);
    lb_db_close(&live);
    if (problem->code != LB_ERROR_DAMAGED && problem->code != LB_ERROR_NOT_FOUND)
        return lb_fail(error, problem->code, "%s", problem->message);
    return move_aside(path, kept, error) && lb_output_commit(output, error);
}

bool lb_ledger_restore(const char *path, const char *backup, char **kept, GError **error)
{
    g_return_val_if_fail(path != NULL && backup != NULL, false);
    g_return_val_if_fail(kept != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *own_folder = lb_path_data("");

    *kept = NULL;
    if (lb_path_is_same_file(path, backup))
        return lb_fail(error, LB_ERROR_REFUSED, _("%s is the ledger itself"), backup);
    if ((g_str_has_prefix(path, own_folder) && !lb_output_make_folder(path, error)) ||
        !lb_db_check_place(path, error))
        return false;

    g_autoptr(LbOutput) output = lb_output_new(path, error);
    g_auto(LbDb) draft = {0};

    if (output == NULL || !prepare_draft(&draft, lb_output_get_draft(output), backup, error))
        return false;
    g_info("Restoring %s from %s", path, backup);
    if (!has_remains(path))
        return lb_output_commit(output, error);

    g_autofree char *place = lb_backup_folder_name_new(path, "before-restore", error);

    if (place == NULL || !replace(path, &draft, output, place, error))
        return false;
    if (g_file_test(place, G_FILE_TEST_EXISTS))
        *kept = g_steal_pointer(&place);
    return true;
}
