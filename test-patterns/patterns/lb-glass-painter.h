/* Draws the glass as it looks: dots at their true size and pitch, in the panel's colour. */
#pragma once

#include "profile/lb-model.h"

#include <cairo.h>

/* Centres the viewing area in `width` x `height` at the largest scale that fits. */
void lb_glass_paint(cairo_t *cr, const LbModel *model, const LbBitmap *dots, bool lit, double width,
                    double height);
