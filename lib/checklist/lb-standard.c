#include "checklist/lb-standard.h"

#include "profile/lb-catalog.h"

LbStandard *lb_standard_load_for(const LbModel *model, GError **error)
{
    g_return_val_if_fail(model != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autofree char *folder = g_path_get_dirname(model->origin);
    g_autofree char *beside = g_build_filename(folder, model->standard, NULL);
    g_autofree char *path = lb_catalog_find(
        LB_CATALOG_STANDARDS,
        g_file_test(beside, G_FILE_TEST_IS_REGULAR) ? beside : model->standard, error);
    g_autofree char *text = path != NULL ? lb_text_load(path, error) : NULL;

    if (text == NULL) {
        g_prefix_error(error, "%s: ", model->origin);
        return NULL;
    }
    return lb_standard_parse(text, path, error);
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
        if (plans[i].n > largest.n)
            largest = plans[i];
    }
    for (uint32_t i = 0; i < self->n_classes; i++) {
        if (!self->classes[i].has_aql) {
            plans[i] = largest;
            plans[i].severity = severities[i];
        }
        if (self->classes[i].accept_zero) {
            plans[i].ac = 0;
            plans[i].re = 1;
        }
    }
}
