/* The main window. It emits "restart" when the language has changed. */
#pragma once

#include "session/lb-session.h"
#include "widgets/lb-widgets.h"

#define LB_TYPE_WINDOW (lb_window_get_type())
G_DECLARE_FINAL_TYPE(LbWindow, lb_window, LB, WINDOW, AdwApplicationWindow)

LbWindow *lb_window_new(GtkApplication *application, LbStation *station);

/* Closes without a question, as on a signal. A write that cannot get its turn is logged. */
void lb_window_quit(LbWindow *self);

LbSession *lb_window_get_session(LbWindow *self);
