#include "lot/lb-disposition.h"

static const struct {
    const char *name;
    const char *title;
} kinds[LB_DISPOSITION_COUNT] = {
    {"stock", N_("To stock")}, {"return", N_("Return")}, {"concession", N_("Concession")},
    {"sort", N_("Sort")},      {"rework", N_("Rework")}, {"scrap", N_("Scrap")},
};

const char *lb_disposition_name(LbDispositionKind kind)
{
    return kinds[kind].name;
}

const char *lb_disposition_title(LbDispositionKind kind)
{
    return _(kinds[kind].title);
}

static char *join(const LbDisposition *self, bool for_people)
{
    GString *text = g_string_new(NULL);

    for (LbDispositionKind kind = 0; kind < LB_DISPOSITION_COUNT; kind++) {
        if (self->quantities[kind] == 0)
            continue;
        lb_text_append(text, for_people ? ", " : " ",
                       for_people ? lb_disposition_title(kind) : kinds[kind].name);
        g_string_append_printf(text, "%c%u", for_people ? ' ' : '=', self->quantities[kind]);
    }
    return g_string_free(text, FALSE);
}

LbEntry *lb_disposition_to_entry(const LbDisposition *self, const char *reason)
{
    g_return_val_if_fail(self != NULL, NULL);

    LbEntry *entry = lb_entry_new(LB_ENTRY_DISPOSITION, 0, NULL, reason);

    entry->name = join(self, false);
    return entry;
}

LbDisposition lb_disposition_parse(const char *text)
{
    g_auto(GStrv) words = g_strsplit_set(text != NULL ? text : "", " =", -1);
    LbDisposition self = {0};

    for (size_t i = 0; words[i] != NULL && words[i + 1] != NULL; i += 2) {
        for (LbDispositionKind kind = 0; kind < LB_DISPOSITION_COUNT; kind++) {
            if (g_str_equal(words[i], kinds[kind].name) &&
                !lb_count_parse(words[i + 1], 0, UINT32_MAX, &self.quantities[kind], NULL))
                g_warning("The disposition “%s” has a quantity that is no number", text);
        }
    }
    return self;
}

char *lb_disposition_describe(const LbDisposition *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    return join(self, true);
}

bool lb_disposition_check(const LbLot *lot, LbEntry *entry, GError **error)
{
    g_return_val_if_fail(lot != NULL, false);
    g_return_val_if_fail(entry != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    const LbDisposition self = lb_disposition_parse(entry->name);
    uint64_t total = 0;

    for (LbDispositionKind kind = 0; kind < LB_DISPOSITION_COUNT; kind++)
        total += self.quantities[kind];
    if (total != lot->delivery.size)
        return lb_fail(error, LB_ERROR_INVALID,
                       _("The quantities add up to %s, but the lot has %u units"),
                       lb_decimal_format((int64_t)total, 0).text, lot->delivery.size);
    if (self.quantities[LB_DISPOSITION_STOCK] > 0 && lb_lot_get_verdict(lot) != LB_VERDICT_ACCEPT)
        return lb_fail(error, LB_ERROR_REFUSED,
                       _("Units of a rejected lot go to stock only as a concession"));

    g_autoptr(GPtrArray) current = lb_disposition_list_current(lot);
    GString *replaced = g_string_new(NULL);

    for (size_t i = 0; i < current->len; i++)
        lb_text_append(replaced, " ", ((const LbEntry *)current->pdata[i])->id);
    g_free(entry->target);
    entry->target = g_string_free(replaced, FALSE);
    return true;
}

GPtrArray *lb_disposition_list_current(const LbLot *lot)
{
    g_return_val_if_fail(lot != NULL, NULL);

    GPtrArray *current = g_ptr_array_new();

    for (size_t i = 0; i < lot->entries->len; i++) {
        LbEntry *entry = lot->entries->pdata[i];

        if (entry->kind != LB_ENTRY_DISPOSITION)
            continue;
        for (guint k = current->len; entry->target != NULL && k-- > 0;) {
            if (strstr(entry->target, ((const LbEntry *)current->pdata[k])->id) != NULL)
                g_ptr_array_remove_index(current, k);
        }
        g_ptr_array_add(current, entry);
    }
    g_ptr_array_sort(current, lb_entry_compare_times);
    return current;
}
