/* Two or three simulated KS0108. `address` is the column, `row` the page and `offset` the start
 * line. */
#include "sim/lb-sim-controller.h"

/* Three cycles at the 250 kHz for which the datasheet gives its currents. */
enum {
    BUSY_NS = 12000
};

static uint32_t count_chips(const LbSimConfig *config)
{
    return config->width >> 6;
}

static bool is_strobed(const LbSimConfig *config, uint32_t chip, uint32_t lines)
{
    return (lines & LB_PIN_E) != 0 &&
           ((lines & LB_PIN_CS1 << chip) == 0) == config->wiring.selects_low;
}

static void reset(const LbSimModule *module, LbSimChip *chip)
{
    (void)module;
    chip->on = false;
    chip->offset = 0;
}

static uint32_t command(LbSimModule *module, LbSimChip *chip, uint8_t byte)
{
    (void)module;
    if (byte >= 0xC0)
        chip->offset = byte - 0xC0U;
    else if (byte >= 0xB8)
        chip->row = byte - 0xB8U;
    else if (byte >= 0x40 && byte < 0x80)
        chip->address = byte - 0x40U;
    else if (byte == 0x3E || byte == 0x3F)
        chip->on = byte == 0x3F;
    return BUSY_NS;
}

static uint32_t advance(LbSimChip *chip)
{
    const uint32_t offset = chip->row << 6 | chip->address;

    chip->address = (chip->address + 1) & 63;
    return offset;
}

static uint32_t write_data(LbSimModule *module, LbSimChip *chip, uint8_t byte)
{
    lb_sim_store(module, chip, advance(chip), byte);
    return BUSY_NS;
}

static uint32_t after_read(LbSimModule *module, LbSimChip *chip)
{
    chip->latch = lb_sim_load(module, chip, advance(chip));
    return BUSY_NS;
}

static uint8_t status(const LbSimModule *module, const LbSimChip *chip)
{
    return (uint8_t)((chip->on ? 0 : 0x20) | (lb_sim_in_reset(module) ? 0x10 : 0));
}

/* Page by page, from the left of the glass. */
static bool locate(const LbSimConfig *config, uint32_t index, uint32_t *chip, uint32_t *offset)
{
    const uint32_t x = index % config->width;

    *chip = (config->wiring.chips_reversed ? config->width - 1 - x : x) >> 6;
    *offset =
        index / config->width << 6 | (((config->wiring.mirrored >> *chip & 1) != 0 ? ~x : x) & 63);
    return index < 8 * config->width;
}

static void render(const LbSimModule *module, uint8_t *dots)
{
    const uint32_t width = module->config.width;

    for (uint32_t dot = 0; dot < width * 64; dot++) {
        uint32_t chip = 0;
        uint32_t column = 0;

        locate(&module->config, dot % width, &chip, &column);

        const uint32_t line = (dot / width + module->chips[chip].offset) & 63;

        if (lb_sim_chip_shows(module, chip))
            dots[dot] =
                lb_sim_load(module, &module->chips[chip], line >> 3 << 6 | column) >> (line & 7) &
                1;
    }
}

const LbSimController lb_sim_ks0108 = {
    .name = "KS0108",
    .timing = {.cycle = 1000,
               .high = 450,
               .low = 450,
               .address_setup = 140,
               .address_hold = 10,
               .data_setup = 200,
               .data_hold = 10,
               .access = 320,
               .release = 20,
               .reset_pulse = 1000},
    .strobes = LB_PIN_E,
    .clock_khz = {250, 50, 400},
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
