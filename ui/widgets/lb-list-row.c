#include "widgets/lb-list-row.h"

struct _LbListRow {
    GtkListBoxRow parent;
    char *id;
    uint32_t number;
};

static guint button_clicked_signal;

G_DEFINE_FINAL_TYPE(LbListRow, lb_list_row, GTK_TYPE_LIST_BOX_ROW)

static void finalize(GObject *object)
{
    g_free(LB_LIST_ROW(object)->id);
    G_OBJECT_CLASS(lb_list_row_parent_class)->finalize(object);
}

static void lb_list_row_class_init(LbListRowClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    button_clicked_signal = g_signal_new("button-clicked", LB_TYPE_LIST_ROW, G_SIGNAL_RUN_LAST, 0,
                                         NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void lb_list_row_init(LbListRow *self G_GNUC_UNUSED)
{
}

LbListRow *lb_list_add_row(GtkListBox *list, const char *id, const char *title,
                           const char *subtitle, const char *badge, LbTone tone)
{
    g_return_val_if_fail(GTK_IS_LIST_BOX(list), LB_TONE_NONE);
    g_return_val_if_fail(title != NULL, NULL);

    LbListRow *row =
        g_object_new(LB_TYPE_LIST_ROW, "activatable", id != NULL, "focusable", id != NULL, NULL);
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
    row->id = g_strdup(id);
    lb_widget_set_name(GTK_WIDGET(row), title);
    gtk_list_box_append(list, GTK_WIDGET(row));
    return row;
}

const char *lb_list_row_get_id(LbListRow *self)
{
    g_return_val_if_fail(LB_IS_LIST_ROW(self), NULL);

    return self->id;
}

void lb_list_row_set_number(LbListRow *self, uint32_t number)
{
    g_return_if_fail(LB_IS_LIST_ROW(self));

    self->number = number;
    g_object_set(self, "activatable", TRUE, "focusable", TRUE, NULL);
}

uint32_t lb_list_row_get_number(LbListRow *self)
{
    g_return_val_if_fail(LB_IS_LIST_ROW(self), 0);

    return self->number;
}

static void on_button_clicked(LbListRow *self)
{
    g_signal_emit(self, button_clicked_signal, 0);
}

void lb_list_row_add_button(LbListRow *self, const char *icon, const char *name)
{
    g_return_if_fail(LB_IS_LIST_ROW(self));

    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "tooltip-text", name,
                                     "valign", GTK_ALIGN_CENTER, "has-frame", FALSE, NULL);

    lb_widget_set_name(button, name);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_button_clicked), self);
    gtk_box_append(GTK_BOX(gtk_list_box_row_get_child(GTK_LIST_BOX_ROW(self))), button);
}
