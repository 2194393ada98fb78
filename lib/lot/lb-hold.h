/* Why goods may not move until a lead has decided. A set of holds has a bit for each. */
#pragma once

#include "base/lb-error.h"

typedef enum {
    LB_HOLD_REJECTED,
    LB_HOLD_DEFECTS_SEEN,
    LB_HOLD_WITHDRAWN,
    LB_HOLD_PRESENTED_BEFORE,
    LB_HOLD_DISPUTED, /* Leads on two benches disposed of it without knowing of each other. */
    LB_HOLD_COUNT,
} LbHold;

#define LB_HOLD_BIT(hold) (1U << (hold))

/* Those that say that the goods themselves may be bad. */
#define LB_HOLDS_OF_DEFECTS                                                                        \
    (LB_HOLD_BIT(LB_HOLD_REJECTED) | LB_HOLD_BIT(LB_HOLD_DEFECTS_SEEN) |                           \
     LB_HOLD_BIT(LB_HOLD_WITHDRAWN))

/* As JSON and the ledger spell it. The look-up returns the count for an unknown name. */
const char *lb_hold_name(LbHold hold);
LbHold lb_hold_find(const char *name);

/* A set as its names between spaces, which the caller frees, and back. NULL is the empty set. */
char *lb_holds_format(uint32_t holds);
uint32_t lb_holds_parse(const char *text);

/* The units of a lot that speak against one class. Each count includes the one before. */
typedef struct {
    uint32_t counted;
    uint32_t seen;      /* In whichever sample, and whatever else they fail. */
    uint32_t ever_seen; /* Also where the defect was taken away again. */
} LbClassDefects;

/* The set that holds the first count to reach Re, if one does. */
uint32_t lb_holds_weigh(const LbClassDefects *defects, uint32_t re);
