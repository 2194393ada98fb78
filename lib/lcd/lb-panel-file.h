/* A panel as its driver and a model's profile describe it. */
#pragma once

#include "lcd/lb-panel.h"
#include "profile/lb-ini.h"

/* Reads [controller] and [timing] over the driver's defaults. `driver` and the size are set. */
void lb_panel_configure(LbPanel *self, LbIni *file);
