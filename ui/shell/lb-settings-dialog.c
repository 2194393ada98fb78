#include "shell/lb-settings-dialog.h"

#include "drawing/lb-photo.h"
#include "lb-config.h"
#include "widgets/lb-keyboard.h"
#include "widgets/lb-lead-dialogs.h"

static const struct {
    const char *heading;
    LbSetting setting;
    const char *label;
    const char *choices[4];
} rows[] = {
    {N_("This bench"),
     LB_SETTING_LANGUAGE,
     N_("Language"),
     {N_("Automatic"), "English", "繁體中文"}},
    {NULL, LB_SETTING_THEME, N_("Colours"), {N_("Automatic"), N_("Light"), N_("Dark")}},
    {NULL,
     LB_SETTING_ORDER,
     N_("Order of work"),
     {N_("Unit by unit"), N_("All appearance checks first")}},
    {NULL,
     LB_SETTING_PRACTICE_FAULTS,
     N_("Faults in practice"),
     {N_("Some"), N_("None"), N_("Many")}},
    {NULL, LB_SETTING_SERVER, N_("Shared server")},
    {N_("Reports"), LB_SETTING_COMPANY, N_("Company")},
    {NULL, LB_SETTING_LOGO, N_("Logo file")},
    {NULL, LB_SETTING_FORM_NUMBER, N_("Form number")},
    {NULL, LB_SETTING_FORM_REVISION, N_("Revision")},
    {NULL, LB_SETTING_REPORT_LANGUAGE, N_("Report language"), {N_("Both"), "English", "繁體中文"}},
    {NULL, LB_SETTING_REPORT_FOLDER, N_("Folder for reports")},
    {N_("Keys, such as F2; Page_Down"), LB_SETTING_SHORTCUT_CONFIRM, N_("Confirm")},
    {NULL, LB_SETTING_SHORTCUT_BACK, N_("Back")},
    {NULL, LB_SETTING_SHORTCUT_DEFECT, N_("Record a finding")},
    {NULL, LB_SETTING_SHORTCUT_RETEST, N_("Retest")},
    {NULL, LB_SETTING_SHORTCUT_NEXT_PAGE, N_("Next page")},
    {NULL, LB_SETTING_SHORTCUT_CLOSE, N_("Close the lot")},
    {NULL, LB_SETTING_SHORTCUT_POWER_OFF, N_("Power off")},
};

void lb_settings_apply_theme(const LbSettings *settings)
{
    g_return_if_fail(settings != NULL);

    static const AdwColorScheme schemes[] = {ADW_COLOR_SCHEME_DEFAULT, ADW_COLOR_SCHEME_FORCE_LIGHT,
                                             ADW_COLOR_SCHEME_FORCE_DARK};

    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       schemes[lb_settings_get_choice(settings, LB_SETTING_THEME)]);
}

static bool check(LbDialog *dialog, GError **error)
{
    const char *names[LB_SHORTCUT_NONE];

    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        const char *text = lb_dialog_get(dialog, rows[i].label);

        if (rows[i].setting >= LB_SETTING_SHORTCUT_CONFIRM)
            names[rows[i].setting - LB_SETTING_SHORTCUT_CONFIRM] = text;
        if (rows[i].setting != LB_SETTING_LOGO || lb_text_is_blank(text))
            continue;

        g_autoptr(GBytes) logo = lb_photo_import(text, error);

        if (logo == NULL)
            return false;
    }
    return lb_keyboard_check(names, error);
}

static bool on_save(void *owner, LbDialog *dialog, GError **error)
{
    LbSettings *settings = lb_station_get_settings(g_object_get_data(G_OBJECT(dialog), "station"));
    bool ok = check(dialog, error);

    for (size_t i = 0; ok && i < G_N_ELEMENTS(rows); i++)
        ok = rows[i].choices[0] != NULL
                 ? lb_settings_store_choice(settings, rows[i].setting,
                                            lb_dialog_get_choice(dialog, rows[i].label), error)
                 : lb_settings_store(settings, rows[i].setting,
                                     lb_dialog_get(dialog, rows[i].label), error);
    if (!ok || !lb_keyboard_configure(settings, error))
        return false;
    lb_settings_apply_theme(settings);
    gtk_widget_activate_action(owner, "window.settings-saved", NULL);
    return true;
}

static void on_leads_clicked(LbDialog *dialog)
{
    lb_lead_ask_lead(dialog, g_object_get_data(G_OBJECT(dialog), "station"));
}

void lb_settings_ask(void *owner, LbStation *station)
{
    g_return_if_fail(LB_IS_STATION(station));

    const LbSettings *settings = lb_station_get_settings(station);
    LbDialog *dialog = lb_dialog_new(owner, _("Settings"), NULL, _("Save"), on_save);
    GtkWidget *leads = gtk_button_new_with_label(_("QA leads…"));
    g_autofree char *about = g_strdup_printf("Lotbench " LB_VERSION " · %s",
                                             lb_ledger_get_path(lb_station_get_ledger(station)));

    g_object_set_data(G_OBJECT(dialog), "station", station);
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        const char *choices[G_N_ELEMENTS(rows[i].choices)] = {NULL};

        if (rows[i].heading != NULL)
            lb_dialog_add_widget(dialog, "heading",
                                 lb_gtk_label_new(_(rows[i].heading), "heading"));
        for (size_t k = 0; rows[i].choices[k] != NULL; k++)
            choices[k] = _(rows[i].choices[k]);
        if (choices[0] != NULL)
            gtk_drop_down_set_selected(
                lb_dialog_add_choice(dialog, rows[i].label, _(rows[i].label), choices),
                lb_settings_get_choice(settings, rows[i].setting));
        else
            lb_dialog_add_entry(dialog, rows[i].label, _(rows[i].label),
                                lb_settings_get(settings, rows[i].setting));
    }
    g_signal_connect_swapped(leads, "clicked", G_CALLBACK(on_leads_clicked), dialog);
    lb_dialog_add_widget(dialog, "leads", leads);
    lb_dialog_add_widget(dialog, "about", lb_gtk_label_new(about, "detail"));
    lb_dialog_present(dialog);
}
