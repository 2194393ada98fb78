#include "lot/lb-goods.h"

const char *lb_status_name(LbStatus status)
{
    static const char *const names[LB_STATUS_COUNT] = {
        [LB_STATUS_OPEN] = "open",         [LB_STATUS_VOID] = "void",
        [LB_STATUS_RELEASED] = "released", [LB_STATUS_HELD] = "held",
        [LB_STATUS_BLOCKED] = "blocked",   [LB_STATUS_SPLIT] = "split",
    };

    g_return_val_if_fail(status < LB_STATUS_COUNT, NULL);

    return names[status];
}

/* The defective units are taken to be among those that are kept back, as far as those go. */
static LbGoods dispose(LbGoods goods, const LbGoodsFacts *facts)
{
    const LbDisposition disposition = lb_disposition_parse(facts->disposition);
    const uint32_t sent = disposition.quantities[LB_DISPOSITION_STOCK] +
                          disposition.quantities[LB_DISPOSITION_CONCESSION];

    goods.status = sent == 0 ? LB_STATUS_BLOCKED : LB_STATUS_SPLIT;
    if (sent == facts->size)
        goods.status = LB_STATUS_RELEASED;
    goods.set_aside -= MIN(disposition.conceded_units, goods.set_aside);
    goods.released = MIN(sent, facts->size - goods.set_aside);
    return goods;
}

LbGoods lb_goods_decide(const LbGoodsFacts *facts)
{
    g_return_val_if_fail(facts != NULL, (LbGoods){LB_STATUS_HELD});

    LbGoods goods = {LB_STATUS_HELD, facts->holds, .set_aside = MIN(facts->set_aside, facts->size)};

    if (facts->voided)
        return (LbGoods){LB_STATUS_VOID, .set_aside = goods.set_aside};
    if (!facts->closed) {
        goods.status = LB_STATUS_OPEN;
    } else if (facts->n_dispositions > 1) {
        goods.holds |= LB_HOLD_BIT(LB_HOLD_DISPUTED);
    } else if (facts->n_dispositions == 1) {
        goods = dispose(goods, facts);
    } else if (facts->holds == 0) {
        goods.status = LB_STATUS_RELEASED;
        goods.released = facts->size - goods.set_aside;
    }
    return goods;
}

uint32_t lb_lot_weigh_class(const LbLot *lot, uint32_t class_index)
{
    g_return_val_if_fail(lot != NULL, LB_HOLD_BIT(LB_HOLD_REJECTED));

    const LbTally tally = lb_lot_tally(lot, class_index);
    const LbClassDefects defects = {tally.nonconforming, tally.seen, tally.seen + tally.withdrawn};

    /* An earlier stage may have rejected the class at a lower Re. */
    return tally.verdict == LB_VERDICT_REJECT ? LB_HOLD_BIT(LB_HOLD_REJECTED)
                                              : lot->rulebook->weigh_holds(&defects, tally.due.re);
}

uint32_t lb_lot_weigh_defects(const LbLot *lot)
{
    g_return_val_if_fail(lot != NULL, LB_HOLD_BIT(LB_HOLD_REJECTED));

    uint32_t holds = 0;

    for (uint32_t i = 0; i < lot->standard->n_classes; i++)
        holds |= lb_lot_weigh_class(lot, i);
    return holds;
}

static uint32_t list_holds(const LbLot *lot)
{
    uint32_t holds = lb_lot_predates_statuses(lot) ? 0 : lb_lot_weigh_defects(lot);

    if (lb_lot_get_verdict(lot) == LB_VERDICT_REJECT)
        holds |= LB_HOLD_BIT(LB_HOLD_REJECTED);
    for (size_t i = 0; i < lot->entries->len; i++) {
        const LbEntry *entry = lot->entries->pdata[i];

        if (entry->kind == LB_ENTRY_HOLD)
            holds |= LB_HOLD_BIT(lb_hold_find(entry->name));
    }
    return holds;
}

LbGoods lb_lot_get_goods(const LbLot *lot)
{
    g_return_val_if_fail(lot != NULL, (LbGoods){LB_STATUS_HELD});

    g_autoptr(GPtrArray) current = lb_disposition_list_current(lot);

    return lb_goods_decide(&(LbGoodsFacts){
        .closed = lot->closing != NULL,
        .voided = lot->voiding != NULL,
        .size = lot->delivery.size,
        .holds = list_holds(lot),
        .set_aside = lb_lot_count_units(lot).set_aside,
        .n_dispositions = current->len,
        .disposition = current->len > 0 ? ((const LbEntry *)current->pdata[0])->name : NULL,
    });
}

GPtrArray *lb_lot_list_kept_back(const LbLot *lot)
{
    g_return_val_if_fail(lot != NULL, NULL);

    g_autoptr(GPtrArray) current = lb_disposition_list_current(lot);
    const LbEntry *in_force = current->len == 1 && lot->voiding == NULL ? current->pdata[0] : NULL;
    const char *list = in_force != NULL ? lb_disposition_get_conceded(in_force->name) : NULL;
    g_auto(GStrv) conceded = g_strsplit(list != NULL ? list : "", ",", -1);
    GPtrArray *units = g_ptr_array_new();

    for (uint32_t i = 0; i < lot->n_units; i++) {
        LbUnit *unit = &lot->units[i];

        if (lb_lot_sets_aside(lot, unit) &&
            !g_strv_contains((const char *const *)conceded,
                             lb_decimal_format(unit->number, 0).text))
            g_ptr_array_add(units, unit);
    }
    return units;
}

bool lb_lot_may_be_resubmitted(const LbLot *lot)
{
    g_return_val_if_fail(lot != NULL, false);

    return lot->closing != NULL && (lb_lot_get_goods(lot).holds & LB_HOLDS_OF_DEFECTS) != 0;
}

/* A withdrawn defect weighs as much as one that stands. */
bool lb_lot_is_held_despite_retest(const LbLot *lot, const LbUnit *unit)
{
    g_return_val_if_fail(lot != NULL && unit != NULL, true);

    for (uint32_t i = 0; i < lot->standard->n_classes; i++) {
        if (((unit->failed | unit->withdrawn) >> i & 1) != 0 && lb_lot_weigh_class(lot, i) != 0)
            return true;
    }
    return false;
}
