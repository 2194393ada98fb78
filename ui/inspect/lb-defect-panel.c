#include "inspect/lb-defect-panel.h"

#include "checklist/lb-explain.h"
#include "drawing/lb-outline.h"
#include "inspect/lb-finding-form.h"
#include "inspect/lb-limits-view.h"
#include "inspect/lb-photo-import.h"
#include "widgets/lb-choice.h"
#include "widgets/lb-file-chooser.h"
#include "widgets/lb-keyboard.h"
#include "widgets/lb-list-row.h"
#include "widgets/lb-number-pad.h"

/* clang-format off */
#define CHILDREN(X) \
    X(GtkLabel, unit_label) \
    X(GtkDrawingArea, outline_area) \
    X(LbChoice, scope_choice) \
    X(GtkListBox, items_list) \
    X(GtkLabel, limits_label) \
    X(LbLimitsView, limits_view) \
    X(LbFindingForm, form) \
    X(GtkEditable, note_entry) \
    X(GtkButton, photo_button) \
    X(GtkLabel, result_label) \
    X(GtkButton, save_button) \
    X(GtkButton, cancel_button)
/* clang-format on */

/* The places in the choice of scope. */
typedef enum {
    SCOPE_STEP,
    SCOPE_ALL,
} Scope;

struct _LbDefectPanel {
    AdwBin parent;
    CHILDREN(LB_DECLARE_CHILD)
    LbSession *session;
    const LbItem *item; /* NULL while there is nothing to judge. */
    int64_t place[2];
    GPtrArray *photos;
    uint32_t finding; /* Counts those that were begun, so that a late photo joins no other. */
    uint32_t importing;
};

static guint finished_signal;

G_DEFINE_FINAL_TYPE(LbDefectPanel, lb_defect_panel, ADW_TYPE_BIN)

static const LbSessionState *get_state(LbDefectPanel *self)
{
    return lb_session_get_state(self->session);
}

/* The finding as it would be recorded, judged beside those that the unit has. */
static LbEntry *draft(LbDefectPanel *self, GError **error)
{
    const LbSessionState *state = get_state(self);
    const LbLot *lot = state->lot;
    g_autofree char *note = lb_text_trim(gtk_editable_get_text(self->note_entry));
    g_autoptr(GString) typed = g_string_new(NULL);
    g_autoptr(LbEntry) entry = lb_entry_new(LB_ENTRY_FINDING, state->unit->number,
                                            state->step != NULL ? state->step->id : LB_STEP_ALL,
                                            *note != '\0' ? note : NULL);

    entry->finding = lb_finding_form_read(self->form, typed, error);
    if (entry->finding == NULL ||
        !lb_finding_complete(entry->finding, note, lot->standard, lot->model, error))
        return NULL;
    entry->name = typed->len > 0 ? g_strdup(typed->str) : NULL;
    memcpy(entry->finding->place, self->place, sizeof self->place);
    lb_lot_try_finding(lot, state->unit, entry->finding);
    lb_finding_form_ask_spacing(self->form, entry->finding->judgement.spacing_counts);
    if (entry->finding->judgement.spacing_counts && entry->finding->spacing == LB_UNSET &&
        entry->finding->judgement.result != LB_RESULT_DEFECT) {
        lb_error_set(error, LB_ERROR_NOT_FOUND,
                     _("This is not the only one. Measure its distance to the nearest other."));
        return NULL;
    }
    return g_steal_pointer(&entry);
}

static void show_limits(LbDefectPanel *self, const LbJudgement *judgement)
{
    const LbRule *rule = lb_finding_form_get_rule(self->form);
    const LbReading *reading = lb_finding_form_get_reading(self->form);
    g_autofree char *limit = reading != NULL ? lb_limit_describe(&reading->limit) : NULL;
    GString *text = g_string_new(reading == NULL ? lb_bilingual_get(&self->item->criterion) : NULL);

    if (reading != NULL)
        g_string_printf(text, _("%s: %s"), lb_bilingual_get(&reading->limit.title), limit);
    if (rule != NULL && rule->spacing != LB_UNSET) {
        lb_text_append(text, "\n", "");
        g_string_append_printf(text, _("Those that count must be %s mm apart or more."),
                               LB_MILLI(rule->spacing));
    }
    lb_gtk_label_take(self->limits_label, g_string_free(text, FALSE));
    lb_limits_view_show(self->limits_view, rule, judgement);
}

static void judge(LbDefectPanel *self)
{
    static const LbTone tones[] = {[LB_RESULT_IGNORED] = LB_TONE_PLAIN,
                                   [LB_RESULT_ALLOWED] = LB_TONE_GOOD,
                                   [LB_RESULT_UNDECIDED] = LB_TONE_WARN,
                                   [LB_RESULT_DEFECT] = LB_TONE_BAD};
    g_autoptr(GError) error = NULL;

    if (self->item == NULL || get_state(self)->lot == NULL)
        return;

    g_autoptr(LbEntry) entry = draft(self, &error);
    g_autofree char *verb = g_strdup_printf(_("Record: %u %s"), self->item->number,
                                            lb_bilingual_get(&self->item->title));

    lb_keyboard_name_button(self->save_button, LB_SHORTCUT_CONFIRM, verb);
    show_limits(self, entry != NULL ? &entry->finding->judgement : NULL);
    if (entry == NULL) {
        lb_gtk_label_show(self->result_label, error->message);
        lb_widget_set_tone(GTK_WIDGET(self->result_label),
                           error->code == LB_ERROR_NOT_FOUND ? LB_TONE_PLAIN : LB_TONE_WARN);
        return;
    }

    const LbJudgement *judgement = &entry->finding->judgement;
    const bool outside = (get_state(self)->unit->sampled >> self->item->class_index & 1) == 0;
    g_autofree char *size = lb_explain_size(entry->finding);
    g_autofree char *why = lb_explain_judgement(entry->finding);
    GString *text = g_string_new(NULL);

    g_string_printf(text, _("%s: %s"), lb_explain_result(judgement->result), why);
    if (*size != '\0')
        g_string_append_printf(text, " (%s)", size);
    if (outside && judgement->result == LB_RESULT_DEFECT)
        lb_text_append(text, "\n", _("Outside this class's sample, so not counted"));
    lb_gtk_label_take(self->result_label, g_string_free(text, FALSE));
    lb_widget_set_tone(GTK_WIDGET(self->result_label), tones[judgement->result]);
}

static void on_item_selected(LbDefectPanel *self, LbListRow *row)
{
    if (row == NULL || lb_list_row_get_number(row) == 0 || get_state(self)->lot == NULL)
        return;

    const LbLot *lot = get_state(self)->lot;

    self->item = lb_standard_find_item(lot->standard, lb_list_row_get_number(row));
    lb_finding_form_begin(self->form, lot->standard, lot->model, self->item);
    if (self->place[0] != LB_UNSET)
        lb_finding_form_point(self->form, lb_outline_find_region(lot->model, self->place));
    judge(self);
}

static void on_item_activated(LbDefectPanel *self)
{
    lb_finding_form_focus(self->form);
}

static void fill_items(LbDefectPanel *self)
{
    const LbSessionState *state = get_state(self);
    const bool all = lb_choice_get(self->scope_choice) == SCOPE_ALL || state->step == NULL;
    const GPtrArray *items = all ? state->lot->standard->items : state->step->items;
    const LbItem *wanted = self->item;
    LbListRow *chosen = NULL;

    lb_container_clear(GTK_WIDGET(self->items_list));
    for (size_t i = 0; i < items->len; i++) {
        const LbItem *item = items->pdata[i];
        const bool applies = lb_needs_met(item->needs, state->lot->model);
        g_autofree char *title =
            g_strdup_printf("%u  %s", item->number, lb_bilingual_get(&item->title));
        LbListRow *row =
            lb_list_add_row(self->items_list, NULL, title, applies ? NULL : _("Not applicable"),
                            state->lot->standard->classes[item->class_index].code,
                            item->class_index == 0 ? LB_TONE_WARN : LB_TONE_PLAIN);

        gtk_widget_set_sensitive(GTK_WIDGET(row), applies);
        if (applies)
            lb_list_row_set_number(row, item->number);
        if (applies && (chosen == NULL || item == wanted))
            chosen = row;
    }
    if (chosen != NULL) {
        gtk_list_box_select_row(self->items_list, GTK_LIST_BOX_ROW(chosen));
        gtk_widget_grab_focus(GTK_WIDGET(chosen));
    }
}

static void show_photos(LbDefectPanel *self)
{
    g_autofree char *label = self->photos->len > 0
                                 ? g_strdup_printf(_("Photos: %u"), self->photos->len)
                                 : g_strdup(_("Photo…"));

    gtk_button_set_label(self->photo_button, self->importing > 0 ? _("Reading…") : label);
}

void lb_defect_panel_begin(LbDefectPanel *self, LbSession *session, uint32_t item)
{
    g_return_if_fail(LB_IS_DEFECT_PANEL(self));
    g_return_if_fail(LB_IS_SESSION(session));

    const LbSessionState *state = lb_session_get_state(session);
    g_autofree char *note =
        state->scans_keys ? lb_key_test_diagnose(&state->keys, state->lot->model) : g_strdup("");

    self->session = session;
    self->item = NULL;
    self->place[0] = self->place[1] = LB_UNSET;
    g_ptr_array_set_size(self->photos, 0);
    self->finding++;
    self->importing = 0;
    show_photos(self);
    gtk_editable_set_text(self->note_entry, note);
    lb_gtk_label_take(self->unit_label, g_strdup_printf(_("Unit %u"), state->unit->number));
    lb_keyboard_name_button(self->cancel_button, LB_SHORTCUT_POWER_OFF, _("Cancel"));
    lb_choice_select(self->scope_choice, state->step == NULL ? SCOPE_ALL : SCOPE_STEP);
    gtk_widget_set_sensitive(GTK_WIDGET(self->scope_choice), state->step != NULL);
    self->item = lb_standard_find_item(state->lot->standard, item);
    fill_items(self);
    if (item != 0)
        lb_finding_form_focus(self->form);
    gtk_widget_queue_draw(GTK_WIDGET(self->outline_area));
}

static void on_recorded(GObject *owner, const GError *error)
{
    LbDefectPanel *self = LB_DEFECT_PANEL(owner);

    if (error == NULL) {
        g_signal_emit(self, finished_signal, 0);
        return;
    }
    lb_gtk_label_take(self->result_label,
                      g_strconcat(_("This was not recorded. "), error->message, NULL));
    lb_widget_set_tone(GTK_WIDGET(self->result_label), LB_TONE_WARN);
    /* A long wait has taken it away, and a caliper's reading would go nowhere. */
    if (gtk_root_get_focus(gtk_widget_get_root(GTK_WIDGET(self))) == NULL)
        lb_finding_form_focus(self->form);
}

void lb_defect_panel_save(LbDefectPanel *self)
{
    g_return_if_fail(LB_IS_DEFECT_PANEL(self));

    g_autoptr(GError) error = NULL;
    LbEntry *entry = NULL;

    if (self->item == NULL)
        return;
    if (self->importing > 0)
        lb_error_set(&error, LB_ERROR_BUSY, _("The file is still being read. Try again"));
    else
        entry = draft(self, &error);
    if (entry == NULL) {
        on_recorded(G_OBJECT(self), error);
        return;
    }

    GPtrArray *entries = lb_entry_array_new();

    g_ptr_array_add(entries, entry);
    for (size_t i = 0; i < self->photos->len; i++)
        g_ptr_array_add(entries,
                        lb_entry_new_photo(entry->unit, self->photos->pdata[i], entry->id));
    /* A key that does not work would keep the step waiting for ever. */
    if (get_state(self)->scans_keys && lb_entry_is_defect(entry))
        g_ptr_array_add(entries, lb_entry_new(LB_ENTRY_ANSWER, entry->unit, LB_STEP_KEYS, NULL));
    lb_session_record_all(self->session, entries, self->photos, G_OBJECT(self), on_recorded);
}

static void on_photo_imported(GObject *owner, uint32_t finding, GBytes *photo, const GError *error)
{
    LbDefectPanel *self = LB_DEFECT_PANEL(owner);

    if (finding != self->finding)
        return;
    self->importing--;
    if (photo != NULL)
        g_ptr_array_add(self->photos, g_bytes_ref(photo));
    else
        lb_station_fail(lb_session_get_station(self->session), error);
    show_photos(self);
}

static void on_photo_chosen(GtkWidget *parent, const char *path)
{
    LbDefectPanel *self = LB_DEFECT_PANEL(parent);

    self->importing++;
    show_photos(self);
    lb_photo_import_start(lb_session_get_station(self->session), path, G_OBJECT(self),
                          self->finding, on_photo_imported);
}

static void ask_photo(LbDefectPanel *self)
{
    lb_file_chooser_ask(GTK_WIDGET(self), lb_session_get_station(self->session),
                        _("Attach a photo…"), LB_PHOTO_SUFFIXES, on_photo_chosen);
}

static LbOutline get_outline(LbDefectPanel *self)
{
    return (LbOutline){get_state(self)->lot->model, get_state(self)->lot->standard,
                       gtk_widget_get_width(GTK_WIDGET(self->outline_area)),
                       gtk_widget_get_height(GTK_WIDGET(self->outline_area))};
}

static void draw_outline(GtkDrawingArea *area G_GNUC_UNUSED, cairo_t *cr, int width G_GNUC_UNUSED,
                         int height G_GNUC_UNUSED, void *data)
{
    LbDefectPanel *self = data;

    if (self->session == NULL || get_state(self)->lot == NULL)
        return;

    const LbOutline outline = get_outline(self);

    lb_outline_paint(&outline, cr);
    lb_outline_mark_entries(&outline, cr, get_state(self)->unit->entries, false);
    if (self->place[0] != LB_UNSET)
        lb_outline_mark(&outline, cr, self->place, true, "?");
}

static void on_outline_released(LbDefectPanel *self, int n_press G_GNUC_UNUSED, double x, double y)
{
    const LbOutline outline = get_outline(self);
    const LbRegion region = lb_outline_locate(&outline, x, y, self->place);

    if (region == LB_REGION_NONE)
        self->place[0] = self->place[1] = LB_UNSET;
    else if (self->item != NULL)
        lb_finding_form_point(self->form, region);
    gtk_widget_queue_draw(GTK_WIDGET(self->outline_area));
}

static void finalize(GObject *object)
{
    g_ptr_array_unref(LB_DEFECT_PANEL(object)->photos);
    G_OBJECT_CLASS(lb_defect_panel_parent_class)->finalize(object);
}

static const LB_ACTION(LbDefectPanel) actions[] = {
    {"defect.photo", ask_photo},
};

LB_DEFINE_ACTIONS(LbDefectPanel, actions)

static void lb_defect_panel_class_init(LbDefectPanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    finished_signal = g_signal_new("finished", LB_TYPE_DEFECT_PANEL, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 0);
    g_type_ensure(LB_TYPE_CHOICE);
    g_type_ensure(LB_TYPE_FINDING_FORM);
    g_type_ensure(LB_TYPE_NUMBER_PAD);
    g_type_ensure(LB_TYPE_LIMITS_VIEW);
    lb_widget_class_set_template(GTK_WIDGET_CLASS(class), "lb-defect-panel");
    LB_BIND_CHILDREN(class, LbDefectPanel, CHILDREN);
    LB_BIND_CALLBACK(class, fill_items);
    LB_BIND_CALLBACK(class, judge);
    LB_BIND_CALLBACK(class, on_item_selected);
    LB_BIND_CALLBACK(class, on_item_activated);
    install_actions(class);
}

static void bytes_unref(void *bytes)
{
    g_bytes_unref(bytes);
}

static void lb_defect_panel_init(LbDefectPanel *self)
{
    GtkGesture *click = gtk_gesture_click_new();

    gtk_widget_init_template(GTK_WIDGET(self));
    self->photos = g_ptr_array_new_with_free_func(bytes_unref);
    lb_choice_fill(
        self->scope_choice,
        (const char *const[]){[SCOPE_STEP] = _("This step"), [SCOPE_ALL] = _("All items"), NULL},
        SCOPE_STEP);
    gtk_drawing_area_set_draw_func(self->outline_area, draw_outline, self, NULL);
    g_signal_connect_swapped(click, "released", G_CALLBACK(on_outline_released), self);
    gtk_widget_add_controller(GTK_WIDGET(self->outline_area), GTK_EVENT_CONTROLLER(click));
}
