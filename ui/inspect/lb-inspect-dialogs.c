#include "inspect/lb-inspect-dialogs.h"

#include "drawing/lb-photo.h"
#include "lot/lb-describe.h"
#include "lot/lb-goods-words.h"
#include "lot/lb-walk.h"
#include "profile/lb-catalog.h"
#include "widgets/lb-dialog.h"

enum {
    SAMPLE_HEIGHT = 320
};

typedef struct {
    LbDialog parent;
    LbSession *session;
    LbEntry *draft; /* All but the text that is typed. */
    GtkEditable *text;
} LbEntryDialog;

static bool accept_entry(LbEntryDialog *self, GError **error G_GNUC_UNUSED)
{
    const LbEntry *draft = self->draft;
    LbEntry *entry = lb_entry_new(draft->kind, draft->unit, draft->step, NULL);
    char *text = lb_text_trim(gtk_editable_get_text(self->text));

    entry->target = g_strdup(draft->target);
    *(draft->kind == LB_ENTRY_HANDOVER ? &entry->who : &entry->text) = text;
    lb_dialog_begin_work(LB_DIALOG(self));
    lb_session_record(self->session, entry, G_OBJECT(self), lb_dialog_end_work);
    return false;
}

static void clear_entry_dialog(LbEntryDialog *self)
{
    lb_entry_free(self->draft);
}

LB_DEFINE_DIALOG(LbEntryDialog, entry_dialog, accept_entry, clear_entry_dialog)

/* Takes the draft and the title. */
static void ask(GtkWidget *parent, LbSession *session, LbEntry *draft, char *title,
                const char *body, const char *label, const char *const *suggestions)
{
    LbEntryDialog *self = g_object_new(entry_dialog_get_type(), NULL);
    LbDialog *dialog = LB_DIALOG(self);
    g_autoptr(GtkStringList) list = gtk_string_list_new(suggestions);

    lb_dialog_set_up(dialog, parent, lb_session_get_station(session), title, body, _("Record"));
    g_free(title);
    self->session = session;
    self->draft = draft;
    self->text = lb_dialog_add_suggesting_entry(dialog, label, list);
    if (draft->kind == LB_ENTRY_SERIAL)
        lb_entry_bypass_input_method(GTK_ENTRY(self->text));
    lb_dialog_present(dialog);
}

static uint32_t get_unit(LbSession *session)
{
    return lb_session_get_state(session)->unit->number;
}

void lb_inspect_ask_retest(GtkWidget *parent, LbSession *session)
{
    g_return_if_fail(LB_IS_SESSION(session));

    const LbSessionState *state = lb_session_get_state(session);
    g_autofree char *found =
        lb_lot_sets_aside(state->lot, state->unit) ? lb_describe_set_aside(state->unit) : NULL;
    g_autoptr(GString) body = g_string_new(
        _("The unit starts again from its first step. Its earlier answers stay in the trail."));

    if (found != NULL)
        g_string_append_printf(g_string_append_c(body, '\n'), _("Found so far: %s"), found);
    if (lb_lot_is_held_despite_retest(state->lot, state->unit))
        lb_text_append(body, "\n",
                       _("⚠ The lot will be held for the QA lead, even if the unit passes now."));
    else if (state->unit->failed != 0)
        lb_text_append(body, "\n", _("A withdrawn defect still holds the lot if more are found."));
    ask(parent, session, lb_entry_new(LB_ENTRY_RETEST, get_unit(session), NULL, NULL),
        g_strdup_printf(_("Retest unit %u"), get_unit(session)), body->str, _("Reason"),
        (const char *const[]){_("Cleaned the glass"), _("Badly seated"), _("Second opinion"),
                              NULL});
}

void lb_inspect_ask_replacement(GtkWidget *parent, LbSession *session)
{
    g_return_if_fail(LB_IS_SESSION(session));

    ask(parent, session, lb_entry_new(LB_ENTRY_REPLACEMENT, get_unit(session), NULL, NULL),
        g_strdup_printf(_("Replace unit %u"), get_unit(session)),
        _("Another unit is drawn at random in its place."), _("Reason"),
        (const char *const[]){_("The pocket was empty"), _("Dropped at the bench"), NULL});
}

void lb_inspect_ask_handover(GtkWidget *parent, LbSession *session)
{
    g_return_if_fail(LB_IS_SESSION(session));

    ask(parent, session, lb_entry_new(LB_ENTRY_HANDOVER, 0, NULL, NULL),
        g_strdup(_("Change of inspector")), _("From now on, answers carry the new name."),
        _("Inspector"), (const char *const[]){lb_session_get_state(session)->lot->opened_by, NULL});
}

void lb_inspect_ask_serial(GtkWidget *parent, LbSession *session)
{
    g_return_if_fail(LB_IS_SESSION(session));

    ask(parent, session, lb_entry_new(LB_ENTRY_SERIAL, get_unit(session), NULL, NULL),
        g_strdup_printf(_("Unit %u"), get_unit(session)), NULL, _("Serial number"),
        (const char *const[]){NULL});
}

void lb_inspect_ask_withdrawal(GtkWidget *parent, LbSession *session, const char *entry_id)
{
    g_return_if_fail(LB_IS_SESSION(session));

    const LbLot *lot = lb_session_get_state(session)->lot;
    const LbEntry *entry = lb_lot_find_entry(lot, entry_id);
    g_autofree char *text = lb_describe_entry(lot, entry);

    ask(parent, session, lb_entry_new_withdrawal(entry, NULL), g_strdup(_("Withdraw")), text,
        _("Reason"),
        (const char *const[]){_("Entered by mistake"), _("Measured again"), _("Cleaned the glass"),
                              NULL});
}

typedef struct {
    char *name; /* The file's, or else what is wrong with it. */
    GdkPixbuf *picture;
} Sample;

typedef struct {
    LbModel *model;
    GArray *samples; /* Of Sample. */
} Samples;

static void sample_clear(void *data)
{
    Sample *sample = data;

    g_clear_object(&sample->picture);
    g_free(sample->name);
}

static void samples_free(void *data)
{
    g_autofree Samples *samples = data;

    lb_model_unref(samples->model);
    g_array_unref(samples->samples);
}

static bool load_samples(LbLedger *unused G_GNUC_UNUSED, void *data, GError **error G_GNUC_UNUSED)
{
    const Samples *samples = data;
    const LbModel *model = samples->model;
    /* The lot's copy of the profile has no folder, so the pictures are looked for beside the
     * model's, if there still is one. */
    g_autofree char *profile = lb_catalog_find(LB_CATALOG_MODELS, model->name, NULL);
    g_autofree char *folder = g_path_get_dirname(profile != NULL ? profile : model->origin);

    for (size_t i = 0; model->limit_samples[i] != NULL; i++) {
        g_autofree char *path = g_canonicalize_filename(model->limit_samples[i], folder);
        g_autoptr(GError) problem = NULL;
        g_autoptr(GBytes) photo = lb_photo_import(path, &problem);
        Sample sample = {
            .picture = photo != NULL ? lb_picture_decode(photo, SAMPLE_HEIGHT, &problem) : NULL};

        sample.name =
            problem != NULL ? g_strdup(problem->message) : g_filename_display_basename(path);
        g_array_append_val(samples->samples, sample);
    }
    return true;
}

static void show_samples(GObject *dialog, void *data, const GError *error G_GNUC_UNUSED)
{
    const GArray *samples = ((const Samples *)data)->samples;

    for (size_t i = 0; i < samples->len; i++) {
        const Sample *sample = &g_array_index(samples, Sample, i);

        lb_dialog_add_label(LB_DIALOG(dialog), sample->name, "heading");
        if (sample->picture != NULL)
            lb_dialog_add_widget(LB_DIALOG(dialog),
                                 lb_picture_new(sample->picture, sample->name, SAMPLE_HEIGHT));
    }
    lb_dialog_present(LB_DIALOG(dialog));
}

void lb_inspect_show_limit_samples(GtkWidget *parent, LbStation *station, LbModel *model)
{
    g_return_if_fail(LB_IS_STATION(station));
    g_return_if_fail(model != NULL);

    static const LbErrand errand = {"Loading the limit samples", LB_LANE_LOAD_FILE, load_samples,
                                    show_samples, samples_free};
    LbDialog *dialog = g_object_new(LB_TYPE_DIALOG, NULL);
    Samples *samples = g_new(Samples, 1);

    lb_dialog_set_up(dialog, parent, station, _("Limit samples"),
                     model->limit_samples[0] == NULL
                         ? _("This model has none. The engineer adds them on the Models page.")
                         : NULL,
                     NULL);
    *samples = (Samples){lb_model_ref(model), g_array_new(FALSE, FALSE, sizeof(Sample))};
    g_array_set_clear_func(samples->samples, sample_clear);
    lb_station_run(station, &errand, G_OBJECT(dialog), samples);
}

void lb_inspect_show_draw(GtkWidget *parent, LbStation *station, const LbLot *lot)
{
    g_return_if_fail(lot != NULL);

    g_autofree uint32_t *order = lb_walk_order(lot);
    g_autoptr(GString) text = g_string_new(NULL);

    for (uint32_t i = 0; i < lot->n_units; i++) {
        const LbUnit *unit = lb_lot_get_unit(lot, order[i]);
        g_autofree char *place = lb_describe_place(lot, unit->position);
        g_autofree char *classes = lb_describe_classes(lot, unit->sampled);

        lb_text_append(text, "\n", place);
        g_string_append_printf(text, _(": unit %u (%s)"), unit->number, classes);
    }
    lb_dialog_tell(parent, station, _("Units to draw"), text->str);
}
