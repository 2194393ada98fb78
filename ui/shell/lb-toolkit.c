#include "shell/lb-toolkit.h"

#include <gtk/gtk.h>

enum {
    FIRST_MINOR_WITH_GDK_DISABLE = 16
};

LbDriverSwitch lb_toolkit_get_driver_switch(uint32_t minor_version)
{
    if (minor_version >= FIRST_MINOR_WITH_GDK_DISABLE)
        return (LbDriverSwitch){"GDK_DISABLE", "gl,vulkan"};
    return (LbDriverSwitch){"GDK_DEBUG", "gl-disable"};
}

/* GTK reads the variable once, as it starts. It is put back then, so that a viewer which the
 * window opens keeps its drivers. */
static bool start_without_drivers(void)
{
    const LbDriverSwitch off = lb_toolkit_get_driver_switch(gtk_get_minor_version());
    g_autofree char *before = g_strdup(g_getenv(off.variable));
    g_autofree char *flags = g_strjoin(",", off.flags, before, NULL);

    g_setenv(off.variable, flags, TRUE);

    const bool started = gtk_init_check();

    if (before != NULL)
        g_setenv(off.variable, before, TRUE);
    else
        g_unsetenv(off.variable);
    return started;
}

bool lb_toolkit_start(void)
{
    /* Nothing here needs a GPU, and cairo starts sooner and is the same everywhere. Even so, GTK
     * would load a driver as it opens the display, which doubles the window's memory. */
    g_setenv("GSK_RENDERER", "cairo", FALSE);
    if (g_ascii_strcasecmp(g_getenv("GSK_RENDERER"), "cairo") != 0)
        return gtk_init_check();
    return start_without_drivers();
}
