#include "checklist/lb-standard.h"

static void zone_free(void *data)
{
    LbZone *zone = data;

    g_free(zone->id);
    lb_bilingual_clear(&zone->title);
    g_free(zone);
}

static void condition_free(void *data)
{
    lb_limit_clear(&((LbCondition *)data)->limit);
    g_free(data);
}

static void rule_free(void *data)
{
    g_free(((LbRule *)data)->id);
    g_free(data);
}

static void item_free(void *data)
{
    LbItem *item = data;

    lb_bilingual_clear(&item->title);
    lb_bilingual_clear(&item->criterion);
    g_strfreev(item->zones);
    g_strfreev(item->patterns);
    g_strfreev(item->practice_faults);
    g_array_unref(item->rules);
    g_free(item);
}

static void standard_clear(void *data)
{
    LbStandard *self = data;

    for (uint32_t i = 0; i < self->n_classes; i++) {
        g_free(self->classes[i].id);
        g_free(self->classes[i].code);
        lb_bilingual_clear(&self->classes[i].title);
    }
    g_ptr_array_unref(self->zones);
    g_ptr_array_unref(self->conditions);
    g_ptr_array_unref(self->rules);
    g_ptr_array_unref(self->items);
    lb_bilingual_clear(&self->title);
    g_free(self->version);
    g_free(self->text);
    g_free(self->origin);
}

LbStandard *lb_standard_ref(LbStandard *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    return g_atomic_rc_box_acquire(self);
}

void lb_standard_unref(LbStandard *self)
{
    g_return_if_fail(self != NULL);

    g_atomic_rc_box_release_full(self, standard_clear);
}

LbStandard *lb_standard_new(const char *text, const char *origin)
{
    g_return_val_if_fail(text != NULL, NULL);

    LbStandard *self = g_atomic_rc_box_new0(LbStandard);

    self->text = g_strdup(text);
    self->origin = g_strdup(origin);
    self->zones = g_ptr_array_new_with_free_func(zone_free);
    self->conditions = g_ptr_array_new_with_free_func(condition_free);
    self->rules = g_ptr_array_new_with_free_func(rule_free);
    self->items = g_ptr_array_new_with_free_func(item_free);
    return self;
}

const LbItem *lb_standard_find_item(const LbStandard *self, uint32_t number)
{
    g_return_val_if_fail(self != NULL, NULL);

    for (size_t i = 0; i < self->items->len; i++) {
        const LbItem *item = self->items->pdata[i];

        if (item->number == number)
            return item;
    }
    return NULL;
}

const LbZone *lb_standard_find_zone(const LbStandard *self, const char *id)
{
    g_return_val_if_fail(self != NULL, NULL);

    for (size_t i = 0; i < self->zones->len; i++) {
        const LbZone *zone = self->zones->pdata[i];

        if (lb_text_matches(zone->id, id))
            return zone;
    }
    return NULL;
}

const LbCondition *lb_standard_find_condition(const LbStandard *self, const char *id)
{
    g_return_val_if_fail(self != NULL, NULL);

    for (size_t i = 0; i < self->conditions->len; i++) {
        const LbCondition *condition = self->conditions->pdata[i];

        if (g_strcmp0(condition->limit.id, id) == 0)
            return condition;
    }
    return NULL;
}

const LbRule *lb_item_find_rule(const LbItem *item, const char *zone, LbShape shape)
{
    g_return_val_if_fail(item != NULL, NULL);

    for (size_t i = 0; i < item->rules->len; i++) {
        const LbZoneRule *entry = &g_array_index(item->rules, LbZoneRule, i);

        if (entry->rule->shape == shape &&
            (g_str_equal(entry->zone, zone) || g_str_equal(entry->zone, LB_ZONE_ALL)))
            return entry->rule;
    }
    return NULL;
}

uint32_t lb_standard_find_class(const LbStandard *self, const char *id)
{
    g_return_val_if_fail(self != NULL, 0);

    uint32_t index = 0;

    while (index < self->n_classes && !lb_text_matches(self->classes[index].id, id) &&
           !lb_text_matches(self->classes[index].code, id))
        index++;
    return index;
}

bool lb_standard_switches(const LbStandard *self, uint32_t class_index)
{
    g_return_val_if_fail(self != NULL, false);

    return self->switching && !self->classes[class_index].accept_zero;
}

bool lb_needs_met(LbNeeds needs, const LbModel *model)
{
    g_return_val_if_fail(model != NULL, false);

    switch (needs) {
    case LB_NEEDS_BACKLIGHT:
        return model->has_backlight;
    case LB_NEEDS_NO_BACKLIGHT:
        return !model->has_backlight;
    case LB_NEEDS_ICONS:
        return model->has_icons;
    default:
        return true;
    }
}

void lb_standard_plan(const LbStandard *self, uint32_t lot_size, const LbSeverity *severities,
                      LbPlan plans[LB_CLASS_LIMIT])
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(severities != NULL);

    LbPlan largest = {0};

    for (uint32_t i = 0; i < self->n_classes; i++) {
        if (!self->classes[i].has_aql)
            continue;
        plans[i] = lb_plan_for_lot(lot_size, self->level, self->classes[i].aql, severities[i]);
        if (plans[i].stages[0].n > largest.stages[0].n)
            largest = plans[i];
    }
    for (uint32_t i = 0; i < self->n_classes; i++) {
        if (!self->classes[i].has_aql) {
            plans[i] = largest;
            plans[i].severity = severities[i];
        }
        if (self->classes[i].accept_zero) {
            plans[i].stages[0].ac = 0;
            plans[i].stages[0].re = 1;
        }
    }
}
