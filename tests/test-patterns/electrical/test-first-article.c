#include "electrical/lb-first-article.h"
#include "lb-test-rig.h"
#include "patterns/lb-profile.h"
#include "profile/lb-ini-text.h"

typedef struct {
    const char *model;
    const char *variant;  /* How the module differs from the shipped profile. */
    const char *start[2]; /* A key that the run starts from, and its value. */
    const char *answers;  /* What the profile must then say. */
} Case;

static const Case cases[] = {
    {LB_TEST_16X1, "", {0}, "row-wiring=split rom=0T"},
    {LB_TEST_16X1, "other-row-wiring other-rom", {0}, "row-wiring=linear rom=0A"},
    {LB_TEST_16X1, "", {"row-wiring", "linear"}, "row-wiring=split rom=0T"},
    {LB_TEST_20X4, "other-rom", {0}, "rom=0T"},
    {LB_TEST_ST7920, "", {"dummy-reads", "0"}, "dummy-reads=1"},
    {LB_TEST_RW1065, "", {0}, "half-select=cs-low-left half-select-confirmed=true"},
    {LB_TEST_RW1065, "swapped-halves", {0}, "half-select=cs-high-left"},
    {LB_TEST_RW1065, "column-runs-on", {0}, "half-select=column-runs-on"},
    {LB_TEST_RW1065,
     "swapped-halves",
     {"half-select", "column-runs-on"},
     "half-select=cs-high-left"},
    {LB_TEST_SBN1661G, "", {0}, "left-chip=CS1 mirrored=none status-polarity=sbn"},
    {LB_TEST_SBN1661G, "other-status swapped-halves", {0}, "left-chip=CS2 status-polarity=sed"},
    {LB_TEST_SBN1661G, "mirrored-half:1", {0}, "left-chip=CS1 mirrored=CS1"},
    {LB_TEST_SBN1661G, "swapped-halves mirrored-half:2", {0}, "left-chip=CS2 mirrored=CS2"},
    {LB_TEST_SBN1661G, "mirrored-half:1 mirrored-half:2", {0}, "mirrored=both"},
    {LB_TEST_SBN1661G, "", {"mirrored", "both"}, "mirrored=none"},
    {"ks0108-192x64", "swapped-halves", {0}, "chip-order=reversed"},
};

/* The module stays what it is, and the profile that drives it becomes `text`. */
static void adopt(LbTestRig *rig, const GString *text)
{
    g_clear_pointer(&rig->display, lb_display_free);
    lb_model_unref(rig->model);
    rig->model = lb_profile_parse(text->str, "site.ini", NULL);
    g_assert_nonnull(rig->model);
}

/* The operator: exactly one of the offered pictures must be what the glass shows. */
static const char *pick(LbTestRig *rig, const LbQuestion *question)
{
    const char *picked = NULL;
    LbBitmap glass;
    LbBitmap offered;

    lb_test_rig_start(rig);
    lb_test_rig_show(rig, question->pattern, 0, &glass);
    for (size_t i = 0; question->values[i] != NULL; i++) {
        g_assert_true(
            lb_first_article_predict(rig->model, question, question->values[i], &offered, NULL));
        if (lb_bitmap_equal(&glass, &offered)) {
            g_assert_null(picked);
            picked = question->values[i];
        }
    }
    g_assert_nonnull(picked);
    return picked;
}

static void test_run(const void *data)
{
    const Case *test = data;
    g_autoptr(LbModel) shipped = lb_test_model(test->model);
    g_auto(LbTestRig) rig = lb_test_rig_new(shipped, LB_TEST_REFERENCE, test->variant);
    g_autoptr(GString) text = g_string_new(shipped->text);
    g_auto(GStrv) answers = g_strsplit_set(test->answers, " =", -1);
    const LbQuestion *question = NULL;
    LbFirstArticleProbe probe;

    if (test->start[0] != NULL)
        lb_ini_text_set(text, "controller", test->start[0], test->start[1]);
    adopt(&rig, text);
    g_assert_null(rig.model->first_article);
    g_assert_true(lb_first_article_probe(rig.pins, rig.fixture, rig.model, &probe, NULL));
    lb_first_article_apply_probe(text, rig.model, &probe);
    adopt(&rig, text);
    for (uint32_t i = 0; (question = lb_first_article_get_question(rig.model, i)) != NULL; i++) {
        const char *value = pick(&rig, question);

        if (question->key != NULL)
            lb_ini_text_set(text, "controller", question->key, value);
        adopt(&rig, text);
    }
    lb_first_article_sign(text, rig.model, &probe, "Engineer C");
    adopt(&rig, text);
    g_assert_true(g_str_has_suffix(rig.model->first_article, ", Engineer C"));
    for (size_t i = 0; answers[i] != NULL; i += 2) {
        g_autofree char *value = lb_ini_text_get(text->str, "controller", answers[i]);

        g_assert_cmpstr(value, ==, answers[i + 1]);
    }

    g_auto(LbDiagnosis) diagnosis = lb_test_rig_diagnose(&rig);

    g_assert_cmpint(diagnosis.outcome, ==, LB_OUTCOME_PASS);
    lb_test_rig_finish(&rig);
}

static void test_bad_module_settles_nothing(void)
{
    static const char *const faults[][2] = {{"db-open:2", "does not read back"},
                                            {"chip-dead:2", "second half answers neither"}};
    g_autoptr(LbModel) model = lb_test_model(LB_TEST_RW1065);
    LbFirstArticleProbe probe;

    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_auto(LbTestRig) rig = lb_test_rig_new(model, LB_TEST_REFERENCE, faults[i][0]);
        g_autoptr(GError) error = NULL;

        g_assert_false(lb_first_article_probe(rig.pins, rig.fixture, model, &probe, &error));
        lb_assert_error_says(error, faults[i][1]);
        g_assert_cmphex(rig.module->levels, ==, 0);
    }
}

static void test_write_only_confirms_no_select(void)
{
    g_autoptr(LbModel) model = lb_test_model(LB_TEST_RW1065);
    g_auto(LbTestRig) rig = lb_test_rig_new(model, LB_TEST_WRITE_ONLY, "");
    g_autoptr(GString) text = g_string_new(model->text);
    LbFirstArticleProbe probe;

    g_assert_true(lb_first_article_probe(rig.pins, rig.fixture, model, &probe, NULL));
    lb_first_article_apply_probe(text, model, &probe);
    g_assert_cmpstr(text->str, ==, model->text);
    lb_first_article_sign(text, model, &probe, "Engineer C");
    adopt(&rig, text);
    g_assert_true(rig.model->panel.halves_unproven);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strdup_printf("/first-article/%s/%zu", cases[i].model, i);

        g_test_add_data_func(path, &cases[i], test_run);
    }
    g_test_add_func("/first-article/bad-module", test_bad_module_settles_nothing);
    g_test_add_func("/first-article/write-only", test_write_only_confirms_no_select);
    return g_test_run();
}
