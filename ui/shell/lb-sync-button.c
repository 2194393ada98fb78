#include "shell/lb-sync-button.h"

#include "base/lb-paths.h"
#include "session/lb-syncer.h"
#include "widgets/lb-dialog.h"

enum {
    /* Far more than the first sync of a long history takes. */
    LIMIT_MS = 30 * 60 * 1000
};

struct _LbSyncButton {
    GtkButton parent;
    LbStation *station;
    LbSyncer *syncer;
};

G_DEFINE_FINAL_TYPE(LbSyncButton, lb_sync_button, GTK_TYPE_BUTTON)

static bool is_worrying(const LbSyncerState *state)
{
    return state->failure != NULL || state->status.overdue;
}

static char *make_headline(const LbSyncerState *state)
{
    if (state->failure != NULL)
        return g_strdup(_("⚠ Sync failed"));
    if (state->status.succeeded.utc_us == 0)
        return g_strdup(_("⚠ Never synced"));
    if (state->status.overdue)
        return g_strdup(_("⚠ Sync overdue"));

    g_autofree char *when = lb_time_format(state->status.succeeded, "%H:%M");

    return g_strdup_printf(_("Synced %s"), when);
}

static char *explain(const LbSyncerState *state)
{
    GString *text = g_string_new(state->failure);
    g_autofree char *when = lb_time_format(state->status.succeeded, "%F %H:%M");
    g_autofree char *last = state->status.succeeded.utc_us != 0
                                ? g_strdup_printf(_("The last sync that worked was at %s."), when)
                                : g_strdup(_("This bench has never synced."));

    lb_text_append(text, "\n\n", last);
    lb_text_append(text, "\n",
                   _("Lots are kept here until a sync works. Until then, sampling plans take no "
                     "account of what other benches have found."));
    return g_string_free(text, FALSE);
}

static void show(LbSyncButton *self)
{
    const LbSyncerState *state = lb_syncer_get_state(self->syncer);
    g_autofree char *headline = make_headline(state);
    g_autofree char *text = g_strdup_printf(_("%s\nWaiting: %u"), headline, state->status.waiting);

    gtk_widget_set_visible(GTK_WIDGET(self), state->in_use);
    gtk_button_set_label(GTK_BUTTON(self), text);
    lb_widget_set_tone(GTK_WIDGET(self), is_worrying(state) ? LB_TONE_WARN : LB_TONE_NONE);
}

static void clicked(GtkButton *button)
{
    LbSyncButton *self = LB_SYNC_BUTTON(button);
    const LbSyncerState *state = lb_syncer_get_state(self->syncer);

    if (is_worrying(state)) {
        g_autofree char *title = make_headline(state);
        g_autofree char *text = explain(state);

        lb_dialog_tell(GTK_WIDGET(self), self->station, title, text);
    }
    lb_syncer_sync(self->syncer);
}

void lb_sync_button_start(LbSyncButton *self, LbStation *station)
{
    g_return_if_fail(LB_IS_SYNC_BUTTON(self));
    g_return_if_fail(LB_IS_STATION(station));

    g_autofree char *program = lb_path_program("lotbench-cli");

    self->station = station;
    self->syncer = lb_syncer_new(station, program, LIMIT_MS);
    g_signal_connect_object(self->syncer, "changed", G_CALLBACK(show), self, G_CONNECT_SWAPPED);
}

static void dispose(GObject *object)
{
    g_clear_object(&LB_SYNC_BUTTON(object)->syncer);
    G_OBJECT_CLASS(lb_sync_button_parent_class)->dispose(object);
}

static void lb_sync_button_class_init(LbSyncButtonClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    GTK_BUTTON_CLASS(class)->clicked = clicked;
}

static void lb_sync_button_init(LbSyncButton *self)
{
    gtk_widget_add_css_class(GTK_WIDGET(self), "sync");
    gtk_widget_set_tooltip_text(GTK_WIDGET(self), _("Sync now"));
    gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
}
