/* Dot shapes for characters. They are stand-ins: a ROM cannot be read over the bus, so the real
 * shapes may differ in detail. Safe to call from any thread. */
#pragma once

#include "lcd/lb-rom.h"

typedef struct {
    uint32_t width;
    uint32_t height;
    uint16_t rows[16]; /* Bit `width` - 1 is the left dot. */
} LbGlyph;

/* The 5x8 shape of `c`. False, with a blank glyph, if there is none. */
bool lb_glyph_small(gunichar c, LbGlyph *glyph);

/* The 8x16 or 16x16 shape of `c` in GNU Unifont. False, with a blank glyph, if there is none. */
bool lb_glyph_large(gunichar c, LbGlyph *glyph);

/* Whether GNU Unifont is installed. */
LB_MUST_CHECK bool lb_glyph_check_font(GError **error);

/* What `rom` shows for `code`, at the size of that code's cell. */
void lb_glyph_for_code(const LbRom *rom, uint16_t code, LbGlyph *glyph);
