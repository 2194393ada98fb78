/* What the operator does now and then. `parent` is the widget above which a dialog opens. */
#pragma once

#include "session/lb-session.h"
#include "widgets/lb-widgets.h"

void lb_inspect_ask_retest(GtkWidget *parent, LbSession *session);
void lb_inspect_ask_replacement(GtkWidget *parent, LbSession *session);
void lb_inspect_ask_handover(GtkWidget *parent, LbSession *session);
void lb_inspect_ask_serial(GtkWidget *parent, LbSession *session);
void lb_inspect_ask_withdrawal(GtkWidget *parent, LbSession *session, const char *entry_id);
void lb_inspect_show_limit_samples(GtkWidget *parent, LbStation *station, LbModel *model);

/* Every unit to fetch, in the order of the walk. */
void lb_inspect_show_draw(GtkWidget *parent, LbStation *station, const LbLot *lot);
