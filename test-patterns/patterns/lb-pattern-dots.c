/* Patterns that are drawn dot by dot. */
#include "patterns/lb-pattern.h"

#include "patterns/lb-glyph-dots.h"

typedef bool (*Shader)(const LbPanel *panel, uint32_t x, uint32_t y, uint32_t page);

static void shade(const LbPanel *panel, uint32_t page, LbFrame *frame, Shader is_on)
{
    for (uint32_t y = 0; y < panel->height; y++) {
        for (uint32_t x = 0; x < panel->width; x++)
            lb_bitmap_set(&frame->bitmap, x, y, is_on(panel, x, y, page));
    }
}

/* Defines draw_NAME(), for a pattern whose dot at x, y on a page is on if `rule` holds. */
#define DEFINE_DRAW(name, rule)                                                                    \
    static bool is_on_##name(const LbPanel *panel G_GNUC_UNUSED, uint32_t x G_GNUC_UNUSED,         \
                             uint32_t y G_GNUC_UNUSED, uint32_t page G_GNUC_UNUSED)                \
    {                                                                                              \
        return rule;                                                                               \
    }                                                                                              \
    static void draw_##name(const LbPanel *panel, uint32_t page, LbFrame *frame)                   \
    {                                                                                              \
        shade(panel, page, frame, is_on_##name);                                                   \
    }

/* A solid block and a striped one, whose shadows show in the blank glass above and below. Their
 * sides fall between character cells. */
static bool in_crosstalk_block(const LbPanel *panel, uint32_t x, uint32_t y)
{
    const uint32_t eighth = x / LB_CELL_WIDTH * LB_CELL_WIDTH * 8 / panel->width;

    if (y < panel->height / 4 || y >= panel->height * 3 / 4)
        return false;
    return eighth == 1 || eighth == 2 || ((eighth == 5 || eighth == 6) && y % 2 == 0);
}

static bool on_border(const LbPanel *panel, uint32_t x, uint32_t y)
{
    return x == 0 || y == 0 || x == panel->width - 1 || y == panel->height - 1;
}

/* One slope across the whole glass, which any swapped or mirrored part breaks. */
static bool under_ramp(const LbPanel *panel, uint32_t x, uint32_t y)
{
    return (panel->height - 1 - y) * panel->width <= x * panel->height || on_border(panel, x, y);
}

DEFINE_DRAW(black, true)
DEFINE_DRAW(white, false)
DEFINE_DRAW(checkerboard, (x + y) % 2 == 0)
DEFINE_DRAW(inverse, (x + y) % 2 == 1)
DEFINE_DRAW(rows, y % 2 == page)
DEFINE_DRAW(columns, x % 2 == page)
DEFINE_DRAW(border, on_border(panel, x, y))
DEFINE_DRAW(crosstalk, in_crosstalk_block(panel, x, y))
DEFINE_DRAW(left, x < panel->width / MAX(panel->n_chips, 2))
DEFINE_DRAW(ramp, under_ramp(panel, x, y))

static void label(LbFrame *frame, const char *text, uint32_t left, uint32_t top)
{
    LbGlyph glyph;

    for (const char *at = text; *at != '\0'; at++, left += glyph.width) {
        lb_glyph_large((gunichar)*at, &glyph);
        lb_glyph_dots_draw(&frame->bitmap, &glyph, left, top);
    }
}

static void draw_halves(const LbPanel *panel, uint32_t page, LbFrame *frame)
{
    draw_ramp(panel, page, frame);
    label(frame, "LEFT", 3, 1);
    label(frame, "RIGHT", panel->width - 43, panel->height - 17);
}

static uint32_t count_two(const LbPanel *panel G_GNUC_UNUSED)
{
    return 2;
}

const LbPattern lb_dot_patterns[] = {
    {"full-black", N_("Full black"), N_("Every dot is dark and even."), .draw = draw_black},
    {"full-white", N_("Full white"), N_("No dot is dark, and the glass is even."),
     .draw = draw_white},
    {"checkerboard", N_("Checkerboard"), N_("Dark and clear dots alternate everywhere."),
     .draw = draw_checkerboard},
    {"checkerboard-inverse", N_("Inverse checkerboard"), N_("Every dot has changed over."),
     .draw = draw_inverse},
    {"row-stripes", N_("Row stripes"), N_("Every other row is dark, with none doubled or missing."),
     .count_pages = count_two, .draw = draw_rows},
    {"column-stripes", N_("Column stripes"),
     N_("Every other column is dark, with none doubled or missing."), .count_pages = count_two,
     .draw = draw_columns},
    {"border", N_("Border"), N_("The outermost dots form an unbroken frame."), .draw = draw_border},
    {"crosstalk", N_("Crosstalk"), N_("The blocks cast no stripe or shadow on the clear glass."),
     .draw = draw_crosstalk},
    {"backlight", N_("Backlight"), N_("The light is even, and as bright as on other units."),
     .needs_backlight = true, .draw = draw_white},
    {"halves", N_("Left and right halves"), N_("One unbroken slope rises from LEFT to RIGHT."),
     LB_FEATURE_PAGED, .draw = draw_halves},
    {"left-part", N_("Left part"), N_("Only the left chip's part is dark."), LB_FEATURE_PAGED,
     .draw = draw_left},
    {"graphics", N_("Graphics"), N_("One unbroken slope rises from LEFT to RIGHT."),
     LB_FEATURE_BIG5, .draw = draw_halves},
    {NULL},
};
