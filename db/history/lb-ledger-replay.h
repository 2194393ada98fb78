/* The history of one subject, fed through the switching rules. Private to db/. */
#pragma once

#include "sampling/lb-switching.h"
#include "sqlite/lb-ledger-private.h"

/* An event's key is its row in `history`. `before` is the state that it met, without its run. */
typedef void (*LbHistoryVisitor)(const LbSwitching *before, const LbEvent *event,
                                 const LbSwitching *after, bool changed, void *data);

enum {
    LB_RECENT_LOTS = 10
};

typedef enum {
    LB_REPLAY_ALL,
    LB_REPLAY_RECENT,  /* From the checkpoint, which at least LB_RECENT_LOTS follow. */
    LB_REPLAY_ADVANCE, /* The same, inside a write: it moves the checkpoint up. */
} LbReplay;

/* `visit` may be NULL. The caller clears the state. */
LbSwitching lb_history_replay(LbLedger *self, const char *family, const char *model,
                              const char *class_id, LbReplay how, LbHistoryVisitor visit,
                              void *data);

/* Whether the checkpoint leads to the same state as the whole history. */
bool lb_history_check_checkpoint(LbLedger *self, const char *family, const char *model,
                                 const char *class_id);
