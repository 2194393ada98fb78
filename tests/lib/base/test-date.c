#include "lb-test.h"

#include "base/lb-date.h"

static void expect(const char *text, LbDateOrder order, const char *wanted)
{
    g_autoptr(GError) error = NULL;
    GDate date;
    g_autofree char *iso = lb_date_parse(text, order, &date, &error) ? lb_date_format(&date) : NULL;

    if (g_ascii_isdigit(*wanted)) {
        g_assert_no_error(error);
        g_assert_cmpstr(iso, ==, wanted);
    } else {
        lb_assert_error_says(error, wanted);
    }
}

static void test_spellings_of_one_day(void)
{
    static const char *const texts[] = {
        "2026-11-03",
        "2026/11/3",
        "2026.11.03",
        "20261103",
        "２０２６／１１／０３",
        "2026年11月3日",
        "115/11/03",
        "115.11.3",
        "1151103",
        "民國115年11月3日",
        "46329",
        "46329.75",
        "3 Nov 2026",
        "03-NOV-2026",
        "November 3, 2026",
        "2026-11-03T08:30:00+08:00",
        "2026/11/3 下午 02:05:00",
        " 2026-11-03 00:00:00 ",
    };

    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        expect(texts[i], LB_DATE_UNSETTLED, "2026-11-03");
}

static void test_order_is_never_guessed(void)
{
    expect("03/04/2026", LB_DATE_UNSETTLED, "--date-order");
    expect("03/04/2026", LB_DATE_DAY_FIRST, "2026-04-03");
    expect("03/04/2026", LB_DATE_MONTH_FIRST, "2026-03-04");
    expect("13/04/2026", LB_DATE_UNSETTLED, "2026-04-13");
    expect("04/13/2026", LB_DATE_UNSETTLED, "2026-04-13");
    expect("04/04/2026", LB_DATE_UNSETTLED, "2026-04-04");
    expect("13/04/2026", LB_DATE_MONTH_FIRST, "no day");
    expect("26/11/03", LB_DATE_DAY_FIRST, "two digits");
}

static void test_impossible_days(void)
{
    expect("113/02/29", LB_DATE_UNSETTLED, "2024-02-29");
    expect("112/02/29", LB_DATE_UNSETTLED, "no day");
    expect("2026-00-10", LB_DATE_UNSETTLED, "no day");
    expect("2026-01-257", LB_DATE_UNSETTLED, "no day");
    expect("03112026", LB_DATE_UNSETTLED, "no day");
    expect("261103", LB_DATE_UNSETTLED, "not a date");
    expect("", LB_DATE_UNSETTLED, "not a date");
}

static void test_moment_keeps_the_offset_of_its_bench(void)
{
    g_autofree char *text = lb_time_format((LbTime){0, 8 * 3600}, "%FT%T%:z");

    g_assert_cmpstr(text, ==, "1970-01-01T08:00:00+08:00");
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/date/spellings-of-one-day", test_spellings_of_one_day);
    g_test_add_func("/date/order-is-never-guessed", test_order_is_never_guessed);
    g_test_add_func("/date/impossible-days", test_impossible_days);
    g_test_add_func("/date/moment-keeps-the-offset-of-its-bench",
                    test_moment_keeps_the_offset_of_its_bench);
    return g_test_run();
}
