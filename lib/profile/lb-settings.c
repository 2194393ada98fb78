#include "profile/lb-settings.h"

#include "base/lb-output.h"
#include "base/lb-paths.h"
#include "profile/lb-ini-text.h"
#include "profile/lb-ini.h"

#define FILE_NAME "settings.ini"

struct LbSettings {
    char *values[LB_SETTING_COUNT];
    uint32_t choices[LB_SETTING_COUNT];
};

/* The first of the choices is the default. */
static const struct {
    const char *group;
    const char *key;
    const char *fallback;
    const char *choices;
} keys[LB_SETTING_COUNT] = {
    [LB_SETTING_FIXTURE] = {"bench", "fixture", NULL, NULL},
    [LB_SETTING_INSPECTOR] = {"bench", "inspector", NULL, NULL},
    [LB_SETTING_LANGUAGE] = {"bench", "language", NULL, "auto;en;zh_TW"},
    [LB_SETTING_THEME] = {"bench", "theme", NULL, "auto;light;dark"},
    [LB_SETTING_ORDER] = {"bench", "order", NULL, "by-unit;appearance-first"},
    [LB_SETTING_PRACTICE_FAULTS] = {"bench", "practice-faults", NULL, "some;none;many"},
    [LB_SETTING_SERVER] = {"bench", "server", NULL, NULL},
    [LB_SETTING_COMPANY] = {"report", "company", NULL, NULL},
    [LB_SETTING_LOGO] = {"report", "logo", NULL, NULL},
    [LB_SETTING_FORM_NUMBER] = {"report", "form-number", NULL, NULL},
    [LB_SETTING_FORM_REVISION] = {"report", "form-revision", NULL, NULL},
    [LB_SETTING_REPORT_LANGUAGE] = {"report", "language", NULL, "both;en;zh_TW"},
    [LB_SETTING_REPORT_FOLDER] = {"report", "folder", NULL, NULL},
    [LB_SETTING_SHORTCUT_CONFIRM] = {"keys", "confirm", "F2", NULL},
    [LB_SETTING_SHORTCUT_BACK] = {"keys", "back", "F3", NULL},
    [LB_SETTING_SHORTCUT_DEFECT] = {"keys", "defect", "F4", NULL},
    [LB_SETTING_SHORTCUT_RETEST] = {"keys", "retest", "F5", NULL},
    [LB_SETTING_SHORTCUT_NEXT_PAGE] = {"keys", "next-page", "F8", NULL},
    [LB_SETTING_SHORTCUT_CLOSE] = {"keys", "close-lot", "F9", NULL},
    [LB_SETTING_SHORTCUT_POWER_OFF] = {"keys", "power-off", "Escape", NULL},
};

static char *read_text(const char *path, GError **error)
{
    return g_file_test(path, G_FILE_TEST_EXISTS) ? lb_text_load(path, error) : g_strdup("");
}

static LbSettings *parse(const char *text, const char *path, GError **error)
{
    g_autoptr(LbIni) file = lb_ini_new(text, path);
    g_autoptr(LbSettings) self = g_new0(LbSettings, 1);

    for (size_t i = 0; i < LB_SETTING_COUNT; i++) {
        lb_ini_enter(file, keys[i].group);
        self->values[i] = g_strdup(lb_ini_get(file, keys[i].key, keys[i].fallback));
        if (keys[i].choices != NULL)
            self->choices[i] = lb_ini_get_choice(file, keys[i].key, keys[i].choices, 0);
    }
    lb_ini_enter(file, keys[LB_SETTING_SERVER].group);
    if (self->values[LB_SETTING_SERVER] != NULL &&
        g_regex_match_simple("password\\s*=|://[^/@]*:[^/@]*@", self->values[LB_SETTING_SERVER], 0,
                             0))
        lb_ini_complain(file, keys[LB_SETTING_SERVER].key,
                        _("keep the password in ~/.pgpass, not in the settings"));
    return lb_ini_finish(file, error) ? g_steal_pointer(&self) : NULL;
}

LbSettings *lb_settings_load(GError **error)
{
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autofree char *path = lb_path_config(FILE_NAME);
    g_autofree char *text = read_text(path, error);

    return text != NULL ? parse(text, path, error) : NULL;
}

void lb_settings_free(LbSettings *self)
{
    g_return_if_fail(self != NULL);

    for (size_t i = 0; i < LB_SETTING_COUNT; i++)
        g_free(self->values[i]);
    g_free(self);
}

const char *lb_settings_get(const LbSettings *self, LbSetting setting)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(setting < LB_SETTING_COUNT, NULL);

    return self->values[setting];
}

char *lb_setting_name(LbSetting setting)
{
    g_return_val_if_fail(setting < LB_SETTING_COUNT, NULL);

    return g_strdup_printf("%s: [%s] %s", FILE_NAME, keys[setting].group, keys[setting].key);
}

uint32_t lb_settings_get_choice(const LbSettings *self, LbSetting setting)
{
    g_return_val_if_fail(self != NULL, 0);
    g_return_val_if_fail(setting < LB_SETTING_COUNT, 0);

    return self->choices[setting];
}

bool lb_settings_store(LbSettings *self, LbSetting setting, const char *value, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(setting < LB_SETTING_COUNT, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *path = lb_path_config(FILE_NAME);
    g_autofree char *before = read_text(path, error);

    /* What the file holds already must not keep a dialog from saving its other keys. */
    if (before == NULL || (g_strcmp0(value, self->values[setting]) != 0 &&
                           !lb_text_check(value, keys[setting].key, false, LB_TEXT_NOTE, error)))
        return false;

    g_autoptr(GString) text = g_string_new(before);

    lb_ini_text_set(text, keys[setting].group, keys[setting].key, value);

    g_autoptr(LbSettings) changed = parse(text->str, path, error);

    if (changed == NULL ||
        (!g_str_equal(before, text->str) && (!lb_output_make_folder(path, error) ||
                                             !lb_output_save(path, text->str, text->len, error))))
        return false;
    g_free(self->values[setting]);
    self->values[setting] = g_steal_pointer(&changed->values[setting]);
    self->choices[setting] = changed->choices[setting];
    return true;
}

bool lb_settings_store_choice(LbSettings *self, LbSetting setting, uint32_t choice, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(setting < LB_SETTING_COUNT, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);
    g_return_val_if_fail(keys[setting].choices != NULL, false);

    g_auto(GStrv) names = g_strsplit(keys[setting].choices, ";", -1);

    g_return_val_if_fail(choice < g_strv_length(names), false);
    return lb_settings_store(self, setting, names[choice], error);
}

LbLanguage lb_settings_get_language(const LbSettings *self)
{
    g_return_val_if_fail(self != NULL, LB_LANGUAGE_ENGLISH);

    const LbLanguage chosen[] = {lb_language_from_environment(), LB_LANGUAGE_ENGLISH,
                                 LB_LANGUAGE_CHINESE};

    return chosen[self->choices[LB_SETTING_LANGUAGE]];
}
