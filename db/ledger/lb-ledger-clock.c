#include "ledger/lb-ledger-clock.h"

#include "base/lb-decimal.h"
#include "sqlite/lb-ledger-private.h"

/* A time service steps a running clock by less. */
#define SLACK_US G_TIME_SPAN_MINUTE

static int64_t find_later(LbLedger *self, LbTime now)
{
    const int64_t latest = lb_db_get_int(&self->db, "SELECT at_us FROM clock", LB_NO_VALUES);

    return latest - SLACK_US > now.utc_us ? latest : LB_UNSET;
}

char *lb_ledger_describe_clock(LbLedger *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    const LbTime now = lb_time_now();
    const int64_t later = find_later(self, now);

    if (later == LB_UNSET)
        return NULL;

    g_autofree char *shown = lb_time_format(now, "%F %H:%M");
    g_autofree char *recorded = lb_time_format((LbTime){later, now.offset_s}, "%F %H:%M");

    return g_strdup_printf(
        _("The clock says %s, but this bench has already recorded at %s. Set the "
          "clock first; until then lots are filed under the later day. If the "
          "clock is right, run lotbench-cli clock accept"),
        shown, recorded);
}

bool lb_ledger_accept_clock(LbLedger *self, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_auto(LbTransaction) transaction = lb_ledger_begin(self);

    g_info("The clock was accepted as right");
    lb_db_run(&self->db, "UPDATE clock SET at_us = ?", LB_VALUES(LB_INT(g_get_real_time())));
    return lb_ledger_commit(self, &transaction, error);
}

int64_t lb_ledger_note_time(LbLedger *self, LbTime now)
{
    g_return_val_if_fail(self != NULL, LB_UNSET);

    lb_db_run(&self->db, "UPDATE clock SET at_us = ?1 WHERE at_us < ?1",
              LB_VALUES(LB_INT(now.utc_us)));
    return find_later(self, now);
}
