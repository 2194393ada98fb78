#include "ledger/lb-ledger-streak.h"

#include "sqlite/lb-ledger-private.h"

enum {
    STREAK = 3
};

void lb_streak_clear(LbStreak *streak)
{
    g_return_if_fail(streak != NULL);

    g_ptr_array_unref(streak->units);
    g_free(streak->fault);
    g_free(streak->diagnosis);
}

LbStreak lb_ledger_read_streak(LbLedger *self)
{
    g_return_val_if_fail(self != NULL, (LbStreak){0});

    LbStreak streak = {g_ptr_array_new_with_free_func(g_free), NULL, NULL};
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

    g_auto(LbStreak) streak = lb_ledger_read_streak(self);

    *diagnosis = streak.units->len >= STREAK ? g_steal_pointer(&streak.diagnosis) : NULL;
    return lb_db_check(&self->db, error);
}
