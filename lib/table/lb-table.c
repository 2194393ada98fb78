#include "table/lb-table.h"

#include "base/lb-text.h"
#include "table/lb-csv.h"
#include "table/lb-xlsx.h"

/* So that a large file of something else is refused at once. */
enum {
    TITLE_ROW_LIMIT = 100
};

typedef enum {
    CELL_NUMBER = 1 << 0,
    CELL_REPEATED = 1 << 1, /* Merged with one above. */
    CELL_JOINED = 1 << 2,   /* Merged with one to its left. */
} CellTrait;

/* What is known of a column while the rows are read. */
typedef struct {
    size_t last_place;    /* Under its heading, which may be merged across. */
    const LbMerge *merge; /* The last that gave it a value. */
    char *merged_text;    /* That value as it is kept. */
} Track;

struct LbTable {
    const char *path;
    const LbColumn *columns;
    size_t n_columns;
    GHashTable *names[2]; /* From a heading's key to its column's number, plus one: the usual names,
                             and the others. */
    size_t *places;       /* For each column, its place in a row, or SIZE_MAX. */
    size_t width;         /* Cells in the heading row; 0 until it is found. */
    uint32_t heading_line;
    Track *tracks;
    bool ragged_is_fine;
    uint32_t titles;
    GStringChunk *strings;
    GPtrArray *cells;   /* Row by row, one for each column. */
    GByteArray *traits; /* Of CellTrait, for each cell. */
    GArray *lines;
};

static char *heading_key(const char *heading)
{
    char *key = lb_text_fold(heading);
    char *out = key;

    for (const char *in = key; *in != '\0'; in++) {
        if (strchr("_-.:#* ()[]", *in) == NULL)
            *out++ = *in;
    }
    *out = '\0';
    return key;
}

static bool fail_without_headings(const LbTable *self, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);

    for (size_t c = 0; c < self->n_columns; c++) {
        if (self->columns[c].required)
            lb_text_append(names, ", ", self->columns[c].name);
    }
    return lb_fail(error, LB_ERROR_INVALID, _("%s:1: no row has the headings %s"), self->path,
                   names->str);
}

/* Places the columns that have no place yet. Returns the name of one that two headings stand for.
 */
static const char *place_columns(LbTable *self, GHashTable *names, const GPtrArray *cells)
{
    g_autofree size_t *before = g_memdup2(self->places, self->n_columns * sizeof *self->places);
    const char *repeated = NULL;

    for (size_t i = 0; i < cells->len; i++) {
        g_autofree char *key = heading_key(cells->pdata[i]);
        const size_t number = GPOINTER_TO_SIZE(g_hash_table_lookup(names, key));

        if (number == 0 || before[number - 1] != SIZE_MAX)
            continue;
        if (self->places[number - 1] != SIZE_MAX)
            repeated = self->columns[number - 1].name;
        self->places[number - 1] = i;
    }
    return repeated;
}

static const LbMerge *find_merge(const LbRow *row, size_t place)
{
    return row->merges != NULL ? lb_merges_find(row->merges, place) : NULL;
}

static bool try_as_headings(LbTable *self, const LbRow *row, GError **error)
{
    const char *repeated = NULL;

    for (size_t c = 0; c < self->n_columns; c++)
        self->places[c] = SIZE_MAX;
    for (size_t rank = 0; rank < G_N_ELEMENTS(self->names); rank++) {
        const char *name = place_columns(self, self->names[rank], row->cells);

        repeated = name != NULL ? name : repeated;
    }
    for (size_t c = 0; c < self->n_columns; c++) {
        if (self->columns[c].required && self->places[c] == SIZE_MAX)
            return ++self->titles < TITLE_ROW_LIMIT || fail_without_headings(self, error);
    }
    for (size_t c = 0; c < self->n_columns; c++) {
        const LbMerge *merge = find_merge(row, self->places[c]);

        self->tracks[c].last_place = merge != NULL ? merge->right : self->places[c];
    }
    self->width = row->cells->len;
    self->heading_line = row->line;
    return repeated == NULL ||
           lb_fail(error, LB_ERROR_INVALID, _("%s:%u: two columns stand for %s"), self->path,
                   row->line, repeated);
}

/* ="000123" is how some programs keep a spreadsheet from dropping the zeros. */
static char *read_cell(const char *text)
{
    char *cell = lb_text_trim(text);
    const size_t length = strlen(cell);

    if (g_str_has_prefix(cell, "=\"") && strchr(cell + 2, '"') == cell + length - 1) {
        cell[length - 1] = '\0';
        memmove(cell, cell + 2, length - 2);
    }
    return cell;
}

/* A workbook can name one long string a million times, so each is kept once. */
static char *keep_cell(LbTable *self, const char *text)
{
    g_autofree char *cell = read_cell(text);

    return g_string_chunk_insert_const(self->strings, cell);
}

/* What the sheet shows under a column, whatever a merged cell hides. */
static char *resolve_cell(LbTable *self, const LbRow *row, size_t column, uint8_t *traits)
{
    const size_t place = self->places[column];
    const LbMerge *merge = find_merge(row, place);
    Track *track = &self->tracks[column];

    *traits = 0;
    if (merge == NULL && place < row->cells->len) {
        *traits = row->are_numbers != NULL && row->are_numbers[place] ? CELL_NUMBER : 0;
        return keep_cell(self, row->cells->pdata[place]);
    }
    if (merge == NULL || merge->top <= self->heading_line || *merge->text == '\0')
        return keep_cell(self, "");
    if (merge->top < row->line)
        *traits |= CELL_REPEATED;
    if (merge->left < place) {
        *traits |= CELL_JOINED;
        return keep_cell(self, "");
    }
    if (merge->is_number)
        *traits |= CELL_NUMBER;
    if (track->merge != merge)
        track->merged_text = keep_cell(self, merge->text);
    track->merge = merge;
    return track->merged_text;
}

/* A heading that is merged across stands for its first column, so a value that lies only under the
 * rest of it would be lost. */
static bool check_nothing_beside(const LbTable *self, const LbRow *row, size_t column,
                                 GError **error)
{
    for (size_t place = self->tracks[column].last_place; place > self->places[column]; place--) {
        if (place < row->cells->len && !lb_text_is_blank(row->cells->pdata[place]))
            return lb_fail(error, LB_ERROR_INVALID,
                           _("%s:%u: the heading %s is merged across several columns. Put its "
                             "value in the first of them"),
                           self->path, row->line, self->columns[column].name);
    }
    return true;
}

static bool add_row(LbTable *self, const LbRow *row, GError **error)
{
    const guint start = self->cells->len;
    bool repeats = false;
    bool adds = false;

    for (size_t c = 0; c < self->n_columns; c++) {
        uint8_t traits = 0;
        char *text = resolve_cell(self, row, c, &traits);

        if (*text == '\0' && !check_nothing_beside(self, row, c, error))
            return false;
        g_ptr_array_add(self->cells, text);
        g_byte_array_append(self->traits, &traits, 1);
        if ((traits & CELL_REPEATED) != 0)
            repeats = true;
        else if (*text != '\0' || (traits & CELL_JOINED) != 0)
            adds = true;
    }
    if (repeats && !adds) {
        g_ptr_array_set_size(self->cells, (int)start);
        g_byte_array_set_size(self->traits, start);
        return true;
    }
    if (self->lines->len == LB_TABLE_ROW_LIMIT)
        return lb_fail(error, LB_ERROR_INVALID, _("%s has more than %d rows"), self->path,
                       LB_TABLE_ROW_LIMIT);
    g_array_append_vals(self->lines, &row->line, 1);
    return true;
}

static bool take_row(const LbRow *row, void *data, GError **error)
{
    LbTable *self = data;
    size_t used = row->cells->len;

    while (used > 0 && lb_text_is_blank(row->cells->pdata[used - 1]))
        used--;
    if (used == 0)
        return true;
    if (self->width == 0)
        return try_as_headings(self, row, error);
    if (used > self->width && !self->ragged_is_fine)
        return lb_fail(error, LB_ERROR_INVALID,
                       _("%s:%u: the row has more cells than there are headings. Put a cell that "
                         "holds a comma in quotation marks"),
                       self->path, row->line);
    return add_row(self, row, error);
}

static bool read_text(LbTable *self, const char *text, GError **error)
{
    g_autoptr(GError) problem = NULL;

    /* The delimiter is the one that yields the headings. If none does, the first problem stands. */
    for (const char *delimiter = ",;\t"; *delimiter != '\0' && self->width == 0; delimiter++) {
        g_autoptr(GError) own = NULL;

        self->titles = 0;
        lb_error_read_later(lb_csv_read(text, *delimiter, self->path, take_row, self, &own));
        if (self->width != 0 || problem == NULL) {
            g_clear_error(&problem);
            problem = g_steal_pointer(&own);
        }
    }
    return problem == NULL || lb_fail(error, problem->code, "%s", problem->message);
}

static bool read_file(LbTable *self, const LbTableOptions *options, GError **error)
{
    g_autoptr(GString) bytes = lb_text_read_bytes(self->path, LB_TEXT_FILE_LIMIT_MB, error);

    if (bytes == NULL)
        return false;
    if (g_str_has_prefix(bytes->str, "\xD0\xCF\x11\xE0"))
        return lb_fail(error, LB_ERROR_INVALID,
                       _("%s is an old or locked Excel file. Save it as .xlsx or CSV"), self->path);
    self->ragged_is_fine = g_str_has_prefix(bytes->str, "PK\3\4");
    if (self->ragged_is_fine)
        return lb_xlsx_read(bytes, self->path, take_row, self, error);

    g_autofree char *text = lb_text_decode(bytes, options->encoding, self->path, error);

    if (text != NULL && options->encoding == NULL && options->warn != NULL &&
        g_str_equal(lb_text_guess_encoding(bytes), LB_TEXT_LEGACY_ENCODING))
        options->warn(_("%s is read as %s. If its words look wrong, name another --encoding"),
                      self->path, LB_TEXT_LEGACY_ENCODING);
    return text != NULL && read_text(self, text, error);
}

LbTable *lb_table_load(const char *path, const LbTableOptions *options, const LbColumn *columns,
                       size_t n_columns, GError **error)
{
    g_return_val_if_fail(options != NULL, NULL);
    g_return_val_if_fail(columns != NULL, NULL);
    g_return_val_if_fail(path != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(LbTable) self = g_new0(LbTable, 1);

    self->path = path;
    self->columns = columns;
    self->n_columns = n_columns;
    self->places = g_new0(size_t, n_columns);
    for (size_t rank = 0; rank < G_N_ELEMENTS(self->names); rank++)
        self->names[rank] = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    self->strings = g_string_chunk_new(65536);
    self->tracks = g_new0(Track, n_columns);
    self->cells = g_ptr_array_new();
    self->traits = g_byte_array_new();
    self->lines = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (size_t c = 0; c < n_columns; c++) {
        g_autofree char *all = g_strjoin(";", columns[c].name, columns[c].other_names, NULL);
        g_auto(GStrv) names = g_strsplit(all, ";", -1);

        for (size_t i = 0; names[i] != NULL; i++)
            g_hash_table_insert(self->names[i >= 2], heading_key(names[i]),
                                GSIZE_TO_POINTER(c + 1));
    }
    if (!read_file(self, options, error) ||
        (self->width == 0 && !fail_without_headings(self, error)))
        return NULL;
    return g_steal_pointer(&self);
}

void lb_table_free(LbTable *self)
{
    g_return_if_fail(self != NULL);

    g_array_unref(self->lines);
    g_ptr_array_unref(self->cells);
    g_string_chunk_free(self->strings);
    for (size_t rank = 0; rank < G_N_ELEMENTS(self->names); rank++)
        g_hash_table_unref(self->names[rank]);
    g_byte_array_unref(self->traits);
    g_free(self->tracks);
    g_free(self->places);
    g_free(self);
}

size_t lb_table_get_n_rows(const LbTable *self)
{
    g_return_val_if_fail(self != NULL, 0);

    return self->lines->len;
}

uint32_t lb_table_get_line(const LbTable *self, size_t row)
{
    g_return_val_if_fail(self != NULL, 0);
    g_return_val_if_fail(row < self->lines->len, 0);

    return g_array_index(self->lines, uint32_t, row);
}

const char *lb_table_get(const LbTable *self, size_t row, size_t column)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(row < self->lines->len && column < self->n_columns, NULL);

    return self->cells->pdata[row * self->n_columns + column];
}

static bool has_trait(const LbTable *self, size_t row, size_t column, CellTrait trait)
{
    g_return_val_if_fail(row < self->lines->len && column < self->n_columns, false);

    return (self->traits->data[row * self->n_columns + column] & trait) != 0;
}

bool lb_table_is_number(const LbTable *self, size_t row, size_t column)
{
    g_return_val_if_fail(self != NULL, false);

    return has_trait(self, row, column, CELL_NUMBER);
}

bool lb_table_is_repeated(const LbTable *self, size_t row, size_t column)
{
    g_return_val_if_fail(self != NULL, false);

    return has_trait(self, row, column, CELL_REPEATED);
}

bool lb_table_check_apart(const LbTable *self, size_t row, size_t column, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    return !has_trait(self, row, column, CELL_JOINED) ||
           lb_fail(error, LB_ERROR_INVALID,
                   _("The cell is merged with the one to its left. Unmerge it, and give each "
                     "column its own value"));
}

bool lb_table_check_identifier(const char *text, GError **error)
{
    g_return_val_if_fail(text != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    static const char *const failures[] = {"#N/A",    "#REF!", "#VALUE!", "#NAME?",
                                           "#DIV/0!", "#NUM!", "#NULL!",  NULL};
    const size_t digits = strspn(text, "0123456789.,");

    if (g_strv_contains(failures, text))
        return lb_fail(error, LB_ERROR_INVALID, _("“%s” is the error of a spreadsheet's formula"),
                       text);
    if (digits == 0 || g_ascii_strncasecmp(text + digits, "e+", 2) != 0)
        return true;
    return lb_fail(error, LB_ERROR_INVALID,
                   _("“%s” is a number whose digits a spreadsheet has dropped. Format the column "
                     "as text and enter it again"),
                   text);
}
