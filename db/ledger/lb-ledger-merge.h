/* A lead's word that two names are one supplier. */
#pragma once

#include "ledger/lb-ledger-leads.h"

/* Joins their histories under the name `into`, on every bench. Both must be known. It cannot be
 * undone. `remark` may be NULL. */
LB_MUST_CHECK bool lb_ledger_merge_suppliers(LbLedger *self, const char *name, const char *into,
                                             const LbSigner *signer, const char *remark,
                                             GError **error);
