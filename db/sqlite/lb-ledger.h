/* The ledger: one SQLite file to which rows are only added. Each function of this folder that
 * writes is one transaction, on the disk when it returns. A ledger belongs to one thread; other
 * threads and processes open their own. */
#pragma once

#include "base/lb-error.h"

typedef struct LbLedger LbLedger;

typedef enum {
    LB_LEDGER_EXISTING, /* Fails with LB_ERROR_NOT_FOUND if the file is missing. */
    LB_LEDGER_CREATE,
    LB_LEDGER_CREATE_PRACTICE, /* A file that exists keeps its kind. */
} LbLedgerMode;

/* The caller frees it. */
char *lb_ledger_default_path(bool practice);

/* Refuses, and leaves untouched, a file that is damaged, is not a ledger, is newer than the program
 * or lies on a network share. Brings an older one up to date, after a backup. */
LB_MUST_CHECK LbLedger *lb_ledger_open(const char *path, LbLedgerMode mode, GError **error);
void lb_ledger_close(LbLedger *self);

const char *lb_ledger_get_path(const LbLedger *self);
bool lb_ledger_is_practice(const LbLedger *self);

/* A ledger with nothing in it and no file, to stand in for a missing one when only reading. */
LB_MUST_CHECK LbLedger *lb_ledger_open_empty(const char *path, GError **error);

/* A number that changes when another connection has written. */
int64_t lb_ledger_get_foreign_version(LbLedger *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbLedger, lb_ledger_close)
