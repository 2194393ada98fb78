#include "session/lb-workers.h"

#include "base/lb-log.h"

enum {
    /* For whatever does not wait for its turn: short enough not to hold up quitting. */
    PATIENCE_MS = 200
};

static const struct {
    bool ordered;
    bool uses_ledger;
} traits[LB_LANE_COUNT] = {
    [LB_LANE_WRITE] = {.ordered = true, .uses_ledger = true},
    [LB_LANE_READ] = {.ordered = true, .uses_ledger = true},
    [LB_LANE_LONG_READ] = {.uses_ledger = true},
    [LB_LANE_SAVE_FILE] = {.ordered = true},
    [LB_LANE_LOAD_FILE] = {0},
};

struct _LbWorkers {
    GObject parent;
    GThreadPool *pools[LB_LANE_COUNT];
    LbLedger *connections[LB_LANE_COUNT]; /* Of the ordered lanes. Only their threads touch them. */
    char *path;
    GCancellable *waiting;
    uint32_t writes;
    int blocked; /* Atomic. */
    bool stopped;
};

typedef struct {
    LbWorkers *workers;
    const LbErrand *errand;
    GWeakRef owner;
    void *data;
    char *path;
    GCancellable *waiting;
    GError *error;
} Task;

static guint write_ended_signal;

G_DEFINE_FINAL_TYPE(LbWorkers, lb_workers, G_TYPE_OBJECT)

static bool is_write(const LbErrand *errand)
{
    return errand->lane == LB_LANE_WRITE && errand->work != NULL;
}

static gboolean deliver(void *data)
{
    g_autofree Task *task = data;
    g_autoptr(LbWorkers) self = task->workers;
    g_autoptr(GObject) owner = g_weak_ref_get(&task->owner);

    self->writes -= is_write(task->errand);
    if (is_write(task->errand) && !self->stopped)
        g_signal_emit(self, write_ended_signal, 0);
    if (owner != NULL && !self->stopped)
        task->errand->done(owner, task->data, task->error);
    if (task->errand->free_data != NULL)
        task->errand->free_data(task->data);
    g_weak_ref_clear(&task->owner);
    g_object_unref(task->waiting);
    g_clear_error(&task->error);
    g_free(task->path);
    return G_SOURCE_REMOVE;
}

static bool write_in_turn(Task *task, LbLedger *ledger)
{
    g_autoptr(GError) problem = NULL;

    g_atomic_int_set(&task->workers->blocked, true);

    const bool has_turn = lb_ledger_wait_for_turn(ledger, task->waiting, &problem);

    g_atomic_int_set(&task->workers->blocked, false);
    if (!has_turn && !g_cancellable_is_cancelled(task->waiting)) {
        g_propagate_error(&task->error, g_steal_pointer(&problem));
        return false;
    }

    const bool ok = task->errand->work(ledger, task->data, &task->error);

    if (has_turn)
        lb_ledger_end_turn(ledger);
    return ok;
}

static bool connect_to(LbLedger **ledger, Task *task)
{
    if (*ledger != NULL && g_str_equal(lb_ledger_get_path(*ledger), task->path))
        return true;
    g_clear_pointer(ledger, lb_ledger_close);
    *ledger = lb_ledger_open(task->path, LB_LEDGER_EXISTING, &task->error);
    if (*ledger != NULL && traits[task->errand->lane].ordered)
        lb_ledger_set_patience(*ledger, PATIENCE_MS);
    return *ledger != NULL;
}

static bool perform(Task *task)
{
    const LbErrand *errand = task->errand;
    g_autoptr(LbLedger) own = NULL;
    LbLedger **ledger =
        traits[errand->lane].ordered ? &task->workers->connections[errand->lane] : &own;

    if (traits[errand->lane].uses_ledger && !connect_to(ledger, task))
        return false;
    if (is_write(errand))
        return write_in_turn(task, *ledger);
    return errand->work == NULL || errand->work(*ledger, task->data, &task->error);
}

static void work(void *data, void *unused G_GNUC_UNUSED)
{
    Task *task = data;

    if (!perform(task) && !g_error_matches(task->error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
        g_autofree char *context =
            g_strconcat(task->errand->name, is_write(task->errand) ? " (not saved)" : "", NULL);

        lb_log_error(context, task->error);
    }
    /* Ahead of drawing, so that the next frame shows the result. */
    g_idle_add_full(G_PRIORITY_DEFAULT, deliver, task, NULL);
}

void lb_workers_run(LbWorkers *self, const LbErrand *errand, GObject *owner, void *data)
{
    g_return_if_fail(LB_IS_WORKERS(self));
    g_return_if_fail(errand != NULL);
    g_return_if_fail(owner == NULL || errand->done != NULL);

    Task *task = g_new(Task, 1);
    g_autoptr(GError) error = NULL;

    *task = (Task){.workers = g_object_ref(self),
                   .errand = errand,
                   .data = data,
                   .path = g_strdup(self->path),
                   .waiting = g_object_ref(self->waiting)};
    g_weak_ref_init(&task->owner, owner);
    self->writes += is_write(errand);
    if (self->stopped) {
        g_info("%s: not begun, since the program is ending", errand->name);
        deliver(task);
    } else if (!g_thread_pool_push(self->pools[errand->lane], task, &error)) {
        /* It stays in the queue for the next thread that is free. */
        lb_log_error(errand->name, error);
    }
}

void lb_workers_use_ledger(LbWorkers *self, const char *path)
{
    g_return_if_fail(LB_IS_WORKERS(self));
    g_return_if_fail(path != NULL);

    static const LbErrand connect_early = {"Connecting the writer", LB_LANE_WRITE};

    g_free(self->path);
    self->path = g_strdup(path);
    lb_workers_run(self, &connect_early, NULL, NULL);
}

uint32_t lb_workers_count_writes(LbWorkers *self)
{
    g_return_val_if_fail(LB_IS_WORKERS(self), 0);

    return self->writes;
}

bool lb_workers_are_blocked(LbWorkers *self)
{
    g_return_val_if_fail(LB_IS_WORKERS(self), false);

    return g_atomic_int_get(&self->blocked);
}

void lb_workers_stop_waiting(LbWorkers *self)
{
    g_return_if_fail(LB_IS_WORKERS(self));

    g_cancellable_cancel(self->waiting);
    g_object_unref(self->waiting);
    self->waiting = g_cancellable_new();
}

void lb_workers_stop(LbWorkers *self)
{
    g_return_if_fail(LB_IS_WORKERS(self));

    if (self->stopped)
        return;
    self->stopped = true;
    lb_workers_stop_waiting(self);
    for (size_t lane = 0; lane < LB_LANE_COUNT; lane++) {
        g_thread_pool_free(self->pools[lane], FALSE, traits[lane].ordered);
        g_clear_pointer(&self->connections[lane], lb_ledger_close);
    }
}

static void dispose(GObject *object)
{
    lb_workers_stop(LB_WORKERS(object));
    G_OBJECT_CLASS(lb_workers_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    g_object_unref(LB_WORKERS(object)->waiting);
    g_free(LB_WORKERS(object)->path);
    G_OBJECT_CLASS(lb_workers_parent_class)->finalize(object);
}

static void lb_workers_class_init(LbWorkersClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
    write_ended_signal = g_signal_new("write-ended", LB_TYPE_WORKERS, G_SIGNAL_RUN_LAST, 0, NULL,
                                      NULL, NULL, G_TYPE_NONE, 0);
}

static void lb_workers_init(LbWorkers *self)
{
    self->waiting = g_cancellable_new();
    for (size_t lane = 0; lane < LB_LANE_COUNT; lane++) {
        g_autoptr(GError) error = NULL;

        self->pools[lane] = g_thread_pool_new(work, NULL, traits[lane].ordered ? 1 : -1,
                                              lane == LB_LANE_WRITE, &error);
        if (error != NULL)
            g_error("No thread could be started: %s", error->message);
    }
}

LbWorkers *lb_workers_new(void)
{
    return g_object_new(LB_TYPE_WORKERS, NULL);
}
