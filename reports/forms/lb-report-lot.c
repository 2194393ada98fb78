/* The lot report's summary. */
#include "forms/lb-report.h"

#include "base/lb-paths.h"
#include "checklist/lb-explain.h"
#include "document/lb-document-file.h"
#include "forms/lb-lot-defects.h"
#include "forms/lb-lot-form.h"
#include "forms/lb-lot-readings.h"
#include "forms/lb-lot-status.h"
#include "forms/lb-lot-tables.h"
#include "ledger/lb-ledger-lots.h"
#include "lot/lb-describe.h"
#include "lot/lb-goods.h"

enum {
    UNITS_NAMED = 4,
    UNITS_NAMED_TO_SUPPLIER = 30,
};

char *lb_report_suggest_path(const LbSettings *settings, const LbLot *lot, const char *suffix)
{
    g_return_val_if_fail(settings != NULL, NULL);
    g_return_val_if_fail(suffix != NULL, NULL);

    const char *chosen = lb_settings_get(settings, LB_SETTING_REPORT_FOLDER);
    g_autofree char *folder = chosen != NULL ? g_canonicalize_filename(chosen, g_get_home_dir())
                                             : lb_path_data("reports");
    g_autofree char *whole =
        lot != NULL ? g_strconcat(lot->report_no, "_", lot->delivery.lot_no, NULL) : NULL;
    g_autofree char *stem = lb_path_safe_name(whole != NULL ? whole : "");

    return g_strconcat(folder, G_DIR_SEPARATOR_S, stem, suffix, NULL);
}

/* The units that fail; a star marks one outside the class's sample. */
static char *name_units(const LbLot *lot, const LbItem *item, uint32_t most)
{
    GString *text = g_string_new(NULL);
    uint32_t named = 0;

    for (uint32_t i = 0; i < lot->n_units && named <= most; i++) {
        const LbUnit *unit = &lot->units[i];

        if (!lb_unit_fails(unit, item->number))
            continue;
        lb_text_append(text, ", ", ++named <= most ? "#" : "…");
        if (named <= most)
            g_string_append_printf(text, "%u%s", unit->number,
                                   (unit->sampled >> item->class_index & 1) != 0 ? "" : "*");
    }
    return g_string_free(text, FALSE);
}

static void add_item(LbSheet *sheet, const LbLot *lot, const LbItem *item)
{
    LbWording *wording = sheet->wording;
    const bool applies = lb_needs_met(item->needs, lot->model);
    g_autofree char *remark = name_units(lot, item, UNITS_NAMED);
    uint32_t inspected = 0;
    uint32_t failed = 0;

    lb_lot_count_item(lot, item, &inspected, &failed);
    lb_sheet_row(sheet, 15);
    lb_sheet_number(sheet, 1, LB_CELL_COUNT, item->number);
    lb_sheet_text(sheet, 4, LB_STYLE_CELL,
                  LB_SAY_PER_LANGUAGE(wording, " ", g_strdup(lb_bilingual_get(&item->title))));
    lb_sheet_text(sheet, 9, LB_STYLE_CELL, lb_lot_tables_describe_criterion(wording, lot, item));
    lb_sheet_text(sheet, 2, LB_STYLE_CENTRED, lot->standard->classes[item->class_index].code);
    if (!applies) {
        lb_sheet_text(sheet, 8, LB_STYLE_MUTED, lb_wording_say(wording, " ", N_("Not applicable")));
        return;
    }

    const LbOutcome outcome = failed > 0      ? LB_OUTCOME_FAIL
                              : inspected > 0 ? LB_OUTCOME_PASS
                                              : LB_OUTCOME_PENDING;

    lb_sheet_number(sheet, 2, LB_CELL_COUNT, inspected);
    lb_sheet_number(sheet, 2, LB_CELL_COUNT, failed);
    if (outcome == LB_OUTCOME_PASS && lb_lot_readings_rest_on_eye(lot, item))
        lb_sheet_text(sheet, 2, LB_STYLE_CENTRED, lb_wording_say(wording, " ", N_("By eye")));
    else
        lb_sheet_text(sheet, 2, lb_form_temper(lot, lb_lot_tables_style(outcome)),
                      LB_SAY_PER_LANGUAGE(wording, " ", g_strdup(lb_describe_outcome(outcome))));
    lb_sheet_text(sheet, 2, LB_STYLE_CENTRED, remark);
}

static void add_items(LbSheet *sheet, const LbLot *lot)
{
    static const LbHeading headings[] = {
        {1, N_("No.")},
        {4, N_("Item")},
        {9, N_("Criterion (sizes in mm: how many a unit may have)")},
        {2, N_("Class")},
        {2, N_("Inspected")},
        {2, N_("Failed")},
        {2, N_("Result")},
        {2, N_("Unit")},
        {0}};

    lb_form_add_section(sheet, N_("Checklist"));
    lb_sheet_headings(sheet, headings);
    for (size_t i = 0; i < lot->standard->items->len; i++)
        add_item(sheet, lot, lot->standard->items->pdata[i]);
}

static char *describe_notes(const LbLot *lot)
{
    const LbUnitCounts counts = lb_lot_count_units(lot);
    g_autoptr(GString) sources = g_string_new(NULL);
    GString *text = g_string_new(NULL);
    uint32_t outside = 0;
    uint32_t used = 0;

    for (uint32_t i = 0; i < lot->n_units; i++) {
        outside += (lot->units[i].failed & ~lot->units[i].sampled) != 0;
        used |= lb_unit_get_sources(&lot->units[i]);
    }
    for (LbSource source = 0; source < LB_SOURCE_COUNT; source++) {
        if ((used >> source & 1) != 0)
            lb_text_append(sources, ", ", lb_describe_source(source));
    }
    if (used != 0)
        g_string_append_printf(text, _("Results from: %s. "), sources->str);
    if (lot->closing != NULL && !counts.complete)
        g_string_append_printf(text, _("Inspection stopped at Re, after %u of %u units. "),
                               counts.examined, lot->n_units);
    if (outside > 0)
        g_string_append_printf(text,
                               _("* Units with a defect outside its class's sample, failed but "
                                 "not counted for it: %u."),
                               outside);
    return g_string_free(text, FALSE);
}

static bool add_summary(LbDocument *document, LbLedger *ledger, const LbLot *lot, const char *title,
                        LbSheet *sheet, GError **error)
{
    g_autoptr(LbLot) original =
        lot->resubmits != NULL ? lb_ledger_load_lot(ledger, lot->resubmits, error) : NULL;

    sheet->one_page = true;
    if ((lot->resubmits != NULL && original == NULL) ||
        !lb_form_add_title(document, sheet, title, error))
        return false;
    lb_form_mark_lot(document, sheet, lot);
    lb_lot_status_add(sheet, lot);
    lb_form_add_head(sheet, lot, original != NULL ? original->report_no : NULL);
    lb_form_add_plans(sheet, lot);
    return true;
}

static void add_seal(LbSheet *sheet, const LbLot *lot)
{
    g_autofree char *text =
        g_strdup_printf("%s %s     %s %" PRIu64, lb_wording_say(sheet->wording, " ", N_("Seal")),
                        lot->seal != NULL ? lot->seal : "—",
                        lb_wording_say(sheet->wording, " ", N_("Seed of the draw")), lot->seed);

    lb_sheet_banner(sheet, LB_STYLE_NOTE, text);
}

bool lb_report_lot(LbLedger *ledger, const LbLot *lot, LbReportOptions *options, const char *path,
                   GError **error)
{
    g_return_val_if_fail(ledger != NULL, false);
    g_return_val_if_fail(lot != NULL, false);
    g_return_val_if_fail(options != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(LbDocument) document = lb_document_new(options);
    LbSheet *sheet = lb_form_add_sheet(document, N_("Summary"));

    if (lb_wording_is_bilingual(document->wording))
        lb_form_widen(sheet);
    if (!add_summary(document, ledger, lot, N_("Incoming Inspection Report"), sheet, error))
        return false;
    lb_lot_defects_add_set_aside(document, sheet, lot);
    add_items(sheet, lot);
    lb_lot_readings_add(sheet, lot, true);
    lb_form_add_signatures(sheet, lot);
    lb_sheet_banner(sheet, LB_STYLE_NOTE,
                    LB_SAY_PER_LANGUAGE(document->wording, "\n", describe_notes(lot)));
    add_seal(sheet, lot);
    lb_lot_tables_add_units(document, lot);
    document->csv_sheet = lb_lot_tables_add_findings(document, lot);
    if (!lb_form_add_pictures(document, ledger, lot, error))
        return false;
    lb_lot_tables_add_trail(document, lot);
    return lb_document_save(document, path, error);
}

static void add_nonconformity(LbSheet *sheet, const LbLot *lot, const LbItem *item)
{
    g_autofree char *remark = name_units(lot, item, UNITS_NAMED_TO_SUPPLIER);
    uint32_t inspected = 0;
    uint32_t failed = 0;

    lb_lot_count_item(lot, item, &inspected, &failed);
    if (failed == 0)
        return;
    lb_sheet_row(sheet, 0);
    lb_sheet_number(sheet, 1, LB_CELL_COUNT, item->number);
    lb_sheet_text(
        sheet, 5, LB_STYLE_CELL,
        LB_SAY_PER_LANGUAGE(sheet->wording, "\n", g_strdup(lb_bilingual_get(&item->title))));
    lb_sheet_text(sheet, 2, LB_STYLE_CENTRED, lot->standard->classes[item->class_index].code);
    lb_sheet_text(sheet, 10, LB_STYLE_CELL,
                  lb_lot_tables_describe_criterion(sheet->wording, lot, item));
    lb_sheet_number(sheet, 2, LB_CELL_COUNT, failed);
    lb_sheet_text(sheet, 4, LB_STYLE_CELL, remark);
}

static void add_nonconformities(LbSheet *sheet, const LbLot *lot)
{
    static const LbHeading headings[] = {
        {6, N_("Item")},
        {2, N_("Class")},
        {10, N_("Criterion (sizes in mm: how many a unit may have)")},
        {2, N_("Failed")},
        {4, N_("Unit")},
        {0}};

    if (lb_lot_count_units(lot).failed == 0)
        return;
    lb_form_add_section(sheet, N_("Items that failed"));
    lb_sheet_headings(sheet, headings);
    for (size_t i = 0; i < lot->standard->items->len; i++)
        add_nonconformity(sheet, lot, lot->standard->items->pdata[i]);
}

bool lb_report_has_ncr(const LbLot *lot)
{
    g_return_val_if_fail(lot != NULL, false);

    return lb_lot_get_verdict(lot) == LB_VERDICT_REJECT ||
           (lot->closing != NULL && lb_lot_get_goods(lot).holds != 0);
}

bool lb_report_nonconformance(LbLedger *ledger, const LbLot *lot, LbReportOptions *options,
                              const char *path, GError **error)
{
    g_return_val_if_fail(ledger != NULL, false);
    g_return_val_if_fail(lot != NULL, false);
    g_return_val_if_fail(options != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    static const char *const questions[] = {N_("Containment"), N_("Root cause"),
                                            N_("Corrective action"), N_("First corrected lot"),
                                            N_("Name and date")};

    if (!lb_report_has_ncr(lot))
        return lb_fail(
            error, LB_ERROR_REFUSED,
            _("Lot %s is open, or was not rejected or held, so it has no nonconformance report"),
            lot->delivery.lot_no);

    g_autoptr(LbDocument) document = lb_document_new(options);
    LbSheet *sheet = lb_form_add_sheet(document, N_("Summary"));

    if (!add_summary(document, ledger, lot, N_("Nonconformance Report"), sheet, error))
        return false;
    lb_lot_defects_add_observed(sheet, lot);
    add_nonconformities(sheet, lot);
    lb_lot_defects_add_set_aside(document, sheet, lot);
    lb_lot_readings_add(sheet, lot, false);
    lb_form_add_signatures(sheet, lot);
    lb_form_add_section(sheet, N_("To be answered by the supplier"));
    for (size_t i = 0; i < G_N_ELEMENTS(questions); i++) {
        lb_sheet_row(sheet, i < 3 ? 64 : 28);
        lb_sheet_words(sheet, 4, LB_STYLE_LABEL, questions[i]);
        lb_sheet_text(sheet, LB_FORM_COLUMNS - 4, LB_STYLE_CELL, NULL);
    }
    lb_sheet_banner(sheet, LB_STYLE_NOTE,
                    LB_SAY_PER_LANGUAGE(document->wording, "\n", describe_notes(lot)));
    add_seal(sheet, lot);
    lb_lot_tables_add_findings(document, lot);
    return lb_form_add_pictures(document, ledger, lot, error) &&
           lb_document_save(document, path, error);
}
