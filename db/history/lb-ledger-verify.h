/* Looks for records that were edited or removed, and judges every closed lot anew. */
#pragma once

#include "sqlite/lb-ledger.h"

typedef struct {
    uint32_t lots;
    uint32_t seals;
    char *last_seal;     /* NULL while nothing is sealed. */
    GPtrArray *problems; /* Sentences; empty if all is well. */
} LbVerification;

/* `seal`, unless NULL, is the start of a seal from a printed report, which must be there. Fails
 * only if the ledger cannot be read. */
LB_MUST_CHECK LbVerification *lb_ledger_verify(LbLedger *self, const char *seal, GError **error);
void lb_verification_free(LbVerification *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbVerification, lb_verification_free)
