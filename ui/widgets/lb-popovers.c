#include "widgets/lb-popovers.h"

#include <gtk/gtk.h>

/* A viewport would follow the focus down the popover's list, as if that were part of the form. */
static void set_form_follows_focus(GtkWidget *popover, bool follows)
{
    GtkWidget *viewport = gtk_widget_get_ancestor(popover, GTK_TYPE_VIEWPORT);

    if (viewport != NULL)
        gtk_viewport_set_scroll_to_focus(GTK_VIEWPORT(viewport), follows);
}

/* GDK goes on making up pointer motion for a hidden surface while the pointer is where it was, and
 * a click goes to whatever had the last motion. */
static gboolean drop_surface(void *popover)
{
    if (!gtk_widget_get_visible(popover))
        gtk_widget_unrealize(popover);
    return G_SOURCE_REMOVE;
}

static gboolean on_any_mapping(GSignalInvocationHint *hint G_GNUC_UNUSED, guint n G_GNUC_UNUSED,
                               const GValue *arguments, void *data G_GNUC_UNUSED)
{
    GtkWidget *widget = g_value_get_object(arguments);

    if (!GTK_IS_POPOVER(widget))
        return TRUE;
    set_form_follows_focus(widget, !gtk_widget_get_mapped(widget));
    /* After the event that closed it, and before the next. */
    if (!gtk_widget_get_mapped(widget))
        g_idle_add_full(G_PRIORITY_HIGH, drop_surface, g_object_ref(widget), g_object_unref);
    return TRUE;
}

void lb_popovers_mend(void)
{
    g_signal_add_emission_hook(g_signal_lookup("map", GTK_TYPE_WIDGET), 0, on_any_mapping, NULL,
                               NULL);
    g_signal_add_emission_hook(g_signal_lookup("unmap", GTK_TYPE_WIDGET), 0, on_any_mapping, NULL,
                               NULL);
}
