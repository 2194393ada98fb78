#include "forms/lb-lot-readings.h"

#include "forms/lb-lot-form.h"
#include "forms/lb-lot-tables.h"
#include "lot/lb-describe.h"

#include <math.h>

/* Values are in thousandths. */
typedef struct {
    uint32_t n;
    uint32_t judged;
    uint32_t failed;
    int64_t least;
    int64_t most;
    double sum;
} Spread;

static Spread measure(const LbLot *lot, const LbReading *reading)
{
    Spread spread = {.least = INT64_MAX, .most = INT64_MIN};

    for (size_t i = 0; i < lot->entries->len; i++) {
        const LbEntry *entry = lot->entries->pdata[i];
        const LbFinding *finding = entry->finding;

        if (finding == NULL || entry->withdrawn_by != NULL || finding->judgement.reading != reading)
            continue;
        spread.n++;
        spread.judged += finding->judgement.why != LB_WHY_NO_LIMIT;
        spread.failed += lb_entry_is_defect(entry);
        spread.least = MIN(spread.least, finding->value);
        spread.most = MAX(spread.most, finding->value);
        spread.sum += (double)finding->value;
    }
    return spread;
}

static void add_row(LbSheet *sheet, const LbReading *reading, const Spread *spread)
{
    LbWording *wording = sheet->wording;
    const LbOutcome outcome = spread->failed > 0 ? LB_OUTCOME_FAIL : LB_OUTCOME_PASS;
    g_autofree char *name = g_strdup_printf(
        "%s (%s)",
        LB_SAY_PER_LANGUAGE(wording, " ", g_strdup(lb_bilingual_get(&reading->limit.title))),
        reading->limit.unit);

    lb_sheet_row(sheet, 0);
    lb_sheet_number(sheet, 1, LB_CELL_COUNT, reading->item);
    lb_sheet_text(sheet, 5, LB_STYLE_CELL, name);
    lb_sheet_text(sheet, 4, LB_STYLE_CENTRED,
                  LB_SAY_PER_LANGUAGE(wording, " ", lb_limit_describe(&reading->limit)));
    lb_sheet_thousandths(sheet, 2, spread->least);
    lb_sheet_thousandths(sheet, 2, llround(spread->sum / spread->n));
    lb_sheet_thousandths(sheet, 2, spread->most);
    lb_sheet_number(sheet, 2, LB_CELL_COUNT, spread->n);
    lb_sheet_number(sheet, 2, LB_CELL_COUNT, spread->failed);
    if (spread->judged > 0)
        lb_sheet_text(sheet, 4, lb_lot_tables_style(outcome),
                      LB_SAY_PER_LANGUAGE(wording, " ", g_strdup(lb_describe_outcome(outcome))));
    else
        lb_sheet_text(sheet, 4, LB_STYLE_MUTED, lb_wording_say(wording, " ", N_("Not judged")));
}

void lb_lot_readings_add(LbSheet *sheet, const LbLot *lot)
{
    g_return_if_fail(sheet != NULL);
    g_return_if_fail(lot != NULL);

    static const LbHeading headings[] = {{1, N_("No.")},      {5, N_("Reading")},
                                         {4, N_("Limit")},    {2, N_("Least")},
                                         {2, N_("Mean")},     {2, N_("Greatest")},
                                         {2, N_("Measured")}, {2, N_("Failed")},
                                         {4, N_("Result")},   {0}};
    bool begun = false;

    for (size_t i = 0; i < lot->model->readings->len; i++) {
        const LbReading *reading = &g_array_index(lot->model->readings, LbReading, i);
        const Spread spread = measure(lot, reading);

        if (spread.n == 0)
            continue;
        if (!begun) {
            lb_form_add_section(sheet, N_("Readings"));
            lb_sheet_headings(sheet, headings);
        }
        begun = true;
        add_row(sheet, reading, &spread);
    }
}
