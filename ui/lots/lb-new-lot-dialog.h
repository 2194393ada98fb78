/* The dialog that opens a lot. */
#pragma once

#include "session/lb-station.h"
#include "widgets/lb-widgets.h"

/* Shows the plan as the form is filled, opens the lot and brings it into view. `delivery`, which
 * fills the form, and `resubmits` may be NULL. A resubmission's `delivery` is its original's. */
void lb_lot_ask_new(GtkWidget *parent, LbStation *station, const LbDelivery *delivery,
                    const char *resubmits);
