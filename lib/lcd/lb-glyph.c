#include "lcd/lb-glyph.h"

#include "lb-config.h"
#include "lcd/lb-font-5x8.h"

static void *map_font(void *data G_GNUC_UNUSED)
{
    return g_mapped_file_new(LB_UNIFONT_HEX, FALSE, NULL);
}

/* Lines such as "0041:0000000018242442…", sorted by character. */
static GMappedFile *get_font(void)
{
    static GOnce once = G_ONCE_INIT;

    return g_once(&once, map_font, NULL);
}

bool lb_glyph_check_font(GError **error)
{
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    return get_font() != NULL ||
           lb_fail(error, LB_ERROR_NOT_FOUND, _("Cannot read %s. Install the package unifont"),
                   LB_UNIFONT_HEX);
}

static uint32_t read_hex(const char *at, size_t digits)
{
    uint32_t value = 0;

    for (size_t i = 0; i < digits; i++)
        value = value << 4 | ((uint32_t)g_ascii_xdigit_value(at[i]) & 0xF);
    return value;
}

bool lb_glyph_small(gunichar c, LbGlyph *glyph)
{
    g_return_val_if_fail(glyph != NULL, false);

    const uint64_t *shape = lb_font_5x8_find(c);

    *glyph = (LbGlyph){.width = 5, .height = 8};
    for (uint32_t y = 0; shape != NULL && y < glyph->height; y++)
        glyph->rows[y] = (uint16_t)(*shape >> (56 - 8 * y) & 0x1F);
    return shape != NULL || c == ' ';
}

bool lb_glyph_large(gunichar c, LbGlyph *glyph)
{
    g_return_val_if_fail(glyph != NULL, false);

    GMappedFile *font = get_font();
    const char *text = font != NULL ? g_mapped_file_get_contents(font) : NULL;
    size_t low = 0;
    size_t high = font != NULL ? g_mapped_file_get_length(font) : 0;

    *glyph = (LbGlyph){.width = 8, .height = 16};
    while (low < high) {
        size_t start = low + (high - low) / 2;
        size_t end = start;

        while (start > low && text[start - 1] != '\n')
            start--;
        while (end < high && text[end] != '\n')
            end++;

        const size_t length = end - start;

        if (length != 5 + 32 && length != 5 + 64)
            return false;

        const gunichar found = read_hex(text + start, 4);

        if (found == c) {
            const size_t digits = (length - 5) / 16;

            glyph->width = (uint32_t)digits * 4;
            for (size_t y = 0; y < glyph->height; y++)
                glyph->rows[y] = (uint16_t)read_hex(text + start + 5 + y * digits, digits);
            return true;
        }
        if (found < c)
            low = end + 1;
        else
            high = start;
    }
    return false;
}

/* Centres a narrow glyph in a wide cell, or merges the column pairs of a wide one. */
static void fit(LbGlyph *glyph, uint32_t width)
{
    for (size_t y = 0; glyph->width != width && y < glyph->height; y++) {
        const uint32_t row = glyph->rows[y];
        uint32_t fitted = width == 16 ? row << 4 : 0;

        for (uint32_t x = 0; width == 8 && x < 8; x++)
            fitted |= (row >> (2 * x) & 3) != 0 ? 1U << x : 0;
        glyph->rows[y] = (uint16_t)fitted;
    }
    glyph->width = width;
}

void lb_glyph_for_code(const LbRom *rom, uint16_t code, LbGlyph *glyph)
{
    g_return_if_fail(rom != NULL);
    g_return_if_fail(glyph != NULL);

    const gunichar found = lb_rom_decode(rom, code);
    const gunichar c = found != 0 ? found : ' ';

    if (lb_rom_has_big5(rom)) {
        lb_glyph_large(c, glyph);
        fit(glyph, code > UINT8_MAX ? 16 : 8);
    } else {
        lb_glyph_small(c, glyph);
    }
}
