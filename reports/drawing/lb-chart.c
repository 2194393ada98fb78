#include "drawing/lb-chart.h"

#include "lot/lb-describe.h"

#include <math.h>

#define BLUE 0x3584E4
#define RED 0xE01B24
#define TEXT 12.0
#define BAR_PITCH 24.0

static LbBox get_plot(const LbChartArea *area)
{
    return (LbBox){52, 22, area->width - 66, area->height - 46};
}

/* The smallest of 1, 2, 2.5 and 5 times a power of ten of which four reach `most`. */
static double find_step(double most)
{
    static const double factors[] = {1, 2, 2.5, 5, 10};
    const double power = pow(10, floor(log10(most / 4)));
    size_t i = 0;

    while (i + 1 < G_N_ELEMENTS(factors) && 4 * factors[i] * power < most)
        i++;
    return factors[i] * power;
}

static void paint_number(cairo_t *cr, double number, const char *unit, PangoAlignment alignment,
                         LbBox box)
{
    g_autofree char *text = g_strconcat(LB_MILLI(llround(number * 1000)), unit, NULL);

    lb_canvas_text(cr, text, TEXT, false, alignment, box);
}

/* Returns the value at the top. */
static double paint_scale(cairo_t *cr, const LbChartArea *area, double most, const char *unit)
{
    const LbBox plot = get_plot(area);
    const double step = find_step(most);

    for (uint32_t i = 0; i <= 4; i++) {
        const double y = round(plot.y + plot.height * (1 - i / 4.0));

        lb_canvas_set_rgb(cr, area->ink, i == 0 ? 0.5 : 0.12);
        cairo_rectangle(cr, plot.x, y, plot.width, 1);
        cairo_fill(cr);
        lb_canvas_set_rgb(cr, area->ink, 0.75);
        paint_number(cr, i * step, unit, PANGO_ALIGN_RIGHT, (LbBox){0, y - 8, plot.x - 6, 16});
    }
    return 4 * step;
}

static void paint_periods(cairo_t *cr, const LbChartArea *area, const LbQuality *quality)
{
    const LbBox plot = get_plot(area);
    const double pitch = plot.width / quality->periods->len;
    const size_t every = (size_t)ceil(62 / pitch);

    lb_canvas_set_rgb(cr, area->ink, 0.75);
    for (size_t i = 0; i < quality->periods->len; i += every) {
        const char *day = g_array_index(quality->periods, LbRates, i).name;
        g_autofree char *text =
            quality->period == LB_PERIOD_MONTH ? g_strndup(day, 7) : g_strdup(day + 5);

        lb_canvas_text(cr, text, TEXT, false, PANGO_ALIGN_CENTER,
                       (LbBox){MIN(plot.x + ((double)i + 0.5) * pitch - 30, area->width - 56),
                               plot.y + plot.height + 4, 60, 16});
    }
}

static size_t count_bars(const LbChartArea *area, const LbQuality *quality)
{
    return MIN(quality->pareto->len, (size_t)(area->height / BAR_PITCH));
}

static void paint_pareto(cairo_t *cr, const LbChartArea *area, const LbQuality *quality)
{
    const double left = MIN(area->width * 0.42, 220);
    const double room = area->width - left - 104;
    uint64_t total = 0;
    uint64_t so_far = 0;

    for (size_t i = 0; i < quality->pareto->len; i++)
        total += g_array_index(quality->pareto, LbParetoBar, i).units;
    for (size_t i = 0; i < count_bars(area, quality); i++) {
        const LbParetoBar *bar = &g_array_index(quality->pareto, LbParetoBar, i);
        const double y = (double)i * BAR_PITCH;
        const double length =
            room * bar->units / g_array_index(quality->pareto, LbParetoBar, 0).units;
        g_autofree char *name = g_strdup_printf("%u %s", bar->item, lb_bilingual_get(&bar->title));

        so_far += bar->units;

        g_autofree char *share =
            g_strdup_printf("Σ %.0f%%", 100 * (double)so_far / (double)MAX(total, 1));

        lb_canvas_set_rgb(cr, BLUE, 1);
        cairo_rectangle(cr, left, y + 4, MAX(length, 2), BAR_PITCH - 8);
        cairo_fill(cr);
        lb_canvas_set_rgb(cr, area->ink, 1);
        lb_canvas_text(cr, name, TEXT + 1, false, PANGO_ALIGN_RIGHT,
                       (LbBox){0, y, left - 8, BAR_PITCH});
        paint_number(cr, bar->units, "", PANGO_ALIGN_LEFT,
                     (LbBox){left + length + 6, y, 50, BAR_PITCH});
        lb_canvas_set_rgb(cr, area->ink, 0.6);
        lb_canvas_text(cr, share, TEXT, false, PANGO_ALIGN_RIGHT,
                       (LbBox){area->width - 54, y, 52, BAR_PITCH});
    }
}

static void paint_p_chart(cairo_t *cr, const LbChartArea *area, const LbQuality *quality)
{
    const LbBox plot = get_plot(area);
    const double pitch = plot.width / quality->periods->len;
    const double base = plot.y + plot.height;
    double limits[2];
    double most = 0.001;

    for (size_t i = 0; i < quality->periods->len; i++) {
        const LbRates *period = &g_array_index(quality->periods, LbRates, i);

        lb_quality_get_limits(quality, period, &limits[0], &limits[1]);
        most = MAX(most, MAX(limits[1], lb_rates_fraction(period)));
    }

    const double scale = plot.height * 100 / paint_scale(cr, area, most * 100, "%");

    paint_periods(cr, area, quality);
    lb_canvas_set_rgb(cr, area->ink, 0.6);
    cairo_rectangle(cr, plot.x, base - lb_rates_fraction(&quality->total) * scale, plot.width, 1);
    cairo_fill(cr);
    for (size_t i = 0; i < quality->periods->len; i++)
        cairo_line_to(cr, plot.x + ((double)i + 0.5) * pitch,
                      base -
                          lb_rates_fraction(&g_array_index(quality->periods, LbRates, i)) * scale);
    lb_canvas_set_rgb(cr, BLUE, 1);
    cairo_set_line_width(cr, 2);
    cairo_stroke(cr);
    for (size_t i = 0; i < quality->periods->len; i++) {
        const LbRates *period = &g_array_index(quality->periods, LbRates, i);
        const double fraction = lb_rates_fraction(period);
        const double x = plot.x + (double)i * pitch;

        lb_quality_get_limits(quality, period, &limits[0], &limits[1]);
        lb_canvas_set_rgb(cr, BLUE, 0.2);
        cairo_rectangle(cr, round(x), base - limits[1] * scale, round(x + pitch) - round(x),
                        (limits[1] - limits[0]) * scale);
        cairo_fill(cr);
        /* Out of control: red, and square. */
        if (fraction > limits[1] || fraction < limits[0])
            cairo_rectangle(cr, x + pitch / 2 - 5, base - fraction * scale - 5, 10, 10);
        else
            cairo_arc(cr, x + pitch / 2, base - fraction * scale, 3.5, 0, 2 * G_PI);
        lb_canvas_set_rgb(cr, fraction > limits[1] || fraction < limits[0] ? RED : BLUE, 1);
        cairo_fill(cr);
    }
}

static void paint_severities(cairo_t *cr, const LbChartArea *area, const LbQuality *quality)
{
    static const LbSeverity order[] = {LB_SEVERITY_TIGHTENED, LB_SEVERITY_NORMAL,
                                       LB_SEVERITY_REDUCED};
    static const uint32_t colours[] = {0xE66100, BLUE, 0x8FF0A4};
    const LbBox plot = get_plot(area);
    const double pitch = plot.width / quality->periods->len;
    const double width = MIN(pitch * 0.7, 48);
    const double legend = MIN(104, (area->width - plot.x) / 3);
    uint32_t most = 4;

    for (size_t i = 0; i < quality->periods->len; i++)
        most = MAX(most, g_array_index(quality->periods, LbRates, i).lots);

    const double scale =
        plot.height / paint_scale(cr, area, most <= 10 && most > 8 ? 11 : most, "");

    paint_periods(cr, area, quality);
    for (size_t k = 0; k < G_N_ELEMENTS(order); k++) {
        lb_canvas_set_rgb(cr, colours[k], 1);
        cairo_rectangle(cr, plot.x + legend * (double)k, 3, 10, 10);
        for (size_t i = 0; i < quality->periods->len; i++) {
            const LbRates *period = &g_array_index(quality->periods, LbRates, i);
            uint32_t top = 0;

            for (size_t below = 0; below <= k; below++)
                top += period->by_severity[order[below]];
            cairo_rectangle(cr, plot.x + ((double)i + 0.5) * pitch - width / 2,
                            plot.y + plot.height - top * scale, width,
                            period->by_severity[order[k]] * scale);
        }
        cairo_fill(cr);
        lb_canvas_set_rgb(cr, area->ink, 1);
        lb_canvas_text(cr, lb_severity_title(order[k], false), TEXT, false, PANGO_ALIGN_LEFT,
                       (LbBox){plot.x + legend * (double)k + 14, 0, legend - 14, 16});
    }
}

static LbBox get_glass(const LbChartArea *area)
{
    const double width = MIN(area->width - 48, (area->height - 40) * 2.2);

    return (LbBox){(area->width - width) / 2, (area->height - width / 2.2) / 2, width, width / 2.2};
}

/* What lies on the frame or the board is drawn just outside the glass. */
static void locate_place(const LbChartArea *area, const LbDefectPlace *place, double *x, double *y)
{
    const LbBox glass = get_glass(area);

    *x = CLAMP(glass.x + glass.width * place->x / 1000, glass.x - 12, glass.x + glass.width + 12);
    *y = CLAMP(glass.y + glass.height * place->y / 1000, glass.y - 12, glass.y + glass.height + 12);
}

static void paint_map(cairo_t *cr, const LbChartArea *area, const LbQuality *quality)
{
    const LbBox glass = get_glass(area);
    const bool many = quality->places->len > 300;

    lb_canvas_set_rgb(cr, 0x3C4046, 1);
    cairo_rectangle(cr, glass.x - 18, glass.y - 18, glass.width + 36, glass.height + 36);
    cairo_fill(cr);
    lb_canvas_set_rgb(cr, 0xC9D48F, 1);
    cairo_rectangle(cr, glass.x, glass.y, glass.width, glass.height);
    cairo_fill(cr);
    lb_canvas_set_rgb(cr, 0xC01C28, many ? 0.3 : 0.75);
    for (size_t i = 0; i < quality->places->len; i++) {
        double x = 0;
        double y = 0;

        locate_place(area, &g_array_index(quality->places, LbDefectPlace, i), &x, &y);
        if (many)
            cairo_rectangle(cr, round(x) - 2, round(y) - 2, 4, 4);
        else
            cairo_arc(cr, x, y, quality->places->len > 60 ? 3 : 5, 0, 2 * G_PI);
        cairo_fill(cr);
    }
}

void lb_chart_paint(cairo_t *cr, const LbChartArea *area, LbChartKind kind,
                    const LbQuality *quality)
{
    g_return_if_fail(cr != NULL);
    g_return_if_fail(area != NULL);
    g_return_if_fail(quality != NULL);

    if (quality->periods->len == 0 || (kind == LB_CHART_PARETO && quality->pareto->len == 0)) {
        lb_canvas_set_rgb(cr, area->ink, 0.6);
        lb_canvas_text(cr, _("Nothing to show"), TEXT + 2, false, PANGO_ALIGN_CENTER,
                       (LbBox){0, 0, area->width, area->height});
    } else if (kind == LB_CHART_PARETO) {
        paint_pareto(cr, area, quality);
    } else if (kind == LB_CHART_P) {
        paint_p_chart(cr, area, quality);
    } else if (kind == LB_CHART_SEVERITY) {
        paint_severities(cr, area, quality);
    } else {
        paint_map(cr, area, quality);
    }
}

int32_t lb_chart_pick(const LbChartArea *area, LbChartKind kind, const LbQuality *quality, double x,
                      double y)
{
    g_return_val_if_fail(area != NULL, 0);
    g_return_val_if_fail(quality != NULL, 0);

    const LbBox plot = get_plot(area);
    int32_t nearest = -1;
    double least = 16;

    if (kind == LB_CHART_PARETO)
        return y >= 0 && y / BAR_PITCH < (double)count_bars(area, quality)
                   ? (int32_t)(y / BAR_PITCH)
                   : -1;
    if (kind != LB_CHART_MAP)
        return x >= plot.x && x < plot.x + plot.width && quality->periods->len > 0
                   ? (int32_t)((x - plot.x) / plot.width * quality->periods->len)
                   : -1;
    for (size_t i = 0; i < quality->places->len; i++) {
        double at[2];

        locate_place(area, &g_array_index(quality->places, LbDefectPlace, i), &at[0], &at[1]);
        if (hypot(at[0] - x, at[1] - y) < least) {
            least = hypot(at[0] - x, at[1] - y);
            nearest = (int32_t)i;
        }
    }
    return nearest;
}

void lb_chart_paint_curve(cairo_t *cr, const LbChartArea *area, const LbPlan *plan)
{
    g_return_if_fail(cr != NULL);
    g_return_if_fail(area != NULL);
    g_return_if_fail(plan != NULL);

    const LbBox plot = get_plot(area);
    const LbPlanRisks risks = lb_plan_weigh(plan, 0);
    const double right = MIN(4 * find_step(risks.limiting_quality * 150), 100) / 100;
    const double marks[] = {g_ascii_strtod(lb_aql_name(plan->aql), NULL) / 100,
                            risks.limiting_quality};
    const char *const names[] = {"AQL", _("Accepted 1 time in 10")};

    paint_scale(cr, area, 100, "%");
    for (uint32_t i = 0; i <= 4; i++)
        paint_number(cr, right * 25 * i, "%", PANGO_ALIGN_CENTER,
                     (LbBox){MIN(plot.x + plot.width * i / 4 - 30, area->width - 48),
                             plot.y + plot.height + 4, 60, 16});
    for (uint32_t i = 0; i <= 200; i++)
        cairo_line_to(cr, plot.x + plot.width * i / 200,
                      plot.y + plot.height *
                                   (1 - lb_plan_acceptance_probability(plan, right * i / 200)));
    lb_canvas_set_rgb(cr, BLUE, 1);
    cairo_set_line_width(cr, 2.5);
    cairo_stroke(cr);
    for (size_t i = 0; i < G_N_ELEMENTS(marks) && marks[i] <= right; i++) {
        const double x = plot.x + plot.width * marks[i] / right;
        const double y =
            plot.y + plot.height * (1 - lb_plan_acceptance_probability(plan, marks[i]));

        lb_canvas_set_rgb(cr, area->ink, 1);
        cairo_arc(cr, x, y, 4.5, 0, 2 * G_PI);
        cairo_fill(cr);
        lb_canvas_text(cr, names[i], TEXT, true, PANGO_ALIGN_LEFT,
                       (LbBox){MIN(x + 7, area->width - 130), y - 22, 130, 16});
    }
}
