#include "models/lb-trial.h"

/* The places in the choice of where to run. */
typedef enum {
    ON_SIMULATOR,
    ON_FIXTURE,
} Where;

static void on_job_done(const LbJob *job, void *data)
{
    LbTrial *self = data;

    if (job->kind == LB_JOB_OFF && job->unattended)
        lb_dialog_show_error(LB_DIALOG(self),
                             _("Switched off, since nothing was pressed for a while."));
    if (job->owner != self)
        return;
    self->waiting = false;
    lb_dialog_show_error(LB_DIALOG(self), job->error != NULL ? job->error->message : NULL);
    gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(self->actual)), job->sim_glass != NULL);
    lb_glass_view_show(self->actual, self->model, job->sim_glass, job->sim_lit);
    self->take_result(self, job);
}

static void on_station_job_done(LbTrial *self, const LbJob *job)
{
    on_job_done(job, self);
}

/* The fixture drops its jobs without a word. */
static void on_switched_off(LbTrial *self)
{
    if (self->simulator == NULL)
        self->waiting = false;
}

void lb_trial_submit(LbTrial *self, LbJobKind kind, const LbFrame *frame)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail((frame != NULL) == (kind == LB_JOB_SHOW));

    LbJob *job = lb_job_new(kind, self->model);

    job->frame = g_memdup2(frame, sizeof *frame);
    job->owner = self;
    self->waiting = true;
    if (self->simulator == NULL) {
        lb_station_submit(lb_dialog_get_station(LB_DIALOG(self)), G_OBJECT(self), job);
        return;
    }
    job->sim_model = lb_model_ref(self->seated);
    job->sim_faults = g_strsplit(gtk_editable_get_text(self->faults), " ", -1);
    lb_runner_submit(self->simulator, job);
}

static bool start(LbTrial *self, GError **error)
{
    const bool simulated = gtk_drop_down_get_selected(self->where) == ON_SIMULATOR;
    g_autoptr(LbFixture) fixture =
        simulated ? lb_fixture_load("sim", error)
                  : lb_fixture_ref(lb_station_get_fixture(lb_dialog_get_station(LB_DIALOG(self))));

    if (fixture == NULL || !lb_fixture_accepts(fixture, self->model, error))
        return false;
    if (simulated && !fixture->simulated)
        return lb_fail(error, LB_ERROR_REFUSED, _("The site's fixture “sim” is not a simulator"));
    if (simulated)
        self->simulator = lb_runner_new(fixture, on_job_done, self);
    gtk_widget_set_sensitive(GTK_WIDGET(self->where), FALSE);
    self->started = true;
    return true;
}

bool lb_trial_is_ready(LbTrial *self, GError **error)
{
    g_return_val_if_fail(LB_IS_DIALOG(self), false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    return !self->waiting && (self->started || start(self, error));
}

static void on_hidden(LbTrial *self)
{
    g_clear_pointer(&self->simulator, lb_runner_free);
    lb_station_switch_off(lb_dialog_get_station(LB_DIALOG(self)));
}

static LbGlassView *add_glass(GtkBox *glasses, const char *caption)
{
    GtkWidget *box =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "visible", FALSE, NULL);
    GtkWidget *glass = g_object_new(LB_TYPE_GLASS_VIEW, "content-height", 110, NULL);

    lb_widget_set_name(glass, caption);
    gtk_box_append(GTK_BOX(box), lb_gtk_label_new(caption, "detail"));
    gtk_box_append(GTK_BOX(box), glass);
    gtk_box_append(glasses, box);
    return LB_GLASS_VIEW(glass);
}

void lb_trial_set_up(LbTrial *self, GtkWidget *parent, LbStation *station, LbModel *model,
                     const char *title)
{
    g_return_if_fail(LB_IS_DIALOG(self));
    g_return_if_fail(LB_IS_STATION(station));
    g_return_if_fail(model != NULL);

    LbDialog *dialog = LB_DIALOG(self);
    const bool real = lb_station_get_source(station) == LB_SOURCE_FIXTURE;
    const char *const places[] = {[ON_SIMULATOR] = _("Simulator"),
                                  [ON_FIXTURE] =
                                      real ? lb_station_get_fixture(station)->name : NULL,
                                  NULL};
    g_autoptr(GtkStringList) faults = gtk_string_list_new(
        (const char *const[]){"other-rom", "other-row-wiring", "swapped-halves", "mirrored-half:2",
                              "column-runs-on", "other-status", "db-open:3", NULL});
    GtkBox *glasses = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, "spacing", 8, NULL);
    g_autoptr(GString) text = g_string_new(_("Seat a module. The next press switches it on."));

    if (model->warning.en != NULL)
        lb_text_append(text, "\n", lb_bilingual_get(&model->warning));
    lb_dialog_set_up(dialog, parent, station, title, NULL, _("Next"));
    self->model = lb_model_ref(model);
    self->seated = lb_model_ref(model);
    self->where = lb_dialog_add_choice(dialog, _("Run on"), places);
    self->faults = lb_dialog_add_suggesting_entry(dialog, _("The simulator plays"), faults);
    self->status = lb_dialog_add_label(dialog, text->str, "heading");
    self->expected = add_glass(glasses, _("The module should show"));
    self->actual = add_glass(glasses, _("The simulated module shows"));
    lb_dialog_add_widget(dialog, GTK_WIDGET(glasses));
    g_signal_connect(self, "unrealize", G_CALLBACK(on_hidden), NULL);
    g_signal_connect_object(station, "job-done", G_CALLBACK(on_station_job_done), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "switched-off", G_CALLBACK(on_switched_off), self,
                            G_CONNECT_SWAPPED);
}

void lb_trial_clear(LbTrial *self)
{
    g_return_if_fail(self != NULL);

    lb_model_unref(self->model);
    lb_model_unref(self->seated);
}
