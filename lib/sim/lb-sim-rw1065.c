/* A simulated RW1065, after the module sheet and the KS0108. `address` is the column, `row` the
 * page, `offset` the start line and `saved` the column at which modify-read began. */
#include "sim/lb-sim-controller.h"

enum {
    ALL_ON = 1 << 1,
    REVERSE = 1 << 2,
    EXTENDED = 1 << 3,
    ASLEEP = 1 << 4,
    MODIFY_READ = 1 << 5,
    AWAITS_OPTIONS = 1 << 6,
    HALF_DUTY = 1 << 7,
};

static uint32_t count_chips(const LbSimConfig *config)
{
    return config->wiring.column_runs_on ? 1 : 2;
}

static uint32_t count_columns(const LbSimConfig *config)
{
    return config->wiring.column_runs_on ? 128 : 64;
}

static bool is_strobed(const LbSimConfig *config, uint32_t chip, uint32_t lines)
{
    (void)config;
    return (lines & LB_PIN_E) != 0 && ((lines & LB_PIN_CS) != 0) == (chip == 1);
}

static void reset(const LbSimModule *module, LbSimChip *chip)
{
    (void)module;
    chip->on = false;
    chip->offset = 0;
    chip->flags = 0;
}

static void extended_command(LbSimChip *chip, uint8_t byte)
{
    if (byte == 0x02) {
        chip->flags &= ~(uint32_t)ASLEEP;
    } else if (byte == 0x03) {
        chip->flags |= ASLEEP;
    } else if (byte == 0x05) {
        chip->flags |= AWAITS_OPTIONS;
    } else if (byte == 0x08) {
        chip->flags |= MODIFY_READ;
        chip->saved = chip->address;
    } else if (byte == 0x0E && (chip->flags & MODIFY_READ) != 0) {
        chip->flags &= ~(uint32_t)MODIFY_READ;
        chip->address = chip->saved;
    }
}

static uint32_t command(LbSimModule *module, LbSimChip *chip, uint8_t byte)
{
    (void)module;
    if ((chip->flags & AWAITS_OPTIONS) != 0) {
        chip->flags &= ~(uint32_t)(AWAITS_OPTIONS | ALL_ON | REVERSE | HALF_DUTY);
        chip->flags |= (byte & (uint32_t)(ALL_ON | REVERSE)) | ((byte & 1) == 0 ? HALF_DUTY : 0U);
    } else if (byte >> 1 == 0x06) {
        chip->flags = (chip->flags & ~(uint32_t)EXTENDED) | ((byte & 1) != 0 ? EXTENDED : 0U);
    } else if ((chip->flags & EXTENDED) != 0) {
        extended_command(chip, byte);
    } else if (byte >> 1 == 0x1F) {
        chip->on = (byte & 1) != 0;
    } else if (byte >> 6 == 1) {
        chip->address = byte & 0x3FU;
    } else if (byte >> 3 == 0x17) {
        chip->row = byte & 7U;
    } else if (byte >> 6 == 3) {
        chip->offset = byte & 0x3FU;
    }
    return 0;
}

static uint32_t write_data(LbSimModule *module, LbSimChip *chip, uint8_t byte)
{
    lb_sim_store(module, chip, chip->row * count_columns(&module->config) + chip->address, byte);
    chip->address = (chip->address + 1) % count_columns(&module->config);
    return 0;
}

static uint32_t after_read(LbSimModule *module, LbSimChip *chip)
{
    const uint32_t columns = count_columns(&module->config);

    chip->latch = lb_sim_load(module, chip, chip->row * columns + chip->address);
    if ((chip->flags & MODIFY_READ) == 0)
        chip->address = (chip->address + 1) % columns;
    return 0;
}

static uint8_t status(const LbSimModule *module, const LbSimChip *chip)
{
    return (uint8_t)((chip->on ? 0 : 0x20) | (lb_sim_in_reset(module) ? 0x10 : 0));
}

/* Page by page, from the left of the glass. */
static bool locate(const LbSimConfig *config, uint32_t index, uint32_t *chip, uint32_t *offset)
{
    const uint32_t columns = count_columns(config);
    const uint32_t x = index & 127;

    *chip = (x / columns) ^ (config->wiring.chips_reversed && columns == 64 ? 1 : 0);
    *offset =
        (index >> 7) * columns + ((config->wiring.mirrored >> *chip & 1) != 0 ? ~x : x) % columns;
    return index < 1024;
}

static void render(const LbSimModule *module, uint8_t *dots)
{
    for (uint32_t dot = 0; dot < 128 * 64; dot++) {
        uint32_t index = 0;
        uint32_t offset = 0;

        locate(&module->config, dot & 127, &index, &offset);

        const LbSimChip *chip = &module->chips[index];
        const uint32_t line = ((dot >> 7) + chip->offset) & 63;
        const uint32_t byte =
            lb_sim_load(module, chip, (line >> 3) * count_columns(&module->config) + offset);
        const bool set = (byte >> (line & 7) & 1) != ((chip->flags & REVERSE) != 0);

        if (lb_sim_chip_shows(module, index) && (chip->flags & ASLEEP) == 0 &&
            ((chip->flags & HALF_DUTY) == 0 || dot < 128 * 32))
            dots[dot] = set || (chip->flags & ALL_ON) != 0;
    }
}

const LbSimController lb_sim_rw1065 = {
    .name = "RW1065",
    .timing = {.cycle = 900,
               .high = 360,
               .low = 450,
               .data_setup = 100,
               .access = 350,
               .release = 300,
               .reset_pulse = 2000,
               .reset_recovery = 2000},
    .strobes = LB_PIN_E,
    .borrowed_busy_ns = 60000,
    .count_chips = count_chips,
    .is_strobed = is_strobed,
    .reset = reset,
    .command = command,
    .write = write_data,
    .after_read = after_read,
    .status = status,
    .locate = locate,
    .render = render,
};
