/* A writer for tests that interrupt it. Each step is one transaction: it opens a lot, records a
 * whole unit of three entries, or closes the lot. */
#pragma once

#include "lb-test-ledger.h"

/* Takes the step after those that the ledger holds. */
bool workload_step(LbLedger *ledger, GError **error);

/* Checks that no step is there in part and that `verify` passes, and counts the steps. */
int64_t workload_check(LbLedger *ledger);

/* Kills a writer at so many seeded points, and checks the ledger after each. Returns how many of
 * them left a journal, and so fell inside a commit. */
uint32_t workload_kill(uint32_t points);
