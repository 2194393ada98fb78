#include "forms/lb-lot-tables.h"

#include "checklist/lb-explain.h"
#include "lot/lb-describe.h"
#include "lot/lb-disposition.h"

#define WORDS_PER_LANGUAGE(wording, text) LB_SAY_PER_LANGUAGE(wording, " ", g_strdup(text))

LbStyle lb_lot_tables_style(LbOutcome outcome)
{
    static const LbStyle styles[] = {LB_STYLE_MUTED, LB_STYLE_GOOD, LB_STYLE_BAD, LB_STYLE_WARNING};

    return styles[outcome];
}

const char *lb_lot_tables_describe_criterion(LbWording *wording, const LbLot *lot,
                                             const LbItem *item)
{
    g_return_val_if_fail(wording != NULL, NULL);
    g_return_val_if_fail(lot != NULL, NULL);
    g_return_val_if_fail(item != NULL, NULL);

    g_autofree char *figures = lb_explain_limits(item, lot->model);
    g_autoptr(GString) text = g_string_new(
        LB_SAY_PER_LANGUAGE(wording, " ", g_strdup(lb_bilingual_get(&item->criterion))));

    if (*figures != '\0')
        lb_text_append(text, "\n", figures);
    return lb_wording_keep(wording, text->str);
}

LbSheet *lb_lot_tables_add(LbDocument *document, const LbLot *lot, const char *name,
                           const double *widths, const char *const *headings)
{
    g_return_val_if_fail(document != NULL, NULL);
    g_return_val_if_fail(lot != NULL, NULL);

    LbSheet *sheet = lb_document_add_sheet(document, name, widths);
    g_autofree char *title =
        g_strjoin("  ·  ", lb_wording_say(document->wording, " ", name), lot->report_no,
                  lot->delivery.model, lot->delivery.lot_no, NULL);

    sheet->landscape = true;
    lb_sheet_banner(sheet, LB_STYLE_SECTION, title);
    lb_sheet_begin_table(sheet, headings);
    return sheet;
}

static char *describe_sources(const LbUnit *unit)
{
    GString *text = g_string_new(NULL);

    for (LbSource source = 0; source < LB_SOURCE_COUNT; source++) {
        if ((lb_unit_get_sources(unit) >> source & 1) != 0)
            lb_text_append(text, ", ", lb_describe_source(source));
    }
    return g_string_free(text, FALSE);
}

static char *describe_test(const LbUnit *unit)
{
    const LbOutcome outcome =
        unit->test != NULL ? lb_entry_get_outcome(unit->test) : LB_OUTCOME_PENDING;

    return g_strdup(outcome == LB_OUTCOME_PENDING ? _("Not run") : lb_describe_outcome(outcome));
}

static void add_unit(LbSheet *sheet, const LbLot *lot, const LbUnit *unit)
{
    LbWording *wording = sheet->wording;
    const LbPlace place = lb_packing_locate(&lot->model->packing, unit->position);
    const uint32_t numbers[] = {unit->number, place.carton, place.stack, place.tray, place.pocket};
    const uint32_t classes[] = {unit->sampled, unit->counted, unit->failed & ~unit->sampled};
    g_autofree char *items = lb_describe_failed_items(unit);
    const LbEntry *last =
        unit->entries->len > 0 ? unit->entries->pdata[unit->entries->len - 1] : NULL;
    const bool begun = unit->outcome == LB_OUTCOME_PENDING && unit->answered != 0;

    lb_sheet_row(sheet, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++)
        lb_sheet_number(sheet, 1, LB_CELL_NUMBER, numbers[i]);
    lb_sheet_text(sheet, 1, LB_STYLE_CELL, unit->serial);
    lb_sheet_text(sheet, 1, lb_lot_tables_style(unit->outcome),
                  WORDS_PER_LANGUAGE(wording, begun ? _("Not finished")
                                                    : lb_describe_outcome(unit->outcome)));
    lb_sheet_text(sheet, 1, LB_STYLE_CENTRED, items);
    for (size_t i = 0; i < G_N_ELEMENTS(classes); i++) {
        g_autofree char *codes = lb_describe_classes(lot, classes[i]);

        lb_sheet_text(sheet, 1, i == 2 && *codes != '\0' ? LB_STYLE_WARNING : LB_STYLE_CENTRED,
                      codes);
    }
    lb_sheet_text(sheet, 1, LB_STYLE_CENTRED,
                  LB_SAY_PER_LANGUAGE(wording, " ", describe_test(unit)));
    lb_sheet_text(sheet, 1, LB_STYLE_CENTRED,
                  LB_SAY_PER_LANGUAGE(wording, " ", describe_sources(unit)));
    lb_sheet_text(sheet, 1, LB_STYLE_CELL, last != NULL ? last->who : NULL);
    if (last != NULL)
        lb_sheet_time(sheet, 1, LB_CELL_TIME, last->at);
    else
        lb_sheet_text(sheet, 1, LB_STYLE_CELL, NULL);
}

void lb_lot_tables_add_units(LbDocument *document, const LbLot *lot)
{
    g_return_if_fail(document != NULL);
    g_return_if_fail(lot != NULL);

    LbSheet *sheet = lb_lot_tables_add(
        document, lot, N_("Units"),
        (const double[]){7, 8, 7, 7, 8, 16, 14, 11, 10, 10, 12, 16, 17, 13, 15, 0},
        (const char *const[]){N_("Unit"), N_("Carton"), N_("Stack"), N_("Tray"), N_("Pocket"),
                              N_("Serial number"), N_("Result"), N_("Failed items"),
                              N_("Sampled for"), N_("Counted in"), N_("Outside sample"),
                              N_("Electrical test"), N_("Source"), N_("Inspector"), N_("Time"),
                              NULL});

    for (uint32_t i = 0; i < lot->n_units; i++)
        add_unit(sheet, lot, &lot->units[i]);
    lb_sheet_end_table(sheet, NULL);
}

static char *describe_reason(const LbLot *lot, const LbEntry *entry)
{
    const LbJudgement *judgement = &entry->finding->judgement;
    g_autofree char *why = lb_explain_judgement(entry->finding);
    const bool outside =
        (lot->units[entry->unit - 1].sampled >> judgement->item->class_index & 1) == 0;

    if (entry->withdrawn_by != NULL) {
        g_autofree char *reason = lb_describe_reason(entry->withdrawn_by);

        return g_strdup_printf("%s (%s)", reason, entry->withdrawn_by->who);
    }
    if (outside && judgement->result == LB_RESULT_DEFECT)
        return g_strdup_printf(_("%s; outside this class's sample, so not counted"), why);
    return g_steal_pointer(&why);
}

static const char *describe_result(const LbEntry *entry)
{
    const LbJudgement *judgement = &entry->finding->judgement;

    if (entry->withdrawn_by != NULL)
        return _("Withdrawn");
    if (judgement->why == LB_WHY_NO_LIMIT)
        return _("Not judged");
    return judgement->why == LB_WHY_WITHIN_LIMIT ? lb_describe_outcome(LB_OUTCOME_PASS)
                                                 : lb_explain_result(judgement->result);
}

static void add_finding(LbSheet *sheet, const LbLot *lot, const LbEntry *entry)
{
    static const LbStyle styles[] = {LB_STYLE_CENTRED, LB_STYLE_GOOD, LB_STYLE_WARNING,
                                     LB_STYLE_BAD};
    LbWording *wording = sheet->wording;
    const LbFinding *finding = entry->finding;
    const LbJudgement *judgement = &finding->judgement;
    const int64_t sizes[] = {finding->x, finding->y, finding->length, finding->width,
                             finding->spacing};
    const bool withdrawn = entry->withdrawn_by != NULL;

    lb_sheet_row(sheet, 0);
    lb_sheet_number(sheet, 1, LB_CELL_NUMBER, entry->unit);
    lb_sheet_text(sheet, 1, LB_STYLE_CELL, lot->units[entry->unit - 1].serial);
    lb_sheet_number(sheet, 1, LB_CELL_NUMBER, finding->item);
    lb_sheet_text(
        sheet, 1, LB_STYLE_CELL,
        LB_SAY_PER_LANGUAGE(wording, "\n", g_strdup(lb_bilingual_get(&judgement->item->title))));
    lb_sheet_text(sheet, 1, LB_STYLE_CENTRED,
                  lot->standard->classes[judgement->item->class_index].code);
    lb_sheet_text(sheet, 1, LB_STYLE_CENTRED, finding->zone);
    for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++)
        lb_sheet_thousandths(sheet, 1, sizes[i]);
    lb_sheet_text(
        sheet, 1, LB_STYLE_CELL,
        judgement->reading == NULL
            ? NULL
            : LB_SAY_PER_LANGUAGE(
                  wording, "\n",
                  g_strdup_printf("%s (%s)", lb_bilingual_get(&judgement->reading->limit.title),
                                  judgement->reading->limit.unit)));
    lb_sheet_thousandths(sheet, 1, finding->value);
    lb_sheet_text(sheet, 1, withdrawn ? LB_STYLE_MUTED : styles[judgement->result],
                  LB_SAY_PER_LANGUAGE(wording, "\n", g_strdup(describe_result(entry))));
    lb_sheet_text(sheet, 1, LB_STYLE_CELL,
                  LB_SAY_PER_LANGUAGE(wording, "\n", describe_reason(lot, entry)));
    lb_sheet_text(sheet, 1, LB_STYLE_CELL, entry->text);
}

const LbSheet *lb_lot_tables_add_findings(LbDocument *document, const LbLot *lot)
{
    g_return_val_if_fail(document != NULL, NULL);
    g_return_val_if_fail(lot != NULL, NULL);

    LbSheet *sheet = lb_lot_tables_add(
        document, lot, N_("Findings"),
        (const double[]){7, 13, 6, 20, 7, 7, 7, 7, 8, 8, 9, 14, 8, 11, 34, 26, 0},
        (const char *const[]){N_("Unit"), N_("Serial number"), N_("No."), N_("Item"), N_("Class"),
                              N_("Zone"), "X mm", "Y mm", N_("Length mm"), N_("Width mm"),
                              N_("Spacing mm"), N_("Reading"), N_("Value"), N_("Result"), N_("Why"),
                              N_("Note"), NULL});

    for (uint32_t i = 0; i < lot->n_units; i++) {
        for (size_t k = 0; k < lot->units[i].entries->len; k++) {
            const LbEntry *entry = lot->units[i].entries->pdata[k];

            if (entry->finding != NULL)
                add_finding(sheet, lot, entry);
        }
    }
    lb_sheet_end_table(sheet, N_("Nothing was found."));
    return sheet;
}

static char *describe_kind(const LbLot *lot, const LbEntry *entry)
{
    return lb_signature_has_lapsed(lot, entry)
               ? g_strdup_printf(_("%s (lapsed)"), lb_describe_kind(entry->kind))
               : g_strdup(lb_describe_kind(entry->kind));
}

void lb_lot_tables_add_trail(LbDocument *document, const LbLot *lot)
{
    g_return_if_fail(document != NULL);
    g_return_if_fail(lot != NULL);

    LbSheet *sheet = lb_lot_tables_add(
        document, lot, N_("Trail"), (const double[]){16, 16, 7, 32, 74, 0},
        (const char *const[]){N_("Time"), N_("Who"), N_("Unit"), N_("What"), N_("Details"), NULL});
    g_autoptr(GPtrArray) trail = lb_lot_list_trail(lot, false);

    lb_sheet_row(sheet, 0);
    lb_sheet_time(sheet, 1, LB_CELL_TIME, lot->opened);
    lb_sheet_text(sheet, 1, LB_STYLE_CELL, lot->opened_by);
    lb_sheet_text(sheet, 1, LB_STYLE_CELL, NULL);
    lb_sheet_text(sheet, 1, LB_STYLE_CELL, WORDS_PER_LANGUAGE(document->wording, _("Opened")));
    lb_sheet_text(sheet, 1, LB_STYLE_CELL, NULL);
    for (size_t i = 0; i < trail->len; i++) {
        const LbEntry *entry = trail->pdata[i];

        lb_sheet_row(sheet, 0);
        lb_sheet_time(sheet, 1, LB_CELL_TIME, entry->at);
        lb_sheet_text(sheet, 1, LB_STYLE_CELL, entry->who);
        lb_sheet_thousandths(sheet, 1, entry->unit != 0 ? (int64_t)entry->unit * 1000 : LB_UNSET);
        lb_sheet_text(sheet, 1, LB_STYLE_CELL,
                      LB_SAY_PER_LANGUAGE(document->wording, " ", describe_kind(lot, entry)));
        lb_sheet_text(sheet, 1, LB_STYLE_CELL,
                      LB_SAY_PER_LANGUAGE(document->wording, "\n", lb_describe_entry(lot, entry)));
    }
    lb_sheet_end_table(sheet, NULL);
}
