/* Once a server is set, syncs in the background. The work is done by lotbench-cli in a process of
 * its own, so no network can hold the window up. It emits "changed" when its state has. */
#pragma once

#include "session/lb-station.h"
#include "sync/lb-ledger-sync-status.h"

#define LB_TYPE_SYNCER (lb_syncer_get_type())
G_DECLARE_FINAL_TYPE(LbSyncer, lb_syncer, LB, SYNCER, GObject)

typedef struct {
    bool in_use; /* There is a server, and `status` has been read. */
    bool running;
    LbSyncStatus status;
    char *failure; /* Why the last try failed, or NULL. */
} LbSyncerState;

/* `program` is the path of lotbench-cli. A run that outlives `limit_ms` is ended; the next one
 * goes on from where it had got. */
LbSyncer *lb_syncer_new(LbStation *station, const char *program, uint32_t limit_ms);

const LbSyncerState *lb_syncer_get_state(LbSyncer *self);

/* Does nothing without a server, or while it is running. */
void lb_syncer_sync(LbSyncer *self);
