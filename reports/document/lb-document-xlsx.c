#include "document/lb-document-xlsx.h"

#include "base/lb-output.h"
#include "base/lb-text.h"
#include "document/lb-footer.h"
#include "document/lb-xlsx-chart.h"
#include "document/lb-xlsx-text.h"
#include "table/lb-zip-xml.h"

#include <locale.h>
#include <math.h>

enum {
    PAPER_A4 = 9,
    FOOTER_COLUMNS = 100, /* Capitals in a line of the footer. */
    WORKBOOK_LIMIT_MB = 1024,
};

#define TALLEST_ROW 409.0
#define FOOTER_LINE_INCHES 0.16

typedef struct {
    const LbDocument *document;
    lxw_workbook *book;
    lxw_format *formats[LB_STYLE_COUNT][LB_CELL_TYPE_COUNT];
    const char *header;
    const char *footer;
    uint32_t footer_lines;
    lxw_error result; /* The library's first failure. */
    size_t done;
    size_t total;
} Writer;

/* Every result of the library goes through here. Returns whether all is well so far. */
static bool note(Writer *writer, lxw_error result)
{
    if (writer->result == LXW_NO_ERROR)
        writer->result = result;
    return writer->result == LXW_NO_ERROR;
}

static lxw_format *get_format(Writer *writer, const LbCell *cell)
{
    static const char *const number_formats[LB_CELL_TYPE_COUNT] = {
        "@",          "General",         "#,##0", "0.00%", "[<0.1]0.000;[<1]0.00;0.0",
        "yyyy-mm-dd", "yyyy-mm-dd hh:mm"};
    const LbLook *look = lb_style_get_look(cell->style);
    lxw_format **format = &writer->formats[cell->style][cell->type];

    if (*format != NULL)
        return *format;
    *format = workbook_add_format(writer->book);
    if (*format == NULL)
        return NULL;
    format_set_font_name(*format, "Arial");
    format_set_font_size(*format, look->points);
    format_set_font_color(*format, look->ink);
    format_set_num_format(*format, number_formats[cell->type]);
    format_set_align(*format, look->centred ? LXW_ALIGN_CENTER : LXW_ALIGN_LEFT);
    format_set_align(*format, LXW_ALIGN_VERTICAL_CENTER);
    format_set_text_wrap(*format);
    if (look->bold)
        format_set_bold(*format);
    if (look->fill != 0)
        format_set_bg_color(*format, look->fill);
    if (look->boxed) {
        format_set_border(*format, LXW_BORDER_THIN);
        format_set_border_color(*format, 0xA9B4C2);
    }
    return *format;
}

/* A spreadsheet does not fit a row to merged cells, so the wrapped height is estimated here. */
static double estimate_height(const LbSheet *sheet, const LbCell *cell)
{
    const LbLook *look = lb_style_get_look(cell->style);
    const double room = (lb_sheet_measure(sheet, cell->column, cell->span) - 4) / look->points;
    double line = 0;
    double word = 0;
    uint32_t lines = 1;

    for (const char *at = cell->type == LB_CELL_TEXT && cell->text != NULL ? cell->text : "";
         *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);
        const bool wide = g_unichar_iswide(c);
        const double narrow = g_unichar_isupper(c)              ? 0.7
                              : strchr(" .,:;'il", *at) != NULL ? 0.29
                                                                : 0.55;
        const double width = wide ? 1.02 : narrow * (look->bold ? 1.07 : 1);

        word = c == ' ' || wide ? 0 : word + width;
        line += width;
        if (c == '\n' || line > room) {
            lines++;
            word = c == '\n' || word > room ? 0 : word;
            line = c == '\n' ? 0 : MAX(word, width);
        }
    }
    return MIN(lines * look->points * 1.36 + 3, TALLEST_ROW);
}

static lxw_error write_cell(Writer *writer, lxw_worksheet *page, const LbCell *cell)
{
    lxw_format *format = get_format(writer, cell);

    if (format == NULL)
        return LXW_ERROR_MEMORY_MALLOC_FAILED;
    if (cell->span > 1)
        note(writer, worksheet_merge_range(page, cell->row, cell->column, cell->row,
                                           (lxw_col_t)(cell->column + cell->span - 1), "", format));
    if (cell->type != LB_CELL_TEXT)
        return worksheet_write_number(page, cell->row, cell->column, cell->number, format);
    if (cell->text == NULL)
        return worksheet_write_blank(page, cell->row, cell->column, format);

    g_autofree char *text = lb_xlsx_text_escape(cell->text);

    /* The library passes a string of this shape through as the markup of rich text. */
    if (g_str_has_prefix(text, "<r>") && g_str_has_suffix(text, "</r>")) {
        lxw_rich_string_tuple parts[] = {{NULL, (char[]){"<"}}, {NULL, text + 1}};

        return worksheet_write_rich_string(page, cell->row, cell->column,
                                           (lxw_rich_string_tuple *[]){&parts[0], &parts[1], NULL},
                                           format);
    }
    return worksheet_write_string(page, cell->row, cell->column, text, format);
}

static char *spell_header(const LbDocument *document)
{
    g_autofree char *mark = lb_xlsx_text_escape_margin(document->mark, 9);
    g_autofree char *reference = lb_xlsx_text_escape_margin(document->reference, 8);

    return g_strconcat("&C&\"Arial,Bold\"", mark, "&R", reference, NULL);
}

/* The sheet's name and the page stand on the last line, since the others may reach that far. */
static char *spell_footer(const char *text)
{
    g_autofree char *left = lb_xlsx_text_escape_margin(text, 8);
    g_autofree char *drop = g_strnfill(lb_footer_count_lines(text, FOOTER_COLUMNS) - 1, '\n');

    return g_strconcat("&L", left, "&R&8", drop, "&A    &P / &N", NULL);
}

static bool footer_fits(const char *text, void *data G_GNUC_UNUSED)
{
    g_autofree char *footer = spell_footer(text);

    return lb_xlsx_text_measure(footer) <= LB_XLSX_MARGIN_LIMIT;
}

static void set_up_page(Writer *writer, const LbSheet *sheet, lxw_worksheet *page)
{
    worksheet_set_paper(page, PAPER_A4);
    if (sheet->landscape)
        worksheet_set_landscape(page);
    worksheet_set_margins(page, 0.45, 0.45, 0.55,
                          0.6 + (writer->footer_lines - 1) * FOOTER_LINE_INCHES);
    worksheet_fit_to_pages(page, 1, sheet->one_page ? 1 : 0);
    worksheet_center_horizontally(page);
    worksheet_gridlines(page, LXW_HIDE_ALL_GRIDLINES);
    note(writer, worksheet_set_header(page, writer->header));
    note(writer, worksheet_set_footer(page, writer->footer));
    /* Lot numbers are text on purpose, and need no green triangle. */
    note(writer, worksheet_ignore_errors(page, LXW_IGNORE_NUMBER_STORED_AS_TEXT, "A1:XFD1048576"));
    for (size_t i = 0; i < sheet->widths->len; i++)
        note(writer, worksheet_set_column(page, (lxw_col_t)i, (lxw_col_t)i,
                                          g_array_index(sheet->widths, double, i), NULL));
    if (!sheet->has_table)
        return;
    worksheet_freeze_panes(page, sheet->heading_row + 1, 0);
    note(writer, worksheet_repeat_rows(page, sheet->heading_row, sheet->heading_row));
    note(writer, worksheet_autofilter(page, sheet->heading_row, 0, sheet->table_end - 1,
                                      (lxw_col_t)(sheet->widths->len - 1)));
}

static bool check_library(const Writer *writer, GError **error)
{
    return writer->result == LXW_NO_ERROR ||
           lb_fail(error, LB_ERROR_INVALID, "%s", lxw_strerror(writer->result));
}

static void write_drawings(Writer *writer, const LbSheet *sheet, lxw_worksheet *page)
{
    for (size_t i = 0; i < sheet->pictures->len; i++) {
        const LbPicture *picture = &g_array_index(sheet->pictures, LbPicture, i);
        lxw_image_options options = {.x_offset = 4,
                                     .y_offset = 4,
                                     .x_scale = picture->scale / 0.75,
                                     .y_scale = picture->scale / 0.75};

        note(writer,
             worksheet_insert_image_buffer_opt(page, picture->row, (lxw_col_t)picture->column,
                                               g_bytes_get_data(picture->bytes, NULL),
                                               g_bytes_get_size(picture->bytes), &options));
    }
    for (size_t i = 0; i < sheet->charts->len; i++)
        note(writer, lb_xlsx_chart_insert(writer->book, page,
                                          &g_array_index(sheet->charts, LbSheetChart, i)));
}

static bool write_sheet(Writer *writer, const LbSheet *sheet, GError **error)
{
    lxw_worksheet *page = workbook_add_worksheet(writer->book, sheet->name);
    size_t next = 0;

    if (!note(writer, page != NULL ? LXW_NO_ERROR : LXW_ERROR_PARAMETER_VALIDATION))
        return check_library(writer, error);
    set_up_page(writer, sheet, page);
    for (uint32_t row = 0; row < sheet->heights->len; row++) {
        double height = MAX(g_array_index(sheet->heights, double, row), 6);

        for (; next < sheet->cells->len && g_array_index(sheet->cells, LbCell, next).row == row;
             next++) {
            const LbCell *cell = &g_array_index(sheet->cells, LbCell, next);

            height = MAX(height, estimate_height(sheet, cell));
            note(writer, write_cell(writer, page, cell));
        }
        note(writer, worksheet_set_row(page, row, ceil(height), NULL));
        /* Packing the file takes about as long again. */
        if (!check_library(writer, error) ||
            !lb_document_advance(writer->document, writer->done + next, 2 * writer->total, error))
            return false;
    }
    writer->done += next;
    write_drawings(writer, sheet, page);
    return check_library(writer, error);
}

/* Columns are measured in the digits of the workbook's first font. Where the library's own,
 * Calibri, is missing, they grow by a third and stretch the pictures. Arial 10 has digits as wide,
 * and is everywhere. The library has no call for this, so it is done through its undocumented list
 * of formats; a test reads the font back, and so fails on a version that keeps it elsewhere. */
static void set_default_font(lxw_workbook *book)
{
    lxw_format *first = STAILQ_FIRST(book->formats);

    g_return_if_fail(first != NULL);

    format_set_font_name(first, "Arial");
    format_set_font_size(first, 10);
}

static lxw_error set_properties(lxw_workbook *book, const LbDocument *document)
{
    const char *name = document->options->company;
    g_autofree char *title = g_strdup(document->title);
    g_autofree char *company = name != NULL ? lb_xlsx_text_escape(name) : NULL;

    return workbook_set_properties(book, &(lxw_doc_properties){.title = title, .company = company});
}

static bool fill_book(lxw_workbook *book, const LbDocument *self, GError **error)
{
    g_autofree char *header = spell_header(self);
    g_autofree char *footer_text = lb_footer_make(self, footer_fits, NULL);
    g_autofree char *footer = spell_footer(footer_text);
    Writer writer = {.document = self,
                     .book = book,
                     .header = header,
                     .footer = footer,
                     .footer_lines = lb_footer_count_lines(footer_text, FOOTER_COLUMNS)};

    note(&writer, set_properties(book, self));
    set_default_font(book);
    for (size_t i = 0; i < self->sheets->len; i++)
        writer.total += ((const LbSheet *)self->sheets->pdata[i])->cells->len;
    for (size_t i = 0; i < self->sheets->len; i++) {
        if (!write_sheet(&writer, self->sheets->pdata[i], error))
            return false;
    }
    return check_library(&writer, error);
}

/* On a full disk the library reports success for a file whose sheets are cut short. */
static bool close_book(lxw_workbook *book, const char *draft, GError **error)
{
    const lxw_error result = workbook_close(book);

    if (result != LXW_NO_ERROR)
        return lb_fail(error, LB_ERROR_STORAGE, "%s", lxw_strerror(result));

    g_autoptr(GString) bytes = lb_text_read_bytes(draft, WORKBOOK_LIMIT_MB, error);

    return bytes != NULL && lb_zip_xml_check(bytes, error);
}

static bool write_book(const LbDocument *self, const char *draft, const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(draft);
    lxw_workbook *book = workbook_new_opt(draft, &(lxw_workbook_options){.tmpdir = folder});
    g_autoptr(GError) problem = NULL;

    if (book == NULL)
        return lb_fail(error, LB_ERROR_STORAGE, _("Cannot write %s: %s"), path,
                       lxw_strerror(LXW_ERROR_MEMORY_MALLOC_FAILED));
    if (!fill_book(book, self, &problem)) {
        /* Exported but not documented. The one other way to free it would first pack it all. */
        lxw_workbook_free(book);
        return lb_document_advance(self, 1, 2, error) &&
               lb_fail(error, LB_ERROR_STORAGE, _("Cannot write %s: %s"), path, problem->message);
    }
    return close_book(book, draft, &problem) ||
           lb_fail(error, LB_ERROR_STORAGE, _("Cannot write %s. Is the disk full? %s"), path,
                   problem->message);
}

bool lb_document_write_xlsx(const LbDocument *self, const char *path, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(path != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(LbOutput) output = lb_output_new(path, error);

    if (output == NULL)
        return false;

    /* The library prints numbers by the locale, and a decimal comma spoils the file. */
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    const locale_t own = uselocale(plain);
    const bool written = write_book(self, lb_output_get_draft(output), path, error);

    uselocale(own);
    freelocale(plain);
    return written && lb_document_advance(self, 1, 1, error) && lb_output_commit(output, error);
}
