#include "sim/lb-sim-controller.h"

void lb_sim_object(LbSimModule *self, LbSimObjection objection)
{
    if (self->objections++ == 0) {
        self->first_objection = objection;
        self->first_objection_at = self->now;
    }
}

uint8_t lb_sim_load(const LbSimModule *self, const LbSimChip *chip, uint32_t offset)
{
    const LbSimFaults *faults = &self->config.faults;
    const uint32_t byte = chip->ram[offset & ~faults->address_stuck];
    const uint32_t bit = 1U << faults->ram_bit;

    if (!faults->ram_stuck || chip != &self->chips[self->stuck_chip] ||
        offset != self->stuck_offset)
        return (uint8_t)byte;
    return (uint8_t)(faults->ram_level ? byte | bit : byte & ~bit);
}

void lb_sim_store(const LbSimModule *self, LbSimChip *chip, uint32_t offset, uint8_t byte)
{
    chip->ram[offset & ~self->config.faults.address_stuck] = byte;
}

bool lb_sim_in_reset(const LbSimModule *self)
{
    return self->config.controller->timing.reset_pulse != 0 && (self->seen & LB_PIN_RST) == 0;
}

bool lb_sim_chip_shows(const LbSimModule *self, uint32_t chip)
{
    return (self->config.faults.dead_chips >> chip & 1) == 0 && self->chips[chip].on &&
           !lb_sim_in_reset(self);
}

void lb_sim_glyph(const LbSimModule *self, uint16_t code, uint16_t rows[16])
{
    for (size_t y = 0; y < 16; y++)
        rows[y] = 0;
    if (self->config.rom != NULL)
        self->config.rom(self->config.rom_context, code, rows);
}
