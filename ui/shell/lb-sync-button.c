#include "shell/lb-sync-button.h"

#include "base/lb-paths.h"
#include "sync/lb-ledger-sync-status.h"
#include "sync/lb-ledger-sync.h"

#include <signal.h>
#include <sys/prctl.h>

enum {
    INTERVAL_S = 60
};

struct _LbSyncButton {
    GtkButton parent;
    LbStation *station;
    GSubprocess *process;
    GCancellable *cancellable;
    char *failure; /* Of the last try, or NULL. */
    char *tried;   /* The server and the count of waiting records at the last try. */
    guint timer;
};

G_DEFINE_FINAL_TYPE(LbSyncButton, lb_sync_button, GTK_TYPE_BUTTON)

static const char *get_server(LbSyncButton *self)
{
    return lb_ledger_is_practice(lb_station_get_ledger(self->station))
               ? NULL
               : lb_settings_get(lb_station_get_settings(self->station), LB_SETTING_SERVER);
}

static uint32_t show(LbSyncButton *self)
{
    LbSyncStatus status = {0};

    lb_widget_show_if(self, get_server(self) != NULL);
    if (get_server(self) == NULL ||
        !lb_ledger_get_sync_status(lb_station_get_ledger(self->station), &status, NULL))
        return 0;

    const bool today = g_get_real_time() - status.succeeded.utc_us < 12 * G_TIME_SPAN_HOUR;
    g_autofree char *when = status.succeeded.utc_us != 0
                                ? lb_time_format(status.succeeded, today ? "%H:%M" : "%m-%d %H:%M")
                                : g_strdup(_("never"));
    g_autofree char *text = g_strdup_printf(_("Synced %s\nWaiting: %u"), when, status.waiting);
    g_autofree char *marked = g_strconcat(self->failure != NULL ? "⚠ " : "", text, NULL);

    gtk_button_set_label(GTK_BUTTON(self), marked);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self),
                                self->failure != NULL ? self->failure : _("Sync now"));
    lb_widget_set_tone(self, self->failure != NULL ? "warn" : NULL);
    return status.waiting;
}

static void on_synced(GObject *process, GAsyncResult *result, void *data)
{
    g_autoptr(LbSyncButton) self = data;
    g_autofree char *complaint = NULL;

    if (!g_subprocess_communicate_utf8_finish(G_SUBPROCESS(process), result, NULL, &complaint,
                                              NULL) &&
        g_cancellable_is_cancelled(self->cancellable))
        return;
    g_free(self->failure);
    self->failure =
        g_subprocess_get_successful(G_SUBPROCESS(process)) ? NULL : lb_text_trim(complaint);
    g_clear_object(&self->process);
    show(self);
}

static void end_with_parent(void *data G_GNUC_UNUSED)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static gboolean sync_now(void *data)
{
    LbSyncButton *self = data;

    if (get_server(self) == NULL || self->process != NULL)
        return G_SOURCE_CONTINUE;

    g_autofree char *program = lb_path_program("lotbench-cli");
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
        G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
    g_autoptr(GError) error = NULL;

    g_subprocess_launcher_set_child_setup(launcher, end_with_parent, NULL, NULL);
    self->process = g_subprocess_launcher_spawn(
        launcher, &error, program, "--db", lb_ledger_get_path(lb_station_get_ledger(self->station)),
        "sync", NULL);
    if (self->process != NULL) {
        g_subprocess_communicate_utf8_async(self->process, NULL, self->cancellable, on_synced,
                                            g_object_ref(self));
    } else {
        g_free(self->failure);
        self->failure = g_strdup(error->message);
        show(self);
    }
    return G_SOURCE_CONTINUE;
}

/* A lot that has just closed, or a server that was just set, need not wait for the timer. */
static void on_ledger_changed(LbSyncButton *self)
{
    const uint32_t waiting = show(self);
    g_autofree char *now =
        g_strdup_printf("%s %u", get_server(self) != NULL ? get_server(self) : "", waiting);

    if (g_strcmp0(now, self->tried) != 0)
        sync_now(self);
    g_free(self->tried);
    self->tried = g_steal_pointer(&now);
}

static void clicked(GtkButton *button)
{
    LbSyncButton *self = LB_SYNC_BUTTON(button);

    if (self->failure != NULL)
        lb_station_notify(self->station, "%s", self->failure);
    sync_now(self);
}

void lb_sync_button_start(LbSyncButton *self, LbStation *station)
{
    g_return_if_fail(LB_IS_SYNC_BUTTON(self));
    g_return_if_fail(LB_IS_STATION(station));

    self->station = station;
    self->timer = g_timeout_add_seconds(INTERVAL_S, sync_now, self);
    g_signal_connect_object(station, "changed", G_CALLBACK(on_ledger_changed), self,
                            G_CONNECT_SWAPPED);
    on_ledger_changed(self);
}

static void unroot(GtkWidget *widget)
{
    g_cancellable_cancel(LB_SYNC_BUTTON(widget)->cancellable);
    g_clear_handle_id(&LB_SYNC_BUTTON(widget)->timer, g_source_remove);
    GTK_WIDGET_CLASS(lb_sync_button_parent_class)->unroot(widget);
}

static void finalize(GObject *object)
{
    LbSyncButton *self = LB_SYNC_BUTTON(object);

    g_clear_object(&self->process);
    g_object_unref(self->cancellable);
    g_free(self->failure);
    g_free(self->tried);
    G_OBJECT_CLASS(lb_sync_button_parent_class)->finalize(object);
}

static void lb_sync_button_class_init(LbSyncButtonClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->unroot = unroot;
    GTK_BUTTON_CLASS(class)->clicked = clicked;
}

static void lb_sync_button_init(LbSyncButton *self)
{
    self->cancellable = g_cancellable_new();
    gtk_widget_add_css_class(GTK_WIDGET(self), "sync");
}
