/* Shared by lb-session.c, which decides where the operator stands, and lb-session-module.c, which
 * keeps the module in step with that. */
#pragma once

#include "session/lb-session.h"

struct _LbSession {
    GObject parent;
    LbStation *station;
    LbSessionState state;
    uint32_t unit;
    bool going_on; /* Past Re, for the record. */
    bool testing;
    bool busy;     /* Within an update, whose own switching off needs no second one. */
    uint32_t jobs; /* Pages that the fixture has not shown yet. */
    uint32_t pages_seen;
    bool page_settled;
    uint32_t sim_keys;
    guint timer;
};

/* lb-session.c */
void lb_session_update(LbSession *self);
void lb_session_emit(LbSession *self);
void lb_session_set_news(LbSession *self, bool bad, char *news);
void lb_session_record_or_fail(LbSession *self, LbEntry *entry);

/* lb-session-module.c */
void lb_session_enter_step(LbSession *self);
void lb_session_start_test(LbSession *self);
void lb_session_on_job_done(LbSession *self, const LbJob *job);
