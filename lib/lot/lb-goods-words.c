#include "lot/lb-goods-words.h"

#include "lot/lb-describe.h"

const char *lb_describe_status(LbStatus status)
{
    static const char *const words[LB_STATUS_COUNT] = {
        [LB_STATUS_OPEN] = N_("In progress"),  [LB_STATUS_VOID] = N_("Void"),
        [LB_STATUS_RELEASED] = N_("Released"), [LB_STATUS_HELD] = N_("Held"),
        [LB_STATUS_BLOCKED] = N_("Blocked"),   [LB_STATUS_SPLIT] = N_("Partly released"),
    };

    g_return_val_if_fail(status < LB_STATUS_COUNT, NULL);

    return _(words[status]);
}

char *lb_describe_goods(const LbGoods *goods, uint32_t lot_size)
{
    g_return_val_if_fail(goods != NULL, NULL);

    switch (goods->status) {
    case LB_STATUS_RELEASED:
    case LB_STATUS_SPLIT:
        return g_strdup_printf(_("%u of %u units may go to stock"), goods->released, lot_size);
    case LB_STATUS_HELD:
        return g_strdup(_("Do not use. The QA lead must decide"));
    case LB_STATUS_BLOCKED:
        return g_strdup(_("Do not use. None of it goes to stock"));
    case LB_STATUS_VOID:
        return g_strdup(_("This record releases nothing"));
    default:
        return g_strdup(goods->holds != 0 ? _("It will be held for the QA lead")
                                          : _("Nothing is released yet"));
    }
}

const char *lb_hold_title(LbHold hold)
{
    static const char *const words[LB_HOLD_COUNT] = {
        [LB_HOLD_REJECTED] = N_("Rejected"),
        [LB_HOLD_DEFECTS_SEEN] = N_("Uncounted defects"),
        [LB_HOLD_WITHDRAWN] = N_("Defects withdrawn"),
        [LB_HOLD_PRESENTED_BEFORE] = N_("Presented before"),
        [LB_HOLD_DISPUTED] = N_("Dispositions conflict"),
    };

    g_return_val_if_fail(hold < LB_HOLD_COUNT, NULL);

    return _(words[hold]);
}

static char *describe_class(const LbLot *lot, uint32_t index, LbHold hold)
{
    const char *title = lb_bilingual_get(&lot->standard->classes[index].title);
    const LbTally tally = lb_lot_tally(lot, index);

    if (hold == LB_HOLD_REJECTED)
        return g_strdup_printf(_("%s: %u nonconforming, where %u rejects the lot."), title,
                               tally.nonconforming, tally.due.re);
    if (hold == LB_HOLD_DEFECTS_SEEN)
        return g_strdup_printf(_("%s: %u seen to fail, of which the plan counts %u. If all "
                                 "counted, %u would reject the lot."),
                               title, tally.seen, tally.nonconforming, tally.due.re);
    return g_strdup_printf(_("%s: %u failed at first and had the defect withdrawn, and %u still "
                             "fail. If all counted, %u would reject the lot."),
                           title, tally.withdrawn, tally.seen, tally.due.re);
}

char *lb_describe_hold(const LbLot *lot, LbHold hold)
{
    g_return_val_if_fail(lot != NULL, NULL);

    g_autoptr(GPtrArray) sentences = g_ptr_array_new_with_free_func(g_free);

    if (hold == LB_HOLD_DISPUTED)
        return g_strdup(
            _("Leads on two benches disposed of it differently. A new disposition replaces both."));
    for (uint32_t i = 0; i < lot->standard->n_classes; i++) {
        if (lb_lot_weigh_class(lot, i) == LB_HOLD_BIT(hold))
            g_ptr_array_add(sentences, describe_class(lot, i, hold));
    }
    for (size_t i = 0; i < lot->entries->len; i++) {
        const LbEntry *entry = lot->entries->pdata[i];
        g_autofree char *text = entry->kind == LB_ENTRY_HOLD && lb_hold_find(entry->name) == hold
                                    ? lb_describe_reason(entry)
                                    : NULL;

        /* Two benches may have noticed the same. */
        if (text != NULL && !g_ptr_array_find_with_equal_func(sentences, text, g_str_equal, NULL))
            g_ptr_array_add(sentences, g_steal_pointer(&text));
    }
    g_ptr_array_add(sentences, NULL);
    return sentences->len > 1 ? g_strjoinv(" ", (GStrv)sentences->pdata)
                              : g_strdup(lb_hold_title(hold));
}

char *lb_describe_holds(const LbLot *lot, uint32_t holds)
{
    g_return_val_if_fail(lot != NULL, NULL);

    GString *text = g_string_new(NULL);

    for (LbHold hold = 0; hold < LB_HOLD_COUNT; hold++) {
        g_autofree char *one =
            (holds & LB_HOLD_BIT(hold)) != 0 ? lb_describe_hold(lot, hold) : NULL;

        if (one != NULL)
            lb_text_append(text, "\n", one);
    }
    return g_string_free(text, FALSE);
}

char *lb_describe_set_aside(const LbUnit *unit)
{
    g_return_val_if_fail(unit != NULL, NULL);

    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autoptr(GString) items = g_string_new(NULL);
    const char *diagnosis = "";

    for (size_t i = 0; i < unit->entries->len; i++) {
        const LbEntry *entry = unit->entries->pdata[i];

        if (entry->kind == LB_ENTRY_TEST && lb_entry_get_outcome(entry) == LB_OUTCOME_FAIL &&
            entry->text != NULL)
            diagnosis = entry->text;
        if (!lb_entry_is_defect(entry) ||
            !g_hash_table_add(seen, GUINT_TO_POINTER(entry->finding->item)))
            continue;
        lb_text_append(items, "; ", "");
        g_string_append_printf(items, "%u %s", entry->finding->item,
                               lb_bilingual_get(&entry->finding->judgement.item->title));
    }
    return items->len > 0 ? g_strdup(items->str)
                          : g_strdup_printf(_("Failed its electrical test: %s"), diagnosis);
}
