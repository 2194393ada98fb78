/* One spelling for each supplier. */
#pragma once

#include "sqlite/lb-ledger.h"

/* Inside a transaction. Returns the ledger's spelling, which the caller frees. */
char *lb_ledger_store_supplier(LbLedger *self, const char *key, const char *name);
