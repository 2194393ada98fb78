#include "base/lb-measurement.h"

#include "base/lb-text.h"

/* Millionths of an inch, to the nearest micrometre. */
static int64_t from_inches(const char *sign, const char *whole, const char *fraction)
{
    int64_t millionths = g_ascii_strtoll(whole, NULL, 10);

    for (size_t i = 0; i < 6; i++)
        millionths = millionths * 10 + (i < strlen(fraction) ? fraction[i] - '0' : 0);
    return (*sign == '-' ? -1 : 1) * ((millionths * 254 + 5000) / 10000);
}

static bool is_near(int64_t value, int64_t nominal)
{
    return nominal != LB_UNSET && 2 * value > nominal && value < 2 * nominal;
}

bool lb_measurement_parse(const char *text, const char *unit, int64_t nominal,
                          LbMeasurement *measurement, GError **error)
{
    g_return_val_if_fail(measurement != NULL, false);
    g_return_val_if_fail(text != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *plain = lb_text_fold(text);
    const bool serial = g_regex_match_simple("^[0-9]{2}[a-z][-+]", plain, 0, 0);
    const char *number = serial ? plain + 3 : plain;
    g_autoptr(GRegex) form = g_regex_new(
        "^([-+]?)(?=[.,]?[0-9])([0-9]{0,6})[.,]?((?<=[.,])[0-9]{0,6}|) ?(in|inch|\"|′′|)$", 0, 0,
        NULL);
    g_autoptr(GMatchInfo) match = NULL;

    measurement->if_inches = LB_UNSET;
    if (g_strcmp0(unit, "mm") != 0 || !g_regex_match(form, number, 0, &match))
        return lb_decimal_parse(serial ? number : text, unit, &measurement->value, error);

    g_auto(GStrv) parts = g_match_info_fetch_all(match);
    const int64_t inches = from_inches(parts[1], parts[2], parts[3]);

    if (*parts[4] != '\0') {
        measurement->value = inches;
        return true;
    }
    if (strlen(parts[3]) > 3) {
        measurement->if_inches = inches;
        if (!lb_decimal_parse(number, unit, &measurement->value, NULL))
            measurement->value = LB_UNSET;
        return true;
    }
    if (!lb_decimal_parse(number, unit, &measurement->value, error))
        return false;
    if (is_near(inches, nominal))
        measurement->if_inches = inches;
    return true;
}
