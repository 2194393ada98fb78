/* The plan explorer: any plan's operating characteristic curve and its risks. */
#pragma once

#include "widgets/lb-widgets.h"

#define LB_TYPE_PLAN_VIEW (lb_plan_view_get_type())
G_DECLARE_FINAL_TYPE(LbPlanView, lb_plan_view, LB, PLAN_VIEW, AdwBin)
