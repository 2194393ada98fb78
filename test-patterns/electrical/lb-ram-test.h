/* The test of the RAM behind the glass. */
#pragma once

#include "electrical/lb-diagnosis.h"

/* Holds every bit at 0 and at 1, and gives every byte a value of its own, so that two addresses
 * which reach one cell are found. Returns whether it found a fault. */
bool lb_ram_test_find_fault(LbBus *bus, const LbModel *model, LbDiagnosis *diagnosis);
