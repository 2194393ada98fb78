/* Fixture or module? The same electrical fault on three units in a row, in one lot or across lots,
 * is not counted again until the fixture has passed a check with a good module. */
#pragma once

#include "lot/lb-lot.h"
#include "sqlite/lb-ledger.h"

#define LB_CHECK_EMPTY "empty"
#define LB_CHECK_GOOD "good"

/* Sets `diagnosis` to that of the streak, which the caller frees, or to NULL. */
LB_MUST_CHECK bool lb_ledger_find_streak(LbLedger *self, char **diagnosis, GError **error);

/* Takes an LB_ENTRY_FIXTURE_CHECK. If it failed, the streak was the fixture's doing, so those of
 * its units whose lots are still open go back to uninspected. `closed` then names the lots that
 * were closed with such a unit, or is NULL; the caller frees it. */
LB_MUST_CHECK bool lb_ledger_record_fixture_check(LbLedger *self, LbEntry *entry, char **closed,
                                                  GError **error);
