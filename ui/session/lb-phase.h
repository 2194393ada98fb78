/* Where the operator stands in a unit's routine. It follows from the lot's entries and the power
 * alone, so a lot that is taken up again goes on at the same place. */
#pragma once

#include "session/lb-session-state.h"
#include "session/lb-station.h"

/* Sets the state's phase, unit, step, step counts and problem for that unit of its lot. */
void lb_phase_locate(LbSessionState *state, LbStation *station, uint32_t unit);
