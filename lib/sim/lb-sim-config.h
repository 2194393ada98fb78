/* What a simulated module is, and what is wrong with it. Freestanding. */
#pragma once

#include "fixture/lb-signal.h"

enum {
    LB_MAX_CHIPS = 3
};

/* How the glass and the connector are joined to the controller: the facts that a profile states
 * and a datasheet may leave open. Drivers and simulators each draw their own conclusions. */
typedef struct {
    bool four_bit;       /* DB0 to DB3 are not connected. */
    bool split_row;      /* One row of characters is wired as two half rows. */
    bool chips_reversed; /* The first chip is on the right. */
    bool column_runs_on; /* One chip, whose column counts on past 63. */
    bool sed_status;     /* Status and wrap as in SED1520's datasheet, not SBN1661G's. */
    bool selects_low;    /* A chip is selected while its select line is low. */
    uint32_t mirrored;   /* Bit n: chip n's segments run from right to left. */
} LbWiring;

/* What the fixture reads on a data line that nobody drives. */
typedef enum {
    LB_IDLE_HOLD,
    LB_IDLE_PULL_UP,
    LB_IDLE_PULL_DOWN,
    LB_IDLE_UNKNOWN, /* The simulator holds. */
} LbIdleBus;

typedef enum {
    LB_SIM_CLOCK_TYPICAL,
    LB_SIM_CLOCK_SLOWEST,
    LB_SIM_CLOCK_FASTEST,
} LbSimClock;

/* All zeros is a good module. Sets of lines are LB_PIN() bits. */
typedef struct {
    uint32_t stuck_low;
    uint32_t stuck_high;
    uint32_t open;
    uint32_t shorted; /* Data lines that are joined. Low wins. */
    uint32_t dead_chips;
    bool absent; /* The socket is empty. */
    bool busy_stuck;
    bool busy_never;
    bool ram_stuck;
    bool ram_level;
    uint32_t ram_byte; /* Counts the RAM behind the glass from the top left. */
    uint32_t ram_bit;
    uint32_t address_stuck; /* Bits of the RAM's address that stay low. */
    uint32_t keys_stuck;
    uint32_t keys_open;
    bool backlight_dead;
    bool missing_rows[64];
    bool missing_columns[200];
    LbSimClock clock;
} LbSimFaults;

/* Fills `rows` with the ROM's shape for `code`; the lowest bit of a row is its right dot. */
typedef void (*LbSimRom)(const void *context, uint16_t code, uint16_t rows[16]);

typedef struct LbSimController LbSimController;

typedef struct {
    const LbSimController *controller;
    uint32_t width; /* In dots. */
    uint32_t height;
    LbWiring wiring;
    LbSimFaults faults;
    LbSimRom rom; /* May be NULL, for blank glyphs. */
    const void *rom_context;
    uint32_t shifter_lines; /* Those that the fixture's data shifter has. */
    LbIdleBus idle_bus;
    uint32_t seed; /* For what RAM holds at power-on. */
} LbSimConfig;
