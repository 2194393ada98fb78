/* Sharing sealed records with other benches through a PostgreSQL server. */
#pragma once

#include "base/lb-date.h"
#include "sqlite/lb-ledger.h"

typedef struct {
    uint32_t sent;
    uint32_t received;
    int64_t since; /* Where the ledger ended before, for lb_ledger_survey_news(). */
} LbSyncCounts;

/* Sends what the server lacks, then takes what this ledger lacks. It may be repeated, interrupted,
 * and run on several benches at once. The ledger is never locked while the network is awaited.
 * A server other than the one used so far is refused unless `new_server` is set. */
LB_MUST_CHECK bool lb_ledger_sync(LbLedger *self, const char *conninfo, bool new_server,
                                  LbSyncCounts *counts, GError **error);

typedef struct {
    LbTime succeeded; /* Zero if it never has. */
    uint32_t waiting;
} LbSyncStatus;

LB_MUST_CHECK bool lb_ledger_get_sync_status(LbLedger *self, LbSyncStatus *status, GError **error);
