#include "forms/lb-lot-defects.h"

#include "base/lb-text.h"
#include "forms/lb-lot-form.h"
#include "forms/lb-lot-tables.h"
#include "lot/lb-describe.h"
#include "lot/lb-goods-words.h"

/* The form is shrunk to one page, and must stay legible. */
enum {
    UNITS_ON_FORM = 5,
    DEFECTS_ON_FORM = 6,
    LONGEST_TEXT = 160, /* Characters. */
};

static char *shorten(char *text)
{
    g_autofree char *whole = text;

    return lb_text_shorten(whole, LONGEST_TEXT);
}

static void add_unit(LbSheet *sheet, const LbLot *lot, const LbUnit *unit, const LbHeading *columns)
{
    const LbPlace place = lb_packing_locate(&lot->model->packing, unit->position);
    const uint32_t numbers[] = {place.carton, place.stack, place.tray, place.pocket};

    lb_sheet_row(sheet, sheet->one_page ? 13 : 0);
    lb_sheet_number(sheet, columns[0].span, LB_CELL_NUMBER, unit->number);
    lb_sheet_text(sheet, columns[1].span, LB_STYLE_CELL, unit->serial);
    lb_sheet_text(sheet, columns[2].span, LB_STYLE_CELL,
                  LB_SAY_PER_LANGUAGE(sheet->wording, " / ", lb_describe_set_aside(unit)));
    for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++)
        lb_sheet_number(sheet, columns[3 + i].span, LB_CELL_NUMBER, numbers[i]);
}

static void add_sheet(LbDocument *document, const LbLot *lot, const GPtrArray *units)
{
    static const LbHeading columns[] = {{1}, {1}, {1}, {1}, {1}, {1}, {1}};
    LbSheet *sheet = lb_lot_tables_add(
        document, lot, N_("Set aside"), (const double[]){8, 24, 76, 9, 9, 9, 9, 0},
        (const char *const[]){N_("Unit"), N_("Serial number"), N_("Why"), N_("Carton"), N_("Stack"),
                              N_("Tray"), N_("Pocket"), NULL});

    for (size_t i = 0; i < units->len; i++)
        add_unit(sheet, lot, units->pdata[i], columns);
    lb_sheet_end_table(sheet, NULL);
}

static void add_rest(LbSheet *form, uint32_t more, const char *sheet_name)
{
    lb_sheet_banner(
        form, LB_STYLE_WARNING,
        LB_SAY_PER_LANGUAGE(form->wording, "  ",
                            g_strdup_printf(_("And %u more: see “%s”"), more, _(sheet_name))));
}

void lb_lot_defects_add_set_aside(LbDocument *document, LbSheet *form, const LbLot *lot)
{
    g_return_if_fail(document != NULL);
    g_return_if_fail(form != NULL);
    g_return_if_fail(lot != NULL);

    static const LbHeading columns[] = {
        {2, N_("Unit")},  {4, N_("Serial number")}, {10, N_("Why")},   {2, N_("Carton")},
        {2, N_("Stack")}, {2, N_("Tray")},          {2, N_("Pocket")}, {0}};
    g_autoptr(GPtrArray) units = lb_lot_list_kept_back(lot);

    if (units->len == 0)
        return;
    lb_form_add_section(form, N_("Units to set aside"));
    lb_sheet_headings(form, columns);
    for (size_t i = 0; i < MIN(units->len, UNITS_ON_FORM); i++)
        add_unit(form, lot, units->pdata[i], columns);
    if (units->len > UNITS_ON_FORM) {
        add_rest(form, units->len - UNITS_ON_FORM, N_("Set aside"));
        add_sheet(document, lot, units);
    }
}

/* Those that stand come first. The caller unrefs the array. */
static GPtrArray *list_defects(const LbLot *lot)
{
    GPtrArray *standing = g_ptr_array_new();
    GPtrArray *withdrawn = g_ptr_array_new();
    uint32_t classes = 0;

    for (uint32_t i = 0; i < lot->standard->n_classes; i++)
        classes |= lb_lot_tally(lot, i).withdrawn > 0 ? 1U << i : 0;
    for (size_t i = 0; i < lot->entries->len; i++) {
        LbEntry *entry = lot->entries->pdata[i];

        if (lb_entry_is_defect(entry))
            g_ptr_array_add(standing, entry);
        else if (entry->finding != NULL && entry->finding->judgement.result == LB_RESULT_DEFECT &&
                 (classes >> entry->finding->judgement.item->class_index & 1) != 0)
            g_ptr_array_add(withdrawn, entry);
    }
    g_ptr_array_extend_and_steal(standing, withdrawn);
    return standing;
}

static char *describe_fate(const LbLot *lot, const LbEntry *entry)
{
    const LbUnit *unit = lb_lot_get_unit(lot, entry->unit);

    if (entry->withdrawn_by != NULL)
        return g_strdup(_("Withdrawn"));
    return g_strdup((unit->sampled >> entry->finding->judgement.item->class_index & 1) != 0
                        ? _("In the sample")
                        : _("Outside sample"));
}

void lb_lot_defects_add_observed(LbSheet *form, const LbLot *lot)
{
    g_return_if_fail(form != NULL);
    g_return_if_fail(lot != NULL);

    static const LbHeading columns[] = {
        {2, N_("Unit")}, {2, N_("Class")}, {17, N_("Observed")}, {3, N_("Remark")}, {0}};
    g_autoptr(GPtrArray) defects = list_defects(lot);

    lb_form_add_section(form, N_("What was found"));
    if (defects->len == 0) {
        lb_sheet_banner(
            form, LB_STYLE_MUTED,
            lb_wording_say(form->wording, "  ", N_("This inspection recorded no defect.")));
        return;
    }
    lb_sheet_headings(form, columns);
    for (size_t i = 0; i < MIN(defects->len, DEFECTS_ON_FORM); i++) {
        const LbEntry *entry = defects->pdata[i];

        lb_sheet_row(form, 0);
        lb_sheet_number(form, 2, LB_CELL_NUMBER, entry->unit);
        lb_sheet_text(form, 2, LB_STYLE_CENTRED,
                      lot->standard->classes[entry->finding->judgement.item->class_index].code);
        lb_sheet_text(
            form, 17, LB_STYLE_CELL,
            LB_SAY_PER_LANGUAGE(form->wording, "\n", shorten(lb_describe_finding(entry))));
        lb_sheet_text(form, 3, LB_STYLE_CENTRED,
                      LB_SAY_PER_LANGUAGE(form->wording, "\n", describe_fate(lot, entry)));
    }
    if (defects->len > DEFECTS_ON_FORM)
        add_rest(form, defects->len - DEFECTS_ON_FORM, N_("Findings"));
}
