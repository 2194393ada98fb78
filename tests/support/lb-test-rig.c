#include "lb-test-rig.h"

#include "electrical/lb-electrical-test.h"
#include "patterns/lb-pages.h"
#include "patterns/lb-profile.h"
#include "profile/lb-ini-text.h"

LbModel *lb_test_model(const char *name)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *path = lb_profile_find_start(name, &error);
    LbModel *model = path != NULL ? lb_profile_load(path, &error) : NULL;

    g_assert_no_error(error);
    return model;
}

LbModel *lb_test_model_with(const LbModel *model, const char *group, const char *key,
                            const char *value)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GString) text = g_string_new(model->text);

    lb_ini_text_set(text, group, key, value);

    LbModel *changed = lb_profile_parse(text->str, model->origin, &error);

    g_assert_no_error(error);
    return changed;
}

void lb_test_add_per_model(const char *path, GTestDataFunc test)
{
    static const char *const folders[] = {"models", "templates"};

    /* The catalog would look into the user's own folder, since no case has begun. */
    for (size_t i = 0; i < G_N_ELEMENTS(folders); i++) {
        g_autofree char *folder =
            g_build_filename(g_getenv("LB_SOURCE"), "profiles", folders[i], NULL);
        g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);

        g_assert_nonnull(files);
        for (const char *file = NULL; (file = g_dir_read_name(files)) != NULL;) {
            g_autofree char *name = g_strndup(file, strlen(file) - strlen(".ini"));
            g_autofree char *whole = g_strconcat(path, "/", name, NULL);

            g_test_add_data_func(whole, g_intern_string(name), test);
        }
    }
}

LbFixture *lb_test_fixture(const char *text)
{
    g_autoptr(GError) error = NULL;
    LbFixture *fixture = lb_fixture_parse(text, "test.ini", &error);

    g_assert_no_error(error);
    return fixture;
}

LbTestRig lb_test_rig_new(LbModel *model, const char *fixture_text, const char *faults)
{
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) list = g_strsplit(faults, " ", -1);
    LbTestRig self = {lb_model_ref(model), lb_test_fixture(fixture_text)};

    self.pins = lb_sim_pins_new(self.fixture, model, (const char *const *)list, &error);
    g_assert_no_error(error);
    self.module = lb_sim_pins_get_module(self.pins);
    return self;
}

void lb_test_rig_clear(LbTestRig *self)
{
    g_clear_pointer(&self->display, lb_display_free);
    lb_pins_free(self->pins);
    lb_fixture_unref(self->fixture);
    lb_model_unref(self->model);
}

void lb_test_rig_start(LbTestRig *self)
{
    g_autoptr(GError) error = NULL;

    self->display = lb_display_new(self->pins, self->fixture, self->model, &error);
    g_assert_no_error(error);
    lb_error_read_later(lb_display_start(self->display, &error));
    g_assert_no_error(error);
}

void lb_test_rig_show(LbTestRig *self, const char *pattern, uint32_t page, LbBitmap *glass)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LbPages) pages = lb_pages_new(self->model, pattern, NULL, &error);
    LbFrame frame;

    g_assert_no_error(error);
    lb_pages_draw(pages, page, &frame);
    lb_error_read_later(lb_display_show(self->display, &frame, &error));
    g_assert_no_error(error);
    lb_sim_pins_get_glass(self->module, glass);
}

LbDiagnosis lb_test_rig_diagnose(LbTestRig *self)
{
    LbDiagnosis diagnosis = {0};

    lb_electrical_test(self->pins, self->fixture, self->model, &diagnosis);
    g_assert_cmphex(self->module->levels, ==, 0);
    return diagnosis;
}

void lb_test_rig_finish(LbTestRig *self)
{
    g_clear_pointer(&self->display, lb_display_free);

    g_autofree char *objection = lb_sim_pins_describe_objection(self->module);

    g_assert_cmpstr(objection, ==, NULL);
    g_assert_cmphex(self->module->levels, ==, 0);
    g_assert_cmphex(self->module->driven & (LB_PINS_DATA | LB_PINS_KEYS), ==, 0);
}

uint32_t lb_test_count_dots(const LbBitmap *bitmap)
{
    uint32_t count = 0;

    for (uint32_t dot = 0; dot < bitmap->width * bitmap->height; dot++)
        count += bitmap->dots[dot];
    return count;
}
