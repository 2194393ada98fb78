/* What only a QA lead may do. Each dialog asks for the lead's name and, once leads exist, the PIN.
 * `parent` is the widget above which it opens. */
#pragma once

#include "history/lb-ledger-switching.h"
#include "session/lb-station.h"
#include "widgets/lb-dialog.h"

/* A disposition, a review, an approval or a voiding. All but the last are refused if the lot's
 * disposition changes while the dialog is open. */
void lb_lead_ask_decision(GtkWidget *parent, LbStation *station, const LbLot *lot,
                          LbEntryKind kind);

void lb_lead_ask_order(GtkWidget *parent, LbStation *station, const LbSubject *subject,
                       LbEventKind order);

/* Adds a lead, changes a PIN, or retires a lead. */
void lb_lead_ask_lead(GtkWidget *parent, LbStation *station);

/* Merges two of the suppliers. */
void lb_lead_ask_merge(GtkWidget *parent, LbStation *station, const char *const *suppliers);
