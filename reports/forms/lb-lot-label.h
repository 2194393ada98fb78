/* The label for a closed lot's cartons, with its report number as a Code 128 barcode. It is black
 * on white, for a thermal printer: a rejection is told by a black bar and a word. */
#pragma once

#include "drawing/lb-canvas.h"
#include "lot/lb-lot.h"

/* 100 x 60 mm, in points. */
#define LB_LABEL_WIDTH 283.46
#define LB_LABEL_HEIGHT 170.08

void lb_lot_label_paint(cairo_t *cr, const LbLot *lot);

/* A PDF of that size. Refuses a lot that is open or void. */
LB_MUST_CHECK bool lb_lot_label_save(const LbLot *lot, const char *path, GError **error);
