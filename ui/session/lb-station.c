#include "session/lb-station.h"

#include "base/lb-log.h"

enum {
    WATCH_SECONDS = 2
};

typedef enum {
    CHANGED,
    SWITCHED,
    JOB_DONE,
    SWITCHED_OFF,
    NOTICE,
    FAILED,
    SHOW_LOT,
    FIND_LOTS,
    N_SIGNALS,
} Signal;

struct _LbStation {
    GObject parent;
    LbSettings *settings;
    char *paths[2]; /* Of the real ledger and of the practice ledger. */
    LbLedger *ledger;
    int64_t foreign_version;
    char *fixture_name;
    LbFixture *fixture;
    LbRunner *runner;
    guint watch;
};

typedef struct {
    char *path;
    GWeakRef owner;
    LbStationWork work;
    LbStationDone done;
    void *data;
    GDestroyNotify free_data;
} Errand;

static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE(LbStation, lb_station, G_TYPE_OBJECT)

void lb_station_shut_down(LbStation *self)
{
    g_return_if_fail(LB_IS_STATION(self));

    g_clear_handle_id(&self->watch, g_source_remove);
    g_clear_pointer(&self->runner, lb_runner_free);
}

static void finalize(GObject *object)
{
    LbStation *self = LB_STATION(object);

    lb_station_shut_down(self);
    g_clear_pointer(&self->fixture, lb_fixture_unref);
    g_clear_pointer(&self->ledger, lb_ledger_close);
    g_clear_pointer(&self->settings, lb_settings_free);
    g_free(self->fixture_name);
    g_free(self->paths[0]);
    g_free(self->paths[1]);
    G_OBJECT_CLASS(lb_station_parent_class)->finalize(object);
}

static void lb_station_class_init(LbStationClass *class)
{
    static const struct {
        const char *name;
        guint n_pointers;
    } kinds[N_SIGNALS] = {{"changed", 0}, {"switched", 0}, {"job-done", 1}, {"switched-off", 0},
                          {"notice", 1},  {"failed", 1},   {"show-lot", 1}, {"find-lots", 2}};

    G_OBJECT_CLASS(class)->finalize = finalize;
    for (size_t i = 0; i < N_SIGNALS; i++)
        signals[i] =
            g_signal_new(kinds[i].name, LB_TYPE_STATION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                         G_TYPE_NONE, kinds[i].n_pointers, G_TYPE_POINTER, G_TYPE_POINTER);
}

static void lb_station_init(LbStation *self G_GNUC_UNUSED)
{
}

static void on_job_done(const LbJob *job, void *data)
{
    LbStation *self = data;

    if (job->owner == NULL && job->error != NULL)
        lb_station_fail(self, job->error);
    g_signal_emit(self, signals[JOB_DONE], 0, job);
}

static gboolean watch_ledger(void *data)
{
    LbStation *self = data;
    g_autoptr(GError) error = NULL;
    int64_t version = 0;

    if (!lb_ledger_get_foreign_version(self->ledger, &version, &error)) {
        lb_log_error("Watching the ledger", error);
    } else if (version != self->foreign_version) {
        self->foreign_version = version;
        lb_station_note_change(self);
    }
    return G_SOURCE_CONTINUE;
}

static LbLedger *open_ledger(const char *path, bool practice, GError **error)
{
    g_autoptr(LbLedger) ledger =
        lb_ledger_open(path, practice ? LB_LEDGER_CREATE_PRACTICE : LB_LEDGER_CREATE, error);

    if (ledger == NULL || lb_ledger_is_practice(ledger) == practice)
        return g_steal_pointer(&ledger);
    lb_error_set(error, LB_ERROR_REFUSED,
                 practice ? _("%s is a real ledger, which the simulator never touches")
                          : _("%s is a practice ledger, which takes only the simulator"),
                 path);
    return NULL;
}

bool lb_station_switch(LbStation *self, const char *fixture, bool remember, GError **error)
{
    g_return_val_if_fail(LB_IS_STATION(self), false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *name = g_strdup(fixture);
    const bool manual = g_str_equal(name, LB_FIXTURE_MANUAL);
    g_autoptr(LbFixture) loaded = manual ? NULL : lb_fixture_load(name, error);

    if (!manual && loaded == NULL)
        return false;

    const bool practice = !manual && loaded->simulated;
    g_autoptr(LbLedger) ledger = open_ledger(self->paths[practice], practice, error);

    if (ledger == NULL ||
        (remember && !lb_settings_store(self->settings, LB_SETTING_FIXTURE, name, error)))
        return false;
    lb_station_switch_off(self);
    g_clear_pointer(&self->runner, lb_runner_free);
    g_clear_pointer(&self->fixture, lb_fixture_unref);
    g_clear_pointer(&self->ledger, lb_ledger_close);
    g_free(self->fixture_name);
    self->fixture_name = g_steal_pointer(&name);
    self->fixture = g_steal_pointer(&loaded);
    self->ledger = g_steal_pointer(&ledger);
    g_warn_if_fail(lb_ledger_get_foreign_version(self->ledger, &self->foreign_version, NULL));
    if (!manual) {
        self->runner = lb_runner_new(self->fixture, on_job_done, self);
        lb_station_submit(self, NULL, lb_job_new(LB_JOB_CLAIM, NULL));
    }
    g_signal_emit(self, signals[SWITCHED], 0);
    lb_station_note_change(self);
    return true;
}

LbStation *lb_station_new(LbSettings *settings, const char *db, const char *fixture, GError **error)
{
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(LbStation) self = g_object_new(LB_TYPE_STATION, NULL);
    g_autoptr(LbLedger) given = db != NULL ? lb_ledger_open(db, LB_LEDGER_EXISTING, NULL) : NULL;
    const char *name = fixture != NULL ? fixture : lb_settings_get(settings, LB_SETTING_FIXTURE);

    self->settings = settings;
    if (fixture == NULL && given != NULL && lb_ledger_is_practice(given))
        name = "sim";
    if (name == NULL)
        name = given != NULL ? LB_FIXTURE_MANUAL : "sim";

    g_autoptr(LbFixture) first = lb_fixture_load(name, NULL);
    const bool practice = first != NULL && first->simulated;

    self->paths[practice] = db != NULL ? g_strdup(db) : lb_ledger_default_path(practice);
    self->paths[!practice] = lb_ledger_default_path(!practice);
    if (!lb_station_switch(self, name, false, error))
        return NULL;
    self->watch = g_timeout_add_seconds(WATCH_SECONDS, watch_ledger, self);
    return g_steal_pointer(&self);
}

LbSettings *lb_station_get_settings(LbStation *self)
{
    g_return_val_if_fail(LB_IS_STATION(self), NULL);

    return self->settings;
}

LbLedger *lb_station_get_ledger(LbStation *self)
{
    g_return_val_if_fail(LB_IS_STATION(self), NULL);

    return self->ledger;
}

LbFixture *lb_station_get_fixture(LbStation *self)
{
    g_return_val_if_fail(LB_IS_STATION(self), NULL);

    return self->fixture;
}

LbSource lb_station_get_source(LbStation *self)
{
    g_return_val_if_fail(LB_IS_STATION(self), (LbSource){0});

    if (self->fixture == NULL)
        return LB_SOURCE_MANUAL;
    return self->fixture->simulated ? LB_SOURCE_SIMULATOR : LB_SOURCE_FIXTURE;
}

const char *lb_station_get_fixture_name(LbStation *self)
{
    g_return_val_if_fail(LB_IS_STATION(self), NULL);

    return self->fixture_name;
}

void lb_station_submit(LbStation *self, const void *owner, LbJob *job)
{
    g_return_if_fail(LB_IS_STATION(self));
    g_return_if_fail(job != NULL);

    job->owner = owner;
    lb_runner_submit(self->runner, job);
}

void lb_station_switch_off(LbStation *self)
{
    g_return_if_fail(LB_IS_STATION(self));

    if (self->runner != NULL)
        lb_runner_switch_off(self->runner);
    g_signal_emit(self, signals[SWITCHED_OFF], 0);
}

void lb_station_note_change(LbStation *self)
{
    g_return_if_fail(LB_IS_STATION(self));

    g_signal_emit(self, signals[CHANGED], 0);
}

void lb_station_notify(LbStation *self, const char *format, ...)
{
    g_return_if_fail(LB_IS_STATION(self));

    va_list arguments;

    va_start(arguments, format);

    g_autofree char *text = g_strdup_vprintf(format, arguments);

    va_end(arguments);
    g_signal_emit(self, signals[NOTICE], 0, text);
}

void lb_station_fail(LbStation *self, const GError *error)
{
    g_return_if_fail(LB_IS_STATION(self));
    g_return_if_fail(error != NULL);

    g_signal_emit(self, signals[FAILED], 0, error->message);
}

void lb_station_show_lot(LbStation *self, const char *id)
{
    g_return_if_fail(LB_IS_STATION(self));

    g_autofree char *copy = g_strdup(id);

    g_signal_emit(self, signals[SHOW_LOT], 0, copy);
}

void lb_station_find_lots(LbStation *self, const LbLotFilter *filter, const char *title)
{
    g_return_if_fail(LB_IS_STATION(self));
    g_return_if_fail(filter != NULL);

    g_signal_emit(self, signals[FIND_LOTS], 0, filter, title);
}

static void run_errand(GTask *task, void *station G_GNUC_UNUSED, void *data,
                       GCancellable *cancellable G_GNUC_UNUSED)
{
    const Errand *errand = data;
    GError *error = NULL;
    g_autoptr(LbLedger) ledger = lb_ledger_open(errand->path, LB_LEDGER_EXISTING, &error);

    if (ledger != NULL && errand->work(ledger, errand->data, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void end_errand(GObject *station G_GNUC_UNUSED, GAsyncResult *result, void *data)
{
    g_autofree Errand *errand = data;
    g_autoptr(GObject) owner = g_weak_ref_get(&errand->owner);
    g_autoptr(GError) error = NULL;

    g_task_propagate_boolean(G_TASK(result), &error);
    if (owner != NULL)
        errand->done(owner, errand->data, error);
    if (errand->free_data != NULL)
        errand->free_data(errand->data);
    g_weak_ref_clear(&errand->owner);
    g_free(errand->path);
}

void lb_station_run(LbStation *self, void *owner, LbStationWork work, LbStationDone done,
                    void *data, GDestroyNotify free_data)
{
    g_return_if_fail(LB_IS_STATION(self));

    Errand *errand = g_new(Errand, 1);
    g_autoptr(GTask) task = g_task_new(self, NULL, end_errand, errand);

    *errand = (Errand){g_strdup(lb_ledger_get_path(self->ledger)), .work = work, .done = done,
                       .data = data, .free_data = free_data};
    g_weak_ref_init(&errand->owner, owner);
    g_task_set_task_data(task, errand, NULL);
    g_task_run_in_thread(task, run_errand);
}
