/* The step at which a session stands. Its buttons activate the Inspect page's actions. It emits
 * "item-chosen" with the number of a checklist item that was tapped. */
#pragma once

#include "inspect/lb-inspect-words.h"
#include "session/lb-session.h"
#include "widgets/lb-widgets.h"

#define LB_TYPE_INSPECT_VIEW (lb_inspect_view_get_type())
G_DECLARE_FINAL_TYPE(LbInspectView, lb_inspect_view, LB, INSPECT_VIEW, AdwBin)

/* The session must outlive the view. */
void lb_inspect_view_set_up(LbInspectView *self, LbSession *session, GMenuModel *menu);

/* The session must have a lot, and be past the room's conditions. */
void lb_inspect_view_show(LbInspectView *self, const LbInspectWords *words);

/* Shows a serial while it is typed. NULL goes back to the unit's own at the next showing. */
void lb_inspect_view_show_typing(LbInspectView *self, const char *text);
