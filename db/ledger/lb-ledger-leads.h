/* QA leads and what only they may do. Until a lead is set up, a name is enough; from then on it
 * takes a lead's name and PIN. Leads are sealed records, which all benches share. */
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

/* The LbEntry that set a PIN or retired a lead, the oldest first. The caller unrefs the array. */
LB_MUST_CHECK GPtrArray *lb_ledger_list_lead_changes(LbLedger *self, GError **error);

/* Gives a finished entry its `who` and, once there are leads, its signature. `lot_id` may be NULL.
 * After the third wrong PIN in a row the next try must wait 5 s, and twice as long after each
 * further one, up to 15 minutes. */
LB_MUST_CHECK bool lb_ledger_sign(LbLedger *self, const LbSigner *signer, LbEntry *entry,
                                  const char *lot_id, GError **error);

/* Adds a lead or changes a PIN; a NULL `pin` retires the lead. The last lead cannot retire. */
LB_MUST_CHECK bool lb_ledger_set_lead(LbLedger *self, const char *name, const char *pin,
                                      const LbSigner *signer, GError **error);

/* Takes and records a disposition, a review, an approval or a voiding. */
LB_MUST_CHECK bool lb_ledger_decide(LbLedger *self, LbLot *lot, LbEntry *entry,
                                    const LbSigner *signer, GError **error);
