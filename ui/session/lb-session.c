#include "session/lb-session-private.h"

#include "ledger/lb-ledger-lots.h"
#include "ledger/lb-ledger-record.h"
#include "ledger/lb-ledger-streak.h"
#include "lot/lb-describe.h"
#include "lot/lb-walk.h"

static guint changed_signal;

G_DEFINE_FINAL_TYPE(LbSession, lb_session, G_TYPE_OBJECT)

static void drop_lot(LbSession *self)
{
    LbSessionState *state = &self->state;

    g_clear_handle_id(&self->timer, g_source_remove);
    g_clear_pointer(&state->pages, lb_pages_free);
    g_clear_pointer(&state->lot, lb_lot_free);
    g_clear_pointer(&state->sim_glass, g_free);
    g_clear_pointer(&state->problem, g_free);
    g_clear_pointer(&state->news, g_free);
    state->phase = LB_PHASE_NO_LOT;
    state->unit = NULL;
    state->step = NULL;
    self->going_on = false;
}

static void dispose(GObject *object)
{
    drop_lot(LB_SESSION(object));
    g_clear_object(&LB_SESSION(object)->station);
    G_OBJECT_CLASS(lb_session_parent_class)->dispose(object);
}

static void lb_session_class_init(LbSessionClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    changed_signal = g_signal_new("changed", LB_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void lb_session_init(LbSession *self G_GNUC_UNUSED)
{
}

void lb_session_emit(LbSession *self)
{
    g_return_if_fail(LB_IS_SESSION(self));

    g_signal_emit(self, changed_signal, 0);
}

const LbSessionState *lb_session_get_state(LbSession *self)
{
    g_return_val_if_fail(LB_IS_SESSION(self), NULL);

    return &self->state;
}

void lb_session_set_news(LbSession *self, bool bad, char *news)
{
    g_return_if_fail(LB_IS_SESSION(self));

    self->state.news_is_bad = bad;
    g_free(self->state.news);
    self->state.news = news;
}

static bool appearance_first(LbSession *self)
{
    return lb_settings_get_choice(lb_station_get_settings(self->station), LB_SETTING_ORDER) == 1;
}

static bool needs_conditions(const LbLot *lot)
{
    for (size_t i = 0; i < lot->standard->conditions->len; i++) {
        if (lb_needs_met(((const LbCondition *)lot->standard->conditions->pdata[i])->needs,
                         lot->model))
            return lb_lot_find_latest(lot, LB_ENTRY_CONDITION, NULL) == NULL;
    }
    return false;
}

static LbPhase find_powered_phase(LbSession *self)
{
    LbSessionState *state = &self->state;
    const LbFixture *fixture = lb_station_get_fixture(self->station);
    g_autoptr(GError) error = NULL;

    if (fixture != NULL && !lb_fixture_accepts(fixture, state->lot->model, &error)) {
        state->problem = g_strdup(error->message);
        return LB_PHASE_REFUSED;
    }
    if (self->testing)
        return LB_PHASE_TESTING;
    if (state->unit->test_open &&
        lb_entry_get_outcome(state->unit->test) == LB_OUTCOME_FIXTURE_ERROR)
        return LB_PHASE_FIXTURE_ERROR;
    if (state->unit->test_open) {
        lb_error_read_later(
            lb_ledger_find_streak(lb_station_get_ledger(self->station), &state->problem, NULL));
        return state->problem != NULL ? LB_PHASE_STREAK : LB_PHASE_TEST_FAILED;
    }
    if (fixture != NULL && !state->powered)
        return LB_PHASE_SEAT;
    return g_str_equal(state->step->id, LB_STEP_KEYS) ? LB_PHASE_KEYS : LB_PHASE_PATTERN;
}

static LbPhase find_phase(LbSession *self)
{
    LbSessionState *state = &self->state;
    const LbLot *lot = state->lot;

    state->unit = lb_lot_get_unit(lot, self->unit);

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
        return find_powered_phase(self);
    if (state->unit->undecided != 0)
        return LB_PHASE_UNDECIDED;
    return lb_walk_next(lot, 0, false) != 0 ? LB_PHASE_UNIT_DONE : LB_PHASE_LOT_DONE;
}

static void switch_off(LbSession *self)
{
    self->busy = true;
    if (self->state.powered || self->testing)
        lb_station_switch_off(self->station);
    self->busy = false;
}

void lb_session_update(LbSession *self)
{
    g_return_if_fail(LB_IS_SESSION(self));

    LbSessionState *state = &self->state;
    const LbPhase phase = state->phase;
    const LbUnit *unit = state->unit;
    const LbStep *step = state->step;

    if (state->lot != NULL && (state->lot->closing != NULL || state->lot->voiding != NULL))
        drop_lot(self);
    if (state->lot == NULL || (unit != NULL && unit->number != self->unit))
        switch_off(self);
    if (state->lot != NULL) {
        state->phase = find_phase(self);
        if (state->phase != LB_PHASE_PATTERN && state->phase != LB_PHASE_KEYS &&
            state->phase != LB_PHASE_TESTING)
            switch_off(self);
        state->at_re = lb_lot_judge(state->lot) == LB_VERDICT_REJECT;
        self->going_on &= state->at_re;
        state->at_re &= !self->going_on && state->phase != LB_PHASE_LOT_DONE;
        if (state->phase != phase || state->unit != unit || state->step != step)
            lb_session_enter_step(self);
    }
    lb_session_emit(self);
}

void lb_session_take_up(LbSession *self, LbLot *lot)
{
    g_return_if_fail(LB_IS_SESSION(self));

    switch_off(self);
    drop_lot(self);
    self->state.lot = lot;
    if (lot != NULL)
        self->unit = MAX(lb_walk_resume(lot, appearance_first(self)), 1);
    lb_session_update(self);
}

static void on_switched_off(LbSession *self)
{
    const bool was_on = self->state.powered || self->testing;

    self->state.powered = self->testing = false;
    self->jobs = 0;
    if (was_on && !self->busy)
        lb_session_update(self);
}

static void on_switched(LbSession *self)
{
    const LbLot *lot = self->state.lot;

    lb_session_take_up(
        self, lot != NULL ? lb_ledger_load_lot(lb_station_get_ledger(self->station), lot->id, NULL)
                          : NULL);
}

static void on_ledger_changed(LbSession *self)
{
    g_autoptr(GError) error = NULL;

    if (self->state.lot != NULL &&
        !lb_ledger_refresh_lot(lb_station_get_ledger(self->station), self->state.lot, &error)) {
        drop_lot(self);
        lb_station_fail(self->station, error);
    }
    lb_session_update(self);
}

LbSession *lb_session_new(LbStation *station)
{
    g_return_val_if_fail(LB_IS_STATION(station), NULL);

    LbSession *self = g_object_new(LB_TYPE_SESSION, NULL);

    self->station = g_object_ref(station);
    g_signal_connect_object(station, "job-done", G_CALLBACK(lb_session_on_job_done), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "switched-off", G_CALLBACK(on_switched_off), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "switched", G_CALLBACK(on_switched), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "changed", G_CALLBACK(on_ledger_changed), self,
                            G_CONNECT_SWAPPED);
    return self;
}

static void move_on(LbSession *self, const LbEntry *last, bool was_done)
{
    const LbLot *lot = self->state.lot;
    const LbUnit *unit = lb_lot_get_unit(lot, last->unit);

    if (unit == NULL)
        return;

    const bool done = lb_walk_is_done(lot, unit);
    const bool passing_by = last->kind == LB_ENTRY_ANSWER &&
                            g_str_equal(last->step, LB_STEP_APPEARANCE) && appearance_first(self);
    const uint32_t next = (done && !was_done) || passing_by
                              ? lb_walk_next(lot, unit->number, appearance_first(self))
                              : 0;

    self->unit = next != 0 ? next : unit->number;
    if (done && !was_done)
        lb_session_set_news(self, unit->failed != 0,
                            g_strdup_printf(unit->failed != 0 ? _("Unit %u failed. Set it aside.")
                                                              : _("Unit %u passed."),
                                            unit->number));
    else if (last->kind != LB_ENTRY_SERIAL)
        lb_session_set_news(self, false, NULL);
}

bool lb_session_record_all(LbSession *self, GPtrArray *entries, const GPtrArray *photos,
                           GError **error)
{
    g_return_val_if_fail(LB_IS_SESSION(self), false);
    g_return_val_if_fail(entries != NULL, false);
    g_return_val_if_fail(photos != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    LbLot *lot = self->state.lot;

    if (lot == NULL)
        return lb_fail(error, LB_ERROR_REFUSED, _("The lot was closed meanwhile"));

    const LbUnit *unit = lb_lot_get_unit(lot, ((const LbEntry *)entries->pdata[0])->unit);
    const bool was_done = unit != NULL && lb_walk_is_done(lot, unit);

    for (size_t i = 0; i < entries->len; i++)
        ((LbEntry *)entries->pdata[i])->source = lb_station_get_source(self->station);

    const bool ok =
        lb_ledger_record_all(lb_station_get_ledger(self->station), lot, entries, photos, error);

    if (ok) {
        const LbEntry *last = lot->entries->pdata[lot->entries->len - 1];

        /* Another module, or the same one anew, must be seated and tested. */
        if (last->kind == LB_ENTRY_RETEST || last->kind == LB_ENTRY_REPLACEMENT)
            switch_off(self);
        move_on(self, last, was_done);
    }
    lb_session_update(self);
    return ok;
}

bool lb_session_record(LbSession *self, LbEntry *entry, GError **error)
{
    g_return_val_if_fail(LB_IS_SESSION(self), false);
    g_return_val_if_fail(entry != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(GPtrArray) entries = lb_entry_array_new();

    g_ptr_array_add(entries, entry);
    return lb_session_record_all(self, entries, NULL, error);
}

void lb_session_record_or_fail(LbSession *self, LbEntry *entry)
{
    g_return_if_fail(LB_IS_SESSION(self));
    g_return_if_fail(entry != NULL);

    g_autoptr(GError) error = NULL;

    if (lb_session_record(self, entry, &error))
        return;
    lb_station_switch_off(self->station);
    g_prefix_error(&error, _("This was not recorded. "));
    lb_station_fail(self->station, error);
}

void lb_session_confirm(LbSession *self)
{
    g_return_if_fail(LB_IS_SESSION(self));

    const LbSessionState *state = &self->state;

    if (state->lot == NULL || !state->ready)
        return;
    switch (state->phase) {
    case LB_PHASE_APPEARANCE:
    case LB_PHASE_PATTERN:
    case LB_PHASE_KEYS:
        lb_session_record_or_fail(self,
                                  lb_entry_new(LB_ENTRY_ANSWER, self->unit, state->step->id, NULL));
        break;
    case LB_PHASE_SEAT:
    case LB_PHASE_TEST_FAILED:
    case LB_PHASE_STREAK:
    case LB_PHASE_FIXTURE_ERROR:
        lb_session_start_test(self);
        break;
    case LB_PHASE_UNIT_DONE:
        lb_session_select_unit(self, lb_walk_next(state->lot, self->unit, appearance_first(self)));
        break;
    default:
        break;
    }
}

void lb_session_confirm_fault(LbSession *self)
{
    g_return_if_fail(LB_IS_SESSION(self));

    if (self->state.phase != LB_PHASE_TEST_FAILED || !self->state.ready)
        return;

    const LbEntry *test = self->state.unit->test;
    LbEntry *entry = lb_entry_new(LB_ENTRY_FINDING, self->unit, LB_STEP_ELECTRICAL, test->text);

    entry->finding = lb_finding_new(lb_lot_propose_item(self->state.lot, test)->number);
    lb_session_record_or_fail(self, entry);
}

static const LbEntry *find_last_answer(const GPtrArray *entries)
{
    for (size_t i = entries->len; i-- > 0;) {
        const LbEntry *entry = entries->pdata[i];

        if (entry->kind <= LB_ENTRY_FINDING && entry->withdrawn_by == NULL)
            return entry;
    }
    return NULL;
}

const LbEntry *lb_session_find_undo(LbSession *self)
{
    g_return_val_if_fail(LB_IS_SESSION(self), NULL);

    if (self->state.lot == NULL)
        return NULL;

    const LbEntry *own = find_last_answer(self->state.unit->entries);

    return own != NULL ? own : find_last_answer(self->state.lot->entries);
}

void lb_session_undo(LbSession *self)
{
    g_return_if_fail(LB_IS_SESSION(self));

    const LbEntry *last = lb_session_find_undo(self);

    if (last != NULL)
        lb_session_record_or_fail(self, lb_entry_new_withdrawal(last, _("Undone at the bench")));
}

void lb_session_select_unit(LbSession *self, uint32_t number)
{
    g_return_if_fail(LB_IS_SESSION(self));

    if (self->state.lot == NULL || lb_lot_get_unit(self->state.lot, number) == NULL)
        return;
    self->unit = number;
    lb_session_set_news(self, false, NULL);
    lb_session_update(self);
}

void lb_session_move(LbSession *self, bool forward)
{
    g_return_if_fail(LB_IS_SESSION(self));

    const LbLot *lot = self->state.lot;
    g_autofree uint32_t *order = lot != NULL ? lb_walk_order(lot) : NULL;

    for (uint32_t i = 0; lot != NULL && i < lot->n_units; i++) {
        if (order[i] == self->unit) {
            lb_session_select_unit(self,
                                   order[(i + (forward ? 1 : lot->n_units - 1)) % lot->n_units]);
            return;
        }
    }
}

void lb_session_go_on(LbSession *self)
{
    g_return_if_fail(LB_IS_SESSION(self));

    self->going_on = true;
    lb_session_update(self);
}

void lb_session_close_lot(LbSession *self)
{
    g_return_if_fail(LB_IS_SESSION(self));

    g_autofree char *id = self->state.lot != NULL ? g_strdup(self->state.lot->id) : NULL;
    g_autoptr(GError) error = NULL;

    if (id == NULL)
        return;
    switch_off(self);
    if (lb_ledger_close_lot(lb_station_get_ledger(self->station), self->state.lot, NULL, &error))
        lb_station_show_lot(self->station, id);
    else
        lb_station_fail(self->station, error);
    lb_station_note_change(self->station);
}
