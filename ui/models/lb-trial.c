#include "models/lb-trial-private.h"

#include "lot/lb-describe.h"
#include "widgets/lb-glass-view.h"

static LbTrial *get_trial(LbDialog *dialog)
{
    return g_object_get_data(G_OBJECT(dialog), "trial");
}

static void trial_free(void *data)
{
    LbTrial *self = data;

    lb_model_unref(self->model);
    lb_model_unref(self->seated);
    g_string_free(self->text, TRUE);
    g_free(self);
}

void lb_trial_say(LbTrial *self, char *text)
{
    g_return_if_fail(self != NULL);

    lb_gtk_label_take(lb_dialog_get_widget(self->dialog, "status"), text);
}

static void on_job_done(const LbJob *job, void *data)
{
    LbTrial *self = data;
    LbGlassView *actual = lb_dialog_get_widget(self->dialog, "actual");

    if (job->kind == LB_JOB_OFF && job->unattended)
        lb_dialog_show_error(self->dialog,
                             _("Switched off, since nothing was pressed for a while."));
    if (job->owner != self)
        return;
    self->waiting = false;
    lb_dialog_show_error(self->dialog, job->error != NULL ? job->error->message : NULL);
    lb_widget_show_if(gtk_widget_get_parent(GTK_WIDGET(actual)), job->sim_glass != NULL);
    lb_glass_view_show(actual, self->model, job->sim_glass, job->sim_lit);
    self->take_result(self, job);
}

static void on_station_job_done(LbDialog *dialog, const LbJob *job)
{
    on_job_done(job, get_trial(dialog));
}

void lb_trial_submit(LbTrial *self, LbJobKind kind, const LbFrame *frame)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(frame != NULL);

    LbJob *job = lb_job_new(kind, self->model);

    job->frame = g_memdup2(frame, sizeof *frame);
    job->owner = self;
    self->waiting = true;
    if (self->simulator == NULL) {
        lb_station_submit(self->station, self, job);
        return;
    }
    job->sim_model = lb_model_ref(self->seated);
    job->sim_faults = g_strsplit(lb_dialog_get(self->dialog, "faults"), " ", -1);
    lb_runner_submit(self->simulator, job);
}

static bool start(LbTrial *self, GError **error)
{
    const bool simulated = lb_dialog_get_choice(self->dialog, "where") == 0;
    g_autoptr(LbFixture) fixture = simulated
                                       ? lb_fixture_load("sim", error)
                                       : lb_fixture_ref(lb_station_get_fixture(self->station));

    if (fixture == NULL || !lb_fixture_accepts(fixture, self->model, error))
        return false;
    if (simulated && !fixture->simulated)
        return lb_fail(error, LB_ERROR_REFUSED, _("The site's fixture “sim” is not a simulator"));
    if (simulated)
        self->simulator = lb_runner_new(fixture, on_job_done, self);
    gtk_widget_set_sensitive(lb_dialog_get_widget(self->dialog, "where"), FALSE);
    self->started = true;
    return true;
}

static bool on_next(void *owner G_GNUC_UNUSED, LbDialog *dialog, GError **error)
{
    LbTrial *self = get_trial(dialog);

    return !self->waiting && (self->started || start(self, error)) && self->advance(self, error);
}

static void on_hidden(LbDialog *dialog)
{
    LbTrial *self = get_trial(dialog);

    g_clear_pointer(&self->simulator, lb_runner_free);
    lb_station_switch_off(self->station);
}

static GtkWidget *make_glass(LbTrial *self, const char *key, const char *caption)
{
    GtkWidget *box =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "visible", FALSE, NULL);
    GtkWidget *glass = g_object_new(LB_TYPE_GLASS_VIEW, "content-height", 110, NULL);

    lb_widget_set_name(glass, caption);
    gtk_box_append(GTK_BOX(box), lb_gtk_label_new(caption, "detail"));
    gtk_box_append(GTK_BOX(box), glass);
    lb_dialog_name_widget(self->dialog, key, glass);
    return box;
}

LbTrial *lb_trial_new(void *owner, LbStation *station, LbModel *model, const char *title)
{
    g_return_val_if_fail(LB_IS_STATION(station), NULL);
    g_return_val_if_fail(model != NULL, NULL);

    LbTrial *self = g_new0(LbTrial, 1);
    const bool real = lb_station_get_source(station) == LB_SOURCE_FIXTURE;
    GtkWidget *glasses = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, "spacing", 8, NULL);

    self->dialog = lb_dialog_new(owner, title, NULL, _("Next"), on_next);
    self->station = station;
    self->model = lb_model_ref(model);
    self->seated = lb_model_ref(model);
    self->text = g_string_new(NULL);
    g_object_set_data_full(G_OBJECT(self->dialog), "trial", self, trial_free);
    g_signal_connect(self->dialog, "unrealize", G_CALLBACK(on_hidden), NULL);
    g_signal_connect_object(station, "job-done", G_CALLBACK(on_station_job_done), self->dialog,
                            G_CONNECT_SWAPPED);
    lb_dialog_add_choice(self->dialog, "where", _("Run on"),
                         (const char *const[]){_("Simulator"),
                                               real ? lb_station_get_fixture(station)->name : NULL,
                                               NULL});
    lb_dialog_add_suggesting_entry(
        self->dialog, "faults", _("The simulator plays"),
        (const char *const[]){"other-rom", "other-row-wiring", "swapped-halves", "mirrored-half:2",
                              "column-runs-on", "other-status", "db-open:3", NULL});
    lb_dialog_add_widget(self->dialog, "status", lb_gtk_label_new(NULL, "heading"));
    gtk_box_append(GTK_BOX(glasses), make_glass(self, "expected", _("The module should show")));
    gtk_box_append(GTK_BOX(glasses), make_glass(self, "actual", _("The simulated module shows")));
    lb_dialog_add_widget(self->dialog, "glasses", glasses);
    return self;
}

void lb_trial_present(LbTrial *self)
{
    g_return_if_fail(self != NULL);

    GString *text = g_string_new(_("Seat a module. The next press switches it on."));

    if (self->model->warning.en != NULL)
        lb_text_append(text, "\n", lb_bilingual_get(&self->model->warning));
    lb_trial_say(self, g_string_free(text, FALSE));
    lb_dialog_present(self->dialog);
}

/* Step 0 is the electrical test, and step n is the routine's nth. */
static bool try_next(LbTrial *self, GError **error)
{
    LbGlassView *expected = lb_dialog_get_widget(self->dialog, "expected");

    if (self->step == 0) {
        self->step++;
        lb_trial_say(self, g_strdup(_("Testing. Leave the module in its socket.")));
        lb_trial_submit(self, LB_JOB_TEST, NULL);
        return false;
    }
    if (self->model->sequence[self->step - 1] == NULL)
        return true;

    g_autoptr(LbPages) pages =
        lb_pages_new(self->model, self->model->sequence[self->step - 1], NULL, error);
    g_autofree LbFrame *frame = g_new(LbFrame, 1);

    if (pages == NULL)
        return false;
    lb_pages_draw(pages, self->page, frame);
    lb_trial_say(self, g_strdup_printf(_("Step %u of %u: %s"), self->step,
                                       g_strv_length(self->model->sequence),
                                       lb_pages_get_title(pages, self->page)));
    lb_glass_view_show(expected, self->model, &frame->bitmap, self->model->has_backlight);
    lb_widget_show_if(gtk_widget_get_parent(GTK_WIDGET(expected)), true);
    lb_trial_submit(self, LB_JOB_SHOW, frame);
    self->page = (self->page + 1) % lb_pages_count(pages);
    self->step += self->page == 0;
    return false;
}

static void take_test(LbTrial *self, const LbJob *job)
{
    if (job->kind == LB_JOB_TEST)
        lb_trial_say(self, g_strdup_printf(_("Electrical test: %s"), job->diagnosis.text));
}

void lb_trial_ask_try(void *owner, LbStation *station, LbModel *model)
{
    g_return_if_fail(LB_IS_STATION(station));
    g_return_if_fail(model != NULL);

    LbTrial *self = lb_trial_new(owner, station, model, model->name);

    self->advance = try_next;
    self->take_result = take_test;
    lb_trial_present(self);
}
