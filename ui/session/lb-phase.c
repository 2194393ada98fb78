#include "session/lb-phase.h"

#include "base/lb-log.h"
#include "ledger/lb-ledger-streak.h"
#include "lot/lb-walk.h"

static bool needs_conditions(const LbLot *lot)
{
    for (size_t i = 0; i < lot->standard->conditions->len; i++) {
        if (lb_needs_met(((const LbCondition *)lot->standard->conditions->pdata[i])->needs,
                         lot->model))
            return lb_lot_find_latest(lot, LB_ENTRY_CONDITION, NULL) == NULL;
    }
    return false;
}

static LbPhase find_powered_phase(LbSessionState *state, LbStation *station)
{
    const LbFixture *fixture = lb_station_get_fixture(station);
    g_autoptr(GError) error = NULL;

    if (fixture != NULL && !lb_fixture_accepts(fixture, state->lot->model, &error)) {
        state->problem = g_strdup(error->message);
        return LB_PHASE_REFUSED;
    }
    if (state->testing)
        return LB_PHASE_TESTING;
    if (state->unit->test_open &&
        lb_entry_get_outcome(state->unit->test) == LB_OUTCOME_FIXTURE_ERROR)
        return LB_PHASE_FIXTURE_ERROR;
    if (state->unit->test_open) {
        /* The ledger looks for itself before it counts the fault. */
        if (!lb_ledger_find_streak(lb_station_get_ledger(station), &state->problem, &error))
            lb_log_error("Looking for a streak", error);
        return state->problem != NULL ? LB_PHASE_STREAK : LB_PHASE_TEST_FAILED;
    }
    if (fixture != NULL && !state->powered)
        return LB_PHASE_SEAT;
    return g_str_equal(state->step->id, LB_STEP_KEYS) ? LB_PHASE_KEYS : LB_PHASE_PATTERN;
}

static LbPhase find_phase(LbSessionState *state, LbStation *station)
{
    const LbLot *lot = state->lot;
    const uint32_t next = lb_lot_next_step(lot, state->unit);

    state->step = next < lot->steps->len ? lot->steps->pdata[next] : NULL;
    state->step_number = state->n_steps = 0;
    for (uint32_t i = 0; i < lot->steps->len; i++) {
        state->n_steps += lb_lot_asks(lot, state->unit, i);
        state->step_number += i <= next && lb_lot_asks(lot, state->unit, i);
    }
    g_clear_pointer(&state->problem, g_free);
    if (needs_conditions(lot))
        return LB_PHASE_CONDITIONS;
    if (next == 0)
        return LB_PHASE_APPEARANCE;
    if (state->step != NULL || state->unit->test_open)
        return find_powered_phase(state, station);
    if (state->unit->undecided != 0)
        return LB_PHASE_UNDECIDED;
    return lb_walk_next(lot, 0, false) != 0 ? LB_PHASE_UNIT_DONE : LB_PHASE_LOT_DONE;
}

void lb_phase_locate(LbSessionState *state, LbStation *station, uint32_t unit)
{
    g_return_if_fail(state != NULL && state->lot != NULL);
    g_return_if_fail(LB_IS_STATION(station));

    state->unit = lb_lot_get_unit(state->lot, unit);
    state->phase = find_phase(state, station);
}
