#include "widgets/lb-dialog.h"

#include "widgets/lb-keyboard.h"

/* clang-format off */
#define CHILDREN(X) \
    X(GtkLabel, title_label) \
    X(GtkScrolledWindow, scroller) \
    X(GtkLabel, body_label) \
    X(GtkGrid, grid) \
    X(GtkLabel, error_label) \
    X(GtkButton, cancel_button) \
    X(GtkButton, accept_button)
/* clang-format on */

struct _LbDialog {
    AdwWindow parent;
    CHILDREN(LB_DECLARE_CHILD)
    void *owner;
    LbDialogAccept accept;
    GHashTable *widgets;
    GtkEditable *scan_target;
    int rows;
};

G_DEFINE_FINAL_TYPE(LbDialog, lb_dialog, ADW_TYPE_WINDOW)

void lb_dialog_show_error(LbDialog *self, const char *text)
{
    g_return_if_fail(LB_IS_DIALOG(self));

    lb_gtk_label_show(self->error_label, text);
}

static void cancel(LbDialog *self)
{
    gtk_window_destroy(GTK_WINDOW(self));
}

static void accept(LbDialog *self)
{
    g_autoptr(LbDialog) kept = g_object_ref(self);
    g_autoptr(GError) error = NULL;

    /* A message must be closed on purpose, not by the pedal's next beat. */
    if (self->accept == NULL)
        return;
    if (self->accept(self->owner, self, &error))
        cancel(kept);
    else if (error != NULL)
        lb_dialog_show_error(self, error->message);
}

static bool on_command(GtkWindow *window, LbShortcut key)
{
    if (key == LB_SHORTCUT_CONFIRM)
        accept(LB_DIALOG(window));
    else if (key == LB_SHORTCUT_POWER_OFF)
        cancel(LB_DIALOG(window));
    return true;
}

static void on_scan(GtkWindow *window, const char *text, bool complete)
{
    if (complete && LB_DIALOG(window)->scan_target != NULL)
        gtk_editable_set_text(LB_DIALOG(window)->scan_target, text);
}

static void finalize(GObject *object)
{
    g_hash_table_unref(LB_DIALOG(object)->widgets);
    G_OBJECT_CLASS(lb_dialog_parent_class)->finalize(object);
}

static void lb_dialog_class_init(LbDialogClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    lb_widget_class_set_template(class, "lb-dialog");
    LB_BIND_CHILDREN(class, LbDialog, CHILDREN);
    lb_widget_class_add_action(class, "dialog.cancel", G_CALLBACK(cancel));
    lb_widget_class_add_action(class, "dialog.accept", G_CALLBACK(accept));
}

static void lb_dialog_init(LbDialog *self)
{
    static const LbKeyboardHandler handler = {on_command, on_scan, .on_release = true};

    gtk_widget_init_template(GTK_WIDGET(self));
    self->widgets = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    lb_keyboard_attach(GTK_WINDOW(self), &handler);
}

LbDialog *lb_dialog_new(void *owner, const char *title, const char *body, const char *verb,
                        LbDialogAccept on_accept)
{
    GtkRoot *root = gtk_widget_get_root(owner);
    LbDialog *self = g_object_new(LB_TYPE_DIALOG, "transient-for", root, "title", title, NULL);
    const bool large = gtk_widget_has_css_class(GTK_WIDGET(root), "large");

    lb_widget_set_class(self, "large", large);
    if (large)
        gtk_window_set_default_size(GTK_WINDOW(self), 940, -1);
    self->owner = owner;
    self->accept = on_accept;
    /* Room is left for the title, an error and the buttons. */
    gtk_scrolled_window_set_max_content_height(
        self->scroller, MAX(gtk_widget_get_height(GTK_WIDGET(root)) - (large ? 300 : 170), 300));
    lb_gtk_label_show(self->title_label, title);
    lb_gtk_label_show(self->body_label, body);
    lb_keyboard_name_button(self->cancel_button, LB_SHORTCUT_POWER_OFF,
                            verb != NULL ? _("Cancel") : _("Close"));
    lb_widget_show_if(self->accept_button, verb != NULL);
    if (verb != NULL)
        lb_keyboard_name_button(self->accept_button, LB_SHORTCUT_CONFIRM, verb);
    return self;
}

void lb_dialog_present(LbDialog *self)
{
    g_return_if_fail(LB_IS_DIALOG(self));

    gtk_window_present(GTK_WINDOW(self));
    if (gtk_window_get_focus(GTK_WINDOW(self)) == NULL ||
        GTK_IS_SCROLLED_WINDOW(gtk_window_get_focus(GTK_WINDOW(self))))
        gtk_widget_child_focus(GTK_WIDGET(self->grid), GTK_DIR_TAB_FORWARD);
}

void lb_dialog_name_widget(LbDialog *self, const char *key, GtkWidget *widget)
{
    g_return_if_fail(LB_IS_DIALOG(self));
    g_return_if_fail(widget != NULL);

    g_hash_table_insert(self->widgets, g_strdup(key), widget);
}

void lb_dialog_add_widget(LbDialog *self, const char *key, GtkWidget *widget)
{
    g_return_if_fail(LB_IS_DIALOG(self));
    g_return_if_fail(widget != NULL);

    gtk_widget_set_hexpand(widget, TRUE);
    gtk_grid_attach(self->grid, widget, 0, self->rows++, 2, 1);
    lb_dialog_name_widget(self, key, widget);
}

void lb_dialog_add_row(LbDialog *self, const char *key, const char *label, GtkWidget *widget)
{
    g_return_if_fail(LB_IS_DIALOG(self));
    g_return_if_fail(widget != NULL);

    gtk_widget_set_hexpand(widget, TRUE);
    lb_widget_set_name(widget, label);
    gtk_grid_attach(self->grid, g_object_new(GTK_TYPE_LABEL, "label", label, "xalign", 0.0, NULL),
                    0, self->rows, 1, 1);
    gtk_grid_attach(self->grid, widget, 1, self->rows++, 1, 1);
    lb_dialog_name_widget(self, key, widget);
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

GtkEntry *lb_dialog_add_entry(LbDialog *self, const char *key, const char *label, const char *text)
{
    g_return_val_if_fail(LB_IS_DIALOG(self), NULL);

    GtkWidget *entry = make_entry(self, text);

    lb_dialog_add_row(self, key, label, entry);
    return GTK_ENTRY(entry);
}

GtkDropDown *lb_dialog_add_choice(LbDialog *self, const char *key, const char *label,
                                  const char *const *choices)
{
    g_return_val_if_fail(LB_IS_DIALOG(self), NULL);

    GtkWidget *drop_down = gtk_drop_down_new_from_strings(choices);

    lb_dialog_add_row(self, key, label, drop_down);
    return GTK_DROP_DOWN(drop_down);
}

static void on_suggestion(GtkListBox *list, GtkListBoxRow *row, GtkEditable *entry)
{
    gtk_editable_set_text(entry, lb_row_get_id(row));
    gtk_popover_popdown(GTK_POPOVER(gtk_widget_get_ancestor(GTK_WIDGET(list), GTK_TYPE_POPOVER)));
}

GtkEntry *lb_dialog_add_suggesting_entry(LbDialog *self, const char *key, const char *label,
                                         const char *const *suggestions)
{
    g_return_val_if_fail(LB_IS_DIALOG(self), NULL);

    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4);
    GtkWidget *entry = make_entry(self, NULL);
    GtkListBox *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    GtkWidget *scroller =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", list, "propagate-natural-height", TRUE,
                     "max-content-height", 280, "width-request", 320, "hscrollbar-policy",
                     GTK_POLICY_NEVER, NULL);
    GtkWidget *button =
        g_object_new(GTK_TYPE_MENU_BUTTON, "popover",
                     g_object_new(GTK_TYPE_POPOVER, "child", scroller, "has-arrow", FALSE, NULL),
                     "visible", suggestions[0] != NULL, NULL);

    for (size_t i = 0; suggestions[i] != NULL; i++)
        lb_list_add_row(list, suggestions[i], suggestions[i], NULL, NULL, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(list), "rows");
    g_signal_connect(list, "row-activated", G_CALLBACK(on_suggestion), entry);
    lb_widget_set_name(entry, label);
    lb_widget_set_name(button, _("Pick from the list"));
    lb_widget_set_name(gtk_widget_get_first_child(button), _("Pick from the list"));
    gtk_box_append(GTK_BOX(box), entry);
    gtk_box_append(GTK_BOX(box), button);
    lb_dialog_add_row(self, key, label, box);
    lb_dialog_name_widget(self, key, entry);
    return GTK_ENTRY(entry);
}

void *lb_dialog_get_widget(LbDialog *self, const char *key)
{
    g_return_val_if_fail(LB_IS_DIALOG(self), NULL);

    return g_hash_table_lookup(self->widgets, key);
}

void *lb_dialog_get_owner(LbDialog *self)
{
    g_return_val_if_fail(LB_IS_DIALOG(self), NULL);

    return self->owner;
}

const char *lb_dialog_get(LbDialog *self, const char *key)
{
    g_return_val_if_fail(LB_IS_DIALOG(self), NULL);

    void *widget = lb_dialog_get_widget(self, key);

    if (widget == NULL)
        return NULL;
    return GTK_IS_DROP_DOWN(widget) ? lb_drop_down_get_text(widget) : gtk_editable_get_text(widget);
}

uint32_t lb_dialog_get_choice(LbDialog *self, const char *key)
{
    g_return_val_if_fail(LB_IS_DIALOG(self), 0);

    return gtk_drop_down_get_selected(lb_dialog_get_widget(self, key));
}

void lb_dialog_set_scan_target(LbDialog *self, const char *key)
{
    g_return_if_fail(LB_IS_DIALOG(self));

    self->scan_target = lb_dialog_get_widget(self, key);
}

void lb_dialog_tell(void *owner, const char *title, const char *body)
{
    lb_dialog_present(lb_dialog_new(owner, title, body, NULL, NULL));
}

/* GTK does not keep a native dialog alive, so its reference lasts until it answers. */
static void on_file_chosen(GtkNativeDialog *chooser, int response, void *owner)
{
    g_autoptr(GFile) file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser));
    const LbFileChosen chosen = g_object_get_data(G_OBJECT(chooser), "lb-chosen");

    if (response == GTK_RESPONSE_ACCEPT && file != NULL && g_file_peek_path(file) != NULL)
        chosen(owner, g_file_peek_path(file));
    g_object_unref(chooser);
}

void lb_dialog_choose_file(void *owner, const char *title, const char *suffixes,
                           LbFileChosen chosen)
{
    g_return_if_fail(suffixes != NULL);

    GtkFileChooserNative *chooser =
        gtk_file_chooser_native_new(title, GTK_WINDOW(gtk_widget_get_root(owner)),
                                    GTK_FILE_CHOOSER_ACTION_OPEN, _("Open"), _("Cancel"));
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    g_auto(GStrv) list = g_strsplit(suffixes, ";", -1);

    for (size_t i = 0; list[i] != NULL; i++)
        gtk_file_filter_add_suffix(filter, list[i]);
    gtk_file_filter_set_name(filter, suffixes);
    gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(chooser), filter);
    g_object_set_data(G_OBJECT(chooser), "lb-chosen", chosen);
    g_signal_connect_object(chooser, "response", G_CALLBACK(on_file_chosen), owner, 0);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}
