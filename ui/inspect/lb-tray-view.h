/* A carton's stacks from the side and a tray from above, with one pocket marked. */
#pragma once

#include "sampling/lb-draw.h"
#include "widgets/lb-widgets.h"

#define LB_TYPE_TRAY_VIEW (lb_tray_view_get_type())
G_DECLARE_FINAL_TYPE(LbTrayView, lb_tray_view, LB, TRAY_VIEW, GtkDrawingArea)

void lb_tray_view_show(LbTrayView *self, const LbPacking *packing, uint32_t position);
