#include "inspect/lb-inspect-dialogs.h"

#include "drawing/lb-photo.h"
#include "lot/lb-describe.h"
#include "lot/lb-walk.h"
#include "profile/lb-catalog.h"
#include "widgets/lb-dialog.h"

/* The dialog holds the entry, all but the text that is typed into it. */
static bool on_accept(void *owner G_GNUC_UNUSED, LbDialog *dialog, GError **error)
{
    const LbEntry *draft = g_object_get_data(G_OBJECT(dialog), "draft");
    LbEntry *entry = lb_entry_new(draft->kind, draft->unit, draft->step, NULL);
    char *text = lb_text_trim(lb_dialog_get(dialog, "text"));

    entry->target = g_strdup(draft->target);
    *(draft->kind == LB_ENTRY_HANDOVER ? &entry->who : &entry->text) = text;
    return lb_session_record(g_object_get_data(G_OBJECT(dialog), "session"), entry, error);
}

static void entry_free(void *entry)
{
    lb_entry_free(entry);
}

/* Takes the draft and the title. */
static void ask(void *owner, LbSession *session, LbEntry *draft, char *title, const char *body,
                const char *label, const char *const *suggestions)
{
    LbDialog *dialog = lb_dialog_new(owner, title, body, _("Record"), on_accept);

    g_free(title);
    g_object_set_data_full(G_OBJECT(dialog), "draft", draft, entry_free);
    g_object_set_data(G_OBJECT(dialog), "session", session);

    GtkEntry *entry = lb_dialog_add_suggesting_entry(dialog, "text", label, suggestions);

    if (draft->kind == LB_ENTRY_SERIAL)
        lb_entry_bypass_input_method(entry);
    lb_dialog_present(dialog);
}

static uint32_t get_unit(LbSession *session)
{
    return lb_session_get_state(session)->unit->number;
}

void lb_inspect_ask_retest(void *owner, LbSession *session)
{
    g_return_if_fail(LB_IS_SESSION(session));

    ask(owner, session, lb_entry_new(LB_ENTRY_RETEST, get_unit(session), NULL, NULL),
        g_strdup_printf(_("Retest unit %u"), get_unit(session)),
        _("The unit starts again from its first step. Its earlier answers stay in the trail."),
        _("Reason"),
        (const char *const[]){_("Cleaned the glass"), _("Badly seated"), _("Second opinion"),
                              NULL});
}

void lb_inspect_ask_replacement(void *owner, LbSession *session)
{
    g_return_if_fail(LB_IS_SESSION(session));

    ask(owner, session, lb_entry_new(LB_ENTRY_REPLACEMENT, get_unit(session), NULL, NULL),
        g_strdup_printf(_("Replace unit %u"), get_unit(session)),
        _("Another unit is drawn at random in its place."), _("Reason"),
        (const char *const[]){_("The pocket was empty"), _("Dropped at the bench"), NULL});
}

void lb_inspect_ask_handover(void *owner, LbSession *session)
{
    g_return_if_fail(LB_IS_SESSION(session));

    ask(owner, session, lb_entry_new(LB_ENTRY_HANDOVER, 0, NULL, NULL),
        g_strdup(_("Change of inspector")), _("From now on, answers carry the new name."),
        _("Inspector"), (const char *const[]){lb_session_get_state(session)->lot->opened_by, NULL});
}

void lb_inspect_ask_serial(void *owner, LbSession *session)
{
    g_return_if_fail(LB_IS_SESSION(session));

    ask(owner, session, lb_entry_new(LB_ENTRY_SERIAL, get_unit(session), NULL, NULL),
        g_strdup_printf(_("Unit %u"), get_unit(session)), NULL, _("Serial number"),
        (const char *const[]){NULL});
}

void lb_inspect_ask_withdrawal(void *owner, LbSession *session, const char *entry_id)
{
    g_return_if_fail(LB_IS_SESSION(session));

    const LbLot *lot = lb_session_get_state(session)->lot;
    const LbEntry *entry = lb_lot_find_entry(lot, entry_id);
    g_autofree char *text = lb_describe_entry(lot, entry);

    ask(owner, session, lb_entry_new_withdrawal(entry, NULL), g_strdup(_("Withdraw")), text,
        _("Reason"),
        (const char *const[]){_("Entered by mistake"), _("Measured again"), _("Cleaned the glass"),
                              NULL});
}

void lb_inspect_show_limit_samples(void *owner, const LbModel *model)
{
    g_return_if_fail(model != NULL);

    /* The lot's copy of the profile has no folder, so the pictures are looked for beside the
     * model's. */
    g_autofree char *profile = lb_catalog_find(LB_CATALOG_MODELS, model->name, NULL);
    g_autofree char *folder = g_path_get_dirname(profile != NULL ? profile : model->origin);
    LbDialog *dialog =
        lb_dialog_new(owner, _("Limit samples"),
                      model->limit_samples[0] == NULL
                          ? _("This model has none. The engineer adds them on the Models page.")
                          : NULL,
                      NULL, NULL);

    for (size_t i = 0; model->limit_samples[i] != NULL; i++) {
        g_autofree char *path = g_canonicalize_filename(model->limit_samples[i], folder);
        g_autofree char *name = g_filename_display_basename(path);
        g_autoptr(GError) error = NULL;
        g_autoptr(GBytes) photo = lb_photo_import(path, &error);

        lb_dialog_add_widget(dialog, path,
                             lb_gtk_label_new(photo != NULL ? name : error->message, "heading"));
        if (photo != NULL)
            lb_dialog_add_widget(dialog, path, lb_picture_new(photo, name, 320));
    }
    lb_dialog_present(dialog);
}

void lb_inspect_show_draw(void *owner, const LbLot *lot)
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
    lb_dialog_tell(owner, _("Units to draw"), text->str);
}
