/* The dialogs that add a group to the profile in a form. `origin` is the path that it came from. */
#pragma once

#include "session/lb-station.h"
#include "widgets/lb-ini-form.h"

/* A pattern from text or from a PNG, which joins the routine if that has room. */
void lb_model_ask_pattern(LbIniForm *form, LbStation *station, const char *origin);

void lb_model_ask_limit(LbIniForm *form, LbStation *station, const char *origin);
