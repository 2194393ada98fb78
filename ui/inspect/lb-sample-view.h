/* The units of the sample in the order of the walk, each with a mark for its outcome. A tap goes to
 * a unit. */
#pragma once

#include "session/lb-session.h"
#include "widgets/lb-widgets.h"

#define LB_TYPE_SAMPLE_VIEW (lb_sample_view_get_type())
G_DECLARE_FINAL_TYPE(LbSampleView, lb_sample_view, LB, SAMPLE_VIEW, GtkDrawingArea)

void lb_sample_view_set_session(LbSampleView *self, LbSession *session);
