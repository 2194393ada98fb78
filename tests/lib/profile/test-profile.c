/* A profile with everything checked, and its life in the site folder. */
#include "lb-test-rules.h"

#include "patterns/lb-profile.h"
#include "profile/lb-catalog.h"
#include "profile/lb-ini-text.h"

#define SHIPPED "models/" LB_TEST_MODEL ".ini"

static void test_problems_are_named_at_their_line(void)
{
    static const char *const cases[][3] = {
        {"colour =", "color =", "unknown key. Did you mean “colour”?"},
        {"[backlight]", "[backlite]", "unknown group. Did you mean “backlight”?"},
        {"viewed-from = 6", "viewed-from 6", "expected [group], key = value"},
        {"viewed-from = 6", "colour = grey", "already stands on line"},
        {"viewed-from = 6", "viewed-from = \"6\"", "Leave out the quotation marks"},
        {"controller = ST7066U", "controller = ST7735", "ST7920"},
        {"standard = cob", "standard = cog", "The standards are: cob"},
        {"characters = 20 x 4", "characters = 20 x 3", "cannot drive this glass. It takes"},
        {"dot-size-mm = 0.55", "dot-size-mm = 0.65", "larger than its pitch"},
        {"character-pitch-mm = 3.55", "character-pitch-mm = 2.5", "characters overlap"},
        {"active-area-mm = 70.4", "active-area-mm = 74", "the dots span 70.4 mm, not 74 mm"},
        {"outline-mm = 98", "outline-mm = 70", "at least 76 mm"},
        {"RW; E;", "RW; NC;", "the signal E is missing"},
        {"DB7; NC", "DB7; DB7", "“DB7” is listed twice"},
        {"supply-min-v = 4.7", "supply-min-v = 5.4", "minimum is above the maximum. Swap"},
        {"min = 3.7", "min = 4.4", "minimum is above the maximum. Swap"},
        {"item = 15", "item = 21", "no item 21"},
        {"pockets = 14", "pockets = 0", "from 1 to 1000"},
        {"crosstalk; per", "big5; per", "big5"},
        {"crosstalk; per", "border; crosstalk; per", "1 to 8 steps"},
        {"sequence =", "text = Щи\nsequence =", "has no “Щ”"},
        {"[packing]", "[pattern all]\ntext = A\nitems = 9\n[packing]", "this name is taken"},
        {"[packing]", "image = logo.png\n[packing]", "logo.png"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) text = lb_test_shipped_text(SHIPPED);
        g_autofree char *place = lb_test_spoil(text, "m.ini", cases[i][0], cases[i][1]);
        g_autoptr(GError) error = NULL;

        g_assert_null(lb_profile_parse(text->str, "m.ini", &error));
        lb_assert_error_says(error, place);
        lb_assert_error_says(error, cases[i][2]);
    }
}

static uint32_t save(GString *text)
{
    g_autofree char *path = lb_profile_save(text, "m.ini", false, NULL);
    g_autoptr(LbModel) model = lb_profile_load(LB_TEST_MODEL, NULL);

    g_assert_true(g_str_has_prefix(path, g_get_user_config_dir()));
    g_assert_cmpstr(model->origin, ==, path);
    g_assert_nonnull(strstr(model->text, "# 20 x 4 characters"));
    return model->revision;
}

static void test_each_change_is_a_revision_of_the_site_file(void)
{
    g_autoptr(GString) text = lb_test_shipped_text(SHIPPED);

    g_assert_cmpstr(lb_catalog_describe_origin(LB_CATALOG_MODELS, LB_TEST_MODEL), ==, "Shipped");
    lb_ini_text_set(text, "packing", "pockets", "12");
    g_assert_cmpuint(save(text), ==, 2);
    g_assert_cmpuint(save(text), ==, 2);
    lb_ini_text_set(text, "packing", "pockets", "10");
    g_assert_cmpuint(save(text), ==, 3);
    g_assert_nonnull(
        strstr(lb_catalog_describe_origin(LB_CATALOG_MODELS, LB_TEST_MODEL), "overrides"));

    g_autoptr(LbModel) shipped = lb_test_shipped_model(LB_TEST_MODEL);

    g_assert_cmpuint(shipped->packing.pockets, ==, 14);
}

static void test_names_that_cannot_be_saved(void)
{
    static const char *const cases[][2] = {
        {"../x", "cannot hold"}, {".x", "cannot hold"}, {"gfe122032i-gpne", "already a model"}};

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) text = lb_test_shipped_text(SHIPPED);
        g_autoptr(GError) error = NULL;

        lb_ini_text_set(text, "model", "name", cases[i][0]);
        g_assert_null(lb_profile_save(text, "m.ini", false, &error));
        lb_assert_error_says(error, cases[i][1]);
    }
}

static void test_only_a_new_ambiguous_number_is_queried(void)
{
    /* A key of [reading vop], its new value, and the line that is queried for it. */
    static const char *const edits[][3] = {{"max", "4,300", "[reading vop] max: “4,300”"},
                                           {"min", "3,800", "[reading vop] min: “3,800”"},
                                           {"unit", "mV", "[reading vop] min: “3,700”"}};
    g_autoptr(GString) old = lb_test_shipped_text(SHIPPED);

    lb_ini_text_set(old, "reading vop", "min", "3,700");

    g_autofree char *origin = lb_test_write("m.ini", old->str);
    g_autofree char *site = lb_catalog_site_path(LB_CATALOG_MODELS, LB_TEST_MODEL);

    for (size_t i = 0; i < G_N_ELEMENTS(edits); i++) {
        g_autoptr(GString) text = g_string_new(old->str);
        g_autoptr(GError) error = NULL;

        lb_ini_text_set(text, "reading vop", edits[i][0], edits[i][1]);
        g_assert_null(lb_profile_save(text, origin, false, &error));
        g_assert_error(error, LB_ERROR, LB_ERROR_AMBIGUOUS);
        lb_assert_error_says(error, edits[i][2]);
        g_assert_false(g_file_test(site, G_FILE_TEST_EXISTS));
    }
    lb_ini_text_set(old, "packing", "pockets", "12");

    g_autofree char *path = lb_profile_save(old, origin, false, NULL);
    g_autoptr(LbModel) model = lb_profile_load(path, NULL);

    g_assert_cmpint(lb_model_find_reading(model, "vop")->limit.min, ==, 3700);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/profile/problems-are-named-at-their-line",
                    test_problems_are_named_at_their_line);
    g_test_add_func("/profile/each-change-is-a-revision-of-the-site-file",
                    test_each_change_is_a_revision_of_the_site_file);
    g_test_add_func("/profile/names-that-cannot-be-saved", test_names_that_cannot_be_saved);
    g_test_add_func("/profile/only-a-new-ambiguous-number-is-queried",
                    test_only_a_new_ambiguous_number_is_queried);
    return g_test_run();
}
