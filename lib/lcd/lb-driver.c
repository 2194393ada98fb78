#include "lcd/lb-driver.h"

void lb_driver_write_run(LbBus *bus, const LbRamRun *run, const uint8_t *bytes)
{
    g_return_if_fail(bus != NULL);
    g_return_if_fail(run != NULL);
    g_return_if_fail(bytes != NULL);

    lb_bus_get_panel(bus)->driver->seek(bus, run);
    for (uint32_t i = 0; i < run->length; i++)
        lb_bus_data(bus, run->chip, bytes[i]);
}

void lb_driver_read_run(LbBus *bus, const LbRamRun *run, uint8_t *bytes)
{
    g_return_if_fail(bus != NULL);
    g_return_if_fail(run != NULL);
    g_return_if_fail(bytes != NULL);

    const LbPanel *panel = lb_bus_get_panel(bus);

    panel->driver->seek(bus, run);
    for (uint32_t i = 0; i < panel->dummy_reads; i++)
        lb_bus_read_data(bus, run->chip);
    for (uint32_t i = 0; i < run->length; i++)
        bytes[i] = lb_bus_read_data(bus, run->chip);
}

void lb_driver_broadcast(LbBus *bus, const uint8_t *commands, size_t n)
{
    g_return_if_fail(bus != NULL);
    g_return_if_fail(commands != NULL);

    for (uint32_t chip = 0; chip < lb_bus_get_panel(bus)->n_chips; chip++) {
        for (size_t i = 0; i < n; i++)
            lb_bus_command(bus, chip, commands[i]);
    }
}

bool lb_driver_get_page_run(const LbPanel *panel, uint32_t index, LbRamRun *run)
{
    g_return_val_if_fail(panel != NULL, false);
    g_return_val_if_fail(run != NULL, false);

    const uint32_t pages = panel->height / 8;
    const uint32_t width = panel->width / panel->n_chips;
    const uint32_t chip = index / pages;

    if (chip >= panel->n_chips)
        return false;

    const uint32_t place = panel->wiring.chips_reversed ? panel->n_chips - 1 - chip : chip;

    *run = (LbRamRun){chip, LB_AREA_PAGE, index % pages, 0, width, place * width, 0xFF};
    return true;
}

void lb_driver_show_pages(LbBus *bus, const LbFrame *frame)
{
    g_return_if_fail(bus != NULL);

    const LbPanel *panel = lb_bus_get_panel(bus);
    LbRamRun run;

    for (uint32_t index = 0; panel->driver->get_run(panel, index, &run); index++) {
        uint8_t bytes[LB_MAX_WIDTH] = {0};

        for (uint32_t x = 0; frame != NULL && x < run.length; x++) {
            for (uint32_t bit = 0; bit < 8; bit++) {
                if (lb_bitmap_get(&frame->bitmap, run.origin + x, run.row * 8 + bit))
                    bytes[x] |= (uint8_t)(1U << bit);
            }
        }
        lb_driver_write_run(bus, &run, bytes);
    }
}
