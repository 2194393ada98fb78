/* The dialog of the settings. */
#pragma once

#include "session/lb-station.h"

/* After saving, it activates "window.settings-saved" on `owner`. */
void lb_settings_ask(void *owner, LbStation *station);

void lb_settings_apply_theme(const LbSettings *settings);
