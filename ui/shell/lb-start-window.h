/* The window that stands in for the main one while the ledger is opened, or when it cannot be. */
#pragma once

#include "session/lb-wait.h"
#include "widgets/lb-widgets.h"

#define LB_TYPE_START_WINDOW (lb_start_window_get_type())
G_DECLARE_FINAL_TYPE(LbStartWindow, lb_start_window, LB, START_WINDOW, GtkApplicationWindow)

LbStartWindow *lb_start_window_new(GtkApplication *application);

/* LB_WAIT_CHECKING or LB_WAIT_UPGRADING. */
void lb_start_window_show_wait(LbStartWindow *self, LbWait wait);

void lb_start_window_show_failure(LbStartWindow *self, const GError *error);
