#include "session/lb-session.h"

#include "base/lb-log.h"
#include "ledger/lb-ledger-lots.h"
#include "lot/lb-walk.h"
#include "session/lb-phase.h"
#include "session/lb-recording.h"
#include "session/lb-session-module.h"

enum {
    RETRY_MS = 200
};

struct _LbSession {
    GObject parent;
    LbStation *station;
    LbSessionModule *module;
    LbSessionState state;
    LbLotCopy *copy;
    uint32_t unit;
    bool going_on;    /* Past Re, for the record. */
    bool updating;    /* Within an update, whose own switching off needs no second one. */
    uint32_t answers; /* Recordings that the step waits for. */
    GArray *written;  /* Of LbGist: on the disk, but not yet read back into the lot. */
    guint retry;      /* While the lot cannot be read. */
};

typedef struct {
    LbRecording recording;
    GWeakRef owner;
    LbRecorded recorded;
    bool test_passed;
} Write;

static guint changed_signal;

G_DEFINE_FINAL_TYPE(LbSession, lb_session, G_TYPE_OBJECT)

static void drop_lot(LbSession *self)
{
    LbSessionState *state = &self->state;

    g_clear_handle_id(&self->retry, g_source_remove);
    g_array_set_size(self->written, 0);
    g_clear_pointer(&self->copy, lb_lot_copy_unref);
    g_clear_pointer(&state->lot, lb_lot_free);
    g_clear_pointer(&state->problem, g_free);
    g_clear_pointer(&state->news, g_free);
    state->phase = LB_PHASE_NO_LOT;
    state->unit = NULL;
    state->step = NULL;
    self->going_on = false;
    lb_session_module_enter_step(self->module);
}

static void finalize(GObject *object)
{
    LbSession *self = LB_SESSION(object);

    drop_lot(self);
    g_array_unref(self->written);
    g_object_unref(self->module);
    g_object_unref(self->station);
    G_OBJECT_CLASS(lb_session_parent_class)->finalize(object);
}

static void lb_session_class_init(LbSessionClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    changed_signal = g_signal_new("changed", LB_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void lb_session_init(LbSession *self)
{
    self->written = g_array_new(FALSE, FALSE, sizeof(LbGist));
}

static void emit(LbSession *self)
{
    g_signal_emit(self, changed_signal, 0);
}

LbStation *lb_session_get_station(LbSession *self)
{
    g_return_val_if_fail(LB_IS_SESSION(self), NULL);

    return self->station;
}

const LbSessionState *lb_session_get_state(LbSession *self)
{
    g_return_val_if_fail(LB_IS_SESSION(self), NULL);

    return &self->state;
}

/* Takes the news. */
static void set_news(LbSession *self, bool bad, char *news)
{
    self->state.news_is_bad = bad;
    g_free(self->state.news);
    self->state.news = news;
}

static bool appearance_first(LbSession *self)
{
    return lb_settings_get_choice(lb_station_get_settings(self->station), LB_SETTING_ORDER) == 1;
}

static void switch_off(LbSession *self)
{
    self->updating = true;
    if (self->state.powered || self->state.testing)
        lb_station_switch_off(self->station);
    self->updating = false;
}

static void update(LbSession *self)
{
    LbSessionState *state = &self->state;
    const LbPhase phase = state->phase;
    const LbUnit *unit = state->unit;
    const LbStep *step = state->step;

    if (state->lot != NULL && (state->lot->closing != NULL || state->lot->voiding != NULL))
        drop_lot(self);
    state->saving = self->answers > 0 || self->written->len > 0;
    if (state->lot == NULL || (unit != NULL && unit->number != self->unit))
        switch_off(self);
    if (state->lot != NULL) {
        lb_phase_locate(state, self->station, self->unit);
        if (state->phase != LB_PHASE_PATTERN && state->phase != LB_PHASE_KEYS &&
            state->phase != LB_PHASE_TESTING)
            switch_off(self);
        state->at_re = lb_lot_judge(state->lot) == LB_VERDICT_REJECT;
        self->going_on &= state->at_re;
        state->at_re &= !self->going_on && state->phase != LB_PHASE_LOT_DONE;
        if (state->phase != phase || state->unit != unit || state->step != step)
            lb_session_module_enter_step(self->module);
    }
    emit(self);
}

void lb_session_take_up(LbSession *self, LbLot *lot)
{
    g_return_if_fail(LB_IS_SESSION(self));

    switch_off(self);
    drop_lot(self);
    self->state.lot = lot;
    if (lot != NULL) {
        self->copy = lb_lot_copy_new(lot->id);
        self->unit = MAX(lb_walk_resume(lot, appearance_first(self)), 1);
    }
    update(self);
}

static void on_switched_off(LbSession *self)
{
    const bool was_on = self->state.powered || self->state.testing;

    self->state.powered = self->state.testing = false;
    if (was_on && !self->updating)
        update(self);
}

/* A lot stays with its ledger. */
static void on_switched(LbSession *self)
{
    const LbLot *lot = self->state.lot;
    const bool stays =
        lot != NULL && lot->practice == lb_ledger_is_practice(lb_station_get_ledger(self->station));

    lb_session_take_up(self, stays ? g_steal_pointer(&self->state.lot) : NULL);
}

static void move_on(LbSession *self, const LbGist *gist)
{
    const LbLot *lot = self->state.lot;
    const LbUnit *unit = lb_lot_get_unit(lot, gist->unit);

    if (unit == NULL)
        return;

    const bool finished = lb_walk_is_done(lot, unit) && !gist->was_done;
    const bool passing_by = gist->answers_appearance && appearance_first(self);
    const uint32_t next =
        finished || passing_by ? lb_walk_next(lot, unit->number, appearance_first(self)) : 0;

    self->unit = next != 0 ? next : unit->number;
    if (finished)
        set_news(self, unit->set_aside,
                 g_strdup_printf(unit->set_aside ? _("Unit %u failed. Set it aside.")
                                                 : _("Unit %u passed."),
                                 unit->number));
    else if (gist->kind != LB_ENTRY_TEST)
        set_news(self, false, NULL);
}

static gboolean on_retry_due(void *data);

static bool may_pass(const GError *error)
{
    return g_error_matches(error, LB_ERROR, LB_ERROR_BUSY) ||
           g_error_matches(error, LB_ERROR, LB_ERROR_STORAGE);
}

/* Reads what the ledger has gained, and moves on from what this session wrote. While an answer is
 * under way it waits, or it might see the answer without knowing where that leads. */
static void catch_up(LbSession *self)
{
    const bool failed_before = self->retry != 0;
    g_autoptr(GError) error = NULL;

    g_clear_handle_id(&self->retry, g_source_remove);
    if (self->state.lot != NULL && self->answers == 0 &&
        lb_ledger_refresh_lot(lb_station_get_ledger(self->station), self->state.lot, &error)) {
        for (size_t i = 0; i < self->written->len; i++)
            move_on(self, &g_array_index(self->written, LbGist, i));
        g_array_set_size(self->written, 0);
    } else if (may_pass(error)) {
        self->retry = g_timeout_add(RETRY_MS, on_retry_due, self);
    } else if (error != NULL) {
        drop_lot(self);
    }
    update(self);
    if (error == NULL || (failed_before && may_pass(error)))
        return;
    lb_log_error("Reading the lot", error);
    if (!g_error_matches(error, LB_ERROR, LB_ERROR_BUSY))
        lb_station_fail(self->station, error);
}

static gboolean on_retry_due(void *data)
{
    catch_up(data);
    return G_SOURCE_REMOVE;
}

/* A serial or a photo neither answers a step nor holds one up. */
static bool is_answer(LbEntryKind kind)
{
    return kind != LB_ENTRY_SERIAL && kind != LB_ENTRY_PHOTO;
}

static void tell(LbSession *self, GObject *owner, LbRecorded recorded, const GError *error)
{
    if (owner != NULL) {
        recorded(owner, error);
    } else if (error != NULL) {
        g_autoptr(GError) told = g_error_copy(error);

        g_prefix_error(&told, _("This was not recorded. "));
        lb_station_switch_off(self->station);
        lb_station_fail(self->station, told);
    }
}

static bool write_entries(LbLedger *ledger, void *data, GError **error)
{
    return lb_recording_write(&((Write *)data)->recording, ledger, error);
}

static void on_written(GObject *session, void *data, const GError *error)
{
    LbSession *self = LB_SESSION(session);
    LbSessionState *state = &self->state;
    Write *write = data;
    const LbGist *gist = &write->recording.gist;
    const char *lot_id = lb_recording_get_lot_id(&write->recording);
    const bool in_hand = state->lot != NULL && g_str_equal(state->lot->id, lot_id);
    g_autoptr(GObject) owner = g_weak_ref_get(&write->owner);

    self->answers -= is_answer(gist->kind);
    if (error == NULL && in_hand && is_answer(gist->kind))
        g_array_append_val(self->written, *gist);
    /* The first pattern switches it on again, unless it was switched off meanwhile. */
    if (gist->kind == LB_ENTRY_TEST && state->testing) {
        state->testing = false;
        state->powered = error == NULL && write->test_passed;
    }
    catch_up(self);
    if (gist->kind == LB_ENTRY_CLOSING && error == NULL) {
        if (in_hand)
            lb_station_show_lot(self->station, lot_id);
        lb_station_note_change(self->station);
    }
    tell(self, owner, write->recorded, error);
}

static void write_free(void *data)
{
    g_autofree Write *write = data;

    lb_recording_clear(&write->recording);
    g_weak_ref_clear(&write->owner);
}

/* Takes the entries. Nothing is drawn anew until they are written, or the wait is worth telling. */
static void submit(LbSession *self, GPtrArray *entries, const GPtrArray *photos, GObject *owner,
                   LbRecorded recorded)
{
    static const LbErrand errand = {"Recording at the bench", LB_LANE_WRITE, write_entries,
                                    on_written, write_free};
    const LbEntry *first = entries->pdata[0];
    const LbEntryKind kind = first->kind;
    Write *write = g_new0(Write, 1);

    for (size_t i = 0; kind != LB_ENTRY_CLOSING && i < entries->len; i++)
        ((LbEntry *)entries->pdata[i])->source = lb_station_get_source(self->station);
    write->recorded = recorded;
    write->test_passed =
        kind == LB_ENTRY_TEST && !lb_outcome_is_trouble(lb_entry_get_outcome(first));
    g_weak_ref_init(&write->owner, owner);
    lb_recording_init(&write->recording, self->copy, entries, photos);
    self->answers += is_answer(kind);
    self->state.saving |= is_answer(kind);
    lb_station_run(self->station, &errand, G_OBJECT(self), write);
    /* Another module, or the same one anew, must be seated and tested. */
    if (kind == LB_ENTRY_RETEST || kind == LB_ENTRY_REPLACEMENT || kind == LB_ENTRY_CLOSING)
        lb_station_switch_off(self->station);
}

static GPtrArray *list_one(LbEntry *entry)
{
    GPtrArray *entries = lb_entry_array_new();

    g_ptr_array_add(entries, entry);
    return entries;
}

void lb_session_record_all(LbSession *self, GPtrArray *entries, const GPtrArray *photos,
                           GObject *owner, LbRecorded recorded)
{
    g_return_if_fail(LB_IS_SESSION(self));
    g_return_if_fail(entries != NULL && entries->len > 0);
    g_return_if_fail((owner == NULL) == (recorded == NULL));

    g_autoptr(GError) error = NULL;

    if (self->state.lot == NULL)
        lb_error_set(&error, LB_ERROR_REFUSED, _("The lot was closed meanwhile"));
    else if (self->state.saving && ((const LbEntry *)entries->pdata[0])->kind != LB_ENTRY_PHOTO)
        lb_error_set(&error, LB_ERROR_BUSY, _("The last answer is still being saved. Try again"));
    if (error == NULL) {
        submit(self, entries, photos, owner, recorded);
        return;
    }
    g_ptr_array_unref(entries);
    tell(self, owner, recorded, error);
}

void lb_session_record(LbSession *self, LbEntry *entry, GObject *owner, LbRecorded recorded)
{
    g_return_if_fail(LB_IS_SESSION(self));
    g_return_if_fail(entry != NULL);

    lb_session_record_all(self, list_one(entry), NULL, owner, recorded);
}

/* What the fixture found by itself cannot be asked for again, so it is never refused. */
static void record_observation(LbSession *self, LbEntry *entry)
{
    entry->observer = LB_OBSERVER_FIXTURE;
    g_free(entry->instrument);
    entry->instrument = g_strdup(lb_station_get_fixture(self->station)->name);
    submit(self, list_one(entry), NULL, NULL, NULL);
}

static void on_tested(LbSession *self, const LbDiagnosis *diagnosis)
{
    record_observation(self, lb_diagnosis_to_entry(diagnosis, LB_ENTRY_TEST, self->unit,
                                                   LB_STEP_ELECTRICAL, false));
}

static void on_keys_passed(LbSession *self)
{
    record_observation(self, lb_entry_new(LB_ENTRY_ANSWER, self->unit, LB_STEP_KEYS, NULL));
}

static void on_trouble(LbSession *self, const char *text)
{
    set_news(self, true, g_strdup(text));
}

static void on_waiting(LbSession *self)
{
    if (lb_station_get_wait(self->station) != LB_WAIT_NONE)
        emit(self);
}

LbSession *lb_session_new(LbStation *station, LbSessionPace pace)
{
    g_return_val_if_fail(LB_IS_STATION(station), NULL);
    g_return_val_if_fail(pace == LB_SESSION_PACE_OPERATOR ||
                             lb_station_get_source(station) == LB_SOURCE_SIMULATOR,
                         NULL);

    LbSession *self = g_object_new(LB_TYPE_SESSION, NULL);

    self->station = g_object_ref(station);
    self->module = lb_session_module_new(station, &self->state, pace);

    const struct {
        GObject *sender;
        const char *name;
        GCallback function;
    } handlers[] = {
        {G_OBJECT(station), "switched-off", G_CALLBACK(on_switched_off)},
        {G_OBJECT(station), "switched", G_CALLBACK(on_switched)},
        {G_OBJECT(station), "changed", G_CALLBACK(catch_up)},
        {G_OBJECT(station), "waiting", G_CALLBACK(on_waiting)},
        {G_OBJECT(self->module), "changed", G_CALLBACK(emit)},
        {G_OBJECT(self->module), "tested", G_CALLBACK(on_tested)},
        {G_OBJECT(self->module), "keys-passed", G_CALLBACK(on_keys_passed)},
        {G_OBJECT(self->module), "trouble", G_CALLBACK(on_trouble)},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(handlers); i++)
        g_signal_connect_object(handlers[i].sender, handlers[i].name, handlers[i].function, self,
                                G_CONNECT_SWAPPED);
    return self;
}

static bool takes_answers(const LbSession *self)
{
    return self->state.lot != NULL && !self->state.saving;
}

static void start_test(LbSession *self)
{
    set_news(self, false, NULL);
    if (lb_station_get_fixture(self->station) == NULL) {
        LbEntry *entry = lb_entry_new(LB_ENTRY_TEST, self->unit, LB_STEP_ELECTRICAL, NULL);

        entry->name = g_strdup(lb_outcome_name(LB_OUTCOME_PENDING));
        entry->motive = LB_MOTIVE_BY_HAND;
        lb_session_record(self, entry, NULL, NULL);
        return;
    }
    lb_session_module_start_test(self->module);
    update(self);
}

void lb_session_confirm(LbSession *self)
{
    g_return_if_fail(LB_IS_SESSION(self));

    const LbSessionState *state = &self->state;

    if (!takes_answers(self) || !state->ready)
        return;
    switch (state->phase) {
    case LB_PHASE_APPEARANCE:
    case LB_PHASE_PATTERN:
    case LB_PHASE_KEYS:
        lb_session_record(self, lb_entry_new(LB_ENTRY_ANSWER, self->unit, state->step->id, NULL),
                          NULL, NULL);
        break;
    case LB_PHASE_SEAT:
    case LB_PHASE_TEST_FAILED:
    case LB_PHASE_STREAK:
    case LB_PHASE_FIXTURE_ERROR:
        start_test(self);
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

    if (!takes_answers(self) || self->state.phase != LB_PHASE_TEST_FAILED || !self->state.ready)
        return;

    const LbEntry *test = self->state.unit->test;
    LbEntry *entry = lb_entry_new(LB_ENTRY_FINDING, self->unit, LB_STEP_ELECTRICAL, test->text);

    entry->finding = lb_finding_new(lb_lot_propose_item(self->state.lot, test)->number);
    lb_session_record(self, entry, NULL, NULL);
}

static const LbEntry *find_last_answer(const GPtrArray *entries)
{
    for (size_t i = entries->len; i-- > 0;) {
        const LbEntry *entry = entries->pdata[i];

        if (lb_entry_kind_has(entry->kind, LB_TRAIT_RESULT) && entry->withdrawn_by == NULL)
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

    if (last != NULL && takes_answers(self))
        lb_session_record(self, lb_entry_new_undo(last), NULL, NULL);
}

void lb_session_select_unit(LbSession *self, uint32_t number)
{
    g_return_if_fail(LB_IS_SESSION(self));

    if (!takes_answers(self) || lb_lot_get_unit(self->state.lot, number) == NULL)
        return;
    self->unit = number;
    set_news(self, false, NULL);
    update(self);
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
    update(self);
}

void lb_session_close_lot(LbSession *self)
{
    g_return_if_fail(LB_IS_SESSION(self));

    if (takes_answers(self))
        lb_session_record(self, lb_entry_new(LB_ENTRY_CLOSING, 0, NULL, NULL), NULL, NULL);
}

void lb_session_turn_page(LbSession *self)
{
    g_return_if_fail(LB_IS_SESSION(self));

    lb_session_module_turn_page(self->module);
}

void lb_session_set_paused(LbSession *self, bool paused)
{
    g_return_if_fail(LB_IS_SESSION(self));

    lb_session_module_set_paused(self->module, paused);
}

void lb_session_press_keys(LbSession *self, uint32_t keys)
{
    g_return_if_fail(LB_IS_SESSION(self));

    lb_session_module_press_keys(self->module, keys);
}
