/* Between a frame's codes and its dots. */
#include "patterns/lb-pattern.h"

#include "patterns/lb-glyph-dots.h"

void lb_frame_init(LbFrame *frame, const LbPanel *panel)
{
    g_return_if_fail(frame != NULL);
    g_return_if_fail(panel != NULL);

    *frame = (LbFrame){.bitmap = {.width = panel->width, .height = panel->height}};
    memset(frame->codes, ' ', sizeof frame->codes);
}

static void get_cell(const LbFrame *frame, const LbPanel *panel, uint32_t cell,
                     uint8_t rows[LB_CELL_HEIGHT])
{
    for (uint32_t y = 0; y < LB_CELL_HEIGHT; y++) {
        rows[y] = 0;
        for (uint32_t x = 0; x < LB_CELL_WIDTH; x++)
            rows[y] =
                (uint8_t)(rows[y] << 1 |
                          lb_bitmap_get(&frame->bitmap, cell % panel->columns * LB_CELL_WIDTH + x,
                                        cell / panel->columns * LB_CELL_HEIGHT + y));
    }
}

/* CGRAM gives the same dots whichever ROM is fitted, so even a full block is made of it. */
static bool tile(LbFrame *frame, const LbPanel *panel, GError **error)
{
    static const uint8_t blank[LB_CELL_HEIGHT];

    frame->is_text = true;
    for (uint32_t cell = 0; cell < panel->columns * panel->rows; cell++) {
        uint8_t rows[LB_CELL_HEIGHT];
        uint32_t glyph = 0;

        get_cell(frame, panel, cell, rows);
        if (memcmp(rows, blank, sizeof rows) == 0)
            continue;
        while (glyph < frame->n_glyphs && memcmp(rows, frame->cgram[glyph], sizeof rows) != 0)
            glyph++;
        if (glyph == LB_CGRAM_GLYPHS)
            return lb_fail(error, LB_ERROR_REFUSED,
                           _("The picture needs more than the %d different cells that CGRAM holds"),
                           LB_CGRAM_GLYPHS);
        memcpy(frame->cgram[glyph], rows, sizeof rows);
        frame->n_glyphs = MAX(frame->n_glyphs, glyph + 1);
        frame->codes[cell] = (uint8_t)glyph;
    }
    return true;
}

static void render(LbFrame *frame, const LbPanel *panel)
{
    const uint32_t width = panel->width / panel->columns;
    const uint32_t height = panel->height / panel->rows;

    for (uint32_t cell = 0; cell < panel->columns * panel->rows; cell++) {
        const bool wide = lb_rom_has_big5(panel->rom) && frame->codes[cell] >= 0xA1;
        const uint32_t code =
            wide ? (uint32_t)frame->codes[cell] << 8 | frame->codes[cell + 1] : frame->codes[cell];
        const bool at_cursor = frame->cursor != LB_CURSOR_NONE && cell == frame->cursor_cell;
        LbGlyph glyph;

        lb_glyph_for_code(panel->rom, (uint16_t)code, &glyph);
        for (uint32_t y = 0; y < LB_CELL_HEIGHT; y++) {
            if (code < frame->n_glyphs)
                glyph.rows[y] = frame->cgram[code][y];
            if (at_cursor && (frame->cursor == LB_CURSOR_BLINK || y == LB_CELL_HEIGHT - 1))
                glyph.rows[y] = 0x1F;
        }
        lb_glyph_dots_draw(&frame->bitmap, &glyph, cell % panel->columns * width,
                           cell / panel->columns * height);
        cell += wide;
    }
}

bool lb_frame_finish(LbFrame *frame, const LbPanel *panel, GError **error)
{
    g_return_val_if_fail(frame != NULL, false);
    g_return_val_if_fail(panel != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    if (frame->is_text)
        render(frame, panel);
    else if ((panel->driver->features & LB_FEATURE_CHARACTERS) != 0)
        return tile(frame, panel, error);
    return true;
}
