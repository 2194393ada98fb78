/* A simulated ST7920. `address` counts bytes within the area that `flags` name, `row` is the
 * GDRAM row, `offset` the vertical scroll and `saved` a bit for each inverted line of text. */
#include "sim/lb-sim-controller.h"

enum {
    GDRAM = 0,
    DDRAM = 2048,
    CGRAM = DDRAM + 128,
    COMMAND_NS = 72000,
    CLEAR_NS = 1600000,
};

enum {
    GRAPHICS = 1 << 1,
    EXTENDED = 1 << 2,
    SCROLL = 1 << 3,
    IN_CGRAM = 1 << 4,
    IN_GDRAM = 1 << 5,
    ROW_GIVEN = 1 << 6,
    DECREMENT = 1 << 7,
    STANDBY = 1 << 8,
};

static uint32_t count_chips(const LbSimConfig *config)
{
    (void)config;
    return 1;
}

static bool is_strobed(const LbSimConfig *config, uint32_t chip, uint32_t lines)
{
    (void)config;
    (void)chip;
    return (lines & LB_PIN_E) != 0;
}

static void set_flags(LbSimChip *chip, uint32_t mask, uint32_t flags)
{
    chip->flags = (chip->flags & ~mask) | flags;
}

static void set_address(LbSimChip *chip, uint32_t area, uint32_t word)
{
    set_flags(chip, IN_CGRAM | IN_GDRAM, area);
    chip->address = word << 1;
}

static void reset(const LbSimModule *module, LbSimChip *chip)
{
    for (uint32_t offset = DDRAM; offset < CGRAM; offset++)
        lb_sim_store(module, chip, offset, 0x20);
    set_address(chip, 0, 0);
    set_flags(chip, DECREMENT, 0);
}

static void set_function(LbSimModule *module, LbSimChip *chip, uint8_t byte)
{
    const bool four_bit = (byte & 0x10) == 0;
    /* G is only part of the instruction while RE is set in it. */
    const uint32_t mask = (byte & EXTENDED) != 0 ? EXTENDED | GRAPHICS : EXTENDED;
    const uint32_t changed = ((chip->flags ^ byte) & mask) | (four_bit != chip->four_bit ? 1 : 0);

    if ((changed & (changed - 1)) != 0)
        lb_sim_object(module, LB_SIM_DOUBLE_CHANGE);
    chip->four_bit = four_bit;
    set_flags(chip, mask, byte & mask);
}

static void extended_command(LbSimChip *chip, uint8_t byte, bool row_given)
{
    if (byte >= 0x80 && row_given) {
        set_address(chip, IN_GDRAM, byte & 0x0FU);
    } else if (byte >= 0x80) {
        chip->row = byte & 0x3FU;
        set_flags(chip, 0, ROW_GIVEN);
    } else if (byte >= 0x40 && (chip->flags & SCROLL) != 0) {
        chip->offset = byte & 0x3FU;
    } else if (byte >= 0x04 && byte < 0x08) {
        chip->saved ^= 1U << (byte & 3U);
    } else if (byte == 0x02 || byte == 0x03) {
        set_flags(chip, SCROLL, byte == 0x03 ? SCROLL : 0);
    } else if (byte == 0x01) {
        set_flags(chip, 0, STANDBY);
    }
}

static uint32_t command(LbSimModule *module, LbSimChip *chip, uint8_t byte)
{
    const bool row_given = (chip->flags & ROW_GIVEN) != 0;

    set_flags(chip, ROW_GIVEN | STANDBY, 0);
    if (byte >> 5 == 1) {
        set_function(module, chip, byte);
    } else if ((chip->flags & EXTENDED) != 0) {
        extended_command(chip, byte, row_given);
    } else if (byte >= 0x80) {
        set_address(chip, 0, byte & 0x3FU);
    } else if (byte >= 0x40 && (chip->flags & SCROLL) == 0) {
        set_address(chip, IN_CGRAM, byte & 0x3FU);
    } else if (byte >> 3 == 1) {
        chip->on = (byte & 0x04) != 0;
    } else if (byte >> 2 == 1) {
        set_flags(chip, DECREMENT, (byte & 0x02) == 0 ? DECREMENT : 0);
    } else if (byte >> 1 == 1) {
        set_address(chip, 0, 0);
    } else if (byte == 0x01) {
        reset(module, chip);
        return CLEAR_NS;
    }
    return COMMAND_NS;
}

/* Returns the current byte's place in RAM and steps on: high byte, low byte, next word. */
static uint32_t advance(LbSimChip *chip)
{
    const bool graphic = (chip->flags & IN_GDRAM) != 0;
    const uint32_t text_base = (chip->flags & IN_CGRAM) != 0 ? CGRAM : DDRAM;
    const uint32_t offset = (graphic ? GDRAM + (chip->row << 5) : text_base) + chip->address;

    if ((chip->address & 1) != 0 && (chip->flags & DECREMENT) != 0 && !graphic)
        chip->address -= 4;
    chip->address = (chip->address + 1) & (graphic ? 0x1FU : 0x7FU);
    return offset;
}

static uint32_t write_data(LbSimModule *module, LbSimChip *chip, uint8_t byte)
{
    lb_sim_store(module, chip, advance(chip), byte);
    return COMMAND_NS;
}

static uint32_t after_read(LbSimModule *module, LbSimChip *chip)
{
    chip->latch = lb_sim_load(module, chip, advance(chip));
    return COMMAND_NS;
}

static uint8_t status(const LbSimModule *module, const LbSimChip *chip)
{
    (void)module;
    return (uint8_t)(chip->address >> 1);
}

/* The lower half of a 64-row glass hangs on the same 32 commons and on the next segments. */
static uint32_t segment_of(const LbSimConfig *config, uint32_t x, uint32_t y)
{
    return y >= 32 ? x + config->width : x;
}

/* GDRAM in reading order, then the text cells, then CGRAM. */
static bool locate(const LbSimConfig *config, uint32_t index, uint32_t *chip, uint32_t *offset)
{
    const uint32_t across = config->width >> 3;
    const uint32_t graphic = across * config->height;
    const uint32_t text = graphic >> 4;
    const uint32_t y = index < graphic ? index / across : (index - graphic) / across << 4;
    const uint32_t byte = segment_of(config, index % across << 3, y) >> 3;

    *chip = 0;
    if (index < graphic)
        *offset = GDRAM + ((y & 31) << 5) + byte;
    else if (index < graphic + text)
        *offset = DDRAM + ((y & 16) << 1) + byte;
    else
        *offset = CGRAM + index - graphic - text;
    return index < graphic + text + 128;
}

static uint16_t load_word(const LbSimModule *module, uint32_t offset)
{
    return (uint16_t)(lb_sim_load(module, module->chips, offset) << 8 |
                      lb_sim_load(module, module->chips, offset + 1));
}

/* One row of the 16 dots that a word of DDRAM shows. */
static uint32_t text_row(const LbSimModule *module, uint16_t word, uint32_t y)
{
    uint16_t left[16];
    uint16_t right[16];

    if (word < 8)
        return load_word(module, CGRAM + ((word & 6U) << 4) + (y << 1));
    if (word >= 0xA100) {
        lb_sim_glyph(module, word, left);
        return left[y];
    }
    lb_sim_glyph(module, word >> 8, left);
    lb_sim_glyph(module, word & 0xFF, right);
    return (uint32_t)left[y] << 8 | right[y];
}

static void render(const LbSimModule *module, uint8_t *dots)
{
    const LbSimConfig *config = &module->config;
    const LbSimChip *chip = module->chips;

    if (!lb_sim_chip_shows(module, 0) || (chip->flags & STANDBY) != 0)
        return;
    for (uint32_t y = 0; y < config->height; y++) {
        const uint32_t row = ((y & 31) + chip->offset) & 63;

        for (uint32_t x = 0; x < config->width; x += 16) {
            const uint32_t byte = segment_of(config, x, y) >> 3;
            uint32_t bits =
                text_row(module, load_word(module, DDRAM + (row >> 4 << 5) + byte), row & 15);

            if ((chip->saved >> (row >> 4) & 1) != 0)
                bits = ~bits;
            if ((chip->flags & GRAPHICS) != 0)
                bits ^= load_word(module, GDRAM + (row << 5) + byte);
            for (uint32_t dot = 0; dot < 16; dot++)
                dots[y * config->width + x + dot] = bits >> (15 - dot) & 1;
        }
    }
}

const LbSimController lb_sim_st7920 = {
    .name = "ST7920",
    .timing = {.cycle = 1200,
               .high = 140,
               .address_setup = 10,
               .address_hold = 20,
               .data_setup = 40,
               .data_hold = 20,
               .access = 100,
               .release = 20,
               .power_on = 40000000},
    .strobes = LB_PIN_E,
    .clock_khz = {540, 480, 600},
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
