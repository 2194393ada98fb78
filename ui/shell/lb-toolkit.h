/* Starts GTK so that it draws with cairo and loads no graphics driver. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* As gtk_init_check(): false if there is no display. Whoever names another renderer in
 * GSK_RENDERER gets it, with its driver. */
G_GNUC_WARN_UNUSED_RESULT bool lb_toolkit_start(void);

/* The environment variable, and the flags in it, that switch the drivers off. */
typedef struct {
    const char *variable;
    const char *flags;
} LbDriverSwitch;

/* For GTK 4.`minor_version`. */
LbDriverSwitch lb_toolkit_get_driver_switch(uint32_t minor_version);
