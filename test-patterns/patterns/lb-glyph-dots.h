/* Glyphs on a bitmap. */
#pragma once

#include "lcd/lb-frame.h"
#include "lcd/lb-glyph.h"

/* Inverts the dots of `glyph`, whose top left corner is at `left`, `top`. */
void lb_glyph_dots_draw(LbBitmap *bitmap, const LbGlyph *glyph, uint32_t left, uint32_t top);
