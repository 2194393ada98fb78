#include "forms/lb-report.h"

#include "document/lb-document-file.h"
#include "forms/lb-lot-form.h"
#include "forms/lb-lot-status.h"
#include "history/lb-ledger-quality.h"
#include "lot/lb-describe.h"
#include "lot/lb-goods-words.h"

#include <math.h>

#define CHART_HEIGHT 290.0
#define BAR_HEIGHT 16.0
#define WORDS_PER_LANGUAGE(wording, text) LB_SAY_PER_LANGUAGE(wording, " ", g_strdup(text))

static void add_ppm(LbSheet *sheet, uint32_t span, const LbRates *rates)
{
    lb_sheet_number(sheet, span, LB_CELL_COUNT,
                    rates->examined > 0 ? lb_rates_fraction(rates) * 1e6 : (double)NAN);
}

static void add_counts(LbSheet *sheet, const uint64_t *counts, size_t n)
{
    for (size_t i = 0; i < n; i++)
        lb_sheet_number(sheet, 1, LB_CELL_COUNT, (double)counts[i]);
}

static LbSheet *add_table(LbDocument *document, const char *name, const double *widths,
                          const char *const *headings)
{
    LbSheet *sheet = lb_document_add_sheet(document, name, widths);

    sheet->landscape = true;
    lb_sheet_banner(sheet, LB_STYLE_SECTION, lb_wording_say(document->wording, "  ", name));
    lb_sheet_begin_table(sheet, headings);
    return sheet;
}

/* Below what the sheet holds so far, across its width. A table without rows has no chart. */
static void add_chart(LbSheet *sheet, LbSheetChart chart, const char *title)
{
    const uint32_t rows = chart.source->table_end - chart.source->heading_row - 1;

    if (rows == 0)
        return;
    /* No row of a workbook is taller than 409 points. */
    chart.height =
        chart.kind == LB_CHART_BARS ? CLAMP(60 + BAR_HEIGHT * rows, 160, 400) : CHART_HEIGHT;
    lb_sheet_row(sheet, 8);
    lb_sheet_row(sheet, chart.height + 8);
    chart.title = lb_wording_say(sheet->wording, "  ", title);
    chart.row = sheet->heights->len - 1;
    chart.width = MIN(lb_sheet_measure(sheet, 0, sheet->widths->len) - 6, 760);
    g_array_append_val(sheet->charts, chart);
}

static void add_scorecard(LbDocument *document, const LbQuality *quality)
{
    LbSheet *sheet = add_table(
        document, N_("Suppliers"), (const double[]){30, 9, 11, 11, 13, 12, 13, 13, 15, 12, 12, 0},
        (const char *const[]){N_("Supplier"), N_("Lots"), N_("Accepted"), N_("Rejected"),
                              N_("Acceptance rate"), N_("Stopped early"), N_("Units received"),
                              N_("Units examined"), N_("Units nonconforming"), "ppm",
                              N_("Lots on tightened"), NULL});

    for (size_t i = 0; i < quality->suppliers->len; i++) {
        const LbRates *rates = &g_array_index(quality->suppliers, LbRates, i);

        lb_sheet_row(sheet, 0);
        lb_sheet_text(sheet, 1, LB_STYLE_CELL, rates->name);
        add_counts(sheet,
                   (const uint64_t[]){rates->lots, rates->accepted, rates->lots - rates->accepted},
                   3);
        lb_sheet_ratio(sheet, 1, rates->accepted, rates->lots);
        add_counts(sheet,
                   (const uint64_t[]){rates->stopped_early, rates->received, rates->examined,
                                      rates->failed},
                   4);
        add_ppm(sheet, 1, rates);
        lb_sheet_number(sheet, 1, LB_CELL_COUNT, rates->by_severity[LB_SEVERITY_TIGHTENED]);
    }
    lb_sheet_end_table(sheet, N_("Nothing to show"));
    add_chart(sheet, (LbSheetChart){LB_CHART_BARS, .source = sheet, .series_columns = {9}},
              N_("Nonconforming ppm by supplier"));
}

static char *describe_remark(const LbLotRow *row)
{
    GString *text = g_string_new(NULL);

    if (row->voided)
        lb_text_append(text, ", ", _("Void"));
    if (row->resubmitted)
        lb_text_append(text, ", ", _("Resubmitted"));
    if (row->stopped_early)
        lb_text_append(text, ", ", _("Stopped early"));
    if (row->disputed)
        lb_text_append(text, ", ", _("Dispositions conflict"));
    return g_string_free(text, FALSE);
}

static void add_class_cells(LbSheet *sheet, const LbLotRow *row, const char *class_id)
{
    for (uint32_t i = 0; i < row->n_classes; i++) {
        const LbClassRow *class = &row->classes[i];

        if (!g_str_equal(class->class_id, class_id))
            continue;
        lb_sheet_text(
            sheet, 1, LB_STYLE_CENTRED,
            WORDS_PER_LANGUAGE(sheet->wording, lb_severity_title(class->plan.severity, false)));
        add_counts(sheet,
                   (const uint64_t[]){class->plan.stages[0].n, class->plan.stages[0].ac,
                                      class->nonconforming},
                   3);
        return;
    }
    for (size_t i = 0; i < 4; i++)
        lb_sheet_text(sheet, 1, LB_STYLE_CELL, NULL);
}

static LbStyle style_verdict(const LbLotRow *row)
{
    if (row->voided)
        return LB_STYLE_MUTED;
    if (row->verdict != LB_VERDICT_ACCEPT)
        return LB_STYLE_BAD;
    return row->goods.status == LB_STATUS_RELEASED ? LB_STYLE_GOOD : LB_STYLE_CENTRED;
}

static void add_goods(LbSheet *sheet, const LbGoods *goods)
{
    lb_sheet_text(sheet, 1, lb_lot_status_style(goods->status, false),
                  WORDS_PER_LANGUAGE(sheet->wording, lb_describe_status(goods->status)));
    lb_sheet_text(sheet, 1, LB_STYLE_CELL,
                  LB_SAY_PER_LANGUAGE(sheet->wording, " ", lb_lot_status_name_holds(goods->holds)));
    lb_sheet_number(sheet, 1, LB_CELL_COUNT, goods->released);
}

static void add_lot(LbSheet *sheet, const LbLotRow *row, const LbQuality *quality, size_t n_classes)
{
    LbWording *wording = sheet->wording;
    const LbDisposition disposition = lb_disposition_parse(row->disposition);

    lb_sheet_row(sheet, 0);
    lb_sheet_date(sheet, 1, row->closed_on);
    lb_sheet_text(sheet, 1, LB_STYLE_CELL, row->report_no);
    lb_sheet_text(sheet, 1, LB_STYLE_CELL, row->supplier);
    lb_sheet_text(sheet, 1, LB_STYLE_CELL, row->model);
    lb_sheet_text(sheet, 1, LB_STYLE_CELL, row->lot_no);
    lb_sheet_number(sheet, 1, LB_CELL_COUNT, row->size);
    lb_sheet_text(sheet, 1, style_verdict(row),
                  WORDS_PER_LANGUAGE(wording, lb_describe_verdict(row->verdict)));
    add_counts(sheet, (const uint64_t[]){row->examined, row->failed}, 2);
    lb_sheet_text(sheet, 1, LB_STYLE_CELL,
                  LB_SAY_PER_LANGUAGE(wording, "\n", lb_disposition_describe(&disposition)));
    lb_sheet_text(sheet, 1, LB_STYLE_CELL, LB_SAY_PER_LANGUAGE(wording, " ", describe_remark(row)));
    for (size_t i = 0; i < n_classes; i++)
        add_class_cells(sheet, row, g_array_index(quality->classes, LbRates, i).name);
    add_goods(sheet, &row->goods);
}

static const LbSheet *add_register(LbDocument *document, const LbQuality *quality)
{
    static const char *const per_class[] = {N_("Severity"), N_("Sample"), "Ac", N_("Failed")};
    /* These come last, since other programs read the columns before them by their places. */
    static const char *const of_goods[] = {N_("Status"), N_("Holds"), N_("To stock")};
    static const double goods_widths[] = {14, 18, 9};
    static const double class_widths[] = {14, 9, 9, 9};
    static const double lot_widths[] = {10, 17, 18, 21, 11, 7, 13, 10, 14, 20, 20};
    const size_t n_classes = MIN(quality->classes->len, 2 * LB_CLASS_LIMIT);
    g_autoptr(GArray) widths = g_array_new(TRUE, FALSE, sizeof(double));

    g_array_append_vals(widths, lot_widths, G_N_ELEMENTS(lot_widths));
    for (size_t i = 0; i < n_classes; i++)
        g_array_append_vals(widths, class_widths, G_N_ELEMENTS(class_widths));
    g_array_append_vals(widths, goods_widths, G_N_ELEMENTS(goods_widths));

    LbSheet *sheet = add_table(
        document, N_("Lots"), &g_array_index(widths, double, 0),
        (const char *const[]){N_("Closed"), N_("Report no."), N_("Supplier"), N_("Part number"),
                              N_("Lot number"), N_("Lot size"), N_("Verdict"), N_("Units examined"),
                              N_("Units nonconforming"), N_("Disposition"), N_("Remark"), NULL});

    for (size_t i = 0; i < n_classes; i++) {
        const char *id = g_array_index(quality->classes, LbRates, i).name;

        for (size_t k = 0; k < G_N_ELEMENTS(per_class); k++)
            lb_sheet_text(sheet, 1, LB_STYLE_HEADING,
                          LB_SAY_PER_LANGUAGE(document->wording, "\n",
                                              g_strdup_printf("%s: %s", lb_describe_class_id(id),
                                                              _(per_class[k]))));
    }
    for (size_t i = 0; i < G_N_ELEMENTS(of_goods); i++)
        lb_sheet_words(sheet, 1, LB_STYLE_HEADING, of_goods[i]);
    sheet->n_appended = G_N_ELEMENTS(of_goods);
    for (size_t i = quality->lots->rows->len; i-- > 0;)
        add_lot(sheet, &g_array_index(quality->lots->rows, LbLotRow, i), quality, n_classes);
    lb_sheet_end_table(sheet, N_("Nothing to show"));
    return sheet;
}

static const LbSheet *add_pareto(LbDocument *document, const LbQuality *quality)
{
    LbSheet *sheet =
        add_table(document, N_("Pareto"), (const double[]){7, 44, 9, 14, 10, 12, 14, 0},
                  (const char *const[]){N_("No."), N_("Item"), N_("Class"), N_("Units failed"),
                                        N_("Lots"), N_("Share"), N_("Cumulative"), NULL});
    uint64_t total = 0;
    uint64_t so_far = 0;

    for (size_t i = 0; i < quality->pareto->len; i++)
        total += g_array_index(quality->pareto, LbParetoBar, i).units;
    for (size_t i = 0; i < quality->pareto->len; i++) {
        const LbParetoBar *bar = &g_array_index(quality->pareto, LbParetoBar, i);

        so_far += bar->units;
        lb_sheet_row(sheet, 0);
        lb_sheet_number(sheet, 1, LB_CELL_NUMBER, bar->item);
        lb_sheet_text(sheet, 1, LB_STYLE_CELL,
                      WORDS_PER_LANGUAGE(document->wording, lb_bilingual_get(&bar->title)));
        lb_sheet_text(sheet, 1, LB_STYLE_CENTRED, bar->code);
        add_counts(sheet, (const uint64_t[]){bar->units, bar->lots}, 2);
        lb_sheet_ratio(sheet, 1, bar->units, total);
        lb_sheet_ratio(sheet, 1, so_far, total);
    }
    lb_sheet_end_table(sheet, N_("Nothing to show"));
    return sheet;
}

static const LbSheet *add_trend(LbDocument *document, const LbQuality *quality)
{
    LbSheet *sheet = add_table(
        document, N_("Trend"), (const double[]){11, 11, 8, 11, 12, 15, 12, 12, 12, 12, 12, 0},
        (const char *const[]){N_("From"), N_("To"), N_("Lots"), N_("Accepted"),
                              N_("Units examined"), N_("Units nonconforming"), N_("Defect rate"),
                              N_("Centre line"), N_("Upper limit"), N_("Lower limit"),
                              N_("Lots on tightened"), NULL});

    for (size_t i = 0; i < quality->periods->len; i++) {
        const LbRates *period = &g_array_index(quality->periods, LbRates, i);
        double lower = 0;
        double upper = 0;

        lb_quality_get_limits(quality, period, &lower, &upper);
        lb_sheet_row(sheet, 0);
        lb_sheet_date(sheet, 1, period->name);
        lb_sheet_date(sheet, 1, period->last_day);
        add_counts(
            sheet,
            (const uint64_t[]){period->lots, period->accepted, period->examined, period->failed},
            4);
        lb_sheet_ratio(sheet, 1, period->failed, period->examined);
        lb_sheet_ratio(sheet, 1, quality->total.failed, quality->total.examined);
        lb_sheet_number(sheet, 1, LB_CELL_PERCENT, upper);
        lb_sheet_number(sheet, 1, LB_CELL_PERCENT, lower);
        lb_sheet_number(sheet, 1, LB_CELL_COUNT, period->by_severity[LB_SEVERITY_TIGHTENED]);
    }
    lb_sheet_end_table(sheet, N_("Nothing to show"));
    return sheet;
}

static void add_switching(LbDocument *document, const LbQuality *quality)
{
    LbSheet *sheet =
        add_table(document, N_("Switching"), (const double[]){11, 22, 23, 14, 22, 66, 0},
                  (const char *const[]){N_("Date"), N_("Supplier"), N_("Part number"), N_("Class"),
                                        N_("Severity"), N_("Why"), NULL});

    for (size_t i = 0; i < quality->switching->changes->len; i++) {
        const LbChange *change = quality->switching->changes->pdata[i];

        lb_sheet_row(sheet, 0);
        lb_sheet_date(sheet, 1, change->day);
        lb_sheet_text(sheet, 1, LB_STYLE_CELL, change->supplier);
        lb_sheet_text(sheet, 1, LB_STYLE_CELL, change->model);
        lb_sheet_text(
            sheet, 1, LB_STYLE_CENTRED,
            WORDS_PER_LANGUAGE(document->wording, lb_describe_class_id(change->class_id)));
        lb_sheet_text(
            sheet, 1,
            change->severity == LB_SEVERITY_TIGHTENED ? LB_STYLE_WARNING : LB_STYLE_CENTRED,
            WORDS_PER_LANGUAGE(document->wording,
                               lb_severity_title(change->severity, change->discontinued)));
        lb_sheet_text(sheet, 1, LB_STYLE_CELL,
                      LB_SAY_PER_LANGUAGE(document->wording, "\n",
                                          g_strdup(lb_bilingual_get(&change->reason))));
    }
    lb_sheet_end_table(sheet, N_("No severity changed in this period."));
}

static void figure(LbSheet *sheet, const char *label)
{
    if (sheet->column == LB_FORM_COLUMNS)
        lb_sheet_row(sheet, 0);
    lb_sheet_words(sheet, 5, LB_STYLE_LABEL, label);
}

static void count_figure(LbSheet *sheet, const char *label, uint64_t count)
{
    figure(sheet, label);
    lb_sheet_number(sheet, 3, LB_CELL_COUNT, (double)count);
}

static void add_filter(LbSheet *sheet, const LbLotFilter *filter)
{
    const char *const labels[] = {N_("From"), N_("To"), N_("Supplier"), N_("Part number")};
    const char *const values[] = {filter->from, filter->to, filter->supplier, filter->model};

    for (size_t i = 0; i < G_N_ELEMENTS(labels); i++) {
        figure(sheet, labels[i]);
        if (i < 2 && values[i] != NULL)
            lb_sheet_date(sheet, 7, values[i]);
        else
            lb_sheet_text(sheet, 7, LB_STYLE_CENTRED,
                          values[i] != NULL ? values[i]
                                            : lb_wording_say(sheet->wording, " ", N_("All")));
    }
}

static void add_figures(LbSheet *sheet, const LbQuality *quality)
{
    const LbRates *total = &quality->total;

    lb_form_add_section(sheet, N_("Figures"));
    count_figure(sheet, N_("Lots"), total->lots);
    count_figure(sheet, N_("Accepted"), total->accepted);
    count_figure(sheet, N_("Rejected"), total->lots - total->accepted);
    figure(sheet, N_("Acceptance rate"));
    lb_sheet_ratio(sheet, 3, total->accepted, total->lots);
    count_figure(sheet, N_("Stopped early"), total->stopped_early);
    count_figure(sheet, N_("Units received"), total->received);
    count_figure(sheet, N_("Units examined"), total->examined);
    count_figure(sheet, N_("Units nonconforming"), total->failed);
    figure(sheet, N_("Nonconforming ppm"));
    add_ppm(sheet, 3, total);
    for (size_t i = 0; i < quality->classes->len; i++) {
        const LbRates *class = &g_array_index(quality->classes, LbRates, i);
        const char *const labels[] = {N_("Units examined"), N_("Units nonconforming"), "ppm"};

        lb_sheet_row(sheet, 0);
        for (size_t k = 0; k < G_N_ELEMENTS(labels); k++) {
            lb_sheet_text(
                sheet, 5, LB_STYLE_LABEL,
                LB_SAY_PER_LANGUAGE(
                    sheet->wording, "\n",
                    g_strdup_printf("%s: %s", lb_describe_class_id(class->name), _(labels[k]))));
            if (k < 2)
                lb_sheet_number(sheet, 3, LB_CELL_COUNT,
                                (double)(k == 0 ? class->examined : class->failed));
            else
                add_ppm(sheet, 3, class);
        }
    }
    lb_sheet_banner(sheet, LB_STYLE_NOTE,
                    LB_SAY_PER_LANGUAGE(sheet->wording, "\n", lb_quality_describe_basis(quality)));
}

bool lb_report_aql(LbLedger *ledger, const LbLotFilter *filter, LbReportOptions *options,
                   const char *path, GError **error)
{
    g_return_val_if_fail(ledger != NULL, false);
    g_return_val_if_fail(filter != NULL, false);
    g_return_val_if_fail(options != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(LbQuality) quality = lb_ledger_detail_quality(ledger, filter, error);

    if (quality == NULL)
        return false;

    g_autoptr(LbDocument) document = lb_document_new(options);
    LbSheet *summary = lb_form_add_sheet(document, N_("Summary"));
    g_autofree char *now = lb_time_format(lb_time_now(), "%F %H:%M");

    document->reference = lb_wording_keep(document->wording, now);
    summary->one_page = true;
    if (!lb_form_add_title(document, summary, N_("AQL Report"), error))
        return false;
    if (lb_ledger_is_practice(ledger))
        lb_form_mark_practice(document, summary);
    add_filter(summary, filter);
    if (quality->lots->rows->len == 0)
        lb_sheet_banner(
            summary, LB_STYLE_WARNING,
            lb_wording_say(document->wording, "  ", N_("No lots were closed in this period.")));
    add_figures(summary, quality);
    add_scorecard(document, quality);
    document->csv_sheet = add_register(document, quality);
    add_chart(summary,
              (LbSheetChart){LB_CHART_BARS, .source = add_pareto(document, quality),
                             .category_column = 1, .series_columns = {3}},
              N_("Units failed, by item"));
    add_chart(summary,
              (LbSheetChart){LB_CHART_CONTROL, .source = add_trend(document, quality),
                             .series_columns = {6, 7, 8, 9}},
              N_("Defect rate, with three-sigma limits"));
    add_switching(document, quality);
    return lb_document_save(document, path, error);
}
