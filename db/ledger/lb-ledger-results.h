/* The summaries of a closed lot, which lists, switching and figures read in place of its entries.
 * Inside a transaction. */
#pragma once

#include "lot/lb-lot.h"
#include "sqlite/lb-ledger.h"

void lb_ledger_store_results(LbLedger *self, const LbLot *lot);

/* Whether the stored ones are what the lot's entries give. */
bool lb_ledger_results_match(LbLedger *self, const LbLot *lot);
