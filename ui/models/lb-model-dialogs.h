/* The dialogs that add a group to the profile in a form. `owner` is the widget above which they
 * open. */
#pragma once

#include "widgets/lb-ini-form.h"

/* A pattern from text or from a PNG, which joins the routine if that has room. */
void lb_model_ask_pattern(LbIniForm *form, const char *origin);

void lb_model_ask_limit(LbIniForm *form, const char *origin);
