#include "ledger/lb-ledger-fixture-check.h"

#include "ledger/lb-ledger-add.h"
#include "ledger/lb-ledger-entries.h"
#include "ledger/lb-ledger-lots.h"

static bool reopen_unit(LbLedger *self, const char *name, const LbEntry *check, GString *closed,
                        GError **error)
{
    g_auto(GStrv) parts = g_strsplit(name, " ", 2);
    g_autoptr(LbLot) lot = lb_ledger_load_lot(self, parts[0], error);
    const LbUnit *unit =
        lot != NULL ? lb_lot_get_unit(lot, (uint32_t)g_ascii_strtoull(parts[1], NULL, 10)) : NULL;

    if (unit == NULL)
        return false;
    if (lot->closing != NULL && lot->voiding == NULL && strstr(closed->str, lot->report_no) == NULL)
        lb_text_append(closed, ", ", lot->report_no);
    if (lot->closing != NULL || lot->voiding != NULL)
        return true;
    for (size_t i = 0; i < unit->entries->len; i++) {
        const LbEntry *earlier = unit->entries->pdata[i];

        if (earlier->finding == NULL || earlier->withdrawn_by != NULL ||
            !g_str_equal(earlier->step, LB_STEP_ELECTRICAL))
            continue;

        g_autoptr(LbEntry) withdrawal = lb_entry_new_withdrawal(earlier, check->text);

        withdrawal->motive = LB_MOTIVE_FIXTURE_CHECK;
        if (!lb_ledger_add(self, lot, &withdrawal, error))
            return false;
    }

    g_autoptr(LbEntry) test =
        lb_entry_new(LB_ENTRY_TEST, unit->number, LB_STEP_ELECTRICAL, check->text);

    test->name = g_strdup(lb_outcome_name(LB_OUTCOME_FIXTURE_ERROR));
    test->source = check->source;
    test->observer = check->observer;
    test->instrument = g_strdup(check->instrument);
    test->motive = LB_MOTIVE_FIXTURE_CHECK;
    return lb_ledger_add(self, lot, &test, error);
}

bool lb_ledger_record_fixture_check(LbLedger *self, LbEntry *entry, char **closed, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(LbEntry) check = entry;
    g_autoptr(GString) closed_lots = g_string_new(NULL);
    g_auto(LbTransaction) transaction = lb_ledger_begin(self);
    g_auto(LbStreak) streak = lb_ledger_read_streak(self);

    *closed = NULL;
    if (check->source == LB_SOURCE_SIMULATOR && !self->practice)
        return lb_fail(error, LB_ERROR_REFUSED,
                       _("Results from the simulator go only into the practice ledger"));
    lb_ledger_store_entry(self, NULL, check);
    /* Only a fault that the check named shows that the fixture is to blame. */
    for (size_t i = 0; i < streak.units->len && g_strcmp0(check->target, streak.fault) == 0; i++) {
        if (!reopen_unit(self, streak.units->pdata[i], check, closed_lots, error))
            return false;
    }
    if (!lb_ledger_commit(self, &transaction, error))
        return false;
    *closed = closed_lots->len > 0 ? g_strdup(closed_lots->str) : NULL;
    return true;
}
