/* Apart from lb-ledger-sync.c, so that the window need not load libpq. */
#include "sync/lb-ledger-sync.h"

#include "sqlite/lb-ledger-private.h"

bool lb_ledger_get_sync_status(LbLedger *self, LbSyncStatus *status, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(status != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(LbQuery) query = lb_query_new(
        &self->db,
        "SELECT at_us, offset_s, (SELECT count(*) FROM seal WHERE seq > sync_mark.seal AND "
        "entry NOT IN (SELECT entry FROM synced)) FROM sync_mark",
        LB_NO_VALUES);

    *status = (LbSyncStatus){0};
    if (lb_query_next(query)) {
        status->succeeded.utc_us = lb_query_int(query);
        status->succeeded.offset_s = (int32_t)lb_query_int(query);
        status->waiting = lb_query_count(query);
    }
    return lb_db_check(&self->db, error);
}
