#include "lot/lb-findings-file.h"

typedef enum {
    UNIT,
    ITEM,
    SERIAL,
    ZONE,
    X,
    Y,
    LENGTH,
    WIDTH,
    SPACING,
    ND_VISIBLE,
    READING,
    VALUE,
    NOTE,
    COLUMN_COUNT,
} Column;

static const LbColumn columns[COLUMN_COUNT] = {
    {"unit", "樣本;樣本編號;樣品編號", true},
    {"item", "項目;檢驗項目", true},
    {"serial", "序號;serial no;serial number", false},
    {"zone", "區域", false},
    {"x_mm", "x", false},
    {"y_mm", "y", false},
    {"length_mm", "length;長度;長度mm", false},
    {"width_mm", "width;寬度;寬度mm", false},
    {"spacing_mm", "spacing;間距;間距mm", false},
    {"nd_visible", "nd可見", false},
    {"reading", "量測項目", false},
    {"value", "量測值", false},
    {"note", "notes;備註", false},
};

static const Column measurements[] = {X, Y, LENGTH, WIDTH, SPACING, ND_VISIBLE, READING, VALUE};

typedef struct {
    const LbTable *table;
    const LbLot *lot;
    size_t row;
    GPtrArray *entries;
    uint32_t *lines;      /* For each unit, the first line that names it. */
    const char **serials; /* For each unit. */
    GRegex *dash;
} Reader;

static const char *cell(const Reader *reader, Column column)
{
    return lb_table_get(reader->table, reader->row, column);
}

static bool blame(Column column, GError **error)
{
    g_prefix_error(error, "%s: ", columns[column].name);
    return false;
}

static LbEntry *add(Reader *reader, LbEntryKind kind, uint32_t unit, const char *text)
{
    LbEntry *entry = lb_entry_new(kind, unit, LB_STEP_ALL, *text != '\0' ? text : NULL);

    entry->source = LB_SOURCE_IMPORTED;
    entry->line = lb_table_get_line(reader->table, reader->row);
    g_ptr_array_add(reader->entries, entry);
    return entry;
}

static bool read_units(const Reader *reader, uint32_t range[2], GError **error)
{
    g_autofree char *text = lb_text_fold(cell(reader, UNIT));
    g_auto(GStrv) ends = g_regex_split(reader->dash, text, 0);
    const uint32_t n = g_strv_length(ends);

    if (n == 3 && lb_date_parse(text, LB_DATE_DAY_FIRST, &(GDate){0}, NULL))
        return lb_fail(error, LB_ERROR_INVALID,
                       _("“%s” is a date, which a spreadsheet makes of a range such as 1-3. Format "
                         "the column as text, or write 1~3"),
                       cell(reader, UNIT));
    if (n < 1 || n > 2 || !lb_count_parse(ends[0], 0, UINT32_MAX, &range[0], NULL) ||
        !lb_count_parse(ends[n - 1], range[0], UINT32_MAX, &range[1], NULL))
        return lb_fail(error, LB_ERROR_INVALID,
                       _("“%s” is not a unit's number or a range such as 8-32"),
                       cell(reader, UNIT));
    if (range[0] == 0 || range[1] > reader->lot->n_units)
        return lb_fail(error, LB_ERROR_INVALID,
                       _("Unit %u is not in the sample, which has units 1 to %u"),
                       range[0] == 0 ? 0 : range[1], reader->lot->n_units);
    return true;
}

static bool read_number(const Reader *reader, Column column, int64_t *value, GError **error)
{
    return *cell(reader, column) == '\0' ||
           lb_decimal_parse(cell(reader, column), "mm", value, error) || blame(column, error);
}

static bool read_reading(const Reader *reader, LbFinding *finding, GError **error)
{
    const char *name = cell(reader, READING);
    const LbReading *reading =
        *name != '\0' ? lb_model_find_reading(reader->lot->model, name) : NULL;
    const char *unit = reading != NULL ? reading->limit.unit : NULL;

    if (*name != '\0')
        finding->reading = g_strdup(reading != NULL ? reading->limit.id : name);
    if (*cell(reader, VALUE) == '\0')
        return true;
    if (lb_table_is_number(reader->table, reader->row, VALUE))
        return lb_decimal_parse_stored(cell(reader, VALUE), unit, &finding->value, error) ||
               blame(VALUE, error);
    return lb_decimal_parse(cell(reader, VALUE), unit, &finding->value, error) ||
           blame(VALUE, error);
}

static bool read_nd_filter(const Reader *reader, LbNdFilter *answer, GError **error)
{
    static const char *const yes[] = {"yes", "y", "true", "1", "是", "可見", NULL};
    static const char *const no[] = {"no", "n", "false", "0", "否", "不可見", NULL};
    g_autofree char *text = lb_text_fold(cell(reader, ND_VISIBLE));

    if (g_strv_contains(yes, text))
        *answer = LB_ND_VISIBLE;
    else if (g_strv_contains(no, text))
        *answer = LB_ND_HIDDEN;
    else if (*text != '\0')
        return lb_fail(error, LB_ERROR_INVALID, _("“%s” is not yes or no"), text) ||
               blame(ND_VISIBLE, error);
    return true;
}

static bool read_finding(Reader *reader, uint32_t unit, GError **error)
{
    uint32_t item = 0;

    if (!lb_count_parse(cell(reader, ITEM), 0, UINT32_MAX, &item, NULL))
        return lb_fail(error, LB_ERROR_INVALID, _("“%s” is neither a checklist number nor ok"),
                       cell(reader, ITEM)) ||
               blame(ITEM, error);

    LbFinding *finding = lb_finding_new(item);

    add(reader, LB_ENTRY_FINDING, unit, cell(reader, NOTE))->finding = finding;
    finding->zone = g_strdup(cell(reader, ZONE));
    return read_number(reader, X, &finding->x, error) &&
           read_number(reader, Y, &finding->y, error) &&
           read_number(reader, LENGTH, &finding->length, error) &&
           read_number(reader, WIDTH, &finding->width, error) &&
           read_number(reader, SPACING, &finding->spacing, error) &&
           read_reading(reader, finding, error) &&
           read_nd_filter(reader, &finding->nd_filter, error);
}

static bool read_serial(Reader *reader, const uint32_t range[2], GError **error)
{
    const char *serial = cell(reader, SERIAL);
    const char **known = &reader->serials[range[0] - 1];

    if (*serial == '\0' || (*known != NULL && lb_text_matches(*known, serial)))
        return true;
    if (range[0] != range[1])
        return lb_fail(error, LB_ERROR_INVALID, _("A range of units cannot share a serial number"));
    if (*known != NULL)
        return lb_fail(error, LB_ERROR_INVALID, _("Unit %u already has the serial number %s"),
                       range[0], *known);

    g_autofree char *narrow = g_utf8_normalize(serial, -1, G_NORMALIZE_NFKC);

    *known = serial;
    add(reader, LB_ENTRY_SERIAL, range[0], narrow);
    return lb_table_check_identifier(serial, error) || blame(SERIAL, error);
}

static bool is_repeated(const Reader *reader, Column column)
{
    return lb_table_is_repeated(reader->table, reader->row, column);
}

static bool has_own_value(const Reader *reader, Column column)
{
    return *cell(reader, column) != '\0' && !is_repeated(reader, column);
}

/* For a row with a finding. An "ok" may well be merged across the columns that it leaves empty. */
static bool check_merges(const Reader *reader, GError **error)
{
    bool is_another =
        !is_repeated(reader, UNIT) || !is_repeated(reader, ITEM) || has_own_value(reader, ZONE);

    for (Column column = 0; column < COLUMN_COUNT; column++) {
        if (!lb_table_check_apart(reader->table, reader->row, column, error))
            return blame(column, error);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(measurements); i++)
        is_another |= has_own_value(reader, measurements[i]);
    return is_another ||
           lb_fail(error, LB_ERROR_AMBIGUOUS,
                   _("The finding is merged with the row above, so it may be one or two. Unmerge "
                     "it, and give each finding one row"));
}

static bool read_row(Reader *reader, GError **error)
{
    const bool ok =
        lb_text_matches(cell(reader, ITEM), "ok") || g_str_equal(cell(reader, ITEM), "合格");
    uint32_t range[2];

    if (!ok && !check_merges(reader, error))
        return false;
    if (!read_units(reader, range, error))
        return blame(UNIT, error);
    if (!read_serial(reader, range, error))
        return false;
    for (size_t i = 0; ok && i < G_N_ELEMENTS(measurements); i++) {
        if (*cell(reader, measurements[i]) != '\0')
            return lb_fail(error, LB_ERROR_INVALID,
                           _("A row that says ok has no measurement. Give its item instead")) ||
                   blame(measurements[i], error);
    }
    for (uint32_t unit = range[0]; unit <= range[1]; unit++) {
        if (reader->entries->len >= LB_TABLE_ROW_LIMIT)
            return lb_fail(error, LB_ERROR_INVALID, _("The file holds more than %d findings"),
                           LB_TABLE_ROW_LIMIT);
        if (!ok && !read_finding(reader, unit, error))
            return false;
        if (reader->lines[unit - 1] == 0) {
            reader->lines[unit - 1] = lb_table_get_line(reader->table, reader->row);
            add(reader, LB_ENTRY_ANSWER, unit, ok ? cell(reader, NOTE) : "");
        }
    }
    return true;
}

GPtrArray *lb_findings_file_load(const char *path, const LbTableOptions *options, const LbLot *lot,
                                 GError **error)
{
    g_return_val_if_fail(options != NULL, NULL);
    g_return_val_if_fail(lot != NULL, NULL);
    g_return_val_if_fail(path != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(LbTable) table = lb_table_load(path, options, columns, COLUMN_COUNT, error);

    if (table == NULL)
        return NULL;

    g_autoptr(GPtrArray) entries = lb_entry_array_new();
    g_autofree uint32_t *lines = g_new0(uint32_t, lot->n_units);
    g_autofree const char **serials = g_new0(const char *, lot->n_units);
    g_autoptr(GRegex) dash = g_regex_new("[-–—~〜]", 0, 0, NULL);
    Reader reader = {table, lot, 0, entries, lines, serials, dash};

    for (; reader.row < lb_table_get_n_rows(table); reader.row++) {
        if (!read_row(&reader, error)) {
            g_prefix_error(error, "%s:%u: ", path, lb_table_get_line(table, reader.row));
            return NULL;
        }
    }
    if (entries->len == 0) {
        lb_error_set(error, LB_ERROR_INVALID, _("%s has no rows below its headings"), path);
        return NULL;
    }
    return g_steal_pointer(&entries);
}
