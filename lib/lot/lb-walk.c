#include "lot/lb-walk.h"

static int compare_positions(const void *a, const void *b, void *units)
{
    const uint32_t first = ((const LbUnit *)units)[*(const uint32_t *)a - 1].position;
    const uint32_t second = ((const LbUnit *)units)[*(const uint32_t *)b - 1].position;

    return (first > second) - (first < second);
}

uint32_t *lb_walk_order(const LbLot *lot)
{
    g_return_val_if_fail(lot != NULL, NULL);

    uint32_t *order = g_new(uint32_t, lot->n_units);

    for (uint32_t i = 0; i < lot->n_units; i++)
        order[i] = i + 1;
    g_qsort_with_data(order, (int)lot->n_units, sizeof *order, compare_positions, lot->units);
    return order;
}

bool lb_walk_is_done(const LbLot *lot, const LbUnit *unit)
{
    g_return_val_if_fail(lot != NULL, false);
    g_return_val_if_fail(unit != NULL, false);

    return lb_lot_next_step(lot, unit) == lot->steps->len && !unit->test_open &&
           unit->undecided == 0;
}

uint32_t lb_walk_next(const LbLot *lot, uint32_t after, bool appearance_first)
{
    g_return_val_if_fail(lot != NULL, 0);

    g_autofree uint32_t *order = lb_walk_order(lot);
    uint32_t start = 0;
    uint32_t any = 0;

    for (uint32_t i = 0; i < lot->n_units; i++) {
        if (order[i] == after)
            start = i + 1;
    }
    for (uint32_t i = 0; i < lot->n_units; i++) {
        const LbUnit *unit = lb_lot_get_unit(lot, order[(start + i) % lot->n_units]);

        if (lb_walk_is_done(lot, unit))
            continue;
        if (!appearance_first || lb_lot_next_step(lot, unit) == 0)
            return unit->number;
        if (any == 0)
            any = unit->number;
    }
    return any;
}

uint32_t lb_walk_resume(const LbLot *lot, bool appearance_first)
{
    g_return_val_if_fail(lot != NULL, 0);

    for (size_t i = lot->entries->len; i-- > 0;) {
        const LbEntry *entry = lot->entries->pdata[i];
        const LbUnit *unit = lb_lot_get_unit(lot, entry->unit);

        if (unit == NULL)
            continue;

        const bool moved_on = appearance_first && entry->kind == LB_ENTRY_ANSWER &&
                              g_str_equal(entry->step, LB_STEP_APPEARANCE);

        return moved_on || lb_walk_is_done(lot, unit)
                   ? lb_walk_next(lot, unit->number, appearance_first)
                   : unit->number;
    }
    return lb_walk_next(lot, 0, appearance_first);
}
