#include "forms/lb-lot-label.h"

#include "lot/lb-describe.h"

#include <zint.h>

#define MARGIN 9.0
#define INNER (LB_LABEL_WIDTH - 2 * MARGIN)

/* In both languages, whatever the settings: a carton passes through many hands. */
static char *say_both(const char *text)
{
    const LbLanguage own = lb_language_override(LB_LANGUAGE_CHINESE);
    char *both = g_strdup_printf("%s %s", text, _(text));

    lb_language_override(own);
    return both;
}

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

/* Smaller rather than cut short, down to what a thermal printer still draws. */
static void paint_value(cairo_t *cr, const char *text, LbBox box)
{
    g_autoptr(PangoLayout) layout =
        lb_canvas_lay_out(cr, text, 10, true, 10000, PANGO_ALIGN_LEFT, true);
    int width = 0;

    pango_layout_get_size(layout, &width, NULL);
    lb_canvas_text(cr, text, CLAMP(9.7 * box.width / pango_units_to_double(MAX(width, 1)), 5.5, 10),
                   true, PANGO_ALIGN_LEFT, box);
}

void lb_lot_label_paint(cairo_t *cr, const LbLot *lot)
{
    g_return_if_fail(cr != NULL);
    g_return_if_fail(lot != NULL);
    g_return_if_fail(lot->closing != NULL);

    const bool accepted = lb_lot_get_verdict(lot) == LB_VERDICT_ACCEPT;
    g_autofree char *verdict = say_both(accepted ? N_("Accepted") : N_("Rejected"));
    g_autofree char *practice = say_both(N_("Practice"));
    g_autofree char *head = g_strjoin(" · ", verdict, lot->practice ? practice : NULL, NULL);
    g_autofree char *day = lb_time_format(lot->closing->at, "%F");
    g_autofree char *signature = g_strdup_printf("%s  %s", lot->closing->who, day);
    const LbDecimalText size = lb_decimal_format(lot->delivery.size, 0);
    const char *const rows[][2] = {{N_("Part number"), lot->delivery.model},
                                   {N_("Supplier"), lot->delivery.supplier},
                                   {N_("Lot number"), lot->delivery.lot_no},
                                   {N_("Lot size"), size.text},
                                   {N_("Inspector"), signature}};

    lb_canvas_set_rgb(cr, 0xFFFFFF, 1);
    cairo_rectangle(cr, 0, 0, LB_LABEL_WIDTH, LB_LABEL_HEIGHT);
    cairo_fill(cr);
    lb_canvas_set_rgb(cr, 0x000000, 1);
    cairo_set_line_width(cr, 2);
    cairo_rectangle(cr, MARGIN, MARGIN, INNER, 34);
    if (!accepted)
        cairo_fill_preserve(cr);
    cairo_stroke(cr);
    lb_canvas_set_rgb(cr, accepted ? 0x000000 : 0xFFFFFF, 1);
    lb_canvas_text(cr, head, lot->practice ? 15 : 22, true, PANGO_ALIGN_CENTER,
                   (LbBox){MARGIN, MARGIN, INNER, 34});
    lb_canvas_set_rgb(cr, 0x000000, 1);
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autofree char *name = say_both(rows[i][0]);
        const double y = 48 + 13.5 * (double)i;

        lb_canvas_text(cr, name, 8, false, PANGO_ALIGN_LEFT, (LbBox){MARGIN, y, 84, 13});
        paint_value(cr, rows[i][1], (LbBox){MARGIN + 84, y, INNER - 84, 13});
    }
    paint_barcode(cr, lot->report_no, (LbBox){MARGIN + 14, 120, INNER - 28, 30});
    lb_canvas_text(cr, lot->report_no, 8, false, PANGO_ALIGN_CENTER,
                   (LbBox){MARGIN, 151, INNER, 11});
}

bool lb_lot_label_save(const LbLot *lot, const char *path, GError **error)
{
    g_return_val_if_fail(lot != NULL, false);
    g_return_val_if_fail(path != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *name = g_ascii_strdown(path, -1);

    if (!g_str_has_suffix(name, ".pdf"))
        return lb_fail(error, LB_ERROR_USAGE, _("The name %s must end in %s"), path, ".pdf");
    if (lot->closing == NULL || lot->voiding != NULL)
        return lb_fail(error, LB_ERROR_REFUSED, _("Lot %s is open or void, so it has no label"),
                       lot->delivery.lot_no);

    g_autoptr(GByteArray) bytes = g_byte_array_new();
    cairo_t *cr = lb_canvas_new_pdf(bytes, LB_LABEL_WIDTH, LB_LABEL_HEIGHT);

    lb_lot_label_paint(cr, lot);
    return lb_canvas_save_pdf(cr, bytes, path, error);
}
