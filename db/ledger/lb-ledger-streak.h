/* Fixture or module? The same electrical fault on three units in a row, in one lot or across lots,
 * is not counted again until the fixture has passed a check with a good module. */
#pragma once

#include "lot/lb-lot.h"
#include "sqlite/lb-ledger.h"

#define LB_CHECK_EMPTY "empty"
#define LB_CHECK_GOOD "good"

/* Sets `diagnosis` to that of the streak, which the caller frees, or to NULL. */
LB_MUST_CHECK bool lb_ledger_find_streak(LbLedger *self, char **diagnosis, GError **error);

/* The units whose latest tests, going back from the newest, all failed alike. */
typedef struct {
    GPtrArray *units; /* Of "lot unit". */
    char *fault;
    char *diagnosis;
} LbStreak;

/* Inside a transaction. */
LbStreak lb_ledger_read_streak(LbLedger *self);
void lb_streak_clear(LbStreak *streak);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LbStreak, lb_streak_clear)
