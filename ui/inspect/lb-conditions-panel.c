#include "inspect/lb-conditions-panel.h"

#include "widgets/lb-keyboard.h"
#include "widgets/lb-number-pad.h"

/* clang-format off */
#define CHILDREN(X) \
    X(GtkGrid, grid) \
    X(GtkLabel, error_label) \
    X(GtkButton, save_button)
/* clang-format on */

struct _LbConditionsPanel {
    AdwBin parent;
    CHILDREN(LB_DECLARE_CHILD)
    LbSession *session;
    int rows;
};

G_DEFINE_FINAL_TYPE(LbConditionsPanel, lb_conditions_panel, ADW_TYPE_BIN)

static const LbLimit *get_limit(void *entry)
{
    return g_object_get_data(entry, "limit");
}

static bool read_value(GtkEditable *entry, int64_t *value, GError **error)
{
    *value = LB_UNSET;
    return lb_text_is_blank(gtk_editable_get_text(entry)) ||
           lb_decimal_parse(gtk_editable_get_text(entry), get_limit(entry)->unit, value, error);
}

static void on_changed(GtkEditable *entry, GtkLabel *flag)
{
    g_autofree char *range = lb_limit_describe(get_limit(entry));
    int64_t value = LB_UNSET;
    const bool valid = read_value(entry, &value, NULL);
    const bool fine = valid && (value == LB_UNSET || lb_limit_allows(get_limit(entry), value));

    lb_gtk_label_take(flag, !valid ? g_strdup(_("Not a number"))
                            : fine ? g_strdup(range)
                                   : g_strdup_printf(_("⚠ Outside %s"), range));
    lb_widget_set_tone(flag, !fine ? "bad" : value != LB_UNSET ? "good" : "plain");
}

static void on_activate(GtkWidget *entry)
{
    g_signal_emit_by_name(gtk_widget_get_root(entry), "move-focus", GTK_DIR_TAB_FORWARD);
}

static void add_row(LbConditionsPanel *self, const LbLimit *limit, const LbEntry *earlier)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "width-chars", 7, "input-purpose",
                                    GTK_INPUT_PURPOSE_NUMBER, NULL);
    GtkWidget *flag =
        g_object_new(GTK_TYPE_LABEL, "halign", GTK_ALIGN_START, "valign", GTK_ALIGN_CENTER, NULL);

    gtk_widget_add_css_class(flag, "badge");
    lb_entry_bypass_input_method(GTK_ENTRY(entry));
    lb_widget_set_name(entry, lb_bilingual_get(&limit->title));
    g_object_set_data(G_OBJECT(entry), "limit", (void *)(uintptr_t)limit);
    if (earlier != NULL && earlier->value != LB_UNSET)
        gtk_editable_set_text(GTK_EDITABLE(entry), LB_MILLI(earlier->value));
    g_signal_connect(entry, "changed", G_CALLBACK(on_changed), flag);
    g_signal_connect(entry, "activate", G_CALLBACK(on_activate), NULL);
    on_changed(GTK_EDITABLE(entry), GTK_LABEL(flag));
    gtk_grid_attach(self->grid, lb_gtk_label_new(lb_bilingual_get(&limit->title), NULL), 0,
                    self->rows, 1, 1);
    gtk_grid_attach(self->grid, entry, 1, self->rows, 1, 1);
    gtk_grid_attach(self->grid, flag, 2, self->rows++, 1, 1);
}

static void focus_first(LbConditionsPanel *self)
{
    if (self->rows > 0)
        gtk_widget_grab_focus(gtk_grid_get_child_at(self->grid, 1, 0));
}

void lb_conditions_panel_begin(LbConditionsPanel *self, LbSession *session)
{
    g_return_if_fail(LB_IS_CONDITIONS_PANEL(self));
    g_return_if_fail(LB_IS_SESSION(session));

    const LbLot *lot = lb_session_get_state(session)->lot;

    self->session = session;
    self->rows = 0;
    lb_container_clear(self->grid);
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

bool lb_conditions_panel_save(LbConditionsPanel *self)
{
    g_return_val_if_fail(LB_IS_CONDITIONS_PANEL(self), false);

    g_autoptr(GPtrArray) entries = lb_entry_array_new();
    g_autoptr(GError) error = NULL;

    for (int row = 0; row < self->rows && error == NULL; row++) {
        GtkEditable *field = GTK_EDITABLE(gtk_grid_get_child_at(self->grid, 1, row));
        LbEntry *entry = lb_entry_new(LB_ENTRY_CONDITION, 0, NULL, NULL);

        entry->name = g_strdup(get_limit(field)->id);
        read_value(field, &entry->value, &error);
        g_ptr_array_add(entries, entry);
    }
    if (error == NULL && entries->len > 0)
        lb_error_read_later(lb_session_record_all(self->session, entries, NULL, &error));
    lb_gtk_label_show(self->error_label, error != NULL ? error->message : NULL);
    return error == NULL;
}

static void lb_conditions_panel_class_init(LbConditionsPanelClass *class)
{
    g_type_ensure(LB_TYPE_NUMBER_PAD);
    lb_widget_class_set_template(class, "lb-conditions-panel");
    LB_BIND_CHILDREN(class, LbConditionsPanel, CHILDREN);
}

static void lb_conditions_panel_init(LbConditionsPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect(self, "map", G_CALLBACK(focus_first), NULL);
}
