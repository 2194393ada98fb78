#include "inspect/lb-inspect-page-private.h"

#include "drawing/lb-photo.h"
#include "inspect/lb-inspect-dialogs.h"
#include "widgets/lb-lead-dialogs.h"

G_DEFINE_FINAL_TYPE(LbInspectPage, lb_inspect_page, ADW_TYPE_BIN)

static bool shows(LbInspectPage *self, const char *name)
{
    return g_strcmp0(gtk_stack_get_visible_child_name(self->stack), name) == 0;
}

bool lb_inspect_page_is_working(LbInspectPage *self)
{
    g_return_val_if_fail(LB_IS_INSPECT_PAGE(self), false);

    return shows(self, "work");
}

static const LbSessionState *get_state(LbInspectPage *self)
{
    return lb_session_get_state(self->session);
}

static void show_conditions(LbInspectPage *self)
{
    gtk_stack_set_visible_child_name(self->stack, "conditions");
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "inspect.confirm", TRUE);
    lb_conditions_panel_begin(self->conditions_panel, self->session);
}

static void show_work(LbInspectPage *self)
{
    const LbPhase phase = get_state(self)->phase;

    if (phase == LB_PHASE_CONDITIONS) {
        show_conditions(self);
        return;
    }
    gtk_stack_set_visible_child_name(self->stack, phase == LB_PHASE_NO_LOT ? "empty" : "work");
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(self)), NULL);
    if (phase != LB_PHASE_NO_LOT)
        lb_session_set_paused(self->session, false);
}

static void on_session_changed(LbInspectPage *self)
{
    const LbSessionState *state = get_state(self);
    const bool other_lot = state->lot == NULL || g_strcmp0(state->lot->id, self->lot_id) != 0;

    if (other_lot) {
        g_free(self->lot_id);
        self->lot_id = state->lot != NULL ? g_strdup(state->lot->id) : NULL;
        show_work(self);
    }
    if (state->lot != NULL && state->phase != LB_PHASE_CONDITIONS)
        lb_inspect_view_show(self);
}

static void open_defect(LbInspectPage *self, uint32_t item)
{
    if (get_state(self)->phase == LB_PHASE_TESTING)
        return;
    gtk_stack_set_visible_child_name(self->stack, "defect");
    lb_session_set_paused(self->session, true);
    lb_defect_panel_begin(self->defect_panel, self->session, item);
}

static void on_item_activated(LbInspectPage *self, GtkListBoxRow *row)
{
    open_defect(self, (uint32_t)g_ascii_strtoull(lb_row_get_id(row), NULL, 10));
}

static void confirm(LbInspectPage *self)
{
    if (shows(self, "defect"))
        lb_defect_panel_save(self->defect_panel);
    else if (shows(self, "conditions") && lb_conditions_panel_save(self->conditions_panel))
        show_work(self);
    else if (shows(self, "work"))
        lb_session_confirm(self->session);
}

static void record_defect(LbInspectPage *self)
{
    if (get_state(self)->phase == LB_PHASE_TEST_FAILED)
        lb_session_confirm_fault(self->session);
    else if (get_state(self)->phase == LB_PHASE_STREAK)
        gtk_widget_activate_action(GTK_WIDGET(self), "window.fixture", NULL);
    else
        open_defect(self, 0);
}

/* In a form it leaves the form, and only a second press switches off. */
static void power_off(LbInspectPage *self)
{
    if (shows(self, "work"))
        lb_station_switch_off(self->station);
    else if (get_state(self)->phase != LB_PHASE_CONDITIONS)
        show_work(self);
}

static void toggle_pause(LbInspectPage *self)
{
    lb_session_set_paused(self->session, !get_state(self)->paused);
}

static void park(LbInspectPage *self)
{
    lb_session_take_up(self->session, NULL);
    gtk_widget_activate_action(GTK_WIDGET(self), "window.lots", NULL);
}

static void on_photo_chosen(void *owner, const char *path)
{
    LbInspectPage *self = owner;
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) photo = lb_photo_import(path, &error);
    g_autoptr(GPtrArray) entries = lb_entry_array_new();
    g_autoptr(GPtrArray) photos = g_ptr_array_new();

    if (photo != NULL && get_state(self)->unit != NULL) {
        g_ptr_array_add(entries, lb_entry_new_photo(get_state(self)->unit->number, photo, NULL));
        g_ptr_array_add(photos, photo);
        lb_error_read_later(lb_session_record_all(self->session, entries, photos, &error));
    }
    if (error != NULL)
        lb_station_fail(self->station, error);
}

/* Defines a command that is one call. */
#define COMMAND(name, call)                                                                        \
    static void name(LbInspectPage *self)                                                          \
    {                                                                                              \
        if (get_state(self)->lot != NULL)                                                          \
            call;                                                                                  \
    }

COMMAND(undo, lb_session_undo(self->session))
COMMAND(turn_page, lb_session_turn_page(self->session))
COMMAND(go_on, lb_session_go_on(self->session))
COMMAND(close_lot, lb_session_close_lot(self->session))
COMMAND(go_to_previous, lb_session_move(self->session, false))
COMMAND(go_to_next, lb_session_move(self->session, true))
COMMAND(ask_retest, lb_inspect_ask_retest(self, self->session))
COMMAND(ask_replacement, lb_inspect_ask_replacement(self, self->session))
COMMAND(ask_handover, lb_inspect_ask_handover(self, self->session))
COMMAND(ask_serial, lb_inspect_ask_serial(self, self->session))
COMMAND(ask_photo,
        lb_dialog_choose_file(self, _("Attach a photo…"), "jpg;jpeg;png", on_photo_chosen))
COMMAND(ask_void, lb_lead_ask_decision(self, self->station, get_state(self)->lot, LB_ENTRY_VOID))
COMMAND(show_samples, lb_inspect_show_limit_samples(self, get_state(self)->lot->model))
COMMAND(show_draw, lb_inspect_show_draw(self, get_state(self)->lot))

/* Those with a label make the menu, where nothing records a verdict or switches power on. */
static const struct {
    const char *name;
    void (*run)(LbInspectPage *self);
    const char *label;
} commands[] = {
    [LB_SHORTCUT_CONFIRM] = {"inspect.confirm", confirm},
    [LB_SHORTCUT_BACK] = {"inspect.back", undo},
    [LB_SHORTCUT_DEFECT] = {"inspect.defect", record_defect},
    [LB_SHORTCUT_RETEST] = {"inspect.retest", ask_retest},
    [LB_SHORTCUT_NEXT_PAGE] = {"inspect.next-page", turn_page},
    [LB_SHORTCUT_CLOSE] = {"inspect.close", close_lot},
    [LB_SHORTCUT_POWER_OFF] = {"inspect.power-off", power_off},
    {"inspect.pause", toggle_pause},
    {"inspect.go-on", go_on},
    {"inspect.previous", go_to_previous},
    {"inspect.next", go_to_next},
    {"inspect.draw", show_draw, N_("Units to draw")},
    {"inspect.samples", show_samples, N_("Limit samples")},
    {"inspect.serial", ask_serial, N_("Type the serial number…")},
    {"inspect.photo", ask_photo, N_("Attach a photo…")},
    {"inspect.replace", ask_replacement, N_("Replace a missing unit…")},
    {"inspect.conditions", show_conditions, N_("Room conditions")},
    {"inspect.handover", ask_handover, N_("Change the inspector…")},
    {"inspect.park", park, N_("Park this lot")},
    {"inspect.void", ask_void, N_("Void…")},
};

bool lb_inspect_page_press(LbInspectPage *self, LbShortcut key)
{
    g_return_val_if_fail(LB_IS_INSPECT_PAGE(self), false);

    if (shows(self, "empty"))
        return key == LB_SHORTCUT_CONFIRM &&
               gtk_widget_activate_action(GTK_WIDGET(self), "window.new-lot", NULL);
    if (shows(self, "work") || key == LB_SHORTCUT_CONFIRM || key == LB_SHORTCUT_POWER_OFF)
        gtk_widget_activate_action(GTK_WIDGET(self), commands[key].name, NULL);
    return true;
}

void lb_inspect_page_scan(LbInspectPage *self, const char *text, bool complete)
{
    g_return_if_fail(LB_IS_INSPECT_PAGE(self));
    g_return_if_fail(text != NULL);

    const LbSessionState *state = get_state(self);
    g_autoptr(GError) error = NULL;

    if (!shows(self, "work"))
        return;
    g_clear_pointer(&self->shown, g_free);
    if (!complete && *text != '\0') {
        lb_gtk_label_take(self->serial_label, g_strdup_printf("%s▏", text));
        return;
    }
    if (complete && !lb_text_matches(text, state->unit->serial) &&
        !lb_session_record(self->session,
                           lb_entry_new(LB_ENTRY_SERIAL, state->unit->number, NULL, text), &error))
        lb_station_fail(self->station, error);
    on_session_changed(self);
}

static void dispose(GObject *object)
{
    LbInspectPage *self = LB_INSPECT_PAGE(object);

    g_clear_pointer(&self->shown, g_free);
    g_clear_pointer(&self->lot_id, g_free);
    G_OBJECT_CLASS(lb_inspect_page_parent_class)->dispose(object);
}

static void lb_inspect_page_class_init(LbInspectPageClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    g_type_ensure(LB_TYPE_CONDITIONS_PANEL);
    g_type_ensure(LB_TYPE_DEFECT_PANEL);
    g_type_ensure(LB_TYPE_GLASS_VIEW);
    g_type_ensure(LB_TYPE_SAMPLE_VIEW);
    g_type_ensure(LB_TYPE_TRAY_VIEW);
    lb_widget_class_set_template(class, "lb-inspect-page");
    LB_BIND_CHILDREN(class, LbInspectPage, LB_INSPECT_CHILDREN);
    LB_BIND_CALLBACK(class, show_work);
    LB_BIND_CALLBACK(class, on_item_activated);
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        lb_widget_class_add_action(class, commands[i].name, G_CALLBACK(commands[i].run));
}

static void lb_inspect_page_init(LbInspectPage *self)
{
    g_autoptr(GMenu) menu = g_menu_new();

    gtk_widget_init_template(GTK_WIDGET(self));
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (commands[i].label != NULL)
            g_menu_append(menu, _(commands[i].label), commands[i].name);
    }
    gtk_menu_button_set_menu_model(self->menu_button, G_MENU_MODEL(menu));
    gtk_popover_set_has_arrow(gtk_menu_button_get_popover(self->menu_button), FALSE);
    lb_widget_set_name(gtk_widget_get_first_child(GTK_WIDGET(self->menu_button)), _("More"));
    lb_keyboard_name_button(self->new_button, LB_SHORTCUT_CONFIRM, _("New lot…"));
}

GtkWidget *lb_inspect_page_new(LbStation *station, LbSession *session)
{
    g_return_val_if_fail(LB_IS_STATION(station), NULL);
    g_return_val_if_fail(LB_IS_SESSION(session), NULL);

    LbInspectPage *self = g_object_new(LB_TYPE_INSPECT_PAGE, NULL);

    self->station = station;
    self->session = session;
    lb_inspect_view_set_up(self);
    g_signal_connect_object(session, "changed", G_CALLBACK(on_session_changed), self,
                            G_CONNECT_SWAPPED);
    on_session_changed(self);
    return GTK_WIDGET(self);
}
