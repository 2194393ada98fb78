#include "electrical/lb-electrical-test.h"
#include "fault-sweep.h"

static const char *const idle_buses[] = {LB_TEST_READING("pull-up"), LB_TEST_READING("pull-down"),
                                         LB_TEST_READING("unknown")};

static void assert_outcome(LbModel *model, const char *fixture, const char *faults,
                           LbOutcome outcome, const char *words)
{
    g_auto(LbTestRig) rig = lb_test_rig_new(model, fixture, faults);
    g_auto(LbDiagnosis) diagnosis = lb_test_rig_diagnose(&rig);

    if (diagnosis.outcome != outcome || strstr(diagnosis.text, words) == NULL)
        g_error("%s with “%s”: %s: %s", model->name, faults, lb_outcome_name(diagnosis.outcome),
                diagnosis.text);
    if (outcome != LB_OUTCOME_FAIL)
        lb_test_rig_finish(&rig);
}

static void assert_named(const char *name, const char *faults, LbOutcome outcome, const char *words)
{
    g_autoptr(LbModel) model = lb_test_model(name);

    assert_outcome(model, LB_TEST_REFERENCE, faults, outcome, words);
}

static void test_good(const void *name)
{
    static const char *const clocks[] = {"", "slow-clock", "fast-clock"};
    g_autoptr(LbModel) model = lb_test_model(name);

    for (size_t i = 0; i < G_N_ELEMENTS(clocks); i++) {
        assert_outcome(model, LB_TEST_REFERENCE, clocks[i], LB_OUTCOME_PASS, "good");
        assert_outcome(model, LB_TEST_REFERENCE LB_TEST_FREE_CALLS, clocks[i], LB_OUTCOME_PASS, "");
        assert_outcome(model, idle_buses[i], clocks[i], LB_OUTCOME_PASS, "");
    }
    /* A host so slow that it never sees the busy flag. */
    assert_outcome(model, LB_TEST_REFERENCE "call-ns=1000000", "", LB_OUTCOME_PASS, "");
    assert_outcome(model, LB_TEST_FIXTURE("read=true"), "", LB_OUTCOME_PASS, "");
}

static void test_bus_faults(const void *name)
{
    g_autoptr(LbModel) model = lb_test_model(name);
    const Sweep sweep = sweep_bus(model, LB_TEST_REFERENCE, true);

    g_assert_cmpuint(sweep.tried, >=, 30);
    g_assert_cmpuint(sweep.named, ==, sweep.tried);
}

/* The idle bus helps to name a fault. Finding it never depends on it. */
static void test_other_idle_buses(void)
{
    static const char *const names[] = {LB_TEST_16X1, LB_TEST_ST7920, LB_TEST_RW1065,
                                        LB_TEST_SBN1661G};

    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(LbModel) model = lb_test_model(names[i]);

        for (size_t k = 0; k < G_N_ELEMENTS(idle_buses); k++) {
            const Sweep sweep = sweep_bus(model, idle_buses[k], false);

            g_assert_cmpuint(sweep.detected, ==, sweep.tried);
        }
    }
}

static void test_ram_faults(const void *name)
{
    g_autoptr(LbModel) model = lb_test_model(name);
    g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(name));
    const uint32_t count = sweep_count_ram_faults(model);
    Sweep sweep = {0};

    sweep_ram_fault(&sweep, model, 0);
    sweep_ram_fault(&sweep, model, count - 1);
    while (sweep.tried < 12)
        sweep_ram_fault(&sweep, model, (uint32_t)g_rand_int_range(random, 0, (int32_t)count));
    g_assert_cmpuint(sweep.named, ==, sweep.tried);
}

/* Bits 0 to 2 of the address matter on every glass. */
static void test_address_faults(const void *name)
{
    g_autoptr(LbModel) model = lb_test_model(name);

    assert_outcome(model, LB_TEST_REFERENCE, "address-stuck:0", LB_OUTCOME_FAIL, "Address fault");
    assert_outcome(model, LB_TEST_REFERENCE, "address-stuck:2", LB_OUTCOME_FAIL, "Address fault");
    assert_outcome(model, LB_TEST_REFERENCE, "address-stuck:5", LB_OUTCOME_FAIL, "Address fault");
}

static void test_ram_places(void)
{
    assert_named(LB_TEST_20X4, "ram-stuck:41,3", LB_OUTCOME_FAIL, "DDRAM byte 0x15, bit 3, stuck");
    assert_named(LB_TEST_16X1, "ram-stuck:8,0,1", LB_OUTCOME_FAIL, "DDRAM byte 0x40, bit 0");
    assert_named(LB_TEST_ST7920, "ram-stuck:530,7", LB_OUTCOME_FAIL, "GDRAM row 1, byte 18, bit 7");
    assert_named(LB_TEST_RW1065, "ram-stuck:200,1", LB_OUTCOME_FAIL, "page 1, column 8 of chip 2");
    assert_named(LB_TEST_SBN1661G, "ram-stuck:61,2", LB_OUTCOME_FAIL, "page 0, column 0 of chip 2");
    assert_named(LB_TEST_RW1065, "address-stuck:8", LB_OUTCOME_FAIL, "Address fault");
    assert_named(LB_TEST_ST7920, "address-stuck:9", LB_OUTCOME_FAIL, "Address fault");
}

static void test_glass_faults(const void *name)
{
    g_autoptr(LbModel) model = lb_test_model(name);
    g_auto(LbTestRig) rig =
        lb_test_rig_new(model, LB_TEST_REFERENCE, "missing-row:5 missing-column:17");
    g_auto(LbDiagnosis) diagnosis = lb_test_rig_diagnose(&rig);
    LbBitmap glass;

    g_assert_cmpint(diagnosis.outcome, ==, LB_OUTCOME_PASS);
    lb_test_rig_start(&rig);
    lb_test_rig_show(&rig, "full-black", 0, &glass);
    for (uint32_t dot = 0; dot < glass.width * glass.height; dot++)
        g_assert_cmpint(glass.dots[dot], ==, dot / glass.width != 5 && dot % glass.width != 17);
    lb_test_rig_finish(&rig);
}

/* No module fails on what the datasheets leave open or dispute. */
static void test_open_facts(void)
{
    g_autoptr(LbModel) guessed = lb_test_model(LB_TEST_RW1065);
    g_autoptr(LbModel) confirmed =
        lb_test_model_with(guessed, "controller", "half-select-confirmed", "true");
    g_autoptr(LbModel) no_dummy = lb_test_model_with(guessed, "controller", "dummy-reads", "0");

    assert_named(LB_TEST_SBN1661G, "other-status", LB_OUTCOME_PASS, "");
    assert_named(LB_TEST_SBN1661G, "swapped-halves mirrored-half:2", LB_OUTCOME_PASS, "");
    assert_named(LB_TEST_16X1, "other-rom other-row-wiring", LB_OUTCOME_PASS, "");
    assert_named(LB_TEST_20X4, "ram-stuck:80,7", LB_OUTCOME_PASS, "");
    assert_named(LB_TEST_RW1065, "swapped-halves", LB_OUTCOME_PASS, "");
    assert_named(LB_TEST_RW1065, "column-runs-on", LB_OUTCOME_FIXTURE_ERROR, "first article");
    assert_named(LB_TEST_RW1065, "chip-dead:2", LB_OUTCOME_FIXTURE_ERROR, "first article");
    assert_outcome(confirmed, LB_TEST_REFERENCE, "chip-dead:2", LB_OUTCOME_FAIL, "Chip 2");
    assert_outcome(no_dummy, LB_TEST_REFERENCE, "", LB_OUTCOME_FIXTURE_ERROR, "dummy reads");
}

/* The fixture's file says "hold", and its bus does something else. */
static void test_misdeclared_idle_bus(void)
{
    g_autoptr(LbModel) model = lb_test_model(LB_TEST_RW1065);

    for (uint32_t i = 0; i < 4; i++) {
        g_auto(LbTestRig) rig =
            lb_test_rig_new(model, LB_TEST_REFERENCE, i < 2 ? "" : "column-runs-on");

        rig.module->config.idle_bus = i % 2 == 0 ? LB_IDLE_PULL_UP : LB_IDLE_PULL_DOWN;

        g_auto(LbDiagnosis) diagnosis = lb_test_rig_diagnose(&rig);

        g_assert_cmpint(diagnosis.outcome, ==, i < 2 ? LB_OUTCOME_PASS : LB_OUTCOME_FIXTURE_ERROR);
    }
}

static void test_not_run(void)
{
    g_autoptr(LbModel) model = lb_test_model(LB_TEST_RW1065);
    g_auto(LbTestRig) blind = lb_test_rig_new(model, LB_TEST_WRITE_ONLY, "dead");
    g_auto(LbDiagnosis) not_run = lb_test_rig_diagnose(&blind);
    g_auto(LbTestRig) five_volts =
        lb_test_rig_new(model, LB_TEST_FIXTURE("supply-v=5\nlevel-shifter=true\nread=true"), "");
    g_auto(LbDiagnosis) refused = lb_test_rig_diagnose(&five_volts);

    g_assert_cmpint(not_run.outcome, ==, LB_OUTCOME_PENDING);
    g_assert_cmpint(refused.outcome, ==, LB_OUTCOME_FIXTURE_ERROR);
    g_assert_nonnull(strstr(refused.text, "2.7 to 3.3 V"));
    /* No pin has moved. */
    g_assert_cmpuint(blind.module->now + five_volts.module->now, ==, 0);
}

static void test_fixture_checks(void)
{
    static const struct {
        bool empty;
        LbOutcome outcome;
        const char *faults;
        const char *words;
    } cases[] = {
        {true, LB_OUTCOME_PASS, "absent", "Nothing answers"},
        {true, LB_OUTCOME_PENDING, "", "Take the module out"},
        {true, LB_OUTCOME_FIXTURE_ERROR, "absent db-stuck-low:3", "DB3, pin 10, stuck low"},
        {true, LB_OUTCOME_FIXTURE_ERROR, "absent db-short:0,7", "shorted to DB7, pin 14"},
        {false, LB_OUTCOME_PASS, "", "good"},
        {false, LB_OUTCOME_FIXTURE_ERROR, "db-open:6", "DB6, pin 13, open"},
    };
    g_autoptr(LbModel) model = lb_test_model(LB_TEST_20X4);

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(LbTestRig) rig = lb_test_rig_new(model, LB_TEST_REFERENCE, cases[i].faults);
        g_auto(LbDiagnosis) diagnosis = {0};

        (cases[i].empty ? lb_electrical_check_empty
                        : lb_electrical_check_good)(rig.pins, rig.fixture, model, &diagnosis);
        g_assert_cmpint(diagnosis.outcome, ==, cases[i].outcome);
        g_assert_nonnull(strstr(diagnosis.text, cases[i].words));
        lb_test_rig_finish(&rig);
    }
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    lb_test_add_per_model("/electrical/good", test_good);
    lb_test_add_per_model("/electrical/bus-faults", test_bus_faults);
    lb_test_add_per_model("/electrical/ram-faults", test_ram_faults);
    lb_test_add_per_model("/electrical/address-faults", test_address_faults);
    lb_test_add_per_model("/electrical/glass-faults", test_glass_faults);
    g_test_add_func("/electrical/other-idle-buses", test_other_idle_buses);
    g_test_add_func("/electrical/ram-places", test_ram_places);
    g_test_add_func("/electrical/open-facts", test_open_facts);
    g_test_add_func("/electrical/misdeclared-idle-bus", test_misdeclared_idle_bus);
    g_test_add_func("/electrical/not-run", test_not_run);
    g_test_add_func("/electrical/fixture-checks", test_fixture_checks);
    return g_test_run();
}
