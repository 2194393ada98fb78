#include "models/lb-try-dialog.h"

#include "models/lb-trial.h"
#include "patterns/lb-pages.h"

typedef struct {
    LbTrial trial;
    uint32_t step;
    uint32_t page;
} LbTryDialog;

/* Step 0 is the electrical test, and step n is the routine's nth. */
static bool try_next(LbTryDialog *self, GError **error)
{
    LbGlassView *expected = self->trial.expected;

    if (!lb_trial_is_ready(&self->trial, error))
        return false;
    if (self->step == 0) {
        self->step++;
        lb_gtk_label_take(self->trial.status,
                          g_strdup(_("Testing. Leave the module in its socket.")));
        lb_trial_submit(&self->trial, LB_JOB_TEST, NULL);
        return false;
    }
    if (self->trial.model->sequence[self->step - 1] == NULL)
        return true;

    g_autoptr(LbPages) pages =
        lb_pages_new(self->trial.model, self->trial.model->sequence[self->step - 1], NULL, error);
    g_autofree LbFrame *frame = g_new(LbFrame, 1);

    if (pages == NULL)
        return false;
    lb_pages_draw(pages, self->page, frame);
    lb_gtk_label_take(self->trial.status,
                      g_strdup_printf(_("Step %u of %u: %s"), self->step,
                                      g_strv_length(self->trial.model->sequence),
                                      lb_pages_get_title(pages, self->page)));
    lb_glass_view_show(expected, self->trial.model, &frame->bitmap,
                       self->trial.model->has_backlight);
    gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(expected)), true);
    lb_trial_submit(&self->trial, LB_JOB_SHOW, frame);
    self->page = (self->page + 1) % lb_pages_count(pages);
    self->step += self->page == 0;
    return false;
}

static void take_test(LbTrial *self, const LbJob *job)
{
    if (job->kind == LB_JOB_TEST)
        lb_gtk_label_take(self->status,
                          g_strdup_printf(_("Electrical test: %s"), job->diagnosis.text));
}

static void clear(LbTryDialog *self)
{
    lb_trial_clear(&self->trial);
}

LB_DEFINE_DIALOG(LbTryDialog, try_dialog, try_next, clear)

void lb_model_ask_try(GtkWidget *parent, LbStation *station, LbModel *model)
{
    g_return_if_fail(LB_IS_STATION(station));
    g_return_if_fail(model != NULL);

    LbTryDialog *self = g_object_new(try_dialog_get_type(), NULL);

    lb_trial_set_up(&self->trial, parent, station, model, model->name);
    self->trial.take_result = take_test;
    lb_dialog_present(LB_DIALOG(self));
}
