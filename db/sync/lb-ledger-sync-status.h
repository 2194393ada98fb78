/* How far the ledger is shared. Apart from the sync itself, so that the window need not load libpq.
 */
#pragma once

#include "base/lb-date.h"
#include "sqlite/lb-ledger.h"

#define LB_SYNC_OVERDUE_US G_TIME_SPAN_HOUR

typedef struct {
    LbTime succeeded; /* Zero if it never has. */
    bool overdue;     /* It never has, or not within LB_SYNC_OVERDUE_US of the present time. */
    uint32_t waiting;
} LbSyncStatus;

LB_MUST_CHECK bool lb_ledger_get_sync_status(LbLedger *self, LbSyncStatus *status, GError **error);
