/* Photos, and copies of profiles and standards, each by its SHA-256. */
#pragma once

#include "sqlite/lb-ledger.h"

/* Inside a transaction. Returns the SHA-256, which the caller frees. */
char *lb_ledger_store_blob(LbLedger *self, const void *bytes, size_t length);

LB_MUST_CHECK GBytes *lb_ledger_load_blob(LbLedger *self, const char *sha256, GError **error);
