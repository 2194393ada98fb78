#include "sqlite/lb-db-health.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <linux/magic.h>
#include <sys/sysmacros.h>
#include <sys/vfs.h>
#include <unistd.h>

/* Up to this size every opening reads all pages. */
#define SMALL_LEDGER_BYTES (2 << 20)

/* FUSE also serves local disks (NTFS, exFAT) and the files of containers. */
static bool is_local_fuse(const char *path)
{
    g_autofree char *mounts = NULL;
    GStatBuf status;

    if (g_stat(path, &status) != 0 ||
        !g_file_get_contents("/proc/self/mountinfo", &mounts, NULL, NULL))
        return false;

    g_autofree char *line =
        g_strdup_printf("^\\d+ \\d+ %u:%u .* - (fuseblk|fuse\\.fuse-overlayfs) ",
                        major(status.st_dev), minor(status.st_dev));

    return g_regex_match_simple(line, mounts, G_REGEX_MULTILINE | G_REGEX_RAW, 0);
}

bool lb_db_check_place(const char *path, GError **error)
{
    g_return_val_if_fail(path != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    static const struct {
        uint32_t magic;
        const char *name;
    } shares[] = {
        {NFS_SUPER_MAGIC, "NFS"},   {SMB_SUPER_MAGIC, "SMB"}, {CIFS_SUPER_MAGIC, "SMB"},
        {SMB2_SUPER_MAGIC, "SMB"},  {AFS_FS_MAGIC, "AFS"},    {CEPH_SUPER_MAGIC, "Ceph"},
        {CODA_SUPER_MAGIC, "Coda"}, {V9FS_MAGIC, "9P"},       {FUSE_SUPER_MAGIC, "FUSE"},
    };
    g_autofree char *folder = g_path_get_dirname(path);
    const char *place = g_file_test(path, G_FILE_TEST_EXISTS) ? path : folder;
    struct statfs status;

    if (statfs(place, &status) != 0 || (status.f_type == FUSE_SUPER_MAGIC && is_local_fuse(place)))
        return true;
    for (size_t i = 0; i < G_N_ELEMENTS(shares); i++) {
        if ((uint32_t)status.f_type == shares[i].magic)
            return lb_fail(error, LB_ERROR_REFUSED,
                           _("%s is on a network share (%s), whose locks cannot be trusted. Keep "
                             "the ledger on this computer, and share it with sync"),
                           path, shares[i].name);
    }
    return true;
}

bool lb_db_check_pages(LbDb *db, bool thoroughly, GError **error)
{
    g_return_val_if_fail(db != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *result = lb_db_get_text(
        db, thoroughly ? "PRAGMA integrity_check(1)" : "PRAGMA quick_check(1)", LB_NO_VALUES);

    if (!lb_db_check(db, error))
        return false;
    return g_strcmp0(result, "ok") == 0 ||
           lb_fail(
               error, LB_ERROR_DAMAGED,
               _("%s is damaged or is not a ledger (%s). It was left untouched. Restore a backup"),
               db->path, g_strdelimit(result, "\n", ' '));
}

/* Reading every page of a large ledger takes seconds, so it is done only when the file is not as
 * Lotbench last left it. A note in the cache folder holds how that was. */
static char *get_note_path(const LbDb *db)
{
    g_autofree char *name = g_compute_checksum_for_string(
        G_CHECKSUM_SHA256, sqlite3_db_filename(db->handle, "main"), -1);

    return g_build_filename(g_get_user_cache_dir(), "lotbench", name, NULL);
}

/* NULL for a small file. */
static char *describe_file(const LbDb *db)
{
    GStatBuf status;

    if (g_stat(db->path, &status) != 0 || status.st_size <= SMALL_LEDGER_BYTES)
        return NULL;
    return g_strdup_printf("%" PRIu64 " %" PRId64 " %" PRId64 ".%09" PRId64,
                           (uint64_t)status.st_ino, (int64_t)status.st_size,
                           (int64_t)status.st_ctim.tv_sec, (int64_t)status.st_ctim.tv_nsec);
}

void lb_db_note_untouched(const LbDb *db)
{
    g_return_if_fail(db != NULL);

    g_autofree char *state = describe_file(db);

    if (state == NULL)
        return;

    g_autofree char *path = get_note_path(db);
    g_autofree char *folder = g_path_get_dirname(path);

    /* Without a flush, which the note is not worth, GLib would keep the tail of a longer one. */
    g_unlink(path);
    if (g_mkdir_with_parents(folder, 0700) == 0)
        g_file_set_contents_full(path, state, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL);
}

bool lb_db_check_if_touched(LbDb *db, GError **error)
{
    g_return_val_if_fail(db != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *path = get_note_path(db);
    g_autofree char *state = describe_file(db);
    g_autofree char *noted = NULL;

    if (state != NULL && g_file_get_contents(path, &noted, NULL, NULL) && g_str_equal(noted, state))
        return true;
    if (!lb_db_check_pages(db, false, error))
        return false;
    lb_db_note_untouched(db);
    return true;
}
