/* Keeps the module in step with the session: the test, the pages, the keys and their timing. */
#include "session/lb-session-private.h"

#include "runner/lb-practice.h"

enum {
    /* A pedal that bounces must not answer the next step too. */
    DEBOUNCE_MS = 250,
    KEY_SCAN_MS = 30,
};

static void start_timer(LbSession *self, uint32_t ms, GSourceFunc function)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    self->timer = g_timeout_add(ms, function, self);
}

static void submit(LbSession *self, LbJobKind kind, bool unattended)
{
    const LbSessionState *state = &self->state;
    LbJob *job = lb_job_new(kind, state->lot->model);

    job->unattended = unattended;
    job->sim_keys = self->sim_keys;
    if (kind == LB_JOB_SHOW)
        job->frame = g_memdup2(&state->frame, sizeof state->frame);
    if (state->lot->practice) {
        const LbDeal deal = lb_practice_deal(state->lot, state->unit);

        job->sim_faults = g_strsplit(deal.fault, " ", -1);
    }
    self->jobs++;
    lb_station_submit(self->station, self, job);
}

static gboolean on_ready(void *data)
{
    LbSession *self = data;

    self->timer = 0;
    self->state.ready = true;
    lb_session_emit(self);
    return G_SOURCE_REMOVE;
}

static void show_page(LbSession *self, uint32_t page, bool unattended);

static gboolean on_page_over(void *data)
{
    LbSession *self = data;

    self->timer = 0;
    show_page(self, self->state.page + 1, true);
    lb_session_emit(self);
    return G_SOURCE_REMOVE;
}

static void schedule_turn(LbSession *self)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    if (lb_pages_count(self->state.pages) > 1 && !self->state.paused)
        start_timer(self, self->state.lot->model->page_ms, on_page_over);
}

/* The glass has had its response time. A step is ready once every page has got this far. */
static gboolean on_page_settled(void *data)
{
    LbSession *self = data;
    LbSessionState *state = &self->state;

    self->timer = 0;
    self->page_settled = true;
    self->pages_seen = MAX(self->pages_seen, state->page + 1);
    state->ready = self->pages_seen == lb_pages_count(state->pages) ||
                   lb_station_get_fixture(self->station) == NULL;
    schedule_turn(self);
    lb_session_emit(self);
    return G_SOURCE_REMOVE;
}

static void show_page(LbSession *self, uint32_t page, bool unattended)
{
    LbSessionState *state = &self->state;

    g_clear_handle_id(&self->timer, g_source_remove);
    self->page_settled = false;
    state->page = page % lb_pages_count(state->pages);
    lb_pages_draw(state->pages, state->page, &state->frame);
    if (lb_station_get_fixture(self->station) != NULL)
        submit(self, LB_JOB_SHOW, unattended);
    else
        start_timer(self, MAX(state->lot->model->response_ms, DEBOUNCE_MS), on_page_settled);
}

static gboolean on_scan_due(void *data)
{
    LbSession *self = data;

    self->timer = 0;
    submit(self, LB_JOB_SCAN_KEYS, true);
    return G_SOURCE_REMOVE;
}

void lb_session_enter_step(LbSession *self)
{
    g_return_if_fail(LB_IS_SESSION(self));

    LbSessionState *state = &self->state;
    const LbFixture *fixture = lb_station_get_fixture(self->station);
    g_autoptr(GError) error = NULL;

    g_clear_handle_id(&self->timer, g_source_remove);
    g_clear_pointer(&state->pages, lb_pages_free);
    if (state->phase != LB_PHASE_PATTERN)
        g_clear_pointer(&state->sim_glass, g_free);
    state->ready = state->paused = false;
    state->keys = (LbKeyTest){0};
    state->scans_keys =
        state->phase == LB_PHASE_KEYS && fixture != NULL && lb_fixture_reads_keys(fixture);
    self->pages_seen = self->sim_keys = 0;
    if (state->phase == LB_PHASE_PATTERN) {
        state->pages = lb_pages_new(state->lot->model, state->step->id, NULL, &error);
        if (state->pages != NULL)
            show_page(self, 0, false);
        else
            lb_session_set_news(self, true, g_strdup(error->message));
    } else if (state->scans_keys) {
        submit(self, LB_JOB_SCAN_KEYS, false);
    } else {
        start_timer(self, DEBOUNCE_MS, on_ready);
    }
}

void lb_session_start_test(LbSession *self)
{
    g_return_if_fail(LB_IS_SESSION(self));

    if (lb_station_get_fixture(self->station) == NULL) {
        g_auto(LbDiagnosis) by_hand = {.text = g_strdup(_("Not run: inspected by hand"))};

        lb_session_record_or_fail(self, lb_diagnosis_to_entry(&by_hand, LB_ENTRY_TEST, self->unit,
                                                              LB_STEP_ELECTRICAL, false));
        return;
    }
    self->testing = true;
    lb_session_set_news(self, false, NULL);
    submit(self, LB_JOB_TEST, false);
    lb_session_update(self);
}

static void record_test(LbSession *self, const LbDiagnosis *diagnosis)
{
    self->testing = false;
    /* The first pattern switches it on again. */
    self->state.powered = diagnosis->outcome <= LB_OUTCOME_PASS;
    lb_session_record_or_fail(self, lb_diagnosis_to_entry(diagnosis, LB_ENTRY_TEST, self->unit,
                                                          LB_STEP_ELECTRICAL, false));
}

static void take_keys(LbSession *self, uint32_t keys)
{
    LbSessionState *state = &self->state;
    const bool moved = keys != state->keys.last;

    lb_key_test_feed(&state->keys, keys);
    if (lb_key_test_is_done(&state->keys)) {
        lb_session_record_or_fail(self,
                                  lb_entry_new(LB_ENTRY_ANSWER, self->unit, LB_STEP_KEYS, NULL));
        return;
    }
    start_timer(self, KEY_SCAN_MS, on_scan_due);
    if (moved)
        lb_session_emit(self);
}

void lb_session_on_job_done(LbSession *self, const LbJob *job)
{
    g_return_if_fail(LB_IS_SESSION(self));
    g_return_if_fail(job != NULL);

    LbSessionState *state = &self->state;
    const bool timed_out = job->kind == LB_JOB_OFF && job->unattended;

    if (timed_out && state->powered) {
        lb_session_set_news(self, true,
                            g_strdup(_("Switched off, since nothing was pressed for a while.")));
        lb_station_switch_off(self->station);
    }
    if (job->owner != self || (--self->jobs > 0 && job->kind == LB_JOB_SHOW && job->error == NULL))
        return;
    if (job->kind == LB_JOB_TEST) {
        record_test(self, &job->diagnosis);
    } else if (job->error != NULL) {
        g_auto(LbDiagnosis) trouble = {.outcome = LB_OUTCOME_FIXTURE_ERROR,
                                       .text = g_strdup(job->error->message)};

        record_test(self, &trouble);
    } else if (!job->powered) {
        lb_station_switch_off(self->station);
    } else if (job->kind == LB_JOB_SCAN_KEYS && state->scans_keys) {
        take_keys(self, job->keys);
    } else if (job->kind == LB_JOB_SHOW && state->pages != NULL) {
        g_free(state->sim_glass);
        state->sim_glass = g_memdup2(job->sim_glass, sizeof *job->sim_glass);
        state->sim_lit = job->sim_lit;
        start_timer(self, state->lot->model->response_ms, on_page_settled);
        lb_session_emit(self);
    }
}

void lb_session_turn_page(LbSession *self)
{
    g_return_if_fail(LB_IS_SESSION(self));

    if (self->state.pages == NULL || !self->page_settled)
        return;
    show_page(self, self->state.page + 1, false);
    lb_session_emit(self);
}

void lb_session_set_paused(LbSession *self, bool paused)
{
    g_return_if_fail(LB_IS_SESSION(self));

    self->state.paused = paused;
    if (self->state.pages != NULL && self->page_settled)
        schedule_turn(self);
    lb_session_emit(self);
}

void lb_session_press_keys(LbSession *self, uint32_t keys)
{
    g_return_if_fail(LB_IS_SESSION(self));

    self->sim_keys = keys;
    /* At once, so that even the shortest tap is seen. */
    if (self->state.scans_keys)
        submit(self, LB_JOB_SCAN_KEYS, false);
}
