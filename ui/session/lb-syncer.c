#include "session/lb-syncer.h"

#include "base/lb-log.h"

#include <signal.h>
#include <sys/prctl.h>

enum {
    INTERVAL_S = 60
};

struct _LbSyncer {
    GObject parent;
    LbStation *station;
    char *program;
    uint32_t limit_ms;
    LbSyncerState state;
    GSubprocess *process;
    GCancellable *listening; /* To the process. */
    char *tried_server;
    uint32_t tried_waiting;
    guint timer;
    guint deadline;
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE(LbSyncer, lb_syncer, G_TYPE_OBJECT)

static const char *get_server(LbSyncer *self)
{
    return lb_ledger_is_practice(lb_station_get_ledger(self->station))
               ? NULL
               : lb_settings_get(lb_station_get_settings(self->station), LB_SETTING_SERVER);
}

/* Takes the text. A cause that stays the same is logged once. */
static void set_failure(LbSyncer *self, char *failure)
{
    if (failure != NULL && g_strcmp0(failure, self->state.failure) != 0)
        g_warning("The sync failed: %s", failure);
    else if (failure == NULL && self->state.failure != NULL)
        g_info("The sync works again");
    g_free(self->state.failure);
    self->state.failure = failure;
}

static bool read_status(LbLedger *ledger, void *status, GError **error)
{
    return lb_ledger_get_sync_status(ledger, status, error);
}

static void on_status_read(GObject *owner, void *data, const GError *error)
{
    LbSyncer *self = LB_SYNCER(owner);
    const LbSyncStatus *status = data;

    self->state.in_use = get_server(self) != NULL;
    if (error != NULL) {
        set_failure(self, g_strdup(error->message));
    } else {
        self->state.status = *status;
        self->tried_waiting = MIN(self->tried_waiting, status->waiting);
        /* A lot that has just closed, or a new server, need not wait for the timer. */
        if (status->waiting > self->tried_waiting ||
            g_strcmp0(get_server(self), self->tried_server) != 0)
            lb_syncer_sync(self);
    }
    g_signal_emit(self, changed_signal, 0);
}

static void look(LbSyncer *self)
{
    static const LbErrand errand = {"Reading the state of the sync", LB_LANE_READ, read_status,
                                    on_status_read, g_free};

    if (get_server(self) != NULL || self->state.in_use)
        lb_station_run(self->station, &errand, G_OBJECT(self), g_new0(LbSyncStatus, 1));
}

static void forget_process(LbSyncer *self)
{
    g_cancellable_cancel(self->listening);
    g_clear_object(&self->listening);
    g_clear_object(&self->process);
    g_clear_handle_id(&self->deadline, g_source_remove);
    self->state.running = false;
}

/* Takes the failure. */
static void finish(LbSyncer *self, char *failure)
{
    forget_process(self);
    set_failure(self, failure);
    look(self);
}

static void on_ended(GObject *object, GAsyncResult *result, void *data)
{
    GSubprocess *process = G_SUBPROCESS(object);
    g_autoptr(GBytes) complaint = NULL;
    g_autoptr(GError) error = NULL;

    if (g_subprocess_communicate_finish(process, result, NULL, &complaint, &error) &&
        g_spawn_check_wait_status(g_subprocess_get_status(process), &error)) {
        finish(data, NULL);
    } else if (complaint != NULL && g_bytes_get_size(complaint) > 0) {
        finish(data, g_strstrip(g_utf8_make_valid(g_bytes_get_data(complaint, NULL),
                                                  (gssize)g_bytes_get_size(complaint))));
    } else if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
        /* After cancelling, the syncer may have gone. */
        finish(data, g_strdup(error->message));
    }
}

/* It is not waited for: a process that hangs on a disk may not even die. */
static gboolean on_deadline(void *data)
{
    LbSyncer *self = data;

    self->deadline = 0;
    g_subprocess_force_exit(self->process);
    finish(self, g_strdup(_("The sync did not end, so it was stopped. It will be tried again")));
    return G_SOURCE_REMOVE;
}

static void end_with_parent(void *data G_GNUC_UNUSED)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

void lb_syncer_sync(LbSyncer *self)
{
    g_return_if_fail(LB_IS_SYNCER(self));

    if (get_server(self) == NULL || self->state.running)
        return;

    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
        G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
    g_autoptr(GError) error = NULL;

    g_free(self->tried_server);
    self->tried_server = g_strdup(get_server(self));
    self->tried_waiting = self->state.status.waiting;
    g_subprocess_launcher_set_child_setup(launcher, end_with_parent, NULL, NULL);
    self->process = g_subprocess_launcher_spawn(
        launcher, &error, self->program, "--db",
        lb_ledger_get_path(lb_station_get_ledger(self->station)), "sync", NULL);
    if (self->process == NULL) {
        finish(self, g_strdup(error->message));
        return;
    }
    self->state.running = true;
    self->listening = g_cancellable_new();
    self->deadline = g_timeout_add(self->limit_ms, on_deadline, self);
    g_subprocess_communicate_async(self->process, NULL, self->listening, on_ended, self);
}

/* The last success grows old even while a sync hangs. */
static gboolean on_due(void *data)
{
    lb_syncer_sync(data);
    look(data);
    return G_SOURCE_CONTINUE;
}

const LbSyncerState *lb_syncer_get_state(LbSyncer *self)
{
    g_return_val_if_fail(LB_IS_SYNCER(self), NULL);

    return &self->state;
}

static void finalize(GObject *object)
{
    LbSyncer *self = LB_SYNCER(object);

    forget_process(self);
    g_clear_handle_id(&self->timer, g_source_remove);
    g_object_unref(self->station);
    g_free(self->state.failure);
    g_free(self->tried_server);
    g_free(self->program);
    G_OBJECT_CLASS(lb_syncer_parent_class)->finalize(object);
}

static void lb_syncer_class_init(LbSyncerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    changed_signal = g_signal_new("changed", LB_TYPE_SYNCER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
}

static void lb_syncer_init(LbSyncer *self)
{
    self->timer = g_timeout_add_seconds(INTERVAL_S, on_due, self);
}

LbSyncer *lb_syncer_new(LbStation *station, const char *program, uint32_t limit_ms)
{
    g_return_val_if_fail(LB_IS_STATION(station), NULL);
    g_return_val_if_fail(program != NULL, NULL);

    LbSyncer *self = g_object_new(LB_TYPE_SYNCER, NULL);

    self->station = g_object_ref(station);
    self->program = g_strdup(program);
    self->limit_ms = limit_ms;
    g_signal_connect_object(station, "changed", G_CALLBACK(look), self, G_CONNECT_SWAPPED);
    look(self);
    return self;
}
