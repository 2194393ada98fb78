/* How lots come in. `owner` is the widget above which a dialog opens. */
#pragma once

#include "session/lb-station.h"
#include "widgets/lb-dialog.h"

/* Shows the plan as the form is filled, opens the lot and brings it into view. `delivery`, which
 * fills the form, and `resubmits` may be NULL. */
void lb_lot_ask_new(void *owner, LbStation *station, const LbDelivery *delivery,
                    const char *resubmits);

/* Previews a receipts file, with a choice of encoding and date order, and then imports it. */
void lb_lot_ask_import(void *owner, LbStation *station, const char *path);

/* `id` is as for lb_list_add_row(). */
GtkWidget *lb_lot_add_delivery_row(GtkListBox *list, const LbDelivery *delivery, const char *id);
