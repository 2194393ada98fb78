/* Keeps the module in step with a session's state: the test, the pages, the keys and their timing.
 * It records nothing. Signals:
 *
 *   changed       it has changed the state
 *   tested        (const LbDiagnosis *) the test has ended, or the fixture has failed
 *   keys-passed   the scan has seen every key work
 *   trouble       (const char *) bad news for the operator
 */
#pragma once

#include "session/lb-session-state.h"
#include "session/lb-station.h"

#define LB_TYPE_SESSION_MODULE (lb_session_module_get_type())
G_DECLARE_FINAL_TYPE(LbSessionModule, lb_session_module, LB, SESSION_MODULE, GObject)

/* The station and the state must outlive it. */
LbSessionModule *lb_session_module_new(LbStation *station, LbSessionState *state,
                                       LbSessionPace pace);

/* Starts on the state's step, or with no lot stops. */
void lb_session_module_enter_step(LbSessionModule *self);

/* There must be a fixture. */
void lb_session_module_start_test(LbSessionModule *self);

void lb_session_module_turn_page(LbSessionModule *self);
void lb_session_module_set_paused(LbSessionModule *self, bool paused);
void lb_session_module_press_keys(LbSessionModule *self, uint32_t keys);
