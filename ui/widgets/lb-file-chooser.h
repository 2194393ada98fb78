/* Asks for a file to open. */
#pragma once

#include "session/lb-station.h"
#include "widgets/lb-widgets.h"

typedef void (*LbFileChosen)(GtkWidget *parent, const char *path);

/* `suffixes` are such as "png;jpg". `chosen` is not called if the user cancels. */
void lb_file_chooser_ask(GtkWidget *parent, LbStation *station, const char *title,
                         const char *suffixes, LbFileChosen chosen);
