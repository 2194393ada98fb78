/* Two Avant SBN1661G (SED1520 compatibles) of 61 columns each. CS1 and CS2 are their strobes. */
#include "lcd/lb-driver.h"

enum {
    MAPPING_NORMAL = 0xA0,
    MAPPING_INVERTED = 0xA1,
    STATIC_DRIVE_OFF = 0xA4,
    DUTY_32 = 0xA9,
    DISPLAY_OFF = 0xAE,
    DISPLAY_ON = 0xAF,
    SET_PAGE = 0xB8,
    SET_START_LINE = 0xC0,
    SOFT_RESET = 0xE2,
    END_MODIFY_READ = 0xEE,
    HIDDEN_COLUMNS = 80 - 61,
};

static bool fits(const LbPanel *panel)
{
    return panel->width == 122 && panel->height == 32;
}

static void configure(LbPanel *panel, LbIni *file)
{
    panel->wiring.chips_reversed = lb_ini_get_choice(file, "left-chip", "CS1;CS2", 0) == 1;
    panel->wiring.mirrored = lb_ini_get_choice(file, "mirrored", "none;CS1;CS2;both", 0);
    panel->wiring.sed_status = lb_ini_get_choice(file, "status-polarity", "sbn;sed", 0) == 1;
    panel->chips[0] = (LbChip){0, LB_PIN_CS1};
    panel->chips[1] = (LbChip){0, LB_PIN_CS2};
    panel->n_chips = 2;
}

static bool is_mirrored(const LbPanel *panel, uint32_t chip)
{
    return (panel->wiring.mirrored >> chip & 1) != 0;
}

/* The level at which RST rests picks the bus type; high is the 68 type. */
static void reset(LbBus *bus)
{
    lb_bus_reset(bus, 1000, 6000);
}

static void init(LbBus *bus)
{
    static const uint8_t start[] = {SOFT_RESET, STATIC_DRIVE_OFF, DUTY_32, SET_START_LINE,
                                    END_MODIFY_READ};
    static const uint8_t on[] = {DISPLAY_ON};
    const LbPanel *panel = lb_bus_get_panel(bus);

    lb_driver_broadcast(bus, start, G_N_ELEMENTS(start));
    for (uint32_t chip = 0; chip < panel->n_chips; chip++)
        lb_bus_command(bus, chip, is_mirrored(panel, chip) ? MAPPING_INVERTED : MAPPING_NORMAL);
    lb_driver_show_pages(bus, NULL);
    lb_driver_broadcast(bus, on, G_N_ELEMENTS(on));
}

static bool get_run(const LbPanel *panel, uint32_t index, LbRamRun *run)
{
    if (!lb_driver_get_page_run(panel, index, run))
        return false;
    run->address = is_mirrored(panel, run->chip) ? HIDDEN_COLUMNS : 0;
    return true;
}

static void seek(LbBus *bus, const LbRamRun *run)
{
    lb_bus_command(bus, run->chip, (uint8_t)(SET_PAGE | run->row));
    lb_bus_command(bus, run->chip, (uint8_t)run->address);
}

const LbDriver lb_sbn1661g_driver = {
    .name = "SBN1661G",
    .sizes = N_("dots, 122 x 32"),
    .sequence = LB_COMMON_SEQUENCE "; halves; text",
    .open_questions = {"left-chip", "mirrored", "status-polarity"},
    .features = LB_FEATURE_PAGED,
    .signals = LB_PIN_RST,
    /* At 5 V. It needs no wait beyond the cycle time. */
    .timing = {.cycle_ns = 1000,
               .high_ns = 100,
               .setup_ns = 20,
               .hold_ns = 10,
               .data_setup_ns = 80,
               .access_ns = 90,
               .release_ns = 60},
    .dummy_reads = 1,
    .drives_bus_in_reset = true,
    .status_commands = {DISPLAY_OFF, DISPLAY_ON},
    .status_mask = 0x20,
    .fits = fits,
    .configure = configure,
    .reset = reset,
    .init = init,
    .get_run = get_run,
    .seek = seek,
    .show = lb_driver_show_pages,
};
