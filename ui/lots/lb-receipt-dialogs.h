/* How deliveries join the waiting list and leave it. `parent` is the widget above which a dialog
 * opens. */
#pragma once

#include "session/lb-station.h"
#include "widgets/lb-list-row.h"

/* Previews a receipts file, with a choice of encoding and date order, and then imports it. */
void lb_receipt_ask_import(GtkWidget *parent, LbStation *station, const char *path);

void lb_receipt_ask_dismissal(GtkWidget *parent, LbStation *station, const LbDelivery *delivery);

LbListRow *lb_receipt_add_row(GtkListBox *list, const LbDelivery *delivery);
