#include "ledger/lb-ledger-streak.h"

#include "ledger/lb-ledger-lots.h"
#include "sqlite/lb-ledger-private.h"

enum {
    STREAK = 3
};

/* The units whose latest tests, going back from the newest, all failed alike. */
typedef struct {
    GPtrArray *units; /* Of "lot unit". */
    char *fault;
    char *diagnosis;
} Streak;

static void streak_clear(Streak *streak)
{
    g_ptr_array_unref(streak->units);
    g_free(streak->fault);
    g_free(streak->diagnosis);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Streak, streak_clear)

static Streak read_streak(LbLedger *self)
{
    Streak streak = {g_ptr_array_new_with_free_func(g_free), NULL, NULL};
    g_autoptr(LbQuery) query = lb_query_new(
        &self->db,
        "SELECT lot || ' ' || unit, name = 'pass', target, text FROM entry INDEXED BY entry_tests "
        "WHERE kind IN ('test', 'fixture-check') AND bench = (SELECT code FROM bench ORDER BY seq "
        "DESC) "
        "AND iif(kind = 'test', name IN ('pass', 'fail'), name = 'pass' AND step = '" LB_CHECK_GOOD
        "') "
        "ORDER BY seq DESC",
        LB_NO_VALUES);

    while (lb_query_next(query)) {
        const char *unit = lb_query_text(query);
        const bool passed = lb_query_int(query) == 1;
        const char *fault = lb_query_text(query);

        if (unit != NULL && g_ptr_array_find_with_equal_func(streak.units, unit, g_str_equal, NULL))
            continue;
        if (passed || fault == NULL || (streak.fault != NULL && !g_str_equal(fault, streak.fault)))
            break;
        if (streak.fault == NULL) {
            streak.fault = g_strdup(fault);
            streak.diagnosis = lb_query_dup(query);
        }
        g_ptr_array_add(streak.units, g_strdup(unit));
    }
    return streak;
}

bool lb_ledger_find_streak(LbLedger *self, char **diagnosis, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_auto(Streak) streak = read_streak(self);

    *diagnosis = streak.units->len >= STREAK ? g_steal_pointer(&streak.diagnosis) : NULL;
    return lb_db_check(&self->db, error);
}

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

    g_autofree char *reason = g_strdup_printf(_("The fixture failed its check: %s"), check->text);

    for (size_t i = 0; i < unit->entries->len; i++) {
        const LbEntry *earlier = unit->entries->pdata[i];

        if (earlier->finding == NULL || earlier->withdrawn_by != NULL ||
            !g_str_equal(earlier->step, LB_STEP_ELECTRICAL))
            continue;

        g_autoptr(LbEntry) withdrawal = lb_entry_new_withdrawal(earlier, reason);

        if (!lb_ledger_add(self, lot, &withdrawal, error))
            return false;
    }

    g_autoptr(LbEntry) test = lb_entry_new(LB_ENTRY_TEST, unit->number, LB_STEP_ELECTRICAL, reason);

    test->name = g_strdup(lb_outcome_name(LB_OUTCOME_FIXTURE_ERROR));
    test->source = check->source;
    return lb_ledger_add(self, lot, &test, error);
}

bool lb_ledger_record_fixture_check(LbLedger *self, LbEntry *entry, char **closed, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(LbEntry) check = entry;
    g_autoptr(GString) closed_lots = g_string_new(NULL);
    g_auto(LbTransaction) transaction = lb_ledger_begin(self);
    g_auto(Streak) streak = read_streak(self);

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
