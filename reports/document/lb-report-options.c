#include "document/lb-report-options.h"

#include "base/lb-paths.h"
#include "base/lb-text.h"

void lb_report_options_warn(LbReportOptions *self, LbSetting setting, const char *problem)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(problem != NULL);

    g_autofree char *name = lb_setting_name(setting);
    g_autofree char *line = g_strconcat(name, ": ", problem, NULL);

    if (strstr(self->warnings->str, line) == NULL)
        lb_text_append(self->warnings, "\n", line);
}

static const char *get_checked(LbReportOptions *self, const LbSettings *settings, LbSetting setting)
{
    const char *text = lb_settings_get(settings, setting);
    const gunichar control = text != NULL ? lb_text_find_control(text, LB_TEXT_NAME) : 0;

    if (control != 0) {
        g_autofree char *problem = g_strdup_printf(
            _("it holds the control character U+%04X, which cannot be printed. Type it again"),
            control);

        lb_report_options_warn(self, setting, problem);
    }
    return text;
}

/* Such a character is mostly a line break or a tab, pasted from another document. */
static char *get_printed(LbReportOptions *self, const LbSettings *settings, LbSetting setting)
{
    const char *text = get_checked(self, settings, setting);

    return text != NULL ? lb_text_replace_controls(text, LB_TEXT_NAME, " ") : NULL;
}

/* A longer one would shrink the whole first page to make room. */
static char *get_company(LbReportOptions *self, const LbSettings *settings)
{
    g_autofree char *name = get_printed(self, settings, LB_SETTING_COMPANY);

    if (name == NULL || g_utf8_strlen(name, -1) <= LB_TEXT_NAME_LIMIT)
        return g_steal_pointer(&name);

    g_autofree char *problem = g_strdup_printf(
        _("the head of a page has room for only its first %d characters. Shorten it"),
        LB_TEXT_NAME_LIMIT);

    lb_report_options_warn(self, LB_SETTING_COMPANY, problem);
    return lb_text_shorten(name, LB_TEXT_NAME_LIMIT);
}

LbReportOptions *lb_report_options_new(const LbSettings *settings)
{
    g_return_val_if_fail(settings != NULL, NULL);

    static const LbReportLanguage languages[] = {LB_REPORT_BOTH, LB_REPORT_ENGLISH,
                                                 LB_REPORT_CHINESE};
    LbReportOptions *self = g_new0(LbReportOptions, 1);
    g_autofree char *folder = lb_path_config("");

    self->cancellable = g_cancellable_new();
    self->warnings = g_string_new(NULL);
    self->language = languages[lb_settings_get_choice(settings, LB_SETTING_REPORT_LANGUAGE)];
    self->company = get_company(self, settings);
    self->form_number = get_printed(self, settings, LB_SETTING_FORM_NUMBER);
    self->form_revision = get_printed(self, settings, LB_SETTING_FORM_REVISION);
    get_checked(self, settings, LB_SETTING_REPORT_FOLDER);

    const char *logo = get_checked(self, settings, LB_SETTING_LOGO);

    self->logo = logo != NULL ? g_canonicalize_filename(logo, folder) : NULL;
    return self;
}

void lb_report_options_free(LbReportOptions *self)
{
    g_return_if_fail(self != NULL);

    g_free(self->company);
    g_free(self->logo);
    g_free(self->form_number);
    g_free(self->form_revision);
    g_object_unref(self->cancellable);
    g_string_free(self->warnings, TRUE);
    g_free(self);
}
