/* The charts that the window draws. Each also says what lies under a point, for clicking through.
 */
#pragma once

#include "drawing/lb-canvas.h"
#include "history/lb-ledger-quality.h"

typedef enum {
    LB_CHART_PARETO,   /* Picks a bar of `pareto`. */
    LB_CHART_P,        /* Picks one of `periods`. */
    LB_CHART_SEVERITY, /* Likewise. */
    LB_CHART_MAP,      /* Picks one of `places`. */
    LB_CHART_COUNT,
} LbChartKind;

typedef struct {
    double width;
    double height;
    uint32_t ink; /* The theme's text colour, as RGB. */
} LbChartArea;

void lb_chart_paint(cairo_t *cr, const LbChartArea *area, LbChartKind kind,
                    const LbQuality *quality);

/* The index of what lies at a point, or -1. */
int32_t lb_chart_pick(const LbChartArea *area, LbChartKind kind, const LbQuality *quality, double x,
                      double y);

/* The operating characteristic curve, with the AQL and the consumer's risk point marked. */
void lb_chart_paint_curve(cairo_t *cr, const LbChartArea *area, const LbPlan *plan);
