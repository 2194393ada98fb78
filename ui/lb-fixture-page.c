#include "lb-fixture-page.h"

#include "fixture/lb-gpio-chips.h"
#include "lb-dialog.h"
#include "lb-key-form.h"
#include "lb-ledger-streak.h"
#include "lb-output.h"
#include "lb-paths.h"
#include "lb-profile.h"
#include "profile/lb-catalog.h"

/* clang-format off */
#define CHILDREN(X) \
    X(GtkDropDown, fixture_choice) \
    X(GtkLabel, use_label) \
    X(GtkDropDown, model_choice) \
    X(GtkLabel, result_label) \
    X(GtkDropDown, signal_choice) \
    X(GtkLabel, held_label) \
    X(GtkLabel, chips_label) \
    X(GtkWidget, editor) \
    X(LbKeyForm, form) \
    X(GtkEditable, name_entry)
/* clang-format on */

struct _LbFixturePage {
    AdwBin parent;
    CHILDREN(LB_DECLARE_CHILD)
    LbStation *station;
    LbSession *session;
    LbJobKind asked; /* What the open dialog would start. */
};

G_DEFINE_FINAL_TYPE(LbFixturePage, lb_fixture_page, ADW_TYPE_BIN)

static const char *get_chosen(LbFixturePage *self)
{
    return gtk_drop_down_get_selected(self->fixture_choice) == 0
               ? LB_FIXTURE_MANUAL
               : lb_drop_down_get_text(self->fixture_choice);
}

static void check(LbFixturePage *self)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LbFixture) fixture = lb_fixture_parse(lb_key_form_get_text(self->form), "", &error);

    lb_key_form_show_problems(self->form, error);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "fixture.save", fixture != NULL);
}

static void on_fixture_chosen(LbFixturePage *self)
{
    const char *name = get_chosen(self);
    g_autofree char *path = name != NULL ? lb_catalog_find(LB_CATALOG_FIXTURES, name, NULL) : NULL;
    g_autofree char *text = path != NULL ? lb_text_load(path, NULL) : NULL;

    lb_widget_show_if(self->editor, text != NULL);
    gtk_editable_set_text(self->name_entry, text != NULL ? name : "");
    if (text != NULL)
        lb_key_form_load(self->form, text, lb_fixture_list_fields);
}

static void show_chips(LbFixturePage *self)
{
    g_auto(GStrv) paths = lb_gpio_chips_list();
    GString *text = g_string_new(paths[0] == NULL ? _("This machine has no GPIO chips.") : NULL);

    for (size_t i = 0; paths[i] != NULL; i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(LbGpioChip) chip = lb_gpio_chips_open(paths[i], &error);
        g_autofree char *lines = chip != NULL ? lb_gpio_chips_describe(chip, paths[i]) : NULL;

        lb_text_append(text, "\n", chip != NULL ? lines : error->message);
    }
    lb_label_take(self->chips_label, g_string_free(text, FALSE));
}

static void show(LbFixturePage *self)
{
    static const char *const uses[] = {
        [LB_SOURCE_FIXTURE] = N_("In use: the fixture %s, with the real ledger."),
        [LB_SOURCE_SIMULATOR] = N_("In use: the simulator (%s), with the practice ledger."),
        [LB_SOURCE_MANUAL] = N_("In use: no fixture (%s). Modules are lit on another jig, and "
                                "results go into the real ledger.")};
    const LbFixture *fixture = lb_station_get_fixture(self->station);
    const LbLot *lot = lb_session_get_state(self->session)->lot;
    g_auto(GStrv) fixtures = lb_catalog_list(LB_CATALOG_FIXTURES);
    g_auto(GStrv) models = lb_catalog_list(LB_CATALOG_MODELS);
    GString *use = g_string_new(_(uses[lb_station_get_source(self->station)]));
    const char *signals[LB_SIGNAL_COUNT + 1] = {NULL};
    size_t n = 0;

    for (LbSignal signal = 0; fixture != NULL && signal < LB_SIGNAL_KPA1; signal++) {
        if ((fixture->wired & LB_PIN(signal)) != 0)
            signals[n++] = lb_signal_name(signal);
    }
    g_string_replace(use, "%s", lb_station_get_fixture_name(self->station), 1);
    lb_label_take(self->use_label, g_string_free(use, FALSE));
    lb_drop_down_fill(self->signal_choice, NULL, signals);
    lb_drop_down_fill(self->model_choice, NULL, (const char *const *)models);
    lb_drop_down_select(self->model_choice, lot != NULL ? lot->delivery.model : NULL);
    if (!lb_key_form_is_modified(self->form)) {
        lb_drop_down_fill(self->fixture_choice, _("By hand"), (const char *const *)fixtures);
        lb_drop_down_select(self->fixture_choice, fixture != NULL ? fixture->name : _("By hand"));
    }
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "fixture.check-empty", fixture != NULL);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "fixture.check-good", fixture != NULL);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "fixture.hold", fixture != NULL);
    show_chips(self);
}

static void use(LbFixturePage *self)
{
    g_autoptr(GError) error = NULL;

    lb_label_show(self->result_label, NULL);
    if (!lb_station_switch(self->station, get_chosen(self), true, &error))
        lb_station_fail(self->station, error);
}

static void save(LbFixturePage *self)
{
    g_autofree char *name = lb_path_safe_name(gtk_editable_get_text(self->name_entry));
    g_autofree char *path = lb_catalog_site_path(LB_CATALOG_FIXTURES, name);
    g_autofree char *text = g_strdup(lb_key_form_get_text(self->form));
    g_autoptr(GError) error = NULL;
    const bool in_use = g_ascii_strcasecmp(name, lb_station_get_fixture_name(self->station)) == 0;

    if (g_ascii_strcasecmp(name, LB_FIXTURE_MANUAL) == 0)
        lb_error_set(&error, LB_ERROR_INVALID,
                     _("this name is taken, or holds + or ;. Choose another"));
    if (error != NULL || !lb_text_check(name, _("The name"), true, LB_TEXT_NAME_LIMIT, &error) ||
        !lb_path_make_parent(path, &error) || !lb_output_save(path, text, strlen(text), &error) ||
        (in_use && !lb_station_switch(self->station, name, false, &error))) {
        lb_station_fail(self->station, error);
        return;
    }
    lb_key_form_load(self->form, text, lb_fixture_list_fields);
    show(self);
    lb_drop_down_select(self->fixture_choice, name);
    lb_station_notify(self->station, _("Saved %s"), path);
}

static bool on_start(void *owner, LbDialog *dialog G_GNUC_UNUSED, GError **error)
{
    LbFixturePage *self = owner;
    g_autoptr(LbModel) model = lb_profile_load(lb_drop_down_get_text(self->model_choice), error);

    if (model == NULL)
        return false;

    LbJob *job = lb_job_new(self->asked, model);

    job->signal = lb_signal_find(lb_drop_down_get_text(self->signal_choice));
    job->sim_faults = g_strsplit(self->asked != LB_JOB_CHECK_GOOD ? "absent" : "", " ", -1);
    lb_station_switch_off(self->station);
    lb_station_submit(self->station, self, job);
    lb_label_show(self->result_label, self->asked != LB_JOB_HOLD ? _("Working") : NULL);
    lb_widget_set_tone(self->result_label, "plain");
    return true;
}

static void ask(LbFixturePage *self, LbJobKind kind)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LbModel) model = lb_profile_load(lb_drop_down_get_text(self->model_choice), &error);

    /* Before anybody is told to seat a module. */
    if (model == NULL ||
        (kind != LB_JOB_HOLD &&
         !lb_fixture_accepts(lb_station_get_fixture(self->station), model, &error))) {
        lb_station_fail(self->station, error);
        return;
    }
    self->asked = kind;
    lb_dialog_present(lb_dialog_new(self,
                                    kind == LB_JOB_CHECK_GOOD
                                        ? _("Seat a module that is known to be good")
                                        : _("Take any module out of the socket"),
                                    kind == LB_JOB_CHECK_GOOD && model->warning.en != NULL
                                        ? lb_label_get(&model->warning)
                                        : _("The socket's supply will be switched on."),
                                    _("Switch on"), on_start));
}

static void check_empty(LbFixturePage *self)
{
    ask(self, LB_JOB_CHECK_EMPTY);
}

static void check_good(LbFixturePage *self)
{
    ask(self, LB_JOB_CHECK_GOOD);
}

static void hold(LbFixturePage *self)
{
    ask(self, LB_JOB_HOLD);
}

static void switch_off(LbFixturePage *self)
{
    lb_station_switch_off(self->station);
}

static void record_check(LbFixturePage *self, const LbJob *job)
{
    const char *who = lb_settings_get(lb_station_get_settings(self->station), LB_SETTING_INSPECTOR);
    const bool passed = job->diagnosis.outcome == LB_OUTCOME_PASS;
    LbEntry *entry =
        lb_diagnosis_to_entry(&job->diagnosis, LB_ENTRY_FIXTURE_CHECK, 0,
                              job->kind == LB_JOB_CHECK_GOOD ? LB_CHECK_GOOD : LB_CHECK_EMPTY,
                              lb_station_get_fixture(self->station)->simulated);
    GString *text = g_string_new(NULL);
    g_autofree char *closed = NULL;
    g_autoptr(GError) error = NULL;

    entry->who = g_strdup(who != NULL ? who : g_get_user_name());
    g_string_printf(text, _("%s: %s"), passed ? _("Pass") : _("Not passed"), job->diagnosis.text);
    if (!lb_ledger_record_fixture_check(lb_station_get_ledger(self->station), entry, &closed,
                                        &error))
        lb_station_fail(self->station, error);
    if (closed != NULL)
        g_string_append_printf(g_string_append_c(text, '\n'),
                               _("These closed lots hold a unit that failed for the fixture's own "
                                 "fault. Tell the QA lead: %s"),
                               closed);
    lb_label_take(self->result_label, g_string_free(text, FALSE));
    lb_widget_set_tone(self->result_label, passed ? "good" : "bad");
    lb_station_note_change(self->station);
}

static void on_job_done(LbFixturePage *self, const LbJob *job)
{
    const bool holding = job->owner == self && job->kind == LB_JOB_HOLD && job->powered;

    lb_label_take(self->held_label, holding ? g_strdup_printf(_("● Power is on, and %s is high."),
                                                              lb_signal_name(job->signal))
                                            : NULL);
    if (job->owner == self && job->kind != LB_JOB_HOLD)
        record_check(self, job);
    else if (job->owner == self && job->error != NULL)
        lb_station_fail(self->station, job->error);
}

static void on_switched_off(LbFixturePage *self)
{
    lb_label_show(self->held_label, NULL);
}

static void lb_fixture_page_class_init(LbFixturePageClass *class)
{
    g_type_ensure(LB_TYPE_KEY_FORM);
    lb_widget_class_set_template(class, "lb-fixture-page");
    LB_BIND_CHILDREN(class, LbFixturePage, CHILDREN);
    LB_BIND_CALLBACK(class, check);
    LB_BIND_CALLBACK(class, on_fixture_chosen);
    lb_widget_class_add_action(class, "fixture.use", G_CALLBACK(use));
    lb_widget_class_add_action(class, "fixture.save", G_CALLBACK(save));
    lb_widget_class_add_action(class, "fixture.check-empty", G_CALLBACK(check_empty));
    lb_widget_class_add_action(class, "fixture.check-good", G_CALLBACK(check_good));
    lb_widget_class_add_action(class, "fixture.hold", G_CALLBACK(hold));
    lb_widget_class_add_action(class, "fixture.off", G_CALLBACK(switch_off));
}

static void lb_fixture_page_init(LbFixturePage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *lb_fixture_page_new(LbStation *station, LbSession *session)
{
    LbFixturePage *self = g_object_new(LB_TYPE_FIXTURE_PAGE, NULL);

    self->station = station;
    self->session = session;
    g_signal_connect_object(station, "switched", G_CALLBACK(show), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "job-done", G_CALLBACK(on_job_done), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "switched-off", G_CALLBACK(on_switched_off), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_after(self, "map", G_CALLBACK(show), NULL);
    return GTK_WIDGET(self);
}
