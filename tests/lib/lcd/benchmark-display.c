/* A full-screen write against its floor, in simulated time at a Raspberry Pi 4's call costs. */
#include "lb-test-rig.h"
#include "patterns/lb-pages.h"

/* Data, strobe up, strobe down. */
#define WRITE_US (3 * 1.5)
/* Before that: let go of the data, RW up, strobe up, sample, strobe down, RW down. Driving the data
 * is then a change of direction too. */
#define POLLED_WRITE_US (7 * 1.5 + 2 * 5.0)

static const struct {
    const char *model;
    const char *pattern;
    const char *wait; /* In place of the profile's. */
    const char *floor;
    uint32_t transfers; /* The bytes of a screen, and an address for each line or page. */
    double transfer_us;
    double target; /* 0 for a figure that is only reported. */
} cases[] = {
    {LB_TEST_16X1, "per-character", NULL, "execution times", 16 + 2, 37, 1.35},
    {LB_TEST_20X4, "per-character", NULL, "execution times", 80 + 2, 37, 1.35},
    {LB_TEST_ST7920, "graphics", NULL, "execution times", 1024 + 2 * 32, 72, 1.2},
    {LB_TEST_SBN1661G, "halves", NULL, "pin calls", 488 + 2 * 8, WRITE_US, 1.2},
    {LB_TEST_RW1065, "halves", NULL, "pin calls with a poll", 1024 + 2 * 16, POLLED_WRITE_US, 1.2},
    {LB_TEST_RW1065, "halves", NULL, "pin calls without", 1024 + 2 * 16, WRITE_US, 0},
    {LB_TEST_RW1065, "halves", "60", "pin calls without", 1024 + 2 * 16, WRITE_US, 0},
    {LB_TEST_RW1065, "halves", "0", "pin calls without", 1024 + 2 * 16, WRITE_US, 1.2},
};

static double measure_us(LbModel *model, const char *pattern)
{
    g_auto(LbTestRig) rig = lb_test_rig_new(model, LB_TEST_REFERENCE, "");
    g_autoptr(LbPages) pages = lb_pages_new(model, pattern, NULL, NULL);
    LbFrame frame;
    LbBitmap glass;
    GRand *random = g_rand_new_with_seed(1);

    /* Noise, since a byte that repeats costs no call. */
    lb_pages_draw(pages, 0, &frame);
    for (size_t dot = 0; !frame.is_text && dot < sizeof frame.bitmap.dots; dot++)
        frame.bitmap.dots[dot] = g_rand_boolean(random);
    g_rand_free(random);
    lb_test_rig_start(&rig);

    const uint64_t start = lb_pins_now(rig.pins);

    g_assert_true(lb_display_show(rig.display, &frame, NULL));

    const uint64_t end = lb_pins_now(rig.pins);

    lb_sim_pins_get_glass(rig.module, &glass);
    g_assert_true(lb_bitmap_equal(&glass, &frame.bitmap));
    lb_test_rig_finish(&rig);
    return (double)(end - start) / LB_US;
}

static LbModel *load(const char *name, const char *wait_us)
{
    g_autoptr(LbModel) shipped = lb_test_model(name);

    if (wait_us == NULL)
        return g_steal_pointer(&shipped);

    g_autoptr(LbModel) timed = lb_test_model_with(shipped, "timing", "wait", "timed");

    return lb_test_model_with(timed, "timing", "command-max-us", wait_us);
}

int main(void)
{
    bool met = true;

    g_print("%-19s %-12s %9s %9s %6s %6s  %s\n", "model", "waits", "write us", "floor us", "ratio",
            "target", "floor from");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(LbModel) model = load(cases[i].model, cases[i].wait);
        g_autofree char *waits = cases[i].wait != NULL
                                     ? g_strdup_printf("timed, %s us", cases[i].wait)
                                     : g_strdup("as shipped");
        g_autofree char *target =
            cases[i].target > 0 ? g_strdup_printf("%.2f", cases[i].target) : g_strdup("-");
        const double write_us = measure_us(model, cases[i].pattern);
        const double floor_us = cases[i].transfers * cases[i].transfer_us;

        g_print("%-19s %-12s %9.0f %9.0f %6.2f %6s  %s\n", model->name, waits, write_us, floor_us,
                write_us / floor_us, target, cases[i].floor);
        met &= cases[i].target == 0 || write_us <= cases[i].target * floor_us;
    }
    return met ? 0 : 1;
}
