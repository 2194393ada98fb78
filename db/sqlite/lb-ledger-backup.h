/* Backups. A backup is a ledger like any other, photos included. Those that Lotbench makes by
 * itself go into the folder "backups" beside the ledger. */
#pragma once

#include "sqlite/lb-ledger.h"

#include <gio/gio.h>

enum {
    LB_DAILY_BACKUPS = 7
};

/* A consistent copy, which keeps no writer waiting. It is checked before it takes its name. It
 * replaces an earlier backup at `path`, but no other kind of file. `cancellable` may be NULL. */
LB_MUST_CHECK bool lb_ledger_backup(LbLedger *self, const char *path, GCancellable *cancellable,
                                    GError **error);

/* Makes today's backup unless there is one, and keeps the latest LB_DAILY_BACKUPS. One that holds
 * anything that the ledger lacks is never removed. */
LB_MUST_CHECK bool lb_ledger_backup_daily(LbLedger *self, GCancellable *cancellable,
                                          GError **error);
