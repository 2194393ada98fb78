#include "sync/lb-ledger-sync-status.h"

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
    /* A time in the future says only that a clock is wrong. */
    status->overdue = ABS(g_get_real_time() - status->succeeded.utc_us) > LB_SYNC_OVERDUE_US;
    return lb_db_check(&self->db, error);
}
