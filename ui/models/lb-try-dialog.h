/* Tries a model: the electrical test, then each page of the routine, a press at a time. */
#pragma once

#include "session/lb-station.h"
#include "widgets/lb-widgets.h"

void lb_model_ask_try(GtkWidget *parent, LbStation *station, LbModel *model);
