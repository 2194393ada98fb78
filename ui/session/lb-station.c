#include "session/lb-station.h"

#include "base/lb-log.h"
#include "session/lb-workers.h"

enum {
    WATCH_SECONDS = 2,
    /* A shorter wait is not worth a word. */
    TELL_MS = 300,
    TELL_BLOCKED_MS = 2000,
};

typedef enum {
    CHANGED,
    SWITCHED,
    WAITING,
    JOB_DONE,
    SWITCHED_OFF,
    NOTICE,
    FAILED,
    SHOW_LOT,
    FIND_LOTS,
    SIGNAL_COUNT,
} Signal;

typedef struct {
    LbSetup *setup;
    bool remember;
} Switch;

typedef struct {
    LbSetting setting;
    char *value;
    LbSettings *stored;
} Memo;

struct _LbStation {
    GObject parent;
    LbSettings *settings;
    LbSetup *setup;
    const LbSetup *next_setup; /* While it is being opened. */
    LbRunner *runner;
    LbWorkers *workers;
    int64_t foreign_version;
    guint watch;
    LbWait wait;
    uint32_t waited_ms;
    guint wait_timer;
};

static guint signals[SIGNAL_COUNT];

G_DEFINE_FINAL_TYPE(LbStation, lb_station, G_TYPE_OBJECT)

void lb_station_shut_down(LbStation *self)
{
    g_return_if_fail(LB_IS_STATION(self));

    g_clear_pointer(&self->runner, lb_runner_free);
    g_clear_handle_id(&self->watch, g_source_remove);
    g_clear_handle_id(&self->wait_timer, g_source_remove);
    lb_workers_stop(self->workers);
}

static void dispose(GObject *object)
{
    lb_station_shut_down(LB_STATION(object));
    G_OBJECT_CLASS(lb_station_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    LbStation *self = LB_STATION(object);

    g_object_unref(self->workers);
    lb_setup_free(self->setup);
    lb_settings_free(self->settings);
    G_OBJECT_CLASS(lb_station_parent_class)->finalize(object);
}

static void lb_station_class_init(LbStationClass *class)
{
    static const struct {
        const char *name;
        guint n_pointers;
    } kinds[SIGNAL_COUNT] = {
        [CHANGED] = {"changed", 0},
        [SWITCHED] = {"switched", 0},
        [WAITING] = {"waiting", 0},
        [JOB_DONE] = {"job-done", 1},
        [SWITCHED_OFF] = {"switched-off", 0},
        [NOTICE] = {"notice", 1},
        [FAILED] = {"failed", 1},
        [SHOW_LOT] = {"show-lot", 1},
        [FIND_LOTS] = {"find-lots", 2},
    };

    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
    for (size_t i = 0; i < SIGNAL_COUNT; i++)
        signals[i] =
            g_signal_new(kinds[i].name, LB_TYPE_STATION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                         G_TYPE_NONE, kinds[i].n_pointers, G_TYPE_POINTER, G_TYPE_POINTER);
}

static LbWait find_wait(LbStation *self)
{
    if (!lb_station_is_writing(self))
        return self->next_setup != NULL ? lb_setup_get_wait(self->next_setup) : LB_WAIT_NONE;
    return self->waited_ms >= TELL_BLOCKED_MS && lb_workers_are_blocked(self->workers)
               ? LB_WAIT_BLOCKED
               : LB_WAIT_SAVING;
}

static gboolean on_waited(void *data)
{
    LbStation *self = data;
    const LbWait before = self->wait;

    self->waited_ms += TELL_MS;
    self->wait = find_wait(self);
    if (self->wait == LB_WAIT_BLOCKED && before != LB_WAIT_BLOCKED)
        g_info("A write waits for another program");
    if (self->wait != before)
        g_signal_emit(self, signals[WAITING], 0);
    return G_SOURCE_CONTINUE;
}

static void begin_wait(LbStation *self)
{
    if (self->wait_timer == 0 && self->watch != 0)
        self->wait_timer = g_timeout_add(TELL_MS, on_waited, self);
}

static void end_wait(LbStation *self)
{
    if (lb_station_is_writing(self))
        return;
    if (self->next_setup == NULL)
        g_clear_handle_id(&self->wait_timer, g_source_remove);
    self->waited_ms = 0;
    self->wait = LB_WAIT_NONE;
    g_signal_emit(self, signals[WAITING], 0);
}

static void lb_station_init(LbStation *self)
{
    self->workers = lb_workers_new();
    g_signal_connect_object(self->workers, "write-ended", G_CALLBACK(end_wait), self,
                            G_CONNECT_SWAPPED);
}

static void on_job_done(const LbJob *job, void *data)
{
    LbStation *self = data;

    if (job->owner == NULL && job->error != NULL)
        lb_station_fail(self, job->error);
    g_signal_emit(self, signals[JOB_DONE], 0, job);
}

/* Whether another connection has written since the last look. What cannot be read now is no
 * change, and is looked at again. */
static bool look_for_change(LbStation *self)
{
    g_autoptr(GError) error = NULL;
    const int64_t before = self->foreign_version;
    int64_t version = 0;

    if (lb_ledger_get_foreign_version(self->setup->ledger, &version, &error))
        self->foreign_version = version;
    else if (!g_error_matches(error, LB_ERROR, LB_ERROR_BUSY))
        lb_log_error("Watching the ledger", error);
    return self->foreign_version != before;
}

static gboolean watch_ledger(void *data)
{
    if (look_for_change(data))
        g_signal_emit(data, signals[CHANGED], 0);
    return G_SOURCE_CONTINUE;
}

/* Closing a ledger flushes it. */
static bool close_ledger(LbLedger *unused G_GNUC_UNUSED, void *data, GError **error G_GNUC_UNUSED)
{
    LbSetup *setup = data;

    g_clear_pointer(&setup->ledger, lb_ledger_close);
    return true;
}

static void adopt_setup(LbStation *self, LbSetup *setup)
{
    static const LbErrand retire = {"Closing a ledger", LB_LANE_SAVE_FILE, close_ledger,
                                    .free_data = (GDestroyNotify)lb_setup_free};

    g_clear_pointer(&self->runner, lb_runner_free);
    if (self->setup != NULL)
        lb_station_run(self, &retire, NULL, self->setup);
    self->setup = setup;
    lb_ledger_set_patience(setup->ledger, 0);
    lb_workers_use_ledger(self->workers, lb_ledger_get_path(setup->ledger));
    look_for_change(self);
    if (setup->warning != NULL)
        g_info("%s", setup->warning);
    if (setup->fixture != NULL) {
        self->runner = lb_runner_new(setup->fixture, on_job_done, self);
        lb_station_submit(self, NULL, lb_job_new(LB_JOB_CLAIM, NULL));
    }
}

LbStation *lb_station_new_with_setup(LbSettings *settings, LbSetup *setup)
{
    g_return_val_if_fail(settings != NULL, NULL);
    g_return_val_if_fail(setup != NULL && setup->ledger != NULL, NULL);

    LbStation *self = g_object_new(LB_TYPE_STATION, NULL);

    self->settings = settings;
    self->watch = g_timeout_add_seconds(WATCH_SECONDS, watch_ledger, self);
    adopt_setup(self, setup);
    return self;
}

LbStation *lb_station_new(LbSettings *settings, const char *db, const char *fixture, GError **error)
{
    g_return_val_if_fail(settings != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(LbSettings) taken = settings;
    g_autoptr(LbSetup) setup = lb_setup_new(settings, db, fixture);

    if (!lb_setup_open(setup, error))
        return NULL;
    return lb_station_new_with_setup(g_steal_pointer(&taken), g_steal_pointer(&setup));
}

static bool open_setup(LbLedger *unused G_GNUC_UNUSED, void *data, GError **error)
{
    return lb_setup_open(((Switch *)data)->setup, error);
}

static void on_setup_open(GObject *owner, void *data, const GError *error)
{
    LbStation *self = LB_STATION(owner);
    Switch *change = data;

    self->next_setup = NULL;
    end_wait(self);
    if (error != NULL) {
        lb_station_fail(self, error);
        return;
    }
    lb_station_switch_off(self);
    adopt_setup(self, g_steal_pointer(&change->setup));
    if (change->remember)
        lb_station_remember(self, LB_SETTING_FIXTURE, self->setup->fixture_name);
    g_signal_emit(self, signals[SWITCHED], 0);
    lb_station_note_change(self);
}

static void switch_free(void *data)
{
    g_autofree Switch *change = data;

    g_clear_pointer(&change->setup, lb_setup_free);
}

void lb_station_switch(LbStation *self, const char *fixture, bool remember)
{
    g_return_if_fail(LB_IS_STATION(self));
    g_return_if_fail(fixture != NULL);

    static const LbErrand errand = {"Changing the fixture", LB_LANE_LOAD_FILE, open_setup,
                                    on_setup_open, switch_free};

    if (self->next_setup != NULL) {
        g_autoptr(GError) error = g_error_new_literal(
            LB_ERROR, LB_ERROR_BUSY, _("The fixture is still being changed. Try again"));

        lb_station_fail(self, error);
        return;
    }

    Switch *change = g_new(Switch, 1);

    *change = (Switch){lb_setup_new(self->settings, self->setup->db, fixture), remember};
    change->setup->db_role = self->setup->db_role;
    self->next_setup = change->setup;
    lb_station_switch_off(self);
    begin_wait(self);
    lb_station_run(self, &errand, G_OBJECT(self), change);
}

const LbSettings *lb_station_get_settings(LbStation *self)
{
    g_return_val_if_fail(LB_IS_STATION(self), NULL);

    return self->settings;
}

void lb_station_adopt_settings(LbStation *self, LbSettings *settings)
{
    g_return_if_fail(LB_IS_STATION(self));
    g_return_if_fail(settings != NULL);

    lb_settings_free(self->settings);
    self->settings = settings;
}

static bool store_memo(LbLedger *unused G_GNUC_UNUSED, void *data, GError **error)
{
    Memo *memo = data;

    memo->stored = lb_settings_load(error);
    return memo->stored != NULL &&
           lb_settings_store(memo->stored, memo->setting, memo->value, error);
}

static void on_memo_stored(GObject *owner, void *data, const GError *error)
{
    Memo *memo = data;

    if (error != NULL)
        lb_station_notify(LB_STATION(owner), _("The choice could not be kept: %s"), error->message);
    else
        lb_station_adopt_settings(LB_STATION(owner), g_steal_pointer(&memo->stored));
}

static void memo_free(void *data)
{
    g_autofree Memo *memo = data;

    g_clear_pointer(&memo->stored, lb_settings_free);
    g_free(memo->value);
}

void lb_station_remember(LbStation *self, LbSetting setting, const char *value)
{
    g_return_if_fail(LB_IS_STATION(self));

    static const LbErrand errand = {"Storing a setting", LB_LANE_SAVE_FILE, store_memo,
                                    on_memo_stored, memo_free};
    Memo *memo = g_new(Memo, 1);

    *memo = (Memo){setting, g_strdup(value)};
    lb_station_run(self, &errand, G_OBJECT(self), memo);
}

const char *lb_station_get_user(LbStation *self)
{
    g_return_val_if_fail(LB_IS_STATION(self), NULL);

    const char *inspector = lb_settings_get(self->settings, LB_SETTING_INSPECTOR);

    return inspector != NULL ? inspector : g_get_user_name();
}

const char *lb_station_get_warning(LbStation *self)
{
    g_return_val_if_fail(LB_IS_STATION(self), NULL);

    return self->setup->warning;
}

LbLedger *lb_station_get_ledger(LbStation *self)
{
    g_return_val_if_fail(LB_IS_STATION(self), NULL);

    return self->setup->ledger;
}

LbFixture *lb_station_get_fixture(LbStation *self)
{
    g_return_val_if_fail(LB_IS_STATION(self), NULL);

    return self->setup->fixture;
}

LbSource lb_station_get_source(LbStation *self)
{
    g_return_val_if_fail(LB_IS_STATION(self), LB_SOURCE_MANUAL);

    if (self->setup->fixture == NULL)
        return LB_SOURCE_MANUAL;
    return self->setup->fixture->simulated ? LB_SOURCE_SIMULATOR : LB_SOURCE_FIXTURE;
}

const char *lb_station_get_fixture_name(LbStation *self)
{
    g_return_val_if_fail(LB_IS_STATION(self), NULL);

    return self->setup->fixture_name;
}

void lb_station_submit(LbStation *self, const GObject *owner, LbJob *job)
{
    g_return_if_fail(LB_IS_STATION(self));
    g_return_if_fail(self->runner != NULL);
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

void lb_station_run(LbStation *self, const LbErrand *errand, GObject *owner, void *data)
{
    g_return_if_fail(LB_IS_STATION(self));
    g_return_if_fail(errand != NULL && errand->work != NULL);

    if (errand->lane == LB_LANE_WRITE)
        begin_wait(self);
    lb_workers_run(self->workers, errand, owner, data);
}

bool lb_station_is_writing(LbStation *self)
{
    g_return_val_if_fail(LB_IS_STATION(self), false);

    return lb_workers_count_writes(self->workers) > 0;
}

LbWait lb_station_get_wait(LbStation *self)
{
    g_return_val_if_fail(LB_IS_STATION(self), LB_WAIT_NONE);

    return self->wait;
}

void lb_station_stop_waiting(LbStation *self)
{
    g_return_if_fail(LB_IS_STATION(self));

    lb_workers_stop_waiting(self->workers);
}

void lb_station_note_change(LbStation *self)
{
    g_return_if_fail(LB_IS_STATION(self));

    /* So that the watch does not tell of it a second time. */
    look_for_change(self);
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
