#include "profile/lb-limit.h"

#include <stdlib.h>

void lb_limit_read(LbLimit *self, LbIni *file, const char *id)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(file != NULL);
    g_return_if_fail(id != NULL);

    lb_ini_require(file, "unit", NULL);
    self->id = g_strdup(id);
    self->title = lb_ini_get_bilingual(file, "title", id);
    self->unit = g_strdup(lb_ini_get(file, "unit", ""));
    self->min = lb_ini_get_decimal(file, "min");
    self->max = lb_ini_get_decimal(file, "max");
    self->below = lb_ini_get_decimal(file, "below");
    self->typical = lb_ini_get_decimal(file, "typical");
    self->tolerance_percent = lb_ini_get_count(file, "tolerance-percent", 0, 100, 0);
    if ((self->max != LB_UNSET && self->min > self->max) ||
        (self->below != LB_UNSET && self->min >= self->below))
        lb_ini_complain(file, "min",
                        _("the minimum is above the maximum. Swap them, or correct one"));
}

bool lb_limit_is_figure(const char *key)
{
    g_return_val_if_fail(key != NULL, false);

    return g_strv_contains((const char *const[]){"min", "max", "below", "typical", NULL}, key);
}

void lb_limit_clear(LbLimit *self)
{
    g_return_if_fail(self != NULL);

    lb_bilingual_clear(&self->title);
    g_free(self->id);
    g_free(self->unit);
}

bool lb_limit_allows(const LbLimit *self, int64_t value)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(value != LB_UNSET, false);

    const int64_t slack = self->tolerance_percent;

    if (self->min != LB_UNSET && value * 100 < self->min * 100 - llabs(self->min) * slack)
        return false;
    if (self->max != LB_UNSET && value * 100 > self->max * 100 + llabs(self->max) * slack)
        return false;
    return self->below == LB_UNSET || value < self->below;
}

char *lb_limit_describe(const LbLimit *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    GString *text = g_string_new(NULL);

    if (self->min != LB_UNSET && self->max != LB_UNSET)
        g_string_append_printf(text, "%s–%s ", LB_MILLI(self->min), LB_MILLI(self->max));
    else if (self->min != LB_UNSET && self->below == LB_UNSET)
        g_string_append_printf(text, "≥ %s ", LB_MILLI(self->min));
    else if (self->min != LB_UNSET && self->min != 0)
        g_string_append_printf(text, "≥ %s, ", LB_MILLI(self->min));
    else if (self->max != LB_UNSET)
        g_string_append_printf(text, "≤ %s ", LB_MILLI(self->max));
    if (self->below != LB_UNSET)
        g_string_append_printf(text, "< %s ", LB_MILLI(self->below));
    if (text->len == 0 && self->typical != LB_UNSET)
        g_string_append_printf(text, "≈ %s ", LB_MILLI(self->typical));
    g_string_append(text, self->unit);
    if (self->tolerance_percent > 0)
        g_string_append_printf(text, " (±%u %%)", self->tolerance_percent);
    return g_string_free(text, FALSE);
}
