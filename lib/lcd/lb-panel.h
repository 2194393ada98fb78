/* What the bus and a driver need to know of a model: its glass, its wiring and its timing. */
#pragma once

#include "fixture/lb-signal.h"
#include "lcd/lb-rom.h"
#include "sim/lb-sim-config.h"

typedef struct LbDriver LbDriver;

/* Nanoseconds on the pins, microseconds inside the controller. */
typedef struct {
    uint32_t cycle_ns;
    uint32_t high_ns;
    uint32_t low_ns;
    uint32_t setup_ns; /* Of RS, RW and the selects, before the strobe rises. */
    uint32_t hold_ns;
    uint32_t data_setup_ns;
    uint32_t access_ns;
    uint32_t release_ns; /* Until the module has let go of the bus after a read. */
    uint32_t command_us; /* At the typical oscillator. Polling starts then. */
    uint32_t command_max_us;
    uint32_t clear_us;
    uint32_t clear_max_us;
    uint32_t power_on_ms;
    bool poll; /* Use the busy flag where the fixture can read. */
} LbTiming;

/* How one controller chip is addressed. */
typedef struct {
    uint32_t select; /* The control lines that are high while it is addressed. */
    uint32_t strobe;
} LbChip;

typedef struct {
    const LbDriver *driver;
    uint32_t width; /* In dots. */
    uint32_t height;
    uint32_t columns; /* In characters, half-width ones on ST7920; 0 without a ROM. */
    uint32_t rows;
    const LbRom *rom;
    LbWiring wiring;
    uint32_t signals;     /* Control lines beside RS, RW and those of its chips. */
    bool halves_unproven; /* No document says how the second chip is selected. */
    uint32_t dummy_reads;
    LbTiming timing;
    LbChip chips[LB_MAX_CHIPS + 1];
    uint32_t n_chips;
    bool can_deselect; /* Then `chips[n_chips]` addresses none of them. */
} LbPanel;

/* The line that tells a chip from the others. */
uint32_t lb_panel_get_select(const LbPanel *self, uint32_t chip);

/* The data lines that are wired. */
uint32_t lb_panel_get_data_lines(const LbPanel *self);

/* Every data and control line that the module needs. */
uint32_t lb_panel_get_signals(const LbPanel *self);
