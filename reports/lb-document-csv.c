#include "lb-document.h"

#include "lb-output.h"

/* An apostrophe keeps Excel from running what looks like a formula. A tab after text that starts
 * like a number or a date keeps it from dropping zeros or turning 22E1 into 220. */
static void append_text(GString *csv, const char *text)
{
    g_autoptr(GString) cell = g_string_new(text);
    const char first = text[strspn(text, " \t\n")];

    g_string_replace(cell, "\"", "\"\"", 0);
    if (first != '\0' && strchr("=+-@", first) != NULL)
        g_string_prepend_c(cell, '\'');
    if (g_ascii_isdigit(first) && text[strspn(text, "0123456789.,/-: eE%")] == '\0')
        g_string_append_c(cell, '\t');
    g_string_append_printf(csv, "\"%s\"", cell->str);
}

bool lb_document_write_csv(const LbDocument *self, const char *path, GError **error)
{
    const LbSheet *sheet = self->csv_sheet;
    /* Without the mark, Excel would read it in the system's code page. */
    g_autoptr(GString) csv = g_string_new("\xEF\xBB\xBF");

    for (size_t i = 0; i < sheet->cells->len; i++) {
        LbCell cell = g_array_index(sheet->cells, LbCell, i);

        if (cell.row < sheet->heading_row || cell.row >= sheet->table_end)
            continue;
        if (cell.type == LB_CELL_COUNT)
            cell.type = LB_CELL_NUMBER;

        g_autofree char *text = lb_cell_format(&cell);

        if (cell.type == LB_CELL_TEXT && *text != '\0')
            append_text(csv, cell.row == sheet->heading_row ? g_strdelimit(text, "\n", ' ') : text);
        else
            g_string_append(csv, text);
        g_string_append(csv, cell.column + 1U == sheet->widths->len ? "\r\n" : ",");
    }
    return lb_document_advance(self, 1, 1, error) &&
           lb_output_save(path, csv->str, csv->len, error);
}
