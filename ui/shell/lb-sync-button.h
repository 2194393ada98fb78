/* Once a server is set, syncs in the background and shows how that stands. A press syncs now. The
 * work is done by lotbench-cli in a process of its own, so no network can hold the window up. */
#pragma once

#include "session/lb-station.h"
#include "widgets/lb-widgets.h"

#define LB_TYPE_SYNC_BUTTON (lb_sync_button_get_type())
G_DECLARE_FINAL_TYPE(LbSyncButton, lb_sync_button, LB, SYNC_BUTTON, GtkButton)

void lb_sync_button_start(LbSyncButton *self, LbStation *station);
