/* Checks of the fixture, and what they mean for the units of a streak. */
#pragma once

#include "ledger/lb-ledger-streak.h"

/* Takes an LB_ENTRY_FIXTURE_CHECK. If it failed, the streak was the fixture's doing, so those of
 * its units whose lots are still open go back to uninspected. `closed` then names the lots that
 * were closed with such a unit, or is NULL; the caller frees it. */
LB_MUST_CHECK bool lb_ledger_record_fixture_check(LbLedger *self, LbEntry *entry, char **closed,
                                                  GError **error);
