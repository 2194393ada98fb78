/* Two simulated SBN1661G. `address` is the column, `row` the page, `offset` the start line and
 * `saved` the column at which modify-read began. With `sed_status` they follow the SED1520
 * datasheet wherever the two disagree. */
#include "sim/lb-sim-controller.h"

enum {
    COLUMNS = 80,
    SEGMENTS = 61,
    STRIDE = 128,
};

enum {
    INVERTED = 1 << 0,
    STATIC_DRIVE = 1 << 1,
    HALF_DUTY = 1 << 2,
    MODIFY_READ = 1 << 3,
};

static uint32_t count_chips(const LbSimConfig *config)
{
    (void)config;
    return 2;
}

static bool is_strobed(const LbSimConfig *config, uint32_t chip, uint32_t lines)
{
    (void)config;
    return (lines & (chip == 0 ? LB_PIN_CS1 : LB_PIN_CS2)) != 0;
}

static void soft_reset(const LbSimModule *module, LbSimChip *chip)
{
    chip->offset = 0;
    chip->row = module->config.wiring.sed_status ? 0 : 3;
    if (module->config.wiring.sed_status)
        chip->address = 0;
}

static void reset(const LbSimModule *module, LbSimChip *chip)
{
    soft_reset(module, chip);
    chip->on = false;
    chip->address = 0;
    chip->flags = 0;
}

static void set_flag(LbSimChip *chip, uint32_t flag, bool on)
{
    chip->flags = (chip->flags & ~flag) | (on ? flag : 0);
}

static uint32_t command(LbSimModule *module, LbSimChip *chip, uint8_t byte)
{
    const bool bit = (byte & 1) != 0;

    if (byte < COLUMNS) {
        chip->address = byte;
    } else if (byte >> 1 == 0xA0 >> 1) {
        set_flag(chip, INVERTED, bit);
    } else if (byte >> 1 == 0xA4 >> 1) {
        set_flag(chip, STATIC_DRIVE, bit);
    } else if (byte >> 1 == 0xA8 >> 1) {
        set_flag(chip, HALF_DUTY, !bit);
    } else if (byte >> 1 == 0xAE >> 1) {
        chip->on = bit;
    } else if (byte >> 2 == 0xB8 >> 2) {
        chip->row = byte & 3U;
    } else if (byte >> 5 == 0xC0 >> 5) {
        chip->offset = byte & 31U;
    } else if (byte == 0xE0) {
        set_flag(chip, MODIFY_READ, true);
        chip->saved = chip->address;
    } else if (byte == 0xEE && (chip->flags & MODIFY_READ) != 0) {
        set_flag(chip, MODIFY_READ, false);
        chip->address = chip->saved;
    } else if (byte == 0xE2) {
        soft_reset(module, chip);
    }
    return 0;
}

static void step(const LbSimModule *module, LbSimChip *chip)
{
    if (++chip->address >= COLUMNS)
        chip->address = module->config.wiring.sed_status ? COLUMNS : 0;
}

static uint32_t write_data(LbSimModule *module, LbSimChip *chip, uint8_t byte)
{
    lb_sim_store(module, chip, chip->row * STRIDE + chip->address, byte);
    step(module, chip);
    return 0;
}

static uint32_t after_read(LbSimModule *module, LbSimChip *chip)
{
    chip->latch = lb_sim_load(module, chip, chip->row * STRIDE + chip->address);
    if ((chip->flags & MODIFY_READ) == 0)
        step(module, chip);
    return 0;
}

static uint8_t status(const LbSimModule *module, const LbSimChip *chip)
{
    const bool mapping = ((chip->flags & INVERTED) != 0) != module->config.wiring.sed_status;

    return (uint8_t)((mapping ? 0x40 : 0) | (chip->on ? 0 : 0x20));
}

static uint32_t chip_at(const LbSimConfig *config, uint32_t x)
{
    return (x >= SEGMENTS) != config->wiring.chips_reversed;
}

static bool runs_backwards(const LbSimConfig *config, uint32_t x)
{
    return (config->wiring.mirrored >> chip_at(config, x) & 1) != 0;
}

static uint32_t column_at(const LbSimConfig *config, uint32_t x, bool inverted)
{
    const uint32_t segment = runs_backwards(config, x) ? SEGMENTS - 1 - x % SEGMENTS : x % SEGMENTS;

    return inverted ? COLUMNS - 1 - segment : segment;
}

/* Page by page, from the left of the glass, with the mapping that shows a picture upright. */
static bool locate(const LbSimConfig *config, uint32_t index, uint32_t *chip, uint32_t *offset)
{
    const uint32_t x = index % config->width;

    *chip = chip_at(config, x);
    *offset = index / config->width * STRIDE + column_at(config, x, runs_backwards(config, x));
    return index < 4 * config->width;
}

static void render(const LbSimModule *module, uint8_t *dots)
{
    const LbSimConfig *config = &module->config;

    for (uint32_t dot = 0; dot < config->width * config->height; dot++) {
        const uint32_t x = dot % config->width;
        const uint32_t y = dot / config->width;
        const LbSimChip *chip = &module->chips[chip_at(config, x)];
        const uint32_t line = (y + chip->offset) & 31;
        const uint32_t column = column_at(config, x, (chip->flags & INVERTED) != 0);

        /* The first chip drives the upper 16 commons, and the second the lower. */
        if (!lb_sim_chip_shows(module, chip_at(config, x)) || !lb_sim_chip_shows(module, y >> 4) ||
            ((chip->flags & HALF_DUTY) != 0 && y >= 16))
            continue;
        if ((chip->flags & STATIC_DRIVE) != 0)
            dots[dot] = config->wiring.sed_status;
        else
            dots[dot] = lb_sim_load(module, chip, (line >> 3) * STRIDE + column) >> (line & 7) & 1;
    }
}

const LbSimController lb_sim_sbn1661g = {
    .name = "SBN1661G",
    .timing = {.cycle = 1000,
               .high = 100,
               .address_setup = 20,
               .address_hold = 10,
               .data_setup = 80,
               .data_hold = 10,
               .access = 90,
               .release = 60,
               .reset_pulse = 1000,
               .reset_recovery = 1000},
    .strobes = LB_PIN_CS1 | LB_PIN_CS2,
    .drives_bus_in_reset = true,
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
