/* A lead's orders on switching. */
#pragma once

#include "history/lb-ledger-switching.h"
#include "ledger/lb-ledger-leads.h"

/* A lead's order: LB_EVENT_APPROVE_REDUCED, LB_EVENT_ORDER_NORMAL, or LB_EVENT_RESUME with the
 * corrective action as its `reason`. A NULL `class_id` means every class to which it applies.
 * Refused if it applies to none. */
LB_MUST_CHECK bool lb_ledger_order_switch(LbLedger *self, const LbSubject *subject,
                                          LbEventKind order, const LbSigner *signer,
                                          const char *reason, GError **error);

/* Inside a transaction: stores and seals an LB_ENTRY_SWITCH that is already signed. */
LB_MUST_CHECK bool lb_ledger_store_order(LbLedger *self, const LbSubject *subject,
                                         LbEventKind order, LbEntry *entry, GError **error);
