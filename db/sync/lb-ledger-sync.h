/* Sharing sealed records with other benches through a PostgreSQL server. */
#pragma once

#include "sqlite/lb-ledger.h"

enum {
    LB_SYNC_TIMEOUT_S = 60
};

typedef struct {
    const char *conninfo;
    bool new_server;    /* Agrees to a server other than the one used so far. */
    uint32_t timeout_s; /* The sync gives up when nothing has passed either way for so long. */
} LbSyncRequest;

typedef struct {
    uint32_t sent;
    uint32_t received;
    uint32_t n_unsigned; /* Decisions, of any bench, that have turned out to lack a lead. */
    int64_t since;       /* Where the ledger ended before, for lb_ledger_survey_news(). */
    bool unverified;     /* Nothing proved that the server across the network is the plant's. */
} LbSyncCounts;

/* Sends what the server lacks, then takes what this ledger lacks. It may be repeated, interrupted,
 * and run on several benches at once. The ledger is never locked while the network is awaited. It
 * sets a variable of the environment, so no other thread may be running. */
LB_MUST_CHECK bool lb_ledger_sync(LbLedger *self, const LbSyncRequest *request,
                                  LbSyncCounts *counts, GError **error);

/* Whether libpq understands it. Calls nobody, and the error does not quote it. */
LB_MUST_CHECK bool lb_sync_check_conninfo(const char *conninfo, GError **error);
