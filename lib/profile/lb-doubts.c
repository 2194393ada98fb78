#include "profile/lb-doubts.h"

#include "profile/lb-limit.h"

/* A limit's group names its unit, and any other decimal's key ends in it. Those that end in "-mm"
 * are never in doubt. NULL for the rest. */
static const char *find_unit(LbIni *file, const LbIniValue *value)
{
    if (g_str_has_suffix(value->key, "-v"))
        return "V";
    lb_ini_enter(file, value->group);
    return lb_limit_is_figure(value->key) ? lb_ini_get(file, "unit", NULL) : NULL;
}

static bool stands_in(LbIni *file, const LbIniValue *value, const char *unit)
{
    lb_ini_enter(file, value->group);
    return g_strcmp0(lb_ini_get(file, value->key, NULL), value->text) == 0 &&
           g_strcmp0(find_unit(file, value), unit) == 0;
}

GStrv lb_doubts_list(const char *text, const char *origin, const char *earlier)
{
    g_return_val_if_fail(text != NULL, NULL);
    g_return_val_if_fail(origin != NULL, NULL);

    g_autoptr(LbIni) file = lb_ini_new(text, origin);
    g_autoptr(LbIni) before = lb_ini_new(earlier != NULL ? earlier : "", origin);
    g_autoptr(GStrvBuilder) doubts = g_strv_builder_new();
    LbIniValue value;
    size_t cursor = 0;

    while (lb_ini_next_value(file, &cursor, &value)) {
        const char *unit = find_unit(file, &value);
        g_autoptr(GError) query = NULL;
        int64_t number = 0;

        if (unit == NULL || lb_decimal_parse(value.text, unit, &number, &query) ||
            !g_error_matches(query, LB_ERROR, LB_ERROR_AMBIGUOUS) ||
            stands_in(before, &value, unit))
            continue;
        g_prefix_error(&query, "%s:%u: [%s] %s: ", origin, value.line, value.group, value.key);
        g_strv_builder_add(doubts, query->message);
    }
    return g_strv_builder_end(doubts);
}
