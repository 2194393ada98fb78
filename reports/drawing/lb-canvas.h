/* Small helpers for drawing with cairo and Pango. */
#pragma once

#include "base/lb-error.h"

#include <pango/pangocairo.h>

typedef struct {
    double x;
    double y;
    double width;
    double height;
} LbBox;

/* Plain text, never markup. It wraps at `width`, or with `one_line` is cut there. Sizes are in the
 * context's own units. The caller unrefs the layout. */
PangoLayout *lb_canvas_lay_out(cairo_t *cr, const char *text, double size, bool bold, double width,
                               PangoAlignment alignment, bool one_line);

double lb_canvas_height_of(PangoLayout *layout);

/* One line in the current colour, in the middle of the box's height. */
void lb_canvas_text(cairo_t *cr, const char *text, double size, bool bold, PangoAlignment alignment,
                    LbBox box);

void lb_canvas_set_rgb(cairo_t *cr, uint32_t rgb, double alpha);

/* A surface whose bytes collect in `bytes`, for writing in one piece. */
cairo_t *lb_canvas_new_pdf(GByteArray *bytes, double width, double height);

/* Finishes and destroys that context, and saves the bytes. */
LB_MUST_CHECK bool lb_canvas_save_pdf(cairo_t *cr, const GByteArray *bytes, const char *path,
                                      GError **error);

/* Destroys a context on an image surface, and returns the image as a PNG. */
GBytes *lb_canvas_take_png(cairo_t *cr);
cairo_t *lb_canvas_new_image(uint32_t width, uint32_t height);
