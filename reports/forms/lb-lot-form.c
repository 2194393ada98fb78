#include "forms/lb-lot-form.h"

#include "drawing/lb-outline.h"
#include "drawing/lb-photo.h"
#include "ledger/lb-ledger-blobs.h"
#include "ledger/lb-ledger-lots.h"
#include "lot/lb-describe.h"
#include "lot/lb-goods.h"

#include <math.h>

enum {
    LABEL = 4, /* Columns of a label and of its value; three pairs fill a row. */
    VALUE = 4,
    MAP_PIXELS = 1200,
};

#define PICTURE_HEIGHT 220.0

LbSheet *lb_form_add_sheet(LbDocument *document, const char *name)
{
    g_return_val_if_fail(document != NULL, NULL);

    double widths[LB_FORM_COLUMNS + 1] = {0};

    for (size_t i = 0; i < LB_FORM_COLUMNS; i++)
        widths[i] = 4.7;
    return lb_document_add_sheet(document, name, widths);
}

void lb_form_widen(LbSheet *sheet)
{
    g_return_if_fail(sheet != NULL && sheet->cells->len == 0);

    for (size_t i = 0; i < sheet->widths->len; i++)
        g_array_index(sheet->widths, double, i) = 5.6;
}

bool lb_form_add_title(LbDocument *document, LbSheet *sheet, const char *title, GError **error)
{
    g_return_val_if_fail(sheet != NULL, false);
    g_return_val_if_fail(document != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    const LbReportOptions *options = document->options;
    g_autoptr(GBytes) logo = options->logo != NULL ? lb_photo_import(options->logo, error) : NULL;

    if (options->logo != NULL && logo == NULL) {
        g_prefix_error(error, _("The logo in the settings: "));
        return false;
    }
    document->title = lb_wording_say(document->wording, "  ", title);
    if (logo != NULL || options->company != NULL) {
        lb_sheet_row(sheet, logo != NULL ? 40 : 0);
        if (logo != NULL)
            lb_sheet_picture(sheet, logo, lb_sheet_measure(sheet, 0, LABEL) - 6, 34);
        lb_sheet_text(sheet, LABEL, LB_STYLE_NOTE, NULL);
        lb_sheet_text(sheet, LB_FORM_COLUMNS - 2 * LABEL, LB_STYLE_COMPANY, options->company);
    }
    lb_sheet_banner(sheet, LB_STYLE_TITLE, document->title);
    return true;
}

static void mark(LbDocument *document, LbSheet *sheet, const char *text)
{
    const char *words = lb_wording_say(sheet->wording, "  ", text);

    if (document->mark == NULL)
        document->mark = words;
    lb_sheet_banner(sheet, LB_STYLE_WARNING, words);
}

void lb_form_mark_practice(LbDocument *document, LbSheet *sheet)
{
    g_return_if_fail(sheet != NULL);
    g_return_if_fail(document != NULL);

    mark(document, sheet, N_("PRACTICE: simulated, not a real inspection"));
}

void lb_form_mark_lot(LbDocument *document, LbSheet *sheet, const LbLot *lot)
{
    g_return_if_fail(sheet != NULL);
    g_return_if_fail(lot != NULL);
    g_return_if_fail(document != NULL);

    document->reference = lb_wording_keep(document->wording, lot->report_no);
    if (lot->practice)
        lb_form_mark_practice(document, sheet);
    if (lot->voiding != NULL) {
        g_autofree char *why = g_strdup_printf("%s: %s", lot->voiding->who, lot->voiding->text);

        mark(document, sheet, N_("VOID: this record does not count"));
        lb_sheet_banner(sheet, LB_STYLE_CENTRED, why);
    } else if (lot->closing == NULL) {
        mark(document, sheet, N_("DRAFT: the lot is still open"));
    }
}

LbStyle lb_form_temper(const LbLot *lot, LbStyle style)
{
    g_return_val_if_fail(lot != NULL, LB_STYLE_CENTRED);

    return style == LB_STYLE_GOOD && lb_lot_get_goods(lot).status != LB_STATUS_RELEASED
               ? LB_STYLE_CENTRED
               : style;
}

void lb_form_add_section(LbSheet *sheet, const char *title)
{
    g_return_if_fail(sheet != NULL);

    lb_sheet_banner(sheet, LB_STYLE_SECTION, lb_wording_say(sheet->wording, "  ", title));
}

static void label(LbSheet *sheet, const char *text)
{
    if (sheet->column == LB_FORM_COLUMNS)
        lb_sheet_row(sheet, 0);
    lb_sheet_words(sheet, LABEL - 1, LB_STYLE_LABEL, text);
}

static void field(LbSheet *sheet, const char *name, const char *text)
{
    label(sheet, name);
    lb_sheet_text(sheet, VALUE + 1, LB_STYLE_CENTRED, text);
}

static void wide_field(LbSheet *sheet, const char *name, LbStyle style, const char *text)
{
    label(sheet, name);
    lb_sheet_text(sheet, LB_FORM_COLUMNS - sheet->column, style, text);
}

static char *describe_basis(const LbLot *lot)
{
    GString *text = g_string_new(lb_bilingual_get(&lot->standard->title));

    if (*lot->standard->version != '\0')
        g_string_append_printf(text, " (%s)", lot->standard->version);
    if (*lot->model->specification != '\0')
        lb_text_append(text, "; ", lot->model->specification);
    lb_text_append(text, "; ", "");
    g_string_append_printf(text, _("profile revision %u"), lot->model->revision);
    return g_string_free(text, FALSE);
}

void lb_form_add_head(LbSheet *sheet, const LbLot *lot, const char *original)
{
    g_return_if_fail(sheet != NULL);
    g_return_if_fail(lot != NULL);

    const LbDelivery *delivery = &lot->delivery;
    bool flagged = false;
    const char *conditions =
        LB_SAY_PER_LANGUAGE(sheet->wording, "\n", lb_describe_conditions(lot, &flagged));

    field(sheet, N_("Report no."), lot->report_no);
    field(sheet, N_("Receipt no."), delivery->receipt_no);
    field(sheet, N_("Purchase order"), delivery->po);
    field(sheet, N_("Supplier"), delivery->supplier);
    field(sheet, N_("Part number"), delivery->model);
    field(sheet, N_("Lot number"), delivery->lot_no);
    label(sheet, N_("Lot size"));
    lb_sheet_number(sheet, VALUE + 1, LB_CELL_COUNT, delivery->size);
    field(sheet, N_("Date code"), delivery->date_code);
    field(sheet, N_("Resubmits"), original);
    label(sheet, N_("Received"));
    lb_sheet_date(sheet, VALUE + 1, delivery->received);
    label(sheet, N_("Inspected on"));
    lb_sheet_time(sheet, VALUE + 1, LB_CELL_DATE,
                  lot->closing != NULL ? lot->closing->at : lot->opened);
    field(sheet, N_("Inspector"), lot->inspector);
    wide_field(sheet, N_("Specification"), LB_STYLE_CELL,
               LB_SAY_PER_LANGUAGE(sheet->wording, "\n", describe_basis(lot)));
    wide_field(sheet, N_("Room conditions"), flagged ? LB_STYLE_WARNING : LB_STYLE_CELL,
               conditions);
}

static void add_plan(LbSheet *sheet, const LbLot *lot, uint32_t index)
{
    static const LbStyle styles[] = {[LB_VERDICT_OPEN] = LB_STYLE_MUTED,
                                     [LB_VERDICT_ACCEPT] = LB_STYLE_GOOD,
                                     [LB_VERDICT_REJECT] = LB_STYLE_BAD};
    LbWording *wording = sheet->wording;
    const LbClass *class = &lot->standard->classes[index];
    const LbPlan *plan = &lot->plans[index];
    const LbTally tally = lb_lot_tally(lot, index);
    g_autofree char *name = g_strdup_printf(
        "%s (%s)", LB_SAY_PER_LANGUAGE(wording, "\n", g_strdup(lb_bilingual_get(&class->title))),
        class->code);

    lb_sheet_row(sheet, 0);
    lb_sheet_text(sheet, 3, LB_STYLE_CELL, name);
    lb_sheet_text(
        sheet, 2, LB_STYLE_CENTRED,
        LB_SAY_PER_LANGUAGE(wording, "\n", g_strdup(lb_severity_title(plan->severity, false))));
    lb_sheet_number(sheet, 2, LB_CELL_AQL,
                    class->has_aql ? g_ascii_strtod(lb_aql_name(plan->aql), NULL) : (double)NAN);
    lb_sheet_number(sheet, 2, LB_CELL_COUNT, plan->stages[0].n);
    lb_sheet_number(sheet, 1, LB_CELL_COUNT, plan->stages[0].ac);
    lb_sheet_number(sheet, 1, LB_CELL_COUNT, plan->stages[0].re);
    lb_sheet_number(sheet, 2, LB_CELL_COUNT, tally.examined);
    lb_sheet_number(sheet, 2, LB_CELL_COUNT, lb_lot_count_lit(lot, index));
    lb_sheet_number(sheet, 3, LB_CELL_COUNT, tally.nonconforming);
    lb_sheet_count(sheet, 2, tally.outside > 0 ? LB_STYLE_BAD : LB_STYLE_CENTRED, tally.outside);
    lb_sheet_ratio(sheet, 2, tally.nonconforming, tally.examined);
    lb_sheet_text(sheet, 2, lb_form_temper(lot, styles[tally.verdict]),
                  LB_SAY_PER_LANGUAGE(wording, "\n", g_strdup(lb_describe_verdict(tally.verdict))));
}

void lb_form_add_plans(LbSheet *sheet, const LbLot *lot)
{
    g_return_if_fail(sheet != NULL);
    g_return_if_fail(lot != NULL);

    static const LbHeading headings[] = {{3, N_("Class")},
                                         {2, N_("Severity")},
                                         {2, "AQL"},
                                         {2, N_("Sample")},
                                         {1, "Ac"},
                                         {1, "Re"},
                                         {2, N_("Examined")},
                                         {2, N_("Seen lit")},
                                         {3, N_("Nonconforming")},
                                         {2, N_("Failed outside")},
                                         {2, N_("Defect rate")},
                                         {2, N_("Result")},
                                         {0}};

    lb_sheet_banner(
        sheet, LB_STYLE_SECTION,
        LB_SAY_PER_LANGUAGE(
            sheet->wording, "  ",
            g_strdup_printf(_("Sampling plan: ANSI/ASQ Z1.4 single, level %s, letter %c"),
                            lb_level_name(lot->standard->level), lot->plans[0].letter)));
    lb_sheet_headings(sheet, headings);
    for (uint32_t i = 0; i < lot->standard->n_classes; i++)
        add_plan(sheet, lot, i);
}

void lb_form_add_signatures(LbSheet *sheet, const LbLot *lot)
{
    g_return_if_fail(sheet != NULL);
    g_return_if_fail(lot != NULL);

    const struct {
        const LbEntry *entry;
        const char *role;
    } roles[] = {{lot->closing, N_("Inspector")},
                 {lb_lot_find_signature(lot, LB_ENTRY_REVIEW), N_("Reviewer")},
                 {lb_lot_find_signature(lot, LB_ENTRY_APPROVAL), N_("Approver")}};

    lb_sheet_row(sheet, 32);
    for (size_t i = 0; i < G_N_ELEMENTS(roles); i++) {
        const LbEntry *last = roles[i].entry;

        label(sheet, roles[i].role);
        lb_sheet_text(sheet, 3, LB_STYLE_CENTRED, last != NULL ? last->who : NULL);
        if (last != NULL)
            lb_sheet_time(sheet, 2, LB_CELL_DATE, last->at);
        else
            lb_sheet_text(sheet, 2, LB_STYLE_CENTRED, NULL);
    }
}

static void add_map(LbSheet *sheet, const LbLot *lot)
{
    const double width = lb_sheet_measure(sheet, 0, LB_FORM_COLUMNS) - 6;
    const LbOutline outline = {lot->model, lot->standard, MAP_PIXELS, MAP_PIXELS * 260 / width};
    cairo_t *cr = lb_canvas_new_image(MAP_PIXELS, (uint32_t)outline.height);

    lb_outline_paint(&outline, cr);
    lb_outline_mark_entries(&outline, cr, lot->entries, true);

    g_autoptr(GBytes) png = lb_canvas_take_png(cr);

    lb_form_add_section(sheet, N_("Defect map"));
    lb_sheet_row(sheet, 268);
    lb_sheet_picture(sheet, png, width, 260);
    lb_sheet_banner(sheet, LB_STYLE_NOTE,
                    lb_wording_say(sheet->wording, "  ",
                                   N_("Red: a defect. Ring: ignored or allowed. The number is the "
                                      "unit. The drawing is schematic.")));
}

static bool add_photo(LbSheet *sheet, LbLedger *ledger, const LbLot *lot, const LbEntry *entry,
                      GError **error)
{
    g_autoptr(GBytes) photo = lb_ledger_load_blob(ledger, entry->name, error);
    const LbUnit *unit = lb_lot_get_unit(lot, entry->unit);
    const LbEntry *finding = lb_lot_find_entry(lot, entry->target);
    g_autoptr(GString) caption = g_string_new(
        LB_SAY_PER_LANGUAGE(sheet->wording, " / ", g_strdup_printf(_("Unit %u"), entry->unit)));

    if (photo == NULL)
        return false;
    if (unit->serial != NULL)
        lb_text_append(caption, "  ·  ", unit->serial);
    /* A photo of the unit as a whole is there for its defects. */
    for (size_t i = 0; i < unit->entries->len; i++) {
        const LbEntry *other = unit->entries->pdata[i];

        if (other->finding != NULL &&
            (finding != NULL ? other == finding : lb_entry_is_defect(other)))
            lb_text_append(caption, "\n",
                           LB_SAY_PER_LANGUAGE(sheet->wording, "\n", lb_describe_finding(other)));
    }
    lb_sheet_row(sheet, PICTURE_HEIGHT + 8);
    lb_sheet_picture(sheet, photo, lb_sheet_measure(sheet, 0, 14) - 8, PICTURE_HEIGHT);
    lb_sheet_text(sheet, 14, LB_STYLE_CELL, NULL);
    lb_sheet_text(sheet, LB_FORM_COLUMNS - 14, LB_STYLE_CELL, caption->str);
    return true;
}

bool lb_form_add_pictures(LbDocument *document, LbLedger *ledger, const LbLot *lot, GError **error)
{
    g_return_val_if_fail(document != NULL, false);
    g_return_val_if_fail(ledger != NULL, false);
    g_return_val_if_fail(lot != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    const bool has_photos = lb_lot_find_latest(lot, LB_ENTRY_PHOTO, NULL) != NULL;
    bool has_places = false;

    for (size_t i = 0; i < lot->entries->len; i++) {
        const LbEntry *entry = lot->entries->pdata[i];

        has_places |= entry->finding != NULL && entry->withdrawn_by == NULL &&
                      entry->finding->place[0] != LB_UNSET;
    }
    if (!has_places && !has_photos)
        return true;

    LbSheet *sheet = lb_form_add_sheet(document, N_("Pictures"));

    if (has_places)
        add_map(sheet, lot);
    if (has_photos)
        lb_form_add_section(sheet, N_("Photos"));
    for (size_t i = 0; i < lot->entries->len; i++) {
        const LbEntry *entry = lot->entries->pdata[i];

        if (entry->kind == LB_ENTRY_PHOTO && entry->withdrawn_by == NULL &&
            !add_photo(sheet, ledger, lot, entry, error))
            return false;
    }
    return true;
}
