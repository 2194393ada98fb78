/* Text of the user's choosing. */
#include "patterns/lb-pattern.h"

#include "patterns/lb-glyph-dots.h"

enum {
    HALF_WIDTH = 8,
    LINE_HEIGHT = 16,
};

typedef struct {
    const LbPanel *panel;
    LbFrame *frame;
    uint32_t page;
    uint32_t columns;
    uint32_t rows;
    uint32_t column;
    uint32_t line; /* Counted through all pages. */
} Layout;

static bool place(Layout *layout, gunichar c, GError **error)
{
    const LbRom *rom = layout->panel->rom;
    LbGlyph glyph = {0};
    uint16_t code = 0;

    if (rom != NULL && !lb_rom_encode(rom, c, &code, error))
        return false;
    if (rom == NULL && (g_unichar_iscntrl(c) || !lb_glyph_large(c, &glyph)))
        return lb_fail(error, LB_ERROR_REFUSED, _("The font has no shape for U+%04X"), c);

    const uint32_t cells = code > UINT8_MAX || glyph.width > HALF_WIDTH ? 2 : 1;

    /* A Big5 character must start on a word of the RAM. */
    if (rom != NULL && cells == 2)
        layout->column += layout->column % 2;
    if (layout->column + cells > layout->columns) {
        layout->column = 0;
        layout->line++;
    }
    if (layout->frame != NULL && layout->line / layout->rows == layout->page) {
        const uint32_t row = layout->line % layout->rows;
        const uint32_t cell = row * layout->columns + layout->column;

        if (rom == NULL) {
            lb_glyph_dots_draw(&layout->frame->bitmap, &glyph, layout->column * HALF_WIDTH,
                               row * LINE_HEIGHT);
        } else {
            layout->frame->codes[cell] = (uint8_t)(code >> 8);
            layout->frame->codes[cell + cells - 1] = (uint8_t)code;
        }
    }
    layout->column += cells;
    return true;
}

bool lb_text_pattern_draw(const LbPanel *panel, const char *text, uint32_t page, LbFrame *frame,
                          uint32_t *n_pages, GError **error)
{
    g_return_val_if_fail(panel != NULL, false);
    g_return_val_if_fail(n_pages != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    const bool in_rom = panel->rom != NULL;
    Layout layout = {.panel = panel,
                     .frame = frame,
                     .page = page,
                     .columns = in_rom ? panel->columns : panel->width / HALF_WIDTH,
                     .rows = in_rom ? panel->rows : panel->height / LINE_HEIGHT};

    if (!lb_text_check(text, _("The text"), true, LB_TEXT_NOTE, error))
        return false;
    if (frame != NULL)
        frame->is_text = in_rom;
    for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at)) {
        if (*at == '\n' || g_str_has_prefix(at, "\\n")) {
            at += *at == '\\';
            layout.column = 0;
            layout.line++;
        } else if (!place(&layout, g_utf8_get_char(at), error)) {
            return false;
        }
    }
    *n_pages = layout.line / layout.rows + 1;
    return true;
}
