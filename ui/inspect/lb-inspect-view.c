#include "inspect/lb-inspect-view.h"

#include "checklist/lb-explain.h"
#include "drawing/lb-outline.h"
#include "history/lb-ledger-switching.h"
#include "inspect/lb-inspect-dialogs.h"
#include "inspect/lb-sample-view.h"
#include "inspect/lb-tray-view.h"
#include "lot/lb-describe.h"
#include "lot/lb-goods-words.h"
#include "lot/lb-walk.h"
#include "widgets/lb-glass-view.h"
#include "widgets/lb-keyboard.h"
#include "widgets/lb-list-row.h"

enum {
    /* So many fit the smallest screen with their criteria. */
    ITEMS_IN_FULL = 4
};

/* clang-format off */
#define CHILDREN(X) \
    X(GtkLabel, lot_label) \
    X(GtkBox, tally_box) \
    X(GtkMenuButton, menu_button) \
    X(GtkWidget, re_strip) \
    X(GtkLabel, re_label) \
    X(GtkButton, stop_button) \
    X(GtkButton, go_on_button) \
    X(GtkLabel, unit_label) \
    X(GtkLabel, place_label) \
    X(LbTrayView, tray_view) \
    X(GtkLabel, serial_label) \
    X(LbSampleView, sample_view) \
    X(GtkLabel, progress_label) \
    X(GtkLabel, step_label) \
    X(GtkButton, pause_button) \
    X(GtkButton, page_button) \
    X(GtkLabel, power_label) \
    X(GtkStack, stage) \
    X(GtkDrawingArea, outline_area) \
    X(GtkLabel, expected_caption) \
    X(LbGlassView, expected_view) \
    X(GtkWidget, sim_box) \
    X(LbGlassView, sim_view) \
    X(GtkLabel, message_label) \
    X(GtkBox, key_box) \
    X(GtkLabel, warning_label) \
    X(GtkLabel, prompt_label) \
    X(GtkLabel, news_label) \
    X(GtkLabel, caution_label) \
    X(GtkWidget, findings_heading) \
    X(GtkListBox, findings_list) \
    X(GtkWidget, items_heading) \
    X(GtkListBox, items_list) \
    X(GtkLabel, test_label) \
    X(GtkLabel, skipped_label) \
    X(GtkButton, confirm_button) \
    X(GtkButton, defect_button) \
    X(GtkButton, back_button) \
    X(GtkButton, retest_button) \
    X(GtkButton, off_button)
/* clang-format on */

/* What the lists were built for. */
typedef struct {
    char *lot_id;
    uint32_t entries;
    uint32_t unit;
    LbPhase phase;
} Shown;

struct _LbInspectView {
    AdwBin parent;
    CHILDREN(LB_DECLARE_CHILD)
    LbStation *station;
    LbSession *session;
    Shown shown;
};

static guint item_chosen_signal;

G_DEFINE_FINAL_TYPE(LbInspectView, lb_inspect_view, ADW_TYPE_BIN)

static void draw_outline(GtkDrawingArea *area G_GNUC_UNUSED, cairo_t *cr, int width, int height,
                         void *data)
{
    const LbSessionState *state = lb_session_get_state(LB_INSPECT_VIEW(data)->session);

    if (state->lot == NULL)
        return;

    const LbOutline outline = {state->lot->model, state->lot->standard, width, height};

    lb_outline_paint(&outline, cr);
    lb_outline_mark_entries(&outline, cr, state->unit->entries, false);
}

static void on_key_clicked(GtkWidget *button, LbInspectView *self)
{
    uint32_t key = 1;

    while ((button = gtk_widget_get_prev_sibling(button)) != NULL)
        key <<= 1;
    lb_session_press_keys(self->session, key);
    lb_session_press_keys(self->session, 0);
}

void lb_inspect_view_set_up(LbInspectView *self, LbSession *session, GMenuModel *menu)
{
    g_return_if_fail(LB_IS_INSPECT_VIEW(self));
    g_return_if_fail(LB_IS_SESSION(session));

    self->session = session;
    self->station = lb_session_get_station(session);
    gtk_menu_button_set_menu_model(self->menu_button, menu);
    gtk_popover_set_has_arrow(gtk_menu_button_get_popover(self->menu_button), FALSE);
    lb_widget_set_name(gtk_widget_get_first_child(GTK_WIDGET(self->menu_button)), _("More"));
    gtk_drawing_area_set_draw_func(self->outline_area, draw_outline, self, NULL);
    lb_sample_view_set_session(self->sample_view, self->session);
    for (uint32_t key = 1; key <= LB_KEY_COUNT; key++) {
        g_autofree char *name = g_strdup_printf("S%u", key);
        GtkWidget *button = gtk_button_new_with_label(name);

        g_signal_connect(button, "clicked", G_CALLBACK(on_key_clicked), self);
        gtk_box_append(self->key_box, button);
    }
}

static void show_tallies(LbInspectView *self, const LbLot *lot)
{
    g_autoptr(GString) reached = g_string_new(NULL);

    lb_container_clear(GTK_WIDGET(self->tally_box));
    for (uint32_t i = 0; i < lot->standard->n_classes; i++) {
        const LbClass *class = &lot->standard->classes[i];
        const LbPlan *plan = &lot->plans[i];
        const LbTally tally = lb_lot_tally(lot, i);
        g_autoptr(GString) text = g_string_new(NULL);

        g_string_printf(text, _("%s: %u bad, %u/%u (Ac %u, Re %u)"), class->code,
                        tally.nonconforming, tally.inspected, tally.due.n, tally.due.ac,
                        tally.due.re);
        if (plan->severity != LB_SEVERITY_NORMAL)
            lb_text_append(text, " ", lb_severity_title(plan->severity, false));
        if (tally.outside > 0)
            g_string_append_printf(g_string_append_c(text, '\n'), _("+%u bad outside its sample"),
                                   tally.outside);
        if (tally.withdrawn > 0)
            g_string_append_printf(g_string_append(text, tally.outside > 0 ? " · " : "\n"),
                                   _("%u withdrawn"), tally.withdrawn);
        if (tally.verdict == LB_VERDICT_REJECT)
            lb_text_append(reached, ", ", lb_bilingual_get(&class->title));

        GtkWidget *label = g_object_new(
            GTK_TYPE_LABEL, "label", text->str, "valign", GTK_ALIGN_CENTER, "ellipsize",
            lot->standard->n_classes > 2 ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE,
            "tooltip-text", lb_bilingual_get(&class->title), NULL);

        gtk_widget_add_css_class(label, "badge");
        lb_widget_set_tone(label, tally.verdict == LB_VERDICT_REJECT ? LB_TONE_BAD
                                  : tally.seen + tally.withdrawn > 0 ? LB_TONE_WARN
                                                                     : LB_TONE_PLAIN);
        gtk_box_append(self->tally_box, label);
    }
    lb_gtk_label_take(self->re_label,
                      g_strdup_printf(_("Re is reached (%s): the lot is rejected."), reached->str));
}

/* Takes a place, and puts its carton and stack on one line, its tray and pocket on the next. */
static char *break_place(char *place)
{
    g_autoptr(GRegex) halves = g_regex_new("^(.*?[,、].*?)[,、] ?", 0, 0, NULL);
    char *broken = g_regex_replace(halves, place, -1, 0, "\\1\n", 0, NULL);

    g_free(place);
    return broken;
}

static void show_unit(LbInspectView *self, const LbSessionState *state)
{
    const LbLot *lot = state->lot;
    g_autofree char *classes = lb_describe_classes(lot, state->unit->sampled);
    uint32_t done = 0;

    for (uint32_t i = 0; i < lot->n_units; i++)
        done += lb_walk_is_done(lot, &lot->units[i]);
    lb_gtk_label_take(self->lot_label,
                      g_strdup_printf("%s · %s · %s", lot->delivery.lot_no, lot->delivery.model,
                                      lot->delivery.supplier));
    lb_gtk_label_take(self->unit_label, g_strdup_printf(_("Unit %u"), state->unit->number));
    lb_gtk_label_take(self->place_label,
                      break_place(lb_describe_place(lot, state->unit->position)));
    lb_gtk_label_take(self->progress_label,
                      g_strdup_printf(_("%u of %u done · %s"), done, lot->n_units, lot->inspector));
    lb_gtk_label_take(self->serial_label,
                      state->unit->serial != NULL
                          ? g_strdup_printf("%s · %s", classes, state->unit->serial)
                          : g_strdup_printf(_("%s · scan its serial"), classes));
    lb_tray_view_show(self->tray_view, &lot->model->packing, state->unit->position);
    gtk_widget_queue_draw(GTK_WIDGET(self->outline_area));
}

static void on_withdraw_clicked(LbListRow *row, LbInspectView *self)
{
    lb_inspect_ask_withdrawal(GTK_WIDGET(self), self->session, lb_list_row_get_id(row));
}

static void on_item_activated(LbInspectView *self, LbListRow *row)
{
    g_signal_emit(self, item_chosen_signal, 0, lb_list_row_get_number(row));
}

/* Of the module that is the unit now, not of one that it replaced. */
static void show_first_look(LbInspectView *self, const LbUnit *unit)
{
    size_t first = unit->entries->len;

    while (first > 0 &&
           ((const LbEntry *)unit->entries->pdata[first - 1])->kind != LB_ENTRY_REPLACEMENT)
        first--;
    for (size_t i = first; i < unit->entries->len; i++) {
        const LbEntry *entry = unit->entries->pdata[i];

        if (entry->finding == NULL || entry->withdrawn_by == NULL)
            continue;

        g_autofree char *text = lb_describe_finding(entry);

        lb_widget_set_tone(
            GTK_WIDGET(lb_list_add_row(self->findings_list, NULL, text,
                                       _("Found at first, then withdrawn"), NULL, LB_TONE_NONE)),
            LB_TONE_PLAIN);
    }
}

static void show_findings(LbInspectView *self, const LbSessionState *state)
{
    lb_container_clear(GTK_WIDGET(self->findings_list));
    for (size_t i = 0; i < state->unit->entries->len; i++) {
        const LbEntry *entry = state->unit->entries->pdata[i];

        if (entry->withdrawn_by != NULL ||
            (entry->finding == NULL && entry->kind != LB_ENTRY_PHOTO))
            continue;

        const bool outside =
            entry->finding != NULL && lb_entry_is_defect(entry) &&
            (state->unit->sampled >> entry->finding->judgement.item->class_index & 1) == 0;
        g_autofree char *text =
            entry->finding != NULL ? lb_describe_finding(entry) : g_strdup(_("Photo"));
        LbListRow *row = lb_list_add_row(
            self->findings_list, entry->id, text,
            outside ? _("Outside this class's sample, so not counted") : NULL, NULL, LB_TONE_NONE);

        gtk_list_box_row_set_activatable(GTK_LIST_BOX_ROW(row), FALSE);
        lb_widget_set_tone(GTK_WIDGET(row),
                           lb_entry_is_defect(entry) ? LB_TONE_BAD : LB_TONE_PLAIN);
        lb_list_row_add_button(row, "edit-delete-symbolic", _("Withdraw"));
        g_signal_connect(row, "button-clicked", G_CALLBACK(on_withdraw_clicked), self);
    }
    if (state->unit->withdrawn != 0)
        show_first_look(self, state->unit);
    gtk_widget_set_visible(self->findings_heading,
                           gtk_widget_get_first_child(GTK_WIDGET(self->findings_list)) != NULL);
}

static void show_items(LbInspectView *self, const LbSessionState *state)
{
    const LbLot *lot = state->lot;
    const bool looking = state->phase == LB_PHASE_APPEARANCE || state->phase == LB_PHASE_PATTERN ||
                         state->phase == LB_PHASE_KEYS;
    g_autoptr(GString) skipped = g_string_new(NULL);

    lb_container_clear(GTK_WIDGET(self->items_list));
    gtk_widget_set_visible(self->items_heading, looking);
    for (size_t i = 0; looking && i < state->step->items->len; i++) {
        const LbItem *item = state->step->items->pdata[i];
        g_autofree char *title =
            g_strdup_printf("%u  %s", item->number, lb_bilingual_get(&item->title));

        if ((state->unit->sampled >> item->class_index & 1) == 0)
            continue;

        LbListRow *row = lb_list_add_row(
            self->items_list, NULL, title,
            state->step->items->len <= ITEMS_IN_FULL ? lb_bilingual_get(&item->criterion) : NULL,
            lot->standard->classes[item->class_index].code,
            item->class_index == 0 ? LB_TONE_WARN : LB_TONE_PLAIN);

        lb_list_row_set_number(row, item->number);
    }
    for (size_t i = 0; i < lot->standard->items->len; i++) {
        const LbItem *item = lot->standard->items->pdata[i];

        if (!lb_needs_met(item->needs, lot->model))
            lb_text_append(skipped, ", ", lb_decimal_format(item->number, 0).text);
    }
    lb_gtk_label_take(self->skipped_label,
                      skipped->len > 0 ? g_strdup_printf(_("Not applicable: %s"), skipped->str)
                                       : NULL);
}

static void show_remarks(LbInspectView *self, const LbSessionState *state)
{
    const LbEntry *test = state->unit->test;
    const bool on_fixture = lb_station_get_source(self->station) == LB_SOURCE_FIXTURE;
    g_autoptr(GString) warning = g_string_new(NULL);
    bool flagged = false;
    g_autofree char *conditions = lb_describe_conditions(state->lot, &flagged);
    g_autoptr(GString) remarks = g_string_new(NULL);
    /* In full, since the page's strip has only two lines. */
    g_autofree char *holds = lb_describe_holds(state->lot, lb_lot_get_goods(state->lot).holds);

    if (test != NULL)
        g_string_printf(remarks, _("Electrical test: %s"),
                        lb_entry_get_outcome(test) == LB_OUTCOME_PENDING
                            ? _("Not run")
                            : lb_describe_outcome(lb_entry_get_outcome(test)));
    if (*holds != '\0')
        lb_text_append(remarks, "\n", holds);
    if (flagged)
        lb_text_append(remarks, "\n", _("⚠ The room's conditions are out of range."));
    if (state->lot->model->first_article == NULL && !state->lot->practice)
        lb_text_append(remarks, "\n",
                       _("Unconfirmed: no first article has been run for this model."));
    lb_gtk_label_show(self->test_label, remarks->str);
    if (state->phase == LB_PHASE_SEAT && state->lot->model->warning.en != NULL)
        g_string_append(warning, lb_bilingual_get(&state->lot->model->warning));
    if (state->phase == LB_PHASE_SEAT && on_fixture && state->lot->model->first_article == NULL)
        lb_text_append(warning, "\n",
                       _("Unconfirmed: no first article has been run for this model."));
    lb_gtk_label_show(self->warning_label, warning->str);
}

static void show_glass(LbInspectView *self, const LbSessionState *state)
{
    LbModel *model = state->lot->model;
    const uint32_t pages = state->pages != NULL ? lb_pages_count(state->pages) : 0;
    const bool simulated = lb_station_get_source(self->station) == LB_SOURCE_SIMULATOR;
    g_autofree char *page = g_strdup_printf("%u/%u", state->page + 1, pages);

    gtk_widget_set_visible(GTK_WIDGET(self->page_button), pages > 1);
    gtk_widget_set_visible(GTK_WIDGET(self->pause_button), pages > 1);
    if (pages == 0)
        return;
    lb_keyboard_name_button(self->page_button, LB_SHORTCUT_NEXT_PAGE, page);
    gtk_label_set_ellipsize(GTK_LABEL(gtk_button_get_child(self->page_button)),
                            PANGO_ELLIPSIZE_NONE);
    gtk_button_set_icon_name(self->pause_button, state->paused ? "media-playback-start-symbolic"
                                                               : "media-playback-pause-symbolic");
    lb_widget_set_name(GTK_WIDGET(self->pause_button),
                       state->paused ? _("Turn the pages") : _("Hold this page"));
    lb_gtk_label_show(self->expected_caption,
                      state->frame.is_text && state->frame.n_glyphs == 0 &&
                              model->panel.rom != NULL && state->frame.codes[0] != ' '
                          ? _("The module should show (the ROM's own shapes may differ)")
                          : _("The module should show"));
    gtk_widget_set_visible(self->sim_box, simulated);
    lb_glass_view_show(self->expected_view, model, &state->frame.bitmap, model->has_backlight);
    lb_glass_view_show(self->sim_view, model, state->sim_glass,
                       state->sim_glass != NULL && state->sim_lit);
}

static void show_commands(LbInspectView *self, const LbSessionState *state,
                          const LbInspectWords *words)
{
    const LbEntry *undo = lb_session_find_undo(self->session);
    g_autofree char *back =
        undo != NULL && undo->unit != state->unit->number
            ? g_strdup_printf(_("Back to unit %u"), undo->unit)
            : g_strdup(undo != NULL && undo->finding != NULL ? _("Undo finding") : _("Back"));

    lb_keyboard_name_button(self->confirm_button,
                            state->phase == LB_PHASE_LOT_DONE ? LB_SHORTCUT_CLOSE
                                                              : LB_SHORTCUT_CONFIRM,
                            words->confirm != NULL ? words->confirm : "…");
    gtk_actionable_set_action_name(GTK_ACTIONABLE(self->confirm_button),
                                   state->phase == LB_PHASE_LOT_DONE ? "inspect.close"
                                                                     : "inspect.confirm");
    lb_keyboard_name_button(self->defect_button, LB_SHORTCUT_DEFECT,
                            words->defect != NULL ? words->defect : _("Record a finding"));
    lb_widget_set_class(GTK_WIDGET(self->defect_button), "destructive-action",
                        state->phase == LB_PHASE_TEST_FAILED);
    lb_keyboard_name_button(self->back_button, LB_SHORTCUT_BACK, back);
    lb_keyboard_name_button(self->retest_button, LB_SHORTCUT_RETEST, _("Retest"));
    lb_keyboard_name_button(self->off_button, LB_SHORTCUT_POWER_OFF, _("Power off"));
    lb_keyboard_name_button(self->stop_button, LB_SHORTCUT_CLOSE, _("Stop and close"));
    gtk_button_set_label(self->go_on_button, _("Go on for the record"));
    gtk_widget_set_visible(GTK_WIDGET(self->off_button),
                           lb_station_get_fixture(self->station) != NULL);
}

void lb_inspect_view_show(LbInspectView *self, const LbInspectWords *words)
{
    g_return_if_fail(LB_IS_INSPECT_VIEW(self));
    g_return_if_fail(words != NULL);

    const LbSessionState *state = lb_session_get_state(self->session);
    const bool on = state->powered || state->phase == LB_PHASE_TESTING;

    if (g_strcmp0(self->shown.lot_id, state->lot->id) != 0 ||
        self->shown.entries != state->lot->entries->len ||
        self->shown.unit != state->unit->number || self->shown.phase != state->phase) {
        g_free(self->shown.lot_id);
        self->shown = (Shown){g_strdup(state->lot->id), state->lot->entries->len,
                              state->unit->number, state->phase};
        show_tallies(self, state->lot);
        show_unit(self, state);
        show_findings(self, state);
        show_items(self, state);
        show_remarks(self, state);
    }
    gtk_widget_set_visible(self->re_strip, state->at_re);
    lb_gtk_label_show(self->news_label, state->news);
    lb_widget_set_tone(GTK_WIDGET(self->news_label),
                       state->news_is_bad ? LB_TONE_BAD : LB_TONE_GOOD);
    lb_gtk_label_show(self->caution_label, words->caution);
    lb_gtk_label_show(self->step_label, words->title);
    lb_gtk_label_show(self->prompt_label, words->prompt);
    lb_gtk_label_show(self->message_label, words->message);
    lb_widget_set_tone(GTK_WIDGET(self->message_label), words->tone);
    lb_gtk_label_show(self->power_label, lb_station_get_fixture(self->station) == NULL ? NULL
                                         : on ? _("● Power ON")
                                              : _("○ Power off"));
    lb_widget_set_tone(GTK_WIDGET(self->power_label), on ? LB_TONE_WARN : LB_TONE_PLAIN);
    gtk_widget_set_visible(GTK_WIDGET(self->key_box), state->scans_keys && state->lot->practice);
    gtk_stack_set_visible_child_name(self->stage, words->message != NULL ? "message"
                                                  : state->pages != NULL ? "glass"
                                                                         : "outline");
    show_glass(self, state);
    show_commands(self, state, words);
}

void lb_inspect_view_show_typing(LbInspectView *self, const char *text)
{
    g_return_if_fail(LB_IS_INSPECT_VIEW(self));

    if (text != NULL)
        lb_gtk_label_take(self->serial_label, g_strdup_printf("%s▏", text));
    else
        g_clear_pointer(&self->shown.lot_id, g_free);
}

static void finalize(GObject *object)
{
    g_free(LB_INSPECT_VIEW(object)->shown.lot_id);
    G_OBJECT_CLASS(lb_inspect_view_parent_class)->finalize(object);
}

static void lb_inspect_view_class_init(LbInspectViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    item_chosen_signal = g_signal_new("item-chosen", LB_TYPE_INSPECT_VIEW, G_SIGNAL_RUN_LAST, 0,
                                      NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
    g_type_ensure(LB_TYPE_GLASS_VIEW);
    g_type_ensure(LB_TYPE_SAMPLE_VIEW);
    g_type_ensure(LB_TYPE_TRAY_VIEW);
    lb_widget_class_set_template(GTK_WIDGET_CLASS(class), "lb-inspect-view");
    LB_BIND_CHILDREN(class, LbInspectView, CHILDREN);
    LB_BIND_CALLBACK(class, on_item_activated);
}

static void lb_inspect_view_init(LbInspectView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
