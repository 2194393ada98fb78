#include "widgets/lb-choice.h"

struct _LbChoice {
    GtkBox parent;
    int32_t selected;
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE(LbChoice, lb_choice, GTK_TYPE_BOX)

static void lb_choice_class_init(LbChoiceClass *class G_GNUC_UNUSED)
{
    changed_signal = g_signal_new("changed", LB_TYPE_CHOICE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
}

static void lb_choice_init(LbChoice *self)
{
    self->selected = -1;
    gtk_widget_add_css_class(GTK_WIDGET(self), "linked");
    gtk_widget_add_css_class(GTK_WIDGET(self), "choice");
}

void lb_choice_select(LbChoice *self, int32_t index)
{
    g_return_if_fail(LB_IS_CHOICE(self));

    GtkWidget *button = gtk_widget_get_first_child(GTK_WIDGET(self));

    self->selected = index;
    for (int32_t i = 0; button != NULL; i++, button = gtk_widget_get_next_sibling(button))
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(button), i == index);
}

static void on_clicked(GtkWidget *button, LbChoice *self)
{
    int32_t index = 0;

    while ((button = gtk_widget_get_prev_sibling(button)) != NULL)
        index++;
    lb_choice_select(self, index);
    g_signal_emit(self, changed_signal, 0);
}

void lb_choice_fill(LbChoice *self, const char *const *labels, int32_t selected)
{
    g_return_if_fail(LB_IS_CHOICE(self));

    lb_container_clear(GTK_WIDGET(self));
    for (size_t i = 0; labels[i] != NULL; i++) {
        GtkWidget *button = gtk_toggle_button_new_with_label(labels[i]);

        gtk_label_set_ellipsize(GTK_LABEL(gtk_button_get_child(GTK_BUTTON(button))),
                                PANGO_ELLIPSIZE_END);
        gtk_widget_set_hexpand(button, TRUE);
        g_signal_connect_after(button, "clicked", G_CALLBACK(on_clicked), self);
        gtk_box_append(GTK_BOX(self), button);
    }
    lb_choice_select(self, selected);
}

int32_t lb_choice_get(LbChoice *self)
{
    g_return_val_if_fail(LB_IS_CHOICE(self), 0);

    return self->selected;
}
