#include "lot/lb-lot-check.h"

#include "lot/lb-disposition.h"

enum {
    UNIT_ENTRY_LIMIT = 1000
};

static bool check_step(const LbLot *lot, const LbEntry *entry, GError **error)
{
    const char *special = entry->kind == LB_ENTRY_FINDING ? LB_STEP_ELECTRICAL : LB_STEP_ALL;

    if (g_strcmp0(entry->step, LB_STEP_ALL) == 0 || g_strcmp0(entry->step, special) == 0 ||
        lb_lot_find_step(lot, entry->step) < lot->steps->len)
        return true;
    return lb_fail(error, LB_ERROR_INVALID, _("The routine has no step “%s”"),
                   entry->step != NULL ? entry->step : "");
}

bool lb_lot_check_stored(const LbLot *lot, LbEntry *entry, GError **error)
{
    g_return_val_if_fail(lot != NULL, false);
    g_return_val_if_fail(entry != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    const bool about_unit = lb_entry_kind_has(entry->kind, LB_TRAIT_OF_UNIT);

    if (!lb_entry_kind_has(entry->kind, LB_TRAIT_OF_LOT) || entry->source >= LB_SOURCE_COUNT ||
        entry->observer >= LB_OBSERVER_COUNT || entry->motive >= LB_MOTIVE_COUNT ||
        (entry->kind == LB_ENTRY_FINDING) != (entry->finding != NULL) ||
        (entry->kind == LB_ENTRY_WITHDRAWAL && entry->target == NULL) ||
        (entry->kind == LB_ENTRY_HOLD && lb_hold_find(entry->name) == LB_HOLD_COUNT) ||
        (!about_unit && entry->unit != 0))
        return lb_fail(error, LB_ERROR_INVALID, _("The entry is malformed"));
    if (about_unit && lb_lot_get_unit(lot, entry->unit) == NULL)
        return lb_fail(error, LB_ERROR_INVALID,
                       _("Unit %u is not in the sample, which has units 1 to %u"), entry->unit,
                       lot->n_units);
    if (lb_entry_kind_has(entry->kind, LB_TRAIT_RESULT) && !check_step(lot, entry, error))
        return false;
    return entry->finding == NULL ||
           lot->rulebook->complete_finding(entry->finding, entry->text, lot->standard, lot->model,
                                           error);
}

bool lb_lot_check_open(const LbLot *lot, GError **error)
{
    g_return_val_if_fail(lot != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    if (lot->voiding != NULL)
        return lb_fail(error, LB_ERROR_REFUSED, _("Lot %s was voided"), lot->delivery.lot_no);
    return lot->closing == NULL ||
           lb_fail(error, LB_ERROR_REFUSED, _("Lot %s is already closed"), lot->delivery.lot_no);
}

static bool check_state(const LbLot *lot, const LbEntry *entry, GError **error)
{
    const bool any_time = lb_entry_kind_has(entry->kind, LB_TRAIT_OUTLASTS_CLOSING);
    const bool signs_voiding =
        entry->kind == LB_ENTRY_VOID && lot->voiding != NULL && lot->voiding->is_unsigned;

    if ((!any_time || lot->voiding != NULL) && !signs_voiding && !lb_lot_check_open(lot, error))
        return false;
    if (lot->closing == NULL && lb_entry_kind_has(entry->kind, LB_TRAIT_NEEDS_CLOSED))
        return lb_fail(error, LB_ERROR_REFUSED, _("Lot %s is not closed yet"),
                       lot->delivery.lot_no);
    if (entry->source == LB_SOURCE_SIMULATOR && !lot->practice)
        return lb_fail(error, LB_ERROR_REFUSED,
                       _("Results from the simulator go only into the practice ledger"));
    return true;
}

static bool check_answer(const LbLot *lot, const LbUnit *unit, const LbEntry *entry, GError **error)
{
    const uint32_t index = lb_lot_find_step(lot, entry->step);

    if (index == lot->steps->len)
        return true;
    if ((unit->answered >> index & 1) != 0)
        return lb_fail(error, LB_ERROR_REFUSED, _("This step of unit %u is already answered"),
                       unit->number);
    if (unit->test_open && ((const LbStep *)lot->steps->pdata[index])->powered)
        return lb_fail(error, LB_ERROR_REFUSED, _("Unit %u has not passed its electrical test"),
                       unit->number);
    return true;
}

static bool check_finding(const LbLot *lot, const LbUnit *unit, const LbEntry *entry,
                          GError **error)
{
    const LbItem *item = lb_standard_find_item(lot->standard, entry->finding->item);

    if (unit->entries->len >= UNIT_ENTRY_LIMIT)
        return lb_fail(error, LB_ERROR_REFUSED, _("A unit holds at most %d entries"),
                       UNIT_ENTRY_LIMIT);
    /* What a module shows on a broken fixture says nothing of the module. */
    if (unit->test_open && lb_entry_get_outcome(unit->test) == LB_OUTCOME_FIXTURE_ERROR &&
        (item->kind == LB_KIND_POWERED || g_str_equal(entry->step, LB_STEP_ELECTRICAL)))
        return lb_fail(error, LB_ERROR_REFUSED,
                       _("The test of unit %u ended in a fixture error. Test it again first"),
                       unit->number);
    return true;
}

static bool check_serial(const LbLot *lot, const LbEntry *entry, GError **error)
{
    if (!lb_text_check(entry->text, _("The serial number"), true, LB_TEXT_NAME, error))
        return false;

    g_autofree char *folded = lb_text_fold(entry->text);

    for (uint32_t i = 0; i < lot->n_units; i++) {
        const LbUnit *unit = &lot->units[i];

        if (unit->number != entry->unit && g_strcmp0(folded, unit->serial_key) == 0)
            return lb_fail(error, LB_ERROR_REFUSED, _("The serial number %s is already unit %u"),
                           entry->text, unit->number);
    }
    return true;
}

static bool check_target(const LbLot *lot, const LbEntry *entry, GError **error)
{
    const LbEntry *target = lb_lot_find_entry(lot, entry->target);

    if (target == NULL || target->withdrawn_by != NULL || target->unit != entry->unit ||
        !lb_entry_kind_has(target->kind, LB_TRAIT_WITHDRAWABLE) || target->kind == LB_ENTRY_TEST)
        return lb_fail(error, LB_ERROR_REFUSED, _("Unit %u has no such answer any more"),
                       entry->unit);
    return true;
}

static bool check_replacement(const LbLot *lot, const LbUnit *unit, LbEntry *entry, GError **error)
{
    if (unit->set_aside)
        return lb_fail(error, LB_ERROR_REFUSED,
                       _("Unit %u has a defect or a failed test, so it stays in the sample"),
                       unit->number);
    entry->value = lb_lot_draw_replacement(lot);
    return entry->value != 0 ||
           lb_fail(error, LB_ERROR_REFUSED,
                   _("The lot has no other unit. Void it and open it again with its true size"));
}

static bool check_closing(const LbLot *lot, LbEntry *entry, GError **error)
{
    g_autoptr(GString) missing = g_string_new(NULL);
    const LbVerdict verdict = lb_lot_judge(lot);

    if (verdict != LB_VERDICT_OPEN) {
        g_free(entry->name);
        entry->name = g_strdup(lb_verdict_name(verdict));
        return true;
    }
    for (uint32_t class = 0; class < lot->standard->n_classes; class ++) {
        lb_text_append(missing, "; ", "");
        g_string_append_printf(missing, _("%s has %u of %u units inspected"),
                               lb_bilingual_get(&lot->standard->classes[class].title),
                               lb_lot_tally(lot, class).inspected, lb_lot_tally(lot, class).due.n);
    }
    for (uint32_t i = 0; i < lot->n_units; i++) {
        if ((lot->units[i].undecided & lot->units[i].sampled) != 0) {
            g_string_append(missing, "; ");
            g_string_append_printf(missing, _("unit %u needs the spacing of its spots"), i + 1);
        }
    }
    return lb_fail(error, LB_ERROR_REFUSED, _("Lot %s is not finished: %s"), lot->delivery.lot_no,
                   missing->str);
}

bool lb_lot_check(const LbLot *lot, LbEntry *entry, GError **error)
{
    g_return_val_if_fail(lot != NULL, false);
    g_return_val_if_fail(entry != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    const LbUnit *unit = lb_lot_get_unit(lot, entry->unit);
    const bool reason =
        lb_entry_kind_has(entry->kind, LB_TRAIT_NEEDS_REASON) && entry->motive == LB_MOTIVE_NONE;

    if (!check_state(lot, entry, error) || !lb_lot_check_stored(lot, entry, error) ||
        !lb_text_check(entry->who, _("The name"), true, LB_TEXT_NAME, error) ||
        !lb_text_check(entry->instrument, _("The instrument"), false, LB_TEXT_NOTE, error) ||
        !lb_text_check(entry->text, reason ? _("The reason") : _("The note"), reason, LB_TEXT_NOTE,
                       error))
        return false;
    switch (entry->kind) {
    case LB_ENTRY_FINDING:
        return check_finding(lot, unit, entry, error);
    case LB_ENTRY_ANSWER:
        return check_answer(lot, unit, entry, error);
    case LB_ENTRY_SERIAL:
        return check_serial(lot, entry, error);
    case LB_ENTRY_WITHDRAWAL:
        return check_target(lot, entry, error);
    case LB_ENTRY_PHOTO:
        return entry->target == NULL || check_target(lot, entry, error);
    case LB_ENTRY_REPLACEMENT:
        return check_replacement(lot, unit, entry, error);
    case LB_ENTRY_CONDITION:
        return lb_standard_find_condition(lot->standard, entry->name) != NULL ||
               lb_fail(error, LB_ERROR_INVALID, _("The standard has no condition “%s”"),
                       entry->name);
    case LB_ENTRY_CLOSING:
        return check_closing(lot, entry, error);
    case LB_ENTRY_DISPOSITION:
        return lb_disposition_check(lot, entry, error) && lb_disposition_bind(lot, entry, error);
    case LB_ENTRY_REVIEW:
    case LB_ENTRY_APPROVAL:
        return lb_disposition_bind(lot, entry, error);
    default:
        return true;
    }
}
