#include "shell/lb-window.h"

#include "fixture/lb-fixture-page.h"
#include "inspect/lb-inspect-page.h"
#include "lb-ui-resources.h"
#include "ledger/lb-ledger-lots.h"
#include "lot/lb-describe.h"
#include "lots/lb-lot-dialogs.h"
#include "lots/lb-lots-page.h"
#include "models/lb-models-page.h"
#include "quality/lb-quality-page.h"
#include "shell/lb-settings-dialog.h"
#include "shell/lb-sync-button.h"
#include "sqlite/lb-ledger-backup.h"
#include "widgets/lb-export-bar.h"

enum {
    /* From this size up, everything is drawn larger. */
    LARGE_WIDTH = 1600,
    LARGE_HEIGHT = 900,
    BACKUP_CHECK_S = 3600,
    FIRST_BACKUP_S = 5,
};

/* clang-format off */
#define CHILDREN(X) \
    X(GtkLabel, source_label) \
    X(LbSyncButton, sync_button) \
    X(GtkWidget, practice_label) \
    X(AdwToastOverlay, toasts) \
    X(AdwViewStack, stack) \
    X(LbExportBar, export_bar)
/* clang-format on */

struct _LbWindow {
    AdwApplicationWindow parent;
    CHILDREN(LB_DECLARE_CHILD)
    LbStation *station;
    LbSession *session;
    GCancellable *backup; /* While one is being made. */
    guint backup_timer;
    LbDialog *failure; /* The one that is open. */
};

static guint restart_signal;

G_DEFINE_FINAL_TYPE(LbWindow, lb_window, ADW_TYPE_APPLICATION_WINDOW)

/* A page is built when it is first needed. */
static void *get_page(LbWindow *self, const char *name)
{
    AdwBin *bin = ADW_BIN(adw_view_stack_get_child_by_name(self->stack, name));

    if (adw_bin_get_child(bin) != NULL)
        return adw_bin_get_child(bin);
    if (g_str_equal(name, "lots"))
        adw_bin_set_child(bin, lb_lots_page_new(self->station));
    else if (g_str_equal(name, "inspect"))
        adw_bin_set_child(bin, lb_inspect_page_new(self->station, self->session));
    else if (g_str_equal(name, "quality"))
        adw_bin_set_child(bin, lb_quality_page_new(self->station));
    else if (g_str_equal(name, "models"))
        adw_bin_set_child(bin, lb_models_page_new(self->station));
    else
        adw_bin_set_child(bin, lb_fixture_page_new(self->station, self->session));
    return adw_bin_get_child(bin);
}

static void *go_to(LbWindow *self, const char *name)
{
    adw_view_stack_set_visible_child_name(self->stack, name);
    return get_page(self, name);
}

static bool shows(LbWindow *self, const char *name)
{
    return g_strcmp0(adw_view_stack_get_visible_child_name(self->stack), name) == 0;
}

/* Nothing stays powered behind a page that is out of sight. */
static void on_page_changed(LbWindow *self)
{
    if (self->station == NULL)
        return;
    lb_station_switch_off(self->station);
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    get_page(self, adw_view_stack_get_visible_child_name(self->stack));
}

static void ask_new_lot(LbWindow *self)
{
    lb_lot_ask_new(self, self->station, NULL, NULL);
}

static bool on_command(GtkWindow *window, LbShortcut key)
{
    LbWindow *self = LB_WINDOW(window);

    if (shows(self, "inspect"))
        return lb_inspect_page_press(get_page(self, "inspect"), key);
    if (key == LB_SHORTCUT_POWER_OFF)
        lb_station_switch_off(self->station);
    if (!shows(self, "lots"))
        return false;
    if (key == LB_SHORTCUT_CONFIRM)
        ask_new_lot(self);
    else if (key == LB_SHORTCUT_POWER_OFF)
        lb_lots_page_search(get_page(self, "lots"), "");
    return true;
}

static void on_scan(GtkWindow *window, const char *text, bool complete)
{
    LbWindow *self = LB_WINDOW(window);

    if (shows(self, "inspect"))
        lb_inspect_page_scan(get_page(self, "inspect"), text, complete);
    else if (shows(self, "lots") && complete)
        lb_lots_page_search(get_page(self, "lots"), text);
}

static bool is_working(GtkWindow *window)
{
    return shows(LB_WINDOW(window), "inspect") &&
           lb_inspect_page_is_working(get_page(LB_WINDOW(window), "inspect"));
}

static gboolean on_shortcut(GtkWidget *widget, GVariant *argument, void *data G_GNUC_UNUSED)
{
    const char *name = g_variant_get_string(argument, NULL);

    if (strchr(name, '.') == NULL)
        return go_to(LB_WINDOW(widget), name) != NULL;
    return is_working(GTK_WINDOW(widget)) &&
           gtk_widget_activate_action(get_page(LB_WINDOW(widget), "inspect"), name, NULL);
}

static void add_shortcuts(LbWindow *self)
{
    static const char *const shortcuts[][2] = {
        {"<Alt>1", "lots"},        {"<Alt>2", "inspect"},     {"<Alt>3", "quality"},
        {"<Alt>4", "models"},      {"<Alt>5", "fixture"},     {"Left", "inspect.previous"},
        {"Right", "inspect.next"}, {"Pause", "inspect.pause"}};
    GtkEventController *controller = gtk_shortcut_controller_new();

    gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_CAPTURE);
    for (size_t i = 0; i < G_N_ELEMENTS(shortcuts); i++)
        gtk_shortcut_controller_add_shortcut(
            GTK_SHORTCUT_CONTROLLER(controller),
            gtk_shortcut_new_with_arguments(gtk_shortcut_trigger_parse_string(shortcuts[i][0]),
                                            gtk_callback_action_new(on_shortcut, NULL, NULL), "s",
                                            shortcuts[i][1]));
    gtk_widget_add_controller(GTK_WIDGET(self), controller);
}

static void on_notice(LbWindow *self, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *markup = g_markup_escape_text(valid, -1);

    adw_toast_overlay_add_toast(self->toasts, adw_toast_new(markup));
}

static void on_failed(LbWindow *self, const char *text)
{
    if (self->failure != NULL)
        gtk_window_destroy(GTK_WINDOW(self->failure));
    g_set_weak_pointer(&self->failure,
                       lb_dialog_new(self, _("That did not work"), text, NULL, NULL));
    lb_dialog_present(self->failure);
}

static void on_show_lot(LbWindow *self, const char *id)
{
    g_autoptr(GError) error = NULL;
    LbLot *lot = lb_ledger_load_lot(lb_station_get_ledger(self->station), id, &error);

    if (lot == NULL) {
        lb_station_fail(self->station, error);
    } else if (lot->closing != NULL || lot->voiding != NULL) {
        lb_lots_page_show_lot(go_to(self, "lots"), lot);
    } else {
        lb_session_take_up(self->session, lot);
        go_to(self, "inspect");
    }
}

static void on_find_lots(LbWindow *self, const LbLotFilter *filter, const char *title)
{
    lb_lots_page_filter(go_to(self, "lots"), filter, title);
}

static void on_switched(LbWindow *self)
{
    const LbSource source = lb_station_get_source(self->station);

    lb_gtk_label_show(self->source_label, source == LB_SOURCE_FIXTURE
                                              ? lb_station_get_fixture(self->station)->name
                                              : lb_describe_source(source));
    lb_widget_set_tone(self->source_label, source == LB_SOURCE_SIMULATOR ? "warn" : "plain");
    lb_widget_show_if(self->practice_label, source == LB_SOURCE_SIMULATOR);
}

static bool make_backup(LbLedger *ledger, void *cancellable, GError **error)
{
    return lb_ledger_backup_daily(ledger, cancellable, error);
}

static void on_backup_made(void *owner, void *cancellable, const GError *error)
{
    LbWindow *self = owner;

    self->backup = NULL;
    if (error != NULL && !g_cancellable_is_cancelled(cancellable))
        lb_station_notify(self->station, _("Today's backup failed: %s"), error->message);
}

static gboolean on_backup_due(void *data)
{
    LbWindow *self = data;

    self->backup_timer = g_timeout_add_seconds(BACKUP_CHECK_S, on_backup_due, self);
    if (self->backup == NULL) {
        self->backup = g_cancellable_new();
        lb_station_run(self->station, self, make_backup, on_backup_made, self->backup,
                       g_object_unref);
    }
    return G_SOURCE_REMOVE;
}

static gboolean on_close_request(LbWindow *self)
{
    lb_station_switch_off(self->station);
    g_clear_handle_id(&self->backup_timer, g_source_remove);
    if (self->backup != NULL)
        g_cancellable_cancel(self->backup);
    lb_export_bar_stop(self->export_bar);
    while (self->backup != NULL)
        g_main_context_iteration(NULL, TRUE);
    return FALSE;
}

static void on_settings_saved(LbWindow *self)
{
    if (lb_settings_get_language(lb_station_get_settings(self->station)) != lb_language_get())
        g_signal_emit(self, restart_signal, 0);
    else
        lb_station_note_change(self->station);
}

static void ask_settings(LbWindow *self)
{
    lb_station_switch_off(self->station);
    lb_settings_ask(self, self->station);
}

static void go_to_lots(LbWindow *self)
{
    lb_lots_page_show_lot(go_to(self, "lots"), NULL);
}

static void go_to_fixture(LbWindow *self)
{
    go_to(self, "fixture");
}

static void on_resized(GdkSurface *surface, int width, int height, LbWindow *self)
{
    (void)surface;
    lb_widget_set_class(self, "large", width >= LARGE_WIDTH && height >= LARGE_HEIGHT);
}

static void realize(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(lb_window_parent_class)->realize(widget);
    g_signal_connect_object(gtk_native_get_surface(GTK_NATIVE(widget)), "layout",
                            G_CALLBACK(on_resized), widget, 0);
}

static void dispose(GObject *object)
{
    LbWindow *self = LB_WINDOW(object);
    g_autoptr(LbStation) station = g_steal_pointer(&self->station);
    g_autoptr(LbSession) session = g_steal_pointer(&self->session);

    g_clear_handle_id(&self->backup_timer, g_source_remove);
    g_clear_weak_pointer(&self->failure);
    if (station != NULL)
        lb_station_shut_down(station);
    G_OBJECT_CLASS(lb_window_parent_class)->dispose(object);
}

static void lb_window_class_init(LbWindowClass *class)
{
    g_autoptr(GtkCssProvider) style = gtk_css_provider_new();
    g_autoptr(GBytes) css =
        g_resource_lookup_data(lb_ui_get_resource(), "/lotbench/style.css", 0, NULL);

    gtk_css_provider_load_from_data(style, g_bytes_get_data(css, NULL), -1);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(style),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    G_OBJECT_CLASS(class)->dispose = dispose;
    GTK_WIDGET_CLASS(class)->realize = realize;
    restart_signal = g_signal_new("restart", LB_TYPE_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
    lb_widgets_hide_covered_pages();
    g_type_ensure(LB_TYPE_EXPORT_BAR);
    g_type_ensure(LB_TYPE_SYNC_BUTTON);
    lb_widget_class_set_template(class, "lb-window");
    LB_BIND_CHILDREN(class, LbWindow, CHILDREN);
    LB_BIND_CALLBACK(class, on_page_changed);
    LB_BIND_CALLBACK(class, on_close_request);
    lb_widget_class_add_action(class, "window.new-lot", G_CALLBACK(ask_new_lot));
    lb_widget_class_add_action(class, "window.lots", G_CALLBACK(go_to_lots));
    lb_widget_class_add_action(class, "window.fixture", G_CALLBACK(go_to_fixture));
    lb_widget_class_add_action(class, "window.settings", G_CALLBACK(ask_settings));
    lb_widget_class_add_action(class, "window.settings-saved", G_CALLBACK(on_settings_saved));
}

static void lb_window_init(LbWindow *self)
{
    static const LbKeyboardHandler handler = {on_command, on_scan, is_working};
    g_autoptr(GdkMonitor) monitor =
        g_list_model_get_item(gdk_display_get_monitors(gdk_display_get_default()), 0);
    GdkRectangle screen = {0};

    gtk_widget_init_template(GTK_WIDGET(self));
    lb_keyboard_attach(GTK_WINDOW(self), &handler);
    add_shortcuts(self);
    /* A bench has its screen to itself. */
    if (monitor != NULL) {
        gdk_monitor_get_geometry(monitor, &screen);
        gtk_window_set_default_size(GTK_WINDOW(self), MIN(screen.width, 1920),
                                    MIN(screen.height, 1080));
    }
}

/* The lot that was being inspected when the window last ended. */
static void resume(LbWindow *self)
{
    g_autofree char *id = NULL;
    g_autoptr(GError) error = NULL;

    if (!lb_ledger_find_latest_open(lb_station_get_ledger(self->station), &id, &error))
        lb_station_fail(self->station, error);
    if (id != NULL)
        on_show_lot(self, id);
    else
        get_page(self, "lots");
}

LbWindow *lb_window_new(GtkApplication *application, LbStation *station)
{
    g_return_val_if_fail(application != NULL, NULL);
    g_return_val_if_fail(LB_IS_STATION(station), NULL);

    static const struct {
        const char *name;
        GCallback function;
    } handlers[] = {{"notice", G_CALLBACK(on_notice)},
                    {"failed", G_CALLBACK(on_failed)},
                    {"show-lot", G_CALLBACK(on_show_lot)},
                    {"find-lots", G_CALLBACK(on_find_lots)},
                    {"switched", G_CALLBACK(on_switched)}};
    LbWindow *self = g_object_new(LB_TYPE_WINDOW, "application", application, NULL);

    self->station = g_object_ref(station);
    self->session = lb_session_new(station);
    self->backup_timer = g_timeout_add_seconds(FIRST_BACKUP_S, on_backup_due, self);
    for (size_t i = 0; i < G_N_ELEMENTS(handlers); i++)
        g_signal_connect_object(station, handlers[i].name, handlers[i].function, self,
                                G_CONNECT_SWAPPED);
    lb_settings_apply_theme(lb_station_get_settings(station));
    lb_sync_button_start(self->sync_button, station);
    on_switched(self);
    resume(self);
    return self;
}

LbSession *lb_window_get_session(LbWindow *self)
{
    g_return_val_if_fail(LB_IS_WINDOW(self), NULL);

    return self->session;
}
