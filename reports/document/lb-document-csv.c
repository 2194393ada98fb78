#include "document/lb-document-csv.h"

#include "base/lb-output.h"

/* What Excel would run. It also takes the full-width signs. */
#define FORMULA "^\\s*[-=+@＝＋－＠]"

/* What Excel would turn into a number, a date, a time or a truth value: 000123, 22E1, DEC26. */
#define CONVERTED                                                                                  \
    "^\\s*(true|false|(?=.*\\d)([\\d\\s.,/:%$()e+-]|[ap]m|"                                        \
    "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*+)++)\\s*$"

typedef struct {
    GString *text;
    GRegex *formula;
    GRegex *converted;
} Csv;

/* An apostrophe before a formula, and a tab after what would be converted, keep them text. */
static void append_text(const Csv *csv, const char *text)
{
    g_autoptr(GString) cell = g_string_new(text);

    g_string_replace(cell, "\"", "\"\"", 0);
    if (g_regex_match(csv->formula, text, 0, NULL))
        g_string_prepend_c(cell, '\'');
    else if (g_regex_match(csv->converted, text, 0, NULL))
        g_string_append_c(cell, '\t');
    g_string_append_printf(csv->text, "\"%s\"", cell->str);
}

/* A CSV file has no page to carry the document's mark, so each row does. */
static void append_mark(const Csv *csv, const char *mark, bool heading)
{
    g_string_append_c(csv->text, ',');
    append_text(csv, heading ? _("Warning") : mark);
}

bool lb_document_write_csv(const LbDocument *self, const char *path, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(path != NULL, false);
    g_return_val_if_fail(self->csv_sheet != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    const LbSheet *sheet = self->csv_sheet;
    /* Without the mark, Excel would read it in the system's code page. */
    g_autoptr(GString) bytes = g_string_new("\xEF\xBB\xBF");
    g_autoptr(GRegex) formula = g_regex_new(FORMULA, 0, 0, NULL);
    g_autoptr(GRegex) converted = g_regex_new(CONVERTED, G_REGEX_CASELESS, 0, NULL);
    const Csv csv = {bytes, formula, converted};

    for (size_t i = 0; i < sheet->cells->len; i++) {
        LbCell cell = g_array_index(sheet->cells, LbCell, i);

        if (cell.row < sheet->heading_row || cell.row >= sheet->table_end)
            continue;
        if (cell.type == LB_CELL_COUNT)
            cell.type = LB_CELL_NUMBER;

        g_autofree char *text = lb_cell_format(&cell);

        if (cell.type == LB_CELL_TEXT && *text != '\0')
            append_text(&csv,
                        cell.row == sheet->heading_row ? g_strdelimit(text, "\n", ' ') : text);
        else
            g_string_append(bytes, text);
        if (self->mark != NULL && cell.column + 1U + sheet->n_appended == sheet->widths->len)
            append_mark(&csv, self->mark, cell.row == sheet->heading_row);
        g_string_append(bytes, cell.column + 1U == sheet->widths->len ? "\r\n" : ",");
    }
    return lb_document_advance(self, 1, 1, error) &&
           lb_output_save(path, bytes->str, bytes->len, error);
}
