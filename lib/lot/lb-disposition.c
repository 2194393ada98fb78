#include "lot/lb-disposition.h"

/* An entry's name is such as "concession=250 scrap=2 units=3,17". */
#define CONCEDED " units="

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

bool lb_disposition_concede_units(LbEntry *entry, const char *list, GError **error)
{
    g_return_val_if_fail(entry != NULL && entry->kind == LB_ENTRY_DISPOSITION, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *folded = lb_text_fold(list);
    g_auto(GStrv) words = g_regex_split_simple("[\\s,;、#]+", folded, 0, 0);
    g_autoptr(GString) numbers = g_string_new(NULL);

    for (size_t i = 0; words[i] != NULL; i++) {
        uint32_t number = 0;

        if (*words[i] == '\0')
            continue;
        if (!lb_count_parse(words[i], 1, UINT32_MAX, &number, error))
            return false;
        lb_text_append(numbers, ",", lb_decimal_format(number, 0).text);
    }
    if (numbers->len > 0) {
        g_autofree char *quantities = entry->name;

        entry->name = g_strconcat(quantities, CONCEDED, numbers->str, NULL);
    }
    return true;
}

const char *lb_disposition_get_conceded(const char *text)
{
    const char *found = text != NULL ? strstr(text, CONCEDED) : NULL;

    return found != NULL ? found + strlen(CONCEDED) : NULL;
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
    for (const char *at = lb_disposition_get_conceded(text); at != NULL; at = strchr(at + 1, ','))
        self.conceded_units++;
    return self;
}

char *lb_disposition_describe(const LbDisposition *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    return join(self, true);
}

static bool check_conceded(const LbLot *lot, const LbEntry *entry, const LbDisposition *self,
                           GError **error)
{
    const char *list = lb_disposition_get_conceded(entry->name);
    g_auto(GStrv) numbers = g_strsplit(list != NULL ? list : "", ",", -1);

    if (self->conceded_units > self->quantities[LB_DISPOSITION_CONCESSION])
        return lb_fail(error, LB_ERROR_INVALID,
                       _("More defective units are named than the concession takes"));
    for (size_t i = 0; numbers[i] != NULL; i++) {
        const LbUnit *unit = lb_lot_get_unit(lot, (uint32_t)g_ascii_strtoull(numbers[i], NULL, 10));

        if (unit == NULL || !lb_lot_sets_aside(lot, unit))
            return lb_fail(error, LB_ERROR_INVALID, _("Unit %s is not one of those to set aside"),
                           numbers[i]);
        if (g_strv_contains((const char *const *)numbers + i + 1, numbers[i]))
            return lb_fail(error, LB_ERROR_INVALID, _("“%s” is listed twice"), numbers[i]);
    }
    return true;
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
    return check_conceded(lot, entry, &self, error);
}

char *lb_disposition_name_current(const LbLot *lot)
{
    g_return_val_if_fail(lot != NULL, NULL);

    g_autoptr(GPtrArray) current = lb_disposition_list_current(lot);
    GString *ids = g_string_new(NULL);

    for (size_t i = 0; i < current->len; i++)
        lb_text_append(ids, " ", ((const LbEntry *)current->pdata[i])->id);
    return g_string_free(ids, FALSE);
}

bool lb_disposition_bind(const LbLot *lot, LbEntry *entry, GError **error)
{
    g_return_val_if_fail(lot != NULL && entry != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *current = lb_disposition_name_current(lot);

    if (entry->target == NULL)
        entry->target = g_strdup(current);
    return g_str_equal(entry->target, current) ||
           lb_fail(error, LB_ERROR_REFUSED,
                   _("The disposition of lot %s has changed meanwhile. Look at the lot again"),
                   lot->delivery.lot_no);
}

/* Ledger format 1 did not name what was signed, so there the order of time tells. */
static bool is_of_current(const LbLot *lot, const LbEntry *signature)
{
    g_autofree char *ids = lb_disposition_name_current(lot);
    g_autoptr(GPtrArray) current = lb_disposition_list_current(lot);

    if (signature->target != NULL)
        return g_str_equal(signature->target, ids);
    return current->len == 0 ||
           (current->len == 1 && lb_entry_compare_times(&current->pdata[0], &signature) < 0 &&
            ((const LbEntry *)current->pdata[0])->observer == LB_OBSERVER_UNSTATED);
}

bool lb_signature_has_lapsed(const LbLot *lot, const LbEntry *entry)
{
    g_return_val_if_fail(lot != NULL && entry != NULL, true);

    return (entry->kind == LB_ENTRY_REVIEW || entry->kind == LB_ENTRY_APPROVAL) &&
           (lot->voiding != NULL || !is_of_current(lot, entry));
}

const LbEntry *lb_lot_find_signature(const LbLot *lot, LbEntryKind kind)
{
    g_return_val_if_fail(lot != NULL, NULL);
    g_return_val_if_fail(kind == LB_ENTRY_REVIEW || kind == LB_ENTRY_APPROVAL, NULL);

    const LbEntry *latest = NULL;

    for (size_t i = 0; lot->voiding == NULL && i < lot->entries->len; i++) {
        const LbEntry *entry = lot->entries->pdata[i];

        if (entry->kind == kind && !entry->is_unsigned && is_of_current(lot, entry) &&
            (latest == NULL || lb_entry_compare_times(&latest, &entry) < 0))
            latest = entry;
    }
    return latest;
}

GPtrArray *lb_disposition_list_current(const LbLot *lot)
{
    g_return_val_if_fail(lot != NULL, NULL);

    GPtrArray *current = g_ptr_array_new();

    for (size_t i = 0; i < lot->entries->len; i++) {
        LbEntry *entry = lot->entries->pdata[i];

        if (entry->kind != LB_ENTRY_DISPOSITION || entry->is_unsigned)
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
