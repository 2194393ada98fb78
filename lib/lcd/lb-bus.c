#include "lcd/lb-bus.h"

#include "fixture/lb-interrupt.h"

enum {
    BUSY_FLAG = 0x80,
    GENEROUS_FACTOR = 4,
};

/* How long past the slowest oscillator's time a busy flag may last before it counts as stuck. */
#define PATIENCE_NS (20 * LB_MS)

/* When a chip's last instruction ends, at the typical and at the slowest oscillator. */
typedef struct {
    uint64_t started;
    uint64_t typical_ns;
    uint64_t slowest_ns;
    bool pending;
} Work;

struct LbBus {
    LbPins *pins;
    const LbPanel *panel;
    GError *error;
    LbPace pace;
    bool can_read;
    bool stuck_busy;
    uint32_t stuck_chip;
    uint32_t state;
    /* Each is taken after the call that moved the pin, so a wait from it is never too short. */
    uint64_t rose;
    uint64_t fell;
    uint64_t control_changed;
    uint64_t call_ns; /* What the last strobe edge cost. */
    Work work[LB_MAX_CHIPS + 1];
};

LbBus *lb_bus_new(LbPins *pins, const LbPanel *panel, bool can_read)
{
    g_return_val_if_fail(pins != NULL, NULL);
    g_return_val_if_fail(panel != NULL, NULL);
    g_return_val_if_fail(panel->n_chips > 0 && panel->n_chips <= LB_MAX_CHIPS, NULL);

    LbBus *self = g_new0(LbBus, 1);

    self->pins = pins;
    self->panel = panel;
    self->can_read = can_read;
    self->pace = LB_PACE_TIMED;
    return self;
}

void lb_bus_free(LbBus *self)
{
    g_return_if_fail(self != NULL);

    g_clear_error(&self->error);
    g_free(self);
}

bool lb_bus_check(const LbBus *self, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    if (self->error != NULL)
        g_propagate_error(error, g_error_copy(self->error));
    return self->error == NULL;
}

const LbPanel *lb_bus_get_panel(const LbBus *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    return self->panel;
}

uint32_t *lb_bus_get_state(LbBus *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    return &self->state;
}

LbPace lb_bus_set_pace(LbBus *self, LbPace pace)
{
    g_return_val_if_fail(self != NULL, LB_PACE_TIMED);

    const LbPace previous = self->pace;

    self->pace = pace;
    return previous;
}

bool lb_bus_saw_stuck_busy(const LbBus *self)
{
    g_return_val_if_fail(self != NULL, false);

    return self->stuck_busy && (self->stuck_chip == 0 || !self->panel->halves_unproven);
}

uint64_t lb_bus_now(const LbBus *self)
{
    g_return_val_if_fail(self != NULL, 0);

    return lb_pins_now(self->pins);
}

/* The one after the last is "none of them", where the selects can say so. */
static bool can_address(const LbBus *self, uint32_t chip)
{
    return chip < self->panel->n_chips ||
           (chip == self->panel->n_chips && self->panel->can_deselect);
}

static void guard(LbBus *self, bool ok)
{
    if (!ok)
        lb_pins_give_up(self->pins);
}

static void wait_until(LbBus *self, uint64_t time_ns)
{
    if (self->error == NULL)
        lb_pins_wait_until(self->pins, time_ns);
}

static void drive(LbBus *self, LbGroup group, uint32_t levels)
{
    if (self->error == NULL)
        guard(self, lb_pins_drive(self->pins, group, levels, &self->error));
}

static void release_data(LbBus *self)
{
    if (self->error == NULL)
        guard(self, lb_pins_release(self->pins, LB_GROUP_DATA, &self->error));
}

static uint8_t sense_data(LbBus *self)
{
    uint32_t levels = 0;

    if (self->error == NULL)
        guard(self, lb_pins_sense(self->pins, LB_GROUP_DATA, &levels, &self->error));
    return (uint8_t)levels;
}

/* Until the last transfer's hold time is over, and the module has let go of the bus. */
static void await_hold(LbBus *self)
{
    const LbTiming *timing = &self->panel->timing;
    const uint32_t release_ns = (self->pins->levels & LB_PIN_RW) != 0 ? timing->release_ns : 0;

    wait_until(self, self->fell + MAX(release_ns, timing->hold_ns));
}

/* Sets RS, RW and the selects, and turns the bus round if need be. */
static void address(LbBus *self, uint32_t lines)
{
    const uint32_t before = self->pins->levels;
    const bool reading = (lines & LB_PIN_RW) != 0;
    const uint32_t control = lines | (before & LB_PIN_RST) | (reading ? 0 : LB_PIN_DIRECTION);

    if (self->error == NULL)
        guard(self, lb_interrupt_check(&self->error));
    if (self->error == NULL && reading && !self->can_read)
        guard(self, lb_fail(&self->error, LB_ERROR_FIXTURE,
                            _("This fixture is not declared safe for reading")));
    await_hold(self);
    if (reading)
        release_data(self);
    if (control != (before & lb_group_pins(LB_GROUP_CONTROL))) {
        drive(self, LB_GROUP_CONTROL, control);
        self->control_changed = lb_bus_now(self);
    }
    drive(self, LB_GROUP_SUPPLY, self->pins->levels | LB_PIN_ENABLE);
}

static void raise_strobe(LbBus *self, uint32_t chip, uint64_t not_before)
{
    const LbTiming *timing = &self->panel->timing;

    wait_until(self, MAX(MAX(not_before, self->control_changed + timing->setup_ns),
                         MAX(self->rose + timing->cycle_ns, self->fell + timing->low_ns)));

    const uint64_t before = lb_bus_now(self);

    drive(self, LB_GROUP_CONTROL, self->pins->levels | self->panel->chips[chip].strobe);
    self->rose = lb_bus_now(self);
    self->call_ns = self->rose - before;
}

static void drop_strobe(LbBus *self, uint32_t chip, uint32_t high_ns)
{
    wait_until(self, self->rose + MAX(high_ns, self->panel->timing.high_ns));
    drive(self, LB_GROUP_CONTROL, self->pins->levels & ~self->panel->chips[chip].strobe);
    self->fell = lb_bus_now(self);
}

static uint8_t read_once(LbBus *self, uint32_t chip, uint64_t not_before)
{
    raise_strobe(self, chip, not_before);
    wait_until(self, self->rose + self->panel->timing.access_ns);

    const uint8_t byte = sense_data(self);

    drop_strobe(self, chip, 0);
    return byte;
}

static uint8_t read_byte(LbBus *self, uint32_t chip, uint32_t rs, uint64_t not_before)
{
    address(self, self->panel->chips[chip].select | rs | LB_PIN_RW);

    const uint8_t first = read_once(self, chip, not_before);

    if (!self->panel->wiring.four_bit)
        return first;
    return (uint8_t)((first & 0xF0) | read_once(self, chip, 0) >> 4);
}

static void poll_busy(LbBus *self, uint32_t chip, uint64_t from)
{
    const uint64_t give_up = self->work[chip].started + self->work[chip].slowest_ns + PATIENCE_NS;

    /* The clock is read before the flag, so that being descheduled never looks like a fault. */
    for (bool late = false; !self->stuck_busy; late = lb_bus_now(self) > give_up) {
        if ((read_byte(self, chip, 0, from) & BUSY_FLAG) == 0)
            return;
        self->stuck_busy = late;
        self->stuck_chip = chip;
    }
}

/* Returns the time before which the chip's next strobe must not rise. */
static uint64_t await_chip(LbBus *self, uint32_t chip)
{
    Work *work = &self->work[chip];
    const uint64_t slowest = work->started + work->slowest_ns;
    const bool can_poll = self->can_read && !self->stuck_busy;

    if (!work->pending)
        return 0;
    work->pending = false;
    if (self->pace == LB_PACE_GENEROUS)
        return work->started + GENEROUS_FACTOR * work->slowest_ns;
    if (self->pace == LB_PACE_CAREFUL && can_poll) {
        poll_busy(self, chip, slowest);
    } else if (self->pace == LB_PACE_FAST && can_poll && self->panel->timing.poll) {
        /* Start one pin call early, so that the strobe rises as a typical chip finishes. */
        poll_busy(self, chip,
                  work->started + work->typical_ns - MIN(self->call_ns, work->typical_ns));
        return 0;
    }
    return slowest;
}

static void start_work(LbBus *self, uint32_t chip, uint32_t typical_us, uint32_t slowest_us)
{
    self->work[chip] =
        (Work){self->fell, typical_us * LB_US, MAX(typical_us, slowest_us) * LB_US, true};
}

static void write_once(LbBus *self, uint32_t chip, uint8_t levels, uint64_t not_before)
{
    wait_until(self, self->fell + self->panel->timing.hold_ns);
    drive(self, LB_GROUP_DATA, levels & lb_panel_get_data_lines(self->panel));
    raise_strobe(self, chip, not_before);
    drop_strobe(self, chip, self->panel->timing.data_setup_ns);
}

static void write_byte(LbBus *self, uint32_t chip, uint32_t rs, uint8_t byte, bool whole)
{
    const uint64_t ready = await_chip(self, chip);

    address(self, self->panel->chips[chip].select | rs);
    write_once(self, chip, byte, ready);
    if (whole && self->panel->wiring.four_bit)
        write_once(self, chip, (uint8_t)(byte << 4), 0);
    start_work(self, chip, self->panel->timing.command_us, self->panel->timing.command_max_us);
}

void lb_bus_command(LbBus *self, uint32_t chip, uint8_t byte)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(can_address(self, chip));

    write_byte(self, chip, 0, byte, true);
}

void lb_bus_data(LbBus *self, uint32_t chip, uint8_t byte)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(can_address(self, chip));

    write_byte(self, chip, LB_PIN_RS, byte, true);
}

void lb_bus_slow_command(LbBus *self, uint32_t chip, uint8_t byte)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(can_address(self, chip));

    lb_bus_command(self, chip, byte);
    start_work(self, chip, self->panel->timing.clear_us, self->panel->timing.clear_max_us);
}

void lb_bus_single_command(LbBus *self, uint32_t chip, uint8_t byte)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(can_address(self, chip));

    write_byte(self, chip, 0, byte, false);
}

uint8_t lb_bus_read_data(LbBus *self, uint32_t chip)
{
    g_return_val_if_fail(self != NULL, 0);
    g_return_val_if_fail(can_address(self, chip), 0);

    const uint8_t byte = read_byte(self, chip, LB_PIN_RS, await_chip(self, chip));

    start_work(self, chip, self->panel->timing.command_us, self->panel->timing.command_max_us);
    return byte;
}

uint8_t lb_bus_read_status(LbBus *self, uint32_t chip)
{
    g_return_val_if_fail(self != NULL, 0);
    g_return_val_if_fail(can_address(self, chip), 0);

    return read_byte(self, chip, 0, 0);
}

void lb_bus_settle(LbBus *self, uint32_t chip)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(can_address(self, chip));

    wait_until(self, await_chip(self, chip));
}

uint8_t lb_bus_echo(LbBus *self, uint8_t byte)
{
    g_return_val_if_fail(self != NULL, 0);

    const uint32_t select = self->panel->chips[0].select;

    address(self, select);
    drive(self, LB_GROUP_DATA, byte);
    lb_bus_wait_us(self, 1);
    address(self, select | LB_PIN_RW);
    lb_bus_wait_us(self, 1);
    return sense_data(self);
}

void lb_bus_reset(LbBus *self, uint32_t low_us, uint32_t recovery_us)
{
    g_return_if_fail(self != NULL);

    const uint32_t rest = self->pins->levels & ~(LB_PIN_DIRECTION | LB_PIN_RST);

    await_hold(self);
    drive(self, LB_GROUP_SUPPLY, self->pins->levels & ~LB_PIN_ENABLE);
    release_data(self);
    drive(self, LB_GROUP_CONTROL, self->pins->levels & ~LB_PIN_DIRECTION);
    drive(self, LB_GROUP_CONTROL, rest);
    lb_bus_wait_us(self, low_us);
    drive(self, LB_GROUP_CONTROL, rest | LB_PIN_RST);
    lb_bus_wait_us(self, recovery_us);
}

void lb_bus_wait_us(LbBus *self, uint32_t microseconds)
{
    g_return_if_fail(self != NULL);

    wait_until(self, lb_bus_now(self) + microseconds * LB_US);
}
