#include "widgets/lb-number-pad.h"

#define ERASE "⌫"
#define NEXT "→"

struct _LbNumberPad {
    GtkGrid parent;
};

G_DEFINE_FINAL_TYPE(LbNumberPad, lb_number_pad, GTK_TYPE_GRID)

static void on_clicked(GtkButton *button)
{
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(GTK_WIDGET(button)));
    const char *key = gtk_button_get_label(button);

    if (focus == NULL || !GTK_IS_TEXT(focus))
        return;
    if (g_str_equal(key, ERASE)) {
        g_signal_emit_by_name(focus, "backspace");
    } else if (g_str_equal(key, NEXT)) {
        g_signal_emit_by_name(focus, "activate");
    } else {
        gtk_editable_delete_selection(GTK_EDITABLE(focus));
        g_signal_emit_by_name(focus, "insert-at-cursor", key);
    }
}

static void lb_number_pad_class_init(LbNumberPadClass *class G_GNUC_UNUSED)
{
}

static void lb_number_pad_init(LbNumberPad *self)
{
    static const char *const keys[] = {"1", "2", "3",  "4", ERASE, "5", "6",
                                       "7", "8", NEXT, "9", "0",   "."};

    g_object_set(self, "row-spacing", 4, "column-spacing", 4, "column-homogeneous", TRUE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "number-pad");
    for (int i = 0; i < (int)G_N_ELEMENTS(keys); i++) {
        GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", keys[i], "focusable", FALSE,
                                         "focus-on-click", FALSE, NULL);

        g_signal_connect(button, "clicked", G_CALLBACK(on_clicked), NULL);
        gtk_grid_attach(GTK_GRID(self), button, i % 5, i / 5, g_str_equal(keys[i], ".") ? 2 : 1,
                        g_str_equal(keys[i], NEXT) ? 2 : 1);
    }
}
