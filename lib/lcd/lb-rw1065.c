/* RW1065. No datasheet was found: this follows the module sheet and, where that is silent, the
 * KS0108, whose commands it takes. */
#include "lcd/lb-driver.h"

enum {
    WAKE = 0x02,
    BASIC_SET = 0x0C,
    EXTENDED_SET = 0x0D,
    DISPLAY_OFF = 0x3E,
    DISPLAY_ON = 0x3F,
    SET_COLUMN = 0x40,
    SET_PAGE = 0xB8,
    SET_START_LINE = 0xC0,
};

static bool fits(const LbPanel *panel)
{
    return panel->width == 128 && panel->height == 64;
}

static void configure(LbPanel *panel, LbIni *file)
{
    const uint32_t select =
        lb_ini_get_choice(file, "half-select", "cs-low-left;cs-high-left;column-runs-on", 0);

    panel->wiring.chips_reversed = select == 1;
    panel->wiring.column_runs_on = select == 2;
    panel->halves_unproven = !lb_ini_get_flag(file, "half-select-confirmed", false);
    if (!panel->wiring.column_runs_on)
        panel->chips[panel->n_chips++] = (LbChip){LB_PIN_CS, LB_PIN_E};
}

static void reset(LbBus *bus)
{
    lb_bus_reset(bus, 1000, 10000);
}

static void init(LbBus *bus)
{
    static const uint8_t start[] = {EXTENDED_SET, WAKE, BASIC_SET, SET_START_LINE};
    static const uint8_t on[] = {DISPLAY_ON};

    lb_driver_broadcast(bus, start, G_N_ELEMENTS(start));
    lb_driver_show_pages(bus, NULL);
    lb_driver_broadcast(bus, on, G_N_ELEMENTS(on));
}

static void seek(LbBus *bus, const LbRamRun *run)
{
    lb_bus_command(bus, run->chip, (uint8_t)(SET_PAGE | run->row));
    lb_bus_command(bus, run->chip, (uint8_t)(SET_COLUMN | run->address));
}

const LbDriver lb_rw1065_driver = {
    .name = "RW1065",
    .sizes = N_("dots, 128 x 64"),
    .sequence = LB_COMMON_SEQUENCE "; halves; text",
    .open_questions = {"half-select"},
    .features = LB_FEATURE_PAGED,
    .signals = LB_PIN_CS | LB_PIN_RST,
    /* Its busy time is unknown, so it is polled. A fixture that cannot read waits for the KS0108's
     * longest: three cycles of a 20 us clock. */
    .timing = {.cycle_ns = 900,
               .high_ns = 360,
               .low_ns = 450,
               .data_setup_ns = 100,
               .access_ns = 350,
               .release_ns = 300,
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
