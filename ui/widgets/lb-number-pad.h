/* Digits for a touch screen. They go to the entry that has the focus. */
#pragma once

#include "widgets/lb-widgets.h"

#define LB_TYPE_NUMBER_PAD (lb_number_pad_get_type())
G_DECLARE_FINAL_TYPE(LbNumberPad, lb_number_pad, LB, NUMBER_PAD, GtkGrid)
