#include "shell/lb-window.h"

#include "fixture/lb-fixture-page.h"
#include "inspect/lb-inspect-page.h"
#include "ledger/lb-ledger-lots.h"
#include "lot/lb-describe.h"
#include "lots/lb-lots-page.h"
#include "lots/lb-new-lot-dialog.h"
#include "models/lb-models-page.h"
#include "quality/lb-quality-page.h"
#include "shell/lb-settings-dialog.h"
#include "shell/lb-sync-button.h"
#include "sqlite/lb-ledger-backup.h"
#include "widgets/lb-dialog.h"
#include "widgets/lb-export-bar.h"
#include "widgets/lb-popovers.h"

enum {
    /* From this size up, everything is drawn larger. */
    LARGE_WIDTH = 1600,
    LARGE_HEIGHT = 900,
    /* Below this, wide tabs would leave the sync button no room. */
    WIDE_TABS_WIDTH = 1000,
    BACKUP_CHECK_S = 3600,
    FIRST_BACKUP_S = 5,
};

/* clang-format off */
#define CHILDREN(X) \
    X(GtkLabel, source_label) \
    X(AdwViewSwitcher, switcher) \
    X(LbSyncButton, sync_button) \
    X(GtkWidget, practice_label) \
    X(GtkWidget, warning_strip) \
    X(GtkLabel, warning_label) \
    X(GtkLabel, wait_label) \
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
    LbDialog *failure;       /* The one that is open. */
    LbDialog *quit_question; /* Likewise. */
    bool quitting;
};

typedef enum {
    PAGE_LOTS,
    PAGE_INSPECT,
    PAGE_QUALITY,
    PAGE_MODELS,
    PAGE_FIXTURE,
    PAGE_COUNT,
} Page;

/* As the template names them. */
static const char *const page_names[PAGE_COUNT] = {
    [PAGE_LOTS] = "lots",     [PAGE_INSPECT] = "inspect", [PAGE_QUALITY] = "quality",
    [PAGE_MODELS] = "models", [PAGE_FIXTURE] = "fixture",
};

static guint restart_signal;

G_DEFINE_FINAL_TYPE(LbWindow, lb_window, ADW_TYPE_APPLICATION_WINDOW)

static GtkWidget *build_page(LbWindow *self, Page page)
{
    switch (page) {
    case PAGE_LOTS:
        return lb_lots_page_new(self->station, self->export_bar);
    case PAGE_INSPECT:
        return lb_inspect_page_new(self->station, self->session);
    case PAGE_QUALITY:
        return lb_quality_page_new(self->station, self->export_bar);
    case PAGE_MODELS:
        return lb_models_page_new(self->station);
    default:
        return lb_fixture_page_new(self->station, self->session);
    }
}

/* A page is built when it is first needed. */
static GtkWidget *get_page(LbWindow *self, Page page)
{
    AdwBin *bin = ADW_BIN(adw_view_stack_get_child_by_name(self->stack, page_names[page]));

    if (adw_bin_get_child(bin) == NULL)
        adw_bin_set_child(bin, build_page(self, page));
    return adw_bin_get_child(bin);
}

static GtkWidget *go_to(LbWindow *self, Page page)
{
    adw_view_stack_set_visible_child_name(self->stack, page_names[page]);
    return get_page(self, page);
}

static bool shows(LbWindow *self, Page page)
{
    return g_strcmp0(adw_view_stack_get_visible_child_name(self->stack), page_names[page]) == 0;
}

/* Nothing stays powered behind a page that is out of sight. */
static void on_page_changed(LbWindow *self)
{
    if (self->station == NULL)
        return;
    lb_station_switch_off(self->station);
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    for (Page page = 0; page < PAGE_COUNT; page++) {
        if (shows(self, page))
            get_page(self, page);
    }
}

static void ask_new_lot(LbWindow *self)
{
    lb_lot_ask_new(GTK_WIDGET(self), self->station, NULL, NULL);
}

static bool on_command(GtkWindow *window, LbShortcut key)
{
    LbWindow *self = LB_WINDOW(window);

    if (shows(self, PAGE_INSPECT))
        return lb_inspect_page_press(LB_INSPECT_PAGE(get_page(self, PAGE_INSPECT)), key);
    if (key == LB_SHORTCUT_POWER_OFF)
        lb_station_switch_off(self->station);
    if (!shows(self, PAGE_LOTS))
        return false;
    if (key == LB_SHORTCUT_CONFIRM)
        ask_new_lot(self);
    else if (key == LB_SHORTCUT_POWER_OFF)
        lb_lots_page_search(LB_LOTS_PAGE(get_page(self, PAGE_LOTS)), "");
    return true;
}

static void on_scan(GtkWindow *window, const char *text, bool complete)
{
    LbWindow *self = LB_WINDOW(window);

    if (shows(self, PAGE_INSPECT)) {
        lb_inspect_page_scan(LB_INSPECT_PAGE(get_page(self, PAGE_INSPECT)), text, complete);
    } else if (shows(self, PAGE_LOTS) && complete) {
        /* Or an Enter that comes late would press whatever was tapped last. */
        gtk_window_set_focus(window, NULL);
        lb_lots_page_search(LB_LOTS_PAGE(get_page(self, PAGE_LOTS)), text);
    }
}

static bool is_working(GtkWindow *window)
{
    return shows(LB_WINDOW(window), PAGE_INSPECT) &&
           lb_inspect_page_is_working(LB_INSPECT_PAGE(get_page(LB_WINDOW(window), PAGE_INSPECT)));
}

static gboolean on_page_key(GtkWidget *window, GVariant *page, void *data G_GNUC_UNUSED)
{
    go_to(LB_WINDOW(window), (Page)g_variant_get_uint32(page));
    return TRUE;
}

static gboolean on_inspect_key(GtkWidget *window, GVariant *action, void *data G_GNUC_UNUSED)
{
    return is_working(GTK_WINDOW(window)) &&
           gtk_widget_activate_action(get_page(LB_WINDOW(window), PAGE_INSPECT),
                                      g_variant_get_string(action, NULL), NULL);
}

static void add_shortcut(GtkShortcutController *controller, guint keyval, GdkModifierType modifiers,
                         GtkShortcutFunc function, GVariant *argument)
{
    GtkShortcut *shortcut = gtk_shortcut_new(gtk_keyval_trigger_new(keyval, modifiers),
                                             gtk_callback_action_new(function, NULL, NULL));

    gtk_shortcut_set_arguments(shortcut, argument);
    gtk_shortcut_controller_add_shortcut(controller, shortcut);
}

static void add_shortcuts(LbWindow *self)
{
    GtkShortcutController *keys = GTK_SHORTCUT_CONTROLLER(gtk_shortcut_controller_new());

    gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(keys), GTK_PHASE_CAPTURE);
    for (Page page = 0; page < PAGE_COUNT; page++)
        add_shortcut(keys, GDK_KEY_1 + page, GDK_ALT_MASK, on_page_key, g_variant_new_uint32(page));
    add_shortcut(keys, GDK_KEY_Left, 0, on_inspect_key, g_variant_new_string("inspect.previous"));
    add_shortcut(keys, GDK_KEY_Right, 0, on_inspect_key, g_variant_new_string("inspect.next"));
    add_shortcut(keys, GDK_KEY_Pause, 0, on_inspect_key, g_variant_new_string("inspect.pause"));
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(keys));
}

static void on_notice(LbWindow *self, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *markup = g_markup_escape_text(valid, -1);

    adw_toast_overlay_add_toast(self->toasts, adw_toast_new(markup));
}

static void on_failed(LbWindow *self, const char *text)
{
    if (self->quitting)
        return;
    if (self->failure != NULL)
        gtk_window_destroy(GTK_WINDOW(self->failure));
    g_set_weak_pointer(&self->failure, lb_dialog_tell(GTK_WIDGET(self), self->station,
                                                      _("That did not work"), text));
}

static void on_waiting(LbWindow *self)
{
    lb_gtk_label_show(self->wait_label, lb_wait_describe(lb_station_get_wait(self->station)));
    if (self->quit_question != NULL && !lb_station_is_writing(self->station))
        gtk_window_destroy(GTK_WINDOW(self->quit_question));
}

static void on_show_lot(LbWindow *self, const char *id)
{
    g_autoptr(GError) error = NULL;
    LbLot *lot = lb_ledger_load_lot(lb_station_get_ledger(self->station), id, &error);

    if (lot == NULL) {
        lb_station_fail(self->station, error);
    } else if (lot->closing != NULL || lot->voiding != NULL) {
        lb_lots_page_show_lot(LB_LOTS_PAGE(go_to(self, PAGE_LOTS)), lot);
    } else {
        lb_session_take_up(self->session, lot);
        go_to(self, PAGE_INSPECT);
    }
}

static void on_find_lots(LbWindow *self, const LbLotFilter *filter, const char *title)
{
    lb_lots_page_filter(LB_LOTS_PAGE(go_to(self, PAGE_LOTS)), filter, title);
}

static void on_switched(LbWindow *self)
{
    const LbSource source = lb_station_get_source(self->station);

    lb_gtk_label_show(self->source_label, source == LB_SOURCE_FIXTURE
                                              ? lb_station_get_fixture(self->station)->name
                                              : lb_describe_source(source));
    lb_widget_set_tone(GTK_WIDGET(self->source_label),
                       source == LB_SOURCE_SIMULATOR ? LB_TONE_WARN : LB_TONE_PLAIN);
    gtk_widget_set_visible(self->practice_label, source == LB_SOURCE_SIMULATOR);
    gtk_widget_set_visible(self->warning_strip, lb_station_get_warning(self->station) != NULL);
    lb_gtk_label_show(self->warning_label, lb_station_get_warning(self->station));
}

static void dismiss_warning(LbWindow *self)
{
    gtk_widget_set_visible(self->warning_strip, FALSE);
}

static bool make_backup(LbLedger *ledger, void *cancellable, GError **error)
{
    return lb_ledger_backup_daily(ledger, cancellable, error);
}

static void on_backup_made(GObject *owner, void *cancellable, const GError *error)
{
    LbWindow *self = LB_WINDOW(owner);

    self->backup = NULL;
    if (error != NULL && !g_cancellable_is_cancelled(cancellable))
        lb_station_notify(self->station, _("Today's backup failed: %s"), error->message);
}

static gboolean on_backup_due(void *data)
{
    static const LbErrand errand = {"The daily backup", LB_LANE_LONG_READ, make_backup,
                                    on_backup_made, g_object_unref};
    LbWindow *self = data;

    self->backup_timer = g_timeout_add_seconds(BACKUP_CHECK_S, on_backup_due, self);
    if (self->backup == NULL) {
        self->backup = g_cancellable_new();
        lb_station_run(self->station, &errand, G_OBJECT(self), self->backup);
    }
    return G_SOURCE_REMOVE;
}

void lb_window_quit(LbWindow *self)
{
    g_return_if_fail(LB_IS_WINDOW(self));

    self->quitting = true;
    gtk_window_close(GTK_WINDOW(self));
}

typedef struct {
    LbDialog parent;
} LbQuitDialog;

static gboolean on_quit_due(void *data)
{
    lb_window_quit(LB_WINDOW(data));
    return G_SOURCE_REMOVE;
}

/* The dialog must be gone before its window is. */
static bool quit_anyway(LbQuitDialog *dialog, GError **error G_GNUC_UNUSED)
{
    g_idle_add_full(G_PRIORITY_HIGH, on_quit_due,
                    g_object_ref(gtk_window_get_transient_for(GTK_WINDOW(dialog))), g_object_unref);
    return true;
}

LB_DEFINE_DIALOG(LbQuitDialog, quit_dialog, quit_anyway, LB_NOTHING_TO_CLEAR)

static void ask_to_quit(LbWindow *self)
{
    if (self->quit_question != NULL)
        return;
    g_set_weak_pointer(&self->quit_question, g_object_new(quit_dialog_get_type(), NULL));
    lb_dialog_set_up(self->quit_question, GTK_WIDGET(self), self->station, _("Not saved yet"),
                     _("The last entry still waits to be written to the ledger. If you quit now, "
                       "it may be lost and must then be entered again."),
                     _("Quit anyway"));
    lb_dialog_require_tap(self->quit_question, _("Quit anyway"));
    lb_dialog_present(self->quit_question);
}

static gboolean on_close_request(LbWindow *self)
{
    lb_station_switch_off(self->station);
    if (!self->quitting && lb_station_is_writing(self->station)) {
        ask_to_quit(self);
        return TRUE;
    }
    self->quitting = true;
    /* Nothing may be pressed while the drafts of a report or a backup are cleared away. */
    lb_widget_set_busy(GTK_WIDGET(self), true);
    lb_station_stop_waiting(self->station);
    g_clear_handle_id(&self->backup_timer, g_source_remove);
    if (self->backup != NULL)
        g_cancellable_cancel(self->backup);
    lb_export_bar_stop(self->export_bar);
    while (self->backup != NULL)
        g_main_context_iteration(NULL, TRUE);
    lb_station_shut_down(self->station);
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
    lb_settings_ask(GTK_WIDGET(self), self->station);
}

static void go_to_lots(LbWindow *self)
{
    lb_lots_page_show_lot(LB_LOTS_PAGE(go_to(self, PAGE_LOTS)), NULL);
}

static void go_to_fixture(LbWindow *self)
{
    go_to(self, PAGE_FIXTURE);
}

static void on_resized(GdkSurface *surface, int width, int height, LbWindow *self)
{
    (void)surface;
    lb_widget_set_class(GTK_WIDGET(self), "large", width >= LARGE_WIDTH && height >= LARGE_HEIGHT);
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
    g_clear_weak_pointer(&self->quit_question);
    if (station != NULL)
        lb_station_shut_down(station);
    G_OBJECT_CLASS(lb_window_parent_class)->dispose(object);
}

static const LB_ACTION(LbWindow) actions[] = {
    {"window.new-lot", ask_new_lot},   {"window.dismiss-warning", dismiss_warning},
    {"window.lots", go_to_lots},       {"window.fixture", go_to_fixture},
    {"window.settings", ask_settings}, {"window.settings-saved", on_settings_saved},
};

LB_DEFINE_ACTIONS(LbWindow, actions)

static void lb_window_class_init(LbWindowClass *class)
{
    g_autoptr(GtkCssProvider) style = gtk_css_provider_new();
    g_autoptr(GBytes) css = lb_widgets_load_resource("style.css");

    gtk_css_provider_load_from_data(style, g_bytes_get_data(css, NULL), -1);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(style),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    G_OBJECT_CLASS(class)->dispose = dispose;
    GTK_WIDGET_CLASS(class)->realize = realize;
    restart_signal = g_signal_new("restart", LB_TYPE_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
    lb_widgets_hide_covered_pages();
    lb_popovers_mend();
    g_type_ensure(LB_TYPE_EXPORT_BAR);
    g_type_ensure(LB_TYPE_SYNC_BUTTON);
    lb_widget_class_set_template(GTK_WIDGET_CLASS(class), "lb-window");
    LB_BIND_CHILDREN(class, LbWindow, CHILDREN);
    LB_BIND_CALLBACK(class, on_page_changed);
    LB_BIND_CALLBACK(class, on_close_request);
    install_actions(class);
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
        if (screen.width < WIDE_TABS_WIDTH)
            adw_view_switcher_set_policy(self->switcher, ADW_VIEW_SWITCHER_POLICY_NARROW);
    }
}

/* The lot that was being inspected when the window last ended. */
static void resume(LbWindow *self)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *id = NULL;

    if (!lb_ledger_find_latest_open(lb_station_get_ledger(self->station), &id, &error))
        lb_station_fail(self->station, error);
    if (id != NULL)
        on_show_lot(self, id);
    if (shows(self, PAGE_LOTS))
        get_page(self, PAGE_LOTS);
}

LbWindow *lb_window_new(GtkApplication *application, LbStation *station)
{
    g_return_val_if_fail(application != NULL, NULL);
    g_return_val_if_fail(LB_IS_STATION(station), NULL);

    static const struct {
        const char *name;
        GCallback function;
    } handlers[] = {{"notice", G_CALLBACK(on_notice)},       {"failed", G_CALLBACK(on_failed)},
                    {"waiting", G_CALLBACK(on_waiting)},     {"show-lot", G_CALLBACK(on_show_lot)},
                    {"find-lots", G_CALLBACK(on_find_lots)}, {"switched", G_CALLBACK(on_switched)}};
    LbWindow *self = g_object_new(LB_TYPE_WINDOW, "application", application, NULL);

    self->station = g_object_ref(station);
    self->session = lb_session_new(station, LB_SESSION_PACE_OPERATOR);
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
