/* time-quality LEDGER FIRST_DAY
 *
 * Does the Quality page's work as its thread does: opens the ledger, measures and draws the charts.
 * Prints the lots and the milliseconds. */
#include "drawing/lb-chart.h"

#include <stdio.h>

static const LbChartArea area = {900, 400, 0};

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;

    cairo_t *cr = lb_canvas_new_image((uint32_t)area.width, (uint32_t)area.height);

    /* The window has loaded its fonts by then. */
    lb_canvas_text(cr, "0", 12, false, PANGO_ALIGN_LEFT, (LbBox){0, 0, 20, 20});

    const int64_t start = g_get_monotonic_time();
    g_autoptr(GError) error = NULL;
    g_autoptr(LbLedger) ledger = lb_ledger_open(argv[1], LB_LEDGER_EXISTING, &error);
    g_autoptr(LbQuality) quality =
        ledger != NULL ? lb_ledger_measure_quality(ledger, &(LbLotFilter){.from = argv[2]}, &error)
                       : NULL;

    if (quality == NULL)
        g_error("%s", error->message);
    for (LbChartKind kind = 0; kind < LB_CHART_COUNT; kind++)
        lb_chart_paint(cr, &area, kind, quality);
    printf("%u %.1f\n", quality->total.lots, (double)(g_get_monotonic_time() - start) / 1000);
    cairo_destroy(cr);
    return 0;
}
