#include "electrical/lb-key-test.h"
#include "lb-test-rig.h"

/* Presses and releases S1 to S4 on a module with these faults. */
static void assert_ending(const char *faults, const char *ending)
{
    g_autoptr(LbModel) model = lb_test_model(LB_TEST_RW1065);
    g_auto(LbTestRig) rig = lb_test_rig_new(model, LB_TEST_REFERENCE, faults);
    LbKeyTest test = {0};
    uint32_t keys = 0;

    lb_test_rig_start(&rig);
    for (uint32_t step = 0; step <= 2 * LB_KEY_COUNT; step++) {
        rig.module->keys = step % 2 << step / 2;
        g_assert_true(lb_display_scan_keys(rig.display, &keys, NULL));
        lb_key_test_feed(&test, keys);
    }

    g_autofree char *said =
        lb_key_test_is_done(&test) ? lb_key_test_prompt(&test) : lb_key_test_diagnose(&test, model);

    g_assert_cmpstr(said, ==, ending);
    lb_test_rig_finish(&rig);
}

static void test_modules(void)
{
    assert_ending("", "All four keys work.");
    assert_ending("key-open:1", "Key S1 (KPA1, pin 17; KPA4, pin 20) does not close");
    assert_ending("key-open:2", "Key S2 (KPA1, pin 17; KPA2, pin 18) does not close");
    assert_ending("key-stuck:3", "Key S3 (KPA2, pin 18; KPA3, pin 19) stays down");
    assert_ending("key-open:4", "Key S4 (KPA3, pin 19; KPA4, pin 20) does not close");
}

static void test_only_a_lone_press_counts(void)
{
    static const struct {
        uint32_t keys;
        const char *prompt;
    } scans[] = {
        {2, "Let go of key S2."},
        {0, "Press key S1 on the module."},
        {3, "Let go of key S1."},
        {1, "Let go of key S1."},
        {0, "Press key S1 on the module."},
        {1, "Let go of key S1."},
        {0, "Press key S2 on the module."},
        /* The contact bounces. */
        {1, "Let go of key S1."},
        {0, "Press key S2 on the module."},
    };
    LbKeyTest test = {0};

    for (size_t i = 0; i < G_N_ELEMENTS(scans); i++) {
        lb_key_test_feed(&test, scans[i].keys);

        g_autofree char *prompt = lb_key_test_prompt(&test);

        g_assert_cmpstr(prompt, ==, scans[i].prompt);
    }
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/key-test/modules", test_modules);
    g_test_add_func("/key-test/lone-press", test_only_a_lone_press_counts);
    return g_test_run();
}
