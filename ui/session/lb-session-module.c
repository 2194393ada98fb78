#include "session/lb-session-module.h"

#include "runner/lb-practice.h"

enum {
    /* A pedal that bounces must not answer the next step too. */
    DEBOUNCE_MS = 250,
    KEY_SCAN_MS = 30,
};

typedef enum {
    CHANGED,
    TESTED,
    KEYS_PASSED,
    TROUBLE,
    SIGNAL_COUNT,
} Signal;

struct _LbSessionModule {
    GObject parent;
    LbStation *station;
    LbSessionState *state;
    LbSessionPace pace;
    uint32_t jobs; /* Those that the fixture has not finished yet. */
    uint32_t pages_seen;
    bool page_settled;
    uint32_t sim_keys;
    guint timer;
};

static guint signals[SIGNAL_COUNT];

G_DEFINE_FINAL_TYPE(LbSessionModule, lb_session_module, G_TYPE_OBJECT)

static void start_timer(LbSessionModule *self, uint32_t ms, GSourceFunc function)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    self->timer = g_timeout_add(self->pace == LB_SESSION_PACE_PROGRAM ? 0 : ms, function, self);
}

static void submit(LbSessionModule *self, LbJobKind kind, bool unattended)
{
    const LbSessionState *state = self->state;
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
    lb_station_submit(self->station, G_OBJECT(self), job);
}

static gboolean on_ready(void *data)
{
    LbSessionModule *self = data;

    self->timer = 0;
    self->state->ready = true;
    g_signal_emit(self, signals[CHANGED], 0);
    return G_SOURCE_REMOVE;
}

static void show_page(LbSessionModule *self, uint32_t page, bool unattended);

static gboolean on_page_over(void *data)
{
    LbSessionModule *self = data;

    self->timer = 0;
    show_page(self, self->state->page + 1, true);
    g_signal_emit(self, signals[CHANGED], 0);
    return G_SOURCE_REMOVE;
}

static void schedule_turn(LbSessionModule *self)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    /* A program needs no second round. */
    if (lb_pages_count(self->state->pages) > 1 && !self->state->paused &&
        !(self->pace == LB_SESSION_PACE_PROGRAM && self->state->ready))
        start_timer(self, self->state->lot->model->page_ms, on_page_over);
}

/* The glass has had its response time. A step is ready once every page has got this far. */
static gboolean on_page_settled(void *data)
{
    LbSessionModule *self = data;
    LbSessionState *state = self->state;

    self->timer = 0;
    self->page_settled = true;
    self->pages_seen = MAX(self->pages_seen, state->page + 1);
    state->ready = self->pages_seen == lb_pages_count(state->pages) ||
                   lb_station_get_fixture(self->station) == NULL;
    schedule_turn(self);
    g_signal_emit(self, signals[CHANGED], 0);
    return G_SOURCE_REMOVE;
}

static void show_page(LbSessionModule *self, uint32_t page, bool unattended)
{
    LbSessionState *state = self->state;

    g_clear_handle_id(&self->timer, g_source_remove);
    self->page_settled = state->page_shown = false;
    state->page = page % lb_pages_count(state->pages);
    lb_pages_draw(state->pages, state->page, &state->frame);
    if (lb_station_get_fixture(self->station) != NULL)
        submit(self, LB_JOB_SHOW, unattended);
    else
        start_timer(self, MAX(state->lot->model->response_ms, DEBOUNCE_MS), on_page_settled);
}

static gboolean on_scan_due(void *data)
{
    LbSessionModule *self = data;

    self->timer = 0;
    submit(self, LB_JOB_SCAN_KEYS, true);
    return G_SOURCE_REMOVE;
}

void lb_session_module_enter_step(LbSessionModule *self)
{
    g_return_if_fail(LB_IS_SESSION_MODULE(self));

    LbSessionState *state = self->state;
    const LbFixture *fixture = lb_station_get_fixture(self->station);
    g_autoptr(GError) error = NULL;

    g_clear_handle_id(&self->timer, g_source_remove);
    g_clear_pointer(&state->pages, lb_pages_free);
    if (state->phase != LB_PHASE_PATTERN)
        g_clear_pointer(&state->sim_glass, g_free);
    state->ready = state->paused = state->page_shown = false;
    state->keys = (LbKeyTest){0};
    state->scans_keys =
        state->phase == LB_PHASE_KEYS && fixture != NULL && lb_fixture_reads_keys(fixture);
    self->pages_seen = self->sim_keys = 0;
    if (state->phase == LB_PHASE_PATTERN) {
        state->pages = lb_pages_new(state->lot->model, state->step->id, NULL, &error);
        if (state->pages != NULL)
            show_page(self, 0, false);
        else
            g_signal_emit(self, signals[TROUBLE], 0, error->message);
    } else if (state->scans_keys) {
        submit(self, LB_JOB_SCAN_KEYS, false);
    } else if (state->phase != LB_PHASE_NO_LOT) {
        start_timer(self, DEBOUNCE_MS, on_ready);
    }
}

void lb_session_module_start_test(LbSessionModule *self)
{
    g_return_if_fail(LB_IS_SESSION_MODULE(self));

    self->state->testing = true;
    submit(self, LB_JOB_TEST, false);
}

static void take_keys(LbSessionModule *self, uint32_t keys)
{
    LbSessionState *state = self->state;
    const bool moved = keys != state->keys.last;

    lb_key_test_feed(&state->keys, keys);
    if (lb_key_test_is_done(&state->keys) && !state->saving) {
        g_signal_emit(self, signals[KEYS_PASSED], 0);
        return;
    }
    start_timer(self, KEY_SCAN_MS, on_scan_due);
    if (moved)
        g_signal_emit(self, signals[CHANGED], 0);
}

static void on_job_done(LbSessionModule *self, const LbJob *job)
{
    LbSessionState *state = self->state;
    const bool timed_out = job->kind == LB_JOB_OFF && job->unattended;

    if (timed_out && state->powered) {
        g_signal_emit(self, signals[TROUBLE], 0,
                      _("Switched off, since nothing was pressed for a while."));
        lb_station_switch_off(self->station);
    }
    if (job->owner != self || (--self->jobs > 0 && job->kind == LB_JOB_SHOW && job->error == NULL))
        return;
    if (job->kind == LB_JOB_TEST) {
        g_signal_emit(self, signals[TESTED], 0, &job->diagnosis);
    } else if (job->error != NULL) {
        g_auto(LbDiagnosis) trouble = {.outcome = LB_OUTCOME_FIXTURE_ERROR,
                                       .text = g_strdup(job->error->message)};

        g_signal_emit(self, signals[TESTED], 0, &trouble);
        lb_station_switch_off(self->station);
    } else if (!job->powered) {
        lb_station_switch_off(self->station);
    } else if (job->kind == LB_JOB_SCAN_KEYS && state->scans_keys) {
        take_keys(self, job->keys);
    } else if (job->kind == LB_JOB_SHOW && state->pages != NULL) {
        g_free(state->sim_glass);
        state->sim_glass = g_memdup2(job->sim_glass, sizeof *job->sim_glass);
        state->sim_lit = job->sim_lit;
        state->page_shown = true;
        start_timer(self, state->lot->model->response_ms, on_page_settled);
        g_signal_emit(self, signals[CHANGED], 0);
    }
}

void lb_session_module_turn_page(LbSessionModule *self)
{
    g_return_if_fail(LB_IS_SESSION_MODULE(self));

    if (self->state->pages == NULL || !self->page_settled)
        return;
    show_page(self, self->state->page + 1, false);
    g_signal_emit(self, signals[CHANGED], 0);
}

void lb_session_module_set_paused(LbSessionModule *self, bool paused)
{
    g_return_if_fail(LB_IS_SESSION_MODULE(self));

    self->state->paused = paused;
    if (self->state->pages != NULL && self->page_settled)
        schedule_turn(self);
    g_signal_emit(self, signals[CHANGED], 0);
}

void lb_session_module_press_keys(LbSessionModule *self, uint32_t keys)
{
    g_return_if_fail(LB_IS_SESSION_MODULE(self));

    self->sim_keys = keys;
    /* At once, so that even the shortest tap is seen. */
    if (self->state->scans_keys)
        submit(self, LB_JOB_SCAN_KEYS, false);
}

/* The fixture drops its jobs without a word. */
static void on_switched_off(LbSessionModule *self)
{
    self->jobs = 0;
}

static void dispose(GObject *object)
{
    g_clear_handle_id(&LB_SESSION_MODULE(object)->timer, g_source_remove);
    G_OBJECT_CLASS(lb_session_module_parent_class)->dispose(object);
}

static void lb_session_module_class_init(LbSessionModuleClass *class)
{
    static const struct {
        const char *name;
        guint n_pointers;
    } kinds[SIGNAL_COUNT] = {[CHANGED] = {"changed", 0},
                             [TESTED] = {"tested", 1},
                             [KEYS_PASSED] = {"keys-passed", 0},
                             [TROUBLE] = {"trouble", 1}};

    G_OBJECT_CLASS(class)->dispose = dispose;
    for (size_t i = 0; i < SIGNAL_COUNT; i++)
        signals[i] = g_signal_new(kinds[i].name, LB_TYPE_SESSION_MODULE, G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, kinds[i].n_pointers, G_TYPE_POINTER);
}

static void lb_session_module_init(LbSessionModule *self G_GNUC_UNUSED)
{
}

LbSessionModule *lb_session_module_new(LbStation *station, LbSessionState *state,
                                       LbSessionPace pace)
{
    g_return_val_if_fail(LB_IS_STATION(station), NULL);
    g_return_val_if_fail(state != NULL, NULL);

    LbSessionModule *self = g_object_new(LB_TYPE_SESSION_MODULE, NULL);

    self->station = station;
    self->state = state;
    self->pace = pace;
    g_signal_connect_object(station, "job-done", G_CALLBACK(on_job_done), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "switched-off", G_CALLBACK(on_switched_off), self,
                            G_CONNECT_SWAPPED);
    return self;
}
