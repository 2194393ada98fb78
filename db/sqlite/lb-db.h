/* A thin layer over SQLite, private to this folder.
 *
 * The first failure sticks: later queries do nothing and return no rows, until lb_db_check() or
 * lb_transaction_commit() reports it. So a transaction is written as plain steps and checked once.
 */
#pragma once

#include "sqlite/lb-turn.h"

#include <gio/gio.h>
#include <sqlite3.h>

typedef struct {
    sqlite3 *handle;
    char *path;
    GHashTable *statements; /* Idle prepared statements, by their SQL. */
    GError *error;
    int failure;          /* SQLite's code for that error. */
    uint32_t patience_ms; /* With a lock of SQLite's. */
    uint32_t turn_patience_ms;
    GCancellable *tireless; /* While it is set, a wait lasts until it is cancelled. */
    int64_t waiting_since_us;
    LbTurn *turn;   /* Once the file is known to be in WAL mode. */
    uint32_t turns; /* How many nested callers hold it. */
} LbDb;

typedef enum {
    LB_VALUE_TEXT,    /* NULL text is SQL's NULL. */
    LB_VALUE_INTEGER, /* LB_UNSET is SQL's NULL. */
    LB_VALUE_BLOB,
} LbValueType;

typedef struct {
    LbValueType type;
    const void *bytes;
    int64_t number; /* Or the length of a blob. */
} LbValue;

#define LB_TEXT(text) ((LbValue){LB_VALUE_TEXT, (const char *){text}, 0})
#define LB_INT(number) ((LbValue){LB_VALUE_INTEGER, NULL, (int64_t)(number)})
#define LB_BLOB(bytes, length) ((LbValue){LB_VALUE_BLOB, bytes, (int64_t)(length)})

/* The count and the array of a statement's parameters. */
#define LB_VALUES(...)                                                                             \
    sizeof((const LbValue[]){__VA_ARGS__}) / sizeof(LbValue), (const LbValue[])                    \
    {                                                                                              \
        __VA_ARGS__                                                                                \
    }
#define LB_NO_VALUES 0, NULL

typedef struct LbQuery LbQuery;

LB_MUST_CHECK bool lb_db_open(LbDb *self, const char *path, int flags, GError **error);

/* An empty database that vanishes on closing. `name` stands for it in errors. */
LB_MUST_CHECK bool lb_db_open_temporary(LbDb *self, const char *name, GError **error);
void lb_db_close(LbDb *self);

/* Reports and clears the failure, if there was one. */
LB_MUST_CHECK bool lb_db_check(LbDb *self, GError **error);

/* Notes that another program kept the ledger locked for too long. */
void lb_db_note_busy(LbDb *self);

/* Sleeps a moment and returns true, unless a wait that began at `since_us` has lasted too long. */
bool lb_db_wait(const LbDb *self, int64_t since_us, uint32_t patience_ms);

/* Moves what is in the -wal file into the main one, as far as readers allow. Never waits. */
void lb_db_checkpoint(LbDb *self);

/* Several statements without parameters. */
void lb_db_script(LbDb *self, const char *sql);

/* One statement, whose rows are not wanted. */
void lb_db_run(LbDb *self, const char *sql, size_t n, const LbValue *values);

/* The first column of the first row: 0, or NULL, if there is none. The caller frees the text. */
int64_t lb_db_get_int(LbDb *self, const char *sql, size_t n, const LbValue *values);
char *lb_db_get_text(LbDb *self, const char *sql, size_t n, const LbValue *values);

/* Never NULL. The values are copied. */
LbQuery *lb_query_new(LbDb *db, const char *sql, size_t n, const LbValue *values);
void lb_query_free(LbQuery *self);
bool lb_query_next(LbQuery *self);

/* Each reads the next column of the row. A text is valid until the next row. */
const char *lb_query_text(LbQuery *self);
char *lb_query_dup(LbQuery *self);
int64_t lb_query_int(LbQuery *self); /* LB_UNSET for NULL. */
uint32_t lb_query_count(LbQuery *self);
GBytes *lb_query_bytes(LbQuery *self);

/* Adds the row's values, with their types and lengths, to a digest. */
void lb_query_digest_row(LbQuery *self, GChecksum *digest);

/* The same with their columns' names, and without those that are NULL. */
void lb_query_digest_named_row(LbQuery *self, GChecksum *digest);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbQuery, lb_query_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LbDb, lb_db_close)
