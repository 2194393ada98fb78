/* A schematic of the module with its zones. Outline, viewing area and active area are to scale and
 * share one centre; the frame's width is a sketch, since the datasheets' text does not give it.
 * Places are micrometres right of and below that centre. */
#pragma once

#include "drawing/lb-canvas.h"
#include "lot/lb-lot.h"

typedef struct {
    const LbModel *model;
    const LbStandard *standard;
    double width; /* Of the area to draw in. */
    double height;
} LbOutline;

void lb_outline_paint(const LbOutline *self, cairo_t *cr);

/* A ring, or a filled disc for a defect, with a short text beside it unless that is NULL. */
void lb_outline_mark(const LbOutline *self, cairo_t *cr, const int64_t place[2], bool defect,
                     const char *text);

/* Marks each finding that stands and has a place. */
void lb_outline_mark_entries(const LbOutline *self, cairo_t *cr, const GPtrArray *entries,
                             bool with_unit);

/* The place under a point, and its region. */
LbRegion lb_outline_locate(const LbOutline *self, double x, double y, int64_t place[2]);
LbRegion lb_outline_find_region(const LbModel *model, const int64_t place[2]);
