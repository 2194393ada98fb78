#include "forms/lb-lot-label.h"

#include "document/lb-wording.h"
#include "forms/lb-lot-status.h"
#include "lot/lb-describe.h"
#include "lot/lb-goods-words.h"

static LbStickerField field(LbWording *wording, const char *name, const char *value)
{
    return (LbStickerField){lb_wording_say(wording, " ", name), lb_wording_keep(wording, value)};
}

static LbStickerField count(LbWording *wording, const char *name, uint32_t number)
{
    return field(wording, name, lb_decimal_format(number, 0).text);
}

static char *make_heading(LbWording *wording, const LbLot *lot, const char *words)
{
    return g_strjoin(" · ", words,
                     lot->practice ? lb_wording_say(wording, " ", N_("Practice")) : NULL, NULL);
}

/* Dispositions that conflict are a hold, and neither is to be followed. */
static char *describe_disposition(const LbLot *lot)
{
    g_autoptr(GPtrArray) current = lb_disposition_list_current(lot);

    return current->len == 1 ? lb_describe_disposition(current->pdata[0]) : NULL;
}

void lb_lot_label_paint(cairo_t *cr, const LbLot *lot)
{
    g_return_if_fail(cr != NULL);
    g_return_if_fail(lot != NULL);
    g_return_if_fail(lot->closing != NULL);

    LbWording *wording = lb_wording_new(LB_REPORT_BOTH);
    const LbGoods goods = lb_lot_get_goods(lot);
    const char *status =
        LB_SAY_PER_LANGUAGE(wording, " ", g_strdup(lb_describe_status(goods.status)));
    const char *instruction =
        LB_SAY_PER_LANGUAGE(wording, "  ", lb_describe_goods(&goods, lot->delivery.size));
    const char *holds = LB_SAY_PER_LANGUAGE(wording, " ", lb_lot_status_name_holds(goods.holds));
    const char *verdict = LB_SAY_PER_LANGUAGE(wording, " ", g_strdup(lb_describe_lot(lot)));
    const char *disposition = LB_SAY_PER_LANGUAGE(wording, " / ", describe_disposition(lot));
    g_autofree char *heading = make_heading(wording, lot, status);
    g_autofree char *day = lb_time_format(lot->closing->at, "%F");
    g_autofree char *signature = g_strdup_printf("%s  %s", lot->closing->who, day);
    LbSticker label = {heading, goods.status == LB_STATUS_RELEASED, instruction,
                       .barcode = lot->report_no};

    label.rows[0][0] = field(wording, lb_lot_status_introduce_holds(goods.status), holds);
    label.rows[1][0] = field(wording, N_("Verdict"), verdict);
    label.rows[1][1] = count(wording, N_("Lot size"), lot->delivery.size);
    label.rows[2][0] = field(wording, N_("Disposition"), disposition);
    label.rows[3][0] = count(wording, N_("To stock"), goods.released);
    label.rows[3][1] = count(wording, N_("Set aside"), goods.set_aside);
    label.rows[4][0] = field(wording, N_("Part number"), lot->delivery.model);
    label.rows[5][0] = field(wording, N_("Supplier"), lot->delivery.supplier);
    label.rows[6][0] = field(wording, N_("Lot number"), lot->delivery.lot_no);
    label.rows[7][0] = field(wording, N_("Inspector"), signature);
    lb_sticker_paint(&label, cr);
    lb_wording_free(wording);
}

static void paint_tag(cairo_t *cr, const LbLot *lot, const LbUnit *unit)
{
    LbWording *wording = lb_wording_new(LB_REPORT_BOTH);
    const char *why = LB_SAY_PER_LANGUAGE(wording, " / ", lb_describe_set_aside(unit));
    const char *place = LB_SAY_PER_LANGUAGE(wording, "\n", lb_describe_place(lot, unit->position));
    g_autofree char *heading =
        make_heading(wording, lot, lb_wording_say(wording, " ", N_("Set aside")));
    LbSticker tag = {heading, .barcode = lot->report_no};

    tag.instruction = lb_wording_say(wording, "  ",
                                     lot->voiding != NULL ? N_("VOID: this record does not count")
                                                          : N_("Keep this unit out of stock"));
    tag.rows[0][0] = count(wording, N_("Unit"), unit->number);
    tag.rows[1][0] = field(wording, N_("Serial number"), unit->serial);
    tag.rows[2][0] = field(wording, N_("Why"), why);
    tag.rows[3][0] = field(wording, N_("Drawn from"), place);
    tag.rows[4][0] = field(wording, N_("Part number"), lot->delivery.model);
    tag.rows[5][0] = field(wording, N_("Supplier"), lot->delivery.supplier);
    tag.rows[6][0] = field(wording, N_("Lot number"), lot->delivery.lot_no);
    lb_sticker_paint(&tag, cr);
    lb_wording_free(wording);
}

static void paint_tags(cairo_t *cr, const LbLot *lot)
{
    g_autoptr(GPtrArray) units = lb_lot_list_kept_back(lot);

    for (size_t i = 0; i < units->len; i++) {
        paint_tag(cr, lot, units->pdata[i]);
        cairo_show_page(cr);
    }
}

static bool check_name(const char *path, GError **error)
{
    g_autofree char *name = g_ascii_strdown(path, -1);

    return g_str_has_suffix(name, ".pdf") ||
           lb_fail(error, LB_ERROR_USAGE, _("The name %s must end in %s"), path, ".pdf");
}

static bool save(const LbLot *lot, void (*paint)(cairo_t *, const LbLot *), const char *path,
                 GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    cairo_t *cr = lb_canvas_new_pdf(bytes, LB_LABEL_WIDTH, LB_LABEL_HEIGHT);

    paint(cr, lot);
    return lb_canvas_save_pdf(cr, bytes, path, error);
}

bool lb_lot_label_save(const LbLot *lot, const char *path, GError **error)
{
    g_return_val_if_fail(lot != NULL, false);
    g_return_val_if_fail(path != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    if (!check_name(path, error))
        return false;
    if (lot->closing == NULL || lot->voiding != NULL)
        return lb_fail(error, LB_ERROR_REFUSED, _("Lot %s is open or void, so it has no label"),
                       lot->delivery.lot_no);
    return save(lot, lb_lot_label_paint, path, error);
}

bool lb_report_has_tags(const LbLot *lot)
{
    g_return_val_if_fail(lot != NULL, false);

    g_autoptr(GPtrArray) units = lb_lot_list_kept_back(lot);

    return units->len > 0;
}

bool lb_lot_tags_save(const LbLot *lot, const char *path, GError **error)
{
    g_return_val_if_fail(lot != NULL, false);
    g_return_val_if_fail(path != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    if (!check_name(path, error))
        return false;
    if (!lb_report_has_tags(lot))
        return lb_fail(error, LB_ERROR_REFUSED, _("Lot %s has no unit to set aside"),
                       lot->delivery.lot_no);
    return save(lot, paint_tags, path, error);
}
