#include "document/lb-document-pdf.h"

#include "base/lb-text.h"
#include "document/lb-footer.h"
#include "drawing/lb-canvas.h"
#include "drawing/lb-photo.h"

#include <cairo-pdf.h>

#define A4_SHORT 595.28
#define A4_LONG 841.89
#define MARGIN 32.0
#define TOP 38.0
#define FOOT 22.0 /* Below the footer. */
#define ABOVE_FOOTER 10.0
#define PADDING 2.5
#define TALLEST_CELL 420.0
#define PAGE_NUMBER_WIDTH 110.0
#define TALLEST_FOOTER 64.0

/* Characters. More could not be read, and Pango's time grows with their square. */
enum {
    LONGEST_CELL = 8000
};

typedef struct {
    size_t first; /* Its first cell. */
    double height;
    bool new_page;
} Row;

/* A sheet and how it falls on its pages. */
typedef struct {
    cairo_t *cr;
    const LbDocument *document;
    PangoLayout *footer;
    const LbSheet *sheet;
    Row *rows; /* And one more, for the end. */
    double page[2];
    double scale;
    double y; /* From the top margin, before scaling. */
} Printer;

/* Each row is met twice: to count the pages, and to draw them. */
typedef struct {
    size_t rows_met;
    size_t rows;
    uint32_t page;
    uint32_t pages;
} Progress;

static const LbCell *get_cell(const Printer *printer, size_t index)
{
    return &g_array_index(printer->sheet->cells, LbCell, index);
}

/* A row never spans pages, so a very long note is set smaller. */
static PangoLayout *lay_out(const Printer *printer, const LbCell *cell)
{
    const LbLook *look = lb_style_get_look(cell->style);
    const double width = lb_sheet_measure(printer->sheet, cell->column, cell->span) - 2 * PADDING;
    g_autofree char *whole = lb_cell_format(cell);
    g_autofree char *text = lb_text_shorten(whole, LONGEST_CELL);
    double points = look->points;

    while (true) {
        PangoLayout *layout =
            lb_canvas_lay_out(printer->cr, text, points, look->bold, width,
                              look->centred ? PANGO_ALIGN_CENTER : PANGO_ALIGN_LEFT, false);

        if (lb_canvas_height_of(layout) <= TALLEST_CELL || points < 1)
            return layout;
        g_object_unref(layout);
        points *= 0.85;
    }
}

static bool advance(const Printer *printer, Progress *progress, GError **error)
{
    return lb_document_advance(printer->document, ++progress->rows_met, 2 * progress->rows, error);
}

static bool measure_rows(Printer *printer, Progress *progress, GError **error)
{
    const LbSheet *sheet = printer->sheet;
    size_t next = 0;

    for (uint32_t i = 0; i < sheet->heights->len; i++) {
        Row *row = &printer->rows[i];

        *row = (Row){next, g_array_index(sheet->heights, double, i), false};
        for (; next < sheet->cells->len && get_cell(printer, next)->row == i; next++) {
            g_autoptr(PangoLayout) layout = lay_out(printer, get_cell(printer, next));

            row->height = MAX(row->height, lb_canvas_height_of(layout) + PADDING);
        }
        if (!advance(printer, progress, error))
            return false;
    }
    printer->rows[sheet->heights->len].first = next;
    /* The room that a workbook keeps for its charts. */
    for (size_t i = 0; i < sheet->charts->len; i++)
        printer->rows[g_array_index(sheet->charts, LbSheetChart, i).row].height = 0;
    return true;
}

static bool repeats_heading(const LbSheet *sheet, uint32_t row)
{
    return sheet->has_table && row > sheet->heading_row && row < sheet->table_end;
}

/* As wide as an upright page lets it be, so that it is the same on all. */
static PangoLayout *lay_out_footer(cairo_t *cr, const char *text)
{
    return lb_canvas_lay_out(cr, text, 7, false, A4_SHORT - 2 * MARGIN - PAGE_NUMBER_WIDTH,
                             PANGO_ALIGN_LEFT, false);
}

static bool footer_fits(const char *text, void *cr)
{
    g_autoptr(PangoLayout) layout = lay_out_footer(cr, text);

    return lb_canvas_height_of(layout) <= TALLEST_FOOTER;
}

/* A footer of several lines grows upwards. */
static double find_footer_top(const Printer *printer)
{
    return printer->page[1] - FOOT - lb_canvas_height_of(printer->footer);
}

/* Returns the number of pages. */
static uint32_t paginate(Printer *printer)
{
    const LbSheet *sheet = printer->sheet;
    const double room = find_footer_top(printer) - ABOVE_FOOTER - TOP;
    uint32_t pages = 1;
    double y = 0;

    for (uint32_t i = 0; i < sheet->heights->len; i++)
        y += printer->rows[i].height;
    printer->scale =
        MIN((printer->page[0] - 2 * MARGIN) / lb_sheet_measure(sheet, 0, sheet->widths->len), 1);
    if (sheet->one_page) {
        printer->scale = MIN(printer->scale, room / y);
        return 1;
    }
    y = 0;
    for (uint32_t i = 0; i < sheet->heights->len; i++) {
        Row *row = &printer->rows[i];
        /* A section's title stays with the row that follows it. */
        const bool title =
            row->first < row[1].first && get_cell(printer, row->first)->style == LB_STYLE_SECTION;

        row->new_page =
            y > 0 && (y + row->height + (title ? row[1].height : 0)) * printer->scale > room;
        if (row->new_page) {
            pages++;
            y = repeats_heading(sheet, i) ? printer->rows[sheet->heading_row].height : 0;
        }
        y += row->height;
    }
    return pages;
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
    for (size_t i = printer->rows[row].first; i < printer->rows[row + 1].first; i++)
        draw_cell(printer, get_cell(printer, i), printer->rows[row].height);
    for (size_t i = 0; i < sheet->pictures->len; i++) {
        const LbPicture *picture = &g_array_index(sheet->pictures, LbPicture, i);

        if (picture->row == row)
            lb_photo_paint(printer->cr, picture->bytes,
                           (LbBox){lb_sheet_measure(sheet, 0, picture->column) + 3, printer->y + 3,
                                   picture->width, picture->height});
    }
    cairo_restore(printer->cr);
    printer->y += printer->rows[row].height;
}

static void end_page(Printer *printer, Progress *progress)
{
    const LbDocument *document = printer->document;
    const LbBox foot = {MARGIN, printer->page[1] - FOOT - 12, printer->page[0] - 2 * MARGIN, 14};
    const LbBox head = {MARGIN, 18, foot.width, 14};
    g_autofree char *number =
        g_strdup_printf("%s    %u / %u", printer->sheet->name, ++progress->page, progress->pages);

    lb_canvas_set_rgb(printer->cr, 0x555555, 1);
    if (document->mark != NULL)
        lb_canvas_text(printer->cr, document->mark, 9, true, PANGO_ALIGN_CENTER, head);
    if (document->reference != NULL)
        lb_canvas_text(printer->cr, document->reference, 7, false, PANGO_ALIGN_RIGHT, head);
    cairo_move_to(printer->cr, MARGIN, find_footer_top(printer));
    pango_cairo_show_layout(printer->cr, printer->footer);
    lb_canvas_text(printer->cr, number, 7, false, PANGO_ALIGN_RIGHT, foot);
    cairo_show_page(printer->cr);
    printer->y = 0;
}

static bool print_sheet(Printer *printer, Progress *progress, GError **error)
{
    const LbSheet *sheet = printer->sheet;

    cairo_pdf_surface_set_size(cairo_get_target(printer->cr), printer->page[0], printer->page[1]);
    for (uint32_t row = 0; row < sheet->heights->len; row++) {
        if (printer->rows[row].new_page) {
            end_page(printer, progress);
            if (repeats_heading(sheet, row))
                draw_row(printer, sheet->heading_row);
        }
        draw_row(printer, row);
        if (!advance(printer, progress, error))
            return false;
    }
    end_page(printer, progress);
    return true;
}

static bool print_sheets(const LbDocument *self, cairo_t *cr, GError **error)
{
    g_autofree Printer *printers = g_new0(Printer, self->sheets->len);
    g_autofree char *footer_text = lb_footer_make(self, footer_fits, cr);
    g_autoptr(PangoLayout) footer = lay_out_footer(cr, footer_text);
    Progress progress = {0};
    bool ok = true;

    for (size_t i = 0; i < self->sheets->len; i++) {
        const LbSheet *sheet = self->sheets->pdata[i];

        printers[i] = (Printer){
            .cr = cr,
            .document = self,
            .footer = footer,
            .sheet = sheet,
            .rows = g_new0(Row, sheet->heights->len + 1),
            .page = {sheet->landscape ? A4_LONG : A4_SHORT, sheet->landscape ? A4_SHORT : A4_LONG}};
        progress.rows += sheet->heights->len;
    }
    for (size_t i = 0; ok && i < self->sheets->len; i++) {
        ok = measure_rows(&printers[i], &progress, error);
        progress.pages += ok ? paginate(&printers[i]) : 0;
    }
    for (size_t i = 0; i < self->sheets->len; i++) {
        ok = ok && print_sheet(&printers[i], &progress, error);
        g_free(printers[i].rows);
    }
    return ok;
}

bool lb_document_write_pdf(const LbDocument *self, const char *path, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(path != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(GByteArray) bytes = g_byte_array_new();
    cairo_t *cr = lb_canvas_new_pdf(bytes, A4_SHORT, A4_LONG);

    cairo_pdf_surface_set_metadata(cairo_get_target(cr), CAIRO_PDF_METADATA_TITLE, self->title);
    if (print_sheets(self, cr, error))
        return lb_canvas_save_pdf(cr, bytes, path, error);
    cairo_destroy(cr);
    return false;
}
