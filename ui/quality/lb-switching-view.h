/* Where each supplier, model and class stands: why, the last ten lots, and the lead's orders. */
#pragma once

#include "history/lb-ledger-switching.h"
#include "session/lb-station.h"
#include "widgets/lb-widgets.h"

#define LB_TYPE_SWITCHING_VIEW (lb_switching_view_get_type())
G_DECLARE_FINAL_TYPE(LbSwitchingView, lb_switching_view, LB, SWITCHING_VIEW, AdwBin)

/* The survey must last until the next call. */
void lb_switching_view_show(LbSwitchingView *self, LbStation *station,
                            const LbSwitchingSurvey *survey);
