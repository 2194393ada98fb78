/* The shipped profiles against the figures of their datasheets. */
#include "lb-test-rules.h"

static char *summarise(const LbModel *model)
{
    const LbPacking *packing = &model->packing;
    GString *text = g_string_new(NULL);

    g_string_printf(
        text, "%s %ux%u at %u; %s-%s V; %u mA; %sx%s mm; %ux%ux%u", model->panel.driver->name,
        model->panel.width, model->panel.height, model->viewed_from, LB_MILLI(model->supply_min_mv),
        LB_MILLI(model->supply_max_mv), model->backlight_ma, LB_MILLI(model->outline[0]),
        LB_MILLI(model->outline[1]), packing->pockets, packing->trays, packing->stacks);
    for (size_t i = 0; i < model->readings->len; i++) {
        const LbReading *reading = &g_array_index(model->readings, LbReading, i);
        g_autofree char *limit = lb_limit_describe(&reading->limit);

        if (reading->limit.typical == LB_UNSET)
            g_string_append_printf(text, reading->for_reference ? "; (%s)" : "; %s", limit);
    }
    return g_string_free(text, FALSE);
}

static void test_shipped_figures(void)
{
    static const char *const models[][2] = {
        {"GFC1601A-YPOEOS", "ST7066U 80x8 at 6; 4.7-5.3 V; 150 mA; 151x40 mm; 10x6x3; 4.1–4.7 V; "
                            "(≥ 100 cd/m²); ≤ 15 mm"},
        {"GFC2004J-YPOE-JP08", "ST7066U 100x32 at 6; 4.7-5.3 V; 260 mA; 98x60 mm; 14x6x3; "
                               "3.7–4.3 V; (≥ 150 cd/m²); 568–575 nm; ≥ 70 %; ≤ 13.3 mm"},
        {"GFE128064E-YPOF-05", "ST7920 128x64 at 12; 4.7-5.3 V; 330 mA; 93x70 mm; 10x10x2; "
                               "4–4.6 V; (≥ 120 cd/m²); 567–575 nm; ≥ 70 %"},
        {"GFE128064O-GPAE-03", "RW1065 128x64 at 6; 2.7-3.3 V; 30 mA; 78x37 mm; 24x6x3; "
                               "9.7–10.3 V; ≥ 55 cd/m²; 568–575 nm; ≥ 70 %; ≤ 7.7 mm"},
        {"GFE122032I-GPNE", "SBN1661G 122x32 at 6; 4.7-5.3 V; 0 mA; 84x44 mm; 14x6x3"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(models); i++) {
        g_autoptr(LbModel) model = lb_test_shipped_model(models[i][0]);
        g_autofree char *summary = summarise(model);

        g_assert_cmpstr(summary, ==, models[i][1]);
        g_assert_cmpint(model->has_backlight, ==, model->backlight_ma > 0);
        g_assert_false(model->has_icons);
    }
}

static void test_model_with_reversed_supply_warns(void)
{
    g_autoptr(LbModel) model = lb_test_shipped_model("GFE128064O-GPAE-03");

    g_assert_cmpstr(model->pins[0], ==, "VDD");
    g_assert_nonnull(strstr(model->warning.en, "3 V"));
    g_assert_nonnull(model->warning.zh);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/model/shipped-figures", test_shipped_figures);
    g_test_add_func("/model/model-with-reversed-supply-warns",
                    test_model_with_reversed_supply_warns);
    return g_test_run();
}
