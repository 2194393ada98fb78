#include "checklist/lb-standard-file.h"
#include "lb-test-rig.h"
#include "patterns/lb-pages.h"
#include "runner/lb-practice.h"

enum {
    UNITS = 1000
};

static LbLot make_lot(LbModel *model, LbPracticeLevel level)
{
    const LbLot lot = {.seed = 7 * LB_PRACTICE_COUNT + level,
                       .model = model,
                       .standard = lb_standard_load_for(model, NULL)};

    g_assert_nonnull(lot.standard);
    return lot;
}

static LbDeal deal(const LbLot *lot, uint32_t position)
{
    return lb_practice_deal(lot, &(LbUnit){.position = position, .sampled = UINT32_MAX});
}

static void test_levels(void)
{
    static const uint32_t ranges[LB_PRACTICE_COUNT][2] = {{85, 155}, {0, 0}, {450, 550}};
    g_autoptr(LbModel) model = lb_test_model(LB_TEST_20X4);

    for (LbPracticeLevel level = 0; level < LB_PRACTICE_COUNT; level++) {
        const LbLot lot = make_lot(model, level);
        uint32_t faulty = 0;

        g_assert_cmpuint(lb_practice_make_seed(level) % LB_PRACTICE_COUNT, ==, level);
        for (uint32_t position = 1; position <= UNITS; position++) {
            const LbDeal first = deal(&lot, position);
            const LbDeal again = deal(&lot, position);

            g_assert_cmpstr(first.fault, ==, again.fault);
            faulty += *first.fault != '\0';
        }
        g_assert_cmpuint(faulty, >=, ranges[level][0]);
        g_assert_cmpuint(faulty, <=, ranges[level][1]);
        lb_standard_unref(lot.standard);
    }
}

static bool shows_in_routine(LbTestRig *rig)
{
    LbBitmap glass;
    LbFrame frame;
    uint32_t keys = 0;

    lb_test_rig_start(rig);
    for (size_t i = 0; rig->model->sequence[i] != NULL; i++) {
        g_autoptr(LbPages) pages = lb_pages_new(rig->model, rig->model->sequence[i], NULL, NULL);

        lb_pages_draw(pages, 0, &frame);
        lb_test_rig_show(rig, rig->model->sequence[i], 0, &glass);
        if (!lb_bitmap_equal(&glass, &frame.bitmap))
            return true;
    }
    for (uint32_t key = 0; rig->model->has_keys && key < LB_KEY_COUNT; key++) {
        rig->module->keys = 1U << key;
        if (lb_display_scan_keys(rig->display, &keys, NULL) && keys != 1U << key)
            return true;
    }
    return rig->model->has_backlight && !lb_sim_is_lit(rig->module);
}

/* The automatic test finds a bus fault, and leaves every other to the trainee, who can see it. */
static void test_deals_are_fair(const void *name)
{
    g_autoptr(LbModel) model = lb_test_model(name);
    const LbLot lot = make_lot(model, LB_PRACTICE_MANY);
    uint32_t tried = 0;

    for (uint32_t position = 1; position <= 30; position++) {
        const LbDeal dealt = deal(&lot, position);

        if (*dealt.fault == '\0')
            continue;

        g_auto(LbTestRig) rig = lb_test_rig_new(model, LB_TEST_REFERENCE, dealt.fault);
        g_auto(LbDiagnosis) diagnosis = lb_test_rig_diagnose(&rig);

        g_assert_cmpint(diagnosis.outcome, ==, dealt.item == 0 ? LB_OUTCOME_FAIL : LB_OUTCOME_PASS);
        if (dealt.item != 0 && !shows_in_routine(&rig))
            g_error("%s does not show", dealt.fault);
        tried++;
    }
    g_assert_cmpuint(tried, >, 5);
    lb_standard_unref(lot.standard);
}

static void test_debrief(void)
{
    g_autoptr(LbModel) model = lb_test_model(LB_TEST_20X4);
    g_autoptr(GPtrArray) entries = g_ptr_array_new();
    LbLot lot = make_lot(model, LB_PRACTICE_MANY);
    LbUnit units[3] = {0};
    uint32_t position = 0;

    /* A good unit and a broken line are passed, and a third unit is not looked at. */
    for (uint32_t i = 0; i < G_N_ELEMENTS(units); i++) {
        do
            position++;
        while (i == 0 ? *deal(&lot, position).fault != '\0' : deal(&lot, position).item != 12);
        units[i] = (LbUnit){i + 1, position, entries, .sampled = UINT32_MAX,
                            .outcome = i < 2 ? LB_OUTCOME_PASS : LB_OUTCOME_PENDING};
    }
    lot.units = units;
    lot.n_units = G_N_ELEMENTS(units);

    g_autofree char *text = lb_practice_debrief(&lot);

    g_assert_true(
        g_str_has_prefix(text, "You judged 1 of 2 units rightly.\nUnit 2: missed 12 Broken line"));
    lb_standard_unref(lot.standard);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/practice/levels", test_levels);
    lb_test_add_per_model("/practice/fair", test_deals_are_fair);
    g_test_add_func("/practice/debrief", test_debrief);
    return g_test_run();
}
