#include "ledger/lb-ledger-presentations.h"

#include "ledger/lb-ledger-add.h"
#include "ledger/lb-ledger-entries.h"
#include "ledger/lb-ledger-lots.h"
#include "ledger/lb-ledger-suppliers.h"
#include "lot/lb-goods.h"
#include "sqlite/lb-ledger-private.h"

static void lot_free(void *lot)
{
    lb_lot_free(lot);
}

static GPtrArray *load_others(LbLedger *self, const LbDelivery *delivery, const char *own_id,
                              GError **error)
{
    g_autoptr(GPtrArray) lots = g_ptr_array_new_with_free_func(lot_free);
    g_autofree char *family = lb_ledger_find_family(self, delivery->supplier);
    g_autoptr(LbQuery) query =
        lb_query_new(&self->db,
                     "SELECT id FROM lot_number CROSS JOIN lot ON id = lot_number.lot WHERE number "
                     "= squeeze(?1) "
                     "AND +supplier_key IN " LB_KEYS_OF(
                         "?2") " AND model = ?3 COLLATE NOCASE AND id IS NOT ?4 "
                               "AND NOT EXISTS (SELECT 1 FROM entry INDEXED BY entry_voids WHERE "
                               "entry.lot = lot_number.lot AND kind = 'void' AND " LB_STANDS
                               ") ORDER BY at_us, id",
                     LB_VALUES(LB_TEXT(delivery->lot_no), LB_TEXT(family), LB_TEXT(delivery->model),
                               LB_TEXT(own_id)));

    while (lb_query_next(query)) {
        LbLot *lot = lb_ledger_load_lot(self, lb_query_text(query), error);

        if (lot == NULL)
            return NULL;
        g_ptr_array_add(lots, lot);
    }
    return lb_db_check(&self->db, error) ? g_steal_pointer(&lots) : NULL;
}

GPtrArray *lb_ledger_list_presentations(LbLedger *self, const LbDelivery *delivery, GError **error)
{
    g_return_val_if_fail(self != NULL && delivery != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    return load_others(self, delivery, NULL, error);
}

#define WITH_LINE_OF_1                                                                             \
    "WITH RECURSIVE line (id) AS (SELECT ?1 UNION SELECT resubmits FROM lot JOIN line USING "      \
    "(id)) "

/* Through any number of resubmissions. */
static bool descends_from(LbLedger *self, const LbLot *lot, const LbLot *original)
{
    return lb_db_get_int(&self->db, WITH_LINE_OF_1 "SELECT 1 FROM line WHERE id = ?2",
                         LB_VALUES(LB_TEXT(lot->id), LB_TEXT(original->id))) != 0;
}

/* The first presentation of the goods that a lot holds. */
typedef struct {
    int64_t row;
    int64_t opened_us;
    bool another_delivery;
} Origin;

static Origin find_origin(LbLedger *self, const LbLot *lot)
{
    g_autoptr(LbQuery) query =
        lb_query_new(&self->db,
                     WITH_LINE_OF_1 "SELECT lot.rowid, at_us, another_delivery FROM line JOIN lot "
                                    "USING (id) WHERE resubmits IS NULL",
                     LB_VALUES(LB_TEXT(lot->id)));
    Origin origin = {0};

    if (lb_query_next(query)) {
        origin.row = lb_query_int(query);
        origin.opened_us = lb_query_int(query);
        origin.another_delivery = lb_query_count(query) != 0;
    }
    return origin;
}

/* A declaration sets a delivery apart from those before it, not from those after. */
static bool are_declared_apart(LbLedger *self, const LbLot *a, const LbLot *b)
{
    const Origin first = find_origin(self, a);
    const Origin second = find_origin(self, b);

    return first.row != second.row &&
           (first.opened_us > second.opened_us ? first : second).another_delivery;
}

/* Whether `bad` calls for a hold on `lot`. One that was opened only after `lot` had been closed is
 * a later presentation, and says nothing of this one. */
static bool speaks_against(LbLedger *self, const LbLot *bad, const LbLot *lot)
{
    const bool ended_unsigned = bad->voiding != NULL && bad->voiding->is_unsigned;
    const uint32_t holds = ended_unsigned ? lb_lot_weigh_defects(bad) : lb_lot_get_goods(bad).holds;

    return (holds & LB_HOLDS_OF_DEFECTS) != 0 &&
           (lot->closing == NULL ||
            bad->opened.utc_us < lb_entry_get_earliest_time(lot->closing).utc_us) &&
           !descends_from(self, lot, bad) && !descends_from(self, bad, lot) &&
           !are_declared_apart(self, lot, bad);
}

static bool has_hold_for(const LbLot *lot, const LbLot *other)
{
    for (size_t i = 0; i < lot->entries->len; i++) {
        const LbEntry *entry = lot->entries->pdata[i];

        if (entry->kind == LB_ENTRY_HOLD && g_strcmp0(entry->target, other->id) == 0)
            return true;
    }
    return false;
}

bool lb_ledger_hold_for(LbLedger *self, LbLot *lot, const LbLot *other, LbMotive motive,
                        GError **error)
{
    g_return_val_if_fail(self != NULL && lot != NULL && other != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    if (lot->voiding != NULL || lb_lot_predates_statuses(lot) || has_hold_for(lot, other))
        return true;

    g_autoptr(LbEntry) hold = lb_entry_new(LB_ENTRY_HOLD, 0, NULL, other->report_no);

    hold->name = g_strdup(lb_hold_name(LB_HOLD_PRESENTED_BEFORE));
    hold->target = g_strdup(other->id);
    hold->who = g_strdup("Lotbench");
    hold->observer = LB_OBSERVER_LEDGER;
    hold->motive = motive;
    return lb_ledger_add(self, lot, &hold, error);
}

bool lb_ledger_compare_presentations(LbLedger *self, LbLot *lot, GError **error)
{
    g_return_val_if_fail(self != NULL && lot != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(GPtrArray) others = load_others(self, &lot->delivery, lot->id, error);

    for (size_t i = 0; others != NULL && i < others->len; i++) {
        LbLot *other = others->pdata[i];

        if ((speaks_against(self, other, lot) &&
             !lb_ledger_hold_for(self, lot, other, LB_MOTIVE_NONE, error)) ||
            (speaks_against(self, lot, other) &&
             !lb_ledger_hold_for(self, other, lot, LB_MOTIVE_NONE, error)))
            return false;
    }
    return others != NULL;
}

/* The lots with new records whose number another lot has too. After a merge, all such lots. */
static GStrv list_arrivals(LbLedger *self)
{
    g_autoptr(GStrvBuilder) ids = g_strv_builder_new();
    const bool merged =
        lb_db_get_int(
            &self->db,
            "SELECT 1 FROM entry INDEXED BY entry_merges CROSS JOIN seal ON seal.entry = id "
            "WHERE kind = 'merge' AND seal.seq > (SELECT compared FROM sync_mark)",
            LB_NO_VALUES) != 0;
    g_autoptr(LbQuery) query = lb_query_new(
        &self->db,
        merged ? "SELECT lot FROM lot_number WHERE number IN (SELECT number FROM lot_number GROUP "
                 "BY 1 HAVING count(*) > 1)"
               : "SELECT DISTINCT id FROM seal CROSS JOIN lot ON id = seal.lot WHERE "
                 "seq > (SELECT compared FROM sync_mark) AND "
                 "(SELECT count(*) FROM lot_number WHERE number = squeeze(lot_no)) > 1",
        LB_NO_VALUES);

    while (lb_query_next(query))
        g_strv_builder_add(ids, lb_query_text(query));
    return g_strv_builder_end(ids);
}

bool lb_ledger_compare_arrivals(LbLedger *self, bool *added, GError **error)
{
    g_return_val_if_fail(self != NULL && added != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    static const char last_seal[] = "SELECT max(seq) FROM seal";
    g_auto(LbTransaction) transaction = lb_ledger_begin(self);
    g_auto(GStrv) ids = list_arrivals(self);
    const int64_t before = lb_db_get_int(&self->db, last_seal, LB_NO_VALUES);

    for (size_t i = 0; ids[i] != NULL; i++) {
        g_autoptr(LbLot) lot = lb_ledger_load_lot(self, ids[i], error);

        if (lot == NULL || !lb_ledger_compare_presentations(self, lot, error))
            return false;
    }
    *added = lb_db_get_int(&self->db, last_seal, LB_NO_VALUES) != before;
    lb_db_run(&self->db, "UPDATE sync_mark SET compared = ?1 WHERE compared <> ?1",
              LB_VALUES(LB_INT(before)));
    return lb_ledger_commit(self, &transaction, error);
}

bool lb_ledger_was_presented_before(LbLedger *self, const LbLot *lot, bool *found, GError **error)
{
    g_return_val_if_fail(self != NULL && lot != NULL && found != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(GPtrArray) others = load_others(self, &lot->delivery, lot->id, error);

    *found = false;
    for (size_t i = 0; others != NULL && i < others->len; i++)
        *found |= speaks_against(self, others->pdata[i], lot);
    return others != NULL && lb_db_check(&self->db, error);
}
