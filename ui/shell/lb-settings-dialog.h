/* The dialog of the settings. */
#pragma once

#include "session/lb-station.h"
#include "widgets/lb-widgets.h"

/* After saving, it activates "window.settings-saved" on the parent's window. */
void lb_settings_ask(GtkWidget *parent, LbStation *station);

void lb_settings_apply_theme(const LbSettings *settings);
