/* A few choices side by side, one of them pressed. It emits "changed" when the user picks one. */
#pragma once

#include "widgets/lb-widgets.h"

#define LB_TYPE_CHOICE (lb_choice_get_type())
G_DECLARE_FINAL_TYPE(LbChoice, lb_choice, LB, CHOICE, GtkBox)

/* Replaces the choices. `selected` may be -1, for none. */
void lb_choice_fill(LbChoice *self, const char *const *labels, int32_t selected);

void lb_choice_select(LbChoice *self, int32_t index);
int32_t lb_choice_get(LbChoice *self);
