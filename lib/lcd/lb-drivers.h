/* The list of drivers. None of them uses it. */
#pragma once

#include "lcd/lb-driver.h"

LB_MUST_CHECK const LbDriver *lb_driver_find(const char *name, GError **error);
