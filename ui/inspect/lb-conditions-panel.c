#include "inspect/lb-conditions-panel.h"

#include "widgets/lb-keyboard.h"
#include "widgets/lb-number-pad.h"

/* clang-format off */
#define CHILDREN(X) \
    X(GtkGrid, grid) \
    X(GtkLabel, error_label) \
    X(GtkButton, save_button)
/* clang-format on */

typedef struct {
    const LbLimit *limit;
    GtkEditable *entry;
    GtkLabel *flag;
} Field;

struct _LbConditionsPanel {
    AdwBin parent;
    CHILDREN(LB_DECLARE_CHILD)
    LbSession *session;
    GPtrArray *fields; /* Of Field. */
};

static guint finished_signal;

G_DEFINE_FINAL_TYPE(LbConditionsPanel, lb_conditions_panel, ADW_TYPE_BIN)

static bool read_value(const Field *field, int64_t *value, GError **error)
{
    *value = LB_UNSET;
    return lb_text_is_blank(gtk_editable_get_text(field->entry)) ||
           lb_decimal_parse(gtk_editable_get_text(field->entry), field->limit->unit, value, error);
}

static void on_changed(const Field *field)
{
    g_autofree char *range = lb_limit_describe(field->limit);
    int64_t value = LB_UNSET;
    g_autoptr(GError) error = NULL;
    const bool valid = read_value(field, &value, &error);
    const bool queried = g_error_matches(error, LB_ERROR, LB_ERROR_AMBIGUOUS);
    const bool fine = valid && (value == LB_UNSET || lb_limit_allows(field->limit, value));

    lb_gtk_label_take(field->flag, !valid ? g_strdup(queried ? error->message : _("Not a number"))
                                   : fine ? g_strdup(range)
                                          : g_strdup_printf(_("⚠ Outside %s"), range));
    lb_widget_set_tone(GTK_WIDGET(field->flag), !fine               ? LB_TONE_BAD
                                                : value != LB_UNSET ? LB_TONE_GOOD
                                                                    : LB_TONE_PLAIN);
}

static void on_activate(GtkWidget *entry)
{
    g_signal_emit_by_name(gtk_widget_get_root(entry), "move-focus", GTK_DIR_TAB_FORWARD);
}

static void add_row(LbConditionsPanel *self, const LbLimit *limit, const LbEntry *earlier)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "width-chars", 7, "input-purpose",
                                    GTK_INPUT_PURPOSE_NUMBER, "valign", GTK_ALIGN_CENTER, NULL);
    GtkWidget *flag =
        g_object_new(GTK_TYPE_LABEL, "halign", GTK_ALIGN_START, "valign", GTK_ALIGN_CENTER, "wrap",
                     TRUE, "max-width-chars", 28, "xalign", 0.0, NULL);
    const int row = (int)self->fields->len;
    Field *field = g_new(Field, 1);

    gtk_widget_add_css_class(flag, "badge");
    lb_entry_bypass_input_method(GTK_ENTRY(entry));
    lb_widget_set_name(entry, lb_bilingual_get(&limit->title));
    *field = (Field){limit, GTK_EDITABLE(entry), GTK_LABEL(flag)};
    g_ptr_array_add(self->fields, field);
    if (earlier != NULL && earlier->value != LB_UNSET)
        gtk_editable_set_text(GTK_EDITABLE(entry), LB_MILLI(earlier->value));
    g_signal_connect_swapped(entry, "changed", G_CALLBACK(on_changed), field);
    g_signal_connect(entry, "activate", G_CALLBACK(on_activate), NULL);
    on_changed(field);
    gtk_grid_attach(self->grid, lb_gtk_label_new(lb_bilingual_get(&limit->title), NULL), 0, row, 1,
                    1);
    gtk_grid_attach(self->grid, entry, 1, row, 1, 1);
    gtk_grid_attach(self->grid, flag, 2, row, 1, 1);
}

static void focus_first(LbConditionsPanel *self)
{
    if (self->fields->len > 0)
        gtk_widget_grab_focus(gtk_grid_get_child_at(self->grid, 1, 0));
}

void lb_conditions_panel_begin(LbConditionsPanel *self, LbSession *session)
{
    g_return_if_fail(LB_IS_CONDITIONS_PANEL(self));
    g_return_if_fail(LB_IS_SESSION(session));

    const LbLot *lot = lb_session_get_state(session)->lot;

    self->session = session;
    lb_container_clear(GTK_WIDGET(self->grid));
    g_ptr_array_set_size(self->fields, 0);
    lb_gtk_label_show(self->error_label, NULL);
    lb_keyboard_name_button(self->save_button, LB_SHORTCUT_CONFIRM, _("Record the conditions"));
    for (size_t i = 0; i < lot->standard->conditions->len; i++) {
        const LbCondition *condition = lot->standard->conditions->pdata[i];

        if (lb_needs_met(condition->needs, lot->model))
            add_row(self, &condition->limit,
                    lb_lot_find_latest(lot, LB_ENTRY_CONDITION, condition->limit.id));
    }
    focus_first(self);
}

static void on_recorded(GObject *owner, const GError *error)
{
    LbConditionsPanel *self = LB_CONDITIONS_PANEL(owner);

    lb_gtk_label_show(self->error_label, error != NULL ? error->message : NULL);
    if (error == NULL)
        g_signal_emit(self, finished_signal, 0);
}

void lb_conditions_panel_save(LbConditionsPanel *self)
{
    g_return_if_fail(LB_IS_CONDITIONS_PANEL(self));

    g_autoptr(GPtrArray) entries = lb_entry_array_new();
    g_autoptr(GError) error = NULL;

    for (size_t i = 0; i < self->fields->len && error == NULL; i++) {
        const Field *field = self->fields->pdata[i];
        LbEntry *entry = lb_entry_new(LB_ENTRY_CONDITION, 0, NULL, NULL);

        entry->name = g_strdup(field->limit->id);
        read_value(field, &entry->value, &error);
        g_ptr_array_add(entries, entry);
    }
    if (error == NULL && entries->len > 0)
        lb_session_record_all(self->session, g_steal_pointer(&entries), NULL, G_OBJECT(self),
                              on_recorded);
    else
        on_recorded(G_OBJECT(self), error);
}

static void finalize(GObject *object)
{
    g_ptr_array_unref(LB_CONDITIONS_PANEL(object)->fields);
    G_OBJECT_CLASS(lb_conditions_panel_parent_class)->finalize(object);
}

static void lb_conditions_panel_class_init(LbConditionsPanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    finished_signal = g_signal_new("finished", LB_TYPE_CONDITIONS_PANEL, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 0);
    g_type_ensure(LB_TYPE_NUMBER_PAD);
    lb_widget_class_set_template(GTK_WIDGET_CLASS(class), "lb-conditions-panel");
    LB_BIND_CHILDREN(class, LbConditionsPanel, CHILDREN);
}

static void lb_conditions_panel_init(LbConditionsPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->fields = g_ptr_array_new_with_free_func(g_free);
    g_signal_connect(self, "map", G_CALLBACK(focus_first), NULL);
}
