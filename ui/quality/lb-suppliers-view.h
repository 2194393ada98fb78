/* The suppliers with their other names, and the lead's merge of two. */
#pragma once

#include "session/lb-station.h"
#include "widgets/lb-widgets.h"

#define LB_TYPE_SUPPLIERS_VIEW (lb_suppliers_view_get_type())
G_DECLARE_FINAL_TYPE(LbSuppliersView, lb_suppliers_view, LB, SUPPLIERS_VIEW, AdwBin)

void lb_suppliers_view_set_up(LbSuppliersView *self, LbStation *station);
