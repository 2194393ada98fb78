/* Small questions to a controller, and the search for the wire that spoils their answers. */
#pragma once

#include "electrical/lb-diagnosis.h"
#include "lcd/lb-display.h"

/* Whether the chip is idle and its status follows two instructions. */
bool lb_probe_status(LbBus *bus, uint32_t chip);

/* Walks a one and a zero through the chip's first bytes. Returns after how many dummy reads they
 * came back, or -1 if they did not. */
int32_t lb_probe_data(LbBus *bus, uint32_t chip);

/* The first run of a chip's RAM. */
LbRamRun lb_probe_first_run(const LbPanel *panel, uint32_t chip);

/* Whether the chip leaves every data line alone when it is read. */
bool lb_probe_is_silent(LbBus *bus, const LbFixture *fixture, uint32_t chip);

/* Looks for a stuck or shorted data line, or a stuck strobe, without the controller's help. What it
 * can see depends on how the fixture's idle bus behaves. */
bool lb_probe_find_wire_fault(LbBus *bus, const LbFixture *fixture, const LbModel *model,
                              LbDiagnosis *diagnosis);

/* Names the cause once a read-back has failed. The controller must be fresh from power-on, since a
 * bad wire may have turned its instructions into others. False if the bus is not to blame. */
bool lb_probe_find_bus_fault(LbBus *bus, const LbFixture *fixture, const LbModel *model,
                             LbDiagnosis *diagnosis);
