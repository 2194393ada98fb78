#include "sqlite/lb-transaction.h"

#include <errno.h>

enum {
    LONG_WAIT_MS = 500 /* Worth a line in the log. */
};

static void note_errno(LbDb *db)
{
    lb_error_set(&db->error, LB_ERROR_STORAGE, _("Cannot use the ledger %s: %s"), db->path,
                 g_strerror(errno));
}

/* Another process may have changed the mode, which SQLite notices on reading. */
static void find_turn(LbDb *db)
{
    if (db->turn != NULL)
        return;
    lb_db_script(db, "PRAGMA user_version");

    g_autofree char *mode = lb_db_get_text(db, "PRAGMA journal_mode", LB_NO_VALUES);

    if (db->error != NULL || g_strcmp0(mode, "wal") != 0)
        return;
    lb_db_script(db, "PRAGMA user_version");
    db->turn = lb_turn_new(sqlite3_filename_wal(sqlite3_db_filename(db->handle, "main")));
    if (db->turn == NULL && db->error == NULL)
        note_errno(db);
}

bool lb_db_share(LbDb *db)
{
    g_return_val_if_fail(db != NULL, false);

    const int64_t since = g_get_monotonic_time();

    if (sqlite3_db_readonly(db->handle, "main") != 0)
        return false;
    find_turn(db);
    if (db->turn != NULL || db->error != NULL)
        return false;
    /* Of two that change the mode at once, SQLite turns one away without a wait. */
    do {
        g_clear_error(&db->error);
        lb_db_script(db, "PRAGMA journal_mode = WAL");
    } while (db->error != NULL && db->failure == SQLITE_BUSY &&
             lb_db_wait(db, since, db->patience_ms));
    find_turn(db);
    return db->turn != NULL;
}

/* In WAL mode SQLite would write on, into a file that no longer has a name. */
static void check_in_place(LbDb *db)
{
    int moved = 0;

    sqlite3_file_control(db->handle, "main", SQLITE_FCNTL_HAS_MOVED, &moved);
    if (db->error == NULL && (moved != 0 || !lb_turn_is_in_place(db->turn)))
        lb_error_set(
            &db->error, LB_ERROR_STORAGE,
            _("Nothing was saved: %s or its -wal file was moved, replaced or deleted while "
              "in use. Close Lotbench and put it back"),
            db->path);
}

void lb_db_take_turn(LbDb *db)
{
    g_return_if_fail(db != NULL);

    const int64_t since = g_get_monotonic_time();

    if (db->turns++ > 0)
        return;
    find_turn(db);
    if (db->turn == NULL)
        return;
    while (db->error == NULL && !lb_turn_try(db->turn)) {
        if (errno != EWOULDBLOCK)
            note_errno(db);
        else if (!lb_db_wait(db, since, db->turn_patience_ms))
            lb_db_note_busy(db);
    }
    check_in_place(db);

    const int64_t waited_ms = (g_get_monotonic_time() - since) / G_TIME_SPAN_MILLISECOND;

    if (waited_ms >= LONG_WAIT_MS)
        g_info("Waited %" PRId64 " ms for the turn to write to %s", waited_ms, db->path);
}

void lb_db_end_turn(LbDb *db)
{
    g_return_if_fail(db != NULL);
    g_return_if_fail(db->turns > 0);

    /* Trying again succeeds at once for whoever has the turn, and tells if the wait had failed. */
    if (db->turns == 1 && db->turn != NULL && lb_turn_try(db->turn)) {
        lb_db_checkpoint(db);
        lb_turn_end(db->turn);
    }
    db->turns--;
}

bool lb_db_catch_up(LbDb *db)
{
    g_return_val_if_fail(db != NULL, false);

    if (db->handle == NULL || sqlite3_db_readonly(db->handle, "main") != 0)
        return false;
    find_turn(db);
    if (db->turn == NULL || !lb_turn_has_backlog(db->turn))
        return false;
    db->turns++;
    lb_db_end_turn(db);
    return true;
}

static bool is_nested(const LbDb *db)
{
    return sqlite3_get_autocommit(db->handle) == 0 || db->error != NULL;
}

LbTransaction lb_transaction_write(LbDb *db)
{
    g_return_val_if_fail(db != NULL, (LbTransaction){0});

    if (is_nested(db))
        return (LbTransaction){db, .nested = true};
    lb_db_take_turn(db);
    lb_db_script(db, "BEGIN IMMEDIATE");
    return (LbTransaction){db, .has_turn = true};
}

LbTransaction lb_transaction_read(LbDb *db)
{
    g_return_val_if_fail(db != NULL, (LbTransaction){0});

    if (is_nested(db))
        return (LbTransaction){db, .nested = true};
    lb_db_script(db, "BEGIN");
    return (LbTransaction){db};
}

static void end(LbTransaction *self)
{
    if (self->has_turn)
        lb_db_end_turn(self->db);
    self->db = NULL;
}

bool lb_transaction_commit(LbTransaction *self, GError **error)
{
    g_return_val_if_fail(self != NULL && self->db != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    if (!self->nested)
        lb_db_script(self->db, "COMMIT");
    if (!lb_db_check(self->db, error))
        return false;
    end(self);
    return true;
}

void lb_transaction_clear(LbTransaction *self)
{
    g_return_if_fail(self != NULL);

    if (self->db == NULL || self->nested)
        return;
    if (sqlite3_get_autocommit(self->db->handle) == 0)
        sqlite3_exec(self->db->handle, "ROLLBACK", NULL, NULL, NULL);
    if (self->db->error != NULL)
        g_message("Rolled back: %s", self->db->error->message);
    g_clear_error(&self->db->error);
    end(self);
}
