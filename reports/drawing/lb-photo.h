/* Photos and logos. */
#pragma once

#include "drawing/lb-canvas.h"

enum {
    LB_PHOTO_FILE_LIMIT_MB = 32,
    LB_PHOTO_MEGAPIXEL_LIMIT = 64,
    LB_PHOTO_LONG_SIDE = 1600,
};

/* Reads a JPEG or PNG, turns it upright, shrinks it to at most LB_PHOTO_LONG_SIDE pixels, and
 * returns it as a JPEG on white, without the camera's notes. */
LB_MUST_CHECK GBytes *lb_photo_import(const char *path, GError **error);

/* Width and height from the header alone. */
bool lb_photo_measure(GBytes *bytes, uint32_t pixels[2]);

/* Stretches the picture over the box. */
void lb_photo_paint(cairo_t *cr, GBytes *bytes, LbBox box);
