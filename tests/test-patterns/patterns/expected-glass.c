#include "expected-glass.h"

#include "lcd/lb-glyph.h"

#define IS(name) g_str_equal(pattern, name)

static bool has_small_cells(const LbPanel *panel)
{
    return g_str_equal(panel->driver->name, "ST7066U");
}

/* The checks rub out what they expect to find, and then want a blank glass. */
static void rub_out(LbBitmap *glass, const LbGlyph *glyph, uint32_t left, uint32_t top)
{
    for (uint32_t dot = 0; dot < glyph->width * glyph->height; dot++) {
        const uint32_t x = dot % glyph->width;
        const uint32_t y = dot / glyph->width;

        if (left + glyph->width <= glass->width && top + y < glass->height)
            glass->dots[(top + y) * glass->width + left + x] ^=
                (uint8_t)(glyph->rows[y] >> (glyph->width - 1 - x) & 1);
    }
}

static void rub_out_text(const LbPanel *panel, LbBitmap *glass, const char *text, uint32_t left,
                         uint32_t top)
{
    LbGlyph glyph;

    for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar c = *at == '\n' ? ' ' : g_utf8_get_char(at);

        g_assert_true((has_small_cells(panel) ? lb_glyph_small : lb_glyph_large)(c, &glyph));
        rub_out(glass, &glyph, left, top);
        left = *at == '\n' ? 0 : left + glyph.width;
        top += *at == '\n' ? glyph.height : 0;
    }
}

static void rub_out_code(const LbPanel *panel, LbBitmap *glass, uint32_t code, uint32_t place)
{
    LbGlyph glyph;

    lb_glyph_for_code(panel->rom, (uint16_t)code, &glyph);

    const uint32_t across = panel->width / glyph.width;

    rub_out(glass, &glyph, place % across * glyph.width, place / across * glyph.height);
}

static void rub_out_bar(const LbPanel *panel, LbBitmap *glass, uint32_t cell, uint32_t height)
{
    const LbGlyph bar = {5, height, {31, 31, 31, 31, 31, 31, 31, 31}};

    rub_out(glass, &bar, cell % panel->columns * 5, cell / panel->columns * 8 + 8 - height);
}

static void assert_blank(const LbBitmap *glass, const char *what)
{
    const uint8_t *dot = memchr(glass->dots, 1, (size_t)glass->width * glass->height);

    if (dot != NULL)
        g_error("%s: wrong dot at %td, %td", what, (dot - glass->dots) % (int)glass->width,
                (dot - glass->dots) / (int)glass->width);
}

void expected_assert_text(const LbPanel *panel, const char *text, const LbBitmap *glass)
{
    LbBitmap rest = *glass;

    rub_out_text(panel, &rest, text, 0, 0);
    assert_blank(&rest, text);
}

/* The ROM's one-byte codes that are not blank, or its Big5 codes by the datasheet's ranges. */
static GArray *list_codes(const LbPanel *panel, bool big5)
{
    GArray *codes = g_array_new(FALSE, FALSE, sizeof(uint32_t));

    for (uint32_t code = big5 ? 0xA140 : 1; code <= (big5 ? 0xD75FU : 0xFFU); code++) {
        const uint32_t trail = code & 0xFF;
        const bool is_big5 =
            (code <= 0xA3BF || (code >= 0xA440 && code <= 0xC67E) || code >= 0xC940) &&
            ((trail >= 0x40 && trail <= 0x7E) || (trail >= 0xA1 && trail <= 0xFE));

        if (big5 ? is_big5 : code != 0x20 && lb_rom_decode(panel->rom, (uint16_t)code) != 0)
            g_array_append_val(codes, code);
    }
    return codes;
}

static bool pages_through_rom(const char *pattern)
{
    return IS("rom-pages") || IS("half-width") || IS("big5-sweep");
}

static uint32_t count_places(const LbPanel *panel, const char *pattern)
{
    return panel->columns * panel->rows / (g_str_has_prefix(pattern, "big5") ? 2 : 1);
}

uint32_t expected_count_pages(const LbPanel *panel, const char *pattern)
{
    if (pages_through_rom(pattern)) {
        g_autoptr(GArray) codes = list_codes(panel, IS("big5-sweep"));

        return (codes->len - 1) / count_places(panel, pattern) + 1;
    }
    return IS("cursor") || g_str_has_suffix(pattern, "-stripes") ? 2 : 1;
}

/* -1 if the pattern has no rule for single dots. */
static int expect_dot(const LbPanel *panel, const char *pattern, uint32_t page, uint32_t x,
                      uint32_t y)
{
    if (IS("full-black") || IS("full-white") || IS("backlight"))
        return IS("full-black");
    if (IS("checkerboard") || IS("checkerboard-inverse"))
        return ((x & 1) == (y & 1)) == IS("checkerboard");
    if (IS("row-stripes") || IS("column-stripes"))
        return ((IS("row-stripes") ? y : x) & 1) == page;
    if (IS("border"))
        return x % (panel->width - 1) == 0 || y % (panel->height - 1) == 0;
    if (IS("left-part"))
        return x < (panel->width == 122 ? 61 : 64);
    return -1;
}

/* In the middle half of the rows: a solid block, and right of it a striped one. */
static void assert_crosstalk(const LbBitmap *glass)
{
    for (uint32_t y = 0; y < glass->height; y++) {
        const uint8_t *row = glass->dots + y * glass->width;
        const uint8_t *first = glass->dots + glass->height / 4 * glass->width;
        const bool middle = 4 * y >= glass->height && 4 * y < 3 * glass->height;
        uint32_t blocks = row[0];

        for (uint32_t x = 1; x < glass->width; x++)
            blocks += row[x] > row[x - 1];
        g_assert_cmpuint(blocks, ==, !middle ? 0 : y % 2 == 0 ? 2 : 1);
        if (middle)
            g_assert_cmpint(memcmp(row, first, glass->width / (1 + y % 2)), ==, 0);
    }
}

/* Under its two words, a frame round a slope that never jumps or falls. */
static void assert_slope(const LbPanel *panel, LbBitmap *glass)
{
    uint32_t before = 1;

    rub_out_text(panel, glass, "LEFT", 3, 1);
    rub_out_text(panel, glass, "RIGHT", glass->width - 43, glass->height - 17);
    for (uint32_t x = 1; x < glass->width - 1; x++) {
        uint32_t height = 0;

        for (uint32_t y = 1; y < glass->height; y++)
            height += lb_bitmap_get(glass, x, y);
        for (uint32_t y = 0; y < glass->height; y++)
            g_assert_cmpint(lb_bitmap_get(glass, x, y), ==, y == 0 || y >= glass->height - height);
        g_assert_cmpuint(height - before, <=, 1);
        before = height;
    }
    g_assert_cmpuint(before, ==, glass->height - 1);
}

/* No cell is blank, and no two are alike. */
static void assert_positions(const LbPanel *panel, const LbBitmap *glass)
{
    const uint32_t width = panel->width / panel->columns;
    const uint32_t height = panel->height / panel->rows;
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    for (uint32_t cell = 0; cell < panel->columns * panel->rows; cell++) {
        char *shape = g_malloc0(width * height + 1);

        for (uint32_t dot = 0; dot < width * height; dot++)
            shape[dot] = lb_bitmap_get(glass, cell % panel->columns * width + dot % width,
                                       cell / panel->columns * height + dot / width)
                             ? '#'
                             : '.';
        g_assert_nonnull(strchr(shape, '#'));
        if (!g_hash_table_add(seen, shape))
            g_error("cell %u repeats a shape", cell);
    }
}

/* From the first to the last character of each level, evenly. */
static void rub_out_levels(const LbPanel *panel, LbBitmap *glass)
{
    static const uint32_t levels[2][2] = {{408, 5400}, {5809, 2229}};
    g_autoptr(GArray) codes = list_codes(panel, true);
    const uint32_t each = count_places(panel, "big5") / 2;

    g_assert_cmphex(g_array_index(codes, uint32_t, levels[0][0]), ==, 0xA440);
    g_assert_cmphex(g_array_index(codes, uint32_t, levels[1][0]), ==, 0xC940);
    for (uint32_t i = 0; i < 2 * each; i++) {
        const uint32_t index = levels[i / each][0] + levels[i / each][1] * (i % each) / (each - 1);

        rub_out_code(panel, glass, g_array_index(codes, uint32_t, index), i);
    }
}

static void rub_out_characters(const LbModel *model, const char *pattern, uint32_t page,
                               LbBitmap *glass)
{
    const LbPanel *panel = &model->panel;
    const uint32_t places = count_places(panel, pattern);

    if (pages_through_rom(pattern)) {
        g_autoptr(GArray) codes = list_codes(panel, IS("big5-sweep"));

        for (uint32_t i = page * places; i < MIN(codes->len, (page + 1) * places); i++)
            rub_out_code(panel, glass, g_array_index(codes, uint32_t, i), i % places);
    } else if (IS("rom-id")) {
        rub_out_text(panel, glass, strstr(model->text, "rom = 0T") != NULL ? "0T" : "0A", 0, 0);
        for (uint32_t code = 0xB1; code <= 0xC7; code++)
            rub_out_code(panel, glass, code, 3 + code - 0xB1);
    } else if (IS("cgram")) {
        for (uint32_t cell = 0; cell < places; cell++)
            rub_out_bar(panel, glass, cell, 1 + cell % panel->columns % 8);
    } else if (IS("cursor")) {
        rub_out_text(panel, glass, page == 0 ? "Cursor" : "Blink", 0, 0);
        rub_out_bar(panel, glass, page == 0 ? 6 : places - 1, page == 0 ? 1 : 8);
    } else if (IS("big5")) {
        rub_out_text(panel, glass,
                     "液晶模組進料檢驗\n繁體中文字型測試\n永東國酬愛鬱靈鷹\n「合格」，允收。", 0,
                     0);
    } else if (IS("big5-levels")) {
        rub_out_levels(panel, glass);
    } else {
        g_assert_cmpstr(pattern, ==, "text");
        rub_out_text(panel, glass, "Lot 12", 0, 0);
    }
}

void expected_assert_page(const LbModel *model, const char *pattern, uint32_t page,
                          const LbBitmap *glass)
{
    const LbPanel *panel = &model->panel;
    LbBitmap rest = *glass;

    if (IS("crosstalk")) {
        assert_crosstalk(glass);
    } else if (IS("halves") || IS("graphics")) {
        assert_slope(panel, &rest);
    } else if (IS("per-character")) {
        assert_positions(panel, glass);
    } else if (expect_dot(panel, pattern, page, 0, 0) >= 0) {
        for (uint32_t dot = 0; dot < rest.width * rest.height; dot++)
            rest.dots[dot] ^=
                (uint8_t)expect_dot(panel, pattern, page, dot % rest.width, dot / rest.width);
        assert_blank(&rest, pattern);
    } else {
        rub_out_characters(model, pattern, page, &rest);
        assert_blank(&rest, pattern);
    }
}
