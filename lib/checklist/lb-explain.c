#include "checklist/lb-explain.h"

const char *lb_explain_result(LbResult result)
{
    static const char *const words[] = {N_("Ignored"), N_("Allowed"), N_("Undecided"),
                                        N_("Defect")};

    return _(words[result]);
}

char *lb_explain_size(const LbFinding *finding)
{
    g_return_val_if_fail(finding != NULL, NULL);

    const LbReading *reading = finding->judgement.reading;

    if (reading != NULL)
        return g_strdup_printf("%s %s %s", lb_bilingual_get(&reading->limit.title),
                               LB_MILLI(finding->value), reading->limit.unit);
    if (finding->x != LB_UNSET && finding->y != LB_UNSET)
        return g_strdup_printf("φ %s mm", lb_decimal_format((finding->x + finding->y) * 5, 4).text);
    if (finding->length != LB_UNSET && finding->width != LB_UNSET)
        return g_strdup_printf("L %s, W %s mm", LB_MILLI(finding->length),
                               LB_MILLI(finding->width));
    return g_strdup("");
}

static const char *symbol(const LbRule *rule)
{
    return rule->shape == LB_SHAPE_SPOT ? "φ" : "W";
}

char *lb_explain_band(const LbRule *rule, uint32_t band)
{
    g_return_val_if_fail(rule != NULL, NULL);

    if (rule->shape == LB_SHAPE_SPOT)
        return g_strdup_printf("φ ≤ %s", LB_MILLI(rule->bands[band].size));
    return g_strdup_printf("W ≤ %s, L ≤ %s", LB_MILLI(rule->bands[band].size),
                           LB_MILLI(rule->bands[band].length));
}

static char *explain_by_rule(const LbFinding *finding)
{
    const LbJudgement *judgement = &finding->judgement;
    const LbRule *rule = judgement->rule;
    const uint32_t allowance = rule->bands[judgement->band].allowance;
    g_autofree char *band = lb_explain_band(rule, judgement->band);

    switch (judgement->why) {
    case LB_WHY_TOO_SMALL:
        return g_strdup_printf(_("%s up to %s mm does not count"), symbol(rule),
                               LB_MILLI(rule->ignore));
    case LB_WHY_IN_BAND:
        return g_strdup_printf(_("%u of %u with %s"), judgement->ordinal, allowance, band);
    case LB_WHY_TOO_MANY:
        return g_strdup_printf(_("number %u with %s, where %u may be"), judgement->ordinal, band,
                               allowance);
    case LB_WHY_TOO_CLOSE:
        return g_strdup_printf(_("%s mm from the next, where %s mm is the least"),
                               LB_MILLI(finding->spacing), LB_MILLI(rule->spacing));
    case LB_WHY_SPACING_UNKNOWN:
        return g_strdup_printf(_("%u of %u with %s, but the spacing is not known"),
                               judgement->ordinal, allowance, band);
    case LB_WHY_NO_BAND:
        return g_strdup(_("no row of the table allows this length with this width"));
    default:
        return g_strdup(_("larger than any size that is allowed"));
    }
}

char *lb_explain_judgement(const LbFinding *finding)
{
    g_return_val_if_fail(finding != NULL, NULL);

    const LbJudgement *judgement = &finding->judgement;
    g_autofree char *limit =
        judgement->reading != NULL ? lb_limit_describe(&judgement->reading->limit) : NULL;

    switch (judgement->why) {
    case LB_WHY_SEEN:
        return g_strdup(_("none is allowed"));
    case LB_WHY_ND_HIDDEN:
        return g_strdup(_("the ND filter hides it"));
    case LB_WHY_ND_VISIBLE:
        return g_strdup(_("it shows through the ND filter"));
    case LB_WHY_WITHIN_LIMIT:
        return g_strdup_printf(_("within %s"), limit);
    case LB_WHY_OUTSIDE_LIMIT:
        return g_strdup_printf(_("outside %s"), limit);
    case LB_WHY_NO_LIMIT:
        return g_strdup(_("recorded only: the profile has no limit to judge it by"));
    default:
        return explain_by_rule(finding);
    }
}

static void append_rule(GString *text, const LbZoneRule *entry)
{
    const LbRule *rule = entry->rule;
    g_autoptr(GString) parts = g_string_new(NULL);

    if (rule->ignore != LB_UNSET)
        g_string_append_printf(parts, _("%s ≤ %s ignored"), symbol(rule), LB_MILLI(rule->ignore));
    for (uint32_t i = 0; i < rule->n_bands; i++) {
        g_autofree char *band = lb_explain_band(rule, i);

        lb_text_append(parts, "; ", band);
        g_string_append_printf(parts, ": %u", rule->bands[i].allowance);
    }
    if (rule->spacing != LB_UNSET) {
        lb_text_append(parts, "; ", "");
        g_string_append_printf(parts, _("≥ %s apart"), LB_MILLI(rule->spacing));
    }
    lb_text_append(text, "\n", entry->zone);
    g_string_append_printf(text, ": %s", parts->str);
}

char *lb_explain_limits(const LbItem *item, const LbModel *model)
{
    g_return_val_if_fail(item != NULL, NULL);
    g_return_val_if_fail(model != NULL, NULL);

    GString *text = g_string_new(NULL);
    g_autoptr(GString) limits = g_string_new(NULL);

    for (size_t i = 0; i < item->rules->len; i++)
        append_rule(text, &g_array_index(item->rules, LbZoneRule, i));
    for (size_t i = 0; i < model->readings->len; i++) {
        const LbReading *reading = &g_array_index(model->readings, LbReading, i);
        g_autofree char *limit = lb_limit_describe(&reading->limit);

        if (reading->item != item->number || reading->for_reference)
            continue;
        lb_text_append(limits, "; ", lb_bilingual_get(&reading->limit.title));
        g_string_append_printf(limits, " %s", limit);
    }
    if (limits->len > 0)
        lb_text_append(text, "\n", limits->str);
    return g_string_free(text, FALSE);
}
