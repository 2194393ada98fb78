/* Lots of one supplier, model and lot number. Bad goods must not come back as a new lot, so where
 * one such lot is rejected or held for its defects, the others get a hold of their own. */
#pragma once

#include "lot/lb-lot.h"
#include "sqlite/lb-ledger.h"

/* The LbLot of this delivery that are not void, the oldest first. The caller unrefs the array. */
LB_MUST_CHECK GPtrArray *lb_ledger_list_presentations(LbLedger *self, const LbDelivery *delivery,
                                                      GError **error);

/* Inside a transaction: adds the holds that are due, to `lot` for the others and to the others for
 * `lot`. For when a lot is opened, arrives from another bench, or gains a hold for its defects. */
LB_MUST_CHECK bool lb_ledger_compare_presentations(LbLedger *self, LbLot *lot, GError **error);

/* Inside a transaction: holds `lot` as presented before in `other`, unless it is so held. */
LB_MUST_CHECK bool lb_ledger_hold_for(LbLedger *self, LbLot *lot, const LbLot *other,
                                      LbMotive motive, GError **error);

/* The comparison for all lots that have arrived or whose suppliers were merged, in a transaction of
 * its own. Sets `added` if there are new records to send. */
LB_MUST_CHECK bool lb_ledger_compare_arrivals(LbLedger *self, bool *added, GError **error);

/* Sets `found` if another presentation calls for a hold on the lot, whenever that was closed. */
LB_MUST_CHECK bool lb_ledger_was_presented_before(LbLedger *self, const LbLot *lot, bool *found,
                                                  GError **error);
