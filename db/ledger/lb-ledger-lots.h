/* Reading a lot, under the rules and with the copies that it keeps. */
#pragma once

#include "lot/lb-lot.h"
#include "sqlite/lb-ledger.h"

/* By its id or its report number. */
LB_MUST_CHECK LbLot *lb_ledger_load_lot(LbLedger *self, const char *id, GError **error);

/* Applies what other connections have added to the lot. */
LB_MUST_CHECK bool lb_ledger_refresh_lot(LbLedger *self, LbLot *lot, GError **error);
