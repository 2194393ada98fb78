/* What the socket asks of a simulated controller, and the helpers that they share. */
#pragma once

#include "sim/lb-sim-state.h"

/* The datasheet's figures, in nanoseconds. They are stated here anew, not shared with drivers. */
typedef struct {
    uint32_t cycle;
    uint32_t high;
    uint32_t low;
    uint32_t address_setup;
    uint32_t address_hold;
    uint32_t data_setup;
    uint32_t data_hold;
    uint32_t access;
    uint32_t release;
    uint32_t power_on;
    uint32_t reset_pulse; /* 0 without a reset pin. */
    uint32_t reset_recovery;
} LbSimTiming;

struct LbSimController {
    const char *name;
    LbSimTiming timing;
    uint32_t strobes;
    uint32_t clock_khz[3]; /* By LbSimClock. Execution times are given at the typical one. */
    /* Where the datasheet gives no execution time: the longest that a compatible is known to take,
     * which a module with the slowest clock then does. */
    uint32_t borrowed_busy_ns;
    bool drives_bus_in_reset;

    uint32_t (*count_chips)(const LbSimConfig *config);
    bool (*is_strobed)(const LbSimConfig *config, uint32_t chip, uint32_t lines);
    /* At power-on, over random RAM and zeroed registers, and at each reset. */
    void (*reset)(const LbSimModule *module, LbSimChip *chip);
    /* These three return the execution time. */
    uint32_t (*command)(LbSimModule *module, LbSimChip *chip, uint8_t byte);
    uint32_t (*write)(LbSimModule *module, LbSimChip *chip, uint8_t byte);
    uint32_t (*after_read)(LbSimModule *module, LbSimChip *chip); /* `latch` has been read. */
    uint8_t (*status)(const LbSimModule *module, const LbSimChip *chip); /* Without bit 7. */
    /* Where byte `index` of the RAM behind the glass is. False past the last. */
    bool (*locate)(const LbSimConfig *config, uint32_t index, uint32_t *chip, uint32_t *offset);
    /* Sets the dots that are on; all are off before. */
    void (*render)(const LbSimModule *module, uint8_t *dots);
};

void lb_sim_object(LbSimModule *self, LbSimObjection objection);

/* RAM, with its faults. */
uint8_t lb_sim_load(const LbSimModule *self, const LbSimChip *chip, uint32_t offset);
void lb_sim_store(const LbSimModule *self, LbSimChip *chip, uint32_t offset, uint8_t byte);

/* Whether the chip is alive, out of reset and switched on. */
bool lb_sim_chip_shows(const LbSimModule *self, uint32_t chip);
bool lb_sim_in_reset(const LbSimModule *self);

void lb_sim_glyph(const LbSimModule *self, uint16_t code, uint16_t rows[16]);
