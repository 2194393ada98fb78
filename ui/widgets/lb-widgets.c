#include "widgets/lb-widgets.h"

#include "lb-ui-resources.h"
#include "widgets/lb-template.h"

GBytes *lb_widgets_load_resource(const char *name)
{
    g_return_val_if_fail(name != NULL, NULL);

    g_autofree char *path = g_strconcat("/lotbench/", name, NULL);
    g_autoptr(GError) error = NULL;
    GBytes *bytes = g_resource_lookup_data(lb_ui_get_resource(), path, 0, &error);

    if (bytes == NULL)
        g_error("%s", error->message);
    return bytes;
}

void lb_widget_class_set_template(GtkWidgetClass *class, const char *name)
{
    g_return_if_fail(GTK_IS_WIDGET_CLASS(class));
    g_return_if_fail(name != NULL);

    g_autofree char *file = g_strconcat(name, ".ui", NULL);
    g_autoptr(GBytes) xml = lb_widgets_load_resource(file);
    g_autoptr(GError) error = NULL;
    char *text = lb_template_translate(g_bytes_get_data(xml, NULL), lb_translate, &error);

    if (text == NULL)
        g_error("%s: %s", file, error->message);

    g_autoptr(GBytes) translated = g_bytes_new_take(text, strlen(text));

    gtk_widget_class_set_template(class, translated);
}

void lb_widget_set_name(GtkWidget *widget, const char *name)
{
    g_return_if_fail(GTK_IS_WIDGET(widget));

    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

static gboolean on_any_map(GSignalInvocationHint *hint G_GNUC_UNUSED, guint n G_GNUC_UNUSED,
                           const GValue *arguments, void *data G_GNUC_UNUSED)
{
    GtkWidget *mapped = g_value_get_object(arguments);
    GtkWidget *stack = gtk_widget_get_parent(mapped);

    if (!GTK_IS_STACK(stack) && !ADW_IS_VIEW_STACK(stack))
        return TRUE;
    for (GtkWidget *page = gtk_widget_get_first_child(stack); page != NULL;
         page = gtk_widget_get_next_sibling(page))
        gtk_accessible_update_state(GTK_ACCESSIBLE(page), GTK_ACCESSIBLE_STATE_HIDDEN,
                                    page != mapped, -1);
    return TRUE;
}

void lb_widgets_hide_covered_pages(void)
{
    g_signal_add_emission_hook(g_signal_lookup("map", GTK_TYPE_WIDGET), 0, on_any_map, NULL, NULL);
}

void lb_widget_set_class(GtkWidget *widget, const char *css_class, bool present)
{
    g_return_if_fail(GTK_IS_WIDGET(widget));

    if (present)
        gtk_widget_add_css_class(widget, css_class);
    else
        gtk_widget_remove_css_class(widget, css_class);
}

void lb_widget_set_tone(GtkWidget *widget, LbTone tone)
{
    g_return_if_fail(GTK_IS_WIDGET(widget));

    static const struct {
        LbTone tone;
        const char *css_class;
    } styles[] = {{LB_TONE_PLAIN, "plain"},
                  {LB_TONE_GOOD, "good"},
                  {LB_TONE_WARN, "warn"},
                  {LB_TONE_BAD, "bad"}};

    for (size_t i = 0; i < G_N_ELEMENTS(styles); i++)
        lb_widget_set_class(widget, styles[i].css_class, tone == styles[i].tone);
}

void lb_widget_set_busy(GtkWidget *widget, bool busy)
{
    g_return_if_fail(GTK_IS_WIDGET(widget));

    GtkRoot *root = gtk_widget_get_root(widget);
    GtkWidget *focus = root != NULL ? gtk_root_get_focus(root) : NULL;

    /* An insensitive entry would never hear that it has lost the focus. */
    if (busy && focus != NULL && gtk_widget_is_ancestor(focus, widget))
        gtk_root_set_focus(root, NULL);
    gtk_widget_set_sensitive(widget, !busy);
}

uint32_t lb_theme_get_ink(void)
{
    return adw_style_manager_get_dark(adw_style_manager_get_default()) ? 0xFFFFFF : 0x2E3436;
}

double lb_widget_get_zoom(GtkWidget *widget)
{
    g_return_val_if_fail(GTK_IS_WIDGET(widget), 1);

    return gtk_widget_has_css_class(GTK_WIDGET(gtk_widget_get_root(widget)), "large") ? 1.4 : 1;
}

void lb_gtk_label_show(GtkLabel *label, const char *text)
{
    g_return_if_fail(GTK_IS_LABEL(label));

    g_autofree char *valid = g_utf8_make_valid(text != NULL ? text : "", -1);

    if (!g_str_equal(valid, gtk_label_get_text(label)))
        gtk_label_set_text(label, valid);
    gtk_widget_set_visible(GTK_WIDGET(label), *valid != '\0');
}

void lb_gtk_label_take(GtkLabel *label, char *text)
{
    g_return_if_fail(GTK_IS_LABEL(label));

    lb_gtk_label_show(label, text);
    g_free(text);
}

GtkWidget *lb_gtk_label_new(const char *text, const char *css_class)
{
    /* Without a least width, GTK shapes the text a letter at a time to find one. */
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                    PANGO_WRAP_WORD_CHAR, "width-chars", 8, NULL);

    lb_gtk_label_show(GTK_LABEL(label), text);
    if (css_class != NULL)
        gtk_widget_add_css_class(label, css_class);
    return label;
}

void lb_container_clear(GtkWidget *container)
{
    g_return_if_fail(GTK_IS_WIDGET(container));

    GtkWidget *child = NULL;

    while ((child = gtk_widget_get_first_child(container)) != NULL) {
        if (GTK_IS_LIST_BOX(container))
            gtk_list_box_remove(GTK_LIST_BOX(container), child);
        else if (GTK_IS_GRID(container))
            gtk_grid_remove(GTK_GRID(container), child);
        else if (GTK_IS_FLOW_BOX(container))
            gtk_flow_box_remove(GTK_FLOW_BOX(container), child);
        else
            gtk_box_remove(GTK_BOX(container), child);
    }
}

const char *lb_drop_down_get_text(GtkDropDown *drop_down)
{
    g_return_val_if_fail(GTK_IS_DROP_DOWN(drop_down), NULL);

    GtkStringObject *item = gtk_drop_down_get_selected_item(drop_down);

    return item != NULL ? gtk_string_object_get_string(item) : NULL;
}

void lb_drop_down_select(GtkDropDown *drop_down, const char *text)
{
    g_return_if_fail(GTK_IS_DROP_DOWN(drop_down));

    GListModel *model = gtk_drop_down_get_model(drop_down);

    for (guint i = 0; text != NULL && i < g_list_model_get_n_items(model); i++) {
        if (g_ascii_strcasecmp(gtk_string_list_get_string(GTK_STRING_LIST(model), i), text) == 0)
            gtk_drop_down_set_selected(drop_down, i);
    }
}

void lb_drop_down_fill(GtkDropDown *drop_down, const char *first, const char *const *rest)
{
    g_return_if_fail(drop_down != NULL);

    g_autofree char *selected = g_strdup(lb_drop_down_get_text(drop_down));
    g_autoptr(GtkStringList) list = gtk_string_list_new(rest);

    if (first != NULL)
        gtk_string_list_splice(list, 0, 0, (const char *const[]){first, NULL});
    g_object_freeze_notify(G_OBJECT(drop_down));
    gtk_drop_down_set_model(drop_down, G_LIST_MODEL(list));
    lb_drop_down_select(drop_down, selected);
    g_object_thaw_notify(G_OBJECT(drop_down));
}

void lb_entry_bypass_input_method(GtkEntry *entry)
{
    g_return_if_fail(entry != NULL);

    g_object_set(entry, "im-module", "gtk-im-context-simple", NULL);
}

GdkPixbuf *lb_picture_decode(GBytes *bytes, int height, GError **error)
{
    g_return_val_if_fail(bytes != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(GInputStream) stream = g_memory_input_stream_new_from_bytes(bytes);

    return gdk_pixbuf_new_from_stream_at_scale(stream, 2 * height, height, TRUE, NULL, error);
}

GtkWidget *lb_picture_new(GdkPixbuf *pixbuf, const char *name, int height)
{
    g_return_val_if_fail(GDK_IS_PIXBUF(pixbuf), NULL);

    GtkWidget *picture = gtk_picture_new_for_pixbuf(pixbuf);

    gtk_picture_set_alternative_text(GTK_PICTURE(picture), name);
    gtk_widget_set_size_request(picture, -1, height);
    return picture;
}
