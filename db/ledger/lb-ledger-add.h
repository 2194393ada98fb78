/* The one way by which an entry joins a lot. */
#pragma once

#include "lot/lb-lot.h"
#include "sqlite/lb-ledger.h"

/* Inside a transaction: checks, stores and applies one entry, which the lot then owns. */
LB_MUST_CHECK bool lb_ledger_add(LbLedger *self, LbLot *lot, LbEntry **entry, GError **error);
