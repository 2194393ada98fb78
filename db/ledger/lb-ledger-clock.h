/* A clock that has gone back, as a Raspberry Pi's does when it boots without a network. The ledger
 * remembers the latest time at which this bench recorded anything. */
#pragma once

#include "base/lb-date.h"
#include "sqlite/lb-ledger.h"

/* While the clock is behind that time, a sentence that says so; else NULL. The caller frees it. A
 * failure stays in the database, for the next call to report. */
char *lb_ledger_describe_clock(LbLedger *self);

/* Takes the clock to be right, and the remembered time to have been wrong. */
LB_MUST_CHECK bool lb_ledger_accept_clock(LbLedger *self, GError **error);

/* Inside a transaction: notes a record's time. Returns the remembered one if `now` is behind it,
 * and else LB_UNSET. */
int64_t lb_ledger_note_time(LbLedger *self, LbTime now);
