#include "runner/lb-practice.h"

#include "fixture/lb-sim-faults.h"
#include "lot/lb-describe.h"
#include "sim/lb-sim-controllers.h"
#include "sim/lb-sim-module.h"

uint64_t lb_practice_make_seed(LbPracticeLevel level)
{
    return ((uint64_t)g_random_int() + 1) * LB_PRACTICE_COUNT + level;
}

static bool is_possible(const LbModel *model, const char *fault)
{
    LbSimConfig config = {.controller = lb_sim_controller_find(model->panel.driver->name),
                          .width = model->panel.width,
                          .height = model->panel.height,
                          .wiring = model->panel.wiring};

    return lb_sim_faults_apply(&config, model, fault, NULL);
}

/* Gives a fault the number that it needs, if it needs one. */
static bool make_deal(const LbModel *model, const char *name, uint32_t item, uint32_t random,
                      LbDeal *deal)
{
    const uint32_t numbers[] = {random % model->panel.width, random % model->panel.height,
                                4 + random % 4, 1 + random % 2};

    deal->item = item;
    g_strlcpy(deal->fault, name, sizeof deal->fault);
    for (size_t i = 0; !is_possible(model, deal->fault); i++) {
        if (i == G_N_ELEMENTS(numbers))
            return false;
        g_snprintf(deal->fault, sizeof deal->fault, "%s:%u", name, numbers[i]);
    }
    return true;
}

LbDeal lb_practice_deal(const LbLot *lot, const LbUnit *unit)
{
    g_return_val_if_fail(lot != NULL, (LbDeal){0});
    g_return_val_if_fail(unit != NULL, (LbDeal){0});

    static const uint32_t percent[LB_PRACTICE_COUNT] = {12, 0, 50};
    static const char *const bus_faults[] = {"db-stuck-low", "db-stuck-high", "db-open",
                                             "rs-open",      "dead",          "busy-stuck"};
    g_autoptr(GArray) deals = g_array_new(FALSE, FALSE, sizeof(LbDeal));
    uint32_t random[4];
    LbDeal deal = {0};

    lb_draw(lot->seed ^ (uint64_t)unit->position << 48, UINT32_MAX, G_N_ELEMENTS(random), random);
    if (random[0] % 100 >= percent[lot->seed % LB_PRACTICE_COUNT])
        return deal;
    if (make_deal(lot->model, bus_faults[random[1] % G_N_ELEMENTS(bus_faults)], 0, random[2],
                  &deal))
        g_array_append_val(deals, deal);
    /* Only what the unit's own steps can show. */
    for (size_t i = 0; i < lot->standard->items->len; i++) {
        const LbItem *item = lot->standard->items->pdata[i];

        for (size_t k = 0;
             (unit->sampled >> item->class_index & 1) != 0 && item->practice_faults[k] != NULL;
             k++) {
            if (make_deal(lot->model, item->practice_faults[k], item->number, random[2], &deal))
                g_array_append_val(deals, deal);
        }
    }
    return deals->len > 0 ? g_array_index(deals, LbDeal, random[3] % deals->len) : (LbDeal){0};
}

/* Returns whether the unit was judged rightly. */
static bool debrief_unit(const LbLot *lot, const LbUnit *unit, GString *lines)
{
    const LbDeal deal = lb_practice_deal(lot, unit);
    const LbItem *item = lb_standard_find_item(lot->standard, deal.item);
    g_autofree char *called = lb_describe_failed_items(unit);
    g_autofree char *truth = item != NULL
                                 ? g_strdup_printf("%u %s (%s)", item->number,
                                                   lb_bilingual_get(&item->title), deal.fault)
                                 : g_strdup(deal.fault);

    if (*deal.fault == '\0' ? unit->failed == 0
        : item != NULL      ? g_str_equal(called, lb_decimal_format(deal.item, 0).text)
                            : unit->failed != 0)
        return true;
    g_string_append_c(lines, '\n');
    if (unit->failed == 0)
        g_string_append_printf(lines, _("Unit %u: missed %s"), unit->number, truth);
    else if (*deal.fault == '\0')
        g_string_append_printf(lines, _("Unit %u: good, but wrongly failed for item %s"),
                               unit->number, called);
    else
        g_string_append_printf(lines, _("Unit %u: failed for item %s, but it had %s"), unit->number,
                               called, truth);
    return false;
}

char *lb_practice_debrief(const LbLot *lot)
{
    g_return_val_if_fail(lot != NULL, NULL);

    g_autoptr(GString) lines = g_string_new(NULL);
    uint32_t judged = 0;
    uint32_t right = 0;

    for (uint32_t i = 0; i < lot->n_units; i++) {
        const LbUnit *unit = &lot->units[i];

        if (unit->outcome != LB_OUTCOME_PASS && unit->outcome != LB_OUTCOME_FAIL)
            continue;
        judged++;
        right += debrief_unit(lot, unit, lines);
    }
    return g_strdup_printf(_("You judged %u of %u units rightly.%s"), right, judged, lines->str);
}
