/* QA leads and what only they may do. Until a lead is set up, a name is enough; from then on it
 * takes a lead's name and PIN. A PIN is kept as an Argon2id hash. */
#pragma once

#include "lot/lb-lot.h"
#include "sqlite/lb-ledger.h"

enum {
    LB_PIN_MIN_LENGTH = 4
};

typedef struct {
    const char *name;
    const char *pin; /* May be NULL. */
} LbSigner;

/* The caller frees them. */
LB_MUST_CHECK GStrv lb_ledger_list_leads(LbLedger *self, GError **error);

/* Returns the name to record, which the caller frees. After the third wrong PIN in a row the next
 * try must wait 5 s, and twice as long after each further one, up to 15 minutes. */
LB_MUST_CHECK char *lb_ledger_authorize(LbLedger *self, const LbSigner *signer, GError **error);

/* Adds a lead or changes a PIN; a NULL `pin` retires the lead. The last lead cannot retire. */
LB_MUST_CHECK bool lb_ledger_set_lead(LbLedger *self, const char *name, const char *pin,
                                      const LbSigner *signer, GError **error);

/* Takes and records a disposition, a review, an approval or a voiding. */
LB_MUST_CHECK bool lb_ledger_decide(LbLedger *self, LbLot *lot, LbEntry *entry,
                                    const LbSigner *signer, GError **error);
