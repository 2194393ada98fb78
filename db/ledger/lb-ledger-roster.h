/* Who the leads are: what the sealed records say, in the server's order, on top of what ledger
 * format 1 kept for this bench alone. Inside a transaction. */
#pragma once

#include "lot/lb-entry.h"
#include "sqlite/lb-ledger.h"

typedef struct {
    char *key; /* The name, folded. */
    char *name;
    /* Of LbEntry: those in force. There are several where the lead had a PIN on several benches of
     * format 1. One without a credential only says that there is such a lead. */
    GPtrArray *records;
    char *old_hash; /* From format 1, until the PIN is changed; or NULL. */
} LbLead;

/* Of LbLead, by key. The caller unrefs it. */
GPtrArray *lb_ledger_read_roster(LbLedger *self);

/* By any spelling of the name. NULL if there is none. */
const LbLead *lb_roster_find(const GPtrArray *roster, const char *name);

/* An LB_ENTRY_LEAD or an LB_ENTRY_RETIREMENT. `credential` may be NULL. */
LbEntry *lb_roster_new_entry(LbEntryKind kind, const char *name, const char *credential);

/* Stores and seals one that no lead signs, since the lead was there before. */
void lb_ledger_carry_over(LbLedger *self, LbEntry *entry, LbMotive motive);

/* Gives each lead of format 1 a record, so that the plant learns of them. In its own transaction.
 */
LB_MUST_CHECK bool lb_ledger_announce_leads(LbLedger *self, GError **error);

/* Makes the leads those of `roster`, which another ledger gave. In its own transaction. */
LB_MUST_CHECK bool lb_ledger_impose_roster(LbLedger *self, const GPtrArray *roster, GError **error);
