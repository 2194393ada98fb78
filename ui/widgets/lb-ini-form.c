#include "widgets/lb-ini-form.h"

#include "profile/lb-ini-text.h"
#include "widgets/lb-ini-titles.h"

/* clang-format off */
#define CHILDREN(X) \
    X(GtkStack, stack) \
    X(GtkBox, groups_box) \
    X(GtkTextView, text_view) \
    X(GtkLabel, problems_label)
/* clang-format on */

typedef struct {
    LbIniForm *form;
    char *group;
    char *key;
    GtkWidget *box;
    GtkWidget *editor;
    GtkLabel *problem;
} Row;

struct _LbIniForm {
    AdwBin parent;
    CHILDREN(LB_DECLARE_CHILD)
    GString *text;
    char *loaded;
    LbFieldLister list_fields;
    GHashTable
        *rows; /* From "[group] key" to Row. Rows are hidden, not removed, so typing goes on. */
    GHashTable *groups; /* From a group's name to its box. */
    GtkSizeGroup *label_sizes;
    bool writing; /* The widgets are being set from the text. */
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE(LbIniForm, lb_ini_form, ADW_TYPE_BIN)

static void row_free(void *data)
{
    Row *row = data;

    g_free(row->group);
    g_free(row->key);
    g_free(row);
}

static void lay_out(LbIniForm *self, const Row *edited);

static void on_edited(Row *row)
{
    LbIniForm *self = row->form;

    if (self->writing)
        return;
    if (GTK_IS_DROP_DOWN(row->editor))
        lb_ini_text_set(self->text, row->group, row->key,
                        gtk_drop_down_get_selected(GTK_DROP_DOWN(row->editor)) > 0
                            ? lb_drop_down_get_text(GTK_DROP_DOWN(row->editor))
                            : NULL);
    else
        lb_ini_text_set(self->text, row->group, row->key,
                        gtk_editable_get_text(GTK_EDITABLE(row->editor)));
    lay_out(self, row);
    g_signal_emit(self, changed_signal, 0);
}

static GtkWidget *get_group(LbIniForm *self, const char *group)
{
    GtkWidget *box = g_hash_table_lookup(self->groups, group);

    if (box == NULL) {
        g_auto(GStrv) words = g_strsplit(group, " ", 2);
        g_autofree char *title = g_strjoin(" ", lb_ini_title(words[0]), words[1], NULL);

        box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 3);
        gtk_box_append(GTK_BOX(box), lb_gtk_label_new(title, "title-4"));
        gtk_box_append(self->groups_box, box);
        g_hash_table_insert(self->groups, g_strdup(group), box);
    }
    return box;
}

static Row *add_row(LbIniForm *self, const LbIniField *field)
{
    g_autofree char *plain = g_strndup(field->key, strcspn(field->key, "["));
    g_autofree char *title =
        g_strconcat(lb_ini_title(plain), field->key[strlen(plain)] != '\0' ? " (中文)" : "", NULL);
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0, "tooltip-text",
                                    field->key, NULL);
    Row *row = g_new(Row, 1);

    *row = (Row){self,
                 g_strdup(field->group),
                 g_strdup(field->key),
                 gtk_box_new(GTK_ORIENTATION_VERTICAL, 2),
                 field->choices != NULL ? gtk_drop_down_new(NULL, NULL)
                                        : g_object_new(GTK_TYPE_ENTRY, "width-chars", 6, NULL),
                 GTK_LABEL(lb_gtk_label_new(NULL, "error"))};
    if (field->choices != NULL) {
        g_auto(GStrv) choices = g_strsplit(field->choices, ";", -1);
        g_autofree char *unset =
            g_strdup_printf("(%s)", field->fallback != NULL ? field->fallback : "—");

        lb_drop_down_fill(GTK_DROP_DOWN(row->editor), unset, (const char *const *)choices);
    }
    g_signal_connect_swapped(row->editor, field->choices != NULL ? "notify::selected" : "changed",
                             G_CALLBACK(on_edited), row);
    gtk_widget_set_hexpand(row->editor, TRUE);
    lb_widget_set_name(row->editor, title);
    gtk_size_group_add_widget(self->label_sizes, label);
    gtk_box_append(GTK_BOX(line), label);
    gtk_box_append(GTK_BOX(line), row->editor);
    gtk_box_append(GTK_BOX(row->box), line);
    gtk_box_append(GTK_BOX(row->box), GTK_WIDGET(row->problem));
    return row;
}

static void show_value(LbIniForm *self, const Row *row, const LbIniField *field)
{
    g_autofree char *value = lb_ini_text_get(self->text->str, row->group, row->key);

    if (GTK_IS_DROP_DOWN(row->editor)) {
        gtk_drop_down_set_selected(GTK_DROP_DOWN(row->editor), 0);
        lb_drop_down_select(GTK_DROP_DOWN(row->editor), value);
        return;
    }
    gtk_entry_set_placeholder_text(GTK_ENTRY(row->editor), field->fallback);
    if (!g_str_equal(value != NULL ? value : "", gtk_editable_get_text(GTK_EDITABLE(row->editor))))
        gtk_editable_set_text(GTK_EDITABLE(row->editor), value != NULL ? value : "");
}

/* What Lotbench itself writes, or nobody would type. */
static bool is_for_machines(const LbIniField *field)
{
    static const char *const keys[] = {"format", "revision", "first-article",
                                       "half-select-confirmed", NULL};

    return g_strv_contains(keys, field->key) ||
           (g_str_equal(field->key, "dots") && g_str_has_prefix(field->group, "pattern "));
}

static void hide_unwanted(LbIniForm *self, GHashTable *wanted)
{
    GHashTableIter all;
    Row *row = NULL;

    g_hash_table_iter_init(&all, self->rows);
    while (g_hash_table_iter_next(&all, NULL, (void **)&row)) {
        GtkWidget *group = gtk_widget_get_parent(row->box);

        gtk_widget_set_visible(row->box, g_hash_table_contains(wanted, row->box));
        gtk_widget_set_visible(group, g_hash_table_contains(wanted, group));
    }
}

/* The row that is being edited is left as it is. */
static void lay_out(LbIniForm *self, const Row *edited)
{
    g_autoptr(GPtrArray) fields = self->list_fields(self->text->str);
    g_autoptr(GHashTable) wanted = g_hash_table_new(NULL, NULL);

    self->writing = true;
    for (size_t i = 0; i < fields->len; i++) {
        const LbIniField *field = fields->pdata[i];
        g_autofree char *name = g_strdup_printf("[%s] %s", field->group, field->key);
        Row *row = g_hash_table_lookup(self->rows, name);

        if (is_for_machines(field))
            continue;
        if (row == NULL) {
            row = add_row(self, field);
            gtk_box_append(GTK_BOX(get_group(self, field->group)), row->box);
            g_hash_table_insert(self->rows, g_steal_pointer(&name), row);
        }
        if (row != edited)
            show_value(self, row, field);
        g_hash_table_add(wanted, row->box);
        g_hash_table_add(wanted, gtk_widget_get_parent(row->box));
    }
    hide_unwanted(self, wanted);
    self->writing = false;
}

static bool shows_text(LbIniForm *self)
{
    return g_strcmp0(gtk_stack_get_visible_child_name(self->stack), "text") == 0;
}

static void on_tab(LbIniForm *self)
{
    if (self->list_fields == NULL)
        return;
    if (!shows_text(self)) {
        lay_out(self, NULL);
        return;
    }
    self->writing = true;
    gtk_text_buffer_set_text(gtk_text_view_get_buffer(self->text_view), self->text->str, -1);
    self->writing = false;
}

static void on_text_edited(LbIniForm *self, GtkTextBuffer *buffer)
{
    g_autofree char *text = NULL;

    if (self->writing)
        return;
    g_object_get(buffer, "text", &text, NULL);
    g_string_assign(self->text, text);
    g_signal_emit(self, changed_signal, 0);
}

void lb_ini_form_replace(LbIniForm *self, const char *text)
{
    g_return_if_fail(LB_IS_INI_FORM(self));

    g_string_assign(self->text, text);
    on_tab(self);
    g_signal_emit(self, changed_signal, 0);
}

void lb_ini_form_load(LbIniForm *self, const char *text, LbFieldLister list_fields)
{
    g_return_if_fail(LB_IS_INI_FORM(self));

    self->writing = true;
    lb_container_clear(GTK_WIDGET(self->groups_box));
    self->writing = false;
    g_hash_table_remove_all(self->rows);
    g_hash_table_remove_all(self->groups);
    g_free(self->loaded);
    self->loaded = g_strdup(text);
    self->list_fields = list_fields;
    lb_ini_form_replace(self, self->loaded);
}

const char *lb_ini_form_get_text(LbIniForm *self)
{
    g_return_val_if_fail(LB_IS_INI_FORM(self), NULL);

    return self->text->str;
}

const char *lb_ini_form_get_loaded(LbIniForm *self)
{
    g_return_val_if_fail(LB_IS_INI_FORM(self), NULL);

    return self->loaded;
}

bool lb_ini_form_is_modified(LbIniForm *self)
{
    g_return_val_if_fail(LB_IS_INI_FORM(self), false);

    return self->loaded != NULL && !g_str_equal(self->loaded, self->text->str);
}

void lb_ini_form_show_problems(LbIniForm *self, const GError *error)
{
    g_return_if_fail(LB_IS_INI_FORM(self));

    g_autoptr(GRegex) form = g_regex_new(":([0-9]+): (\\[[^]]*\\] [^: ]+): (.*)$", 0, 0, NULL);
    g_auto(GStrv) lines = g_strsplit(error != NULL ? error->message : "", "\n", -1);
    g_autoptr(GString) summary = g_string_new(NULL);
    GHashTableIter rows;
    Row *row = NULL;

    g_hash_table_iter_init(&rows, self->rows);
    while (g_hash_table_iter_next(&rows, NULL, (void **)&row)) {
        lb_gtk_label_show(row->problem, NULL);
        lb_widget_set_class(row->editor, "error", false);
    }
    for (size_t i = 0; lines[i] != NULL; i++) {
        g_auto(GStrv) parts = g_regex_split_full(form, lines[i], -1, 0, 0, 2, NULL);
        const bool placed = g_strv_length(parts) >= 4;

        row = placed ? g_hash_table_lookup(self->rows, parts[2]) : NULL;
        if (row != NULL) {
            lb_gtk_label_show(row->problem, parts[3]);
            lb_widget_set_class(row->editor, "error", true);
        }
        if (i == 0 && placed)
            g_string_printf(summary, _("Line %s, %s: %s"), parts[1], parts[2], parts[3]);
        else if (i == 0)
            g_string_assign(summary, lines[i]);
    }
    if (g_strv_length(lines) > 1)
        g_string_append_printf(summary, _(" (and %u more)"), g_strv_length(lines) - 1);
    lb_gtk_label_show(self->problems_label, summary->str);
}

static void dispose(GObject *object)
{
    LB_INI_FORM(object)->list_fields = NULL;
    LB_INI_FORM(object)->writing = true;
    G_OBJECT_CLASS(lb_ini_form_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    LbIniForm *self = LB_INI_FORM(object);

    g_hash_table_unref(self->rows);
    g_hash_table_unref(self->groups);
    g_object_unref(self->label_sizes);
    g_string_free(self->text, TRUE);
    g_free(self->loaded);
    G_OBJECT_CLASS(lb_ini_form_parent_class)->finalize(object);
}

static void lb_ini_form_class_init(LbIniFormClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
    changed_signal = g_signal_new("changed", LB_TYPE_INI_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
    lb_widget_class_set_template(GTK_WIDGET_CLASS(class), "lb-ini-form");
    LB_BIND_CHILDREN(class, LbIniForm, CHILDREN);
    LB_BIND_CALLBACK(class, on_tab);
}

static void lb_ini_form_init(LbIniForm *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->text = g_string_new(NULL);
    self->rows = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, row_free);
    self->groups = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    self->label_sizes = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
    g_signal_connect_object(gtk_text_view_get_buffer(self->text_view), "changed",
                            G_CALLBACK(on_text_edited), self, G_CONNECT_SWAPPED);
}
