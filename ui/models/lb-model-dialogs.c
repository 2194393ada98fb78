#include "models/lb-model-dialogs.h"

#include "patterns/lb-glass-png.h"
#include "patterns/lb-profile.h"
#include "profile/lb-ini-text.h"
#include "widgets/lb-dialog.h"
#include "widgets/lb-ini-titles.h"

static void join_routine(GString *text, const LbModel *before, const char *name)
{
    g_autofree char *steps = g_strjoinv("; ", before->sequence);
    /* A full routine takes it as a further page of its last step. */
    g_autofree char *sequence = g_strconcat(
        steps, g_strv_length(before->sequence) < LB_SEQUENCE_LIMIT ? "; " : "+", name, NULL);

    lb_ini_text_set(text, "patterns", "sequence", sequence);
}

/* Each row of the dialog but "name" and "image" is a key of the new group. */
static bool on_add(void *form, LbDialog *dialog, GError **error)
{
    const char *kind = g_object_get_data(G_OBJECT(dialog), "kind");
    const char *origin = g_object_get_data(G_OBJECT(dialog), "origin");
    const char *const *keys = g_object_get_data(G_OBJECT(dialog), "keys");
    const char *image = lb_dialog_get(dialog, "image");
    g_autofree char *name = lb_text_trim(lb_dialog_get(dialog, "name"));
    g_autofree char *group = g_strjoin(" ", kind, name, NULL);
    g_autoptr(GString) text = g_string_new(lb_ini_form_get_text(form));
    g_autoptr(LbModel) before = lb_profile_parse(text->str, origin, error);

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
        lb_ini_text_set(text, group, keys[i], lb_dialog_get(dialog, keys[i]));
    lb_ini_text_set(text, group, "dots", dots);
    if (image != NULL)
        join_routine(text, before, name);

    g_autoptr(LbModel) after = lb_profile_parse(text->str, origin, error);

    if (after != NULL)
        lb_ini_form_replace(form, text->str);
    return after != NULL;
}

static LbDialog *make(LbIniForm *form, const char *origin, const char *title, const char *body,
                      const char *kind, const char *const *keys)
{
    LbDialog *dialog = lb_dialog_new(form, title, body, _("Add"), on_add);

    g_object_set_data_full(G_OBJECT(dialog), "kind", g_strdup(kind), g_free);
    g_object_set_data_full(G_OBJECT(dialog), "origin", g_strdup(origin), g_free);
    g_object_set_data(G_OBJECT(dialog), "keys", (void *)(uintptr_t)keys);
    lb_dialog_add_entry(dialog, "name", _("Name"), NULL);
    for (size_t i = 0; keys[i] != NULL; i++)
        lb_dialog_add_entry(dialog, keys[i], lb_ini_title(keys[i]), NULL);
    return dialog;
}

static void on_image_chosen(void *dialog, const char *path)
{
    gtk_editable_set_text(lb_dialog_get_widget(dialog, "image"), path);
}

static void on_browse_clicked(LbDialog *dialog)
{
    lb_dialog_choose_file(dialog, _("Or a PNG"), "png", on_image_chosen);
}

void lb_model_ask_pattern(LbIniForm *form, const char *origin)
{
    g_return_if_fail(LB_IS_INI_FORM(form));

    static const char *const keys[] = {"prompt", "items", "text", NULL};
    LbDialog *dialog = make(form, origin, _("Add a pattern"),
                            _("Give text, where \\n starts a row, or a PNG of one pixel a dot. "
                              "Items are such as 9; 12."),
                            "pattern", keys);
    GtkWidget *browse = gtk_button_new_with_label(_("Choose a file…"));

    lb_dialog_add_entry(dialog, "image", _("Or a PNG"), NULL);
    g_signal_connect_swapped(browse, "clicked", G_CALLBACK(on_browse_clicked), dialog);
    lb_dialog_add_widget(dialog, "browse", browse);
    lb_dialog_present(dialog);
}

void lb_model_ask_limit(LbIniForm *form, const char *origin)
{
    g_return_if_fail(LB_IS_INI_FORM(form));

    static const char *const keys[] = {"item", "unit", "min", "max", NULL};

    lb_dialog_present(make(form, origin, _("Add a limit"),
                           _("A reading outside it is a defect under that item."), "reading",
                           keys));
}
