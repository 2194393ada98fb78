#include "history/lb-ledger-overlooked.h"

#include "ledger/lb-ledger-entries.h"
#include "ledger/lb-ledger-lots.h"
#include "ledger/lb-ledger-presentations.h"
#include "lot/lb-goods-words.h"

/* Only a lot with an uncounted failure, a correction or a twin is worth reading. */
static const char select_candidates[] =
    "SELECT lot.id FROM lot_result AS result CROSS JOIN lot ON lot.id = result.lot "
    "WHERE holds IS NULL AND verdict = 'accept' AND NOT EXISTS (SELECT 1 FROM entry INDEXED BY "
    "entry_decisions WHERE entry.lot = lot.id AND " LB_IS_DECISION " AND " LB_STANDS " AND "
    "(kind IN ('disposition', 'void') OR observer <> 'unstated')) AND ("
    "(SELECT total(failed) FROM item_result WHERE item_result.lot = lot.id) > "
    "(SELECT total(nonconforming) FROM class_result WHERE class_result.lot = lot.id) OR "
    "EXISTS (SELECT 1 FROM entry INDEXED BY entry_corrections WHERE entry.lot = lot.id AND "
    "kind IN ('withdrawal', 'retest')) OR "
    "(SELECT count(*) FROM lot_number WHERE number = squeeze(lot_no)) > 1) ORDER BY at_us, lot.id";

static void overlooked_free(void *data)
{
    LbOverlooked *overlooked = data;

    g_free(overlooked->lot_id);
    g_free(overlooked->text);
    g_free(overlooked);
}

static bool look_again(LbLedger *self, const char *id, GPtrArray *found, GError **error)
{
    g_autoptr(LbLot) lot = lb_ledger_load_lot(self, id, error);
    bool presented = false;

    if (lot == NULL || !lb_ledger_was_presented_before(self, lot, &presented, error))
        return false;

    g_autofree char *why = lb_describe_holds(
        lot, lb_lot_weigh_defects(lot) | (presented ? LB_HOLD_BIT(LB_HOLD_PRESENTED_BEFORE) : 0));

    if (*why != '\0') {
        LbOverlooked *overlooked = g_new(LbOverlooked, 1);

        *overlooked = (LbOverlooked){
            g_strdup(lot->id),
            g_strdup_printf(
                _("Lot %s (%s) was released by an earlier Lotbench, and would be held today. %s"),
                lot->delivery.lot_no, lot->report_no, g_strdelimit(why, "\n", ' '))};
        g_ptr_array_add(found, overlooked);
    }
    return true;
}

GPtrArray *lb_ledger_list_overlooked(LbLedger *self, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(GPtrArray) found = g_ptr_array_new_with_free_func(overlooked_free);
    g_autoptr(LbQuery) query = lb_query_new(&self->db, select_candidates, LB_NO_VALUES);

    while (lb_query_next(query)) {
        if (!look_again(self, lb_query_text(query), found, error))
            return NULL;
    }
    return lb_db_check(&self->db, error) ? g_steal_pointer(&found) : NULL;
}
