#include "table/lb-xlsx.h"

#include "base/lb-date.h"
#include "table/lb-zip-xml.h"

#include <math.h>
#include <stdlib.h>

enum {
    STRING_LIMIT = 1000000,
    STRING_BYTES_LIMIT = 32 << 20,
    STYLE_LIMIT = 65536,
    DATE_STYLE = -1, /* Otherwise a style is the number of digits that it pads to. */
    DAYS_1900_TO_1904 = 1462,
};

typedef struct {
    LbRowFunc take;
    void *data;
    char *sheet_id;
    char *sheet_member;
    bool from_1904;
    GStringChunk *chunk;
    GPtrArray *strings;
    size_t string_bytes;
    GHashTable *formats; /* From a number format's id to its style. */
    GArray *styles;      /* Of int32_t. */
    bool in_cell_styles;

    GString *value;
    bool collecting;
    bool phonetic;
    uint32_t line;
    GPtrArray *cells;
    bool are_numbers[LB_TABLE_COLUMN_LIMIT];
    LbMerges *merges;
    uint32_t column;
    char type;
    int32_t style;
    bool row_failed;
} Reader;

static uint32_t number_attribute(const char **names, const char **values, const char *name)
{
    return (uint32_t)g_ascii_strtoull(lb_xml_attribute(names, values, name), NULL, 10);
}

static void open_in_workbook(const char *element, const char **names, const char **values,
                             void *data, GError **error G_GNUC_UNUSED)
{
    Reader *reader = data;

    /* Excel writes a second element of this name, in an extension and without the attribute. */
    if (g_str_equal(element, "workbookPr"))
        reader->from_1904 |= strspn(lb_xml_attribute(names, values, "date1904"), "1t") > 0;
    if (g_str_equal(element, "sheet") && reader->sheet_id == NULL &&
        strstr(lb_xml_attribute(names, values, "state"), "idden") == NULL)
        reader->sheet_id = g_strdup(lb_xml_attribute(names, values, "id"));
    if (g_str_equal(element, "Relationship") && reader->sheet_member == NULL &&
        g_strcmp0(lb_xml_attribute(names, values, "Id"), reader->sheet_id) == 0) {
        const char *target = lb_xml_attribute(names, values, "Target");

        reader->sheet_member =
            *target == '/' ? g_strdup(target + 1) : g_strconcat("xl/", target, NULL);
    }
}

static int32_t style_of_code(const char *code)
{
    g_autoptr(GRegex) literal = g_regex_new("\"[^\"]*\"|\\[[^]]*\\]|\\\\.|General", 0, 0, NULL);
    g_autofree char *bare = g_regex_replace_literal(literal, code, -1, 0, "", 0, NULL);

    if (bare != NULL && strpbrk(bare, "ydYD") != NULL)
        return DATE_STYLE;
    return code[strspn(code, "0")] == '\0' ? (int32_t)MIN(strlen(code), 30) : 0;
}

static int32_t style_of_id(const Reader *reader, uint32_t id)
{
    void *style = NULL;

    if (g_hash_table_lookup_extended(reader->formats, GUINT_TO_POINTER(id), NULL, &style))
        return GPOINTER_TO_INT(style);
    /* The built-in date formats, with those of East Asian editions. */
    return (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || id == 36 ||
                   (id >= 50 && id <= 58)
               ? DATE_STYLE
               : 0;
}

static void open_in_styles(const char *element, const char **names, const char **values, void *data,
                           GError **error G_GNUC_UNUSED)
{
    Reader *reader = data;
    const uint32_t id = number_attribute(names, values, "numFmtId");

    if (g_str_equal(element, "numFmt") && g_hash_table_size(reader->formats) < STYLE_LIMIT) {
        g_hash_table_insert(
            reader->formats, GUINT_TO_POINTER(id),
            GINT_TO_POINTER(style_of_code(lb_xml_attribute(names, values, "formatCode"))));
    } else if (g_str_equal(element, "cellXfs") || g_str_equal(element, "cellStyleXfs")) {
        reader->in_cell_styles = g_str_equal(element, "cellXfs");
    } else if (g_str_equal(element, "xf") && reader->in_cell_styles &&
               reader->styles->len < STYLE_LIMIT) {
        const int32_t style = style_of_id(reader, id);

        g_array_append_val(reader->styles, style);
    }
}

static void open_cell(Reader *reader, const char **names, const char **values)
{
    const char *reference = lb_xml_attribute(names, values, "r");
    const char *type = lb_xml_attribute(names, values, "t");
    const uint32_t style = number_attribute(names, values, "s");

    reader->column = *reference != '\0' ? 0 : reader->column + 1;
    for (; g_ascii_isupper(*reference) && reader->column < UINT16_MAX; reference++)
        reader->column = reader->column * 26 + (uint32_t)(*reference - 'A' + 1);
    reader->type = *(g_str_equal(type, "str") ? "inlineStr" : type);
    reader->style = style < reader->styles->len ? g_array_index(reader->styles, int32_t, style) : 0;
}

static void open_in_cells(const char *element, const char **names, const char **values, void *data,
                          GError **error G_GNUC_UNUSED)
{
    Reader *reader = data;

    if (g_str_equal(element, "row")) {
        reader->line = MAX(number_attribute(names, values, "r"), reader->line + 1);
        reader->column = 0;
    } else if (g_str_equal(element, "c")) {
        open_cell(reader, names, values);
    }
    reader->phonetic |= g_str_equal(element, "rPh");
    reader->collecting =
        !reader->phonetic && (g_str_equal(element, "t") || g_str_equal(element, "v"));
}

static void on_text(const char *text, size_t length, void *data, GError **error)
{
    Reader *reader = data;

    if (reader->collecting)
        g_string_append_len(reader->value, text, (gssize)length);
    if (reader->value->len > LB_TABLE_CELL_LIMIT)
        lb_error_set(error, LB_ERROR_INVALID, _("a cell is longer than %d bytes"),
                     LB_TABLE_CELL_LIMIT);
}

/* With the 15 digits that a spreadsheet shows, so that 0.30000000000000004 is 0.3. */
static char *format_number(const Reader *reader)
{
    const double number = g_ascii_strtod(reader->value->str, NULL);
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    GDate date;

    if (reader->style == DATE_STYLE && number >= 0 && number < 1e6 &&
        lb_date_from_serial((uint32_t)number + (reader->from_1904 ? DAYS_1900_TO_1904 : 0), &date))
        return lb_date_format(&date);
    if (reader->style > 1 && number >= 0 && number < 1e15 && !(number > floor(number)))
        return g_strdup_printf("%0*" PRId64, (int)reader->style, (int64_t)number);
    return g_strdup(g_ascii_formatd(text, sizeof text, "%.15g", number));
}

static void close_cell(Reader *reader, GError **error)
{
    const uint64_t index = g_ascii_strtoull(reader->value->str, NULL, 10);
    char *text = NULL;

    if (reader->value->len == 0)
        return;
    if (reader->column > LB_TABLE_COLUMN_LIMIT) {
        lb_error_set(error, LB_ERROR_INVALID, _("more than %d columns"), LB_TABLE_COLUMN_LIMIT);
        return;
    }
    if (reader->column <= reader->cells->len ||
        (reader->type == 's' && index >= reader->strings->len)) {
        lb_error_set(error, LB_ERROR_INVALID, _("the workbook is damaged"));
        return;
    }
    reader->are_numbers[reader->column - 1] = reader->type == 'n' || reader->type == '\0';
    if (reader->type == 's')
        text = g_strdup(reader->strings->pdata[index]);
    else if (reader->are_numbers[reader->column - 1])
        text = format_number(reader);
    else
        text = g_strdup(reader->value->str);
    while (reader->cells->len + 1 < reader->column)
        g_ptr_array_add(reader->cells, g_strdup(""));
    g_ptr_array_add(reader->cells, text);
}

static void close_row(Reader *reader, GError **error)
{
    const LbRow row = {reader->line, reader->cells, reader->are_numbers, reader->merges};

    if (lb_merges_enter_row(reader->merges, row.line, row.cells, row.are_numbers, error))
        reader->row_failed = !reader->take(&row, reader->data, error);
    memset(reader->are_numbers, 0, reader->cells->len * sizeof(bool));
    g_ptr_array_set_size(reader->cells, 0);
}

static void close_in_cells(const char *element, void *data, GError **error)
{
    Reader *reader = data;

    /* Excel spells the first half of a Windows line break so. */
    if (reader->collecting && strstr(reader->value->str, "_x000D_") != NULL)
        g_string_replace(reader->value, "_x000D_", "", 0);
    reader->collecting = false;
    reader->phonetic &= !g_str_equal(element, "rPh");
    if (g_str_equal(element, "si")) {
        reader->string_bytes += reader->value->len;
        if (reader->strings->len == STRING_LIMIT || reader->string_bytes > STRING_BYTES_LIMIT)
            lb_error_set(error, LB_ERROR_INVALID, _("the workbook holds too much text"));
        g_ptr_array_add(reader->strings, g_string_chunk_insert(reader->chunk, reader->value->str));
    } else if (g_str_equal(element, "c")) {
        close_cell(reader, error);
    } else if (g_str_equal(element, "row")) {
        close_row(reader, error);
    } else {
        return;
    }
    g_string_truncate(reader->value, 0);
}

static void open_in_merges(const char *element, const char **names, const char **values, void *data,
                           GError **error)
{
    if (g_str_equal(element, "mergeCell"))
        lb_error_read_later(lb_merges_add(data, lb_xml_attribute(names, values, "ref"), error));
}

/* A sheet lists its merged cells after its rows, so one that has any is parsed twice. */
static bool read_merges(const Reader *reader, const GString *bytes, GError **error)
{
    static const LbXmlHandler merges = {open_in_merges, NULL, NULL};

    return !lb_zip_xml_mentions(bytes, reader->sheet_member, "mergeCell") ||
           lb_zip_xml_read(bytes, reader->sheet_member, &merges, reader->merges, error);
}

static bool read_members(Reader *reader, const GString *bytes, GError **error)
{
    static const LbXmlHandler workbook = {open_in_workbook, NULL, NULL};
    static const LbXmlHandler styles = {open_in_styles, NULL, NULL};
    static const LbXmlHandler cells = {open_in_cells, on_text, close_in_cells};

    if (!lb_zip_xml_read(bytes, "xl/workbook.xml", &workbook, reader, error) ||
        !lb_zip_xml_read(bytes, "xl/_rels/workbook.xml.rels", &workbook, reader, error))
        return false;
    if (reader->sheet_member == NULL)
        return lb_fail(error, LB_ERROR_INVALID,
                       _("not an Excel workbook. Save it as .xlsx or CSV"));
    return lb_zip_xml_read(bytes, "xl/styles.xml", &styles, reader, error) &&
           read_merges(reader, bytes, error) &&
           lb_zip_xml_read(bytes, "xl/sharedStrings.xml", &cells, reader, error) &&
           lb_zip_xml_read(bytes, reader->sheet_member, &cells, reader, error);
}

bool lb_xlsx_read(const GString *bytes, const char *path, LbRowFunc take, void *data,
                  GError **error)
{
    g_return_val_if_fail(bytes != NULL, false);
    g_return_val_if_fail(path != NULL, false);
    g_return_val_if_fail(take != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(GStringChunk) chunk = g_string_chunk_new(65536);
    g_autoptr(GPtrArray) strings = g_ptr_array_new();
    g_autoptr(GHashTable) formats = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) styles = g_array_new(FALSE, FALSE, sizeof(int32_t));
    g_autoptr(GString) value = g_string_new(NULL);
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(LbMerges) merges = lb_merges_new(LB_TABLE_COLUMN_LIMIT);
    Reader reader = {.take = take,
                     .data = data,
                     .chunk = chunk,
                     .strings = strings,
                     .formats = formats,
                     .styles = styles,
                     .value = value,
                     .cells = cells,
                     .merges = merges};
    const bool ok = read_members(&reader, bytes, error);

    if (!ok && !reader.row_failed)
        g_prefix_error(error, "%s:%u: ", path, MAX(reader.line, 1));
    g_free(reader.sheet_id);
    g_free(reader.sheet_member);
    return ok;
}
