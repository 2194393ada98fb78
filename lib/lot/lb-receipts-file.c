#include "lot/lb-receipts-file.h"

#include "profile/lb-catalog.h"

typedef enum {
    SUPPLIER,
    MODEL,
    LOT_NO,
    SIZE,
    RECEIVED,
    PO,
    RECEIPT_NO,
    DATE_CODE,
    COLUMN_COUNT,
} Column;

static const LbColumn columns[COLUMN_COUNT] = {
    {"supplier", "供應商;廠商;vendor", true},
    {"model", "料號;型號;part no;part number", true},
    {"lot_no", "批號;lot;lot number", true},
    {"size", "數量;批量;quantity;qty;lot size", true},
    {"received", "進料日期;收貨日期;date received", false},
    {"po", "採購單號;purchase order;po no", false},
    {"receipt_no", "收貨單號", false},
    {"date_code", "製造週期", false},
};

static void delivery_clear(void *delivery)
{
    lb_delivery_clear(delivery);
}

GArray *lb_delivery_array_new(void)
{
    GArray *deliveries = g_array_new(FALSE, TRUE, sizeof(LbDelivery));

    g_array_set_clear_func(deliveries, delivery_clear);
    return deliveries;
}

/* From each model's folded name to its name. */
static GHashTable *index_models(void)
{
    GHashTable *models = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_auto(GStrv) names = lb_catalog_list(LB_CATALOG_MODELS);

    for (size_t i = 0; names[i] != NULL; i++)
        g_hash_table_insert(models, lb_text_fold(names[i]), g_strdup(names[i]));
    return models;
}

/* Full-width letters and digits in an identifier are the same identifier. */
static char *read_identifier(const char *text)
{
    return *text != '\0' ? g_utf8_normalize(text, -1, G_NORMALIZE_NFKC) : NULL;
}

/* A row that only adds up those above it. */
static bool is_total(const LbTable *table, size_t row)
{
    static const char *const words[] = {"total", "subtotal", "合計", "總計", "小計", NULL};
    bool labelled = false;

    for (Column column = 0; column < COLUMN_COUNT; column++) {
        const char *text = lb_table_get(table, row, column);

        if (column == SIZE || *text == '\0' || lb_table_is_repeated(table, row, column))
            continue;

        g_autofree char *word = g_strchomp(g_strdelimit(lb_text_fold(text), ":", ' '));

        if (!g_strv_contains(words, word))
            return false;
        labelled = true;
    }
    return labelled;
}

/* On failure `column` is the one to blame. */
static bool check_merges(const LbTable *table, size_t row, Column *column, GError **error)
{
    for (*column = 0; *column < COLUMN_COUNT; (*column)++) {
        if (!lb_table_check_apart(table, row, *column, error))
            return false;
    }
    *column = SIZE;
    return !lb_table_is_repeated(table, row, SIZE) ||
           lb_fail(error, LB_ERROR_AMBIGUOUS,
                   _("The quantity is merged with the row above, so it may be each row's or their "
                     "sum. Unmerge it, and give each row its own"));
}

/* On failure `column` is the one to blame, or COLUMN_COUNT. */
static bool read_row(const LbTable *table, size_t row, const LbTableOptions *options,
                     GHashTable *models, LbDelivery *delivery, Column *column, GError **error)
{
    g_autofree char *model = lb_text_fold(lb_table_get(table, row, MODEL));
    const char *received = lb_table_get(table, row, RECEIVED);
    GDate date;

    if (!check_merges(table, row, column, error))
        return false;
    delivery->supplier = lb_text_tidy(lb_table_get(table, row, SUPPLIER));
    delivery->model = g_strdup(g_hash_table_lookup(models, model));
    delivery->lot_no = read_identifier(lb_table_get(table, row, LOT_NO));
    delivery->po = read_identifier(lb_table_get(table, row, PO));
    delivery->receipt_no = read_identifier(lb_table_get(table, row, RECEIPT_NO));
    delivery->date_code = read_identifier(lb_table_get(table, row, DATE_CODE));
    *column = MODEL;
    if (*model == '\0')
        return lb_fail(error, LB_ERROR_INVALID, _("%s is missing"), _("The model"));
    if (delivery->model == NULL)
        return lb_fail(error, LB_ERROR_NOT_FOUND,
                       _("Unknown model “%s”. Add its profile, or take the row out"),
                       lb_table_get(table, row, MODEL));
    *column = SIZE;
    if (!lb_count_parse(lb_table_get(table, row, SIZE), 1, LB_LOT_SIZE_LIMIT, &delivery->size,
                        error))
        return false;
    *column = LOT_NO;
    if (!lb_table_check_identifier(lb_table_get(table, row, LOT_NO), error))
        return false;
    *column = RECEIVED;
    if (*received != '\0') {
        if (!lb_date_parse(received, options->date_order, &date, error))
            return false;
        delivery->received = lb_date_format(&date);
    }
    *column = COLUMN_COUNT;
    return lb_delivery_check(delivery, error);
}

GArray *lb_receipts_file_load(const char *path, const LbTableOptions *options, GError **error)
{
    g_return_val_if_fail(options != NULL, NULL);
    g_return_val_if_fail(path != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(LbTable) table = lb_table_load(path, options, columns, COLUMN_COUNT, error);

    if (table == NULL)
        return NULL;

    g_autoptr(GArray) deliveries = lb_delivery_array_new();
    g_autoptr(GHashTable) models = index_models();

    for (size_t row = 0; row < lb_table_get_n_rows(table); row++) {
        const guint index = deliveries->len;
        Column column = COLUMN_COUNT;

        if (is_total(table, row))
            continue;
        g_array_set_size(deliveries, index + 1);
        if (read_row(table, row, options, models, &g_array_index(deliveries, LbDelivery, index),
                     &column, error))
            continue;
        if (column != COLUMN_COUNT)
            g_prefix_error(error, _("row %u, column %s: "), lb_table_get_line(table, row),
                           columns[column].name);
        g_prefix_error(error, "%s:%u: ", path, lb_table_get_line(table, row));
        return NULL;
    }
    return g_steal_pointer(&deliveries);
}
