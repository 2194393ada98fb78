/* Patterns that are made of the controller's own characters. */
#include "patterns/lb-pattern.h"

#include "lcd/lb-glyph.h"

#define ANY_ROM (LB_FEATURE_CHARACTERS | LB_FEATURE_BIG5)

static uint32_t count_cells(const LbPanel *panel)
{
    return panel->columns * panel->rows;
}

static uint32_t divide_up(uint32_t a, uint32_t b)
{
    return (a + b - 1) / b;
}

/* The one-byte codes that show something. */
static uint32_t list_codes(const LbPanel *panel, uint8_t codes[256])
{
    uint32_t n = 0;

    for (uint32_t code = 0; code <= UINT8_MAX; code++) {
        if (code != ' ' && lb_rom_decode(panel->rom, (uint16_t)code) != 0)
            codes[n++] = (uint8_t)code;
    }
    return n;
}

static bool looks_like_any(const LbPanel *panel, uint8_t code, const uint8_t *others, uint32_t n)
{
    LbGlyph glyph;
    LbGlyph other;

    lb_glyph_for_code(panel->rom, code, &glyph);
    for (uint32_t i = 0; i < n; i++) {
        lb_glyph_for_code(panel->rom, others[i], &other);
        if (memcmp(glyph.rows, other.rows, sizeof glyph.rows) == 0)
            return true;
    }
    return false;
}

/* Letters and digits first, since they are the easiest to check at a glance. */
static void draw_positions(const LbPanel *panel, uint32_t page G_GNUC_UNUSED, LbFrame *frame)
{
    static const char first[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789abcdefghijklmnopqrstuvwxyz";
    uint8_t codes[256];
    const uint32_t n = list_codes(panel, codes);
    uint32_t cell = MIN(count_cells(panel), sizeof first - 1);

    frame->is_text = true;
    memcpy(frame->codes, first, cell);
    for (uint32_t i = 0; i < n && cell < count_cells(panel); i++) {
        if (lb_rom_decode(panel->rom, codes[i]) != LB_ROM_UNIDENTIFIED &&
            !looks_like_any(panel, codes[i], frame->codes, cell))
            frame->codes[cell++] = codes[i];
    }
}

static uint32_t count_rom_pages(const LbPanel *panel)
{
    uint8_t codes[256];

    return divide_up(list_codes(panel, codes), count_cells(panel));
}

static void draw_rom_page(const LbPanel *panel, uint32_t page, LbFrame *frame)
{
    uint8_t codes[256];
    const uint32_t n = list_codes(panel, codes);
    const uint32_t start = page * count_cells(panel);

    frame->is_text = true;
    memcpy(frame->codes, codes + start, MIN(count_cells(panel), n - start));
}

/* The ROM's name, then codes that are katakana in 0A and Cyrillic in 0T. */
static void draw_rom_id(const LbPanel *panel, uint32_t page G_GNUC_UNUSED, LbFrame *frame)
{
    const char *suffix = strrchr(lb_rom_get_title(panel->rom), '-') + 1;

    frame->is_text = true;
    memcpy(frame->codes, suffix, 2);
    for (uint32_t cell = 3; cell < MIN(count_cells(panel), 3 + 0xC8 - 0xB1); cell++)
        frame->codes[cell] = (uint8_t)(0xB1 + cell - 3);
}

static void draw_cgram(const LbPanel *panel, uint32_t page G_GNUC_UNUSED, LbFrame *frame)
{
    frame->is_text = true;
    frame->n_glyphs = LB_CGRAM_GLYPHS;
    for (uint32_t glyph = 0; glyph < LB_CGRAM_GLYPHS; glyph++) {
        for (uint32_t y = LB_CELL_HEIGHT - 1 - glyph; y < LB_CELL_HEIGHT; y++)
            frame->cgram[glyph][y] = 0x1F;
    }
    for (uint32_t cell = 0; cell < count_cells(panel); cell++)
        frame->codes[cell] = (uint8_t)(cell % panel->columns % LB_CGRAM_GLYPHS);
}

static uint32_t count_cursors(const LbPanel *panel G_GNUC_UNUSED)
{
    return 2;
}

static void draw_cursor(const LbPanel *panel, uint32_t page, LbFrame *frame)
{
    const char *word = page == 0 ? "Cursor" : "Blink";

    frame->is_text = true;
    frame->cursor = page == 0 ? LB_CURSOR_UNDERLINE : LB_CURSOR_BLINK;
    frame->cursor_cell = page == 0 ? (uint32_t)strlen(word) : count_cells(panel) - 1;
    memcpy(frame->codes, word, strlen(word));
}

static void put_big5(LbFrame *frame, size_t place, uint32_t index)
{
    const uint16_t code = lb_big5_code_at(index);

    frame->is_text = true;
    frame->codes[2 * place] = (uint8_t)(code >> 8);
    frame->codes[2 * place + 1] = (uint8_t)code;
}

static void draw_big5(const LbPanel *panel, uint32_t page, LbFrame *frame)
{
    uint32_t n_pages = 0;

    g_warn_if_fail(lb_text_pattern_draw(
        panel, "液晶模組進料檢驗\n繁體中文字型測試\n永東國酬愛鬱靈鷹\n「合格」，允收。", page,
        frame, &n_pages, NULL));
}

/* Level 1 above and level 2 below, each evenly from its first character to its last. */
static void draw_big5_levels(const LbPanel *panel, uint32_t page G_GNUC_UNUSED, LbFrame *frame)
{
    const uint32_t each = count_cells(panel) / 4;

    for (uint32_t i = 0; i < each; i++) {
        put_big5(frame, i, LB_BIG5_SYMBOLS + i * (LB_BIG5_LEVEL_1 - 1) / (each - 1));
        put_big5(frame, each + i,
                 LB_BIG5_SYMBOLS + LB_BIG5_LEVEL_1 + i * (LB_BIG5_LEVEL_2 - 1) / (each - 1));
    }
}

static uint32_t count_sweep(const LbPanel *panel)
{
    return divide_up(LB_BIG5_COUNT, count_cells(panel) / 2);
}

static void draw_sweep(const LbPanel *panel, uint32_t page, LbFrame *frame)
{
    const uint32_t each = count_cells(panel) / 2;

    for (uint32_t i = 0; i < each && page * each + i < LB_BIG5_COUNT; i++)
        put_big5(frame, i, page * each + i);
}

const LbPattern lb_rom_patterns[] = {
    {"per-character", N_("Every position"), N_("Each position shows its own character, whole."),
     ANY_ROM, .draw = draw_positions},
    {"rom-pages", N_("Character ROM"), N_("Every character on every page is whole."),
     LB_FEATURE_CHARACTERS, .count_pages = count_rom_pages, .draw = draw_rom_page},
    {"rom-id", N_("Which ROM"), N_("The script is as shown: 0A is katakana, 0T is Cyrillic."),
     LB_FEATURE_CHARACTERS, .draw = draw_rom_id},
    {"cgram", N_("Custom characters"), N_("The bars rise in eight even steps."),
     LB_FEATURE_CHARACTERS, .draw = draw_cgram},
    {"cursor", N_("Cursor"), N_("First an underline, then a blinking block."),
     LB_FEATURE_CHARACTERS, .count_pages = count_cursors, .draw = draw_cursor},
    {"half-width", N_("Half-width characters"), N_("Every character on every page is whole."),
     LB_FEATURE_BIG5, .count_pages = count_rom_pages, .draw = draw_rom_page},
    {"big5", N_("Big5 characters"), N_("The Chinese reads as shown."), LB_FEATURE_BIG5,
     .draw = draw_big5},
    {"big5-levels", N_("Big5, both levels"), N_("Common characters above, rare ones below."),
     LB_FEATURE_BIG5, .draw = draw_big5_levels},
    {"big5-sweep", N_("All of Big5"), N_("Every character on every page is whole."),
     LB_FEATURE_BIG5, .count_pages = count_sweep, .draw = draw_sweep},
    {NULL},
};
