/* The ledger: one SQLite file to which rows are only added. Each function of db/ that writes is one
 * transaction, on the disk when it returns. Readers are never in a writer's way, nor a writer in
 * theirs. A ledger belongs to one thread; other threads and processes open their own. */
#pragma once

#include "base/lb-error.h"

#include <gio/gio.h>

typedef struct LbLedger LbLedger;

/* The first two fail with LB_ERROR_NOT_FOUND if the file is missing. */
typedef enum {
    LB_LEDGER_READ, /* Leaves an older format as it is, and reads an upgraded copy. */
    LB_LEDGER_EXISTING,
    LB_LEDGER_CREATE,          /* Fails so too if the file is missing but has backups. */
    LB_LEDGER_START_OVER,      /* Creates it even then. See lb_ledger_describe_loss(). */
    LB_LEDGER_CREATE_PRACTICE, /* A file that exists keeps its kind. */
} LbLedgerMode;

/* The caller frees it. */
char *lb_ledger_default_path(bool practice);

/* Refuses, and leaves untouched, a file that is damaged, is not a ledger, is newer than the program
 * or lies on a network share. Brings an older one up to date, after a backup. */
LB_MUST_CHECK LbLedger *lb_ledger_open(const char *path, LbLedgerMode mode, GError **error);

/* A ledger with nothing in it and no file, to stand in for a missing one when only reading. */
LB_MUST_CHECK LbLedger *lb_ledger_open_empty(const char *path, GError **error);
void lb_ledger_close(LbLedger *self);

/* Whether opening it to write will first back it up and upgrade it, which takes a while. */
bool lb_ledger_needs_upgrade(const char *path);

/* Whether there is no ledger at `path`, but there are backups of one. */
bool lb_ledger_is_lost(const char *path);

const char *lb_ledger_get_path(const LbLedger *self);
bool lb_ledger_is_practice(const LbLedger *self);

/* The format that the file had when it was opened: 0 if this opening created it. */
uint32_t lb_ledger_get_former_format(const LbLedger *self);

/* Of a ledger that was started in place of a lost one: a sentence that says so, until a sync has
 * brought the history back or that one's backups are moved away. Else NULL. The caller frees it. */
char *lb_ledger_describe_loss(LbLedger *self);

/* A number that changes when another connection has written. Never waits for a writer. */
LB_MUST_CHECK bool lb_ledger_get_foreign_version(LbLedger *self, int64_t *version, GError **error);

/* How long a write waits for others, before it fails with LB_ERROR_BUSY. By default that is ten
 * minutes for another Lotbench, and 15 s for any other program. */
void lb_ledger_set_patience(LbLedger *self, uint32_t ms);

/* Waits until this connection may write, however long that takes, and keeps the turn until
 * lb_ledger_end_turn(). Until then no write fails for being busy, unless `cancellable`, which may
 * be NULL, is cancelled. After a failure there is no turn to end. */
LB_MUST_CHECK bool lb_ledger_wait_for_turn(LbLedger *self, GCancellable *cancellable,
                                           GError **error);
void lb_ledger_end_turn(LbLedger *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbLedger, lb_ledger_close)
