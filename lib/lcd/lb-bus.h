/* The parallel bus: transfers that keep the panel's timing and never drive against the module.
 *
 * The first failure sticks: the module is switched off at once, later calls do nothing, and reads
 * return 0. So a driver makes its calls in a row, and its caller asks lb_bus_check() once. */
#pragma once

#include "fixture/lb-pins.h"
#include "lcd/lb-panel.h"

typedef struct LbBus LbBus;

/* How the bus waits for the controller to finish an instruction. */
typedef enum {
    LB_PACE_FAST,     /* Polls if the panel and the fixture allow, else as LB_PACE_TIMED. */
    LB_PACE_TIMED,    /* Waits for the slowest oscillator, and never reads. */
    LB_PACE_GENEROUS, /* Waits several times as long, and never reads. */
    LB_PACE_CAREFUL,  /* Waits for the slowest oscillator, then polls as well. */
} LbPace;

/* `pins` and `panel` must outlive the bus. The module must be powered. */
LbBus *lb_bus_new(LbPins *pins, const LbPanel *panel, bool can_read);
void lb_bus_free(LbBus *self);

LB_MUST_CHECK bool lb_bus_check(const LbBus *self, GError **error);

const LbPanel *lb_bus_get_panel(const LbBus *self);

/* A word in which the driver remembers the controller's mode. It starts at 0. */
uint32_t *lb_bus_get_state(LbBus *self);

/* Returns the pace that it replaces. The bus starts at LB_PACE_TIMED. */
LbPace lb_bus_set_pace(LbBus *self, LbPace pace);

/* Whether a busy flag outlasted all patience. The bus then goes on with timed waits, so that the
 * operator still sees whatever the module makes of a pattern. A half whose select is only a guess
 * does not count. */
bool lb_bus_saw_stuck_busy(const LbBus *self);

void lb_bus_command(LbBus *self, uint32_t chip, uint8_t byte);
void lb_bus_data(LbBus *self, uint32_t chip, uint8_t byte);

/* A command that takes the time of "clear display". */
void lb_bus_slow_command(LbBus *self, uint32_t chip, uint8_t byte);

/* A command in one strobe even on a 4-bit bus, where its low half is lost. */
void lb_bus_single_command(LbBus *self, uint32_t chip, uint8_t byte);

uint8_t lb_bus_read_data(LbBus *self, uint32_t chip);

/* Reads at once, busy or not. */
uint8_t lb_bus_read_status(LbBus *self, uint32_t chip);

/* Waits until the chip has finished its instruction. */
void lb_bus_settle(LbBus *self, uint32_t chip);

/* Drives `byte` without a strobe, lets go, and returns what the idle lines then read. */
uint8_t lb_bus_echo(LbBus *self, uint8_t byte);

/* Holds RST low with the data lines released, and leaves it high. */
void lb_bus_reset(LbBus *self, uint32_t low_us, uint32_t recovery_us);

void lb_bus_wait_us(LbBus *self, uint32_t microseconds);
uint64_t lb_bus_now(const LbBus *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbBus, lb_bus_free)
