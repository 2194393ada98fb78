/* What may be added to a lot, and when. */
#pragma once

#include "lot/lb-lot.h"

/* Refuses a lot that is closed or voided. */
LB_MUST_CHECK bool lb_lot_check_open(const LbLot *lot, GError **error);

/* Checks a new entry against the lot as it stands, and fills in what follows from the lot: a
 * finding's default zone, a replacement's position, a closing's verdict. */
LB_MUST_CHECK bool lb_lot_check(const LbLot *lot, LbEntry *entry, GError **error);

/* Checks only that an entry from storage can be applied at all. */
LB_MUST_CHECK bool lb_lot_check_stored(const LbLot *lot, LbEntry *entry, GError **error);
