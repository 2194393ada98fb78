/* Deliveries that wait for inspection. */
#pragma once

#include "lot/lb-lot.h"
#include "sqlite/lb-ledger.h"

/* Adds those of the LbDelivery that the ledger does not know, and counts them. With `dry_run` it
 * only counts. Each supplier becomes the ledger's spelling of it. */
LB_MUST_CHECK bool lb_ledger_add_receipts(LbLedger *self, GArray *deliveries, bool dry_run,
                                          uint32_t *added, GError **error);

/* Up to `limit` of the LbDelivery that no lot has taken up, the oldest first. `search`, unless
 * NULL, is looked for in supplier, model, lot number and purchase order. */
LB_MUST_CHECK GArray *lb_ledger_list_waiting(LbLedger *self, const char *search, uint32_t limit,
                                             GError **error);

/* Takes a delivery off the waiting list without inspecting it. */
LB_MUST_CHECK bool lb_ledger_dismiss_receipt(LbLedger *self, const LbDelivery *delivery,
                                             const char *who, GError **error);

/* Inside a transaction: the id of the waiting receipt for a delivery, or NULL. Fills the delivery's
 * empty fields from it. The caller frees it. */
char *lb_ledger_match_receipt(LbLedger *self, LbDelivery *delivery);
