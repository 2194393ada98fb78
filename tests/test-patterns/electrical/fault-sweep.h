/* Gives a simulated module one fault after another and runs the automatic test on each. */
#pragma once

#include "lb-test-rig.h"

typedef struct {
    uint32_t tried;
    uint32_t detected; /* The module failed, */
    uint32_t named;    /* and the diagnosis names the line and its pin, or the bit and its level. */
} Sweep;

/* Every single fault of a data line, a control line, a chip and the busy flag. Prints each that is
 * not detected, and with `must_name` each that is not named. */
Sweep sweep_bus(LbModel *model, const char *fixture_text, bool must_name);

/* Twice the number of bits of the RAM behind the glass. */
uint32_t sweep_count_ram_faults(LbModel *model);

/* Adds RAM fault number `index` to the sweep. */
void sweep_ram_fault(Sweep *sweep, LbModel *model, uint32_t index);
