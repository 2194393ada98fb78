/* A simulated module in its socket. It sees only pin levels and time, and objects to whatever its
 * datasheet forbids. Plain C with no library calls, so that a kernel module can hold one too. */
#pragma once

#include "sim/lb-sim-config.h"

enum {
    LB_SIM_RAM_BYTES = 2304
};

typedef enum {
    LB_SIM_CONTENT,
    LB_SIM_UNPOWERED_SIGNAL,
    LB_SIM_CONTENTION,
    LB_SIM_TOO_SOON,
    LB_SIM_WHILE_BUSY,
    LB_SIM_CYCLE_TIME,
    LB_SIM_PULSE_WIDTH,
    LB_SIM_ADDRESS_SETUP,
    LB_SIM_ADDRESS_HOLD,
    LB_SIM_DATA_SETUP,
    LB_SIM_DATA_HOLD,
    LB_SIM_ACCESS_TIME,
    LB_SIM_RESET_PULSE,
    LB_SIM_DOUBLE_CHANGE,
} LbSimObjection;

typedef struct {
    uint8_t ram[LB_SIM_RAM_BYTES];
    /* Registers. Each controller says what it keeps in them. */
    uint32_t flags;
    uint32_t address;
    uint32_t row;
    uint32_t offset;
    uint32_t saved;
    uint8_t latch;
    bool on;
    bool four_bit;
    /* The interface. */
    bool strobed;
    bool second_half;
    uint8_t transfer;
    uint8_t output;
    uint64_t rose;
    uint64_t fell;
    uint64_t busy_until;
    uint64_t output_from;
    uint64_t output_until;
} LbSimChip;

typedef struct {
    LbSimConfig config;
    LbSimChip chips[LB_MAX_CHIPS];
    uint32_t n_chips;
    uint32_t stuck_chip;
    uint32_t stuck_offset;
    uint32_t keys; /* Bit n: somebody presses key S(n + 1). */

    uint64_t now;
    uint32_t levels; /* As the computer sets them. */
    uint32_t driven;
    uint32_t seen; /* The control lines as the chips see them. */
    uint8_t wires; /* The data lines at the socket. */
    uint8_t host_data;
    uint64_t ready;
    uint64_t address_changed;
    uint64_t data_changed;
    uint64_t data_needed_until;
    uint64_t reset_fell;

    uint32_t objections;
    LbSimObjection first_objection;
    uint64_t first_objection_at;
    uint32_t transfers;
    uint64_t execution_ns; /* The sum of the datasheet's times for all that it was asked. */
} LbSimModule;

/* By the driver's name for it, or NULL. */
const LbSimController *lb_sim_controller_find(const char *name);

void lb_sim_init(LbSimModule *self, const LbSimConfig *config);

/* The computer drives the lines in `driven` to `levels` at `now`, which never goes back. */
void lb_sim_drive(LbSimModule *self, uint64_t now, uint32_t levels, uint32_t driven);

/* The computer reads the data lines and the keys. */
uint32_t lb_sim_sense(LbSimModule *self, uint64_t now);

/* What a logic analyser at the socket would show, without disturbing anything. */
uint32_t lb_sim_probe(const LbSimModule *self, uint64_t now, uint32_t *driven);

/* The next time after `after` at which the module changes the lines by itself, or 0. */
uint64_t lb_sim_next_change(const LbSimModule *self, uint64_t after);

/* Fills `dots`, a byte a dot and row by row. A blinking cursor is caught while it is dark. */
void lb_sim_render(const LbSimModule *self, uint8_t *dots);
bool lb_sim_is_lit(const LbSimModule *self);

/* How many bytes `ram_byte` can name. */
uint32_t lb_sim_count_ram(const LbSimConfig *config);
uint32_t lb_sim_count_chips(const LbSimConfig *config);
