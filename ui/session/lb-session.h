/* Where the operator stands in a lot. All that matters follows from the ledger, so a session that
 * is killed resumes at the same step, and a step advances only once its answer is on the disk. It
 * emits "changed" whenever the Inspect page should look anew. */
#pragma once

#include "session/lb-session-state.h"
#include "session/lb-station.h"

#define LB_TYPE_SESSION (lb_session_get_type())
G_DECLARE_FINAL_TYPE(LbSession, lb_session, LB, SESSION, GObject)

LbSession *lb_session_new(LbStation *station, LbSessionPace pace);
LbStation *lb_session_get_station(LbSession *self);
const LbSessionState *lb_session_get_state(LbSession *self);

/* Takes the lot and goes to where it stopped. NULL parks the current one. */
void lb_session_take_up(LbSession *self, LbLot *lot);

/* These do nothing while the state is `saving`. Each reports its failure through the station. */
void lb_session_confirm(LbSession *self);
void lb_session_confirm_fault(LbSession *self);
void lb_session_undo(LbSession *self);
void lb_session_select_unit(LbSession *self, uint32_t number);
void lb_session_move(LbSession *self, bool forward);
void lb_session_close_lot(LbSession *self);

void lb_session_turn_page(LbSession *self);
void lb_session_set_paused(LbSession *self, bool paused);
void lb_session_go_on(LbSession *self);

/* Bit n: the trainee holds the simulated key S(n + 1). */
void lb_session_press_keys(LbSession *self, uint32_t keys);

/* What lb_session_undo() would withdraw, or NULL. */
const LbEntry *lb_session_find_undo(LbSession *self);

/* `error` is NULL once it is on the disk. */
typedef void (*LbRecorded)(GObject *owner, const GError *error);

/* Takes the entries, commits them from the station's source as lb_ledger_record_all() does, and
 * moves on. While the state is `saving` all but a photo is refused at once, with LB_ERROR_BUSY.
 * `photos` may be NULL. Without an `owner` to tell, a failure is reported through the station. */
void lb_session_record_all(LbSession *self, GPtrArray *entries, const GPtrArray *photos,
                           GObject *owner, LbRecorded recorded);
void lb_session_record(LbSession *self, LbEntry *entry, GObject *owner, LbRecorded recorded);
