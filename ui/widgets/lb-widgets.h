/* What all of Lotbench's widgets share. No helper here takes markup: users' text stays text. */
#pragma once

#include "base/lb-error.h"
#include "widgets/lb-tone.h"

#include <adwaita.h>

/* A file that is built into the program. */
GBytes *lb_widgets_load_resource(const char *name);

/* Sets the template NAME.ui, in the program's language. */
void lb_widget_class_set_template(GtkWidgetClass *class, const char *name);

/* A widget lists its named actions in a table of these, or of structs that begin alike. */
#define LB_ACTION(Type)                                                                            \
    struct {                                                                                       \
        const char *name;                                                                          \
        void (*run)(Type * self);                                                                  \
    }

/* Defines install_actions(), for the class of that widget. */
#define LB_DEFINE_ACTIONS(Type, table)                                                             \
    static void run_action(GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED) \
    {                                                                                              \
        for (size_t i = 0; i < G_N_ELEMENTS(table); i++) {                                         \
            if (g_str_equal(name, table[i].name))                                                  \
                table[i].run((Type *)widget);                                                      \
        }                                                                                          \
    }                                                                                              \
    static void install_actions(Type##Class *class)                                                \
    {                                                                                              \
        for (size_t i = 0; i < G_N_ELEMENTS(table); i++)                                           \
            gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), table[i].name, NULL,          \
                                            run_action);                                           \
    }

/* A widget lists its template's children once, as a macro CHILDREN(X) of X(Type, name). */
#define LB_DECLARE_CHILD(Type, name) Type *name;
#define LB_BIND_CHILD(Type, name) gtk_widget_class_bind_template_child(widget_class, Self, name);
#define LB_BIND_CHILDREN(class, Type, CHILDREN)                                                    \
    do {                                                                                           \
        typedef Type Self;                                                                         \
        GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);                                    \
        CHILDREN(LB_BIND_CHILD)                                                                    \
    } while (0)
#define LB_BIND_CALLBACK(class, function)                                                          \
    gtk_widget_class_bind_template_callback(GTK_WIDGET_CLASS(class), function)

/* For screen readers. */
void lb_widget_set_name(GtkWidget *widget, const char *name);

/* GTK 4.8 shows a screen reader every page of a stack. From now on it gets only the one in view. */
void lb_widgets_hide_covered_pages(void);

void lb_widget_set_tone(GtkWidget *widget, LbTone tone);
void lb_widget_set_class(GtkWidget *widget, const char *css_class, bool present);

/* Makes it take no input meanwhile. */
void lb_widget_set_busy(GtkWidget *widget, bool busy);

/* The theme's text colour, as RGB. */
uint32_t lb_theme_get_ink(void);

/* How much larger than on the smallest screen the widget's drawings should be. */
double lb_widget_get_zoom(GtkWidget *widget);

/* Hides the label while the text is NULL or empty. */
void lb_gtk_label_show(GtkLabel *label, const char *text);
void lb_gtk_label_take(GtkLabel *label, char *text);

/* A label that wraps. `css_class` may be NULL. */
GtkWidget *lb_gtk_label_new(const char *text, const char *css_class);

/* Removes the children of a box, a list box or a grid. */
void lb_container_clear(GtkWidget *container);

/* Replaces the choices, and keeps the selected text if it is still among them. */
void lb_drop_down_fill(GtkDropDown *drop_down, const char *first, const char *const *rest);

/* The selected text, or NULL. */
const char *lb_drop_down_get_text(GtkDropDown *drop_down);
void lb_drop_down_select(GtkDropDown *drop_down, const char *text);

/* Keeps an input method from turning a scanner's keys into Chinese. */
void lb_entry_bypass_input_method(GtkEntry *entry);

/* A JPEG or PNG, scaled to `height` pixels. It may run on any thread. */
LB_MUST_CHECK GdkPixbuf *lb_picture_decode(GBytes *bytes, int height, GError **error);

GtkWidget *lb_picture_new(GdkPixbuf *pixbuf, const char *name, int height);
