#include "models/lb-models-page.h"

#include "models/lb-first-article-dialog.h"
#include "models/lb-model-dialogs.h"
#include "models/lb-try-dialog.h"
#include "patterns/lb-pages.h"
#include "patterns/lb-profile.h"
#include "profile/lb-catalog.h"
#include "widgets/lb-dialog.h"
#include "widgets/lb-glass-view.h"
#include "widgets/lb-list-row.h"

/* clang-format off */
#define CHILDREN(X) \
    X(GtkListBox, model_list) \
    X(LbIniForm, form) \
    X(GtkDropDown, pattern_choice) \
    X(LbGlassView, glass_view) \
    X(GtkLabel, status_label)
/* clang-format on */

struct _LbModelsPage {
    AdwBin parent;
    CHILDREN(LB_DECLARE_CHILD)
    LbStation *station;
    char *origin;   /* The path that the text came from. */
    char *name;     /* Of the saved model that is being edited; NULL for a new one. */
    LbModel *model; /* What the text last read as without a problem. */
};

typedef struct {
    LbDialog parent;
    LbModelsPage *page;
    char *name; /* Of the model to open instead. */
} LbDiscardDialog;

typedef struct {
    LbDialog parent;
    LbModelsPage *page;
    GtkEditable *name;
    GtkDropDown *from;
} LbNewModelDialog;

typedef struct {
    GString *text;
    char *name;
    char *origin;
    bool is_new;
    char *path;
} Saving;

G_DEFINE_FINAL_TYPE(LbModelsPage, lb_models_page, ADW_TYPE_BIN)

static void preview(LbModelsPage *self)
{
    const char *pattern = lb_drop_down_get_text(self->pattern_choice);
    g_autoptr(GError) error = NULL;
    g_autoptr(LbPages) pages = self->model != NULL && pattern != NULL
                                   ? lb_pages_new(self->model, pattern, NULL, &error)
                                   : NULL;
    g_autofree LbFrame *frame = g_new0(LbFrame, 1);

    if (pages != NULL)
        lb_pages_draw(pages, 0, frame);
    else if (error != NULL)
        lb_ini_form_show_problems(self->form, error);
    lb_glass_view_show(self->glass_view, self->model, &frame->bitmap,
                       self->model != NULL && self->model->has_backlight);
}

static void show_status(LbModelsPage *self)
{
    uint32_t never_on = 0;
    uint32_t never_off = 0;

    lb_pages_count_unshown(self->model, &never_on, &never_off);

    g_autofree char *coverage = lb_pages_describe_coverage(never_on, never_off);
    GString *text = g_string_new(NULL);

    g_string_printf(text, _("Revision %u"), self->model->revision);
    lb_text_append(text, " · ",
                   self->name == NULL || lb_ini_form_is_modified(self->form)
                       ? _("Not saved")
                       : lb_catalog_describe_origin(LB_CATALOG_MODELS, self->name));
    lb_text_append(text, "\n", coverage);
    g_string_append_c(text, '\n');
    if (self->model->first_article != NULL)
        g_string_append_printf(text, _("First article: %s"), self->model->first_article);
    else
        g_string_append(text, _("Unconfirmed: no first article has been run for this model."));
    lb_gtk_label_take(self->status_label, g_string_free(text, FALSE));
}

static void check(LbModelsPage *self)
{
    static const char *const actions[] = {"models.save", "models.try", "models.first-article",
                                          "models.add-pattern", "models.add-limit"};
    g_autoptr(GError) error = NULL;
    LbModel *model = lb_profile_parse(lb_ini_form_get_text(self->form), self->origin, &error);

    lb_ini_form_show_problems(self->form, error);
    for (size_t i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_action_set_enabled(GTK_WIDGET(self), actions[i], model != NULL);
    if (model == NULL)
        return;

    g_auto(GStrv) patterns = lb_pages_list_patterns(model);
    const bool first = self->model == NULL;

    g_clear_pointer(&self->model, lb_model_unref);
    self->model = model;
    lb_drop_down_fill(self->pattern_choice, NULL, (const char *const *)patterns);
    if (first)
        lb_drop_down_select(self->pattern_choice,
                            model->panel.rom != NULL ? "per-character" : "halves");
    preview(self);
    show_status(self);
}

static void fill_list(LbModelsPage *self)
{
    g_auto(GStrv) names = lb_catalog_list(LB_CATALOG_MODELS);

    lb_container_clear(GTK_WIDGET(self->model_list));
    for (size_t i = 0; names[i] != NULL; i++) {
        LbListRow *row = lb_list_add_row(self->model_list, names[i], names[i],
                                         lb_catalog_describe_origin(LB_CATALOG_MODELS, names[i]),
                                         NULL, LB_TONE_NONE);

        if (g_strcmp0(names[i], self->name) == 0)
            gtk_list_box_select_row(self->model_list, GTK_LIST_BOX_ROW(row));
    }
}

static void edit(LbModelsPage *self, const char *name, const char *origin, const char *text)
{
    char *new_name = g_strdup(name);
    char *new_origin = g_strdup(origin);

    g_free(self->name);
    g_free(self->origin);
    self->name = new_name;
    self->origin = new_origin;
    g_clear_pointer(&self->model, lb_model_unref);
    lb_gtk_label_show(self->status_label, NULL);
    lb_ini_form_load(self->form, text, lb_model_list_fields);
    preview(self);
    fill_list(self);
}

static bool open_model(LbModelsPage *self, const char *name, GError **error)
{
    g_autofree char *path = lb_catalog_find(LB_CATALOG_MODELS, name, error);
    g_autofree char *text = path != NULL ? lb_text_load(path, error) : NULL;

    if (text != NULL)
        edit(self, name, path, text);
    return text != NULL;
}

static bool has_unsaved_work(LbModelsPage *self)
{
    return self->origin != NULL && (self->name == NULL || lb_ini_form_is_modified(self->form));
}

static bool discard(LbDiscardDialog *dialog, GError **error)
{
    return open_model(dialog->page, dialog->name, error);
}

static void clear_discard_dialog(LbDiscardDialog *dialog)
{
    g_free(dialog->name);
}

LB_DEFINE_DIALOG(LbDiscardDialog, discard_dialog, discard, clear_discard_dialog)

static void on_model_activated(LbModelsPage *self, LbListRow *row)
{
    g_autofree char *name = g_strdup(lb_list_row_get_id(row));
    g_autoptr(GError) error = NULL;

    if (has_unsaved_work(self)) {
        LbDiscardDialog *dialog = g_object_new(discard_dialog_get_type(), NULL);

        lb_dialog_set_up(LB_DIALOG(dialog), GTK_WIDGET(self), self->station, _("Not saved"),
                         _("The changes to this model will be lost."), _("Discard them"));
        dialog->page = self;
        dialog->name = g_steal_pointer(&name);
        lb_dialog_present(LB_DIALOG(dialog));
        fill_list(self);
    } else if (!open_model(self, name, &error)) {
        lb_station_fail(self->station, error);
    }
}

static bool start_model(LbNewModelDialog *dialog, GError **error)
{
    g_autofree char *name = lb_text_trim(gtk_editable_get_text(dialog->name));
    g_autofree char *path = lb_text_check(name, _("The name"), true, LB_TEXT_NAME, error)
                                ? lb_profile_find_start(lb_drop_down_get_text(dialog->from), error)
                                : NULL;
    g_autoptr(GString) text = path != NULL ? lb_profile_copy(path, name, error) : NULL;

    if (text != NULL)
        edit(dialog->page, NULL, path, text->str);
    return text != NULL;
}

LB_DEFINE_DIALOG(LbNewModelDialog, new_model_dialog, start_model, LB_NOTHING_TO_CLEAR)

static void ask_new(LbModelsPage *self)
{
    LbNewModelDialog *dialog = g_object_new(new_model_dialog_get_type(), NULL);
    g_auto(GStrv) templates = lb_catalog_list(LB_CATALOG_TEMPLATES);
    g_auto(GStrv) models = lb_catalog_list(LB_CATALOG_MODELS);

    lb_dialog_set_up(LB_DIALOG(dialog), GTK_WIDGET(self), self->station, _("New model"),
                     has_unsaved_work(self) ? _("The changes to this model will be lost.") : NULL,
                     _("Start"));
    dialog->page = self;
    dialog->name = lb_dialog_add_entry(LB_DIALOG(dialog), _("Name"), NULL);
    dialog->from =
        lb_dialog_add_choice(LB_DIALOG(dialog), _("Start from"), (const char *const *)templates);
    gtk_string_list_splice(GTK_STRING_LIST(gtk_drop_down_get_model(dialog->from)), 0, 0,
                           (const char *const *)models);
    lb_drop_down_select(dialog->from, self->name);
    lb_dialog_present(LB_DIALOG(dialog));
}

static bool write_profile(LbLedger *unused G_GNUC_UNUSED, void *data, GError **error)
{
    Saving *saving = data;

    saving->path = lb_profile_save(saving->text, saving->origin, saving->is_new, error);
    return saving->path != NULL;
}

static void on_saved(GObject *owner, void *data, const GError *error)
{
    LbModelsPage *self = LB_MODELS_PAGE(owner);
    const Saving *saving = data;

    lb_widget_set_busy(GTK_WIDGET(self), false);
    if (error != NULL) {
        lb_station_fail(self->station, error);
        return;
    }
    edit(self, saving->name, saving->path, saving->text->str);
    lb_station_notify(self->station, _("Saved %s"), saving->path);
}

static void saving_free(void *data)
{
    g_autofree Saving *saving = data;

    g_string_free(saving->text, TRUE);
    g_free(saving->name);
    g_free(saving->origin);
    g_free(saving->path);
}

static void save(LbModelsPage *self)
{
    static const LbErrand errand = {"Saving a model", LB_LANE_SAVE_FILE, write_profile, on_saved,
                                    saving_free};
    Saving *saving = g_new(Saving, 1);

    *saving = (Saving){g_string_new(lb_ini_form_get_text(self->form)), g_strdup(self->model->name),
                       g_strdup(self->origin), g_strcmp0(self->model->name, self->name) != 0};
    lb_widget_set_busy(GTK_WIDGET(self), true);
    lb_station_run(self->station, &errand, G_OBJECT(self), saving);
}

static void on_first_article_done(GtkWidget *parent, const char *profile, bool confirmed)
{
    LbModelsPage *self = LB_MODELS_PAGE(parent);

    lb_ini_form_replace(self->form, profile);
    if (confirmed)
        save(self);
    else
        lb_station_notify(
            self->station, "%s",
            _("A rehearsal confirms nothing. Its answers are in the form, not saved."));
}

static void ask_first_article(LbModelsPage *self)
{
    lb_model_ask_first_article(GTK_WIDGET(self), self->station, self->model,
                               lb_ini_form_get_text(self->form), on_first_article_done);
}

static void ask_try(LbModelsPage *self)
{
    lb_model_ask_try(GTK_WIDGET(self), self->station, self->model);
}

static void ask_pattern(LbModelsPage *self)
{
    lb_model_ask_pattern(self->form, self->station, self->origin);
}

static void ask_limit(LbModelsPage *self)
{
    lb_model_ask_limit(self->form, self->station, self->origin);
}

static void finalize(GObject *object)
{
    LbModelsPage *self = LB_MODELS_PAGE(object);

    g_clear_pointer(&self->model, lb_model_unref);
    g_free(self->origin);
    g_free(self->name);
    G_OBJECT_CLASS(lb_models_page_parent_class)->finalize(object);
}

static const LB_ACTION(LbModelsPage) actions[] = {
    {"models.new", ask_new},
    {"models.save", save},
    {"models.try", ask_try},
    {"models.first-article", ask_first_article},
    {"models.add-pattern", ask_pattern},
    {"models.add-limit", ask_limit},
};

LB_DEFINE_ACTIONS(LbModelsPage, actions)

static void lb_models_page_class_init(LbModelsPageClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_type_ensure(LB_TYPE_GLASS_VIEW);
    g_type_ensure(LB_TYPE_INI_FORM);
    lb_widget_class_set_template(GTK_WIDGET_CLASS(class), "lb-models-page");
    LB_BIND_CHILDREN(class, LbModelsPage, CHILDREN);
    LB_BIND_CALLBACK(class, check);
    LB_BIND_CALLBACK(class, preview);
    LB_BIND_CALLBACK(class, on_model_activated);
    install_actions(class);
}

static void lb_models_page_init(LbModelsPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *lb_models_page_new(LbStation *station)
{
    g_return_val_if_fail(LB_IS_STATION(station), NULL);

    LbModelsPage *self = g_object_new(LB_TYPE_MODELS_PAGE, NULL);
    g_auto(GStrv) names = lb_catalog_list(LB_CATALOG_MODELS);
    g_autoptr(GError) error = NULL;

    self->station = station;
    if (names[0] == NULL || !open_model(self, names[0], &error))
        edit(self, NULL, "", "");
    if (error != NULL)
        lb_station_notify(station, "%s", error->message);
    return GTK_WIDGET(self);
}
