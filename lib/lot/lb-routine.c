#include "lot/lb-routine.h"

static void step_free(void *data)
{
    LbStep *step = data;

    g_ptr_array_unref(step->items);
    g_free(step->id);
    g_free(step);
}

GStrv lb_step_split(const char *id)
{
    g_return_val_if_fail(id != NULL, NULL);

    GStrv names = g_strsplit(id, "+", -1);

    for (size_t i = 0; names[i] != NULL; i++)
        g_strstrip(names[i]);
    return names;
}

static void add_step(GPtrArray *steps, const char *id, bool powered)
{
    LbStep *step = g_new(LbStep, 1);

    *step = (LbStep){g_strdup(id), powered, g_ptr_array_new(), 0};
    g_ptr_array_add(steps, step);
}

static bool lists_item(const LbModel *model, const char *pattern, const LbItem *item)
{
    const LbCustomPattern *custom = lb_model_find_pattern(model, pattern);

    for (size_t i = 0; custom != NULL && i < custom->items->len; i++) {
        if (g_array_index(custom->items, uint32_t, i) == item->number)
            return true;
    }
    return g_strv_contains((const char *const *)item->patterns, pattern);
}

static bool reveals(const LbModel *model, const LbStep *step, const LbItem *item)
{
    if (!step->powered)
        return item->kind != LB_KIND_POWERED;

    g_auto(GStrv) patterns = lb_step_split(step->id);
    bool listed = !g_str_equal(step->id, LB_STEP_KEYS) &&
                  g_strv_contains((const char *const *)item->patterns, "*");

    for (size_t i = 0; patterns[i] != NULL; i++)
        listed |= lists_item(model, patterns[i], item);
    return listed && item->kind != LB_KIND_APPEARANCE;
}

static void add_item(LbStep *step, LbItem *item)
{
    g_ptr_array_add(step->items, item);
    step->classes |= 1U << item->class_index;
}

GPtrArray *lb_routine_new(const LbModel *model, const LbStandard *standard)
{
    g_return_val_if_fail(model != NULL, NULL);
    g_return_val_if_fail(standard != NULL, NULL);

    GPtrArray *steps = g_ptr_array_new_with_free_func(step_free);

    add_step(steps, LB_STEP_APPEARANCE, false);
    for (size_t i = 0; model->sequence[i] != NULL; i++)
        add_step(steps, model->sequence[i], true);
    if (model->has_keys)
        add_step(steps, LB_STEP_KEYS, true);
    for (size_t i = 0; i < standard->items->len; i++) {
        LbItem *item = standard->items->pdata[i];
        bool placed = false;

        if (!lb_needs_met(item->needs, model))
            continue;
        for (size_t s = 0; s < steps->len; s++) {
            if (reveals(model, steps->pdata[s], item)) {
                add_item(steps->pdata[s], item);
                placed = true;
            }
        }
        if (!placed)
            add_item(steps->pdata[1], item);
    }
    return steps;
}

uint32_t lb_routine_find(const GPtrArray *steps, const char *id)
{
    g_return_val_if_fail(steps != NULL, 0);

    uint32_t index = 0;

    while (index < steps->len && g_strcmp0(((const LbStep *)steps->pdata[index])->id, id) != 0)
        index++;
    return index;
}
