#include "widgets/lb-export-bar.h"

#include "base/lb-output.h"
#include "base/lb-paths.h"
#include "forms/lb-lot-label.h"
#include "forms/lb-report.h"
#include "ledger/lb-ledger-lots.h"

enum {
    TICK_MS = 100
};

typedef struct {
    LbExportKind kind;
    char *lot_id;
    LbLotFilter filter;
    GStringChunk *strings;
    LbReportOptions *options;
    char *path;
} Export;

/* clang-format off */
#define CHILDREN(X) \
    X(GtkLabel, label) \
    X(GtkProgressBar, progress) \
    X(GtkWidget, open_button) \
    X(GtkButton, cancel_button)
/* clang-format on */

struct _LbExportBar {
    AdwBin parent;
    CHILDREN(LB_DECLARE_CHILD)
    LbStation *station;
    Export *running;
    char *saved;
    guint timer;
};

G_DEFINE_FINAL_TYPE(LbExportBar, lb_export_bar, ADW_TYPE_BIN)

static void export_free(void *data)
{
    Export *export = data;

    g_string_chunk_free(export->strings);
    lb_report_options_free(export->options);
    g_free(export->lot_id);
    g_free(export->path);
    g_free(export);
}

static bool write_report(LbLedger *ledger, void *data, GError **error)
{
    const Export *export = data;

    if (!lb_output_make_folder(export->path, error))
        return false;
    if (export->kind == LB_EXPORT_AQL)
        return lb_report_aql(ledger, &export->filter, export->options, export->path, error);

    g_autoptr(LbLot) lot = lb_ledger_load_lot(ledger, export->lot_id, error);

    if (lot == NULL)
        return false;
    if (export->kind == LB_EXPORT_LABEL)
        return lb_lot_label_save(lot, export->path, error);
    if (export->kind == LB_EXPORT_TAGS)
        return lb_lot_tags_save(lot, export->path, error);
    return (export->kind == LB_EXPORT_LOT ? lb_report_lot : lb_report_nonconformance)(
        ledger, lot, export->options, export->path, error);
}

static void show(LbExportBar *self, const char *text)
{
    lb_gtk_label_show(self->label, text);
    gtk_widget_set_visible(GTK_WIDGET(self->progress), self->running != NULL);
    gtk_widget_set_visible(self->open_button, self->running == NULL);
    gtk_button_set_label(self->cancel_button, self->running != NULL ? _("Cancel") : _("Close"));
    gtk_widget_set_visible(GTK_WIDGET(self), text != NULL);
}

static void on_written(GObject *owner, void *data, const GError *error)
{
    LbExportBar *self = LB_EXPORT_BAR(owner);

    g_clear_handle_id(&self->timer, g_source_remove);
    g_free(self->saved);
    self->saved = g_strdup(((const Export *)data)->path);
    self->running = NULL;

    const GString *warnings = ((const Export *)data)->options->warnings;
    g_autofree char *saved = g_strdup_printf(_("Saved %s"), self->saved);
    g_autofree char *text =
        g_strjoin("\n⚠ ", saved, warnings->len > 0 ? warnings->str : NULL, NULL);

    gtk_label_set_ellipsize(self->label,
                            warnings->len > 0 ? PANGO_ELLIPSIZE_NONE : PANGO_ELLIPSIZE_START);
    show(self, error == NULL ? text : NULL);
    if (error != NULL && !g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        lb_station_fail(self->station, error);
}

static gboolean on_tick(void *data)
{
    LbExportBar *self = data;

    gtk_progress_bar_set_fraction(self->progress,
                                  g_atomic_int_get(&self->running->options->permille) / 1000.0);
    return G_SOURCE_CONTINUE;
}

void lb_export_bar_start(LbExportBar *self, LbStation *station, LbExportKind kind, const LbLot *lot,
                         const LbLotFilter *filter, const char *suffix)
{
    g_return_if_fail(LB_IS_EXPORT_BAR(self));
    g_return_if_fail(LB_IS_STATION(station));
    g_return_if_fail(kind == LB_EXPORT_AQL ? filter != NULL : lot != NULL);

    static const LbErrand errand = {"Writing a report", LB_LANE_LONG_READ, write_report, on_written,
                                    export_free};

    if (self->running != NULL) {
        lb_station_notify(station, "%s", _("Another report is still being written."));
        return;
    }

    const LbSettings *settings = lb_station_get_settings(station);
    Export *export = g_new(Export, 1);

    *export = (Export){kind,
                       lot != NULL ? g_strdup(lot->id) : NULL,
                       {0},
                       g_string_chunk_new(256),
                       lb_report_options_new(settings),
                       lb_report_suggest_path(settings, lot, suffix)};
    if (filter != NULL)
        export->filter = lb_lot_filter_copy(filter, export->strings);
    self->station = station;
    self->running = export;
    self->timer = g_timeout_add(TICK_MS, on_tick, self);
    on_tick(self);
    show(self, _("Writing the report…"));
    lb_station_run(station, &errand, G_OBJECT(self), export);
}

void lb_export_bar_stop(LbExportBar *self)
{
    g_return_if_fail(LB_IS_EXPORT_BAR(self));

    if (self->running != NULL)
        g_cancellable_cancel(self->running->options->cancellable);
    while (self->running != NULL)
        g_main_context_iteration(NULL, TRUE);
}

static void cancel(LbExportBar *self)
{
    if (self->running != NULL)
        g_cancellable_cancel(self->running->options->cancellable);
    else
        show(self, NULL);
}

static void open_saved(LbExportBar *self)
{
    g_autoptr(GFile) file = g_file_new_for_path(self->saved);
    g_autofree char *address = g_file_get_uri(file);

    gtk_show_uri(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))), address, GDK_CURRENT_TIME);
}

static void dispose(GObject *object)
{
    LbExportBar *self = LB_EXPORT_BAR(object);

    g_clear_handle_id(&self->timer, g_source_remove);
    g_clear_pointer(&self->saved, g_free);
    G_OBJECT_CLASS(lb_export_bar_parent_class)->dispose(object);
}

static const LB_ACTION(LbExportBar) actions[] = {
    {"export.cancel", cancel},
    {"export.open", open_saved},
};

LB_DEFINE_ACTIONS(LbExportBar, actions)

static void lb_export_bar_class_init(LbExportBarClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    lb_widget_class_set_template(GTK_WIDGET_CLASS(class), "lb-export-bar");
    LB_BIND_CHILDREN(class, LbExportBar, CHILDREN);
    install_actions(class);
}

static void lb_export_bar_init(LbExportBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
