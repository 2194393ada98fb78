#include "drawing/lb-sticker.h"

#include "drawing/lb-lettering.h"

#include <zint.h>

#define MARGIN 8.0
#define INNER (LB_LABEL_WIDTH - 2 * MARGIN)
#define NAME_WIDTH 74.0
#define SECOND_FIELD 158.0 /* From the margin. */
#define ROWS_TOP 49.0
#define ROWS_HEIGHT 84.0
#define SMALLEST 5.5 /* Points: what a printer of 203 dpi still draws. */
#define COMFORTABLE 6.5
#define SMALLEST_BOLD 12.0 /* Below it the strokes of a Chinese character run together. */

enum {
    MOST_LINES = 3
};

static void paint_barcode(cairo_t *cr, const char *text, LbBox box)
{
    struct zint_symbol *symbol = ZBarcode_Create();

    symbol->symbology = BARCODE_CODE128;
    symbol->show_hrt = 0;
    if (ZBarcode_Encode_and_Buffer_Vector(symbol, (const unsigned char *)text, 0, 0) < ZINT_ERROR) {
        const double scale = box.width / (double)symbol->vector->width;

        for (const struct zint_vector_rect *bar = symbol->vector->rectangles; bar != NULL;
             bar = bar->next)
            cairo_rectangle(cr, box.x + (double)bar->x * scale, box.y, (double)bar->width * scale,
                            box.height);
        cairo_fill(cr);
    } else {
        g_warning("No barcode for %s: %s", text, symbol->errtxt);
    }
    ZBarcode_Delete(symbol);
}

/* Smaller rather than cut short, down to what the printer still draws. */
static void paint_text(cairo_t *cr, const char *text, double size, bool bold,
                       PangoAlignment alignment, LbBox box)
{
    g_autoptr(PangoLayout) layout = NULL;

    while (true) {
        layout = lb_canvas_lay_out(cr, text, size,
                                   bold && (size >= SMALLEST_BOLD || g_str_is_ascii(text)),
                                   box.width, alignment, false);

        const int room = MAX((int)(box.height / (size * 1.15)), 1);

        if (pango_layout_get_line_count(layout) <= room)
            break;
        if (size <= SMALLEST) {
            pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
            pango_layout_set_height(layout, -room);
            break;
        }
        g_clear_object(&layout);
        size = MAX(size - 0.5, SMALLEST);
    }
    lb_lettering_show(cr, layout, box.x, box.y + (box.height - lb_canvas_height_of(layout)) / 2);
}

static uint32_t count_lines(cairo_t *cr, const LbStickerField *row)
{
    if (row[0].value == NULL)
        return 0;

    g_autoptr(PangoLayout) layout = lb_canvas_lay_out(cr, row[0].value, COMFORTABLE, true,
                                                      INNER - NAME_WIDTH, PANGO_ALIGN_LEFT, false);

    return (uint32_t)MIN(pango_layout_get_line_count(layout), MOST_LINES);
}

static void paint_field(cairo_t *cr, const LbStickerField *field, LbBox box)
{
    paint_text(cr, field->name, MIN(7.5, box.height / 1.15), false, PANGO_ALIGN_LEFT,
               (LbBox){box.x, box.y, NAME_WIDTH - 3, box.height});
    paint_text(cr, field->value, MIN(9.5, box.height / 1.15), true, PANGO_ALIGN_LEFT,
               (LbBox){box.x + NAME_WIDTH, box.y, box.width - NAME_WIDTH, box.height});
}

static void paint_rows(const LbSticker *self, cairo_t *cr)
{
    uint32_t lines[LB_STICKER_ROW_LIMIT];
    double shares = 0;
    double y = ROWS_TOP;

    /* A row's further lines are set small, and so need less room than its first. */
    for (size_t i = 0; i < LB_STICKER_ROW_LIMIT; i++) {
        lines[i] = count_lines(cr, self->rows[i]);
        shares += lines[i] > 0 ? 0.2 + 0.8 * lines[i] : 0;
    }
    for (size_t i = 0; i < LB_STICKER_ROW_LIMIT; i++) {
        const LbStickerField *row = self->rows[i];

        if (lines[i] == 0)
            continue;

        const double height = ROWS_HEIGHT * (0.2 + 0.8 * lines[i]) / shares;

        paint_field(cr, &row[0],
                    (LbBox){MARGIN, y, row[1].value != NULL ? SECOND_FIELD : INNER, height});
        if (row[1].value != NULL)
            paint_field(cr, &row[1],
                        (LbBox){MARGIN + SECOND_FIELD, y, INNER - SECOND_FIELD, height});
        y += height;
    }
}

void lb_sticker_paint(const LbSticker *self, cairo_t *cr)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(cr != NULL);

    const LbBox bar = {MARGIN, MARGIN, INNER, 27};

    lb_canvas_set_rgb(cr, 0xFFFFFF, 1);
    cairo_rectangle(cr, 0, 0, LB_LABEL_WIDTH, LB_LABEL_HEIGHT);
    cairo_fill(cr);
    lb_canvas_set_rgb(cr, 0x000000, 1);
    cairo_set_line_width(cr, 2);
    cairo_rectangle(cr, bar.x, bar.y, bar.width, bar.height);
    if (!self->good_news)
        cairo_fill_preserve(cr);
    cairo_stroke(cr);
    lb_canvas_set_rgb(cr, self->good_news ? 0x000000 : 0xFFFFFF, 1);
    paint_text(cr, self->heading, 20, true, PANGO_ALIGN_CENTER,
               (LbBox){bar.x + 4, bar.y, bar.width - 8, bar.height});
    lb_canvas_set_rgb(cr, 0x000000, 1);
    paint_text(cr, self->instruction, 9, true, PANGO_ALIGN_CENTER, (LbBox){MARGIN, 37, INNER, 11});
    paint_rows(self, cr);
    paint_barcode(cr, self->barcode, (LbBox){MARGIN + 15, 135, INNER - 30, 20});
    paint_text(cr, self->barcode, 7.5, false, PANGO_ALIGN_CENTER, (LbBox){MARGIN, 155, INNER, 9});
}
