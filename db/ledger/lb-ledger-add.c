#include "ledger/lb-ledger-add.h"

#include "ledger/lb-ledger-entries.h"
#include "ledger/lb-ledger-results.h"
#include "ledger/lb-ledger-seal.h"
#include "ledger/lb-ledger-streak.h"
#include "lot/lb-lot-check.h"

static bool check_streak(LbLedger *self, const LbEntry *entry, GError **error)
{
    g_autofree char *fault = NULL;

    if (entry->kind != LB_ENTRY_FINDING || g_strcmp0(entry->step, LB_STEP_ELECTRICAL) != 0)
        return true;
    if (!lb_ledger_find_streak(self, &fault, error))
        return false;
    return fault == NULL ||
           lb_fail(error, LB_ERROR_REFUSED,
                   _("Three units in a row show the same fault (%s). Check the fixture first"),
                   fault);
}

/* Without its picture the lot could be neither verified nor sent. */
static bool check_photo(LbLedger *self, const LbEntry *entry, GError **error)
{
    if (entry->kind != LB_ENTRY_PHOTO ||
        lb_db_get_int(&self->db, "SELECT 1 FROM blob WHERE sha256 = ?",
                      LB_VALUES(LB_TEXT(entry->name))) != 0)
        return true;
    return lb_db_check(&self->db, error) &&
           lb_fail(error, LB_ERROR_INVALID, _("The photo or document %s is missing"), entry->name);
}

bool lb_ledger_add(LbLedger *self, LbLot *lot, LbEntry **entry, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(lot != NULL, false);
    g_return_val_if_fail(entry != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    LbEntry *added = *entry;
    const bool was_open = lot->closing == NULL && lot->voiding == NULL;

    if (added->who == NULL)
        added->who = g_strdup(lot->inspector);
    if (!lb_lot_check(lot, added, error) || !check_streak(self, added, error) ||
        !check_photo(self, added, error))
        return false;
    lb_ledger_store_entry(self, lot->id, added);
    lb_lot_apply(lot, g_steal_pointer(entry));
    if (added->kind == LB_ENTRY_CLOSING)
        lb_ledger_store_results(self, lot);
    if (!was_open || lb_entry_kind_has(added->kind, LB_TRAIT_SEALED)) {
        lb_db_run(&self->db, "DELETE FROM open_lot WHERE lot = ?", LB_VALUES(LB_TEXT(lot->id)));
        lb_ledger_seal(self, lot->id, added, was_open);
    }
    return true;
}
