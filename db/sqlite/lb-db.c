#include "sqlite/lb-db.h"

#include "base/lb-decimal.h"
#include "base/lb-text.h"
#include "lot/lb-delivery.h"
#include "lot/lb-supplier-name.h"

#include <stdlib.h>
#include <unistd.h>

enum {
    PATIENCE_MS = 15000,
    /* Only Lotbench takes turns, and even its longest import or restore ends. */
    TURN_PATIENCE_MS = 600000,
    NAP_MS = 2,
};

struct LbQuery {
    LbDb *db;
    sqlite3_stmt *statement;
    int column;
};

static void finalize(void *statement)
{
    sqlite3_finalize(statement);
}

typedef struct {
    const char *name;
    char *(*convert)(const char *text);
} TextFunction;

/* What SQL may call. No index or trigger does, so that other tools can read the file. */
static TextFunction text_functions[] = {
    {"fold", lb_text_fold}, {"squeeze", lb_supplier_key}, {"stem", lb_supplier_stem}};

static void convert(sqlite3_context *context, int n G_GNUC_UNUSED, sqlite3_value **values)
{
    const TextFunction *function = sqlite3_user_data(context);

    sqlite3_result_text(context, function->convert((const char *)sqlite3_value_text(values[0])), -1,
                        g_free);
}

void lb_db_note_busy(LbDb *self)
{
    g_return_if_fail(self != NULL);

    if (self->error != NULL)
        return;
    self->failure = SQLITE_BUSY;
    lb_error_set(&self->error, LB_ERROR_BUSY, _("Another program keeps %s locked. Try again"),
                 self->path);
}

/* SQLite's latest failure, in words that say what to do. */
static void note_failure(LbDb *self)
{
    const int code = sqlite3_errcode(self->handle);
    const int cause = sqlite3_system_errno(self->handle);
    const char *message = sqlite3_errmsg(self->handle);

    if (self->error != NULL)
        return;
    self->failure = code;
    if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB)
        lb_error_set(
            &self->error, LB_ERROR_DAMAGED,
            _("%s is damaged or is not a ledger (%s). It was left untouched. Restore a backup"),
            self->path, message);
    else if (code == SQLITE_FULL)
        lb_error_set(
            &self->error, LB_ERROR_STORAGE,
            _("Nothing was saved: the disk that holds %s is full. Free some space and try again"),
            self->path);
    else if (code == SQLITE_BUSY)
        lb_db_note_busy(self);
    else
        lb_error_set(&self->error, LB_ERROR_STORAGE, _("Cannot use the ledger %s: %s"), self->path,
                     (code == SQLITE_IOERR || code == SQLITE_CANTOPEN) && cause != 0
                         ? g_strerror(cause)
                         : message);
}

bool lb_db_wait(const LbDb *self, int64_t since_us, uint32_t patience_ms)
{
    g_return_val_if_fail(self != NULL, false);

    if (self->tireless != NULL
            ? g_cancellable_is_cancelled(self->tireless)
            : g_get_monotonic_time() - since_us >= patience_ms * G_TIME_SPAN_MILLISECOND)
        return false;
    g_usleep(NAP_MS * G_TIME_SPAN_MILLISECOND);
    return true;
}

static int on_busy(void *data, int tries)
{
    LbDb *self = data;

    if (tries == 0)
        self->waiting_since_us = g_get_monotonic_time();
    return lb_db_wait(self, self->waiting_since_us, self->patience_ms);
}

static bool connect_to(LbDb *self, const char *name, const char *address, int flags, GError **error)
{
    *self = (LbDb){.path = g_strdup(name),
                   .statements = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, finalize),
                   .patience_ms = PATIENCE_MS,
                   .turn_patience_ms = TURN_PATIENCE_MS};
    if (sqlite3_open_v2(address, &self->handle, flags, NULL) != SQLITE_OK)
        note_failure(self);
    for (size_t i = 0; i < G_N_ELEMENTS(text_functions); i++)
        sqlite3_create_function(self->handle, text_functions[i].name, 1,
                                SQLITE_UTF8 | SQLITE_DETERMINISTIC, &text_functions[i], convert,
                                NULL, NULL);
    sqlite3_busy_handler(self->handle, on_busy, self);
    /* Without recursive triggers, INSERT OR REPLACE would slip past those that forbid a removal.
     * EXTRA flushes every commit in either journal mode. Checkpoints wait for our turn. */
    lb_db_script(self, "PRAGMA foreign_keys = ON; PRAGMA recursive_triggers = ON;"
                       "PRAGMA synchronous = EXTRA; PRAGMA cell_size_check = ON;"
                       "PRAGMA wal_autocheckpoint = 0");
    return lb_db_check(self, error);
}

/* Reading a file in WAL mode makes two files beside it. A reader that may not write could either
 * not make them or not remove them, so it takes a file that nobody has open as it lies. */
static bool is_read_as_it_lies(const char *path, int flags)
{
    g_autofree char *real = realpath(path, NULL);

    if (real == NULL)
        return false;

    g_autofree char *folder = g_path_get_dirname(real);
    g_autofree char *wal = g_strconcat(real, "-wal", NULL);
    g_autofree char *journal = g_strconcat(real, "-journal", NULL);

    return ((flags & SQLITE_OPEN_READONLY) != 0 || access(real, W_OK) != 0 ||
            access(folder, W_OK) != 0) &&
           !g_file_test(wal, G_FILE_TEST_EXISTS) && !g_file_test(journal, G_FILE_TEST_EXISTS);
}

bool lb_db_open(LbDb *self, const char *path, int flags, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(path != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    /* An absolute path can be neither ":memory:" nor a "file:" address. */
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);

    if (!is_read_as_it_lies(absolute, flags))
        return connect_to(self, path, absolute, flags, error);

    g_autofree char *escaped = g_uri_escape_string(absolute, "/", FALSE);
    g_autofree char *address = g_strdup_printf("file://%s?immutable=1", escaped);

    return connect_to(self, path, address, SQLITE_OPEN_READONLY | SQLITE_OPEN_URI, error);
}

bool lb_db_open_temporary(LbDb *self, const char *name, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(name != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    return connect_to(self, name, "", SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, error);
}

void lb_db_checkpoint(LbDb *self)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(self->turns > 0);

    if (self->turn == NULL || !lb_turn_has_backlog(self->turn))
        return;
    sqlite3_busy_handler(self->handle, NULL, NULL);

    const int result =
        sqlite3_wal_checkpoint_v2(self->handle, NULL, SQLITE_CHECKPOINT_TRUNCATE, NULL, NULL);

    sqlite3_busy_handler(self->handle, on_busy, self);
    /* What was committed is safe in the -wal file, and the next checkpoint tries again. */
    if (result != SQLITE_OK && result != SQLITE_BUSY && result != SQLITE_LOCKED)
        g_message("Checkpoint of %s: %s", self->path, sqlite3_errstr(result));
}

void lb_db_close(LbDb *self)
{
    g_return_if_fail(self != NULL);

    g_clear_pointer(&self->statements, g_hash_table_unref);
    g_clear_pointer(&self->handle, sqlite3_close);
    g_clear_pointer(&self->turn, lb_turn_free);
    g_clear_object(&self->tireless);
    g_clear_pointer(&self->path, g_free);
    g_clear_error(&self->error);
}

bool lb_db_check(LbDb *self, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    if (self->error == NULL)
        return true;
    g_propagate_error(error, g_steal_pointer(&self->error));
    return false;
}

void lb_db_script(LbDb *self, const char *sql)
{
    g_return_if_fail(self != NULL);

    if (self->error == NULL && sqlite3_exec(self->handle, sql, NULL, NULL, NULL) != SQLITE_OK)
        note_failure(self);
}

static int bind(sqlite3_stmt *statement, int index, const LbValue *value)
{
    switch (value->type) {
    case LB_VALUE_TEXT:
        return sqlite3_bind_text(statement, index, value->bytes, -1, SQLITE_TRANSIENT);
    case LB_VALUE_BLOB:
        return sqlite3_bind_blob64(statement, index, value->bytes, (sqlite3_uint64)value->number,
                                   SQLITE_TRANSIENT);
    default:
        return value->number == LB_UNSET ? sqlite3_bind_null(statement, index)
                                         : sqlite3_bind_int64(statement, index, value->number);
    }
}

LbQuery *lb_query_new(LbDb *db, const char *sql, size_t n, const LbValue *values)
{
    g_return_val_if_fail(db != NULL, NULL);

    LbQuery *self = g_new0(LbQuery, 1);

    self->db = db;
    if (db->error != NULL)
        return self;
    if (!g_hash_table_steal_extended(db->statements, sql, NULL, (void **)&self->statement) &&
        sqlite3_prepare_v2(db->handle, sql, -1, &self->statement, NULL) != SQLITE_OK)
        note_failure(db);
    /* Statements that share a list of values may use only the first of them. */
    n = MIN(n, (size_t)sqlite3_bind_parameter_count(self->statement));
    for (size_t i = 0; db->error == NULL && i < n; i++) {
        if (bind(self->statement, (int)i + 1, &values[i]) != SQLITE_OK)
            note_failure(db);
    }
    return self;
}

void lb_query_free(LbQuery *self)
{
    g_return_if_fail(self != NULL);

    if (self->statement != NULL) {
        sqlite3_reset(self->statement);
        sqlite3_clear_bindings(self->statement);
        g_hash_table_replace(self->db->statements, (void *)(uintptr_t)sqlite3_sql(self->statement),
                             self->statement);
    }
    g_free(self);
}

bool lb_query_next(LbQuery *self)
{
    g_return_val_if_fail(self != NULL, false);

    const int result = self->db->error == NULL && self->statement != NULL
                           ? sqlite3_step(self->statement)
                           : SQLITE_DONE;

    self->column = 0;
    if (result != SQLITE_ROW && result != SQLITE_DONE)
        note_failure(self->db);
    return result == SQLITE_ROW;
}

const char *lb_query_text(LbQuery *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    return (const char *)sqlite3_column_text(self->statement, self->column++);
}

char *lb_query_dup(LbQuery *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    const char *text = lb_query_text(self);

    return text != NULL ? g_utf8_make_valid(text, -1) : NULL;
}

int64_t lb_query_int(LbQuery *self)
{
    g_return_val_if_fail(self != NULL, 0);

    const int column = self->column++;

    return sqlite3_column_type(self->statement, column) == SQLITE_NULL
               ? LB_UNSET
               : sqlite3_column_int64(self->statement, column);
}

uint32_t lb_query_count(LbQuery *self)
{
    g_return_val_if_fail(self != NULL, 0);

    const int64_t value = lb_query_int(self);

    return (uint32_t)CLAMP(value, 0, UINT32_MAX);
}

GBytes *lb_query_bytes(LbQuery *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    const void *bytes = sqlite3_column_blob(self->statement, self->column);

    return g_bytes_new(bytes, (size_t)sqlite3_column_bytes(self->statement, self->column++));
}

static void digest_value(const LbQuery *self, int column, GChecksum *digest)
{
    const int type = sqlite3_column_type(self->statement, column);
    const uint8_t *text = sqlite3_column_text(self->statement, column);
    const int length = sqlite3_column_bytes(self->statement, column);
    char head[24];

    g_checksum_update(digest, (const uint8_t *)head,
                      g_snprintf(head, sizeof head, "%d:%d:", type, length));
    if (length > 0)
        g_checksum_update(digest, text, length);
}

void lb_query_digest_row(LbQuery *self, GChecksum *digest)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(digest != NULL);

    for (int column = 0; column < sqlite3_column_count(self->statement); column++)
        digest_value(self, column, digest);
}

void lb_query_digest_named_row(LbQuery *self, GChecksum *digest)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(digest != NULL);

    g_checksum_update(digest, (const uint8_t *)"{", 1);
    for (int column = 0; column < sqlite3_column_count(self->statement); column++) {
        if (sqlite3_column_type(self->statement, column) == SQLITE_NULL)
            continue;
        g_checksum_update(digest, (const uint8_t *)sqlite3_column_name(self->statement, column),
                          -1);
        g_checksum_update(digest, (const uint8_t *)"=", 1);
        digest_value(self, column, digest);
    }
    g_checksum_update(digest, (const uint8_t *)"}", 1);
}

void lb_db_run(LbDb *self, const char *sql, size_t n, const LbValue *values)
{
    g_return_if_fail(self != NULL);

    g_autoptr(LbQuery) query = lb_query_new(self, sql, n, values);

    lb_query_next(query);
}

int64_t lb_db_get_int(LbDb *self, const char *sql, size_t n, const LbValue *values)
{
    g_return_val_if_fail(self != NULL, 0);

    g_autoptr(LbQuery) query = lb_query_new(self, sql, n, values);
    const int64_t value = lb_query_next(query) ? lb_query_int(query) : 0;

    return value != LB_UNSET ? value : 0;
}

char *lb_db_get_text(LbDb *self, const char *sql, size_t n, const LbValue *values)
{
    g_return_val_if_fail(self != NULL, NULL);

    g_autoptr(LbQuery) query = lb_query_new(self, sql, n, values);

    return lb_query_next(query) ? lb_query_dup(query) : NULL;
}
