/* What the operator does now and then. `owner` is the widget above which a dialog opens. */
#pragma once

#include "session/lb-session.h"
#include "widgets/lb-widgets.h"

void lb_inspect_ask_retest(void *owner, LbSession *session);
void lb_inspect_ask_replacement(void *owner, LbSession *session);
void lb_inspect_ask_handover(void *owner, LbSession *session);
void lb_inspect_ask_serial(void *owner, LbSession *session);
void lb_inspect_ask_withdrawal(void *owner, LbSession *session, const char *entry_id);
void lb_inspect_show_limit_samples(void *owner, const LbModel *model);

/* Every unit to fetch, in the order of the walk. */
void lb_inspect_show_draw(void *owner, const LbLot *lot);
