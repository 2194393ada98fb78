#include "models/lb-first-article-dialog.h"

#include "models/lb-trial.h"
#include "patterns/lb-pages.h"
#include "patterns/lb-profile.h"
#include "profile/lb-ini-text.h"

typedef struct {
    LbTrial trial;
    GtkFlowBox *answers;
    GtkEditable *who;
    uint32_t step; /* 0 is the read-back, and n the nth question. */
    GString *text;
    LbFirstArticleProbe probe;
    GtkWidget *page;
    LbFirstArticleDone done;
} LbFirstArticleDialog;

/* Reads the profile again with the answers so far, so that the next picture builds on them. */
static bool adopt(LbFirstArticleDialog *self, GError **error)
{
    LbModel *model = lb_profile_parse(self->text->str, self->trial.seated->origin, error);

    if (model == NULL)
        return false;
    lb_model_unref(self->trial.model);
    self->trial.model = model;
    return true;
}

static bool offer(LbFirstArticleDialog *self, const LbQuestion *question, const char *value,
                  GError **error)
{
    g_autofree LbBitmap *dots = g_new(LbBitmap, 1);

    if (!lb_first_article_predict(self->trial.model, question, value, dots, error))
        return false;

    GtkWidget *glass =
        g_object_new(LB_TYPE_GLASS_VIEW, "content-height", 80, "content-width", 220, NULL);
    GtkWidget *child = g_object_new(GTK_TYPE_FLOW_BOX_CHILD, "child", glass, NULL);

    lb_glass_view_show(LB_GLASS_VIEW(glass), self->trial.model, dots,
                       self->trial.model->has_backlight);
    lb_widget_set_name(child, question->key != NULL ? value : _("Yes, as shown"));
    lb_widget_set_name(glass, _("Preview"));
    gtk_flow_box_append(self->answers, child);
    return true;
}

static bool ask(LbFirstArticleDialog *self, const LbQuestion *question, GError **error)
{
    g_autoptr(LbPages) pages = lb_pages_new(self->trial.model, question->pattern, NULL, error);
    g_autofree LbFrame *frame = g_new(LbFrame, 1);

    lb_container_clear(GTK_WIDGET(self->answers));
    for (size_t i = 0; pages != NULL && question->values[i] != NULL; i++) {
        if (!offer(self, question, question->values[i], error))
            return false;
    }
    if (pages == NULL)
        return false;
    lb_gtk_label_take(
        self->trial.status,
        g_strdup_printf(_("%s Pick the picture that the module shows. If none fits, cancel."),
                        _(question->question)));
    lb_pages_draw(pages, 0, frame);
    lb_trial_submit(&self->trial, LB_JOB_SHOW, frame);
    return true;
}

static void take_result(LbTrial *trial, const LbJob *job)
{
    LbFirstArticleDialog *self = (LbFirstArticleDialog *)trial;
    g_autoptr(GError) error = NULL;

    if (job->error != NULL) {
        self->step = 0;
        lb_container_clear(GTK_WIDGET(self->answers));
        lb_gtk_label_take(self->trial.status,
                          g_strdup(_("Seat a module. The next press switches it on.")));
    } else if (job->kind == LB_JOB_PROBE) {
        self->probe = job->probe;
        self->step = 1;
        lb_first_article_apply_probe(self->text, self->trial.model, &job->probe);
        if (!adopt(self, &error) ||
            !ask(self, lb_first_article_get_question(self->trial.model, 0), &error))
            lb_dialog_show_error(LB_DIALOG(self), error->message);
    }
}

static bool advance(LbFirstArticleDialog *self, GError **error)
{
    const char *who = gtk_editable_get_text(self->who);
    g_autoptr(GList) picked = gtk_flow_box_get_selected_children(self->answers);

    if (!lb_trial_is_ready(&self->trial, error) ||
        !lb_text_check(who, _("The name"), self->trial.simulator == NULL, LB_TEXT_NAME, error))
        return false;
    if (self->step == 0) {
        lb_trial_submit(&self->trial, LB_JOB_PROBE, NULL);
        return false;
    }
    if (picked == NULL)
        return lb_fail(error, LB_ERROR_REFUSED, _("Pick a picture first."));

    const LbQuestion *question = lb_first_article_get_question(self->trial.model, self->step - 1);

    if (question->key != NULL) {
        lb_ini_text_set(self->text, "controller", question->key,
                        question->values[gtk_flow_box_child_get_index(picked->data)]);
        if (adopt(self, error))
            ask(self, lb_first_article_get_question(self->trial.model, self->step++), error);
        return false;
    }
    if (self->trial.simulator == NULL)
        lb_first_article_sign(self->text, self->trial.model, &self->probe, who);
    self->done(self->page, self->text->str, self->trial.simulator == NULL);
    return true;
}

static void clear(LbFirstArticleDialog *self)
{
    lb_trial_clear(&self->trial);
    g_string_free(self->text, TRUE);
}

LB_DEFINE_DIALOG(LbFirstArticleDialog, first_article_dialog, advance, clear)

void lb_model_ask_first_article(GtkWidget *parent, LbStation *station, LbModel *model,
                                const char *text, LbFirstArticleDone done)
{
    g_return_if_fail(LB_IS_STATION(station));
    g_return_if_fail(model != NULL);
    g_return_if_fail(done != NULL);

    g_autofree char *title = g_strdup_printf(_("First article of %s"), model->name);
    LbFirstArticleDialog *self = g_object_new(first_article_dialog_get_type(), NULL);
    LbDialog *dialog = LB_DIALOG(self);

    lb_trial_set_up(&self->trial, parent, station, model, title);
    self->trial.take_result = take_result;
    self->page = parent;
    self->done = done;
    self->text = g_string_new(text);
    self->answers =
        g_object_new(GTK_TYPE_FLOW_BOX, "homogeneous", TRUE, "max-children-per-line", 2, NULL);
    lb_dialog_add_widget(dialog, GTK_WIDGET(self->answers));
    self->who = lb_dialog_add_entry(
        dialog, _("Name"), lb_settings_get(lb_station_get_settings(station), LB_SETTING_INSPECTOR));
    lb_dialog_present(dialog);
}
