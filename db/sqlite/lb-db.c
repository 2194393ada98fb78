#include "sqlite/lb-db.h"

#include "base/lb-decimal.h"
#include "base/lb-text.h"

enum {
    BUSY_TIMEOUT_MS = 15000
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

/* fold(text) in SQL is lb_text_fold(). */
static void fold(sqlite3_context *context, int n G_GNUC_UNUSED, sqlite3_value **values)
{
    sqlite3_result_text(context, lb_text_fold((const char *)sqlite3_value_text(values[0])), -1,
                        g_free);
}

bool lb_db_open(LbDb *self, const char *path, int flags, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    /* An absolute path can be neither ":memory:" nor a "file:" address. */
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);

    *self = (LbDb){.path = g_strdup(path),
                   .statements = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, finalize)};
    if (sqlite3_open_v2(absolute, &self->handle, flags, NULL) != SQLITE_OK)
        lb_db_note_failure(self);
    sqlite3_create_function(self->handle, "fold", 1, SQLITE_UTF8, NULL, fold, NULL, NULL);
    sqlite3_busy_timeout(self->handle, BUSY_TIMEOUT_MS);
    /* Without recursive triggers, INSERT OR REPLACE would slip past those that forbid a removal.
     * EXTRA also flushes the journal's removal, which is the moment of commit. */
    lb_db_script(self, "PRAGMA foreign_keys = ON; PRAGMA recursive_triggers = ON;"
                       "PRAGMA synchronous = EXTRA; PRAGMA cell_size_check = ON;");
    return lb_db_check(self, error);
}

void lb_db_close(LbDb *self)
{
    g_return_if_fail(self != NULL);

    g_clear_pointer(&self->statements, g_hash_table_unref);
    g_clear_pointer(&self->handle, sqlite3_close);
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

void lb_db_note_failure(LbDb *self)
{
    g_return_if_fail(self != NULL);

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
        lb_error_set(&self->error, LB_ERROR_STORAGE,
                     _("Another program keeps %s locked. Try again"), self->path);
    else
        lb_error_set(&self->error, LB_ERROR_STORAGE, _("Cannot use the ledger %s: %s"), self->path,
                     (code == SQLITE_IOERR || code == SQLITE_CANTOPEN) && cause != 0
                         ? g_strerror(cause)
                         : message);
}

void lb_db_script(LbDb *self, const char *sql)
{
    g_return_if_fail(self != NULL);

    if (self->error == NULL && sqlite3_exec(self->handle, sql, NULL, NULL, NULL) != SQLITE_OK)
        lb_db_note_failure(self);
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
        lb_db_note_failure(db);
    /* Statements that share a list of values may use only the first of them. */
    n = MIN(n, (size_t)sqlite3_bind_parameter_count(self->statement));
    for (size_t i = 0; db->error == NULL && i < n; i++) {
        if (bind(self->statement, (int)i + 1, &values[i]) != SQLITE_OK)
            lb_db_note_failure(db);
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
        lb_db_note_failure(self->db);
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

void lb_query_digest_row(LbQuery *self, GChecksum *digest)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(digest != NULL);

    for (int column = 0; column < sqlite3_column_count(self->statement); column++) {
        const int type = sqlite3_column_type(self->statement, column);
        const uint8_t *text = sqlite3_column_text(self->statement, column);
        const int length = sqlite3_column_bytes(self->statement, column);
        char head[24];

        g_checksum_update(digest, (const uint8_t *)head,
                          g_snprintf(head, sizeof head, "%d:%d:", type, length));
        if (length > 0)
            g_checksum_update(digest, text, length);
    }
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

static LbTransaction begin(LbDb *db, const char *sql)
{
    const bool nested = sqlite3_get_autocommit(db->handle) == 0 || db->error != NULL;

    if (!nested)
        lb_db_script(db, sql);
    return (LbTransaction){db, nested};
}

LbTransaction lb_transaction_write(LbDb *db)
{
    g_return_val_if_fail(db != NULL, (LbTransaction){0});

    return begin(db, "BEGIN IMMEDIATE");
}

LbTransaction lb_transaction_read(LbDb *db)
{
    g_return_val_if_fail(db != NULL, (LbTransaction){0});

    return begin(db, "BEGIN");
}

bool lb_transaction_commit(LbTransaction *self, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    if (!self->nested)
        lb_db_script(self->db, "COMMIT");
    if (!lb_db_check(self->db, error))
        return false;
    self->db = NULL;
    return true;
}

void lb_transaction_clear(LbTransaction *self)
{
    g_return_if_fail(self != NULL);

    if (self->db == NULL || self->nested)
        return;
    if (sqlite3_get_autocommit(self->db->handle) == 0)
        sqlite3_exec(self->db->handle, "ROLLBACK", NULL, NULL, NULL);
    g_clear_error(&self->db->error);
}
