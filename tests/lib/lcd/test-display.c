#include "fixture/lb-interrupt.h"
#include "lb-test-rig.h"
#include "patterns/lb-pages.h"

static const char *const models[] = {LB_TEST_20X4, LB_TEST_ST7920, LB_TEST_RW1065,
                                     LB_TEST_SBN1661G};

/* Sits between the bus and the simulator. */
static struct {
    const LbPinsOps *real;
    LbPinsOps ops;
    uint32_t calls;
    uint32_t reads;
    uint32_t trip; /* The call that fails, or at which a stop is requested. */
    bool interrupts;
    int stop;
    uint32_t first_levels;
    uint32_t last_change;
} spy;

static bool spy_drive(LbPins *pins, LbGroup group, uint32_t levels, GError **error)
{
    if (++spy.calls == 1)
        spy.first_levels = levels;
    if (spy.calls == spy.trip && spy.interrupts)
        spy.stop = true;
    else if (spy.calls == spy.trip)
        return lb_fail(error, LB_ERROR_FIXTURE, "unplugged");
    spy.last_change = (pins->levels & lb_group_pins(group)) ^ levels;
    return spy.real->drive(pins, group, levels, error);
}

static bool spy_sense(LbPins *pins, LbGroup group, uint32_t *levels, GError **error)
{
    spy.reads++;
    return spy.real->sense(pins, group, levels, error);
}

static void watch(LbPins *pins, uint32_t trip, bool interrupts)
{
    spy = (typeof(spy)){pins->ops, *pins->ops, .trip = trip, .interrupts = interrupts};
    spy.ops.drive = spy_drive;
    spy.ops.sense = spy_sense;
    pins->ops = &spy.ops;
    lb_interrupt_watch(&spy.stop);
}

/* Leaves the display in the rig, so that a failure must have switched off by itself. */
static bool show_black(LbTestRig *rig, GError **error)
{
    g_autoptr(LbPages) pages = lb_pages_new(rig->model, "full-black", NULL, NULL);
    LbFrame frame;

    lb_pages_draw(pages, 0, &frame);
    rig->display = lb_display_new(rig->pins, rig->fixture, rig->model, error);
    return rig->display != NULL && lb_display_start(rig->display, error) &&
           lb_display_show(rig->display, &frame, error);
}

static void test_power_first_and_last(const void *name)
{
    g_autoptr(LbModel) model = lb_test_model(name);
    g_auto(LbTestRig) rig = lb_test_rig_new(model, LB_TEST_REFERENCE, "");

    watch(rig.pins, 0, false);
    g_assert_true(show_black(&rig, NULL));
    g_assert_cmpint(lb_sim_is_lit(rig.module), ==, strstr(model->text, "[backlight]") != NULL);
    lb_test_rig_finish(&rig);
    g_assert_cmphex(spy.first_levels, ==, LB_PIN_POWER);
    g_assert_cmphex(spy.last_change, ==, LB_PIN_POWER);
}

static void test_every_way_out(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(models); i++) {
        g_autoptr(LbModel) model = lb_test_model(models[i]);

        for (uint32_t trip = 2; trip < 1000; trip += 1 + trip / 40) {
            g_auto(LbTestRig) rig = lb_test_rig_new(model, LB_TEST_REFERENCE, "");
            g_autoptr(GError) error = NULL;
            const bool interrupts = trip % 2 != 0;

            watch(rig.pins, trip / 2, interrupts);
            g_assert_false(show_black(&rig, &error));
            lb_interrupt_watch(NULL);
            g_assert_cmpint(error->code, ==, interrupts ? LB_ERROR_INTERRUPTED : LB_ERROR_FIXTURE);
            g_assert_cmphex(rig.module->levels, ==, 0);
            g_assert_cmpint(rig.module->first_objection, !=, LB_SIM_UNPOWERED_SIGNAL);
            g_assert_cmpint(rig.module->first_objection, !=, LB_SIM_CONTENTION);
        }
    }
}

static void test_write_only_never_reads(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(models); i++) {
        g_autoptr(LbModel) model = lb_test_model(models[i]);
        g_auto(LbTestRig) rig = lb_test_rig_new(model, LB_TEST_WRITE_ONLY, "slow-clock");
        g_autoptr(GError) error = NULL;

        watch(rig.pins, 0, false);
        g_assert_true(show_black(&rig, NULL));
        lb_bus_read_status(lb_display_get_bus(rig.display), 0);
        g_assert_false(lb_bus_check(lb_display_get_bus(rig.display), &error));
        lb_assert_error_says(error, "not declared safe for reading");
        g_assert_cmpuint(spy.reads, ==, 0);
        lb_test_rig_finish(&rig);
    }
}

static void test_wrong_supply_moves_no_pin(void)
{
    g_autoptr(LbModel) model = lb_test_model(LB_TEST_RW1065);
    g_auto(LbTestRig) rig = lb_test_rig_new(model, LB_TEST_FIXTURE("supply-v=5"), "");
    g_autoptr(GError) error = NULL;

    watch(rig.pins, 0, false);
    g_assert_false(show_black(&rig, &error));
    g_assert_error(error, LB_ERROR, LB_ERROR_REFUSED);
    g_assert_cmpuint(spy.calls, ==, 0);
}

static void test_supply_rests_between_runs(void)
{
    g_autoptr(LbModel) model = lb_test_model(LB_TEST_20X4);
    g_auto(LbTestRig) rig = lb_test_rig_new(model, LB_TEST_FIXTURE("off-ms=700\nsettle-ms=90"), "");

    lb_test_rig_start(&rig);
    lb_test_rig_finish(&rig);

    const uint64_t off = lb_pins_now(rig.pins);

    lb_test_rig_start(&rig);
    g_assert_cmpuint(lb_pins_now(rig.pins) - off, >, (700 + 90 + 40) * LB_MS);
}

/* The profile's times are the ones in force, and the simulator does not share them. */
static void test_hasty_profile(void)
{
    static const struct {
        const char *key;
        const char *value;
        LbSimObjection objection;
    } cases[] = {{"command-max-us", "45", LB_SIM_WHILE_BUSY},
                 {"clear-max-us", "2000", LB_SIM_WHILE_BUSY},
                 {"high-ns", "100", LB_SIM_PULSE_WIDTH},
                 {"power-on-ms", "20", LB_SIM_TOO_SOON}};
    g_autoptr(LbModel) model = lb_test_model(LB_TEST_20X4);

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(LbModel) hasty =
            lb_test_model_with(model, "timing", cases[i].key, cases[i].value);
        g_auto(LbTestRig) rig =
            lb_test_rig_new(hasty, LB_TEST_WRITE_ONLY LB_TEST_FREE_CALLS, "slow-clock");

        g_assert_true(show_black(&rig, NULL));
        g_assert_cmpint(rig.module->first_objection, ==, cases[i].objection);
    }
}

static void test_stuck_busy_does_not_hang(void)
{
    g_autoptr(LbModel) model = lb_test_model(LB_TEST_ST7920);
    g_auto(LbTestRig) rig = lb_test_rig_new(model, LB_TEST_REFERENCE, "busy-stuck");

    g_assert_true(show_black(&rig, NULL));
    g_assert_true(lb_bus_saw_stuck_busy(lb_display_get_bus(rig.display)));
    g_assert_cmpuint(lb_pins_now(rig.pins), <, 300 * LB_MS);
}

static void test_refused_call_switches_off(void)
{
    g_autoptr(LbModel) model = lb_test_model(LB_TEST_20X4);
    g_auto(LbTestRig) rig = lb_test_rig_new(model, LB_TEST_REFERENCE, "");

    lb_test_rig_start(&rig);
    g_test_expect_message(G_LOG_DOMAIN, G_LOG_LEVEL_CRITICAL, "*frame != NULL*");
    g_assert_false(lb_display_show(rig.display, NULL, NULL));
    g_test_assert_expected_messages();
    g_assert_cmphex(rig.module->levels, ==, 0);
}

static void test_no_such_chip(void)
{
    g_autoptr(LbModel) model = lb_test_model(LB_TEST_20X4);
    g_auto(LbTestRig) rig = lb_test_rig_new(model, LB_TEST_REFERENCE, "");

    lb_test_rig_start(&rig);
    g_test_expect_message(G_LOG_DOMAIN, G_LOG_LEVEL_CRITICAL, "*can_address*");
    lb_bus_data(lb_display_get_bus(rig.display), 1, 'A');
    g_test_assert_expected_messages();
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    lb_test_add_per_model("/display/power-first-and-last", test_power_first_and_last);
    g_test_add_func("/display/every-way-out", test_every_way_out);
    g_test_add_func("/display/write-only", test_write_only_never_reads);
    g_test_add_func("/display/wrong-supply", test_wrong_supply_moves_no_pin);
    g_test_add_func("/display/supply-rests", test_supply_rests_between_runs);
    g_test_add_func("/display/hasty-profile", test_hasty_profile);
    g_test_add_func("/display/stuck-busy", test_stuck_busy_does_not_hang);
    g_test_add_func("/display/refused-call", test_refused_call_switches_off);
    g_test_add_func("/display/no-such-chip", test_no_such_chip);
    return g_test_run();
}
