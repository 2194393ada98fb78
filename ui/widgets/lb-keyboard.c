#include "widgets/lb-keyboard.h"

#include "base/lb-text.h"

enum {
    KEYS_EACH = 4,
    /* Longer than any delay before a key repeats. After it, a lost release is forgiven. */
    HELD_MS = 1200,
    /* Scanners have been measured at 5 to 60 ms between keys. */
    SCANNER_GAP_MS = 80,
    SCAN_END_MS = 250,
    SHORTEST_SCAN = 4,
};

typedef struct {
    GtkWindow *window;
    const LbKeyboardHandler *handler;
    GString *scan;
    bool fast;
    int64_t typed_us;
    uint32_t struck_ms; /* When the last key was struck, by the display's clock. */
    GtkEventController *controller;
    guint timer;
    guint armed; /* The key whose release will be a command, or 0. */
} Watch;

static guint bindings[LB_SHORTCUT_COUNT][KEYS_EACH] = {
    [LB_SHORTCUT_CONFIRM] = {GDK_KEY_F2},       [LB_SHORTCUT_BACK] = {GDK_KEY_F3},
    [LB_SHORTCUT_DEFECT] = {GDK_KEY_F4},        [LB_SHORTCUT_RETEST] = {GDK_KEY_F5},
    [LB_SHORTCUT_NEXT_PAGE] = {GDK_KEY_F8},     [LB_SHORTCUT_CLOSE] = {GDK_KEY_F9},
    [LB_SHORTCUT_POWER_OFF] = {GDK_KEY_Escape},
};

/* For all windows, since a key that opens a dialog goes on repeating in it. */
static guint held_key;
static int64_t held_us;

LbSetting lb_shortcut_get_setting(LbShortcut key)
{
    static const LbSetting settings[LB_SHORTCUT_COUNT] = {
        [LB_SHORTCUT_CONFIRM] = LB_SETTING_SHORTCUT_CONFIRM,
        [LB_SHORTCUT_BACK] = LB_SETTING_SHORTCUT_BACK,
        [LB_SHORTCUT_DEFECT] = LB_SETTING_SHORTCUT_DEFECT,
        [LB_SHORTCUT_RETEST] = LB_SETTING_SHORTCUT_RETEST,
        [LB_SHORTCUT_NEXT_PAGE] = LB_SETTING_SHORTCUT_NEXT_PAGE,
        [LB_SHORTCUT_CLOSE] = LB_SETTING_SHORTCUT_CLOSE,
        [LB_SHORTCUT_POWER_OFF] = LB_SETTING_SHORTCUT_POWER_OFF,
    };

    return settings[key];
}

static bool ends_scan(guint keyval)
{
    return keyval == GDK_KEY_Return || keyval == GDK_KEY_KP_Enter || keyval == GDK_KEY_ISO_Enter ||
           keyval == GDK_KEY_Linefeed || keyval == GDK_KEY_Tab || keyval == GDK_KEY_Down;
}

static bool parse(const char *names, guint keyvals[KEYS_EACH], GError **error)
{
    g_auto(GStrv) list = g_strsplit(names, ";", KEYS_EACH);

    for (size_t i = 0; list[i] != NULL; i++) {
        keyvals[i] = gdk_keyval_from_name(g_strstrip(list[i]));
        if (keyvals[i] == GDK_KEY_VoidSymbol)
            return lb_fail(error, LB_ERROR_INVALID,
                           _("“%s” is not a key's name, such as F2 or Page_Down"), list[i]);
        if (g_unichar_isprint(gdk_keyval_to_unicode(keyvals[i])) || ends_scan(keyvals[i]) ||
            (keyvals[i] >= GDK_KEY_Shift_L && keyvals[i] <= GDK_KEY_Hyper_R) ||
            keyvals[i] == GDK_KEY_BackSpace)
            return lb_fail(
                error, LB_ERROR_REFUSED,
                _("A scanner can type “%s”, so it cannot be a command. Set the pedal to a "
                  "function key"),
                list[i]);
    }
    return true;
}

static bool parse_all(const char *const names[LB_SHORTCUT_COUNT],
                      guint parsed[LB_SHORTCUT_COUNT][KEYS_EACH], GError **error)
{
    g_autoptr(GHashTable) used = g_hash_table_new(NULL, NULL);

    for (size_t key = 0; key < LB_SHORTCUT_COUNT; key++) {
        if (!parse(names[key], parsed[key], error))
            return false;
        for (size_t i = 0; i < KEYS_EACH && parsed[key][i] != 0; i++) {
            if (!g_hash_table_add(used, GUINT_TO_POINTER(parsed[key][i])))
                return lb_fail(error, LB_ERROR_INVALID, _("The key %s is given to two commands"),
                               gdk_keyval_name(parsed[key][i]));
        }
    }
    return true;
}

bool lb_keyboard_check(const char *const names[LB_SHORTCUT_COUNT], GError **error)
{
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    guint parsed[LB_SHORTCUT_COUNT][KEYS_EACH] = {0};

    return parse_all(names, parsed, error);
}

bool lb_keyboard_configure(const LbSettings *settings, GError **error)
{
    g_return_val_if_fail(settings != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    guint parsed[LB_SHORTCUT_COUNT][KEYS_EACH] = {0};
    const char *names[LB_SHORTCUT_COUNT];

    for (LbShortcut key = 0; key < LB_SHORTCUT_COUNT; key++)
        names[key] = lb_settings_get(settings, lb_shortcut_get_setting(key));
    if (!parse_all(names, parsed, error))
        return false;
    memcpy(bindings, parsed, sizeof bindings);
    return true;
}

static char *make_caption(LbShortcut key, const char *text)
{
    return g_strdup_printf(
        "%s  %s", bindings[key][0] == GDK_KEY_Escape ? "Esc" : gdk_keyval_name(bindings[key][0]),
        text);
}

void lb_keyboard_name_button(GtkButton *button, LbShortcut key, const char *text)
{
    g_return_if_fail(button != NULL);

    g_autofree char *label = make_caption(key, text);

    if (g_strcmp0(label, gtk_button_get_label(button)) == 0)
        return;
    gtk_button_set_label(button, label);
    gtk_label_set_ellipsize(GTK_LABEL(gtk_button_get_child(button)), PANGO_ELLIPSIZE_END);
}

static LbShortcut find_command(guint keyval)
{
    for (LbShortcut key = 0; key < LB_SHORTCUT_COUNT; key++) {
        for (size_t i = 0; i < KEYS_EACH; i++) {
            if (bindings[key][i] == keyval)
                return key;
        }
    }
    return LB_SHORTCUT_COUNT;
}

static void finish_scan(Watch *watch, bool keep)
{
    g_autofree char *text = lb_text_trim(keep ? watch->scan->str : "");
    const bool typed = watch->scan->len > 0;

    g_clear_handle_id(&watch->timer, g_source_remove);
    g_string_truncate(watch->scan, 0);
    if (typed && watch->handler->scan != NULL)
        watch->handler->scan(watch->window, text, *text != '\0');
}

/* Some scanners end with nothing at all. */
static gboolean on_pause(void *data)
{
    Watch *watch = data;

    watch->timer = 0;
    if (watch->fast && watch->scan->len >= SHORTEST_SCAN)
        finish_scan(watch, true);
    return G_SOURCE_REMOVE;
}

static void collect(Watch *watch, guint keyval)
{
    const uint32_t struck = gtk_event_controller_get_current_event_time(watch->controller);

    watch->fast =
        watch->scan->len == 0 || (watch->fast && struck - watch->struck_ms < SCANNER_GAP_MS);
    watch->struck_ms = struck;
    watch->typed_us = g_get_monotonic_time();
    if (keyval == GDK_KEY_BackSpace)
        g_string_truncate(
            watch->scan,
            (size_t)(g_utf8_prev_char(watch->scan->str + watch->scan->len) - watch->scan->str));
    else if (watch->scan->len < LB_TEXT_NOTE_LIMIT)
        g_string_append_unichar(watch->scan, gdk_keyval_to_unicode(keyval));
    g_clear_handle_id(&watch->timer, g_source_remove);
    /* Keys that queued up during a slow frame come first, or the scan would be cut in two. */
    watch->timer = g_timeout_add_full(G_PRIORITY_LOW, SCAN_END_MS, on_pause, watch, NULL);
    if (watch->handler->scan != NULL)
        watch->handler->scan(watch->window, watch->scan->str, false);
}

static bool press_command(Watch *watch, guint keyval, LbShortcut key)
{
    const int64_t now = g_get_monotonic_time();
    const bool repeated = keyval == held_key && now - held_us < HELD_MS * G_TIME_SPAN_MILLISECOND;

    held_key = keyval;
    held_us = now;
    if (repeated)
        return true;
    if (key == LB_SHORTCUT_POWER_OFF && watch->handler->power_off != NULL)
        watch->handler->power_off(watch->window);
    finish_scan(watch, key != LB_SHORTCUT_POWER_OFF);
    if (!watch->handler->on_release)
        return watch->handler->command(watch->window, key);
    watch->armed = keyval;
    return true;
}

static gboolean on_press(Watch *watch, guint keyval, guint keycode G_GNUC_UNUSED,
                         GdkModifierType state)
{
    const GtkWidget *focus = gtk_window_get_focus(watch->window);
    const LbShortcut key = find_command(keyval);
    const bool scanning = watch->scan->len > 0;
    /* The LF of a CR LF, or a space that starts the next scan. */
    const bool just_typed =
        g_get_monotonic_time() - watch->typed_us < SCAN_END_MS * G_TIME_SPAN_MILLISECOND;
    const bool guarded = just_typed || (watch->handler->is_guarded != NULL &&
                                        watch->handler->is_guarded(watch->window));
    const bool space = keyval == GDK_KEY_space || keyval == GDK_KEY_KP_Space;

    if (key != LB_SHORTCUT_COUNT && (state & (GDK_CONTROL_MASK | GDK_ALT_MASK)) == 0)
        return press_command(watch, keyval, key);
    if (focus != NULL && (GTK_IS_EDITABLE(focus) || GTK_IS_TEXT_VIEW(focus)))
        return FALSE;
    if ((state & (GDK_CONTROL_MASK | GDK_ALT_MASK)) != 0)
        return scanning && gdk_keyval_to_unicode(keyval) != 0;
    if ((g_unichar_isprint(gdk_keyval_to_unicode(keyval)) && (scanning || !space)) ||
        (scanning && keyval == GDK_KEY_BackSpace)) {
        collect(watch, keyval);
        return TRUE;
    }
    if (scanning && ends_scan(keyval)) {
        finish_scan(watch, true);
        return TRUE;
    }
    return guarded && (space || (ends_scan(keyval) && keyval != GDK_KEY_Tab));
}

static void on_release(Watch *watch, guint keyval)
{
    if (keyval == held_key)
        held_key = 0;
    if (keyval != 0 && keyval == watch->armed) {
        watch->armed = 0;
        watch->handler->command(watch->window, find_command(keyval));
    }
}

static void watch_free(void *data, GClosure *closure G_GNUC_UNUSED)
{
    Watch *watch = data;

    g_clear_handle_id(&watch->timer, g_source_remove);
    g_string_free(watch->scan, TRUE);
    g_free(watch);
}

void lb_keyboard_attach(GtkWindow *window, const LbKeyboardHandler *handler)
{
    g_return_if_fail(window != NULL);
    g_return_if_fail(handler != NULL);

    GtkEventController *controller = gtk_event_controller_key_new();
    Watch *watch = g_new(Watch, 1);

    *watch = (Watch){
        .window = window, .handler = handler, .scan = g_string_new(NULL), .controller = controller};
    gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_CAPTURE);
    g_signal_connect_data(controller, "key-pressed", G_CALLBACK(on_press), watch, watch_free,
                          G_CONNECT_SWAPPED);
    g_signal_connect_swapped(controller, "key-released", G_CALLBACK(on_release), watch);
    gtk_widget_add_controller(GTK_WIDGET(window), controller);
}
