/* The threads that run errands. They emit "write-ended" before a write's `done` is called. */
#pragma once

#include "session/lb-errand.h"

#define LB_TYPE_WORKERS (lb_workers_get_type())
G_DECLARE_FINAL_TYPE(LbWorkers, lb_workers, LB, WORKERS, GObject)

LbWorkers *lb_workers_new(void);

/* The ledger of all later errands. Earlier ones keep theirs. */
void lb_workers_use_ledger(LbWorkers *self, const char *path);

/* Takes `data`. `errand` must be static. */
void lb_workers_run(LbWorkers *self, const LbErrand *errand, GObject *owner, void *data);

/* How many writes have not ended, and whether the first of them waits for another program. */
uint32_t lb_workers_count_writes(LbWorkers *self);
bool lb_workers_are_blocked(LbWorkers *self);

/* Each write that waits for its turn gets one more try, and then fails with LB_ERROR_BUSY. */
void lb_workers_stop_waiting(LbWorkers *self);

/* Does that, and returns once the ordered lanes are empty. No `done` is called afterwards. */
void lb_workers_stop(LbWorkers *self);
