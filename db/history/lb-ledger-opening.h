/* Opening a lot, at the severity that its history calls for. */
#pragma once

#include "lot/lb-lot.h"
#include "sqlite/lb-ledger.h"

typedef struct {
    LbDelivery delivery; /* Its `model` is taken from the model below. */
    LbModel *model;
    LbStandard *standard;
    const char *inspector;
    const char *resubmits; /* The id or report number of a rejected or held lot, or NULL. */
    uint64_t seed;         /* 0 for a random one. */
    LbTime at;             /* Zero for now. */
    bool another_delivery; /* It shares only its number with earlier lots. */
} LbLotRequest;

/* What can be checked without a ledger, so that bad input does not create one. */
LB_MUST_CHECK bool lb_lot_request_check(const LbLotRequest *request, GError **error);

/* Picks each class's severity from the history, draws the sample, and keeps copies of the profile
 * and the standard. Takes up the waiting receipt for this delivery, if there is one. */
LB_MUST_CHECK LbLot *lb_ledger_open_lot(LbLedger *self, const LbLotRequest *request,
                                        GError **error);
