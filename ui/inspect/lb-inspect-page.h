/* The Inspect page: a view of the session. */
#pragma once

#include "session/lb-session.h"
#include "widgets/lb-keyboard.h"

#define LB_TYPE_INSPECT_PAGE (lb_inspect_page_get_type())
G_DECLARE_FINAL_TYPE(LbInspectPage, lb_inspect_page, LB, INSPECT_PAGE, AdwBin)

GtkWidget *lb_inspect_page_new(LbStation *station, LbSession *session);

/* Returns whether the key means something now. */
bool lb_inspect_page_press(LbInspectPage *self, LbShortcut key);
void lb_inspect_page_scan(LbInspectPage *self, const char *text, bool complete);

/* Whether the steps are in view, and not a form. */
bool lb_inspect_page_is_working(LbInspectPage *self);
