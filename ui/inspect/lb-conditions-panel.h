/* Asks for the room's conditions, and flags those that are out of range. It emits "finished"
 * once they are recorded. */
#pragma once

#include "session/lb-session.h"
#include "widgets/lb-widgets.h"

#define LB_TYPE_CONDITIONS_PANEL (lb_conditions_panel_get_type())
G_DECLARE_FINAL_TYPE(LbConditionsPanel, lb_conditions_panel, LB, CONDITIONS_PANEL, AdwBin)

/* Lays the form out for the session's lot. */
void lb_conditions_panel_begin(LbConditionsPanel *self, LbSession *session);

/* Records the readings. A blank one is recorded as not measured. */
void lb_conditions_panel_save(LbConditionsPanel *self);
