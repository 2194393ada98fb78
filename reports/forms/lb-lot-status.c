#include "forms/lb-lot-status.h"

#include "forms/lb-lot-form.h"
#include "lot/lb-describe.h"
#include "lot/lb-goods-words.h"

enum {
    LABEL = 3 /* Columns. */
};

LbStyle lb_lot_status_style(LbStatus status, bool large)
{
    static const LbStyle styles[LB_STATUS_COUNT][2] = {
        [LB_STATUS_OPEN] = {LB_STYLE_WARNING, LB_STYLE_CAUTION},
        [LB_STATUS_VOID] = {LB_STYLE_MUTED, LB_STYLE_CAUTION},
        [LB_STATUS_RELEASED] = {LB_STYLE_GOOD, LB_STYLE_ACCEPT},
        [LB_STATUS_HELD] = {LB_STYLE_BAD, LB_STYLE_REJECT},
        [LB_STATUS_BLOCKED] = {LB_STYLE_BAD, LB_STYLE_REJECT},
        [LB_STATUS_SPLIT] = {LB_STYLE_WARNING, LB_STYLE_CAUTION},
    };

    g_return_val_if_fail(status < LB_STATUS_COUNT, LB_STYLE_BAD);

    return styles[status][large ? 1 : 0];
}

const char *lb_lot_status_introduce_holds(LbStatus status)
{
    if (status == LB_STATUS_OPEN)
        return N_("Will be held for");
    return status == LB_STATUS_HELD ? N_("Held for") : N_("Was held for");
}

char *lb_lot_status_name_holds(uint32_t holds)
{
    GString *text = g_string_new(NULL);

    for (LbHold hold = 0; hold < LB_HOLD_COUNT; hold++) {
        if ((holds & LB_HOLD_BIT(hold)) != 0)
            lb_text_append(text, ", ", lb_hold_title(hold));
    }
    return g_string_free(text, FALSE);
}

/* A row of its own, unless there is nothing to say. */
static void add_line(LbSheet *sheet, const char *name, LbStyle style, const char *text)
{
    if (lb_text_is_blank(text))
        return;
    lb_sheet_row(sheet, 0);
    lb_sheet_words(sheet, LABEL, LB_STYLE_LABEL, name);
    lb_sheet_text(sheet, LB_FORM_COLUMNS - LABEL, style, text);
}

static void add_goods(LbSheet *sheet, const LbLot *lot)
{
    LbWording *wording = sheet->wording;
    const LbGoods goods = lb_lot_get_goods(lot);
    const LbStyle small = lb_lot_status_style(goods.status, false);

    lb_sheet_row(sheet, 34);
    lb_sheet_words(sheet, LABEL, LB_STYLE_LABEL, N_("Status"));
    lb_sheet_text(sheet, 7, lb_lot_status_style(goods.status, true),
                  LB_SAY_PER_LANGUAGE(wording, " ", g_strdup(lb_describe_status(goods.status))));
    lb_sheet_text(
        sheet, 6, small,
        LB_SAY_PER_LANGUAGE(wording, "\n", lb_describe_goods(&goods, lot->delivery.size)));
    lb_sheet_words(sheet, 2, LB_STYLE_LABEL, N_("To stock"));
    lb_sheet_count(sheet, 2, LB_STYLE_CENTRED, goods.released);
    lb_sheet_words(sheet, 2, LB_STYLE_LABEL, N_("Set aside"));
    lb_sheet_count(sheet, 2, goods.set_aside > 0 ? LB_STYLE_BAD : LB_STYLE_CENTRED,
                   goods.set_aside);
    add_line(sheet, lb_lot_status_introduce_holds(goods.status), LB_STYLE_CELL,
             LB_SAY_PER_LANGUAGE(wording, "\n", lb_describe_holds(lot, goods.holds)));
}

static void add_verdict(LbSheet *sheet, const LbLot *lot)
{
    static const LbStyle styles[] = {[LB_VERDICT_OPEN] = LB_STYLE_MUTED,
                                     [LB_VERDICT_ACCEPT] = LB_STYLE_GOOD,
                                     [LB_VERDICT_REJECT] = LB_STYLE_BAD};
    g_autoptr(GPtrArray) current = lb_disposition_list_current(lot);
    g_autoptr(GString) text = g_string_new(NULL);

    if (current->len > 1)
        g_string_append(
            text, lb_wording_say(sheet->wording, " ", N_("In conflict, awaiting a decision:")));
    for (size_t i = 0; i < current->len; i++) {
        const LbEntry *entry = current->pdata[i];

        lb_text_append(text, "\n",
                       LB_SAY_PER_LANGUAGE(sheet->wording, " / ", lb_describe_disposition(entry)));
        g_string_append_printf(text, " — %s (%s)", entry->text, entry->who);
    }
    lb_sheet_row(sheet, 0);
    lb_sheet_words(sheet, LABEL, LB_STYLE_LABEL, N_("Verdict"));
    lb_sheet_text(sheet, 5,
                  lot->voiding != NULL ? LB_STYLE_MUTED
                                       : lb_form_temper(lot, styles[lb_lot_get_verdict(lot)]),
                  LB_SAY_PER_LANGUAGE(sheet->wording, " ", g_strdup(lb_describe_lot(lot))));
    lb_sheet_words(sheet, LABEL, LB_STYLE_LABEL, N_("Disposition"));
    lb_sheet_text(sheet, LB_FORM_COLUMNS - sheet->column,
                  lot->voiding != NULL ? LB_STYLE_MUTED
                  : current->len > 1   ? LB_STYLE_WARNING
                                       : LB_STYLE_CELL,
                  text->str);
}

/* The profile decides what a unit shows only where Lotbench drives it. */
static bool was_driven(const LbLot *lot)
{
    uint32_t sources = 0;

    for (uint32_t i = 0; i < lot->n_units; i++)
        sources |= lb_unit_get_sources(&lot->units[i]);
    return (sources & (1U << LB_SOURCE_FIXTURE | 1U << LB_SOURCE_SIMULATOR)) != 0;
}

static char *describe_cautions(const LbLot *lot)
{
    GString *text = g_string_new(NULL);
    g_autoptr(GString) withdrawn = g_string_new(NULL);

    for (uint32_t i = 0; i < lot->standard->n_classes; i++) {
        const uint32_t units = lb_lot_tally(lot, i).withdrawn;

        if (units == 0)
            continue;
        lb_text_append(withdrawn, ", ", lot->standard->classes[i].code);
        g_string_append_printf(withdrawn, " %u", units);
    }
    if (withdrawn->len > 0)
        g_string_printf(text, _("Units that failed and had the defect withdrawn: %s."),
                        withdrawn->str);
    if (lot->another_delivery)
        lb_text_append(text, " ", _("Declared as another delivery under the same lot number."));
    if (lot->model->first_article == NULL && was_driven(lot))
        lb_text_append(text, " ",
                       _("The model had no first article when this lot was opened: no real "
                         "module had confirmed its profile."));
    return g_string_free(text, FALSE);
}

void lb_lot_status_add(LbSheet *sheet, const LbLot *lot)
{
    g_return_if_fail(sheet != NULL);
    g_return_if_fail(lot != NULL);

    add_goods(sheet, lot);
    add_verdict(sheet, lot);
    add_line(sheet, N_("Take note"), LB_STYLE_WARNING,
             LB_SAY_PER_LANGUAGE(sheet->wording, "\n", describe_cautions(lot)));
}
