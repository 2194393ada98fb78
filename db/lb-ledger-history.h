/* The history of one subject, fed through the switching rules. Private to this folder. */
#pragma once

#include "lb-ledger-private.h"
#include "sampling/lb-switching.h"

/* An event's key is its row in `history`. `before` is the state that it met, without its run. */
typedef void (*LbHistoryVisitor)(const LbSwitching *before, const LbEvent *event,
                                 const LbSwitching *after, bool changed, void *data);

/* `visit` may be NULL. The caller clears the state. */
LbSwitching lb_history_replay(LbLedger *self, const char *supplier_key, const char *model,
                              const char *class_id, LbHistoryVisitor visit, void *data);

/* Why the state is what it is, and what would change it. The caller frees them. */
char *lb_history_explain(LbLedger *self, const LbSwitching *state);
char *lb_history_foresee(const LbSwitching *state);
