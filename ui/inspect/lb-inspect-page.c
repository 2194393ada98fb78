#include "inspect/lb-inspect-page.h"

#include "inspect/lb-conditions-panel.h"
#include "inspect/lb-defect-panel.h"
#include "inspect/lb-inspect-dialogs.h"
#include "inspect/lb-inspect-view.h"
#include "inspect/lb-photo-import.h"
#include "widgets/lb-file-chooser.h"
#include "widgets/lb-lead-dialogs.h"

/* clang-format off */
#define CHILDREN(X) \
    X(GtkLabel, hold_label) \
    X(GtkStack, stack) \
    X(GtkButton, new_button) \
    X(LbConditionsPanel, conditions_panel) \
    X(LbDefectPanel, defect_panel) \
    X(LbInspectView, view)
/* clang-format on */

struct _LbInspectPage {
    AdwBin parent;
    CHILDREN(LB_DECLARE_CHILD)
    LbStation *station;
    LbSession *session;
    char *lot_id;
    uint32_t lots_taken_up; /* So that a late photo joins no other lot. */
    uint32_t photo_unit;    /* Whose photo is being imported; 0 if there is none. */
};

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

static void enable_actions(LbInspectPage *self, const LbInspectWords *words)
{
    const LbSessionState *state = get_state(self);
    GtkWidget *widget = GTK_WIDGET(self);
    const bool idle = !state->saving && state->phase != LB_PHASE_TESTING;

    gtk_widget_action_set_enabled(widget, "inspect.confirm",
                                  !shows(self, "work") ||
                                      (idle && state->ready && words->confirm != NULL));
    gtk_widget_action_set_enabled(widget, "inspect.defect", idle);
    gtk_widget_action_set_enabled(widget, "inspect.back",
                                  idle && lb_session_find_undo(self->session) != NULL);
    gtk_widget_action_set_enabled(widget, "inspect.retest", idle && state->unit->entries->len > 0);
    gtk_widget_action_set_enabled(widget, "inspect.close",
                                  !state->saving &&
                                      (state->ready || state->phase != LB_PHASE_LOT_DONE) &&
                                      lb_lot_judge(state->lot) != LB_VERDICT_OPEN);
}

static void on_session_changed(LbInspectPage *self)
{
    const LbSessionState *state = get_state(self);
    const bool other_lot = state->lot == NULL || g_strcmp0(state->lot->id, self->lot_id) != 0;

    lb_gtk_label_take(self->hold_label,
                      state->lot != NULL ? lb_inspect_words_warn(state->lot) : NULL);
    if (other_lot) {
        self->lots_taken_up++;
        g_free(self->lot_id);
        self->lot_id = state->lot != NULL ? g_strdup(state->lot->id) : NULL;
        show_work(self);
    }
    /* What is typed into a form while it is being saved would be lost. */
    lb_widget_set_busy(GTK_WIDGET(self->defect_panel), state->saving);
    lb_widget_set_busy(GTK_WIDGET(self->conditions_panel), state->saving);
    if (state->lot == NULL || state->phase == LB_PHASE_CONDITIONS)
        return;

    g_auto(LbInspectWords) words = lb_inspect_words_get(state);

    lb_inspect_view_show(self->view, &words);
    enable_actions(self, &words);
}

static void open_defect(LbInspectPage *self, uint32_t item)
{
    if (get_state(self)->phase == LB_PHASE_TESTING || get_state(self)->saving)
        return;
    gtk_stack_set_visible_child_name(self->stack, "defect");
    lb_session_set_paused(self->session, true);
    lb_defect_panel_begin(self->defect_panel, self->session, item);
}

static void confirm(LbInspectPage *self)
{
    if (get_state(self)->saving)
        return;
    if (shows(self, "defect"))
        lb_defect_panel_save(self->defect_panel);
    else if (shows(self, "conditions"))
        lb_conditions_panel_save(self->conditions_panel);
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

/* In a form it leaves the form, and only a second press switches off. A form that is being saved
 * cannot be left. */
static void power_off(LbInspectPage *self)
{
    if (shows(self, "work") || get_state(self)->saving)
        lb_station_switch_off(self->station);
    else if (get_state(self)->phase != LB_PHASE_CONDITIONS)
        show_work(self);
}

static void turn_page(LbInspectPage *self)
{
    lb_session_turn_page(self->session);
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

static void on_photo_imported(GObject *owner, uint32_t lot, GBytes *photo, const GError *error)
{
    LbInspectPage *self = LB_INSPECT_PAGE(owner);
    const uint32_t unit = self->photo_unit;

    self->photo_unit = 0;
    if (error != NULL) {
        lb_station_fail(self->station, error);
        return;
    }
    if (lot != self->lots_taken_up) {
        lb_dialog_tell(GTK_WIDGET(self), self->station, _("Photo"),
                       _("The lot was left before its photo was read. Attach it again."));
        return;
    }

    GPtrArray *entries = lb_entry_array_new();
    g_autoptr(GPtrArray) photos = g_ptr_array_new();

    g_ptr_array_add(entries, lb_entry_new_photo(unit, photo, NULL));
    g_ptr_array_add(photos, photo);
    lb_session_record_all(self->session, entries, photos, NULL, NULL);
}

static void on_photo_chosen(GtkWidget *parent, const char *path)
{
    LbInspectPage *self = LB_INSPECT_PAGE(parent);

    if (self->photo_unit != 0 || get_state(self)->unit == NULL) {
        lb_dialog_tell(GTK_WIDGET(self), self->station, _("Photo"),
                       self->photo_unit != 0 ? _("The file is still being read. Try again")
                                             : _("The lot was closed meanwhile"));
        return;
    }
    self->photo_unit = get_state(self)->unit->number;
    lb_photo_import_start(self->station, path, G_OBJECT(self), self->lots_taken_up,
                          on_photo_imported);
}

/* Defines a command that is one call. It waits while an answer is saved, since the unit and the
 * step that it would be about are going to change. */
#define COMMAND(name, call)                                                                        \
    static void name(LbInspectPage *self)                                                          \
    {                                                                                              \
        if (get_state(self)->lot != NULL && !get_state(self)->saving)                              \
            call;                                                                                  \
    }

COMMAND(undo, lb_session_undo(self->session))
COMMAND(ask_conditions, show_conditions(self))
COMMAND(go_on, lb_session_go_on(self->session))
COMMAND(close_lot, lb_session_close_lot(self->session))
COMMAND(go_to_previous, lb_session_move(self->session, false))
COMMAND(go_to_next, lb_session_move(self->session, true))
COMMAND(ask_retest, lb_inspect_ask_retest(GTK_WIDGET(self), self->session))
COMMAND(ask_replacement, lb_inspect_ask_replacement(GTK_WIDGET(self), self->session))
COMMAND(ask_handover, lb_inspect_ask_handover(GTK_WIDGET(self), self->session))
COMMAND(ask_serial, lb_inspect_ask_serial(GTK_WIDGET(self), self->session))
COMMAND(ask_photo, lb_file_chooser_ask(GTK_WIDGET(self), self->station, _("Attach a photo…"),
                                       LB_PHOTO_SUFFIXES, on_photo_chosen))
COMMAND(ask_void,
        lb_lead_ask_decision(GTK_WIDGET(self), self->station, get_state(self)->lot, LB_ENTRY_VOID))
COMMAND(show_samples,
        lb_inspect_show_limit_samples(GTK_WIDGET(self), self->station, get_state(self)->lot->model))
COMMAND(show_draw, lb_inspect_show_draw(GTK_WIDGET(self), self->station, get_state(self)->lot))

/* Those with a label make the menu, where nothing records a verdict or switches power on. */
static const struct {
    const char *name;
    void (*run)(LbInspectPage *self);
    const char *label;
} commands[] = {
    {"inspect.confirm", confirm},
    {"inspect.back", undo},
    {"inspect.defect", record_defect},
    {"inspect.retest", ask_retest},
    {"inspect.next-page", turn_page},
    {"inspect.close", close_lot},
    {"inspect.power-off", power_off},
    {"inspect.pause", toggle_pause},
    {"inspect.go-on", go_on},
    {"inspect.previous", go_to_previous},
    {"inspect.next", go_to_next},
    {"inspect.draw", show_draw, N_("Units to draw")},
    {"inspect.samples", show_samples, N_("Limit samples")},
    {"inspect.serial", ask_serial, N_("Type the serial number…")},
    {"inspect.photo", ask_photo, N_("Attach a photo…")},
    {"inspect.replace", ask_replacement, N_("Replace a missing unit…")},
    {"inspect.conditions", ask_conditions, N_("Room conditions")},
    {"inspect.handover", ask_handover, N_("Change the inspector…")},
    {"inspect.park", park, N_("Park this lot")},
    {"inspect.void", ask_void, N_("Void…")},
};

LB_DEFINE_ACTIONS(LbInspectPage, commands)

static const char *const shortcut_actions[LB_SHORTCUT_COUNT] = {
    [LB_SHORTCUT_CONFIRM] = "inspect.confirm",     [LB_SHORTCUT_BACK] = "inspect.back",
    [LB_SHORTCUT_DEFECT] = "inspect.defect",       [LB_SHORTCUT_RETEST] = "inspect.retest",
    [LB_SHORTCUT_NEXT_PAGE] = "inspect.next-page", [LB_SHORTCUT_CLOSE] = "inspect.close",
    [LB_SHORTCUT_POWER_OFF] = "inspect.power-off",
};

bool lb_inspect_page_press(LbInspectPage *self, LbShortcut key)
{
    g_return_val_if_fail(LB_IS_INSPECT_PAGE(self), false);

    if (shows(self, "empty") && key != LB_SHORTCUT_POWER_OFF)
        return key == LB_SHORTCUT_CONFIRM &&
               gtk_widget_activate_action(GTK_WIDGET(self), "window.new-lot", NULL);
    if (shows(self, "work") || key == LB_SHORTCUT_CONFIRM || key == LB_SHORTCUT_POWER_OFF)
        gtk_widget_activate_action(GTK_WIDGET(self), shortcut_actions[key], NULL);
    return true;
}

/* A serial that is refused is no reason to switch off. */
static void on_serial_recorded(GObject *owner, const GError *error)
{
    if (error != NULL)
        lb_station_fail(LB_INSPECT_PAGE(owner)->station, error);
}

void lb_inspect_page_scan(LbInspectPage *self, const char *text, bool complete)
{
    g_return_if_fail(LB_IS_INSPECT_PAGE(self));
    g_return_if_fail(text != NULL);

    const LbSessionState *state = get_state(self);
    const bool typing = !complete && *text != '\0';

    if (!shows(self, "work"))
        return;
    lb_inspect_view_show_typing(self->view, typing ? text : NULL);
    if (typing)
        return;
    if (complete && !lb_text_matches(text, state->unit->serial))
        lb_session_record(self->session,
                          lb_entry_new(LB_ENTRY_SERIAL, state->unit->number, NULL, text),
                          G_OBJECT(self), on_serial_recorded);
    on_session_changed(self);
}

static void dispose(GObject *object)
{
    LbInspectPage *self = LB_INSPECT_PAGE(object);

    g_clear_pointer(&self->lot_id, g_free);
    G_OBJECT_CLASS(lb_inspect_page_parent_class)->dispose(object);
}

static void lb_inspect_page_class_init(LbInspectPageClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    g_type_ensure(LB_TYPE_CONDITIONS_PANEL);
    g_type_ensure(LB_TYPE_DEFECT_PANEL);
    g_type_ensure(LB_TYPE_INSPECT_VIEW);
    lb_widget_class_set_template(GTK_WIDGET_CLASS(class), "lb-inspect-page");
    LB_BIND_CHILDREN(class, LbInspectPage, CHILDREN);
    LB_BIND_CALLBACK(class, show_work);
    LB_BIND_CALLBACK(class, open_defect);
    install_actions(class);
}

static void lb_inspect_page_init(LbInspectPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    lb_keyboard_name_button(self->new_button, LB_SHORTCUT_CONFIRM, _("New lot…"));
}

static GMenuModel *make_menu(void)
{
    GMenu *menu = g_menu_new();

    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (commands[i].label != NULL)
            g_menu_append(menu, _(commands[i].label), commands[i].name);
    }
    return G_MENU_MODEL(menu);
}

GtkWidget *lb_inspect_page_new(LbStation *station, LbSession *session)
{
    g_return_val_if_fail(LB_IS_STATION(station), NULL);
    g_return_val_if_fail(LB_IS_SESSION(session), NULL);

    LbInspectPage *self = g_object_new(LB_TYPE_INSPECT_PAGE, NULL);
    g_autoptr(GMenuModel) menu = make_menu();

    self->station = station;
    self->session = session;
    lb_inspect_view_set_up(self->view, session, menu);
    g_signal_connect_object(session, "changed", G_CALLBACK(on_session_changed), self,
                            G_CONNECT_SWAPPED);
    on_session_changed(self);
    return GTK_WIDGET(self);
}
