#include "document/lb-document.h"

#include "base/lb-output.h"
#include "base/lb-text.h"
#include "document/lb-xlsx-chart.h"
#include "table/lb-zip-xml.h"

#include <locale.h>
#include <math.h>

enum {
    PAPER_A4 = 9,
    MARGIN_TEXT_LIMIT = 60, /* Characters; a header or a footer takes 255 bytes in all. */
    WORKBOOK_LIMIT_MB = 1024,
};

#define TALLEST_ROW 409.0

typedef struct {
    const LbDocument *document;
    lxw_workbook *book;
    lxw_format *formats[LB_STYLE_COUNT][LB_CELL_TYPE_COUNT];
    size_t done;
    size_t total;
} Writer;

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

/* Excel reads _x0041_ in a string as "A", so its underscore is written that way too. */
static char *escape_underscores(const char *text)
{
    if (strstr(text, "_x") == NULL)
        return g_strdup(text);

    g_autoptr(GRegex) escape = g_regex_new("_(?=x[0-9A-Fa-f]{4}_)", 0, 0, NULL);

    return g_regex_replace_literal(escape, text, -1, 0, "_x005F_", 0, NULL);
}

static lxw_error write_cell(Writer *writer, lxw_worksheet *page, const LbCell *cell)
{
    lxw_format *format = get_format(writer, cell);

    if (cell->span > 1)
        worksheet_merge_range(page, cell->row, cell->column, cell->row,
                              (lxw_col_t)(cell->column + cell->span - 1), "", format);
    if (cell->type != LB_CELL_TEXT)
        return worksheet_write_number(page, cell->row, cell->column, cell->number, format);
    if (cell->text == NULL)
        return worksheet_write_blank(page, cell->row, cell->column, format);

    g_autofree char *text = escape_underscores(cell->text);

    /* The library passes a string of this shape through as the markup of rich text. */
    if (g_str_has_prefix(text, "<r>") && g_str_has_suffix(text, "</r>")) {
        lxw_rich_string_tuple parts[] = {{NULL, (char[]){"<"}}, {NULL, text + 1}};

        return worksheet_write_rich_string(page, cell->row, cell->column,
                                           (lxw_rich_string_tuple *[]){&parts[0], &parts[1], NULL},
                                           format);
    }
    return worksheet_write_string(page, cell->row, cell->column, text, format);
}

/* An ampersand starts a code in a header or a footer. */
static char *margin_text(const char *before, const char *text, const char *after)
{
    g_autofree char *cut =
        g_utf8_substring(text != NULL ? text : "", 0,
                         MIN(g_utf8_strlen(text != NULL ? text : "", -1), MARGIN_TEXT_LIMIT));
    GString *escaped = g_string_new(cut);

    g_string_replace(escaped, "&", "&&", 0);
    return g_string_free(g_string_append(g_string_prepend(escaped, before), after), FALSE);
}

static void set_up_page(const LbSheet *sheet, lxw_worksheet *page)
{
    g_autofree char *reference = margin_text("&R&8 ", sheet->document->reference, "");
    g_autofree char *header = margin_text("&C&\"Arial,Bold\"&9 ", sheet->document->mark, reference);
    g_autofree char *footer = margin_text("&L&8 ", sheet->document->footer, "&C&8&A&R&8&P / &N");

    worksheet_set_paper(page, PAPER_A4);
    if (sheet->landscape)
        worksheet_set_landscape(page);
    worksheet_set_margins(page, 0.45, 0.45, 0.55, 0.6);
    worksheet_fit_to_pages(page, 1, sheet->one_page ? 1 : 0);
    worksheet_center_horizontally(page);
    worksheet_gridlines(page, LXW_HIDE_ALL_GRIDLINES);
    worksheet_set_header(page, header);
    worksheet_set_footer(page, footer);
    /* Lot numbers are text on purpose, and need no green triangle. */
    worksheet_ignore_errors(page, LXW_IGNORE_NUMBER_STORED_AS_TEXT, "A1:XFD1048576");
    for (size_t i = 0; i < sheet->widths->len; i++)
        worksheet_set_column(page, (lxw_col_t)i, (lxw_col_t)i,
                             g_array_index(sheet->widths, double, i), NULL);
    if (!sheet->has_table)
        return;
    worksheet_freeze_panes(page, sheet->heading_row + 1, 0);
    worksheet_repeat_rows(page, sheet->heading_row, sheet->heading_row);
    worksheet_autofilter(page, sheet->heading_row, 0, sheet->table_end - 1,
                         (lxw_col_t)(sheet->widths->len - 1));
}

static bool fail_in_library(lxw_error result, GError **error)
{
    return lb_fail(error, LB_ERROR_STORAGE, "%s", lxw_strerror(result));
}

static bool write_sheet(Writer *writer, const LbSheet *sheet, GError **error)
{
    lxw_worksheet *page = workbook_add_worksheet(writer->book, sheet->name);
    lxw_error result = LXW_NO_ERROR;
    size_t next = 0;

    if (page == NULL)
        return fail_in_library(LXW_ERROR_PARAMETER_VALIDATION, error);
    set_up_page(sheet, page);
    for (uint32_t row = 0; row < sheet->heights->len && result == LXW_NO_ERROR; row++) {
        double height = MAX(g_array_index(sheet->heights, double, row), 6);

        for (; result == LXW_NO_ERROR && next < sheet->cells->len &&
               g_array_index(sheet->cells, LbCell, next).row == row;
             next++) {
            height =
                MAX(height, estimate_height(sheet, &g_array_index(sheet->cells, LbCell, next)));
            result = write_cell(writer, page, &g_array_index(sheet->cells, LbCell, next));
        }
        worksheet_set_row(page, row, ceil(height), NULL);
        /* Packing the file takes about as long again. */
        if (!lb_document_advance(writer->document, writer->done + next, 2 * writer->total, error))
            return false;
    }
    writer->done += next;
    for (size_t i = 0; i < sheet->pictures->len && result == LXW_NO_ERROR; i++) {
        const LbPicture *picture = &g_array_index(sheet->pictures, LbPicture, i);
        lxw_image_options options = {.x_offset = 4,
                                     .y_offset = 4,
                                     .x_scale = picture->scale / 0.75,
                                     .y_scale = picture->scale / 0.75};

        result = worksheet_insert_image_buffer_opt(page, picture->row, (lxw_col_t)picture->column,
                                                   g_bytes_get_data(picture->bytes, NULL),
                                                   g_bytes_get_size(picture->bytes), &options);
    }
    for (size_t i = 0; i < sheet->charts->len && result == LXW_NO_ERROR; i++)
        result = lb_xlsx_chart_insert(writer->book, page,
                                      &g_array_index(sheet->charts, LbSheetChart, i));
    return result == LXW_NO_ERROR || fail_in_library(result, error);
}

static bool write_book(const LbDocument *self, const char *draft, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(draft);
    g_autofree char *title = g_strdup(self->title);
    lxw_workbook_options options = {.tmpdir = folder};
    lxw_doc_properties properties = {.title = title, .company = self->options->company};
    Writer writer = {.document = self, .book = workbook_new_opt(draft, &options)};

    if (writer.book == NULL)
        return fail_in_library(LXW_ERROR_MEMORY_MALLOC_FAILED, error);
    workbook_set_properties(writer.book, &properties);
    /* Columns are measured in this font's digits. Where the library's own, Calibri, is missing,
     * they grow by a third and stretch the pictures. Arial 10 has digits as wide, and is
     * everywhere. */
    format_set_font_name(STAILQ_FIRST(writer.book->formats), "Arial");
    format_set_font_size(STAILQ_FIRST(writer.book->formats), 10);
    for (size_t i = 0; i < self->sheets->len; i++)
        writer.total += ((const LbSheet *)self->sheets->pdata[i])->cells->len;
    for (size_t i = 0; i < self->sheets->len; i++) {
        if (!write_sheet(&writer, self->sheets->pdata[i], error)) {
            lxw_workbook_free(writer.book);
            return false;
        }
    }

    const lxw_error result = workbook_close(writer.book);

    return result == LXW_NO_ERROR || fail_in_library(result, error);
}

/* On a full disk the library reports success for a file whose sheets are cut short. */
static bool is_whole(const char *draft)
{
    g_autoptr(GString) bytes = lb_text_read_bytes(draft, WORKBOOK_LIMIT_MB, NULL);

    return bytes != NULL && lb_zip_xml_is_whole(bytes);
}

bool lb_document_write_xlsx(const LbDocument *self, const char *path, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(path != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(LbOutput) output = lb_output_new(path, error);
    g_autoptr(GError) problem = NULL;

    if (output == NULL)
        return false;

    /* The library prints numbers by the locale, and a decimal comma spoils the file. */
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    const locale_t own = uselocale(plain);
    const bool written = write_book(self, lb_output_get_draft(output), &problem);

    uselocale(own);
    freelocale(plain);
    if (!lb_document_advance(self, 9, 10, error))
        return false;
    if (!written || !is_whole(lb_output_get_draft(output)))
        return lb_fail(error, LB_ERROR_STORAGE, _("Cannot write %s. Is the disk full? %s"), path,
                       problem != NULL ? problem->message : "");
    return lb_document_advance(self, 1, 1, error) && lb_output_commit(output, error);
}
