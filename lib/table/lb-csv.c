#include "table/lb-csv.h"

#include <csv.h>

enum {
    BLOCK = 1 << 18 /* By which the parser's buffer grows. */
};

typedef struct {
    const char *path;
    LbRowFunc take;
    void *data;
    GPtrArray *cells;
    uint32_t row_line; /* On which the current row began; 0 between rows. */
    GError *error;
} Reader;

static void on_cell(void *bytes, size_t length, void *data)
{
    Reader *reader = data;

    if (reader->error == NULL && reader->cells->len == LB_TABLE_COLUMN_LIMIT && length > 0)
        lb_error_set(&reader->error, LB_ERROR_INVALID, _("%s:%u: more than %d columns"),
                     reader->path, reader->row_line, LB_TABLE_COLUMN_LIMIT);
    if (reader->error == NULL && length > LB_TABLE_CELL_LIMIT)
        lb_error_set(&reader->error, LB_ERROR_INVALID, _("%s:%u: a cell is longer than %d bytes"),
                     reader->path, reader->row_line, LB_TABLE_CELL_LIMIT);
    if (reader->error == NULL && reader->cells->len < LB_TABLE_COLUMN_LIMIT)
        g_ptr_array_add(reader->cells, g_strndup(length > 0 ? bytes : "", length));
}

static void on_row(int terminator G_GNUC_UNUSED, void *data)
{
    Reader *reader = data;

    if (reader->error == NULL)
        reader->take(&(LbRow){.line = reader->row_line, .cells = reader->cells}, reader->data,
                     &reader->error);
    g_ptr_array_set_size(reader->cells, 0);
    reader->row_line = 0;
}

/* Not strict, so that 2.7" in a remark stays what it is. An open quotation is still an error. */
bool lb_csv_read(const char *text, char delimiter, const char *path, LbRowFunc take, void *data,
                 GError **error)
{
    g_return_val_if_fail(text != NULL, false);
    g_return_val_if_fail(path != NULL, false);
    g_return_val_if_fail(take != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    Reader reader = {path, take, data, cells, 0, NULL};
    struct csv_parser parser;

    csv_init(&parser, CSV_REPALL_NL);
    csv_set_delim(&parser, (unsigned char)delimiter);
    csv_set_blk_size(&parser, BLOCK);
    for (uint32_t line = 1; reader.error == NULL && *text != '\0'; line++) {
        const size_t length = strcspn(text, "\n");

        if (reader.row_line == 0)
            reader.row_line = line;
        csv_parse(&parser, text, length, on_cell, on_row, &reader);
        csv_parse(&parser, "\n", 1, on_cell, on_row, &reader);
        text += length + (text[length] == '\n');
    }
    csv_free(&parser);
    if (reader.error == NULL && reader.row_line != 0)
        lb_error_set(&reader.error, LB_ERROR_INVALID, _("%s:%u: a quotation mark is never closed"),
                     path, reader.row_line);
    if (reader.error != NULL)
        g_propagate_error(error, reader.error);
    return reader.error == NULL;
}
