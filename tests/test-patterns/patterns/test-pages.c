#include "expected-glass.h"
#include "lb-test-rig.h"
#include "patterns/lb-pages.h"

static LbPages *load_pages(const LbModel *model, const char *step, const char *text)
{
    g_autoptr(GError) error = NULL;
    LbPages *pages = lb_pages_new(model, step, text, &error);

    g_assert_no_error(error);
    return pages;
}

/* The glass must also be what the operator is shown. */
static void show(LbTestRig *rig, const LbPages *pages, uint32_t page, LbBitmap *glass)
{
    LbFrame frame;

    lb_pages_draw(pages, page, &frame);
    g_assert_true(lb_display_show(rig->display, &frame, NULL));
    lb_sim_pins_get_glass(rig->module, glass);
    g_assert_true(lb_bitmap_equal(glass, &frame.bitmap));
}

/* One after another without a reset, so each pattern must also remove the one before it. */
static void test_patterns(const void *name)
{
    g_autoptr(LbModel) model = lb_test_model(name);
    g_auto(GStrv) patterns = lb_pages_list_patterns(model);
    g_auto(LbTestRig) rig = lb_test_rig_new(model, LB_TEST_REFERENCE, "");
    LbBitmap glass;

    lb_test_rig_start(&rig);
    for (size_t i = 0; patterns[i] != NULL; i++) {
        g_autoptr(LbPages) pages = load_pages(model, patterns[i], "Lot 12");
        const uint32_t count = lb_pages_count(pages);
        /* The shipped ST7920 shows every page of the sweep, and the templates a few. */
        const uint32_t step = count > 100 && !g_str_equal(name, LB_TEST_ST7920) ? count / 4 : 1;

        g_assert_cmpuint(count, ==, expected_count_pages(&model->panel, patterns[i]));
        for (uint32_t page = (count - 1) % step; page < count; page += step) {
            show(&rig, pages, page, &glass);
            expected_assert_page(model, patterns[i], page, &glass);
        }
    }
    lb_test_rig_finish(&rig);
}

/* In the reverse order, on the fastest and the slowest bench and module. */
static void test_timing(const void *name)
{
    static const char *const conditions[][2] = {
        {LB_TEST_REFERENCE, "slow-clock"},
        {LB_TEST_REFERENCE LB_TEST_FREE_CALLS, "fast-clock"},
        {LB_TEST_REFERENCE LB_TEST_FREE_CALLS, "slow-clock"},
        {LB_TEST_WRITE_ONLY LB_TEST_FREE_CALLS, "slow-clock"},
    };
    g_autoptr(LbModel) model = lb_test_model(name);
    g_auto(GStrv) patterns = lb_pages_list_patterns(model);
    LbBitmap glass;

    for (size_t k = 0; k < G_N_ELEMENTS(conditions); k++) {
        g_auto(LbTestRig) rig = lb_test_rig_new(model, conditions[k][0], conditions[k][1]);

        lb_test_rig_start(&rig);
        for (size_t i = g_strv_length(patterns); i-- > 0;) {
            g_autoptr(LbPages) pages = load_pages(model, patterns[i], NULL);

            show(&rig, pages, lb_pages_count(pages) - 1, &glass);
        }
        lb_test_rig_finish(&rig);
    }
}

static void test_routine_covers_the_glass(const void *name)
{
    g_autoptr(LbModel) model = lb_test_model(name);
    g_autoptr(LbModel) half = lb_test_model_with(model, "patterns", "sequence", "checkerboard");
    uint32_t never_on = 0;
    uint32_t never_off = 0;

    lb_pages_count_unshown(model, &never_on, &never_off);
    g_assert_cmpuint(never_on + never_off, ==, 0);
    lb_pages_count_unshown(half, &never_on, &never_off);
    g_assert_cmpuint(never_on, ==, model->panel.width * model->panel.height / 2);
    g_assert_cmpuint(never_off, ==, never_on);
}

static void test_text(void)
{
    static const struct {
        const char *model;
        const char *text;
        const char *pages[3];
    } cases[] = {
        /* The ROM lends Latin c and e to Cyrillic. */
        {LB_TEST_16X1, "Дисплей OK 12345Щи", {"Диcплeй OK 12345", "Щи"}},
        {LB_TEST_20X4, "ｱｲｳ ¥5\\n\\nrow 3\nrow 4", {"ｱｲｳ ¥5\n\nrow 3\nrow 4"}},
        {"st7066u-40x4", "1\n2\n3\n4\n5", {"1\n2\n3\n4", "5"}},
        {LB_TEST_ST7920, "A液晶BC模\n0123456789ABCDE組", {"A 液晶BC模\n0123456789ABCDE\n組"}},
        {LB_TEST_SBN1661G, "A液晶\n0123456789ABCDEF", {"A液晶\n0123456789ABCDE", "F"}},
        {LB_TEST_RW1065, "简体 Ж", {"简体 Ж"}},
    };
    LbBitmap glass;

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(LbModel) model = lb_test_model(cases[i].model);
        g_autoptr(LbPages) pages = load_pages(model, "text", cases[i].text);
        g_auto(LbTestRig) rig = lb_test_rig_new(model, LB_TEST_REFERENCE, "");
        uint32_t page = 0;

        lb_test_rig_start(&rig);
        for (; cases[i].pages[page] != NULL; page++) {
            show(&rig, pages, page, &glass);
            expected_assert_text(&model->panel, cases[i].pages[page], &glass);
        }
        g_assert_cmpuint(lb_pages_count(pages), ==, page);
    }
}

/* Big5 goes to the module as codes for its own ROM, never as dots. */
static void test_big5_codes(void)
{
    g_autoptr(LbModel) model = lb_test_model(LB_TEST_ST7920);
    g_autoptr(LbPages) pages = load_pages(model, "text", "A中文");
    LbFrame frame;

    lb_pages_draw(pages, 0, &frame);
    g_assert_true(frame.is_text);
    g_assert_cmpint(memcmp(frame.codes, "A \xA4\xA4\xA4\xE5 ", 7), ==, 0);
}

static void test_refusals(void)
{
    static const char *const cases[][4] = {
        {LB_TEST_ST7920, "text", "檢验", "验"},
        {LB_TEST_ST7920, "text", "龘", "龘"},
        {LB_TEST_16X1, "text", "a{", "{"},
        {LB_TEST_20X4, "text", "Ж", "Ж"},
        {LB_TEST_RW1065, "text", "\xF0\x9F\x98\x80", "U+1F600"},
        {LB_TEST_20X4, "full-black+big5", NULL, "no pattern “big5”"},
        {LB_TEST_SBN1661G, "backlight", NULL, "no pattern “backlight”"},
        {LB_TEST_SBN1661G, "", NULL, "Its patterns: full-black"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(LbModel) model = lb_test_model(cases[i][0]);
        g_autoptr(GError) error = NULL;

        g_assert_null(lb_pages_new(model, cases[i][1], cases[i][2], &error));
        lb_assert_error_says(error, cases[i][3]);
    }
}

/* A module that is built otherwise than its profile says looks different from the preview. */
static void test_variants_show(void)
{
    static const char *const cases[][3] = {
        {LB_TEST_16X1, "rom-id", "other-rom"},
        {LB_TEST_20X4, "rom-id", "other-rom"},
        {LB_TEST_16X1, "per-character", "other-row-wiring"},
        {LB_TEST_RW1065, "halves", "swapped-halves"},
        {LB_TEST_RW1065, "halves", "mirrored-half:1"},
        {LB_TEST_RW1065, "halves", "chip-dead:2"},
        {LB_TEST_SBN1661G, "halves", "swapped-halves"},
        {LB_TEST_SBN1661G, "halves", "mirrored-half:2"},
        {LB_TEST_SBN1661G, "halves", "chip-dead:1"},
        {"ks0108-192x64", "halves", "mirrored-half:2"},
    };
    LbBitmap glass;
    LbFrame frame;

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(LbModel) model = lb_test_model(cases[i][0]);
        g_autoptr(LbPages) pages = load_pages(model, cases[i][1], NULL);
        g_auto(LbTestRig) rig = lb_test_rig_new(model, LB_TEST_REFERENCE, cases[i][2]);
        uint32_t wrong = 0;

        lb_test_rig_start(&rig);
        lb_test_rig_show(&rig, cases[i][1], 0, &glass);
        lb_pages_draw(pages, 0, &frame);
        for (uint32_t dot = 0; dot < glass.width * glass.height; dot++)
            wrong += glass.dots[dot] != frame.bitmap.dots[dot];
        g_assert_cmpuint(wrong, >, glass.width * glass.height / 25);
    }
}

static void test_most_positions_with_the_other_rom(void)
{
    g_autoptr(LbModel) template = lb_test_model("st7066u-40x4");
    g_autoptr(LbModel) model = lb_test_model_with(template, "controller", "rom", "0T");
    g_autoptr(LbPages) pages = load_pages(model, "per-character", NULL);
    LbFrame frame;

    lb_pages_draw(pages, 0, &frame);
    expected_assert_page(model, "per-character", 0, &frame.bitmap);
}

static void test_step_of_several(void)
{
    g_autoptr(LbModel) model = lb_test_model(LB_TEST_20X4);
    g_autoptr(LbPages) pages = load_pages(model, "row-stripes+full-black", NULL);

    g_assert_cmpuint(lb_pages_count(pages), ==, 3);
    g_assert_cmpstr(lb_pages_get_title(pages, 1), ==, "Row stripes");
    g_assert_cmpstr(lb_pages_get_title(pages, 2), ==, "Full black");
    g_assert_cmpstr(lb_pages_get_prompt(pages, 3), ==, lb_pages_get_prompt(pages, 0));
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    lb_test_add_per_model("/pages/patterns", test_patterns);
    lb_test_add_per_model("/pages/timing", test_timing);
    lb_test_add_per_model("/pages/coverage", test_routine_covers_the_glass);
    g_test_add_func("/pages/text", test_text);
    g_test_add_func("/pages/big5-codes", test_big5_codes);
    g_test_add_func("/pages/refusals", test_refusals);
    g_test_add_func("/pages/variants-show", test_variants_show);
    g_test_add_func("/pages/most-positions", test_most_positions_with_the_other_rom);
    g_test_add_func("/pages/step-of-several", test_step_of_several);
    return g_test_run();
}
