/* The charts and the module's outline: a click picks what is drawn under it. */
#include "checklist/lb-standard-file.h"
#include "drawing/lb-chart.h"
#include "drawing/lb-outline.h"
#include "lb-test.h"
#include "patterns/lb-profile.h"

#define BLUE 0x3584E4
#define RED 0xE01B24

static const LbChartArea area = {400, 200, 0x000000};

/* The pixels of one colour. */
typedef struct {
    uint32_t count;
    double x; /* Their centre. */
    double y;
} Patch;

static Patch find(cairo_t *cr, uint32_t rgb)
{
    cairo_surface_t *surface = cairo_get_target(cr);
    Patch patch = {0};

    cairo_surface_flush(surface);
    for (size_t y = 0; y < (size_t)area.height; y++) {
        const uint32_t *row = (void *)(cairo_image_surface_get_data(surface) +
                                       y * (size_t)cairo_image_surface_get_stride(surface));

        for (size_t x = 0; x < (size_t)area.width; x++) {
            if ((row[x] & 0xFFFFFF) == rgb)
                patch = (Patch){patch.count + 1, patch.x + (double)x, patch.y + (double)y};
        }
    }
    return (Patch){patch.count, patch.x / MAX(patch.count, 1), patch.y / MAX(patch.count, 1)};
}

static cairo_t *new_canvas(void)
{
    return lb_canvas_new_image((uint32_t)area.width, (uint32_t)area.height);
}

static Patch paint(LbChartKind kind, const LbQuality *quality, uint32_t rgb)
{
    cairo_t *cr = new_canvas();

    lb_chart_paint(cr, &area, kind, quality);
    g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);

    const Patch patch = find(cr, rgb);

    cairo_destroy(cr);
    return patch;
}

static LbQuality *measure_nothing(void)
{
    g_autoptr(LbLedger) ledger = lb_ledger_open_empty("none.db", NULL);

    return lb_ledger_measure_quality(ledger, &(LbLotFilter){0}, NULL);
}

/* Three days of 1,000 units: 10 fail on the first two. Only the second day has a tightened lot. */
static LbQuality *measure_days(uint64_t failed_last)
{
    LbQuality *quality = measure_nothing();
    LbRates days[] = {{"2026-03-01", .lots = 1, .examined = 1000, .failed = 10},
                      {"2026-03-02", .lots = 1, .examined = 1000, .failed = 10},
                      {"2026-03-03", .lots = 1, .examined = 1000, .failed = failed_last}};

    days[1].by_severity[LB_SEVERITY_TIGHTENED] = 1;
    g_array_append_vals(quality->periods, days, G_N_ELEMENTS(days));
    quality->total = (LbRates){.examined = 3000, .failed = 20 + failed_last};
    return quality;
}

static void test_nothing(void)
{
    g_autoptr(LbQuality) quality = measure_nothing();

    for (LbChartKind kind = 0; kind < LB_CHART_COUNT; kind++) {
        g_assert_cmpuint(paint(kind, quality, BLUE).count, ==, 0);
        g_assert_cmpint(lb_chart_pick(&area, kind, quality, 200, 100), ==, -1);
    }
}

/* With 29 failures on the last day the upper limit is 2.84 %, and with 27 it is 2.74 %. */
static void test_p_chart_marks_what_is_out_of_control(void)
{
    g_autoptr(LbQuality) within = measure_days(27);
    g_autoptr(LbQuality) beyond = measure_days(29);
    const Patch mark = paint(LB_CHART_P, beyond, RED);

    g_assert_cmpuint(paint(LB_CHART_P, within, RED).count, ==, 0);
    g_assert_cmpuint(mark.count, >, 0);
    g_assert_cmpint(lb_chart_pick(&area, LB_CHART_P, beyond, mark.x, mark.y), ==, 2);
}

static void test_severities(void)
{
    g_autoptr(LbQuality) quality = measure_days(0);
    const Patch bar = paint(LB_CHART_SEVERITY, quality, 0xE66100);

    g_assert_cmpint(lb_chart_pick(&area, LB_CHART_SEVERITY, quality, bar.x, bar.y), ==, 1);
}

static void add_bar(LbQuality *quality, uint32_t units)
{
    const LbParetoBar bar = {.item = 1, .title = {g_strdup("Item"), NULL}, .units = units};

    g_array_append_val(quality->pareto, bar);
}

static void test_pareto(void)
{
    g_autoptr(LbQuality) quality = measure_days(0);

    add_bar(quality, 8);

    const Patch first = paint(LB_CHART_PARETO, quality, BLUE);

    add_bar(quality, 2);
    g_assert_cmpfloat_with_epsilon(paint(LB_CHART_PARETO, quality, BLUE).count, 1.25 * first.count,
                                   40);
    g_assert_cmpint(lb_chart_pick(&area, LB_CHART_PARETO, quality, first.x, first.y), ==, 0);
    g_assert_cmpint(lb_chart_pick(&area, LB_CHART_PARETO, quality, first.x, 3 * first.y), ==, 1);
    g_assert_cmpint(lb_chart_pick(&area, LB_CHART_PARETO, quality, first.x, 150), ==, -1);
}

static void test_map(void)
{
    g_autoptr(LbQuality) quality = measure_days(0);
    const LbDefectPlace places[] = {{.x = 100, .y = 100}, {.x = 900, .y = 900}};
    const Patch bare = paint(LB_CHART_MAP, quality, 0xC9D48F);

    g_array_append_vals(quality->places, places, G_N_ELEMENTS(places));
    g_assert_cmpuint(paint(LB_CHART_MAP, quality, 0xC9D48F).count, <, bare.count - 100);
    g_assert_cmpint(lb_chart_pick(&area, LB_CHART_MAP, quality, 60, 36), ==, 0);
    g_assert_cmpint(lb_chart_pick(&area, LB_CHART_MAP, quality, 340, 164), ==, 1);
    g_assert_cmpint(lb_chart_pick(&area, LB_CHART_MAP, quality, 200, 100), ==, -1);
}

/* The module is 98 mm wide, its viewing area 76 mm and its active area 70.4 mm. */
static void test_outline(void)
{
    static const struct {
        int64_t x;
        LbRegion region;
    } cases[] = {{35000, LB_REGION_ACTIVE},
                 {-35400, LB_REGION_GLASS},
                 {38200, LB_REGION_FRAME},
                 {48800, LB_REGION_BOARD},
                 {49200, LB_REGION_NONE}};
    g_autoptr(LbModel) model = lb_profile_load("GFC2004J-YPOE-JP08", NULL);
    g_autoptr(LbStandard) standard = lb_standard_load_for(model, NULL);
    const LbOutline outline = {model, standard, area.width, area.height};
    cairo_t *cr = new_canvas();
    int64_t place[2];

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        g_assert_cmpint(lb_outline_find_region(model, (const int64_t[]){cases[i].x, 0}), ==,
                        cases[i].region);
    lb_outline_paint(&outline, cr);
    lb_outline_mark(&outline, cr, (const int64_t[]){20000, -5000}, true, NULL);

    const Patch mark = find(cr, 0xD01818);

    g_assert_true(mark.x > area.width / 2 && mark.y < area.height / 2);
    g_assert_cmpint(lb_outline_locate(&outline, mark.x, mark.y, place), ==, LB_REGION_ACTIVE);
    g_assert_cmpint(ABS(place[0] - 20000) + ABS(place[1] + 5000), <, 800);
    cairo_destroy(cr);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/chart/nothing", test_nothing);
    g_test_add_func("/chart/p", test_p_chart_marks_what_is_out_of_control);
    g_test_add_func("/chart/severities", test_severities);
    g_test_add_func("/chart/pareto", test_pareto);
    g_test_add_func("/chart/map", test_map);
    g_test_add_func("/outline/places", test_outline);
    return g_test_run();
}
