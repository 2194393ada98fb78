/* The first article, in a dialog. Step 0 is the read-back, and step n is the nth question. */
#include "models/lb-trial-private.h"

#include "patterns/lb-profile.h"
#include "profile/lb-ini-text.h"
#include "widgets/lb-glass-view.h"

/* Reads the profile again with the answers so far, so that the next picture builds on them. */
static bool adopt(LbTrial *self, GError **error)
{
    LbModel *model = lb_profile_parse(self->text->str, self->seated->origin, error);

    if (model == NULL)
        return false;
    lb_model_unref(self->model);
    self->model = model;
    return true;
}

static bool offer(LbTrial *self, const LbQuestion *question, const char *value, GError **error)
{
    g_autofree LbBitmap *dots = g_new(LbBitmap, 1);

    if (!lb_first_article_predict(self->model, question, value, dots, error))
        return false;

    GtkWidget *glass =
        g_object_new(LB_TYPE_GLASS_VIEW, "content-height", 80, "content-width", 220, NULL);
    GtkWidget *child = g_object_new(GTK_TYPE_FLOW_BOX_CHILD, "child", glass, NULL);

    lb_glass_view_show(LB_GLASS_VIEW(glass), self->model, dots, self->model->has_backlight);
    lb_widget_set_name(child, question->key != NULL ? value : _("Yes, as shown"));
    lb_widget_set_name(glass, _("Preview"));
    gtk_flow_box_append(lb_dialog_get_widget(self->dialog, "answers"), child);
    return true;
}

static bool ask(LbTrial *self, const LbQuestion *question, GError **error)
{
    g_autoptr(LbPages) pages = lb_pages_new(self->model, question->pattern, NULL, error);
    g_autofree LbFrame *frame = g_new(LbFrame, 1);

    lb_container_clear(lb_dialog_get_widget(self->dialog, "answers"));
    for (size_t i = 0; pages != NULL && question->values[i] != NULL; i++) {
        if (!offer(self, question, question->values[i], error))
            return false;
    }
    if (pages == NULL)
        return false;
    lb_trial_say(
        self, g_strdup_printf(_("%s Pick the picture that the module shows. If none fits, cancel."),
                              _(question->question)));
    lb_pages_draw(pages, 0, frame);
    lb_trial_submit(self, LB_JOB_SHOW, frame);
    return true;
}

static void take_result(LbTrial *self, const LbJob *job)
{
    g_autoptr(GError) error = NULL;

    if (job->error != NULL) {
        self->step = 0;
        lb_container_clear(lb_dialog_get_widget(self->dialog, "answers"));
        lb_trial_say(self, g_strdup(_("Seat a module. The next press switches it on.")));
    } else if (job->kind == LB_JOB_PROBE) {
        self->probe = job->probe;
        self->step = 1;
        lb_first_article_apply_probe(self->text, self->model, &job->probe);
        if (!adopt(self, &error) ||
            !ask(self, lb_first_article_get_question(self->model, 0), &error))
            lb_dialog_show_error(self->dialog, error->message);
    }
}

static bool advance(LbTrial *self, GError **error)
{
    const char *who = lb_dialog_get(self->dialog, "who");
    g_autoptr(GList) picked =
        gtk_flow_box_get_selected_children(lb_dialog_get_widget(self->dialog, "answers"));

    if (!lb_text_check(who, _("The name"), self->simulator == NULL, LB_TEXT_NAME, error))
        return false;
    if (self->step == 0) {
        lb_trial_submit(self, LB_JOB_PROBE, NULL);
        return false;
    }
    if (picked == NULL)
        return lb_fail(error, LB_ERROR_REFUSED, _("Pick a picture first."));

    const LbQuestion *question = lb_first_article_get_question(self->model, self->step - 1);

    if (question->key != NULL) {
        lb_ini_text_set(self->text, "controller", question->key,
                        question->values[gtk_flow_box_child_get_index(picked->data)]);
        if (adopt(self, error))
            ask(self, lb_first_article_get_question(self->model, self->step++), error);
        return false;
    }
    if (self->simulator == NULL)
        lb_first_article_sign(self->text, self->model, &self->probe, who);
    self->done(lb_dialog_get_owner(self->dialog), self->text->str, self->simulator == NULL);
    return true;
}

void lb_trial_ask_first_article(void *owner, LbStation *station, LbModel *model, const char *text,
                                LbFirstArticleDone done)
{
    g_return_if_fail(LB_IS_STATION(station));
    g_return_if_fail(model != NULL);

    g_autofree char *title = g_strdup_printf(_("First article of %s"), model->name);
    LbTrial *self = lb_trial_new(owner, station, model, title);

    self->advance = advance;
    self->take_result = take_result;
    self->done = done;
    g_string_assign(self->text, text);
    lb_dialog_add_widget(
        self->dialog, "answers",
        g_object_new(GTK_TYPE_FLOW_BOX, "homogeneous", TRUE, "max-children-per-line", 2, NULL));
    lb_dialog_add_entry(self->dialog, "who", _("Name"),
                        lb_settings_get(lb_station_get_settings(station), LB_SETTING_INSPECTOR));
    lb_trial_present(self);
}
