#include "runner/lb-runner.h"

#include "base/lb-log.h"
#include "electrical/lb-electrical-test.h"
#include "fixture/lb-gpio-pins.h"
#include "fixture/lb-interrupt.h"
#include "fixture/lb-sim-pins.h"
#include "lcd/lb-display.h"

typedef struct {
    LbJob job;
    int generation;
    bool last;
} Task;

struct LbRunner {
    LbFixture *fixture;
    LbJobDone done;
    void *data;
    GThread *thread;
    GAsyncQueue *waiting;
    GAsyncQueue *finished;
    GSource *wake_up;
    int generation; /* Rises with each lb_runner_switch_off(); older jobs are void. */
    int stopping;   /* From then until the thread has switched off. */

    /* Only the thread touches these. */
    LbPins *pins;
    LbModel *model;
    LbDisplay *display;
    int64_t deadline_us;
};

LbJob *lb_job_new(LbJobKind kind, LbModel *model)
{
    g_return_val_if_fail(
        model != NULL || kind == LB_JOB_CLAIM || kind == LB_JOB_HOLD || kind == LB_JOB_OFF, NULL);

    Task *task = g_new0(Task, 1);

    task->job.kind = kind;
    task->job.model = model != NULL ? lb_model_ref(model) : NULL;
    return &task->job;
}

static void task_free(void *data)
{
    LbJob *job = data;

    g_clear_pointer(&job->model, lb_model_unref);
    g_clear_pointer(&job->sim_model, lb_model_unref);
    g_clear_error(&job->error);
    lb_diagnosis_clear(&job->diagnosis);
    g_strfreev(job->sim_faults);
    g_free(job->sim_glass);
    g_free(job->frame);
    g_free(job);
}

static bool is_powered(const LbRunner *self)
{
    return self->pins != NULL && (self->pins->levels & LB_PIN_POWER) != 0;
}

static bool switch_off(LbRunner *self, GError **error)
{
    g_clear_pointer(&self->display, lb_display_free);
    g_clear_pointer(&self->model, lb_model_unref);
    return self->pins == NULL || lb_pins_make_safe(self->pins, error);
}

/* Real pins are kept for as long as they work. The simulator seats a module for each power-on. */
static bool prepare(LbRunner *self, LbJob *job)
{
    if (!switch_off(self, &job->error))
        return false;
    if (!self->fixture->simulated) {
        if (self->pins == NULL)
            self->pins = lb_gpio_pins_new(self->fixture, &job->error);
        return self->pins != NULL;
    }
    g_clear_pointer(&self->pins, lb_pins_free);
    if (job->model != NULL)
        self->pins =
            lb_sim_pins_new(self->fixture, job->sim_model != NULL ? job->sim_model : job->model,
                            (const char *const *)job->sim_faults, &job->error);
    return self->pins != NULL;
}

static bool switch_on(LbRunner *self, LbJob *job)
{
    if (self->display != NULL && self->model == job->model)
        return true;
    if (job->unattended || !prepare(self, job))
        return false;
    self->model = lb_model_ref(job->model);
    self->display = lb_display_new(self->pins, self->fixture, self->model, &job->error);
    return self->display != NULL && lb_display_start(self->display, &job->error);
}

static void hold(LbRunner *self, LbJob *job)
{
    const uint32_t pin = LB_PIN(job->signal);
    const bool data = (pin & LB_PINS_DATA) != 0;

    if (!lb_pins_drive(self->pins, LB_GROUP_SUPPLY, LB_PIN_POWER, &job->error))
        return;
    lb_pins_wait_until(self->pins, lb_pins_now(self->pins) + self->fixture->settle_ms * LB_MS);
    if (lb_pins_drive(self->pins, LB_GROUP_CONTROL, data ? LB_PIN_DIRECTION : pin, &job->error) &&
        (!data || lb_pins_drive(self->pins, LB_GROUP_DATA, pin, &job->error)))
        lb_error_read_later(lb_pins_drive(
            self->pins, LB_GROUP_SUPPLY, LB_PIN_POWER | (data ? LB_PIN_ENABLE : pin), &job->error));
}

static void run_from_off(LbRunner *self, LbJob *job)
{
    if (!prepare(self, job)) {
        if (job->error != NULL)
            lb_diagnosis_set(&job->diagnosis, LB_OUTCOME_FIXTURE_ERROR, job->error->message);
    } else if (job->kind == LB_JOB_TEST) {
        lb_electrical_test(self->pins, self->fixture, job->model, &job->diagnosis);
    } else if (job->kind == LB_JOB_CHECK_EMPTY) {
        lb_electrical_check_empty(self->pins, self->fixture, job->model, &job->diagnosis);
    } else if (job->kind == LB_JOB_CHECK_GOOD) {
        lb_electrical_check_good(self->pins, self->fixture, job->model, &job->diagnosis);
    } else if (job->kind == LB_JOB_PROBE) {
        lb_error_read_later(lb_first_article_probe(self->pins, self->fixture, job->model,
                                                   &job->probe, &job->error));
    } else if (job->kind == LB_JOB_HOLD) {
        hold(self, job);
    }
}

/* Logs last, when all that can switch the module off has been tried. */
static void recover(LbRunner *self, const GError *failure)
{
    g_autoptr(GError) also = NULL;
    const bool off = switch_off(self, &also);

    /* A chip that failed may have been unplugged, so the next job opens it anew. */
    if (g_error_matches(failure, LB_ERROR, LB_ERROR_FIXTURE))
        g_clear_pointer(&self->pins, lb_pins_free);
    if (!g_error_matches(failure, LB_ERROR, LB_ERROR_INTERRUPTED))
        lb_log_error("The fixture", failure);
    if (!off)
        lb_log_error("Switching off", also);
}

static void run(LbRunner *self, LbJob *job)
{
    LbSimModule *module = NULL;

    if (job->kind == LB_JOB_OFF) {
        switch_off(self, &job->error);
    } else if (job->kind != LB_JOB_SHOW && job->kind != LB_JOB_SCAN_KEYS) {
        run_from_off(self, job);
    } else if (switch_on(self, job)) {
        module = lb_sim_pins_get_module(self->pins);
        if (module != NULL)
            module->keys = job->sim_keys;
        if (job->kind == LB_JOB_SHOW)
            lb_error_read_later(lb_display_show(self->display, job->frame, &job->error));
        else
            lb_error_read_later(lb_display_scan_keys(self->display, &job->keys, &job->error));
    }
    if (module != NULL && job->kind == LB_JOB_SHOW) {
        job->sim_glass = g_new(LbBitmap, 1);
        job->sim_lit = lb_sim_is_lit(module);
        lb_sim_pins_get_glass(module, job->sim_glass);
    }
    if (job->error != NULL)
        recover(self, job->error);
    else if (job->kind == LB_JOB_OFF && job->unattended)
        g_info("Switched off after %u s without use", self->fixture->idle_timeout_s);
    job->powered = is_powered(self);
}

static Task *next_task(LbRunner *self)
{
    if (!is_powered(self))
        return g_async_queue_pop(self->waiting);

    const int64_t left = self->deadline_us - g_get_monotonic_time();
    Task *task = left > 0 ? g_async_queue_timeout_pop(self->waiting, (guint64)left) : NULL;

    if (task == NULL) {
        task = (Task *)lb_job_new(LB_JOB_OFF, NULL);
        task->job.unattended = true;
        task->generation = g_atomic_int_get(&self->generation);
    }
    return task;
}

static void *work(void *data)
{
    LbRunner *self = data;

    lb_interrupt_watch(&self->stopping);
    for (bool last = false; !last;) {
        Task *task = next_task(self);

        last = task->last;
        if (task->job.kind == LB_JOB_OFF)
            g_atomic_int_set(&self->stopping, false);
        if (task->job.kind == LB_JOB_OFF || task->generation == g_atomic_int_get(&self->generation))
            run(self, &task->job);
        if (!task->job.unattended)
            self->deadline_us =
                g_get_monotonic_time() + (int64_t)self->fixture->idle_timeout_s * G_USEC_PER_SEC;
        g_async_queue_push(self->finished, task);
        g_source_set_ready_time(self->wake_up, 0);
    }
    g_clear_pointer(&self->pins, lb_pins_free);
    return NULL;
}

static gboolean dispatch(GSource *source, GSourceFunc callback, void *data)
{
    g_source_set_ready_time(source, -1);
    return callback(data);
}

/* One job at a time, and `self` is not touched after it: `done` may free the runner. */
static gboolean deliver(void *data)
{
    LbRunner *self = data;
    Task *task = g_async_queue_try_pop(self->finished);

    if (task == NULL)
        return G_SOURCE_CONTINUE;
    g_source_set_ready_time(self->wake_up, 0);
    if (task->generation == g_atomic_int_get(&self->generation))
        self->done(&task->job, self->data);
    task_free(task);
    return G_SOURCE_CONTINUE;
}

LbRunner *lb_runner_new(LbFixture *fixture, LbJobDone done, void *data)
{
    g_return_val_if_fail(fixture != NULL, NULL);
    g_return_val_if_fail(done != NULL, NULL);

    static GSourceFuncs functions = {.dispatch = dispatch};
    LbRunner *self = g_new0(LbRunner, 1);

    self->fixture = lb_fixture_ref(fixture);
    self->done = done;
    self->data = data;
    self->waiting = g_async_queue_new_full(task_free);
    self->finished = g_async_queue_new_full(task_free);
    self->wake_up = g_source_new(&functions, sizeof(GSource));
    g_source_set_callback(self->wake_up, deliver, self, NULL);
    g_source_attach(self->wake_up, g_main_context_get_thread_default());
    self->thread = g_thread_new("fixture", work, self);
    return self;
}

void lb_runner_submit(LbRunner *self, LbJob *job)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(job != NULL);
    g_return_if_fail(job->kind != LB_JOB_SHOW || job->frame != NULL);
    g_return_if_fail(job->kind != LB_JOB_HOLD || job->signal < LB_SIGNAL_COUNT);

    ((Task *)job)->generation = g_atomic_int_get(&self->generation);
    g_async_queue_push(self->waiting, job);
}

static void submit_off(LbRunner *self, bool last)
{
    LbJob *job = lb_job_new(LB_JOB_OFF, NULL);

    ((Task *)job)->last = last;
    g_atomic_int_inc(&self->generation);
    g_atomic_int_set(&self->stopping, true);
    lb_runner_submit(self, job);
}

void lb_runner_switch_off(LbRunner *self)
{
    g_return_if_fail(self != NULL);

    submit_off(self, false);
}

void lb_runner_free(LbRunner *self)
{
    g_return_if_fail(self != NULL);

    submit_off(self, true);
    g_thread_join(self->thread);
    g_source_destroy(self->wake_up);
    g_source_unref(self->wake_up);
    g_async_queue_unref(self->waiting);
    g_async_queue_unref(self->finished);
    lb_fixture_unref(self->fixture);
    g_free(self);
}
