#include "widgets/lb-widgets.h"

#include "lb-ui-resources.h"

#define ROW_ID "lb-id"

static gboolean translate_match(const GMatchInfo *match, GString *result, void *data G_GNUC_UNUSED)
{
    g_autofree char *original = g_match_info_fetch(match, 1);
    g_autofree char *escaped = g_markup_escape_text(_(original), -1);

    g_string_append_printf(result, ">%s<", escaped);
    return FALSE;
}

void lb_widget_class_set_template(void *class, const char *name)
{
    g_autofree char *path = g_strdup_printf("/lotbench/%s.ui", name);
    g_autoptr(GBytes) xml = g_resource_lookup_data(lb_ui_get_resource(), path, 0, NULL);
    g_autoptr(GRegex) marked = g_regex_new(" translatable=\"yes\">([^<]*)<", 0, 0, NULL);
    char *text = g_regex_replace_eval(marked, g_bytes_get_data(xml, NULL), -1, 0, 0,
                                      translate_match, NULL, NULL);
    g_autoptr(GBytes) translated = g_bytes_new_take(text, strlen(text));

    gtk_widget_class_set_template(class, translated);
}

static GHashTable *action_functions;

static void activate(GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
    ((void (*)(GtkWidget *))g_hash_table_lookup(action_functions, name))(widget);
}

void lb_widget_class_add_action(void *class, const char *name, GCallback function)
{
    if (action_functions == NULL)
        action_functions = g_hash_table_new(g_str_hash, g_str_equal);
    g_hash_table_insert(action_functions, g_strdup(name), function);
    gtk_widget_class_install_action(class, name, NULL, activate);
}

void lb_widget_set_name(void *widget, const char *name)
{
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

void lb_widget_show_if(void *widget, bool visible)
{
    gtk_widget_set_visible(GTK_WIDGET(widget), visible);
}

void lb_widget_set_class(void *widget, const char *css_class, bool present)
{
    if (present)
        gtk_widget_add_css_class(GTK_WIDGET(widget), css_class);
    else
        gtk_widget_remove_css_class(GTK_WIDGET(widget), css_class);
}

void lb_widget_set_tone(void *widget, const char *tone)
{
    static const char *const tones[] = {"good", "bad", "warn", "plain"};

    for (size_t i = 0; i < G_N_ELEMENTS(tones); i++)
        lb_widget_set_class(widget, tones[i], g_strcmp0(tone, tones[i]) == 0);
}

uint32_t lb_theme_get_ink(void)
{
    return adw_style_manager_get_dark(adw_style_manager_get_default()) ? 0xFFFFFF : 0x2E3436;
}

double lb_widget_get_zoom(void *widget)
{
    return gtk_widget_has_css_class(GTK_WIDGET(gtk_widget_get_root(widget)), "large") ? 1.4 : 1;
}

void lb_gtk_label_show(GtkLabel *label, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text != NULL ? text : "", -1);

    if (!g_str_equal(valid, gtk_label_get_text(label)))
        gtk_label_set_text(label, valid);
    lb_widget_show_if(label, *valid != '\0');
}

void lb_gtk_label_take(GtkLabel *label, char *text)
{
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

void lb_container_clear(void *container)
{
    GtkWidget *child = NULL;

    while ((child = gtk_widget_get_first_child(container)) != NULL) {
        if (GTK_IS_LIST_BOX(container))
            gtk_list_box_remove(container, child);
        else if (GTK_IS_GRID(container))
            gtk_grid_remove(container, child);
        else if (GTK_IS_FLOW_BOX(container))
            gtk_flow_box_remove(container, child);
        else
            gtk_box_remove(container, child);
    }
}

GtkWidget *lb_list_add_row(GtkListBox *list, const char *id, const char *title,
                           const char *subtitle, const char *badge, const char *tone)
{
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "activatable", id != NULL, "focusable",
                                  id != NULL, NULL);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    GtkWidget *texts = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL,
                                    "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, NULL);

    gtk_box_append(GTK_BOX(texts), lb_gtk_label_new(title, NULL));
    if (subtitle != NULL && *subtitle != '\0')
        gtk_box_append(GTK_BOX(texts), lb_gtk_label_new(subtitle, "detail"));
    gtk_box_append(GTK_BOX(box), texts);
    if (badge != NULL) {
        GtkWidget *label =
            g_object_new(GTK_TYPE_LABEL, "label", badge, "valign", GTK_ALIGN_CENTER, NULL);

        gtk_widget_add_css_class(label, "badge");
        lb_widget_set_tone(label, tone);
        gtk_box_append(GTK_BOX(box), label);
    }
    gtk_list_box_row_set_child(GTK_LIST_BOX_ROW(row), box);
    g_object_set_data_full(G_OBJECT(row), ROW_ID, g_strdup(id), g_free);
    lb_widget_set_name(row, title);
    gtk_list_box_append(list, row);
    return row;
}

const char *lb_row_get_id(void *row)
{
    return g_object_get_data(G_OBJECT(row), ROW_ID);
}

GtkWidget *lb_row_add_button(GtkWidget *row, const char *icon, const char *name)
{
    g_return_val_if_fail(row != NULL, NULL);

    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "tooltip-text", name,
                                     "valign", GTK_ALIGN_CENTER, "has-frame", FALSE, NULL);

    lb_widget_set_name(button, name);
    g_object_set_data_full(G_OBJECT(button), ROW_ID,
                           g_strdup(g_object_get_data(G_OBJECT(row), ROW_ID)), g_free);
    gtk_box_append(GTK_BOX(gtk_list_box_row_get_child(GTK_LIST_BOX_ROW(row))), button);
    return button;
}

const char *lb_drop_down_get_text(GtkDropDown *drop_down)
{
    GtkStringObject *item = gtk_drop_down_get_selected_item(drop_down);

    return item != NULL ? gtk_string_object_get_string(item) : NULL;
}

void lb_drop_down_select(GtkDropDown *drop_down, const char *text)
{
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

GtkWidget *lb_picture_new(GBytes *bytes, const char *name, int height)
{
    g_return_val_if_fail(bytes != NULL, NULL);

    g_autoptr(GInputStream) stream = g_memory_input_stream_new_from_bytes(bytes);
    g_autoptr(GdkPixbuf) pixbuf =
        gdk_pixbuf_new_from_stream_at_scale(stream, 2 * height, height, TRUE, NULL, NULL);
    GtkWidget *picture = gtk_picture_new_for_pixbuf(pixbuf);

    gtk_picture_set_alternative_text(GTK_PICTURE(picture), name);
    gtk_widget_set_size_request(picture, -1, height);
    return picture;
}
