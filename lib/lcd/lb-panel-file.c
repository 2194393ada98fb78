#include "lcd/lb-panel-file.h"

#include "lcd/lb-driver.h"

static void read_time(LbIni *file, const char *key, uint32_t *time)
{
    *time = lb_ini_get_count(file, key, 0, 1000000, *time);
}

static void read_timing(LbTiming *timing, LbIni *file)
{
    lb_ini_enter(file, "timing");
    read_time(file, "cycle-ns", &timing->cycle_ns);
    read_time(file, "high-ns", &timing->high_ns);
    read_time(file, "low-ns", &timing->low_ns);
    read_time(file, "setup-ns", &timing->setup_ns);
    read_time(file, "hold-ns", &timing->hold_ns);
    read_time(file, "data-setup-ns", &timing->data_setup_ns);
    read_time(file, "access-ns", &timing->access_ns);
    read_time(file, "release-ns", &timing->release_ns);
    read_time(file, "command-us", &timing->command_us);
    read_time(file, "command-max-us", &timing->command_max_us);
    read_time(file, "clear-us", &timing->clear_us);
    read_time(file, "clear-max-us", &timing->clear_max_us);
    timing->power_on_ms = lb_ini_get_count(file, "power-on-ms", 0, 10000, timing->power_on_ms);
    timing->poll = lb_ini_get_choice(file, "wait", "timed;poll", timing->poll) == 1;
}

void lb_panel_configure(LbPanel *self, LbIni *file)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(file != NULL);
    g_return_if_fail(self->driver != NULL);

    self->timing = self->driver->timing;
    self->signals = self->driver->signals;
    lb_ini_enter(file, "controller");
    self->dummy_reads = lb_ini_get_count(file, "dummy-reads", 0, 2, self->driver->dummy_reads);
    self->chips[0] = (LbChip){0, LB_PIN_E};
    self->n_chips = 1;
    self->driver->configure(self, file);
    read_timing(&self->timing, file);
}
