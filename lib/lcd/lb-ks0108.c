/* Two or three Samsung KS0108 of 64 columns each, with a select line for each chip. */
#include "lcd/lb-driver.h"

enum {
    DISPLAY_OFF = 0x3E,
    DISPLAY_ON = 0x3F,
    SET_COLUMN = 0x40,
    SET_PAGE = 0xB8,
    SET_START_LINE = 0xC0,
    CHIP_COLUMNS = 64,
};

static bool fits(const LbPanel *panel)
{
    return (panel->width == 2 * CHIP_COLUMNS || panel->width == 3 * CHIP_COLUMNS) &&
           panel->height == 64;
}

static void configure(LbPanel *panel, LbIni *file)
{
    lb_ini_require(file, "select-level", NULL);
    panel->wiring.selects_low = lb_ini_get_choice(file, "select-level", "high;low", 0) == 1;
    panel->wiring.chips_reversed = lb_ini_get_choice(file, "chip-order", "normal;reversed", 0) == 1;
    panel->n_chips = panel->width > 2 * CHIP_COLUMNS ? 3 : 2;

    const uint32_t selects = (LB_PIN_CS1 << panel->n_chips) - LB_PIN_CS1;

    for (uint32_t chip = 0; chip < panel->n_chips; chip++)
        panel->chips[chip] =
            (LbChip){LB_PIN_CS1 << chip ^ (panel->wiring.selects_low ? selects : 0), LB_PIN_E};
    panel->chips[panel->n_chips] = (LbChip){panel->wiring.selects_low ? selects : 0, LB_PIN_E};
    panel->can_deselect = true;
}

/* The datasheet asks for a pulse of 1 us, and gives no time for the recovery. */
static void reset(LbBus *bus)
{
    lb_bus_reset(bus, 1000, 10000);
}

static void init(LbBus *bus)
{
    lb_driver_broadcast(bus, (const uint8_t[]){SET_START_LINE}, 1);
    lb_driver_show_pages(bus, NULL);
    lb_driver_broadcast(bus, (const uint8_t[]){DISPLAY_ON}, 1);
}

static void seek(LbBus *bus, const LbRamRun *run)
{
    lb_bus_command(bus, run->chip, (uint8_t)(SET_PAGE | run->row));
    lb_bus_command(bus, run->chip, (uint8_t)(SET_COLUMN | run->address));
}

const LbDriver lb_ks0108_driver = {
    .name = "KS0108",
    .sizes = N_("dots, 128 x 64 or 192 x 64"),
    .sequence = LB_COMMON_SEQUENCE "; halves; text",
    .open_questions = {"chip-order"},
    .features = LB_FEATURE_PAGED,
    .signals = LB_PIN_RST,
    /* It is busy for one to three cycles of its clock, which may last from 2.5 to 20 us. */
    .timing = {.cycle_ns = 1000,
               .high_ns = 450,
               .low_ns = 450,
               .setup_ns = 140,
               .hold_ns = 10,
               .data_setup_ns = 200,
               .access_ns = 320,
               .release_ns = 20,
               .command_max_us = 60,
               .poll = true},
    .dummy_reads = 1,
    .status_commands = {DISPLAY_OFF, DISPLAY_ON},
    .status_mask = 0x20,
    .fits = fits,
    .configure = configure,
    .reset = reset,
    .init = init,
    .get_run = lb_driver_get_page_run,
    .seek = seek,
    .show = lb_driver_show_pages,
};
