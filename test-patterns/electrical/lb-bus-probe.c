#include "electrical/lb-bus-probe.h"

enum {
    BUSY_FLAG = 0x80,
    RESET_FLAG = 0x10,
    MOST_DUMMY_READS = 2,
    WALK_BYTES = 16,
    FLOOD_BYTES = 256, /* More than any controller's address counter reaches before it wraps. */
};

static uint32_t lowest(uint32_t bits)
{
    return (uint32_t)g_bit_nth_lsf(bits, -1);
}

static uint32_t count_bits(uint32_t bits)
{
    return (uint32_t)__builtin_popcount(bits);
}

/* With RS stuck high this is a data read, which needs its own wait afterwards. */
static uint8_t read_status_slowly(LbBus *bus, uint32_t chip)
{
    lb_bus_settle(bus, chip);

    const uint8_t status = lb_bus_read_status(bus, chip);

    lb_bus_wait_us(bus, lb_bus_get_panel(bus)->timing.command_max_us);
    return status;
}

bool lb_probe_status(LbBus *bus, uint32_t chip)
{
    g_return_val_if_fail(bus != NULL, false);

    const LbDriver *driver = lb_bus_get_panel(bus)->driver;
    uint32_t status[2];

    for (size_t i = 0; i < 2; i++) {
        lb_bus_command(bus, chip, driver->status_commands[i]);
        status[i] = read_status_slowly(bus, chip);
    }
    return ((status[0] | status[1]) & BUSY_FLAG) == 0 &&
           ((status[0] ^ status[1]) & driver->status_mask) == driver->status_mask;
}

LbRamRun lb_probe_first_run(const LbPanel *panel, uint32_t chip)
{
    g_return_val_if_fail(panel != NULL, (LbRamRun){0});
    g_return_val_if_fail(chip < panel->n_chips, (LbRamRun){0});

    LbRamRun run;

    for (uint32_t index = 0; panel->driver->get_run(panel, index, &run) && run.chip != chip;)
        index++;
    run.length = MIN(run.length, WALK_BYTES);
    return run;
}

int32_t lb_probe_data(LbBus *bus, uint32_t chip)
{
    g_return_val_if_fail(bus != NULL, -1);

    const LbPanel *panel = lb_bus_get_panel(bus);
    const LbRamRun run = lb_probe_first_run(panel, chip);
    uint32_t possible = (1U << (MOST_DUMMY_READS + 1)) - 1;

    for (uint32_t start = 0; start < WALK_BYTES; start += run.length) {
        uint8_t written[WALK_BYTES];
        uint8_t read[WALK_BYTES + MOST_DUMMY_READS];

        for (uint32_t i = 0; i < run.length; i++)
            written[i] = (uint8_t)(1U << (start + i) % 8 ^ (start + i >= 8 ? 0xFF : 0));
        lb_driver_write_run(bus, &run, written);
        panel->driver->seek(bus, &run);
        for (uint32_t i = 0; i < run.length + MOST_DUMMY_READS; i++)
            read[i] = lb_bus_read_data(bus, chip);
        for (uint32_t dummies = 0; dummies <= MOST_DUMMY_READS; dummies++) {
            if (memcmp(read + dummies, written, run.length) != 0)
                possible &= ~(1U << dummies);
        }
    }
    return possible != 0 ? (int32_t)lowest(possible) : -1;
}

static bool report_stuck(const LbModel *model, uint32_t line, bool high, LbDiagnosis *diagnosis)
{
    return lb_diagnosis_fail(
        diagnosis, LB_SYMPTOM_OTHER, g_strdup_printf("db-stuck-%s:%u", high ? "high" : "low", line),
        high ? _("%s, stuck high") : _("%s, stuck low"), LB_PINS_TEXT(model, LB_PIN(line)));
}

static bool find_short(LbBus *bus, const LbModel *model, uint32_t lines, LbDiagnosis *diagnosis)
{
    for (uint32_t line = lowest(lines); line < 8; line++) {
        const uint32_t bit = 1U << line;
        const uint32_t with_one = lb_bus_echo(bus, (uint8_t)bit);
        const uint32_t with_zero = lb_bus_echo(bus, (uint8_t)~bit);
        const uint32_t dragged = (with_one | ~with_zero) & lines & ~bit;

        if (dragged != 0)
            return lb_diagnosis_fail(diagnosis, LB_SYMPTOM_OTHER,
                                     g_strdup_printf("db-short:%u,%u", line, lowest(dragged)),
                                     _("%s, shorted to %s"), LB_PINS_TEXT(model, bit),
                                     LB_PINS_TEXT(model, dragged));
    }
    return false;
}

static uint32_t all_strobes(const LbPanel *panel)
{
    uint32_t strobes = 0;

    for (uint32_t chip = 0; chip < panel->n_chips; chip++)
        strobes |= panel->chips[chip].strobe;
    return strobes;
}

bool lb_probe_find_wire_fault(LbBus *bus, const LbFixture *fixture, const LbModel *model,
                              LbDiagnosis *diagnosis)
{
    g_return_val_if_fail(bus != NULL, false);
    g_return_val_if_fail(fixture != NULL, false);
    g_return_val_if_fail(model != NULL, false);
    g_return_val_if_fail(diagnosis != NULL, false);

    const uint32_t lines = lb_panel_get_data_lines(&model->panel);

    if (fixture->idle_bus == LB_IDLE_UNKNOWN)
        return false;

    const uint32_t after_zeros = lb_bus_echo(bus, 0x00);
    const uint32_t after_ones = lb_bus_echo(bus, 0xFF);
    const uint32_t high = fixture->idle_bus != LB_IDLE_PULL_UP ? after_zeros & lines : 0;
    const uint32_t low = fixture->idle_bus != LB_IDLE_PULL_DOWN ? ~after_ones & lines : 0;

    if (count_bits(high | low) > count_bits(lines) / 2)
        return lb_diagnosis_fail(
            diagnosis, LB_SYMPTOM_OTHER, g_strdup("strobe-stuck-high"),
            _("The data lines are driven without a strobe: %s, may be stuck high"),
            LB_PINS_TEXT(model, all_strobes(&model->panel)));
    if ((high | low) != 0)
        return report_stuck(model, lowest(high | low), (high >> lowest(high | low) & 1) != 0,
                            diagnosis);
    return fixture->idle_bus == LB_IDLE_HOLD && find_short(bus, model, lines, diagnosis);
}

/* The lines that keep whatever the fixture last put on them while the chip should drive them. */
static uint32_t find_floating(LbBus *bus, uint32_t chip)
{
    uint32_t floating = lb_panel_get_data_lines(lb_bus_get_panel(bus));

    for (size_t round = 0; round < 16; round++) {
        lb_bus_echo(bus, 0x00);
        floating &= ~(uint32_t)read_status_slowly(bus, chip);
        lb_bus_echo(bus, 0xFF);
        floating &= read_status_slowly(bus, chip);
    }
    return floating;
}

/* Fills the RAM with one byte and returns what the chip then gives, as data or as "status". */
static uint8_t flood(LbBus *bus, uint32_t chip, uint8_t byte, bool as_data)
{
    uint8_t read = 0;

    for (size_t i = 0; i < FLOOD_BYTES; i++)
        lb_bus_data(bus, chip, byte);
    lb_bus_settle(bus, chip);
    lb_bus_echo(bus, (uint8_t)~byte);
    for (size_t i = 0; i <= MOST_DUMMY_READS; i++)
        read = as_data ? lb_bus_read_data(bus, chip) : read_status_slowly(bus, chip);
    return read;
}

bool lb_probe_is_silent(LbBus *bus, const LbFixture *fixture, uint32_t chip)
{
    g_return_val_if_fail(bus != NULL, false);
    g_return_val_if_fail(fixture != NULL, false);

    const uint32_t idle = fixture->idle_bus == LB_IDLE_PULL_UP ? 0xFF : 0x00;

    if (fixture->idle_bus == LB_IDLE_PULL_UP || fixture->idle_bus == LB_IDLE_PULL_DOWN)
        return read_status_slowly(bus, chip) == idle && flood(bus, chip, 0x55, true) == idle &&
               flood(bus, chip, 0xAA, true) == idle;
    return find_floating(bus, chip) == lb_panel_get_data_lines(lb_bus_get_panel(bus));
}

static bool find_silent_chip(LbBus *bus, const LbFixture *fixture, const LbModel *model,
                             LbDiagnosis *diagnosis)
{
    const LbPanel *panel = &model->panel;
    uint32_t silent = 0;

    for (uint32_t chip = 0; chip < panel->n_chips; chip++)
        silent |= lb_probe_is_silent(bus, fixture, chip) ? 1U << chip : 0;
    if (count_bits(silent) == panel->n_chips)
        return lb_diagnosis_fail(
            diagnosis, LB_SYMPTOM_SILENT, g_strdup("dead"),
            _("The controller does not answer. Check the seating and the supply, then %s"),
            LB_PINS_TEXT(model,
                         all_strobes(panel) | LB_PIN_RW | (panel->driver->signals & LB_PIN_RST)));
    if (silent == 0)
        return false;

    const uint32_t chip = lowest(silent);

    return lb_diagnosis_fail(diagnosis, LB_SYMPTOM_OTHER, g_strdup_printf("chip-dead:%u", chip + 1),
                             _("Chip %u does not answer: it is dead, or %s, is open or stuck"),
                             chip + 1, LB_PINS_TEXT(model, lb_panel_get_select(panel, chip)));
}

/* A resistor makes an open line look stuck at the resistor's level. */
static bool find_lifeless_line(LbBus *bus, const LbFixture *fixture, const LbModel *model,
                               uint32_t chip, LbDiagnosis *diagnosis)
{
    const uint32_t lines = lb_panel_get_data_lines(&model->panel);
    const uint32_t zeros = flood(bus, chip, 0x00, true);
    const uint32_t ones = flood(bus, chip, 0xFF, true);
    const uint32_t lifeless = ~(zeros ^ ones) & lines;
    const bool high = (ones & lifeless) != 0;

    if (count_bits(lifeless) != 1)
        return false;
    report_stuck(model, lowest(lifeless), high, diagnosis);
    if (fixture->idle_bus == (high ? LB_IDLE_PULL_UP : LB_IDLE_PULL_DOWN))
        lb_diagnosis_fail(diagnosis, LB_SYMPTOM_OTHER, g_strdup(diagnosis->fault),
                          high ? _("%s, open or stuck high") : _("%s, open or stuck low"),
                          LB_PINS_TEXT(model, lifeless));
    return true;
}

static bool reads_status_as_data(LbBus *bus, uint32_t chip)
{
    bool same = true;

    for (size_t i = 0; i < 2; i++) {
        lb_bus_command(bus, chip, lb_bus_get_panel(bus)->driver->status_commands[i]);

        const uint8_t status = read_status_slowly(bus, chip);

        for (size_t n = 0; n <= MOST_DUMMY_READS; n++)
            same &= lb_bus_read_data(bus, chip) == status;
    }
    return same;
}

static bool find_control_fault(LbBus *bus, const LbModel *model, uint32_t chip,
                               LbDiagnosis *diagnosis)
{
    const LbDriver *driver = model->panel.driver;
    const uint8_t status = read_status_slowly(bus, chip);

    if (flood(bus, chip, 0x55, false) == 0x55 && flood(bus, chip, 0xAA, false) == 0xAA)
        return lb_diagnosis_fail(diagnosis, LB_SYMPTOM_OTHER, g_strdup("rs-open"),
                                 _("%s, open or stuck high"), LB_PINS_TEXT(model, LB_PIN_RS));
    if ((status & BUSY_FLAG) != 0)
        return lb_diagnosis_fail(diagnosis, LB_SYMPTOM_FROZEN, g_strdup("busy-stuck"),
                                 _("The busy flag (%s) never clears"),
                                 LB_PINS_TEXT(model, LB_PIN(LB_SIGNAL_DB7)));
    if (driver->reset != NULL && (status & RESET_FLAG) != 0)
        return lb_diagnosis_fail(diagnosis, LB_SYMPTOM_FROZEN, g_strdup("rst-stuck-low"),
                                 _("%s, stuck low"), LB_PINS_TEXT(model, LB_PIN_RST));
    return false;
}

/* After the floods, which are instructions if RS is stuck low, so the controller starts anew. */
static bool find_deaf_chip(LbBus *bus, const LbModel *model, uint32_t chip, LbDiagnosis *diagnosis)
{
    if (!lb_probe_status(bus, chip))
        return lb_diagnosis_fail(
            diagnosis, LB_SYMPTOM_FROZEN, g_strdup("deaf"),
            _("The controller does not follow instructions. Check %s, and the data lines"),
            LB_PINS_TEXT(model, LB_PIN_RW));
    return reads_status_as_data(bus, chip) &&
           lb_diagnosis_fail(diagnosis, LB_SYMPTOM_OTHER, g_strdup("rs-stuck-low"),
                             _("%s, stuck low"), LB_PINS_TEXT(model, LB_PIN_RS));
}

bool lb_probe_find_bus_fault(LbBus *bus, const LbFixture *fixture, const LbModel *model,
                             LbDiagnosis *diagnosis)
{
    g_return_val_if_fail(bus != NULL, false);
    g_return_val_if_fail(fixture != NULL, false);
    g_return_val_if_fail(model != NULL, false);
    g_return_val_if_fail(diagnosis != NULL, false);

    const LbPanel *panel = &model->panel;

    if (lb_probe_find_wire_fault(bus, fixture, model, diagnosis) ||
        find_silent_chip(bus, fixture, model, diagnosis))
        return true;
    if (panel->can_deselect && !lb_probe_is_silent(bus, fixture, panel->n_chips))
        return lb_diagnosis_fail(diagnosis, LB_SYMPTOM_OTHER, g_strdup("select"),
                                 _("A chip answers while none is selected. Check %s"),
                                 LB_PINS_TEXT(model, (LB_PIN_CS1 << panel->n_chips) - LB_PIN_CS1));
    for (uint32_t chip = 0; chip < panel->n_chips; chip++) {
        const uint32_t open = find_floating(bus, chip);

        if (open != 0)
            return lb_diagnosis_fail(diagnosis, LB_SYMPTOM_OTHER,
                                     g_strdup_printf("db-open:%u", lowest(open)), _("%s, open"),
                                     LB_PINS_TEXT(model, open));
        if ((fixture->idle_bus != LB_IDLE_HOLD &&
             find_lifeless_line(bus, fixture, model, chip, diagnosis)) ||
            find_control_fault(bus, model, chip, diagnosis))
            return true;
    }
    if (panel->driver->reset != NULL)
        panel->driver->reset(bus);
    panel->driver->init(bus);
    for (uint32_t chip = 0; chip < panel->n_chips; chip++) {
        if (find_deaf_chip(bus, model, chip, diagnosis))
            return true;
    }
    return false;
}
