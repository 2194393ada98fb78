#include "models/lb-model-dialogs.h"

#include "patterns/lb-glass-png.h"
#include "patterns/lb-profile.h"
#include "profile/lb-doubts.h"
#include "profile/lb-ini-text.h"
#include "widgets/lb-dialog.h"
#include "widgets/lb-file-chooser.h"
#include "widgets/lb-ini-titles.h"

enum {
    KEY_LIMIT = 4
};

typedef struct {
    const char *word; /* That begins the group's name. */
    const char *keys[KEY_LIMIT + 1];
} GroupKind;

typedef struct {
    LbDialog parent;
    LbIniForm *form;
    char *origin;
    const GroupKind *kind;
    GtkEditable *name;
    GtkEditable *values[KEY_LIMIT];
    GtkEditable *image; /* Only for a pattern. */
} LbGroupDialog;

static void join_routine(GString *text, const LbModel *before, const char *name)
{
    g_autofree char *steps = g_strjoinv("; ", before->sequence);
    /* A full routine takes it as a further page of its last step. */
    g_autofree char *sequence = g_strconcat(
        steps, g_strv_length(before->sequence) < LB_SEQUENCE_LIMIT ? "; " : "+", name, NULL);

    lb_ini_text_set(text, "patterns", "sequence", sequence);
}

static bool add_group(LbGroupDialog *self, GError **error)
{
    const char *const *keys = self->kind->keys;
    const char *image = self->image != NULL ? gtk_editable_get_text(self->image) : NULL;
    g_autofree char *name = lb_text_trim(gtk_editable_get_text(self->name));
    g_autofree char *group = g_strjoin(" ", self->kind->word, name, NULL);
    g_autoptr(GString) text = g_string_new(lb_ini_form_get_text(self->form));
    g_autoptr(LbModel) before = lb_profile_parse(text->str, self->origin, error);

    if (before == NULL || !lb_text_check(name, _("The name"), true, LB_TEXT_NAME, error))
        return false;
    if (lb_ini_text_has_group(text->str, group))
        return lb_fail(error, LB_ERROR_INVALID, _("“%s” is listed twice"), name);

    g_autofree char *dots =
        lb_text_is_blank(image) ? g_strdup("") : lb_glass_png_encode(image, error);

    if (dots == NULL)
        return false;
    lb_ini_text_set(text, group, "title", name);
    for (size_t i = 0; keys[i] != NULL; i++)
        lb_ini_text_set(text, group, keys[i], gtk_editable_get_text(self->values[i]));
    lb_ini_text_set(text, group, "dots", dots);
    if (image != NULL)
        join_routine(text, before, name);

    g_autoptr(LbModel) after = lb_profile_parse(text->str, self->origin, error);

    if (after == NULL)
        return false;

    g_auto(GStrv) doubts =
        lb_doubts_list(text->str, self->origin, lb_ini_form_get_text(self->form));

    if (doubts[0] != NULL)
        return lb_fail(error, LB_ERROR_AMBIGUOUS, "%s", doubts[0]);
    lb_ini_form_replace(self->form, text->str);
    return true;
}

static void clear(LbGroupDialog *self)
{
    g_free(self->origin);
}

LB_DEFINE_DIALOG(LbGroupDialog, group_dialog, add_group, clear)

static LbGroupDialog *make(LbIniForm *form, LbStation *station, const char *origin,
                           const char *title, const char *body, const GroupKind *kind)
{
    LbGroupDialog *self = g_object_new(group_dialog_get_type(), NULL);
    LbDialog *dialog = LB_DIALOG(self);

    lb_dialog_set_up(dialog, GTK_WIDGET(form), station, title, body, _("Add"));
    self->form = form;
    self->origin = g_strdup(origin);
    self->kind = kind;
    self->name = lb_dialog_add_entry(dialog, _("Name"), NULL);
    for (size_t i = 0; kind->keys[i] != NULL; i++)
        self->values[i] = lb_dialog_add_entry(dialog, lb_ini_title(kind->keys[i]), NULL);
    return self;
}

static void on_image_chosen(GtkWidget *dialog, const char *path)
{
    gtk_editable_set_text(((LbGroupDialog *)dialog)->image, path);
}

static void on_browse_clicked(LbDialog *dialog)
{
    lb_file_chooser_ask(GTK_WIDGET(dialog), lb_dialog_get_station(dialog), _("Or a PNG"), "png",
                        on_image_chosen);
}

void lb_model_ask_pattern(LbIniForm *form, LbStation *station, const char *origin)
{
    g_return_if_fail(LB_IS_INI_FORM(form));

    static const GroupKind pattern = {"pattern", {"prompt", "items", "text"}};
    LbGroupDialog *self = make(form, station, origin, _("Add a pattern"),
                               _("Give text, where \\n starts a row, or a PNG of one pixel a dot. "
                                 "Items are such as 9; 12."),
                               &pattern);
    GtkWidget *browse = gtk_button_new_with_label(_("Choose a file…"));

    self->image = lb_dialog_add_entry(LB_DIALOG(self), _("Or a PNG"), NULL);
    g_signal_connect_swapped(browse, "clicked", G_CALLBACK(on_browse_clicked), self);
    lb_dialog_add_widget(LB_DIALOG(self), browse);
    lb_dialog_present(LB_DIALOG(self));
}

void lb_model_ask_limit(LbIniForm *form, LbStation *station, const char *origin)
{
    g_return_if_fail(LB_IS_INI_FORM(form));

    static const GroupKind reading = {"reading", {"item", "unit", "min", "max"}};

    lb_dialog_present(
        LB_DIALOG(make(form, station, origin, _("Add a limit"),
                       _("A reading outside it is a defect under that item."), &reading)));
}
