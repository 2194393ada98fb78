/* Digits for a touch screen. They go to the entry that has the focus. */
#pragma once

#include "widgets/lb-widgets.h"

#define LB_TYPE_KEYPAD (lb_keypad_get_type())
G_DECLARE_FINAL_TYPE(LbKeypad, lb_keypad, LB, KEYPAD, GtkGrid)
