#include "patterns/lb-glyph-dots.h"

void lb_glyph_dots_draw(LbBitmap *bitmap, const LbGlyph *glyph, uint32_t left, uint32_t top)
{
    g_return_if_fail(bitmap != NULL);
    g_return_if_fail(glyph != NULL);

    for (uint32_t y = 0; y < glyph->height; y++) {
        for (uint32_t x = 0; x < glyph->width; x++) {
            if ((glyph->rows[y] >> (glyph->width - 1 - x) & 1) != 0)
                lb_bitmap_set(bitmap, left + x, top + y, !lb_bitmap_get(bitmap, left + x, top + y));
        }
    }
}
