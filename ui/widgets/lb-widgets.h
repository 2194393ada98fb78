/* What all of Lotbench's widgets share. No helper here takes markup: users' text stays text. */
#pragma once

#include "base/lb-error.h"

#include <adwaita.h>

/* Sets the template /lotbench/NAME.ui, translated by lb_translate(). */
void lb_widget_class_set_template(void *class, const char *name);

/* A named action that calls `function` with the widget alone. */
void lb_widget_class_add_action(void *class, const char *name, GCallback function);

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
void lb_widget_set_name(void *widget, const char *name);

/* GTK 4.8 shows a screen reader every page of a stack. From now on it gets only the one in view. */
void lb_widgets_hide_covered_pages(void);

void lb_widget_show_if(void *widget, bool visible);
void lb_widget_set_class(void *widget, const char *css_class, bool present);

/* The theme's text colour, as RGB. */
uint32_t lb_theme_get_ink(void);

/* How much larger than on the smallest screen the widget's drawings should be. */
double lb_widget_get_zoom(void *widget);

/* Hides the label while the text is NULL or empty. */
void lb_gtk_label_show(GtkLabel *label, const char *text);
void lb_gtk_label_take(GtkLabel *label, char *text);

/* A label that wraps. `css_class` may be NULL. */
GtkWidget *lb_gtk_label_new(const char *text, const char *css_class);

/* Removes the children of a box, a list box or a grid. */
void lb_container_clear(void *container);

/* Adds a row with a title, and a subtitle and a badge unless they are NULL. `tone` is the badge's
 * style: "good", "bad", "warn" or "plain". A row with an `id` can be activated. */
GtkWidget *lb_list_add_row(GtkListBox *list, const char *id, const char *title,
                           const char *subtitle, const char *badge, const char *tone);
const char *lb_row_get_id(void *row);

/* Adds a button that keeps the row's id, which lb_row_get_id() then gives for the button too. */
GtkWidget *lb_row_add_button(GtkWidget *row, const char *icon, const char *name);

/* Sets one of the four tones. */
void lb_widget_set_tone(void *widget, const char *tone);

/* Replaces the choices, and keeps the selected text if it is still among them. */
void lb_drop_down_fill(GtkDropDown *drop_down, const char *first, const char *const *rest);

/* The selected text, or NULL. */
const char *lb_drop_down_get_text(GtkDropDown *drop_down);
void lb_drop_down_select(GtkDropDown *drop_down, const char *text);

/* Keeps an input method from turning a scanner's keys into Chinese. */
void lb_entry_bypass_input_method(GtkEntry *entry);

/* A JPEG or PNG, `height` pixels high. */
GtkWidget *lb_picture_new(GBytes *bytes, const char *name, int height);
