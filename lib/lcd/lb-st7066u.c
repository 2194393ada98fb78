/* Sitronix ST7066U and other HD44780 compatibles. */
#include "lcd/lb-driver.h"

enum {
    CLEAR = 0x01,
    ENTRY_INCREMENT = 0x06,
    DISPLAY_OFF = 0x08,
    DISPLAY_ON = 0x0C,
    BLINK = 0x01,
    UNDERLINE = 0x02,
    FUNCTION_4_BIT = 0x20,
    FUNCTION_8_BIT = 0x30,
    TWO_LINES = 0x08,
    SET_CGRAM = 0x40,
    SET_DDRAM = 0x80,
    SECOND_LINE = 0x40,
    CELLS_PER_CHIP = 80,
};

static bool fits(const LbPanel *panel)
{
    return (panel->rows == 1 || panel->rows == 2 || panel->rows == 4) && panel->columns >= 8 &&
           panel->columns <= 40 && panel->columns % 2 == 0;
}

static void configure(LbPanel *panel, LbIni *file)
{
    const uint32_t rom = lb_ini_get_choice(file, "rom", "0A;0T", 0);

    panel->rom = lb_rom_find(rom == 0 ? "0a" : "0t");
    panel->wiring.four_bit = lb_ini_get_choice(file, "bus-bits", "8;4", 0) == 1;
    if (panel->rows == 1) {
        lb_ini_require(file, "row-wiring", NULL);
        panel->wiring.split_row = lb_ini_get_choice(file, "row-wiring", "linear;split", 0) == 1;
    }
    if (panel->rows == 4 && panel->columns * panel->rows > CELLS_PER_CHIP)
        panel->chips[panel->n_chips++] = (LbChip){0, LB_PIN_E2};
}

/* The long form, which works from any state and on compatibles. The busy flag is not valid until
 * the interface width is set. */
static void init(LbBus *bus)
{
    static const uint32_t waits_us[] = {4100, 100, 100};
    const LbPanel *panel = lb_bus_get_panel(bus);
    const uint8_t width = panel->wiring.four_bit ? FUNCTION_4_BIT : FUNCTION_8_BIT;
    const uint8_t lines = panel->rows > 1 || panel->wiring.split_row ? TWO_LINES : 0;

    for (uint32_t chip = 0; chip < panel->n_chips; chip++) {
        for (size_t i = 0; i < G_N_ELEMENTS(waits_us); i++) {
            lb_bus_single_command(bus, chip, FUNCTION_8_BIT);
            lb_bus_wait_us(bus, waits_us[i]);
        }
        if (panel->wiring.four_bit)
            lb_bus_single_command(bus, chip, FUNCTION_4_BIT);
        lb_bus_command(bus, chip, width | lines);
        lb_bus_command(bus, chip, DISPLAY_OFF);
        lb_bus_slow_command(bus, chip, CLEAR);
        lb_bus_command(bus, chip, ENTRY_INCREMENT);
        lb_bus_command(bus, chip, DISPLAY_ON);
    }
}

static bool get_run(const LbPanel *panel, uint32_t index, LbRamRun *run)
{
    const uint32_t spans = panel->wiring.split_row ? 2 : panel->rows;
    const uint32_t length = panel->columns * panel->rows / spans;
    const uint32_t span = index % (spans / panel->n_chips);

    if (index >= spans) {
        *run = (LbRamRun){.chip = index - spans,
                          .area = LB_AREA_CGRAM,
                          .length = LB_CGRAM_GLYPHS * LB_CELL_HEIGHT,
                          .mask = 0x1F};
        return run->chip < panel->n_chips;
    }
    *run = (LbRamRun){.chip = index * panel->n_chips / spans,
                      .area = LB_AREA_DDRAM,
                      .address = span % 2 * SECOND_LINE + span / 2 * length,
                      .length = length,
                      .origin = index * length,
                      .mask = 0xFF};
    return true;
}

static void seek(LbBus *bus, const LbRamRun *run)
{
    const uint32_t command = run->area == LB_AREA_CGRAM ? SET_CGRAM : SET_DDRAM;

    lb_bus_command(bus, run->chip, (uint8_t)(command | run->address));
}

static void show_cursor(LbBus *bus, const LbFrame *frame)
{
    const LbPanel *panel = lb_bus_get_panel(bus);
    LbRamRun run;

    for (uint32_t i = 0; get_run(panel, i, &run) && run.area == LB_AREA_DDRAM; i++) {
        if (frame->cursor_cell < run.origin || frame->cursor_cell >= run.origin + run.length)
            continue;
        run.address += frame->cursor_cell - run.origin;
        seek(bus, &run);
        lb_bus_command(bus, run.chip,
                       DISPLAY_ON | (frame->cursor == LB_CURSOR_BLINK ? BLINK : UNDERLINE));
    }
}

/* Of four rows on one chip, the third carries on from the first and the fourth from the second. */
static void show_line(LbBus *bus, const LbFrame *frame, const LbRamRun *run)
{
    const LbPanel *panel = lb_bus_get_panel(bus);

    lb_driver_write_run(bus, run, frame->codes + run->origin);
    for (uint32_t i = 0; panel->rows == 4 && panel->n_chips == 1 && i < run->length; i++)
        lb_bus_data(bus, run->chip, frame->codes[run->origin + 2 * run->length + i]);
}

static void show(LbBus *bus, const LbFrame *frame)
{
    static const uint8_t no_cursor[] = {DISPLAY_ON};
    const LbPanel *panel = lb_bus_get_panel(bus);
    uint32_t *cursor_shown = lb_bus_get_state(bus);
    LbRamRun run;

    if (*cursor_shown != 0)
        lb_driver_broadcast(bus, no_cursor, G_N_ELEMENTS(no_cursor));
    for (uint32_t i = 0; get_run(panel, i, &run); i++) {
        if (run.area == LB_AREA_DDRAM && run.address % SECOND_LINE == 0) {
            show_line(bus, frame, &run);
        } else if (run.area == LB_AREA_CGRAM && frame->n_glyphs > 0) {
            run.length = frame->n_glyphs * LB_CELL_HEIGHT;
            lb_driver_write_run(bus, &run, (const uint8_t *)frame->cgram);
        }
    }
    *cursor_shown = frame->cursor != LB_CURSOR_NONE;
    if (*cursor_shown != 0)
        show_cursor(bus, frame);
}

const LbDriver lb_st7066u_driver = {
    .name = "ST7066U",
    .sizes = N_("characters in 1, 2 or 4 rows and an even number of columns from 8 to 40"),
    .sequence = LB_COMMON_SEQUENCE "; per-character; rom-id; cgram+cursor",
    .open_questions = {"row-wiring", "rom"},
    .features = LB_FEATURE_CHARACTERS,
    /* The slower of ST7066U and HD44780U, since the module sheets allow compatibles. */
    .timing = {.cycle_ns = 1200,
               .high_ns = 230,
               .setup_ns = 40,
               .hold_ns = 10,
               .data_setup_ns = 80,
               .access_ns = 160,
               .release_ns = 10,
               .command_us = 37,
               .command_max_us = 60,
               .clear_us = 1520,
               .clear_max_us = 3000,
               .power_on_ms = 50,
               .poll = true},
    .status_commands = {SET_DDRAM | 0x00, SET_DDRAM | 0x47},
    .status_mask = 0x47,
    .fits = fits,
    .configure = configure,
    .init = init,
    .get_run = get_run,
    .seek = seek,
    .show = show,
};
