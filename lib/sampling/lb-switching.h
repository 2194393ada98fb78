/* The switching rules of Z1.4 for one supplier, model and class. Pure functions: a state is the
 * result of feeding it the history in order. */
#pragma once

#include "sampling/lb-plan.h"

typedef enum {
    LB_EVENT_ACCEPTED,
    LB_EVENT_MARGINAL, /* Accepted on reduced inspection with a count between Ac and Re. */
    LB_EVENT_REJECTED,
    LB_EVENT_APPROVE_REDUCED,
    LB_EVENT_ORDER_NORMAL,
    LB_EVENT_RESUME, /* The corrective action was recorded. */
    LB_EVENT_COUNT,
} LbEventKind;

typedef struct {
    LbEventKind kind;
    LbSeverity severity; /* Under which the lot was inspected. */
    uint32_t n;
    uint32_t nonconforming;
    int64_t key; /* The caller's handle on the lot or the order. */
} LbEvent;

typedef enum {
    LB_CAUSE_START,
    LB_CAUSE_TWO_REJECTED,
    LB_CAUSE_FIVE_ACCEPTED,
    LB_CAUSE_FIVE_REJECTED,
    LB_CAUSE_RESUMED,
    LB_CAUSE_APPROVED,
    LB_CAUSE_REDUCED_REJECTED,
    LB_CAUSE_REDUCED_MARGINAL,
    LB_CAUSE_ORDERED,
} LbCause;

enum {
    LB_SWITCH_WINDOW = 5, /* Lots within which two rejections tighten, and the two other fives. */
    LB_SWITCH_RUN = 10,   /* Accepted lots that reduced inspection needs. */
};

typedef struct {
    LbAql aql;
    LbSeverity severity;
    bool discontinued;
    LbCause cause;
    int64_t cause_keys[2]; /* The lots or the order that caused the last change. */
    /* Since that change. */
    uint32_t rejections;
    uint32_t since_rejection; /* Lots after the last rejection. */
    int64_t last_rejection;
    GArray *run; /* Of LbEvent: the latest consecutive acceptances. */
} LbSwitching;

typedef struct {
    bool earned;
    uint32_t lots; /* How far back the count reaches. */
    uint32_t units;
    uint32_t nonconforming;
    int32_t limit; /* LB_LIMIT_TOO_FEW while the units are too few. */
} LbReducedCase;

#define LB_LIMIT_TOO_FEW (-1)

/* Table VIII. Where the table has no entry for so many units, the last above it holds. AQLs above
 * 100 have no limit number and so never earn reduced inspection. */
int32_t lb_limit_number(uint32_t units, LbAql aql);

const char *lb_event_name(LbEventKind kind);
LbEventKind lb_event_find(const char *name); /* LB_EVENT_COUNT for an unknown name. */

/* A lot's result, and not a lead's order. */
bool lb_event_is_lot(LbEventKind kind);

void lb_switching_init(LbSwitching *self, LbAql aql);
void lb_switching_clear(LbSwitching *self);

/* Returns whether the event changed the state. An order that does not apply changes nothing. */
bool lb_switching_feed(LbSwitching *self, const LbEvent *event);

/* The severity for a new lot. A resubmitted one is never inspected on reduced. */
LbSeverity lb_switching_apply(LbSeverity standing, bool resubmitted);

/* Whether an order applies now. */
bool lb_switching_allows(const LbSwitching *self, LbEventKind order);

LbReducedCase lb_switching_weigh_reduced(const LbSwitching *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LbSwitching, lb_switching_clear)
