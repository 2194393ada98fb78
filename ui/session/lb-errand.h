/* Work that the main thread hands over, so that it never waits for a lock, a flush or a long read.
 */
#pragma once

#include "sqlite/lb-ledger.h"

#include <gio/gio.h>

typedef enum {
    LB_LANE_WRITE,     /* To the ledger, in order, each after waiting for its turn. */
    LB_LANE_READ,      /* From the ledger, in order: lists and previews. */
    LB_LANE_LONG_READ, /* From the ledger, on a thread and a connection of its own. */
    LB_LANE_SAVE_FILE, /* Settings and profiles, in order. Quitting waits for them. */
    LB_LANE_LOAD_FILE, /* On a thread of its own. */
    LB_LANE_COUNT,
} LbLane;

/* One kind of errand. Its data belongs to `work` until that returns, and then to `done`. */
typedef struct {
    const char *name; /* For the log, which gets every failure. */
    LbLane lane;
    /* On another thread. `ledger` is NULL in the lanes of files. */
    bool (*work)(LbLedger *ledger, void *data, GError **error);
    /* On the main thread, unless the owner has gone. `error` is NULL after success. */
    void (*done)(GObject *owner, void *data, const GError *error);
    GDestroyNotify free_data;
} LbErrand;
