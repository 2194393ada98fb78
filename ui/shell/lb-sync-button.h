/* Shows how the sync stands, once a server is set. A press syncs now, and tells what is wrong. */
#pragma once

#include "session/lb-station.h"
#include "widgets/lb-widgets.h"

#define LB_TYPE_SYNC_BUTTON (lb_sync_button_get_type())
G_DECLARE_FINAL_TYPE(LbSyncButton, lb_sync_button, LB, SYNC_BUTTON, GtkButton)

void lb_sync_button_start(LbSyncButton *self, LbStation *station);
