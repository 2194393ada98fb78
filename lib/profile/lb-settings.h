/* The bench's settings, in settings.ini under the configuration folder. */
#pragma once

#include "base/lb-error.h"

typedef enum {
    LB_SETTING_FIXTURE, /* A fixture's name or path, or LB_FIXTURE_MANUAL. */
    LB_SETTING_INSPECTOR,
    LB_SETTING_LANGUAGE, /* auto, en or zh_TW */
    LB_SETTING_THEME,    /* auto, light or dark */
    LB_SETTING_ORDER,    /* by-unit or appearance-first */
    LB_SETTING_PRACTICE_FAULTS,
    LB_SETTING_SERVER,
    LB_SETTING_COMPANY,
    LB_SETTING_LOGO,
    LB_SETTING_FORM_NUMBER,
    LB_SETTING_FORM_REVISION,
    LB_SETTING_REPORT_LANGUAGE, /* both, en or zh_TW */
    LB_SETTING_REPORT_FOLDER,
    LB_SETTING_SHORTCUT_CONFIRM,
    LB_SETTING_SHORTCUT_BACK,
    LB_SETTING_SHORTCUT_DEFECT,
    LB_SETTING_SHORTCUT_RETEST,
    LB_SETTING_SHORTCUT_NEXT_PAGE,
    LB_SETTING_SHORTCUT_CLOSE,
    LB_SETTING_SHORTCUT_POWER_OFF,
    LB_SETTING_COUNT,
} LbSetting;

#define LB_FIXTURE_MANUAL "manual"

typedef struct LbSettings LbSettings;

/* A missing file gives the defaults; a malformed one is an error. */
LB_MUST_CHECK LbSettings *lb_settings_load(GError **error);
void lb_settings_free(LbSettings *self);

/* The value or its default; NULL if it has neither. Valid until that setting is stored. */
const char *lb_settings_get(const LbSettings *self, LbSetting setting);

/* Its file, group and key, for a message. The caller frees it. */
char *lb_setting_name(LbSetting setting);

/* Of a setting with fixed choices: the value's place in the list above. */
uint32_t lb_settings_get_choice(const LbSettings *self, LbSetting setting);

/* These change one key in the file and keep the rest, with its comments. NULL or "" removes it. */
LB_MUST_CHECK bool lb_settings_store(LbSettings *self, LbSetting setting, const char *value,
                                     GError **error);
LB_MUST_CHECK bool lb_settings_store_choice(LbSettings *self, LbSetting setting, uint32_t choice,
                                            GError **error);

/* The language of the program's messages. */
LbLanguage lb_settings_get_language(const LbSettings *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbSettings, lb_settings_free)
