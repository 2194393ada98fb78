/* The glass of a module, dot by dot. */
#pragma once

#include "profile/lb-model.h"
#include "widgets/lb-widgets.h"

#define LB_TYPE_GLASS_VIEW (lb_glass_view_get_type())
G_DECLARE_FINAL_TYPE(LbGlassView, lb_glass_view, LB, GLASS_VIEW, GtkDrawingArea)

/* Both are copied. A NULL `dots` is a blank glass, and a NULL `model` is nothing. */
void lb_glass_view_show(LbGlassView *self, LbModel *model, const LbBitmap *dots, bool lit);
