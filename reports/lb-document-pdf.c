#include "lb-document.h"

#include "lb-canvas.h"
#include "lb-photo.h"

#include <cairo-pdf.h>

#define A4_SHORT 595.28
#define A4_LONG 841.89
#define MARGIN 32.0
#define TOP 38.0
#define BOTTOM 42.0
#define PADDING 2.5

typedef struct {
    cairo_t *cr;
    const LbSheet *sheet;
    size_t *firsts;  /* For each row its first cell, and one more for the end. */
    double *heights; /* For each row. */
    double page[2];
    double scale;
    double y; /* From the top margin, before scaling. */
    uint32_t page_number;
} Printer;

static const LbCell *get_cell(const Printer *printer, size_t index)
{
    return &g_array_index(printer->sheet->cells, LbCell, index);
}

static PangoLayout *lay_out(const Printer *printer, const LbCell *cell)
{
    const LbLook *look = lb_style_get_look(cell->style);
    g_autofree char *text = lb_cell_format(cell);

    return lb_canvas_lay_out(printer->cr, text, look->points, look->bold,
                             lb_sheet_measure(printer->sheet, cell->column, cell->span) -
                                 2 * PADDING,
                             look->centred ? PANGO_ALIGN_CENTER : PANGO_ALIGN_LEFT, false);
}

static double measure_rows(Printer *printer)
{
    const LbSheet *sheet = printer->sheet;
    double total = 0;
    size_t next = 0;

    for (uint32_t row = 0; row < sheet->heights->len; row++) {
        printer->firsts[row] = next;
        printer->heights[row] = g_array_index(sheet->heights, double, row);
        for (; next < sheet->cells->len && get_cell(printer, next)->row == row; next++) {
            g_autoptr(PangoLayout) layout = lay_out(printer, get_cell(printer, next));

            printer->heights[row] =
                MAX(printer->heights[row], lb_canvas_height_of(layout) + PADDING);
        }
        total += printer->heights[row];
    }
    printer->firsts[sheet->heights->len] = next;
    return total;
}

static void draw_cell(const Printer *printer, const LbCell *cell, double height)
{
    cairo_t *cr = printer->cr;
    const LbLook *look = lb_style_get_look(cell->style);
    const double x = lb_sheet_measure(printer->sheet, 0, cell->column);
    g_autoptr(PangoLayout) layout = lay_out(printer, cell);

    cairo_rectangle(cr, x, printer->y, lb_sheet_measure(printer->sheet, cell->column, cell->span),
                    height);
    if (look->fill != 0) {
        lb_canvas_set_rgb(cr, look->fill, 1);
        cairo_fill_preserve(cr);
    }
    if (look->boxed) {
        lb_canvas_set_rgb(cr, 0xA9B4C2, 1);
        cairo_set_line_width(cr, 0.5);
        cairo_stroke(cr);
    }
    cairo_new_path(cr);
    lb_canvas_set_rgb(cr, look->ink, 1);
    cairo_move_to(cr, x + PADDING, printer->y + (height - lb_canvas_height_of(layout)) / 2);
    pango_cairo_show_layout(cr, layout);
    cairo_new_path(cr);
}

static void draw_row(Printer *printer, uint32_t row)
{
    const LbSheet *sheet = printer->sheet;
    const double width = lb_sheet_measure(sheet, 0, sheet->widths->len) * printer->scale;

    cairo_save(printer->cr);
    cairo_translate(printer->cr, (printer->page[0] - width) / 2, TOP);
    cairo_scale(printer->cr, printer->scale, printer->scale);
    for (size_t i = printer->firsts[row]; i < printer->firsts[row + 1]; i++)
        draw_cell(printer, get_cell(printer, i), printer->heights[row]);
    for (size_t i = 0; i < sheet->pictures->len; i++) {
        const LbPicture *picture = &g_array_index(sheet->pictures, LbPicture, i);

        if (picture->row == row)
            lb_photo_paint(printer->cr, picture->bytes,
                           (LbBox){lb_sheet_measure(sheet, 0, picture->column) + 3, printer->y + 3,
                                   picture->width, picture->height});
    }
    cairo_restore(printer->cr);
    printer->y += printer->heights[row];
}

static void end_page(Printer *printer)
{
    const LbDocument *document = printer->sheet->document;
    const LbBox foot = {MARGIN, printer->page[1] - BOTTOM + 8, printer->page[0] - 2 * MARGIN, 14};
    g_autofree char *number = g_strdup_printf("%u", ++printer->page_number);

    lb_canvas_set_rgb(printer->cr, 0x555555, 1);
    if (document->mark != NULL)
        lb_canvas_text(printer->cr, document->mark, 9, true, PANGO_ALIGN_CENTER,
                       (LbBox){MARGIN, 18, foot.width, 14});
    if (document->footer != NULL)
        lb_canvas_text(printer->cr, document->footer, 8, false, PANGO_ALIGN_LEFT, foot);
    lb_canvas_text(printer->cr, printer->sheet->name, 8, false, PANGO_ALIGN_CENTER, foot);
    lb_canvas_text(printer->cr, number, 8, false, PANGO_ALIGN_RIGHT, foot);
    cairo_show_page(printer->cr);
    printer->y = 0;
}

static bool print_sheet(Printer *printer, const LbSheet *sheet, size_t index, GError **error)
{
    const uint32_t rows = sheet->heights->len;
    g_autofree size_t *firsts = g_new0(size_t, rows + 1);
    g_autofree double *heights = g_new0(double, rows + 1);

    printer->sheet = sheet;
    printer->firsts = firsts;
    printer->heights = heights;
    printer->page[0] = sheet->landscape ? A4_LONG : A4_SHORT;
    printer->page[1] = sheet->landscape ? A4_SHORT : A4_LONG;
    cairo_pdf_surface_set_size(cairo_get_target(printer->cr), printer->page[0], printer->page[1]);

    const double room = printer->page[1] - TOP - BOTTOM;
    const double total = measure_rows(printer);

    printer->scale =
        MIN((printer->page[0] - 2 * MARGIN) / lb_sheet_measure(sheet, 0, sheet->widths->len), 1);
    if (sheet->one_page)
        printer->scale = MIN(printer->scale, (room - 1) / total);
    for (uint32_t row = 0; row < rows; row++) {
        if (printer->y > 0 && (printer->y + heights[row]) * printer->scale > room) {
            end_page(printer);
            if (sheet->has_table && row < sheet->table_end)
                draw_row(printer, sheet->heading_row);
        }
        draw_row(printer, row);
        if (!lb_document_advance(sheet->document, index * rows + row,
                                 (size_t)sheet->document->sheets->len * rows, error))
            return false;
    }
    end_page(printer);
    return true;
}

bool lb_document_write_pdf(const LbDocument *self, const char *path, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    Printer printer = {.cr = lb_canvas_new_pdf(bytes, A4_SHORT, A4_LONG)};

    cairo_pdf_surface_set_metadata(cairo_get_target(printer.cr), CAIRO_PDF_METADATA_TITLE,
                                   self->title);
    for (size_t i = 0; i < self->sheets->len; i++) {
        if (!print_sheet(&printer, self->sheets->pdata[i], i, error)) {
            cairo_destroy(printer.cr);
            return false;
        }
    }
    return lb_canvas_save_pdf(printer.cr, bytes, path, error);
}
