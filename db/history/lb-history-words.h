/* A state of the switching rules in words, in the current language. */
#pragma once

#include "sampling/lb-switching.h"
#include "sqlite/lb-ledger.h"

/* Why the state is what it is, and what would change it. The caller frees them. */
char *lb_history_explain(LbLedger *self, const LbSwitching *state);
char *lb_history_foresee(const LbSwitching *state);
