#include "base/lb-date.h"

#include "base/lb-text.h"

enum {
    ROC_EPOCH = 1911
};

LbTime lb_time_now(void)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();

    return (LbTime){g_date_time_to_unix(now) * G_USEC_PER_SEC + g_date_time_get_microsecond(now),
                    (int32_t)(g_date_time_get_utc_offset(now) / G_USEC_PER_SEC)};
}

static GDateTime *to_local(LbTime time)
{
    g_autoptr(GTimeZone) zone = g_time_zone_new_offset(time.offset_s);
    g_autoptr(GDateTime) utc = g_date_time_new_from_unix_utc(time.utc_us / G_USEC_PER_SEC);

    return g_date_time_to_timezone(utc, zone);
}

char *lb_time_format(LbTime time, const char *format)
{
    g_autoptr(GDateTime) local = to_local(time);

    return g_date_time_format(local, format);
}

bool lb_date_from_serial(uint32_t serial, GDate *date)
{
    g_return_val_if_fail(date != NULL, false);

    /* Up to 60 the serials count a 29 February 1900 that never was. */
    if (serial <= 60)
        return false;
    g_date_clear(date, 1);
    g_date_set_dmy(date, 30, G_DATE_DECEMBER, 1899);
    g_date_add_days(date, serial);
    return true;
}

uint32_t lb_date_to_serial(const GDate *date)
{
    g_return_val_if_fail(date != NULL, 0);

    GDate epoch;

    g_date_clear(&epoch, 1);
    g_date_set_dmy(&epoch, 30, G_DATE_DECEMBER, 1899);
    return (uint32_t)g_date_days_between(&epoch, date);
}

bool lb_date_order_parse(const char *text, LbDateOrder *order, GError **error)
{
    g_return_val_if_fail(order != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    *order = lb_text_matches(text, "dmy") ? LB_DATE_DAY_FIRST : LB_DATE_MONTH_FIRST;
    return *order == LB_DATE_DAY_FIRST || lb_text_matches(text, "mdy") ||
           lb_fail(error, LB_ERROR_USAGE, _("“%s” is not one of %s"), text, "dmy, mdy");
}

/* The month whose English name starts with `word`, or 0. */
static uint32_t find_month(const char *word)
{
    static const char *const months[] = {"january",   "february", "march",    "april",
                                         "may",       "june",     "july",     "august",
                                         "september", "october",  "november", "december"};

    for (uint32_t i = 0; strlen(word) >= 3 && i < G_N_ELEMENTS(months); i++) {
        if (g_str_has_prefix(months[i], word))
            return i + 1;
    }
    return 0;
}

static uint32_t to_number(const char *word)
{
    return g_ascii_isdigit(*word) ? (uint32_t)g_ascii_strtoull(word, NULL, 10) : find_month(word);
}

static bool fail_form(const char *text, GError **error)
{
    return lb_fail(error, LB_ERROR_INVALID, _("“%s” is not a date such as 2026-11-03"), text);
}

static bool set_date(const char *text, uint32_t year, uint32_t month, uint32_t day, GDate *date,
                     GError **error)
{
    if (year < 1000)
        year += ROC_EPOCH;
    if (year < 1990 || year > 2199 || month > 12 || day > 31 ||
        !g_date_valid_dmy((GDateDay)day, (GDateMonth)month, (GDateYear)year))
        return lb_fail(error, LB_ERROR_INVALID, _("“%s” is no day from 1990 to 2199"), text);
    g_date_clear(date, 1);
    g_date_set_dmy(date, (GDateDay)day, (GDateMonth)month, (GDateYear)year);
    return true;
}

static bool parse_year_last(const char *text, char *const *words, LbDateOrder order, GDate *date,
                            GError **error)
{
    const uint32_t first = to_number(words[0]);
    const uint32_t second = to_number(words[1]);

    if (g_ascii_isalpha(*words[0]) || g_ascii_isalpha(*words[1]))
        order = g_ascii_isalpha(*words[0]) ? LB_DATE_MONTH_FIRST : LB_DATE_DAY_FIRST;
    if (order == LB_DATE_UNSETTLED && first <= 12 && second <= 12 && first != second)
        return lb_fail(error, LB_ERROR_AMBIGUOUS,
                       _("“%s” may have the day or the month first. Say which with --date-order "
                         "dmy or mdy, or write it as 2026-11-03"),
                       text);

    const bool day_first = order == LB_DATE_UNSETTLED ? first > 12 : order == LB_DATE_DAY_FIRST;

    return set_date(text, to_number(words[2]), day_first ? second : first,
                    day_first ? first : second, date, error);
}

bool lb_date_parse(const char *text, LbDateOrder order, GDate *date, GError **error)
{
    g_return_val_if_fail(date != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    static GRegex *form;

    /* One number, or three words; then perhaps a time of day. */
    if (g_once_init_enter(&form))
        g_once_init_leave(&form,
                          g_regex_new("^(?:民國 ?)?(?:([0-9]{5,8})(?:[.,][0-9]+)?|"
                                      "([0-9]{1,4}|[a-z]+)[-/.年 ]+([0-9]{1,2}|[a-z]+)"
                                      "[-/.,月 ]+([0-9]{1,4}) ?日?)"
                                      "(?:[t ](?:[上下]午 ?)?[0-9]{1,2}:[0-9]{2}[-+:.0-9a-z ]*)?$",
                                      0, 0, NULL));

    g_autofree char *plain = lb_text_fold(text);
    g_autoptr(GMatchInfo) match = NULL;

    if (!g_regex_match(form, plain, 0, &match))
        return fail_form(text, error);

    g_auto(GStrv) words = g_match_info_fetch_all(match);
    const uint32_t number = to_number(words[1]);

    if (strlen(words[1]) == 5)
        return (lb_date_from_serial(number, date) || fail_form(text, error)) &&
               set_date(text, g_date_get_year(date), g_date_get_month(date), g_date_get_day(date),
                        date, error);
    if (strlen(words[1]) >= 7)
        return set_date(text, number / 10000, number / 100 % 100, number % 100, date, error);
    if (*words[1] != '\0')
        return fail_form(text, error);
    if (g_ascii_isdigit(*words[2]) && strlen(words[2]) >= 3)
        return set_date(text, to_number(words[2]), to_number(words[3]), to_number(words[4]), date,
                        error);
    if (strlen(words[4]) == 4)
        return parse_year_last(text, words + 2, order, date, error);
    return lb_fail(error, LB_ERROR_INVALID, _("“%s” has a year of two digits. Write all four"),
                   text);
}

bool lb_date_parse_typed(const char *text, GDate *date, GError **error)
{
    g_return_val_if_fail(date != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(GError) problem = NULL;

    if (lb_date_parse(text, LB_DATE_UNSETTLED, date, &problem))
        return true;
    if (problem->code != LB_ERROR_AMBIGUOUS)
        return lb_fail(error, problem->code, "%s", problem->message);
    return lb_fail(error, LB_ERROR_AMBIGUOUS,
                   _("“%s” may have the day or the month first. Write it as 2026-11-03"), text);
}

char *lb_date_format(const GDate *date)
{
    g_return_val_if_fail(date != NULL, NULL);

    return g_strdup_printf("%04d-%02d-%02d", g_date_get_year(date), (int)g_date_get_month(date),
                           g_date_get_day(date));
}
