/* The glass as a PNG of one pixel a dot, dark where the dot is on. */
#pragma once

#include "lcd/lb-frame.h"

LB_MUST_CHECK bool lb_glass_png_save(const LbBitmap *bitmap, const char *path, GError **error);

/* Reads a PNG as a profile's `dots` value: "WIDTHxHEIGHT:" and a bit a dot in Base64. Transparent
 * pixels are off. The caller frees it. */
LB_MUST_CHECK char *lb_glass_png_encode(const char *path, GError **error);
