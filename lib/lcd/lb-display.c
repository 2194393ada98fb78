#include "lcd/lb-display.h"

#include "fixture/lb-interrupt.h"

/* For the keys' pull-ups to lift a line that was just released. */
#define KEY_SETTLE_NS LB_MS

struct LbDisplay {
    LbPins *pins;
    const LbModel *model;
    LbBus *bus;
};

static bool safe_unless(LbDisplay *self, bool ok)
{
    if (!ok)
        lb_pins_give_up(self->pins);
    return ok;
}

LbDisplay *lb_display_new(LbPins *pins, const LbFixture *fixture, const LbModel *model,
                          GError **error)
{
    g_return_val_if_fail(pins != NULL, NULL);
    g_return_val_if_fail(fixture != NULL, NULL);
    g_return_val_if_fail(model != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    if (!lb_pins_make_safe(pins, error) || !lb_fixture_accepts(fixture, model, error))
        return NULL;

    g_autoptr(LbDisplay) self = g_new(LbDisplay, 1);

    *self = (LbDisplay){pins, model, lb_bus_new(pins, &model->panel, fixture->can_read)};
    lb_pins_wait_until(pins, pins->off_since_ns + fixture->off_ms * LB_MS);
    if (!lb_interrupt_check(error) || !lb_pins_drive(pins, LB_GROUP_SUPPLY, LB_PIN_POWER, error))
        return NULL;
    lb_bus_wait_us(self->bus, (fixture->settle_ms + model->panel.timing.power_on_ms) * 1000);
    return lb_interrupt_check(error) ? g_steal_pointer(&self) : NULL;
}

void lb_display_free(LbDisplay *self)
{
    g_return_if_fail(self != NULL);

    /* The data of the last write must outlast its hold time. */
    lb_bus_wait_us(self->bus, 1);
    lb_pins_give_up(self->pins);
    lb_bus_free(self->bus);
    g_free(self);
}

static bool finish(LbDisplay *self, GError **error)
{
    for (uint32_t chip = 0; chip < self->model->panel.n_chips; chip++)
        lb_bus_settle(self->bus, chip);
    return lb_bus_check(self->bus, error);
}

bool lb_display_start(LbDisplay *self, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, safe_unless(self, false));

    const LbDriver *driver = self->model->panel.driver;
    const uint32_t light = self->model->has_backlight ? LB_PIN_BACKLIGHT : 0;

    /* A controller with a reset pin can be polled from the start; the others cannot. */
    lb_bus_set_pace(self->bus, driver->reset != NULL ? LB_PACE_FAST : LB_PACE_TIMED);
    if (driver->reset != NULL)
        driver->reset(self->bus);
    driver->init(self->bus);
    lb_bus_set_pace(self->bus, LB_PACE_FAST);
    return finish(self, error) &&
           safe_unless(
               self, lb_pins_drive(self->pins, LB_GROUP_SUPPLY, self->pins->levels | light, error));
}

bool lb_display_show(LbDisplay *self, const LbFrame *frame, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(frame != NULL, safe_unless(self, false));
    g_return_val_if_fail(error == NULL || *error == NULL, safe_unless(self, false));

    self->model->panel.driver->show(self->bus, frame);
    return finish(self, error);
}

/* Pulls one row of the key matrix low and reads both columns. The other row stays an input. */
static bool scan_row(LbPins *pins, LbGroup row, uint32_t kpa2_key, uint32_t kpa4_key,
                     uint32_t *keys, GError **error)
{
    uint32_t kpa2 = 0;
    uint32_t kpa4 = 0;

    if (!lb_pins_drive(pins, row, 0, error))
        return false;
    lb_pins_wait_until(pins, lb_pins_now(pins) + KEY_SETTLE_NS);
    if (!lb_pins_sense(pins, LB_GROUP_KPA2, &kpa2, error) ||
        !lb_pins_sense(pins, LB_GROUP_KPA4, &kpa4, error))
        return false;
    *keys |= (kpa2 == 0 ? 1U << (kpa2_key - 1) : 0) | (kpa4 == 0 ? 1U << (kpa4_key - 1) : 0);
    return lb_pins_release(pins, row, error);
}

bool lb_display_scan_keys(LbDisplay *self, uint32_t *keys, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(keys != NULL, safe_unless(self, false));
    g_return_val_if_fail(error == NULL || *error == NULL, safe_unless(self, false));

    *keys = 0;
    return safe_unless(self, lb_interrupt_check(error) &&
                                 scan_row(self->pins, LB_GROUP_KPA1, 2, 1, keys, error) &&
                                 scan_row(self->pins, LB_GROUP_KPA3, 3, 4, keys, error));
}

LbBus *lb_display_get_bus(LbDisplay *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    return self->bus;
}
