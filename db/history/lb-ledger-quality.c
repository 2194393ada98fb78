#include "history/lb-ledger-quality.h"

#include "ledger/lb-ledger-entries.h"
#include "ledger/lb-ledger-suppliers.h"
#include "sqlite/lb-ledger-private.h"

#include <math.h>

/* The longest spans that are shown by day and by week. */
enum {
    DAYS_BY_DAY = 35,
    DAYS_BY_WEEK = 190,
};

double lb_rates_fraction(const LbRates *rates)
{
    g_return_val_if_fail(rates != NULL, 0);

    return rates->examined > 0 ? (double)rates->failed / (double)rates->examined : 0;
}

void lb_quality_get_limits(const LbQuality *self, const LbRates *period, double *lower,
                           double *upper)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(period != NULL);
    g_return_if_fail(lower != NULL);
    g_return_if_fail(upper != NULL);

    const double centre = lb_rates_fraction(&self->total);
    const double spread = 3 * sqrt(centre * (1 - centre) / (double)MAX(period->examined, 1));

    *lower = MAX(centre - spread, 0);
    *upper = MIN(centre + spread, 1);
}

char *lb_quality_describe_basis(const LbQuality *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    return g_strdup_printf(
        _("Lot rates are of first presentations. Unit rates are of the units really "
          "examined, so a lot that stopped early adds only those it reached. Left "
          "out: %u resubmitted, %u void."),
        self->resubmitted, self->voided);
}

static void bar_clear(void *data)
{
    LbParetoBar *bar = data;

    lb_bilingual_clear(&bar->title);
    g_free(bar->code);
}

void lb_quality_free(LbQuality *self)
{
    g_return_if_fail(self != NULL);

    g_clear_pointer(&self->lots, lb_lot_list_free);
    g_clear_pointer(&self->switching, lb_switching_survey_free);
    g_array_unref(self->classes);
    g_array_unref(self->suppliers);
    g_array_unref(self->periods);
    g_array_unref(self->pareto);
    g_array_unref(self->places);
    g_string_chunk_free(self->strings);
    g_free(self);
}

/* The group under `key`, which is added under that name if it is new. */
static LbRates *find_group(LbQuality *self, GArray *groups, GHashTable *index, const char *key)
{
    size_t number = GPOINTER_TO_SIZE(g_hash_table_lookup(index, key));

    if (number == 0) {
        char *name = g_string_chunk_insert(self->strings, key);
        const LbRates fresh = {.name = name};

        g_array_append_val(groups, fresh);
        number = groups->len;
        g_hash_table_insert(index, name, GSIZE_TO_POINTER(number));
    }
    return &g_array_index(groups, LbRates, number - 1);
}

static GDate read_day(const char *iso)
{
    GDate day;

    g_date_clear(&day, 1);
    if (!lb_date_parse(iso, LB_DATE_UNSETTLED, &day, NULL))
        g_date_set_dmy(&day, 1, G_DATE_JANUARY, 1970);
    return day;
}

static const char *keep_day(LbQuality *self, const GDate *day)
{
    g_autofree char *text = lb_date_format(day);

    return g_string_chunk_insert_const(self->strings, text);
}

static int compare_names(const void *a, const void *b)
{
    return g_ascii_strcasecmp(((const LbRates *)a)->name, ((const LbRates *)b)->name);
}

static void add_rates(LbRates *sum, const LbRates *part)
{
    sum->lots += part->lots;
    sum->accepted += part->accepted;
    sum->stopped_early += part->stopped_early;
    sum->received += part->received;
    sum->examined += part->examined;
    sum->failed += part->failed;
    for (size_t i = 0; i < G_N_ELEMENTS(sum->by_severity); i++)
        sum->by_severity[i] += part->by_severity[i];
}

static void merge_days(LbQuality *self, GArray *days)
{
    if (days->len == 0)
        return;
    g_array_sort(days, compare_names);

    const GDate first = read_day(g_array_index(days, LbRates, 0).name);
    const GDate last = read_day(g_array_index(days, LbRates, days->len - 1).name);
    const int span = g_date_days_between(&first, &last);
    LbRates *period = NULL;

    self->period = span > DAYS_BY_WEEK  ? LB_PERIOD_MONTH
                   : span > DAYS_BY_DAY ? LB_PERIOD_WEEK
                                        : LB_PERIOD_DAY;
    for (size_t i = 0; i < days->len; i++) {
        const LbRates *day = &g_array_index(days, LbRates, i);

        if (period == NULL || strcmp(day->name, period->last_day) > 0) {
            GDate date = read_day(day->name);
            guint length = 1;

            if (self->period == LB_PERIOD_WEEK) {
                g_date_subtract_days(&date, g_date_get_weekday(&date) - G_DATE_MONDAY);
                length = 7;
            } else if (self->period == LB_PERIOD_MONTH) {
                g_date_set_day(&date, 1);
                length = g_date_get_days_in_month(g_date_get_month(&date), g_date_get_year(&date));
            }
            g_array_set_size(self->periods, self->periods->len + 1);
            period = &g_array_index(self->periods, LbRates, self->periods->len - 1);
            period->name = keep_day(self, &date);
            g_date_add_days(&date, length - 1);
            period->last_day = keep_day(self, &date);
        }
        add_rates(period, day);
    }
}

static LbParetoBar *find_bar(GArray *bars, uint32_t item, const char *title)
{
    for (size_t i = 0; i < bars->len; i++) {
        LbParetoBar *bar = &g_array_index(bars, LbParetoBar, i);

        if (bar->item == item && g_str_equal(bar->title.en, title))
            return bar;
    }

    const LbParetoBar fresh = {.item = item, .title = {g_strdup(title), NULL}};

    g_array_append_val(bars, fresh);
    return &g_array_index(bars, LbParetoBar, bars->len - 1);
}

static void add_defects(LbLedger *ledger, LbQuality *self, const char *lot_id)
{
    g_autoptr(LbQuery) items = lb_query_new(
        &ledger->db, "SELECT item, title, failed, title_zh, code FROM item_result WHERE lot = ?",
        LB_VALUES(LB_TEXT(lot_id)));
    g_autoptr(LbQuery) places =
        lb_query_new(&ledger->db, "SELECT item, x, y FROM defect_place WHERE lot = ?",
                     LB_VALUES(LB_TEXT(lot_id)));

    while (lb_query_next(items)) {
        const uint32_t item = lb_query_count(items);
        LbParetoBar *bar = find_bar(self->pareto, item, lb_query_text(items));

        bar->units += lb_query_count(items);
        if (bar->lots++ == 0) {
            bar->title.zh = lb_query_dup(items);
            bar->code = lb_query_dup(items);
        }
    }
    while (lb_query_next(places)) {
        LbDefectPlace place = {.lot_id = lot_id};

        place.item = lb_query_count(places);
        place.x = (int32_t)lb_query_int(places);
        place.y = (int32_t)lb_query_int(places);
        g_array_append_val(self->places, place);
    }
}

/* Adds the lot's classes to their groups, and returns the strictest of its plans. */
static LbSeverity add_classes(LbLedger *ledger, LbQuality *self, GHashTable *index,
                              const char *lot_id)
{
    g_autoptr(LbQuery) query =
        lb_query_new(&ledger->db,
                     "SELECT class, severity, verdict, examined, nonconforming, rank FROM plan "
                     "JOIN class_result USING (lot, rank) WHERE lot = ? AND stage = 1",
                     LB_VALUES(LB_TEXT(lot_id)));
    LbSeverity strictest = LB_SEVERITY_REDUCED;

    while (lb_query_next(query)) {
        LbRates *class = find_group(self, self->classes, index, lb_query_text(query));
        const LbSeverity severity = lb_severity_find(lb_query_text(query));
        const LbVerdict verdict = lb_verdict_find(lb_query_text(query));

        class->lots += verdict != LB_VERDICT_OPEN;
        class->accepted += verdict == LB_VERDICT_ACCEPT;
        class->examined += lb_query_count(query);
        class->failed += lb_query_count(query);

        const uint32_t rank = lb_query_count(query);

        class->rank = MAX(class->rank, rank);
        if (lb_severity_covers(severity, strictest))
            strictest = severity;
    }
    return strictest;
}

/* Taken in the order of their ids, by which their summaries are filed, each page is read once. */
static void sum_lots(LbLedger *ledger, LbQuality *self, const LbLotFilter *filter)
{
    g_autoptr(GHashTable) supplier_index = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) class_index = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) day_index = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GArray) days = g_array_new(FALSE, TRUE, sizeof(LbRates));
    g_autofree char *family = lb_ledger_find_family(ledger, filter->supplier);
    g_autoptr(LbQuery) query = lb_query_new(
        &ledger->db,
        "SELECT id IN (SELECT lot FROM entry INDEXED BY entry_voids WHERE kind = 'void' "
        "AND " LB_STANDS "), "
        "resubmits NOT NULL, id, family, closed_on, verdict = 'accept', stopped_early, size, "
        "examined, failed FROM lot_result NOT INDEXED CROSS JOIN lot ON id = lot "
        "CROSS JOIN family ON key = supplier_key "
        "WHERE closed_on BETWEEN coalesce(?, '0') AND coalesce(?, 'A') AND "
        "family = coalesce(?, family) AND model = coalesce(?, model) COLLATE NOCASE",
        LB_VALUES(LB_TEXT(filter->from), LB_TEXT(filter->to), LB_TEXT(family),
                  LB_TEXT(filter->model)));

    while (lb_query_next(query)) {
        const bool voided = lb_query_count(query) != 0;
        const bool resubmitted = lb_query_count(query) != 0;
        const char *id = lb_query_text(query);
        const char *supplier = lb_query_text(query);
        const char *day = lb_query_text(query);
        LbRates lot = {.lots = 1};

        self->voided += voided;
        self->resubmitted += resubmitted && !voided;
        if (voided || resubmitted)
            continue;
        lot.accepted = lb_query_count(query);
        lot.stopped_early = lb_query_count(query);
        lot.received = lb_query_count(query);
        lot.examined = lb_query_count(query);
        lot.failed = lb_query_count(query);
        lot.by_severity[add_classes(ledger, self, class_index, id)] = 1;
        add_rates(&self->total, &lot);
        add_rates(find_group(self, self->suppliers, supplier_index, supplier), &lot);
        add_rates(find_group(self, days, day_index, day), &lot);
        if (lot.failed > 0)
            add_defects(ledger, self, g_string_chunk_insert(self->strings, id));
    }
    merge_days(self, days);
}

/* They were grouped by their families. */
static void name_suppliers(LbLedger *ledger, LbQuality *self)
{
    for (size_t i = 0; i < self->suppliers->len; i++) {
        LbRates *supplier = &g_array_index(self->suppliers, LbRates, i);
        g_autofree char *name = lb_ledger_name_family(ledger, supplier->name);

        supplier->name = g_string_chunk_insert(self->strings, name);
    }
    g_array_sort(self->suppliers, compare_names);
}

/* The most serious first, also where the lots were inspected under different standards. */
static int compare_classes(const void *a, const void *b)
{
    const LbRates *first = a;
    const LbRates *second = b;

    if (first->rank != second->rank)
        return first->rank < second->rank ? -1 : 1;
    return compare_names(a, b);
}

static int compare_bars(const void *a, const void *b)
{
    const LbParetoBar *first = a;
    const LbParetoBar *second = b;

    if (first->units != second->units)
        return first->units > second->units ? -1 : 1;
    return (first->item > second->item) - (first->item < second->item);
}

static int compare_changes(const void *a, const void *b)
{
    return g_strcmp0((*(const LbChange *const *)a)->day, (*(const LbChange *const *)b)->day);
}

static void trim_changes(GPtrArray *changes, const LbLotFilter *filter)
{
    g_ptr_array_sort(changes, compare_changes);
    for (guint i = changes->len; i-- > 0;) {
        const LbChange *change = changes->pdata[i];

        if (g_strcmp0(change->day, filter->from) < 0 ||
            (filter->to != NULL && g_strcmp0(change->day, filter->to) > 0))
            g_ptr_array_remove_index(changes, i);
    }
}

static LbQuality *measure(LbLedger *ledger, const LbLotFilter *filter)
{
    LbQuality *quality = g_new0(LbQuality, 1);

    quality->strings = g_string_chunk_new(16384);
    quality->classes = g_array_new(FALSE, TRUE, sizeof(LbRates));
    quality->suppliers = g_array_new(FALSE, TRUE, sizeof(LbRates));
    quality->periods = g_array_new(FALSE, TRUE, sizeof(LbRates));
    quality->pareto = g_array_new(FALSE, TRUE, sizeof(LbParetoBar));
    quality->places = g_array_new(FALSE, TRUE, sizeof(LbDefectPlace));
    g_array_set_clear_func(quality->pareto, bar_clear);
    sum_lots(ledger, quality, filter);
    name_suppliers(ledger, quality);
    g_array_sort(quality->classes, compare_classes);
    g_array_sort(quality->pareto, compare_bars);
    return quality;
}

LbQuality *lb_ledger_measure_quality(LbLedger *self, const LbLotFilter *filter, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(filter != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_auto(LbTransaction) transaction = lb_transaction_read(&self->db);
    g_autoptr(LbQuality) quality = measure(self, filter);

    quality->switching = lb_ledger_survey_standings(self, filter->supplier, filter->model, error);
    if (quality->switching == NULL || !lb_transaction_commit(&transaction, error))
        return NULL;
    return g_steal_pointer(&quality);
}

LbQuality *lb_ledger_detail_quality(LbLedger *self, const LbLotFilter *filter, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(filter != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    /* Any first day leaves out the lots that were never closed. */
    const LbLotFilter closed = {.from = filter->from != NULL ? filter->from : "0",
                                .to = filter->to,
                                .supplier = filter->supplier,
                                .model = filter->model};
    g_auto(LbTransaction) transaction = lb_transaction_read(&self->db);
    g_autoptr(LbQuality) quality = measure(self, filter);

    quality->lots = lb_ledger_list_lots(self, &closed, error);
    if (quality->lots == NULL)
        return NULL;
    quality->switching = lb_ledger_survey_switching(self, filter->supplier, filter->model, error);
    if (quality->switching == NULL || !lb_transaction_commit(&transaction, error))
        return NULL;
    trim_changes(quality->switching->changes, filter);
    return g_steal_pointer(&quality);
}
