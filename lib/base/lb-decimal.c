#include "base/lb-decimal.h"

#include "base/lb-text.h"

enum {
    MAX_WHOLE_DIGITS = 9,
    MAX_PLACES = 18,
    /* Meters do show 152.375, and nothing on a bench is a thousand times that. */
    LARGEST_GROUPED_BY_POINT = 10000,
};

/* As lb_text_fold() leaves them. */
static const char *const never_thousands[] = {"mm", "cm", "in", "%", "%rh", "°c", "°f", NULL};
static const char *const often_thousands[] = {"lux", "lx", "cd/m2", "nit", "nits", "mcd",
                                              "k",   "nm", "μm",    "um",  "mv",   "μa",
                                              "ua",  "hz", "ω",     "ohm", NULL};

static bool scan_decimal(const char *at, int64_t *thousandths, bool *exact)
{
    const bool negative = *at == '-';
    int64_t value = 0;
    size_t digits = 0;

    if (*at == '-' || *at == '+')
        at++;
    for (; g_ascii_isdigit(*at); at++) {
        if (++digits > MAX_WHOLE_DIGITS)
            return false;
        value = value * 10 + (*at - '0');
    }
    value *= 1000;
    *exact = true;
    if (*at == '.' || *at == ',') {
        at++;
        for (int64_t weight = 100; g_ascii_isdigit(*at); at++, digits++, weight /= 10) {
            value += weight * (*at - '0');
            if (weight == 0 && *at != '0')
                *exact = false;
        }
    }
    *thousandths = negative ? -value : value;
    return digits > 0 && *at == '\0';
}

/* A spreadsheet saves 12543 as 1.25E+04 if that is how it shows it. */
static bool check_no_exponent(const char *text, const char *plain, GError **error)
{
    const size_t digits = strspn(plain, "0123456789.,");

    if (digits == 0 || plain[digits] != 'e' || strspn(plain + digits + 1, "+-") != 1)
        return true;
    return lb_fail(error, LB_ERROR_INVALID,
                   _("“%s” has an exponent, and so may have lost digits. Write it out"), text);
}

/* Folded, and without the unit. */
static char *strip_unit(const char *text, const char *unit)
{
    char *plain = lb_text_fold(text);
    g_autofree char *suffix = lb_text_fold(unit);

    if (g_str_has_suffix(plain, suffix))
        plain[strlen(plain) - strlen(suffix)] = '\0';
    return g_strchomp(plain);
}

bool lb_decimal_parse_stored(const char *text, const char *unit, int64_t *thousandths,
                             GError **error)
{
    g_return_val_if_fail(text != NULL, false);
    g_return_val_if_fail(thousandths != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *plain = strip_unit(text, unit);
    bool exact = true;

    if (!scan_decimal(plain, thousandths, &exact))
        return check_no_exponent(text, plain, error) &&
               lb_fail(error, LB_ERROR_INVALID, _("“%s” is not a number"), text);
    if (!exact)
        return lb_fail(error, LB_ERROR_INVALID, _("“%s” has more than three decimal places"), text);
    return true;
}

/* `number` is a decimal of that many `thousandths`. With its mark read as grouping thousands, it
 * would be as many whole units. */
static bool may_be_grouped(const char *number, int64_t thousandths, const char *unit)
{
    const char *digits = number + strspn(number, "+-");
    const size_t whole = strspn(digits, "0123456789");

    if (*digits == '0' || whole < 1 || whole > 3 || strlen(digits) != whole + strlen(",000"))
        return false;

    g_autofree char *name = lb_text_fold(unit);

    if (digits[whole] == ',')
        return !g_strv_contains(never_thousands, name);
    return g_strv_contains(often_thousands, name) && ABS(thousandths) <= LARGEST_GROUPED_BY_POINT;
}

bool lb_decimal_parse(const char *text, const char *unit, int64_t *thousandths, GError **error)
{
    g_return_val_if_fail(text != NULL, false);
    g_return_val_if_fail(thousandths != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *plain = strip_unit(text, unit);
    int64_t value = 0;

    if (!lb_decimal_parse_stored(text, unit, &value, error))
        return false;
    if (!may_be_grouped(plain, value, unit)) {
        *thousandths = value;
        return true;
    }

    const LbDecimalText small = lb_decimal_format(value, 3);
    /* 1.234 would be queried again, and 1.2340 is not. */
    g_autofree char *clear =
        g_strconcat(small.text, may_be_grouped(small.text, value, unit) ? "0" : "", NULL);

    return lb_fail(error, LB_ERROR_AMBIGUOUS,
                   _("“%s” can be read in two ways. Write %s if it has decimals, or %s if it has "
                     "thousands"),
                   text, clear, lb_decimal_format(value, 0).text);
}

/* A whole number has no decimals but zeros, so three digits after a separator are thousands. The
 * exception is 1.000, which may be one or a thousand, and is left to be refused. */
static void strip_separators(char *text)
{
    static GRegex *grouped;
    const size_t length = strlen(text);
    size_t zeros = 0;
    char *out = text;

    if (g_once_init_enter(&grouped))
        g_once_init_leave(
            &grouped,
            g_regex_new("^[1-9][0-9]{0,2}(?!\\.000$)([,. '’])[0-9]{3}(\\1[0-9]{3})*$", 0, 0, NULL));

    while (zeros < length && text[length - 1 - zeros] == '0')
        zeros++;
    if (zeros >= 1 && zeros <= 2 && zeros < length &&
        strchr(".,", text[length - 1 - zeros]) != NULL)
        text[length - 1 - zeros] = '\0';
    if (!g_regex_match(grouped, text, 0, NULL))
        return;
    for (const char *in = text; *in != '\0'; in++) {
        if (g_ascii_isdigit(*in))
            *out++ = *in;
    }
    *out = '\0';
}

bool lb_count_parse(const char *text, uint32_t min, uint32_t max, uint32_t *count, GError **error)
{
    g_return_val_if_fail(count != NULL, false);
    g_return_val_if_fail(text != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *plain = lb_text_fold(text);
    guint64 value = 0;

    if (plain[strspn(plain, "0123456789")] != '\0')
        strip_separators(plain);
    if (strchr(plain, '.') != NULL && g_regex_match_simple("^[1-9][0-9]{0,2}\\.000$", plain, 0, 0))
        return lb_fail(error, LB_ERROR_INVALID,
                       _("“%s” can be read in two ways. Write it without a point, and without "
                         "decimals"),
                       text);
    if (!g_ascii_string_to_unsigned(plain, 10, min, max, &value, NULL))
        return check_no_exponent(text, plain, error) &&
               lb_fail(error, LB_ERROR_INVALID, _("“%s” is not a whole number from %u to %u"), text,
                       min, max);
    *count = (uint32_t)value;
    return true;
}

LbDecimalText lb_decimal_format(int64_t value, uint32_t places)
{
    g_return_val_if_fail(places <= MAX_PLACES, (LbDecimalText){""});

    const uint64_t magnitude = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    LbDecimalText out;
    uint64_t scale = 1;

    for (uint32_t i = 0; i < places; i++)
        scale *= 10;

    int end = g_snprintf(out.text, sizeof out.text, "%s%" PRIu64 ".%0*" PRIu64,
                         value < 0 ? "-" : "", magnitude / scale, (int)places, magnitude % scale);

    while (out.text[end - 1] == '0')
        end--;
    out.text[out.text[end - 1] == '.' ? end - 1 : end] = '\0';
    return out;
}
