#include "forms/lb-lot-readings.h"

#include "forms/lb-lot-form.h"
#include "lot/lb-describe.h"

#include <math.h>

/* One reading over a lot. Values are in thousandths; the counts after them are of units. */
typedef struct {
    uint32_t values;
    int64_t least;
    int64_t most;
    double sum;
    bool judged;
    uint32_t failed;
    uint32_t measured;
    uint32_t by_eye; /* Inspected for the reading's item, but not measured. */
    uint32_t unseen; /* In the sample of the item's class, and neither. */
} Spread;

/* The only place that knows how readings are recorded. Returns whether the unit has this one. */
static bool gather(Spread *spread, const LbUnit *unit, const LbReading *reading)
{
    const uint32_t before = spread->values;
    bool failed = false;

    for (size_t i = 0; i < unit->entries->len; i++) {
        const LbEntry *entry = unit->entries->pdata[i];
        const LbFinding *finding = entry->finding;

        if (finding == NULL || entry->withdrawn_by != NULL || finding->judgement.reading != reading)
            continue;
        spread->values++;
        spread->judged |= finding->judgement.why != LB_WHY_NO_LIMIT;
        failed |= lb_entry_is_defect(entry);
        spread->least = MIN(spread->least, finding->value);
        spread->most = MAX(spread->most, finding->value);
        spread->sum += (double)finding->value;
    }
    spread->failed += failed;
    return spread->values > before;
}

static Spread survey(const LbLot *lot, const LbReading *reading)
{
    const LbItem *item = lb_standard_find_item(lot->standard, reading->item);
    const bool applies = item != NULL && lb_needs_met(item->needs, lot->model);
    Spread spread = {.least = INT64_MAX, .most = INT64_MIN};

    for (uint32_t i = 0; i < lot->n_units; i++) {
        const LbUnit *unit = &lot->units[i];

        if (gather(&spread, unit, reading))
            spread.measured++;
        else if (applies && lb_lot_saw_item(lot, unit, item))
            spread.by_eye++;
        else if (applies)
            spread.unseen += unit->sampled >> item->class_index & 1;
    }
    return spread;
}

bool lb_lot_readings_rest_on_eye(const LbLot *lot, const LbItem *item)
{
    g_return_val_if_fail(lot != NULL, true);
    g_return_val_if_fail(item != NULL, true);

    bool has_figures = false;
    bool has_limits = false;

    for (size_t i = 0; i < lot->model->readings->len; i++) {
        const LbReading *reading = &g_array_index(lot->model->readings, LbReading, i);

        has_figures |= reading->item == item->number;
        if (reading->item != item->number || reading->for_reference)
            continue;

        const Spread spread = survey(lot, reading);

        if (!spread.judged || spread.by_eye > 0)
            return true;
        has_limits = true;
    }
    return has_figures && !has_limits;
}

static char *describe_result(const Spread *spread)
{
    if (spread->measured == 0)
        return g_strdup(_("Not measured"));
    if (!spread->judged)
        return g_strdup(_("Not judged"));
    return g_strdup(lb_describe_outcome(spread->failed > 0 ? LB_OUTCOME_FAIL : LB_OUTCOME_PASS));
}

static void add_row(LbSheet *sheet, const LbLot *lot, const LbReading *reading,
                    const Spread *spread)
{
    LbWording *wording = sheet->wording;
    const bool taken = spread->measured > 0;
    const LbStyle style = spread->failed > 0 ? LB_STYLE_BAD : lb_form_temper(lot, LB_STYLE_GOOD);
    g_autofree char *name = g_strdup_printf(
        "%s (%s)",
        LB_SAY_PER_LANGUAGE(wording, " ", g_strdup(lb_bilingual_get(&reading->limit.title))),
        reading->limit.unit);
    const char *result = LB_SAY_PER_LANGUAGE(wording, " ", describe_result(spread));

    lb_sheet_row(sheet, 13);
    lb_sheet_number(sheet, 1, LB_CELL_COUNT, reading->item);
    lb_sheet_text(sheet, 4, LB_STYLE_CELL, name);
    lb_sheet_text(sheet, 3, LB_STYLE_CENTRED,
                  LB_SAY_PER_LANGUAGE(wording, " ", lb_limit_describe(&reading->limit)));
    lb_sheet_number(sheet, 2, LB_CELL_COUNT, spread->unseen);
    lb_sheet_number(sheet, 2, LB_CELL_COUNT, spread->by_eye);
    lb_sheet_number(sheet, 2, LB_CELL_COUNT, spread->measured);
    if (taken) {
        lb_sheet_thousandths(sheet, 2, spread->least);
        lb_sheet_thousandths(sheet, 2, llround(spread->sum / spread->values));
        lb_sheet_thousandths(sheet, 2, spread->most);
        lb_sheet_number(sheet, 2, LB_CELL_COUNT, spread->failed);
    }
    lb_sheet_text(sheet, LB_FORM_COLUMNS - sheet->column, spread->judged ? style : LB_STYLE_MUTED,
                  result);
}

void lb_lot_readings_add(LbSheet *sheet, const LbLot *lot, bool all)
{
    g_return_if_fail(sheet != NULL);
    g_return_if_fail(lot != NULL);

    static const LbHeading headings[] = {
        {1, N_("No.")},      {4, N_("Reading")},  {3, N_("Limit")},  {2, N_("Not seen")},
        {2, N_("By eye")},   {2, N_("Measured")}, {2, N_("Least")},  {2, N_("Mean")},
        {2, N_("Greatest")}, {2, N_("Failed")},   {2, N_("Result")}, {0}};
    bool begun = false;

    for (size_t i = 0; i < lot->model->readings->len; i++) {
        const LbReading *reading = &g_array_index(lot->model->readings, LbReading, i);
        const Spread spread = survey(lot, reading);

        if (spread.measured == 0 && !all)
            continue;
        if (!begun) {
            lb_form_add_section(sheet, N_("Readings: a result is only of the units measured"));
            lb_sheet_headings(sheet, headings);
        }
        begun = true;
        add_row(sheet, lot, reading, &spread);
    }
}
