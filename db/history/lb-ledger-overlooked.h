/* Lots that were released before there were statuses, and would have been held since. They stay
 * released, and are listed until a lead signs or disposes of them. */
#pragma once

#include "sqlite/lb-ledger.h"

typedef struct {
    char *lot_id;
    char *text; /* Names the lot and the reasons, in the current language. */
} LbOverlooked;

/* Of LbOverlooked, the oldest first. It reads lots, so it is not for the window's own thread. */
LB_MUST_CHECK GPtrArray *lb_ledger_list_overlooked(LbLedger *self, GError **error);
