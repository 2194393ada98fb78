/* Sitronix ST7920 on its parallel bus. Its RAM is 16 bits wide, and 64 rows of glass are 32 rows
 * folded in two. */
#include "lcd/lb-driver.h"

enum {
    CLEAR = 0x01,
    ENTRY_INCREMENT = 0x06,
    DISPLAY_ON = 0x0C,
    FUNCTION_4_BIT = 0x20,
    FUNCTION_8_BIT = 0x30,
    EXTENDED = 0x04, /* RE */
    GRAPHICS = 0x02, /* G */
    SET_CGRAM = 0x40,
    SET_ADDRESS = 0x80,
    COMMONS = 32,
    LINE_BYTES = 32,
    CGRAM_BYTES = 128,
    /* In the driver's state, beside EXTENDED and GRAPHICS. */
    TEXT_SHOWN = 0x100,
};

static bool fits(const LbPanel *panel)
{
    return (panel->height == 64 && panel->width == 128) ||
           (panel->height == 32 && panel->width % 16 == 0 && panel->width >= 128 &&
            panel->width <= 192);
}

static void configure(LbPanel *panel, LbIni *file)
{
    panel->rom = lb_rom_find("big5");
    panel->columns = panel->width / 8;
    panel->rows = panel->height / 16;
    panel->wiring.four_bit = lb_ini_get_choice(file, "bus-bits", "8;4", 0) == 1;
}

static void send_function(LbBus *bus, uint32_t mode)
{
    const uint32_t width = lb_bus_get_panel(bus)->wiring.four_bit ? FUNCTION_4_BIT : FUNCTION_8_BIT;
    uint32_t *state = lb_bus_get_state(bus);

    lb_bus_command(bus, 0, (uint8_t)(width | mode));
    *state = (*state & TEXT_SHOWN) | mode;
}

/* RE and G must never change in one instruction: that can put DC on the glass. */
static void set_mode(LbBus *bus, uint32_t mode)
{
    const uint32_t *state = lb_bus_get_state(bus);

    while ((*state & (EXTENDED | GRAPHICS)) != mode)
        send_function(bus, (*state & EXTENDED) == 0 || (*state & GRAPHICS) != 0 ? EXTENDED : mode);
}

static void init(LbBus *bus)
{
    if (lb_bus_get_panel(bus)->wiring.four_bit)
        lb_bus_single_command(bus, 0, FUNCTION_4_BIT);
    for (size_t i = 0; i < 2; i++) {
        lb_bus_wait_us(bus, 100);
        send_function(bus, 0);
    }
    lb_bus_command(bus, 0, DISPLAY_ON);
    lb_bus_wait_us(bus, 100);
    lb_bus_slow_command(bus, 0, CLEAR);
    lb_bus_wait_us(bus, 10000);
    lb_bus_command(bus, 0, ENTRY_INCREMENT);
}

static bool get_run(const LbPanel *panel, uint32_t index, LbRamRun *run)
{
    *run = (LbRamRun){.mask = 0xFF};
    if (index < panel->rows) {
        run->area = LB_AREA_DDRAM;
        run->address = index % 2 * LINE_BYTES + index / 2 * panel->columns;
        run->length = panel->columns;
        run->origin = index * panel->columns;
    } else if (index < panel->rows + COMMONS) {
        run->area = LB_AREA_GDRAM;
        run->row = index - panel->rows;
        run->length = panel->columns * (panel->height / COMMONS);
    } else {
        run->area = LB_AREA_CGRAM;
        run->length = CGRAM_BYTES;
    }
    return index <= panel->rows + COMMONS;
}

static void seek(LbBus *bus, const LbRamRun *run)
{
    const uint32_t command = run->area == LB_AREA_CGRAM ? SET_CGRAM : SET_ADDRESS;

    if (run->area == LB_AREA_GDRAM) {
        /* That GDRAM can be reached with graphics off is only hearsay. */
        set_mode(bus, EXTENDED | GRAPHICS);
        lb_bus_command(bus, 0, (uint8_t)(SET_ADDRESS | run->row));
    } else {
        set_mode(bus, 0);
    }
    lb_bus_command(bus, 0, (uint8_t)(command | run->address / 2));
}

static void show_bitmap_row(LbBus *bus, const LbRamRun *run, const LbBitmap *bitmap)
{
    uint8_t bytes[LINE_BYTES] = {0};

    for (uint32_t dot = 0; dot < run->length * 8; dot++) {
        if (lb_bitmap_get(bitmap, dot % bitmap->width, run->row + dot / bitmap->width * COMMONS))
            bytes[dot / 8] |= (uint8_t)(0x80U >> dot % 8);
    }
    lb_driver_write_run(bus, run, bytes);
}

/* Text and graphics mix on the glass, so each frame removes the other kind. */
static void show(LbBus *bus, const LbFrame *frame)
{
    const LbPanel *panel = lb_bus_get_panel(bus);
    uint32_t *state = lb_bus_get_state(bus);
    LbRamRun run;

    if (!frame->is_text && (*state & TEXT_SHOWN) != 0) {
        set_mode(bus, 0);
        lb_bus_slow_command(bus, 0, CLEAR);
    }
    *state = (*state & ~(uint32_t)TEXT_SHOWN) | (frame->is_text ? TEXT_SHOWN : 0);
    for (uint32_t i = 0; get_run(panel, i, &run); i++) {
        if (frame->is_text && run.area == LB_AREA_DDRAM)
            lb_driver_write_run(bus, &run, frame->codes + run.origin);
        else if (!frame->is_text && run.area == LB_AREA_GDRAM)
            show_bitmap_row(bus, &run, &frame->bitmap);
    }
}

const LbDriver lb_st7920_driver = {
    .name = "ST7920",
    .sizes = N_("dots, 128 x 64 or from 128 x 32 to 192 x 32 in steps of 16"),
    .sequence = LB_COMMON_SEQUENCE "; half-width; big5+big5-levels; graphics",
    .features = LB_FEATURE_BIG5,
    .timing = {.cycle_ns = 1200,
               .high_ns = 140,
               .setup_ns = 10,
               .hold_ns = 20,
               .data_setup_ns = 40,
               .access_ns = 100,
               .release_ns = 20,
               .command_us = 72,
               .command_max_us = 81,
               .clear_us = 1600,
               .clear_max_us = 1800,
               .power_on_ms = 50,
               .poll = true},
    .dummy_reads = 1,
    .status_commands = {SET_ADDRESS | 0x00, SET_ADDRESS | 0x1F},
    .status_mask = 0x1F,
    .fits = fits,
    .configure = configure,
    .init = init,
    .get_run = get_run,
    .seek = seek,
    .show = show,
};
