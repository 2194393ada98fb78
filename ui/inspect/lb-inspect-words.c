#include "inspect/lb-inspect-words.h"

#include "lot/lb-describe.h"
#include "lot/lb-goods-words.h"
#include "widgets/lb-status-words.h"

void lb_inspect_words_clear(LbInspectWords *self)
{
    g_return_if_fail(self != NULL);

    g_free(self->title);
    g_free(self->message);
    g_free(self->prompt);
    g_free(self->confirm);
    g_free(self->defect);
}

static bool step_has_findings(const LbSessionState *state)
{
    for (size_t i = 0; i < state->unit->entries->len; i++) {
        const LbEntry *entry = state->unit->entries->pdata[i];

        if (entry->finding != NULL && entry->withdrawn_by == NULL &&
            g_str_equal(entry->step, state->step->id))
            return true;
    }
    return false;
}

static void describe_step(const LbSessionState *state, const char *name, LbInspectWords *words)
{
    words->title =
        g_strdup_printf(_("Step %u of %u: %s"), state->step_number, state->n_steps, name);
    words->confirm = g_strdup_printf(
        step_has_findings(state) ? _("%s: nothing more") : _("%s: looks right"), name);
}

static void describe_pattern(const LbSessionState *state, LbInspectWords *words)
{
    describe_step(state,
                  state->pages != NULL ? lb_pages_get_title(state->pages, state->page)
                                       : state->step->id,
                  words);
    if (state->pages != NULL)
        words->prompt = g_strdup(lb_pages_get_prompt(state->pages, state->page));
}

static void describe_keys(const LbSessionState *state, LbInspectWords *words)
{
    describe_step(state, _("Keys"), words);
    words->message = state->scans_keys
                         ? lb_key_test_prompt(&state->keys)
                         : g_strdup(_("Check each key by hand. This bench cannot read them."));
    if (state->scans_keys) {
        g_free(words->confirm);
        words->confirm = g_strdup(_("Waiting for the keys"));
    }
}

static void describe_trouble(const LbSessionState *state, LbInspectWords *words)
{
    const LbItem *item = lb_lot_propose_item(state->lot, state->unit->test);

    words->message = lb_describe_reason(state->unit->test);
    words->confirm = g_strdup(state->phase == LB_PHASE_FIXTURE_ERROR ? _("Try again")
                                                                     : _("Reseated: test again"));
    words->tone = state->phase == LB_PHASE_TEST_FAILED ? LB_TONE_BAD : LB_TONE_WARN;
    if (state->phase == LB_PHASE_TEST_FAILED) {
        words->title = g_strdup(_("The electrical test failed"));
        words->prompt = g_strdup(_("Reseat the module and test again, or confirm the defect."));
        if ((state->unit->sampled >> item->class_index & 1) == 0)
            words->caution = _("This unit is outside that class's sample. The defect is not "
                               "counted, but may hold the lot.");
        words->defect =
            g_strdup_printf(_("Confirm: %u %s"), item->number, lb_bilingual_get(&item->title));
    } else if (state->phase == LB_PHASE_STREAK) {
        words->title = g_strdup(_("Fixture or module?"));
        words->prompt =
            g_strdup(_("Three units in a row show this fault. It is not counted until the "
                       "fixture has passed a check with a good module."));
        words->defect = g_strdup(_("Check the fixture"));
    } else {
        words->title = g_strdup(_("Fixture error"));
        words->prompt =
            g_strdup(_("The unit stays uninspected, and nothing counts against the supplier."));
    }
}

static void describe_unit_end(const LbSessionState *state, LbInspectWords *words)
{
    const bool aside = lb_lot_sets_aside(state->lot, state->unit);

    words->tone = aside ? LB_TONE_BAD : state->unit->withdrawn != 0 ? LB_TONE_WARN : LB_TONE_GOOD;
    words->title = g_strdup(_("This unit is done"));
    words->message = aside
                         ? g_strdup_printf(_("Unit %u failed. Set it aside."), state->unit->number)
                         : g_strdup(lb_describe_outcome(state->unit->outcome));
    words->confirm = g_strdup(_("Next unit"));
}

static void describe_lot_end(const LbLot *lot, LbInspectWords *words)
{
    const LbGoods goods = lb_lot_get_goods(lot);

    words->tone = goods.holds != 0 ? lb_status_get_tone(&goods) : LB_TONE_GOOD;
    words->title = g_strdup(_("The sample is complete"));
    words->message =
        g_strdup(goods.holds != 0 ? _("The lot will be held.") : _("The lot will be released."));
    words->prompt =
        g_strdup_printf(_("Verdict of the sample: %s"), lb_describe_verdict(lb_lot_judge(lot)));
    words->confirm = g_strdup(_("Close the lot"));
}

char *lb_inspect_words_warn(const LbLot *lot)
{
    g_return_val_if_fail(lot != NULL, NULL);

    const uint32_t holds = lb_lot_get_goods(lot).holds;
    g_autofree char *reasons = lb_describe_holds(lot, holds);

    return holds != 0
               ? g_strdup_printf(_("⚠ This lot will be held. %s"), g_strdelimit(reasons, "\n", ' '))
               : NULL;
}

LbInspectWords lb_inspect_words_get(const LbSessionState *state)
{
    g_return_val_if_fail(state != NULL, (LbInspectWords){0});

    const LbModel *model = state->lot->model;
    LbInspectWords words = {.tone = LB_TONE_PLAIN};

    switch (state->phase) {
    case LB_PHASE_APPEARANCE:
        describe_step(state, _("Appearance"), &words);
        words.prompt = model->viewed_from != 0
                           ? g_strdup_printf(_("Fetch the unit and look it over, from %u o'clock."),
                                             model->viewed_from)
                           : g_strdup(_("Fetch the unit and look it over."));
        break;
    case LB_PHASE_REFUSED:
        words = (LbInspectWords){
            g_strdup(_("Do not seat this module")), g_strdup(state->problem), LB_TONE_BAD,
            g_strdup(_("Choose another fixture on the Fixture page, or inspect by hand."))};
        break;
    case LB_PHASE_SEAT:
        words.title = g_strdup(_("Power"));
        words.message = g_strdup_printf(_("Seat unit %u in the fixture."), state->unit->number);
        words.confirm = g_strdup(_("Seated: power on and test"));
        break;
    case LB_PHASE_TESTING:
        words.title = g_strdup(_("Electrical test"));
        words.message = g_strdup(_("Testing. Leave the module in its socket."));
        break;
    case LB_PHASE_TEST_FAILED:
    case LB_PHASE_STREAK:
    case LB_PHASE_FIXTURE_ERROR:
        describe_trouble(state, &words);
        break;
    case LB_PHASE_PATTERN:
        describe_pattern(state, &words);
        break;
    case LB_PHASE_KEYS:
        describe_keys(state, &words);
        break;
    case LB_PHASE_UNDECIDED:
        words = (LbInspectWords){
            g_strdup(_("Undecided")), g_strdup(_("The spacing of its spots is not known.")),
            LB_TONE_WARN, g_strdup(_("Withdraw a spot, and record it again with its spacing."))};
        break;
    case LB_PHASE_LOT_DONE:
        describe_lot_end(state->lot, &words);
        break;
    default:
        describe_unit_end(state, &words);
    }
    return words;
}
