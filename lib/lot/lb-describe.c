#include "lot/lb-describe.h"

#include "checklist/lb-explain.h"
#include "lot/lb-disposition.h"

const char *lb_describe_verdict(LbVerdict verdict)
{
    static const char *const words[] = {
        [LB_VERDICT_OPEN] = N_("Not decided"),
        [LB_VERDICT_ACCEPT] = N_("Accepted"),
        [LB_VERDICT_REJECT] = N_("Rejected"),
    };

    return _(words[verdict]);
}

const char *lb_describe_outcome(LbOutcome outcome)
{
    static const char *const words[] = {
        [LB_OUTCOME_PENDING] = N_("Not inspected"),
        [LB_OUTCOME_PASS] = N_("Pass"),
        [LB_OUTCOME_FAIL] = N_("Fail"),
        [LB_OUTCOME_FIXTURE_ERROR] = N_("Fixture error"),
    };

    return _(words[outcome]);
}

const char *lb_describe_source(LbSource source)
{
    static const char *const words[] = {
        [LB_SOURCE_FIXTURE] = N_("Fixture"),
        [LB_SOURCE_SIMULATOR] = N_("Simulator"),
        [LB_SOURCE_MANUAL] = N_("By hand"),
        [LB_SOURCE_IMPORTED] = N_("Imported"),
    };

    return _(words[source]);
}

const char *lb_describe_kind(LbEntryKind kind)
{
    static const char *const words[LB_ENTRY_KIND_COUNT] = {
        [LB_ENTRY_ANSWER] = N_("Step confirmed"),
        [LB_ENTRY_FINDING] = N_("Finding"),
        [LB_ENTRY_SERIAL] = N_("Serial number"),
        [LB_ENTRY_TEST] = N_("Electrical test"),
        [LB_ENTRY_PHOTO] = N_("Photo"),
        [LB_ENTRY_WITHDRAWAL] = N_("Withdrawn"),
        [LB_ENTRY_RETEST] = N_("Retest"),
        [LB_ENTRY_REPLACEMENT] = N_("Unit replaced"),
        [LB_ENTRY_CONDITION] = N_("Room conditions"),
        [LB_ENTRY_HANDOVER] = N_("Change of inspector"),
        [LB_ENTRY_CLOSING] = N_("Closed"),
        [LB_ENTRY_DISPOSITION] = N_("Disposition"),
        [LB_ENTRY_REVIEW] = N_("Reviewed"),
        [LB_ENTRY_APPROVAL] = N_("Approved"),
        [LB_ENTRY_VOID] = N_("Void"),
        [LB_ENTRY_FIXTURE_CHECK] = N_("Fixture check"),
        [LB_ENTRY_SWITCH] = N_("Switching"),
        [LB_ENTRY_HOLD] = N_("Held"),
        [LB_ENTRY_MERGE] = N_("Suppliers merged"),
        [LB_ENTRY_LEAD] = N_("PIN set"),
        [LB_ENTRY_RETIREMENT] = N_("Retired"),
    };

    return _(words[kind]);
}

const char *lb_describe_class_id(const char *id)
{
    static const char *const usual[] = {N_("Critical"), N_("Major"), N_("Minor")};

    for (size_t i = 0; i < G_N_ELEMENTS(usual); i++) {
        if (g_ascii_strcasecmp(id, usual[i]) == 0)
            return _(usual[i]);
    }
    return id;
}

const char *lb_describe_lot(const LbLot *lot)
{
    g_return_val_if_fail(lot != NULL, NULL);

    if (lot->voiding != NULL)
        return _("Void");
    return lot->closing != NULL ? lb_describe_verdict(lb_lot_get_verdict(lot)) : _("In progress");
}

char *lb_describe_place(const LbLot *lot, uint32_t position)
{
    g_return_val_if_fail(lot != NULL, NULL);

    const LbPlace place = lb_packing_locate(&lot->model->packing, position);

    return g_strdup_printf(_("Carton %u, stack %u, tray %u, pocket %u"), place.carton, place.stack,
                           place.tray, place.pocket);
}

char *lb_describe_classes(const LbLot *lot, uint32_t classes)
{
    g_return_val_if_fail(lot != NULL, NULL);

    GString *codes = g_string_new(NULL);

    for (uint32_t i = 0; i < lot->standard->n_classes; i++) {
        if ((classes >> i & 1) != 0)
            lb_text_append(codes, ", ", lot->standard->classes[i].code);
    }
    return g_string_free(codes, FALSE);
}

char *lb_describe_failed_items(const LbUnit *unit)
{
    g_return_val_if_fail(unit != NULL, NULL);

    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    GString *items = g_string_new(NULL);

    for (size_t i = 0; i < unit->entries->len; i++) {
        const LbEntry *entry = unit->entries->pdata[i];

        if (lb_entry_is_defect(entry) &&
            g_hash_table_add(seen, GUINT_TO_POINTER(entry->finding->item)))
            lb_text_append(items, ", ", lb_decimal_format(entry->finding->item, 0).text);
    }
    return g_string_free(items, FALSE);
}

char *lb_describe_finding(const LbEntry *entry)
{
    g_return_val_if_fail(entry != NULL, NULL);

    const LbFinding *finding = entry->finding;
    g_autofree char *size = lb_explain_size(finding);
    g_autofree char *why = lb_explain_judgement(finding);
    GString *text = g_string_new(NULL);

    g_string_printf(text, "%u %s", finding->item,
                    lb_bilingual_get(&finding->judgement.item->title));
    if (finding->judgement.item->zones[1] != NULL)
        g_string_append_printf(text, " (%s)", finding->zone);
    if (*size != '\0')
        lb_text_append(text, ", ", size);
    g_string_append_printf(text, _(". %s: %s"), lb_explain_result(finding->judgement.result), why);
    if (entry->text != NULL)
        g_string_append_printf(text, " (%s)", entry->text);
    return g_string_free(text, FALSE);
}

static char *describe_condition(const LbCondition *condition, const LbEntry *entry, bool *flagged)
{
    const LbLimit *limit = &condition->limit;
    const char *title = lb_bilingual_get(&limit->title);
    g_autofree char *range = lb_limit_describe(limit);

    if (entry == NULL || entry->value == LB_UNSET)
        return g_strdup_printf(_("%s not measured"), title);
    if (lb_limit_allows(limit, entry->value))
        return g_strdup_printf("%s %s %s", title, LB_MILLI(entry->value), limit->unit);
    *flagged = true;
    return g_strdup_printf(_("%s %s %s, OUTSIDE %s"), title, LB_MILLI(entry->value), limit->unit,
                           range);
}

char *lb_describe_conditions(const LbLot *lot, bool *flagged)
{
    g_return_val_if_fail(lot != NULL, NULL);
    g_return_val_if_fail(flagged != NULL, NULL);

    GString *text = g_string_new(NULL);

    *flagged = false;
    for (size_t i = 0; i < lot->standard->conditions->len; i++) {
        const LbCondition *condition = lot->standard->conditions->pdata[i];

        if (!lb_needs_met(condition->needs, lot->model))
            continue;

        g_autofree char *one = describe_condition(
            condition, lb_lot_find_latest(lot, LB_ENTRY_CONDITION, condition->limit.id), flagged);

        lb_text_append(text, "; ", one);
    }
    return g_string_free(text, FALSE);
}

char *lb_describe_disposition(const LbEntry *entry)
{
    g_return_val_if_fail(entry != NULL && entry->kind == LB_ENTRY_DISPOSITION, NULL);

    const LbDisposition disposition = lb_disposition_parse(entry->name);
    const char *conceded = lb_disposition_get_conceded(entry->name);
    g_autofree char *quantities = lb_disposition_describe(&disposition);

    return conceded != NULL
               ? g_strdup_printf(_("%s, with the defective units %s"), quantities, conceded)
               : g_steal_pointer(&quantities);
}

static char *describe_subject(const LbLot *lot, const LbEntry *entry)
{
    const LbEntry *target =
        lb_lot_find_entry(lot, entry->kind == LB_ENTRY_WITHDRAWAL ? entry->target : "");
    const LbCondition *condition = lb_standard_find_condition(lot->standard, entry->name);
    bool flagged = false;

    if (target != NULL && target->kind != LB_ENTRY_WITHDRAWAL)
        return lb_describe_entry(lot, target);
    switch (entry->kind) {
    case LB_ENTRY_ANSWER:
        return g_strdup(entry->step);
    case LB_ENTRY_TEST:
        return g_strdup(lb_entry_get_outcome(entry) != LB_OUTCOME_PENDING
                            ? lb_describe_outcome(lb_entry_get_outcome(entry))
                            : "");
    case LB_ENTRY_REPLACEMENT:
        return lb_describe_place(lot, (uint32_t)entry->value);
    case LB_ENTRY_CONDITION:
        return condition != NULL ? describe_condition(condition, entry, &flagged) : NULL;
    case LB_ENTRY_CLOSING:
        return g_strdup(lb_describe_verdict(lb_verdict_find(entry->name)));
    case LB_ENTRY_DISPOSITION:
        return lb_describe_disposition(entry);
    default:
        return NULL;
    }
}

char *lb_describe_reason(const LbEntry *entry)
{
    g_return_val_if_fail(entry != NULL, NULL);

    switch (entry->motive) {
    case LB_MOTIVE_UNDO:
        return g_strdup(_("Undone at the bench"));
    case LB_MOTIVE_UNDECIDED:
        return g_strdup(_("It was undecided"));
    case LB_MOTIVE_FIXTURE_CHECK:
        return g_strdup_printf(_("The fixture failed its check: %s"),
                               entry->text != NULL ? entry->text : "");
    case LB_MOTIVE_BY_HAND:
        return g_strdup(_("Not run: inspected by hand"));
    case LB_MOTIVE_UNLIKE_ORIGINAL:
        return g_strdup_printf(
            _("It resubmits report %s, but has another lot number or more units."), entry->text);
    default:
        return entry->kind == LB_ENTRY_HOLD
                   ? g_strdup_printf(
                         _("The same lot number was rejected or held in report %s, and this is "
                           "neither its resubmission nor declared as another delivery."),
                         entry->text)
                   : g_strdup(entry->text);
    }
}

char *lb_describe_entry(const LbLot *lot, const LbEntry *entry)
{
    g_return_val_if_fail(lot != NULL, NULL);
    g_return_val_if_fail(entry != NULL, NULL);

    if (entry->finding != NULL)
        return lb_describe_finding(entry);

    g_autofree char *subject = describe_subject(lot, entry);
    g_autofree char *reason = lb_describe_reason(entry);
    GString *text = g_string_new(subject);

    if (reason != NULL)
        lb_text_append(text, " — ", reason);
    if (entry->not_before_us != LB_UNSET) {
        g_autofree char *day = lb_time_format(lb_entry_get_earliest_time(entry), "%F");

        lb_text_append(text, " — ", "");
        g_string_append_printf(text, _("The clock was wrong: it was %s or later"), day);
    }
    if (entry->is_unsigned)
        lb_text_append(text, " — ",
                       _("UNSIGNED: no lead of this plant signed it, so it does not count"));
    return g_string_free(text, FALSE);
}

/* Up to the closing, the ledger's order is the inspector's own. */
static int compare_entries(const void *a, const void *b, void *closing_sequence)
{
    const LbEntry *first = *(const LbEntry *const *)a;
    const LbEntry *second = *(const LbEntry *const *)b;

    if (MIN(first->sequence, second->sequence) <= *(const int64_t *)closing_sequence)
        return (first->sequence > second->sequence) - (first->sequence < second->sequence);
    return lb_entry_compare_times(a, b);
}

GPtrArray *lb_lot_list_trail(const LbLot *lot, bool routine)
{
    g_return_val_if_fail(lot != NULL, NULL);

    GPtrArray *trail = g_ptr_array_new();

    for (size_t i = 0; i < lot->entries->len; i++) {
        LbEntry *entry = lot->entries->pdata[i];
        const bool plain =
            (entry->kind == LB_ENTRY_ANSWER && entry->text == NULL) ||
            entry->kind == LB_ENTRY_SERIAL ||
            (entry->kind == LB_ENTRY_TEST && !lb_outcome_is_trouble(lb_entry_get_outcome(entry)));

        if (routine || !plain)
            g_ptr_array_add(trail, entry);
    }
    g_ptr_array_sort_with_data(
        trail, compare_entries,
        &(int64_t){lot->closing != NULL ? lot->closing->sequence : INT64_MAX});
    return trail;
}

const char *lb_severity_title(LbSeverity severity, bool discontinued)
{
    static const char *const titles[] = {
        [LB_SEVERITY_NORMAL] = N_("Normal"),
        [LB_SEVERITY_TIGHTENED] = N_("Tightened"),
        [LB_SEVERITY_REDUCED] = N_("Reduced"),
    };

    return discontinued ? _("Discontinued") : _(titles[severity]);
}

const char *lb_order_title(LbEventKind order)
{
    if (order == LB_EVENT_APPROVE_REDUCED)
        return _("Approve reduced");
    return order == LB_EVENT_ORDER_NORMAL ? _("Return to normal")
                                          : _("Record the corrective action");
}

char *lb_describe_tally(const LbLot *lot, uint32_t class_index)
{
    g_return_val_if_fail(lot != NULL, NULL);

    const LbPlan *plan = &lot->plans[class_index];
    const LbTally tally = lb_lot_tally(lot, class_index);

    return g_strdup_printf(_("%s (%s): %u nonconforming, %u of %u inspected. Ac %u, Re %u"),
                           lb_bilingual_get(&lot->standard->classes[class_index].title),
                           lb_severity_title(plan->severity, false), tally.nonconforming,
                           tally.inspected, tally.due.n, tally.due.ac, tally.due.re);
}
