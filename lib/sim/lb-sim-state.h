/* All that a simulated module remembers, which its socket and its controller share. Freestanding.
 */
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
