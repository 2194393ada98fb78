/* A simulated ST7066U. `address` is the address counter, `offset` the display shift and `latch`
 * the data register. RAM holds DDRAM at its own addresses and CGRAM after it. */
#include "sim/lb-sim-controller.h"

enum {
    CGRAM = 0x80,
    COMMAND_NS = 37000,
    CLEAR_NS = 1520000,
};

enum {
    BLINK = 1 << 0,
    CURSOR = 1 << 1,
    DECREMENT = 1 << 2,
    SHIFT_ON_WRITE = 1 << 3,
    TWO_LINES = 1 << 4,
    IN_CGRAM = 1 << 5,
};

/* Which chip, line of commons and group of five segments make a cell. */
typedef struct {
    uint32_t chip;
    uint32_t line;
    uint32_t position;
} Cell;

static uint32_t count_cells(const LbSimConfig *config)
{
    return config->width / 5 * (config->height / 8);
}

static uint32_t count_chips(const LbSimConfig *config)
{
    return count_cells(config) > 80 ? 2 : 1;
}

static bool is_strobed(const LbSimConfig *config, uint32_t chip, uint32_t lines)
{
    (void)config;
    return (lines & (chip == 0 ? LB_PIN_E : LB_PIN_E2)) != 0;
}

static Cell find_cell(const LbSimConfig *config, uint32_t index)
{
    const uint32_t columns = config->width / 5;
    const uint32_t row = index / columns;
    const uint32_t column = index % columns;

    if (config->wiring.split_row)
        return (Cell){0, column >= columns / 2, column % (columns / 2)};
    if (count_chips(config) == 2)
        return (Cell){row >> 1, row & 1, column};
    return (Cell){0, row & 1, row >= 2 ? columns + column : column};
}

static void set_flag(LbSimChip *chip, uint32_t flag, bool on)
{
    chip->flags = on ? chip->flags | flag : chip->flags & ~flag;
}

static uint32_t current_offset(const LbSimChip *chip)
{
    return (chip->flags & IN_CGRAM) != 0 ? CGRAM + chip->address : chip->address;
}

static void step(LbSimChip *chip, bool down)
{
    const uint32_t at = chip->address;

    if ((chip->flags & IN_CGRAM) != 0)
        chip->address = (down ? at - 1 : at + 1) & 0x3F;
    else if ((chip->flags & TWO_LINES) == 0)
        chip->address = (down ? at + 79 : at + 1) % 80;
    else if ((at & 0x3F) == (down ? 0 : 0x27))
        chip->address = (~at & 0x40) | (down ? 0x27 : 0);
    else
        chip->address = (down ? at - 1 : at + 1) & 0x7F;
}

static void shift_display(LbSimChip *chip, bool right)
{
    chip->offset = (chip->offset + (right ? 79 : 1)) % 80;
}

static void home(LbSimChip *chip)
{
    chip->address = 0;
    chip->offset = 0;
    set_flag(chip, IN_CGRAM, false);
}

static void reset(const LbSimModule *module, LbSimChip *chip)
{
    for (uint32_t offset = 0; offset < CGRAM; offset++)
        lb_sim_store(module, chip, offset, 0x20);
    home(chip);
    set_flag(chip, DECREMENT, false);
}

static uint32_t command(LbSimModule *module, LbSimChip *chip, uint8_t byte)
{
    if (byte >= 0x40) {
        set_flag(chip, IN_CGRAM, byte < 0x80);
        chip->address = byte & (byte < 0x80 ? 0x3FU : 0x7FU);
        chip->latch = lb_sim_load(module, chip, current_offset(chip));
    } else if (byte >= 0x20) {
        chip->four_bit = (byte & 0x10) == 0;
        set_flag(chip, TWO_LINES, (byte & 0x08) != 0);
    } else if (byte >= 0x18) {
        shift_display(chip, (byte & 0x04) != 0);
    } else if (byte >= 0x10) {
        step(chip, (byte & 0x04) == 0);
        chip->latch = lb_sim_load(module, chip, current_offset(chip));
    } else if (byte >= 0x08) {
        chip->on = (byte & 0x04) != 0;
        set_flag(chip, CURSOR, (byte & 0x02) != 0);
        set_flag(chip, BLINK, (byte & 0x01) != 0);
    } else if (byte >= 0x04) {
        set_flag(chip, DECREMENT, (byte & 0x02) == 0);
        set_flag(chip, SHIFT_ON_WRITE, (byte & 0x01) != 0);
    } else if (byte >= 0x02) {
        home(chip);
    } else if (byte == 0x01) {
        reset(module, chip);
    }
    return byte >= 0x01 && byte < 0x04 ? CLEAR_NS : COMMAND_NS;
}

static uint32_t write_data(LbSimModule *module, LbSimChip *chip, uint8_t byte)
{
    lb_sim_store(module, chip, current_offset(chip), byte);
    chip->latch = byte;
    step(chip, (chip->flags & DECREMENT) != 0);
    if ((chip->flags & (SHIFT_ON_WRITE | IN_CGRAM)) == SHIFT_ON_WRITE)
        shift_display(chip, (chip->flags & DECREMENT) != 0);
    return COMMAND_NS;
}

static uint32_t after_read(LbSimModule *module, LbSimChip *chip)
{
    step(chip, (chip->flags & DECREMENT) != 0);
    chip->latch = lb_sim_load(module, chip, current_offset(chip));
    return COMMAND_NS;
}

static uint8_t status(const LbSimModule *module, const LbSimChip *chip)
{
    (void)module;
    return (uint8_t)chip->address;
}

/* The cells in reading order, then each chip's CGRAM. */
static bool locate(const LbSimConfig *config, uint32_t index, uint32_t *chip, uint32_t *offset)
{
    if (index < count_cells(config)) {
        const Cell cell = find_cell(config, index);

        *chip = cell.chip;
        *offset = cell.line << 6 | cell.position;
        return true;
    }
    index -= count_cells(config);
    *chip = index >> 6;
    *offset = CGRAM + (index & 0x3F);
    return *chip < count_chips(config);
}

static void get_shape(const LbSimModule *module, Cell cell, uint16_t rows[16])
{
    const LbSimChip *chip = &module->chips[cell.chip];
    const uint32_t length = (chip->flags & TWO_LINES) != 0 ? 40 : 80;
    const uint32_t address = cell.line << 6 | (cell.position + chip->offset) % length;
    const uint8_t code = lb_sim_load(module, chip, address);
    const bool at_cursor = current_offset(chip) == address;

    lb_sim_glyph(module, code, rows);
    for (uint32_t y = 0; y < 8; y++) {
        if (code < 0x10)
            rows[y] = lb_sim_load(module, chip, CGRAM + (code & 7U) * 8 + y);
        if (at_cursor && (chip->flags & (y == 7 ? CURSOR | BLINK : BLINK)) != 0)
            rows[y] = 0x1F;
    }
}

static void render(const LbSimModule *module, uint8_t *dots)
{
    const LbSimConfig *config = &module->config;
    const uint32_t columns = config->width / 5;

    for (uint32_t index = 0; index < count_cells(config); index++) {
        const Cell cell = find_cell(config, index);
        const uint32_t corner = index / columns * 8 * config->width + index % columns * 5;
        uint16_t rows[16];

        if (!lb_sim_chip_shows(module, cell.chip) ||
            (cell.line == 1 && (module->chips[cell.chip].flags & TWO_LINES) == 0))
            continue;
        get_shape(module, cell, rows);
        for (uint32_t dot = 0; dot < 40; dot++)
            dots[corner + dot / 5 * config->width + dot % 5] = rows[dot / 5] >> (4 - dot % 5) & 1;
    }
}

const LbSimController lb_sim_st7066u = {
    .name = "ST7066U",
    .timing = {.cycle = 1200,
               .high = 140,
               .address_hold = 10,
               .data_setup = 40,
               .data_hold = 10,
               .access = 100,
               .release = 10,
               .power_on = 40000000},
    .strobes = LB_PIN_E | LB_PIN_E2,
    .clock_khz = {270, 190, 350},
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
