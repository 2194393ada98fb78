#include "sqlite/lb-db-copy.h"

#include "base/lb-output.h"
#include "sqlite/lb-db-health.h"
#include "sqlite/lb-transaction.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum {
    STEP_PAGES = 128,
    /* Where a database's header holds its two format versions: 1 for a journal, 2 for WAL. */
    HEADER_VERSIONS_AT = 18,
};

/* With `draft_fd`, each step is flushed. An answer's own flush then waits behind half a megabyte
 * on the same card, and not behind all that the copy has written. */
static bool copy_pages(LbDb *from, LbDb *to, int draft_fd, GCancellable *cancellable,
                       GError **error)
{
    /* Within one reading, what others write meanwhile does not start the copy anew. */
    g_auto(LbTransaction) reading = lb_transaction_read(from);

    lb_db_script(from, "PRAGMA user_version");
    if (!lb_db_check(from, error))
        return false;

    sqlite3_backup *copy = sqlite3_backup_init(to->handle, "main", from->handle, "main");
    int result = copy != NULL ? SQLITE_OK : SQLITE_ERROR;
    int cause = 0;

    while (result == SQLITE_OK && cause == 0 && !g_cancellable_is_cancelled(cancellable)) {
        result = sqlite3_backup_step(copy, STEP_PAGES);
        if (draft_fd >= 0 && fdatasync(draft_fd) != 0)
            cause = errno;
    }
    sqlite3_backup_finish(copy);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return false;
    return (result == SQLITE_DONE && cause == 0) ||
           lb_fail(error, result == SQLITE_CORRUPT ? LB_ERROR_DAMAGED : LB_ERROR_STORAGE,
                   _("Cannot copy %s: %s"), from->path,
                   cause != 0 ? g_strerror(cause) : sqlite3_errstr(result));
}

bool lb_db_copy(LbDb *from, LbDb *to, GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(from != NULL, false);
    g_return_val_if_fail(to != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    return copy_pages(from, to, -1, cancellable, error);
}

static bool fill_draft(LbDb *from, const char *draft, int fd, GCancellable *cancellable,
                       GError **error)
{
    g_auto(LbDb) copy = {0};

    if (!lb_db_open(&copy, draft, SQLITE_OPEN_READWRITE, error))
        return false;
    lb_db_script(&copy, "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF");
    return lb_db_check(&copy, error) && copy_pages(from, &copy, fd, cancellable, error);
}

bool lb_db_copy_to_draft(LbDb *from, const char *draft, GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(from != NULL, false);
    g_return_val_if_fail(draft != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    const int fd = open(draft, O_WRONLY | O_CLOEXEC);

    if (fd < 0)
        return lb_fail(error, LB_ERROR_STORAGE, _("Cannot write %s: %s"), draft, g_strerror(errno));

    /* The header is changed in place, since to leave WAL mode SQLite would first enter it, which a
     * network share does not allow. */
    const bool ok =
        fill_draft(from, draft, fd, cancellable, error) &&
        (pwrite(fd, "\1\1", 2, HEADER_VERSIONS_AT) == 2 ||
         lb_fail(error, LB_ERROR_STORAGE, _("Cannot write %s: %s"), draft, g_strerror(errno)));

    close(fd);
    return ok;
}

bool lb_db_copy_to_file(LbDb *from, const char *path, GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(from != NULL, false);
    g_return_val_if_fail(path != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(LbOutput) output = lb_output_new(path, error);
    g_auto(LbDb) copy = {0};

    if (output == NULL ||
        !lb_db_copy_to_draft(from, lb_output_get_draft(output), cancellable, error) ||
        !lb_db_open(&copy, lb_output_get_draft(output), SQLITE_OPEN_READONLY, error) ||
        !lb_db_check_pages(&copy, false, error) || !lb_output_commit(output, error))
        return false;
    g_info("Copied %s to %s", from->path, path);
    return true;
}
