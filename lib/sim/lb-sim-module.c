/* The socket: wires and their faults, the bus protocol, and its timing. */
#include "sim/lb-sim-module.h"

#include "sim/lb-sim-controller.h"

#define FOREVER (~(uint64_t)0)

/* Where an open input comes to rest. RS, RW and the data lines have pull-ups in the HD44780 and
 * the ST7920; for the rest this is the simulator's own choice. */
#define FLOATS_HIGH (LB_PIN_RS | LB_PIN_RW | LB_PIN_CS | LB_PIN_RST)

void lb_sim_init(LbSimModule *self, const LbSimConfig *config)
{
    uint8_t *bytes = (uint8_t *)self;

    for (size_t i = 0; i < sizeof *self; i++)
        bytes[i] = 0;
    self->config = *config;
    self->n_chips = lb_sim_count_chips(config);
    if (config->faults.ram_stuck)
        config->controller->locate(config, config->faults.ram_byte, &self->stuck_chip,
                                   &self->stuck_offset);
}

static bool is_powered(const LbSimModule *self)
{
    return (self->levels & LB_PIN_POWER) != 0;
}

static bool is_alive(const LbSimModule *self, uint32_t chip)
{
    return is_powered(self) && !self->config.faults.absent &&
           (self->config.faults.dead_chips >> chip & 1) == 0;
}

static bool shifter_passes(const LbSimModule *self)
{
    return (self->config.shifter_lines & LB_PIN_ENABLE & ~self->levels) == 0;
}

static bool fixture_drives_data(const LbSimModule *self)
{
    if (self->config.shifter_lines == 0)
        return (self->driven & LB_PINS_DATA) != 0;
    return shifter_passes(self) &&
           (self->config.shifter_lines & LB_PIN_DIRECTION & ~self->levels) == 0;
}

static uint32_t connected_data(const LbSimModule *self)
{
    return (self->config.wiring.four_bit ? 0xF0U : LB_PINS_DATA) & ~self->config.faults.open;
}

/* How many chips drive the bus at `now`, and with what. */
static uint32_t count_talkers(const LbSimModule *self, uint64_t now, bool valid_only,
                              uint32_t *byte)
{
    uint32_t talkers = 0;

    *byte = LB_PINS_DATA;
    for (uint32_t i = 0; i < self->n_chips; i++) {
        const LbSimChip *chip = &self->chips[i];

        if (now < chip->output_until && (!valid_only || now >= chip->output_from)) {
            *byte &= chip->output;
            talkers++;
        }
    }
    return talkers;
}

/* In its other bus type, which RST low selects, an idle strobe means "read". */
static bool talks_in_reset(const LbSimModule *self)
{
    return self->config.controller->drives_bus_in_reset && lb_sim_in_reset(self) &&
           (is_alive(self, 0) || is_alive(self, 1));
}

static uint8_t resolve_data(const LbSimModule *self, uint64_t now, uint32_t *driven)
{
    const LbSimFaults *faults = &self->config.faults;
    uint32_t byte = 0;
    uint32_t levels = self->wires;

    *driven = 0;
    if (self->config.idle_bus == LB_IDLE_PULL_UP || self->config.idle_bus == LB_IDLE_PULL_DOWN)
        levels = self->config.idle_bus == LB_IDLE_PULL_UP ? LB_PINS_DATA : 0;
    if (fixture_drives_data(self)) {
        *driven = LB_PINS_DATA;
        levels = self->host_data;
    } else if (count_talkers(self, now, true, &byte) > 0) {
        *driven = connected_data(self);
        levels = (levels & ~*driven) | (byte & *driven);
    }
    if ((faults->shorted & ~levels) != 0)
        levels &= ~faults->shorted;
    return (uint8_t)((levels | faults->stuck_high) & ~faults->stuck_low);
}

static void power_on(LbSimModule *self)
{
    uint32_t random = self->config.seed * 2 + 1;

    for (uint32_t i = 0; i < self->n_chips; i++) {
        LbSimChip *chip = &self->chips[i];
        uint8_t *bytes = (uint8_t *)chip;

        for (size_t n = 0; n < sizeof *chip; n++)
            bytes[n] = 0;
        for (size_t n = 0; n < LB_SIM_RAM_BYTES; n++) {
            random = random * 1664525U + 1013904223U;
            chip->ram[n] = (uint8_t)(random >> 24);
        }
        self->config.controller->reset(self, chip);
    }
    self->ready = self->now + self->config.controller->timing.power_on;
    self->reset_fell = self->now;
}

static void require(LbSimModule *self, uint64_t since, uint32_t least, LbSimObjection objection)
{
    if (since != 0 && self->now - since < least)
        lb_sim_object(self, objection);
}

static void execute(LbSimModule *self, LbSimChip *chip, uint32_t typical_ns)
{
    const LbSimController *controller = self->config.controller;
    const LbSimClock clock = self->config.faults.clock;

    self->transfers++;
    self->execution_ns += typical_ns;
    chip->busy_until = self->now;
    if (typical_ns > 0)
        chip->busy_until += typical_ns * controller->clock_khz[0] / controller->clock_khz[clock];
    else if (clock == LB_SIM_CLOCK_SLOWEST)
        chip->busy_until += controller->borrowed_busy_ns;
}

static void begin_read(LbSimModule *self, LbSimChip *chip)
{
    const LbSimFaults *faults = &self->config.faults;
    const bool busy = faults->busy_stuck || (self->now < chip->busy_until && !faults->busy_never);

    if (!chip->second_half && (self->seen & LB_PIN_RS) != 0)
        chip->transfer = chip->latch;
    else if (!chip->second_half)
        chip->transfer = (uint8_t)(self->config.controller->status(self, chip) | (busy ? 0x80 : 0));
    chip->output = (uint8_t)(chip->second_half ? chip->transfer << 4 : chip->transfer);
    chip->output_from = self->now + self->config.controller->timing.access;
    chip->output_until = FOREVER;
}

static void on_rise(LbSimModule *self, LbSimChip *chip)
{
    const LbSimTiming *timing = &self->config.controller->timing;

    require(self, chip->rose, timing->cycle, LB_SIM_CYCLE_TIME);
    require(self, chip->fell, timing->low, LB_SIM_CYCLE_TIME);
    require(self, self->address_changed, timing->address_setup, LB_SIM_ADDRESS_SETUP);
    if (self->now < self->ready)
        lb_sim_object(self, LB_SIM_TOO_SOON);
    chip->rose = self->now;
    if ((self->seen & LB_PIN_RW) != 0)
        begin_read(self, chip);
}

/* `lines` are the control lines during the pulse. */
static void on_fall(LbSimModule *self, LbSimChip *chip, uint32_t lines)
{
    const LbSimController *controller = self->config.controller;
    const bool reading = (lines & LB_PIN_RW) != 0;
    const bool data = (lines & LB_PIN_RS) != 0;
    /* An open line floats high. The lines that a 4-bit bus leaves out are taken as low. */
    const uint32_t input = (self->wires | ~connected_data(self)) &
                           (self->config.wiring.four_bit ? 0xF0U : LB_PINS_DATA);

    require(self, chip->rose, controller->timing.high, LB_SIM_PULSE_WIDTH);
    chip->fell = self->now;
    if (reading) {
        chip->output_until = self->now + controller->timing.release;
    } else {
        require(self, self->data_changed, controller->timing.data_setup, LB_SIM_DATA_SETUP);
        self->data_needed_until = self->now + controller->timing.data_hold;
        chip->transfer =
            (uint8_t)(chip->second_half ? (chip->transfer & 0xF0) | input >> 4 : input);
    }
    chip->second_half = chip->four_bit && !chip->second_half;
    if (chip->second_half || (reading && !data) || self->config.faults.busy_stuck ||
        lb_sim_in_reset(self) || chip->rose < self->ready)
        return;
    if (chip->rose < chip->busy_until)
        lb_sim_object(self, LB_SIM_WHILE_BUSY);
    else if (reading)
        execute(self, chip, controller->after_read(self, chip));
    else if (data)
        execute(self, chip, controller->write(self, chip, chip->transfer));
    else
        execute(self, chip, controller->command(self, chip, chip->transfer));
}

static void on_reset_edge(LbSimModule *self)
{
    const LbSimController *controller = self->config.controller;

    if (lb_sim_in_reset(self))
        self->reset_fell = self->now;
    else
        require(self, self->reset_fell, controller->timing.reset_pulse, LB_SIM_RESET_PULSE);
    self->ready = self->now + controller->timing.reset_recovery;
    for (uint32_t i = 0; i < self->n_chips; i++)
        controller->reset(self, &self->chips[i]);
}

static void on_address_change(LbSimModule *self, bool with_strobe)
{
    for (uint32_t i = 0; i < self->n_chips; i++) {
        /* Lines of one call change in no known order. */
        if (self->chips[i].strobed || with_strobe)
            lb_sim_object(self, LB_SIM_ADDRESS_SETUP);
        require(self, self->chips[i].fell, self->config.controller->timing.address_hold,
                LB_SIM_ADDRESS_HOLD);
    }
    self->address_changed = self->now;
}

static void update_control(LbSimModule *self)
{
    const LbSimController *controller = self->config.controller;
    const LbSimFaults *faults = &self->config.faults;
    const uint32_t before = self->seen;

    self->seen =
        ((self->levels & ~faults->open) | (faults->open & FLOATS_HIGH) | faults->stuck_high) &
        ~faults->stuck_low & LB_PINS_CONTROL;

    const uint32_t changed = before ^ self->seen;

    if ((changed & ~controller->strobes & ~LB_PIN_RST) != 0)
        on_address_change(self, (changed & controller->strobes) != 0);
    if ((changed & LB_PIN_RST) != 0 && controller->timing.reset_pulse != 0)
        on_reset_edge(self);
    for (uint32_t i = 0; i < self->n_chips; i++) {
        LbSimChip *chip = &self->chips[i];
        const bool strobed = is_alive(self, i) && !talks_in_reset(self) &&
                             controller->is_strobed(&self->config, i, self->seen);

        if (strobed && !chip->strobed)
            on_rise(self, chip);
        else if (!strobed && chip->strobed)
            on_fall(self, chip, before);
        else if (strobed && (changed & self->seen & LB_PIN_RW) != 0)
            begin_read(self, chip);
        else if (strobed && (changed & LB_PIN_RW) != 0)
            chip->output_until = self->now;
        chip->strobed = strobed;
    }
}

static void check_contention(LbSimModule *self)
{
    uint32_t byte = 0;
    const uint32_t talkers = count_talkers(self, self->now, false, &byte) +
                             (talks_in_reset(self) ? 1 : 0) + (fixture_drives_data(self) ? 1 : 0);
    const bool shifter_talks_back = shifter_passes(self) && (self->config.shifter_lines &
                                                             LB_PIN_DIRECTION & ~self->levels) != 0;

    if (talkers > 1 || (shifter_talks_back && (self->driven & LB_PINS_DATA) != 0))
        lb_sim_object(self, LB_SIM_CONTENTION);
}

void lb_sim_drive(LbSimModule *self, uint64_t now, uint32_t levels, uint32_t driven)
{
    const bool was_powered = is_powered(self);
    const bool was_driving = fixture_drives_data(self);
    const uint8_t data_before = self->host_data;
    uint32_t data_driven = 0;

    self->now = now;
    self->wires = resolve_data(self, now, &data_driven);
    self->levels = levels & driven;
    self->driven = driven;
    self->host_data = (uint8_t)((self->host_data & ~driven) | self->levels);
    if (self->host_data != data_before || fixture_drives_data(self) != was_driving) {
        if (now < self->data_needed_until)
            lb_sim_object(self, LB_SIM_DATA_HOLD);
        self->data_changed = now;
    }
    /* Power comes first and goes last, in calls of its own. */
    if ((!is_powered(self) || !was_powered) &&
        ((self->levels & (LB_PINS_CONTROL | LB_PINS_KEYS | LB_PIN_BACKLIGHT)) != 0 ||
         (fixture_drives_data(self) && self->host_data != 0)))
        lb_sim_object(self, LB_SIM_UNPOWERED_SIGNAL);
    if (!is_powered(self)) {
        for (uint32_t i = 0; i < self->n_chips; i++)
            self->chips[i].output_until = 0;
        return;
    }
    if (!was_powered)
        power_on(self);
    self->wires = resolve_data(self, now, &data_driven);
    update_control(self);
    check_contention(self);
}

/* Key S(n + 1) joins KPA(n + 1) to the line before it, round the ring. The fixture pulls up. */
static uint32_t sense_keys(const LbSimModule *self)
{
    const LbSimFaults *faults = &self->config.faults;
    const uint32_t closed =
        faults->absent ? 0 : (self->keys | faults->keys_stuck) & ~faults->keys_open;
    uint32_t low = (self->driven & ~self->levels & LB_PINS_KEYS) >> LB_SIGNAL_KPA1;

    for (uint32_t step = 0; step < 12; step++) {
        const uint32_t key = step % 4;
        const uint32_t ends = 1U << key | 1U << (key + 3) % 4;

        if ((closed >> key & 1) != 0 && (low & ends) != 0)
            low |= ends;
    }
    return ~low << LB_SIGNAL_KPA1 & LB_PINS_KEYS;
}

uint32_t lb_sim_sense(LbSimModule *self, uint64_t now)
{
    uint32_t byte = 0;
    uint32_t driven = 0;

    self->now = now;
    if (count_talkers(self, now, true, &byte) != count_talkers(self, now, false, &byte))
        lb_sim_object(self, LB_SIM_ACCESS_TIME);
    self->wires = resolve_data(self, now, &driven);
    return (shifter_passes(self) ? self->wires : self->host_data) | sense_keys(self);
}

uint32_t lb_sim_probe(const LbSimModule *self, uint64_t now, uint32_t *driven)
{
    const uint32_t data = resolve_data(self, now, driven);

    *driven |= self->driven & ~LB_PINS_DATA;
    return data | (self->levels & ~LB_PINS_DATA);
}

uint64_t lb_sim_next_change(const LbSimModule *self, uint64_t after)
{
    uint64_t next = FOREVER;

    for (uint32_t i = 0; i < self->n_chips; i++) {
        const LbSimChip *chip = &self->chips[i];

        if (chip->output_from > after && chip->output_from < next)
            next = chip->output_from;
        if (chip->output_until > after && chip->output_until < next)
            next = chip->output_until;
    }
    return next == FOREVER ? 0 : next;
}

uint32_t lb_sim_count_chips(const LbSimConfig *config)
{
    return config->controller->count_chips(config);
}

uint32_t lb_sim_count_ram(const LbSimConfig *config)
{
    uint32_t count = 0;
    uint32_t chip = 0;
    uint32_t offset = 0;

    while (config->controller->locate(config, count, &chip, &offset))
        count++;
    return count;
}

bool lb_sim_is_lit(const LbSimModule *self)
{
    return (self->levels & LB_PIN_BACKLIGHT) != 0 && !self->config.faults.backlight_dead &&
           !self->config.faults.absent;
}

void lb_sim_render(const LbSimModule *self, uint8_t *dots)
{
    const LbSimConfig *config = &self->config;
    const uint32_t count = config->width * config->height;

    for (uint32_t i = 0; i < count; i++)
        dots[i] = 0;
    if ((self->levels & LB_PIN_POWER) != 0 && !config->faults.absent)
        config->controller->render(self, dots);
    for (uint32_t i = 0; i < count; i++) {
        if (config->faults.missing_rows[i / config->width] ||
            config->faults.missing_columns[i % config->width])
            dots[i] = 0;
    }
}
