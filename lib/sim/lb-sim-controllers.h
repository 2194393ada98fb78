/* The list of simulated controllers. None of them uses it. */
#pragma once

#include "sim/lb-sim-config.h"

/* By the driver's name for it, or NULL. */
const LbSimController *lb_sim_controller_find(const char *name);
