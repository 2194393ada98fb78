#include "electrical/lb-electrical-test.h"

#include "electrical/lb-bus-probe.h"
#include "electrical/lb-ram-test.h"

enum {
    CLEAR = 0x01,
    BUSY_FLAG = 0x80,
    BUSY_TRIES = 5,
    /* ST7066U's own sheet is said to forbid polling any sooner. */
    BUSY_SAMPLE_US = 80,
};

typedef struct {
    LbPins *pins;
    const LbFixture *fixture;
    const LbModel *model;
    LbDiagnosis *diagnosis;
    LbDisplay *display;
    LbBus *bus;
    GError *error;
} Test;

typedef void (*Procedure)(Test *test);

static void switch_off(Test *test)
{
    if (test->display != NULL && test->error == NULL)
        lb_error_read_later(lb_bus_check(test->bus, &test->error));
    g_clear_pointer(&test->display, lb_display_free);
}

/* A power cycle, and then only a reset unless `start` asks for more. */
static bool switch_on(Test *test, bool start)
{
    switch_off(test);
    if (test->error == NULL)
        test->display = lb_display_new(test->pins, test->fixture, test->model, &test->error);
    if (test->display == NULL)
        return false;
    test->bus = lb_display_get_bus(test->display);
    if (start && !lb_display_start(test->display, &test->error))
        return false;
    if (!start && test->model->panel.driver->reset != NULL)
        test->model->panel.driver->reset(test->bus);
    lb_bus_set_pace(test->bus, LB_PACE_GENEROUS);
    return true;
}

/* What rests on an undocumented fact is never held against the module. */
static bool doubt_profile(Test *test, const char *text)
{
    lb_diagnosis_set(test->diagnosis, LB_OUTCOME_FIXTURE_ERROR, text);
    test->diagnosis->fault = g_strdup("profile");
    return true;
}

static bool find_shared_select(Test *test)
{
    const LbPanel *panel = &test->model->panel;

    for (uint32_t pass = 0; pass < 4 && panel->n_chips > 1; pass++) {
        for (uint32_t i = 0; i < panel->n_chips; i++) {
            /* Write in both orders: a chip that is always selected keeps only the last write. */
            const uint32_t chip = pass < 2 ? i : panel->n_chips - 1 - i;
            LbRamRun run = lb_probe_first_run(panel, chip);
            const uint8_t own = (uint8_t)(0x0F << 2 * chip);
            uint8_t byte = own;

            run.length = 1;
            if (pass % 2 == 0)
                lb_driver_write_run(test->bus, &run, &byte);
            else
                lb_driver_read_run(test->bus, &run, &byte);
            /* One wrong bit is the RAM's own fault, which its test names. */
            if (__builtin_popcount(byte ^ own) > 1)
                return lb_diagnosis_fail(
                    test->diagnosis, LB_SYMPTOM_OTHER, g_strdup("select"),
                    _("Chip %u takes what is meant for another: %s, is stuck or open"), chip + 1,
                    LB_PINS_TEXT(test->model, lb_panel_get_select(panel, chip)));
        }
    }
    return false;
}

/* A sample that came late, because this thread was descheduled, proves nothing. */
static bool find_idle_busy_flag(Test *test, uint32_t chip)
{
    const uint64_t in_time = test->model->panel.timing.clear_us * LB_US / 4;
    uint32_t misses = 0;

    for (size_t i = 0; in_time > 0 && i < BUSY_TRIES; i++) {
        lb_bus_settle(test->bus, chip);

        const uint64_t start = lb_bus_now(test->bus);

        lb_bus_slow_command(test->bus, chip, CLEAR);
        /* A compatible may clear far sooner than the datasheet says, so later tries look at once.
         */
        lb_bus_wait_us(test->bus, i < BUSY_TRIES / 2 ? BUSY_SAMPLE_US : 0);
        if ((lb_bus_read_status(test->bus, chip) & BUSY_FLAG) != 0)
            return false;
        misses += lb_bus_now(test->bus) - start < in_time;
    }
    return misses > BUSY_TRIES / 2 &&
           lb_diagnosis_fail(test->diagnosis, LB_SYMPTOM_OTHER, g_strdup("busy-never"),
                             _("The busy flag (%s) never sets"),
                             LB_PINS_TEXT(test->model, LB_PIN(LB_SIGNAL_DB7)));
}

/* The display is on, and a reset must switch it off. */
static bool find_dead_reset(Test *test)
{
    const LbDriver *driver = test->model->panel.driver;

    if (driver->reset == NULL)
        return false;
    lb_bus_settle(test->bus, 0);

    const uint32_t before = lb_bus_read_status(test->bus, 0);

    driver->reset(test->bus);
    return ((before ^ lb_bus_read_status(test->bus, 0)) & driver->status_mask) == 0 &&
           lb_diagnosis_fail(test->diagnosis, LB_SYMPTOM_OTHER, g_strdup("rst-open"),
                             _("%s, open or stuck high"), LB_PINS_TEXT(test->model, LB_PIN_RST));
}

/* Returns a bit for each chip that failed the first short exchange. */
static uint32_t greet(Test *test)
{
    const LbPanel *panel = &test->model->panel;
    uint32_t failed = 0;

    for (uint32_t chip = 0; chip < panel->n_chips; chip++) {
        const int32_t dummies =
            lb_probe_status(test->bus, chip) ? lb_probe_data(test->bus, chip) : -1;

        if (dummies < 0)
            failed |= 1U << chip;
        else if ((uint32_t)dummies != panel->dummy_reads)
            doubt_profile(test, _("The data reads back, but after another number of dummy reads "
                                  "than the profile's. Run the first article"));
    }
    return failed;
}

static bool find_cause(Test *test, uint32_t failed)
{
    if (!switch_on(test, false))
        return true;
    if (test->model->panel.halves_unproven && failed == 1U << 1 && !lb_probe_status(test->bus, 1))
        return doubt_profile(test, _("Nothing answers while CS is high. No datasheet says how this "
                                     "model's second half is selected, so the unit is not judged. "
                                     "Run the first article with a good module"));
    return lb_probe_find_bus_fault(test->bus, test->fixture, test->model, test->diagnosis) ||
           !switch_on(test, true);
}

static void test_module(Test *test)
{
    if (!switch_on(test, true))
        return;

    const uint32_t failed = greet(test);

    if (test->diagnosis->outcome != LB_OUTCOME_PASS || (failed != 0 && find_cause(test, failed)) ||
        (failed == 0 && find_shared_select(test)))
        return;
    for (uint32_t chip = 0; chip < test->model->panel.n_chips; chip++) {
        if (find_idle_busy_flag(test, chip))
            return;
    }
    lb_bus_set_pace(test->bus, LB_PACE_CAREFUL);
    if (lb_ram_test_find_fault(test->bus, test->model, test->diagnosis) || find_dead_reset(test))
        return;
    if (failed != 0 || lb_bus_saw_stuck_busy(test->bus))
        lb_diagnosis_fail(test->diagnosis, LB_SYMPTOM_OTHER, g_strdup("intermittent"),
                          _("The module answered wrongly once and rightly later. Reseat it"));
}

static void check_empty(Test *test)
{
    uint32_t keys = 0;

    if (!switch_on(test, false))
        return;
    if (lb_probe_find_wire_fault(test->bus, test->fixture, test->model, test->diagnosis))
        return;
    for (uint32_t chip = 0; chip < test->model->panel.n_chips; chip++) {
        if (test->fixture->idle_bus == LB_IDLE_UNKNOWN
                ? lb_probe_status(test->bus, chip)
                : !lb_probe_is_silent(test->bus, test->fixture, chip)) {
            lb_diagnosis_set(test->diagnosis, LB_OUTCOME_PENDING,
                             _("Something answers. Take the module out of the socket"));
            return;
        }
    }
    if (lb_fixture_reads_keys(test->fixture) &&
        lb_display_scan_keys(test->display, &keys, &test->error) && keys != 0)
        lb_diagnosis_fail(test->diagnosis, LB_SYMPTOM_OTHER, g_strdup("keys"),
                          _("A key line is low. Check the pull-ups on KPA2 and KPA4"));
}

typedef struct {
    const char *name; /* For the log. */
    Procedure procedure;
    bool blames_fixture; /* For whatever fails. */
} Purpose;

static void run(Test test, Purpose purpose, const char *passed)
{
    const uint64_t start = lb_pins_now(test.pins);
    LbDiagnosis *diagnosis = test.diagnosis;

    lb_diagnosis_set(diagnosis, LB_OUTCOME_PASS, passed);
    if (lb_fixture_accepts(test.fixture, test.model, &test.error) && !test.fixture->can_read)
        lb_diagnosis_set(diagnosis, LB_OUTCOME_PENDING,
                         _("Not run: this fixture is not wired for reading"));
    else if (test.error == NULL)
        purpose.procedure(&test);
    switch_off(&test);
    if (test.error != NULL)
        lb_diagnosis_set(diagnosis, LB_OUTCOME_FIXTURE_ERROR, test.error->message);
    if (purpose.blames_fixture && diagnosis->outcome == LB_OUTCOME_FAIL)
        diagnosis->outcome = LB_OUTCOME_FIXTURE_ERROR;
    diagnosis->bus_time_ns = lb_pins_now(test.pins) - start;
    g_clear_error(&test.error);
    g_info("%s, %s on %s: %s: %s", purpose.name, test.model->name, test.fixture->name,
           lb_outcome_name(diagnosis->outcome), diagnosis->text);
}

void lb_electrical_test(LbPins *pins, const LbFixture *fixture, const LbModel *model,
                        LbDiagnosis *diagnosis)
{
    g_return_if_fail(pins != NULL);
    g_return_if_fail(fixture != NULL);
    g_return_if_fail(model != NULL);
    g_return_if_fail(diagnosis != NULL);

    run((Test){pins, fixture, model, diagnosis}, (Purpose){"Automatic test", test_module, false},
        _("The bus, the status and the RAM behind the glass are good"));
}

void lb_electrical_check_empty(LbPins *pins, const LbFixture *fixture, const LbModel *model,
                               LbDiagnosis *diagnosis)
{
    g_return_if_fail(pins != NULL);
    g_return_if_fail(fixture != NULL);
    g_return_if_fail(model != NULL);
    g_return_if_fail(diagnosis != NULL);

    run((Test){pins, fixture, model, diagnosis},
        (Purpose){"Check with an empty socket", check_empty, true},
        _("Nothing answers in the empty socket, and no stuck line was found"));
}

void lb_electrical_check_good(LbPins *pins, const LbFixture *fixture, const LbModel *model,
                              LbDiagnosis *diagnosis)
{
    g_return_if_fail(pins != NULL);
    g_return_if_fail(fixture != NULL);
    g_return_if_fail(model != NULL);
    g_return_if_fail(diagnosis != NULL);

    run((Test){pins, fixture, model, diagnosis},
        (Purpose){"Check with a good module", test_module, true},
        _("The bus, the status and the RAM behind the glass are good"));
}
