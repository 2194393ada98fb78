#include "widgets/lb-dialog.h"

#include "widgets/lb-keyboard.h"
#include "widgets/lb-list-row.h"

/* clang-format off */
#define CHILDREN(X) \
    X(GtkLabel, title_label) \
    X(GtkScrolledWindow, scroller) \
    X(GtkLabel, body_label) \
    X(GtkGrid, grid) \
    X(GtkLabel, error_label) \
    X(GtkLabel, wait_label) \
    X(GtkButton, cancel_button) \
    X(GtkButton, accept_button)
/* clang-format on */

typedef struct {
    CHILDREN(LB_DECLARE_CHILD)
    LbStation *station;
    GtkEditable *scan_target;
    int rows;
    bool has_verb;
    bool tap_only;
    bool working;
    GtkWidget *focus; /* Where it was when the work began. */
} LbDialogPrivate;

G_DEFINE_TYPE_WITH_PRIVATE(LbDialog, lb_dialog, ADW_TYPE_WINDOW)

static LbDialogPrivate *own(LbDialog *self)
{
    return lb_dialog_get_instance_private(self);
}

void lb_dialog_show_error(LbDialog *self, const char *text)
{
    g_return_if_fail(LB_IS_DIALOG(self));

    lb_gtk_label_show(own(self)->error_label, text);
}

static bool is_blocked(LbDialog *self)
{
    return own(self)->working && lb_station_get_wait(own(self)->station) == LB_WAIT_BLOCKED;
}

static void show_work(LbDialog *self)
{
    const LbDialogPrivate *priv = own(self);

    lb_gtk_label_show(priv->wait_label,
                      priv->working ? lb_wait_describe(lb_station_get_wait(priv->station)) : NULL);
    lb_widget_set_busy(GTK_WIDGET(priv->grid), priv->working);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "dialog.accept", !priv->working);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "dialog.cancel",
                                  !priv->working || is_blocked(self));
    if (is_blocked(self))
        gtk_button_set_label(priv->cancel_button, _("Stop waiting"));
    else
        lb_keyboard_name_button(priv->cancel_button, LB_SHORTCUT_POWER_OFF,
                                priv->has_verb ? _("Cancel") : _("Close"));
}

void lb_dialog_begin_work(LbDialog *self)
{
    g_return_if_fail(LB_IS_DIALOG(self));

    own(self)->working = true;
    g_set_weak_pointer(&own(self)->focus, gtk_window_get_focus(GTK_WINDOW(self)));
    lb_dialog_show_error(self, NULL);
    show_work(self);
}

void lb_dialog_return_to_form(LbDialog *self)
{
    g_return_if_fail(LB_IS_DIALOG(self));

    own(self)->working = false;
    show_work(self);
    if (own(self)->focus != NULL)
        gtk_widget_grab_focus(own(self)->focus);
}

void lb_dialog_end_work(GObject *dialog, const GError *error)
{
    g_return_if_fail(LB_IS_DIALOG(dialog));

    LbDialog *self = LB_DIALOG(dialog);

    if (error == NULL) {
        own(self)->working = false;
        gtk_window_destroy(GTK_WINDOW(self));
        return;
    }
    lb_dialog_return_to_form(self);
    lb_dialog_show_error(self, error->message);
}

void lb_dialog_run(LbDialog *self, const LbErrand *errand, void *data)
{
    g_return_if_fail(LB_IS_DIALOG(self));

    lb_dialog_begin_work(self);
    lb_station_run(own(self)->station, errand, G_OBJECT(self), data);
}

void lb_dialog_on_written(GObject *dialog, void *data G_GNUC_UNUSED, const GError *error)
{
    g_return_if_fail(LB_IS_DIALOG(dialog));

    lb_dialog_end_work(dialog, error);
    if (error == NULL)
        lb_station_note_change(own(LB_DIALOG(dialog))->station);
}

static void cancel(LbDialog *self)
{
    if (own(self)->working)
        lb_station_stop_waiting(own(self)->station);
    else
        gtk_window_destroy(GTK_WINDOW(self));
}

static void accept(LbDialog *self)
{
    g_autoptr(LbDialog) kept = g_object_ref(self);
    g_autoptr(GError) error = NULL;

    /* A message must be closed on purpose, not by the pedal's next beat. */
    if (!own(self)->has_verb || own(self)->working)
        return;
    if (LB_DIALOG_GET_CLASS(self)->accept(self, &error))
        gtk_window_destroy(GTK_WINDOW(kept));
    else if (error != NULL)
        lb_dialog_show_error(self, error->message);
}

static bool on_command(GtkWindow *window, LbShortcut key)
{
    if (key == LB_SHORTCUT_CONFIRM && !own(LB_DIALOG(window))->tap_only)
        accept(LB_DIALOG(window));
    else if (key == LB_SHORTCUT_POWER_OFF)
        gtk_window_close(window);
    return true;
}

static void on_power_off(GtkWindow *window)
{
    lb_station_switch_off(own(LB_DIALOG(window))->station);
}

static void on_scan(GtkWindow *window, const char *text, bool complete)
{
    const LbDialogPrivate *priv = own(LB_DIALOG(window));

    if (!complete || !priv->has_verb || priv->working)
        return;
    if (priv->scan_target != NULL && lb_text_is_blank(gtk_editable_get_text(priv->scan_target)))
        gtk_editable_set_text(priv->scan_target, text);
    else
        lb_dialog_show_error(LB_DIALOG(window),
                             _("That text was not taken. Tap its field, and enter it again."));
}

static gboolean close_request(GtkWindow *window)
{
    return own(LB_DIALOG(window))->working;
}

static void finalize(GObject *object)
{
    g_clear_weak_pointer(&own(LB_DIALOG(object))->focus);
    g_clear_object(&own(LB_DIALOG(object))->station);
    G_OBJECT_CLASS(lb_dialog_parent_class)->finalize(object);
}

static const LB_ACTION(LbDialog) actions[] = {{"dialog.cancel", cancel}, {"dialog.accept", accept}};

LB_DEFINE_ACTIONS(LbDialog, actions)

#define BIND_CHILD(Type, name)                                                                     \
    gtk_widget_class_bind_template_child_private(GTK_WIDGET_CLASS(class), LbDialog, name);

static void lb_dialog_class_init(LbDialogClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WINDOW_CLASS(class)->close_request = close_request;
    lb_widget_class_set_template(GTK_WIDGET_CLASS(class), "lb-dialog");
    CHILDREN(BIND_CHILD)
    install_actions(class);
}

static void lb_dialog_init(LbDialog *self)
{
    static const LbKeyboardHandler handler = {on_command, on_scan, .on_release = true,
                                              .power_off = on_power_off};

    gtk_widget_init_template(GTK_WIDGET(self));
    lb_keyboard_attach(GTK_WINDOW(self), &handler);
}

void lb_dialog_set_up(LbDialog *self, GtkWidget *parent, LbStation *station, const char *title,
                      const char *body, const char *verb)
{
    g_return_if_fail(LB_IS_DIALOG(self));
    g_return_if_fail(GTK_IS_WIDGET(parent));
    g_return_if_fail(LB_IS_STATION(station));
    g_return_if_fail(verb == NULL || LB_DIALOG_GET_CLASS(self)->accept != NULL);

    LbDialogPrivate *priv = own(self);
    GtkWidget *root = GTK_WIDGET(gtk_widget_get_root(parent));
    const bool large = gtk_widget_has_css_class(root, "large");

    g_object_set(self, "transient-for", root, "title", title, NULL);
    lb_widget_set_class(GTK_WIDGET(self), "large", large);
    if (large)
        gtk_window_set_default_size(GTK_WINDOW(self), 940, -1);
    priv->station = g_object_ref(station);
    priv->has_verb = verb != NULL;
    /* Room is left for the title, an error and the buttons. */
    gtk_scrolled_window_set_max_content_height(
        priv->scroller, MAX(gtk_widget_get_height(root) - (large ? 300 : 170), 300));
    lb_gtk_label_show(priv->title_label, title);
    lb_gtk_label_show(priv->body_label, body);
    gtk_widget_set_visible(GTK_WIDGET(priv->accept_button), verb != NULL);
    if (verb != NULL)
        lb_keyboard_name_button(priv->accept_button, LB_SHORTCUT_CONFIRM, verb);
    g_signal_connect_object(station, "waiting", G_CALLBACK(show_work), self, G_CONNECT_SWAPPED);
    show_work(self);
}

void lb_dialog_require_tap(LbDialog *self, const char *verb)
{
    g_return_if_fail(LB_IS_DIALOG(self));

    own(self)->tap_only = true;
    gtk_button_set_label(own(self)->accept_button, verb);
    gtk_widget_remove_css_class(GTK_WIDGET(own(self)->accept_button), "suggested-action");
    gtk_widget_add_css_class(GTK_WIDGET(own(self)->accept_button), "destructive-action");
}

void lb_dialog_fill_height(LbDialog *self)
{
    g_return_if_fail(LB_IS_DIALOG(self));

    GtkScrolledWindow *scroller = own(self)->scroller;

    gtk_scrolled_window_set_min_content_height(
        scroller, gtk_scrolled_window_get_max_content_height(scroller));
}

void lb_dialog_present(LbDialog *self)
{
    g_return_if_fail(LB_IS_DIALOG(self));

    gtk_window_present(GTK_WINDOW(self));
    if (gtk_window_get_focus(GTK_WINDOW(self)) == NULL ||
        GTK_IS_SCROLLED_WINDOW(gtk_window_get_focus(GTK_WINDOW(self))))
        gtk_widget_child_focus(GTK_WIDGET(own(self)->grid), GTK_DIR_TAB_FORWARD);
}

LbStation *lb_dialog_get_station(LbDialog *self)
{
    g_return_val_if_fail(LB_IS_DIALOG(self), NULL);

    return own(self)->station;
}

LbDialog *lb_dialog_tell(GtkWidget *parent, LbStation *station, const char *title, const char *body)
{
    g_return_val_if_fail(GTK_IS_WIDGET(parent), NULL);
    g_return_val_if_fail(LB_IS_STATION(station), NULL);

    LbDialog *self = g_object_new(LB_TYPE_DIALOG, NULL);

    lb_dialog_set_up(self, parent, station, title, body, NULL);
    lb_dialog_present(self);
    return self;
}

void lb_dialog_add_widget(LbDialog *self, GtkWidget *widget)
{
    g_return_if_fail(LB_IS_DIALOG(self));
    g_return_if_fail(GTK_IS_WIDGET(widget));

    gtk_widget_set_hexpand(widget, TRUE);
    gtk_grid_attach(own(self)->grid, widget, 0, own(self)->rows++, 2, 1);
}

GtkLabel *lb_dialog_add_label(LbDialog *self, const char *text, const char *css_class)
{
    g_return_val_if_fail(LB_IS_DIALOG(self), NULL);

    GtkWidget *label = lb_gtk_label_new(text, css_class);

    lb_dialog_add_widget(self, label);
    return GTK_LABEL(label);
}

static void add_row(LbDialog *self, const char *label, GtkWidget *widget)
{
    LbDialogPrivate *priv = own(self);

    gtk_widget_set_hexpand(widget, TRUE);
    lb_widget_set_name(widget, label);
    gtk_grid_attach(priv->grid, g_object_new(GTK_TYPE_LABEL, "label", label, "xalign", 0.0, NULL),
                    0, priv->rows, 1, 1);
    gtk_grid_attach(priv->grid, widget, 1, priv->rows++, 1, 1);
}

/* Enter, from a person or a scanner, only moves on. */
static void on_entry_activate(LbDialog *self)
{
    g_signal_emit_by_name(self, "move-focus", GTK_DIR_TAB_FORWARD);
}

static GtkWidget *make_entry(LbDialog *self, const char *text)
{
    GtkWidget *entry =
        g_object_new(GTK_TYPE_ENTRY, "text", text != NULL ? text : "", "hexpand", TRUE, NULL);

    g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_entry_activate), self);
    return entry;
}

GtkEditable *lb_dialog_add_entry(LbDialog *self, const char *label, const char *text)
{
    g_return_val_if_fail(LB_IS_DIALOG(self), NULL);

    GtkWidget *entry = make_entry(self, text);

    add_row(self, label, entry);
    return GTK_EDITABLE(entry);
}

GtkEditable *lb_dialog_add_code_entry(LbDialog *self, const char *label, const char *text)
{
    g_return_val_if_fail(LB_IS_DIALOG(self), NULL);

    GtkEditable *entry = lb_dialog_add_entry(self, label, text);

    lb_entry_bypass_input_method(GTK_ENTRY(entry));
    return entry;
}

GtkDropDown *lb_dialog_add_choice(LbDialog *self, const char *label, const char *const *choices)
{
    g_return_val_if_fail(LB_IS_DIALOG(self), NULL);
    g_return_val_if_fail(choices != NULL, NULL);

    GtkWidget *drop_down = gtk_drop_down_new_from_strings(choices);

    add_row(self, label, drop_down);
    return GTK_DROP_DOWN(drop_down);
}

static void on_suggestion(GtkListBox *list, LbListRow *row, GtkEditable *entry)
{
    gtk_editable_set_text(entry, lb_list_row_get_id(row));
    gtk_popover_popdown(GTK_POPOVER(gtk_widget_get_ancestor(GTK_WIDGET(list), GTK_TYPE_POPOVER)));
}

static void list_suggestions(GtkStringList *suggestions, guint position G_GNUC_UNUSED,
                             guint removed G_GNUC_UNUSED, guint added G_GNUC_UNUSED,
                             GtkListBox *list)
{
    const guint count = g_list_model_get_n_items(G_LIST_MODEL(suggestions));

    lb_container_clear(GTK_WIDGET(list));
    for (guint i = 0; i < count; i++) {
        const char *text = gtk_string_list_get_string(suggestions, i);

        lb_list_add_row(list, text, text, NULL, NULL, LB_TONE_NONE);
    }
    gtk_widget_set_visible(gtk_widget_get_ancestor(GTK_WIDGET(list), GTK_TYPE_MENU_BUTTON),
                           count > 0);
}

GtkEditable *lb_dialog_add_suggesting_entry(LbDialog *self, const char *label,
                                            GtkStringList *suggestions)
{
    g_return_val_if_fail(LB_IS_DIALOG(self), NULL);
    g_return_val_if_fail(GTK_IS_STRING_LIST(suggestions), NULL);

    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4);
    GtkWidget *entry = make_entry(self, NULL);
    GtkListBox *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    GtkWidget *scroller =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", list, "propagate-natural-height", TRUE,
                     "max-content-height", 280, "width-request", 320, "hscrollbar-policy",
                     GTK_POLICY_NEVER, NULL);
    GtkWidget *button = g_object_new(
        GTK_TYPE_MENU_BUTTON, "popover",
        g_object_new(GTK_TYPE_POPOVER, "child", scroller, "has-arrow", FALSE, NULL), NULL);

    list_suggestions(suggestions, 0, 0, 0, list);
    g_signal_connect_object(suggestions, "items-changed", G_CALLBACK(list_suggestions), list, 0);
    gtk_widget_add_css_class(GTK_WIDGET(list), "rows");
    g_signal_connect(list, "row-activated", G_CALLBACK(on_suggestion), entry);
    lb_widget_set_name(entry, label);
    lb_widget_set_name(button, _("Pick from the list"));
    lb_widget_set_name(gtk_widget_get_first_child(button), _("Pick from the list"));
    gtk_box_append(GTK_BOX(box), entry);
    gtk_box_append(GTK_BOX(box), button);
    add_row(self, label, box);
    return GTK_EDITABLE(entry);
}

void lb_dialog_set_scan_target(LbDialog *self, GtkEditable *entry)
{
    g_return_if_fail(LB_IS_DIALOG(self));

    own(self)->scan_target = entry;
}
