/* A size rule as a row of bands, drawn to scale with each other, with a finding's band marked. */
#pragma once

#include "checklist/lb-finding.h"
#include "widgets/lb-widgets.h"

#define LB_TYPE_LIMITS_VIEW (lb_limits_view_get_type())
G_DECLARE_FINAL_TYPE(LbLimitsView, lb_limits_view, LB, LIMITS_VIEW, GtkBox)

/* Hidden without a rule. `judgement` is NULL until there is one. */
void lb_limits_view_show(LbLimitsView *self, const LbRule *rule, const LbJudgement *judgement);
