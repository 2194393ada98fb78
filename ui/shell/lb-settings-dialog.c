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

enum {
    N_ROWS = G_N_ELEMENTS(rows)
};

/* Each row has an entry or a choice. */
typedef struct {
    LbDialog parent;
    GtkEditable *entries[N_ROWS];
    GtkDropDown *choices[N_ROWS];
} LbSettingsDialog;

typedef struct {
    char *texts[LB_SETTING_COUNT];
    uint32_t choices[LB_SETTING_COUNT];
    LbSettings *stored;
} Values;

static void values_free(void *data)
{
    g_autofree Values *values = data;

    for (size_t i = 0; i < LB_SETTING_COUNT; i++)
        g_free(values->texts[i]);
    g_clear_pointer(&values->stored, lb_settings_free);
}

static bool check_logo(const char *path, GError **error)
{
    if (lb_text_is_blank(path))
        return true;

    g_autoptr(GBytes) logo = lb_photo_import(path, error);

    return logo != NULL;
}

static bool store(LbLedger *unused G_GNUC_UNUSED, void *data, GError **error)
{
    Values *values = data;

    if (check_logo(values->texts[LB_SETTING_LOGO], error))
        values->stored = lb_settings_load(error);

    bool ok = values->stored != NULL;

    for (size_t i = 0; ok && i < N_ROWS; i++) {
        const LbSetting setting = rows[i].setting;

        ok = values->texts[setting] != NULL
                 ? lb_settings_store(values->stored, setting, values->texts[setting], error)
                 : lb_settings_store_choice(values->stored, setting, values->choices[setting],
                                            error);
    }
    return ok;
}

static void on_stored(GObject *dialog, void *data, const GError *error)
{
    LbStation *station = lb_dialog_get_station(LB_DIALOG(dialog));
    Values *values = data;
    g_autoptr(GError) problem = NULL;

    /* Even after a failure, since the rows before it are in the file. */
    if (values->stored != NULL)
        lb_station_adopt_settings(station, g_steal_pointer(&values->stored));
    if (error == NULL && lb_keyboard_configure(lb_station_get_settings(station), &problem)) {
        lb_settings_apply_theme(lb_station_get_settings(station));
        gtk_widget_activate_action(GTK_WIDGET(gtk_window_get_transient_for(GTK_WINDOW(dialog))),
                                   "window.settings-saved", NULL);
    }
    lb_dialog_end_work(dialog, error != NULL ? error : problem);
}

static bool save(LbSettingsDialog *self, GError **error)
{
    static const LbErrand errand = {"Saving the settings", LB_LANE_SAVE_FILE, store, on_stored,
                                    values_free};
    Values *values = g_new0(Values, 1);
    const char *keys[LB_SHORTCUT_COUNT];

    for (size_t i = 0; i < N_ROWS; i++) {
        if (self->entries[i] != NULL)
            values->texts[rows[i].setting] = g_strdup(gtk_editable_get_text(self->entries[i]));
        else
            values->choices[rows[i].setting] = gtk_drop_down_get_selected(self->choices[i]);
    }
    for (LbShortcut key = 0; key < LB_SHORTCUT_COUNT; key++)
        keys[key] = values->texts[lb_shortcut_get_setting(key)];
    if (lb_keyboard_check(keys, error))
        lb_dialog_run(LB_DIALOG(self), &errand, values);
    else
        values_free(values);
    return false;
}

LB_DEFINE_DIALOG(LbSettingsDialog, settings_dialog, save, LB_NOTHING_TO_CLEAR)

static void on_leads_clicked(LbDialog *dialog)
{
    lb_lead_ask_lead(GTK_WIDGET(dialog), lb_dialog_get_station(dialog));
}

static void add_row(LbSettingsDialog *self, size_t i, const LbSettings *settings)
{
    LbDialog *dialog = LB_DIALOG(self);
    const char *choices[G_N_ELEMENTS(rows[i].choices)] = {NULL};

    if (rows[i].heading != NULL)
        lb_dialog_add_label(dialog, _(rows[i].heading), "heading");
    for (size_t k = 0; rows[i].choices[k] != NULL; k++)
        choices[k] = _(rows[i].choices[k]);
    if (choices[0] == NULL) {
        self->entries[i] = lb_dialog_add_entry(dialog, _(rows[i].label),
                                               lb_settings_get(settings, rows[i].setting));
        return;
    }
    self->choices[i] = lb_dialog_add_choice(dialog, _(rows[i].label), choices);
    gtk_drop_down_set_selected(self->choices[i], lb_settings_get_choice(settings, rows[i].setting));
}

void lb_settings_ask(GtkWidget *parent, LbStation *station)
{
    g_return_if_fail(LB_IS_STATION(station));

    LbSettingsDialog *self = g_object_new(settings_dialog_get_type(), NULL);
    LbDialog *dialog = LB_DIALOG(self);
    GtkWidget *leads = gtk_button_new_with_label(_("QA leads…"));
    g_autofree char *about = g_strdup_printf("Lotbench " LB_VERSION " · %s",
                                             lb_ledger_get_path(lb_station_get_ledger(station)));

    lb_dialog_set_up(dialog, parent, station, _("Settings"), NULL, _("Save"));
    for (size_t i = 0; i < N_ROWS; i++)
        add_row(self, i, lb_station_get_settings(station));
    g_signal_connect_swapped(leads, "clicked", G_CALLBACK(on_leads_clicked), dialog);
    lb_dialog_add_widget(dialog, leads);
    lb_dialog_add_label(dialog, about, "detail");
    lb_dialog_present(dialog);
}
