#include "inspect/lb-inspect-page-private.h"

#include "checklist/lb-explain.h"
#include "drawing/lb-outline.h"
#include "history/lb-ledger-switching.h"
#include "inspect/lb-inspect-dialogs.h"
#include "inspect/lb-inspect-words.h"
#include "lot/lb-describe.h"
#include "lot/lb-walk.h"

enum {
    /* So many fit the smallest screen with their criteria. */
    ITEMS_IN_FULL = 4
};

static void draw_outline(GtkDrawingArea *area G_GNUC_UNUSED, cairo_t *cr, int width, int height,
                         void *data)
{
    const LbSessionState *state = lb_session_get_state(LB_INSPECT_PAGE(data)->session);

    if (state->lot == NULL)
        return;

    const LbOutline outline = {state->lot->model, state->lot->standard, width, height};

    lb_outline_paint(&outline, cr);
    lb_outline_mark_entries(&outline, cr, state->unit->entries, false);
}

static void on_key_clicked(GtkWidget *button, LbInspectPage *self)
{
    uint32_t key = 1;

    while ((button = gtk_widget_get_prev_sibling(button)) != NULL)
        key <<= 1;
    lb_session_press_keys(self->session, key);
    lb_session_press_keys(self->session, 0);
}

void lb_inspect_view_set_up(LbInspectPage *self)
{
    g_return_if_fail(LB_IS_INSPECT_PAGE(self));

    gtk_drawing_area_set_draw_func(self->outline_area, draw_outline, self, NULL);
    lb_sample_view_set_session(self->sample_view, self->session);
    for (uint32_t key = 1; key <= LB_KEY_COUNT; key++) {
        g_autofree char *name = g_strdup_printf("S%u", key);
        GtkWidget *button = gtk_button_new_with_label(name);

        g_signal_connect(button, "clicked", G_CALLBACK(on_key_clicked), self);
        gtk_box_append(self->key_box, button);
    }
}

static void show_tallies(LbInspectPage *self, const LbLot *lot)
{
    g_autoptr(GString) reached = g_string_new(NULL);

    lb_container_clear(self->tally_box);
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
        if (tally.verdict == LB_VERDICT_REJECT)
            lb_text_append(reached, ", ", lb_bilingual_get(&class->title));

        GtkWidget *label = g_object_new(
            GTK_TYPE_LABEL, "label", text->str, "valign", GTK_ALIGN_CENTER, "ellipsize",
            lot->standard->n_classes > 2 ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE,
            "tooltip-text", lb_bilingual_get(&class->title), NULL);

        gtk_widget_add_css_class(label, "badge");
        lb_widget_set_tone(label, tally.verdict == LB_VERDICT_REJECT ? "bad"
                                  : tally.nonconforming > 0          ? "warn"
                                                                     : "plain");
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

static void show_unit(LbInspectPage *self, const LbSessionState *state)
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

static void on_withdraw_clicked(GtkWidget *button, LbInspectPage *self)
{
    lb_inspect_ask_withdrawal(self, self->session, lb_row_get_id(button));
}

static void show_findings(LbInspectPage *self, const LbSessionState *state)
{
    lb_container_clear(self->findings_list);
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
        GtkWidget *row = lb_list_add_row(
            self->findings_list, entry->id, text,
            outside ? _("Outside this class's sample, so not counted") : NULL, NULL, NULL);

        gtk_list_box_row_set_activatable(GTK_LIST_BOX_ROW(row), FALSE);
        lb_widget_set_tone(row, lb_entry_is_defect(entry) ? "bad" : "plain");
        g_signal_connect(lb_row_add_button(row, "edit-delete-symbolic", _("Withdraw")), "clicked",
                         G_CALLBACK(on_withdraw_clicked), self);
    }
    lb_widget_show_if(self->findings_heading,
                      gtk_widget_get_first_child(GTK_WIDGET(self->findings_list)) != NULL);
}

static void show_items(LbInspectPage *self, const LbSessionState *state)
{
    const LbLot *lot = state->lot;
    const bool looking = state->phase == LB_PHASE_APPEARANCE || state->phase == LB_PHASE_PATTERN ||
                         state->phase == LB_PHASE_KEYS;
    g_autoptr(GString) skipped = g_string_new(NULL);

    lb_container_clear(self->items_list);
    lb_widget_show_if(self->items_heading, looking);
    for (size_t i = 0; looking && i < state->step->items->len; i++) {
        const LbItem *item = state->step->items->pdata[i];
        g_autofree char *title =
            g_strdup_printf("%u  %s", item->number, lb_bilingual_get(&item->title));

        if ((state->unit->sampled >> item->class_index & 1) != 0)
            lb_list_add_row(self->items_list, lb_decimal_format(item->number, 0).text, title,
                            state->step->items->len <= ITEMS_IN_FULL
                                ? lb_bilingual_get(&item->criterion)
                                : NULL,
                            lot->standard->classes[item->class_index].code,
                            item->class_index == 0 ? "warn" : "plain");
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

static void show_remarks(LbInspectPage *self, const LbSessionState *state)
{
    const LbEntry *test = state->unit->test;
    const bool on_fixture = lb_station_get_source(self->station) == LB_SOURCE_FIXTURE;
    g_autoptr(GString) warning = g_string_new(NULL);
    bool flagged = false;
    g_autofree char *conditions = lb_describe_conditions(state->lot, &flagged);
    g_autoptr(GString) remarks = g_string_new(NULL);

    if (test != NULL)
        g_string_printf(remarks, _("Electrical test: %s"),
                        lb_entry_get_outcome(test) == LB_OUTCOME_PENDING
                            ? _("Not run")
                            : lb_describe_outcome(lb_entry_get_outcome(test)));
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

static void show_glass(LbInspectPage *self, const LbSessionState *state)
{
    LbModel *model = state->lot->model;
    const uint32_t pages = state->pages != NULL ? lb_pages_count(state->pages) : 0;
    const bool simulated = lb_station_get_source(self->station) == LB_SOURCE_SIMULATOR;
    g_autofree char *page = g_strdup_printf("%u/%u", state->page + 1, pages);

    lb_widget_show_if(self->page_button, pages > 1);
    lb_widget_show_if(self->pause_button, pages > 1);
    if (pages == 0)
        return;
    lb_keyboard_name_button(self->page_button, LB_SHORTCUT_NEXT_PAGE, page);
    gtk_label_set_ellipsize(GTK_LABEL(gtk_button_get_child(self->page_button)),
                            PANGO_ELLIPSIZE_NONE);
    gtk_button_set_icon_name(self->pause_button, state->paused ? "media-playback-start-symbolic"
                                                               : "media-playback-pause-symbolic");
    lb_widget_set_name(self->pause_button,
                       state->paused ? _("Turn the pages") : _("Hold this page"));
    lb_gtk_label_show(self->expected_caption,
                      state->frame.is_text && state->frame.n_glyphs == 0 &&
                              model->panel.rom != NULL && state->frame.codes[0] != ' '
                          ? _("The module should show (the ROM's own shapes may differ)")
                          : _("The module should show"));
    lb_widget_show_if(self->sim_box, simulated);
    lb_glass_view_show(self->expected_view, model, &state->frame.bitmap, model->has_backlight);
    lb_glass_view_show(self->sim_view, model, state->sim_glass,
                       state->sim_glass != NULL && state->sim_lit);
}

static void show_commands(LbInspectPage *self, const LbSessionState *state,
                          const LbInspectWords *words)
{
    GtkWidget *widget = GTK_WIDGET(self);
    const LbEntry *undo = lb_session_find_undo(self->session);
    g_autofree char *back =
        undo != NULL && undo->unit != state->unit->number
            ? g_strdup_printf(_("Back to unit %u"), undo->unit)
            : g_strdup(undo != NULL && undo->finding != NULL ? _("Undo finding") : _("Back"));
    const bool testing = state->phase == LB_PHASE_TESTING;

    lb_keyboard_name_button(self->confirm_button,
                            state->phase == LB_PHASE_LOT_DONE ? LB_SHORTCUT_CLOSE
                                                              : LB_SHORTCUT_CONFIRM,
                            words->confirm != NULL ? words->confirm : "…");
    gtk_actionable_set_action_name(GTK_ACTIONABLE(self->confirm_button),
                                   state->phase == LB_PHASE_LOT_DONE ? "inspect.close"
                                                                     : "inspect.confirm");
    lb_keyboard_name_button(self->defect_button, LB_SHORTCUT_DEFECT,
                            words->defect != NULL ? words->defect : _("Record a finding"));
    lb_widget_set_class(self->defect_button, "destructive-action",
                        state->phase == LB_PHASE_TEST_FAILED);
    lb_keyboard_name_button(self->back_button, LB_SHORTCUT_BACK, back);
    lb_keyboard_name_button(self->retest_button, LB_SHORTCUT_RETEST, _("Retest"));
    lb_keyboard_name_button(self->off_button, LB_SHORTCUT_POWER_OFF, _("Power off"));
    lb_keyboard_name_button(self->stop_button, LB_SHORTCUT_CLOSE, _("Stop and close"));
    gtk_button_set_label(self->go_on_button, _("Go on for the record"));
    gtk_widget_action_set_enabled(widget, "inspect.confirm",
                                  !lb_inspect_page_is_working(self) ||
                                      (state->ready && words->confirm != NULL));
    gtk_widget_action_set_enabled(widget, "inspect.defect", !testing);
    gtk_widget_action_set_enabled(widget, "inspect.back", undo != NULL && !testing);
    gtk_widget_action_set_enabled(widget, "inspect.retest",
                                  state->unit->entries->len > 0 && !testing);
    gtk_widget_action_set_enabled(widget, "inspect.close",
                                  (state->ready || state->phase != LB_PHASE_LOT_DONE) &&
                                      lb_lot_judge(state->lot) != LB_VERDICT_OPEN);
    lb_widget_show_if(self->off_button, lb_station_get_fixture(self->station) != NULL);
}

void lb_inspect_view_show(LbInspectPage *self)
{
    g_return_if_fail(LB_IS_INSPECT_PAGE(self));

    const LbSessionState *state = lb_session_get_state(self->session);
    g_auto(LbInspectWords) words = lb_inspect_words_get(state);
    g_autofree char *now = g_strdup_printf("%s %u %u %u", state->lot->id, state->lot->entries->len,
                                           state->unit->number, (uint32_t)state->phase);
    const bool on = state->powered || state->phase == LB_PHASE_TESTING;

    if (g_strcmp0(now, self->shown) != 0) {
        g_free(self->shown);
        self->shown = g_steal_pointer(&now);
        show_tallies(self, state->lot);
        show_unit(self, state);
        show_findings(self, state);
        show_items(self, state);
        show_remarks(self, state);
    }
    lb_widget_show_if(self->re_strip, state->at_re);
    lb_gtk_label_show(self->news_label, state->news);
    lb_widget_set_tone(self->news_label, state->news_is_bad ? "bad" : "good");
    lb_gtk_label_show(self->step_label, words.title);
    lb_gtk_label_show(self->prompt_label, words.prompt);
    lb_gtk_label_show(self->message_label, words.message);
    lb_widget_set_tone(self->message_label, words.tone);
    lb_gtk_label_show(self->power_label, lb_station_get_fixture(self->station) == NULL ? NULL
                                         : on ? _("● Power ON")
                                              : _("○ Power off"));
    lb_widget_set_tone(self->power_label, on ? "warn" : "plain");
    lb_widget_show_if(self->key_box, state->scans_keys && state->lot->practice);
    gtk_stack_set_visible_child_name(self->stage, words.message != NULL  ? "message"
                                                  : state->pages != NULL ? "glass"
                                                                         : "outline");
    show_glass(self, state);
    show_commands(self, state, &words);
}
