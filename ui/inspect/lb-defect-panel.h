/* Records a finding or a reading, and shows at once what the standard makes of it. It emits
 * "finished" when it is done with. */
#pragma once

#include "session/lb-session.h"
#include "widgets/lb-widgets.h"

#define LB_TYPE_DEFECT_PANEL (lb_defect_panel_get_type())
G_DECLARE_FINAL_TYPE(LbDefectPanel, lb_defect_panel, LB, DEFECT_PANEL, AdwBin)

/* Starts afresh on the session's unit. `item` is 0, or the one to begin with. */
void lb_defect_panel_begin(LbDefectPanel *self, LbSession *session, uint32_t item);

void lb_defect_panel_save(LbDefectPanel *self);
