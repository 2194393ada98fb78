#include "workload.h"

#include "history/lb-ledger-list.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    LOT_SIZE = 3,
    POINTS_ON_A_LEDGER = 10,
};

static bool record_unit(LbLedger *ledger, LbLot *lot, uint32_t unit, GError **error)
{
    g_autoptr(GPtrArray) entries = lb_entry_array_new();
    LbEntry *spot = lb_test_finding(unit, LB_STEP_ALL, 1);

    spot->finding->x = spot->finding->y = 200;
    g_ptr_array_add(entries,
                    lb_entry_new(LB_ENTRY_SERIAL, unit, NULL, lb_decimal_format(unit, 0).text));
    g_ptr_array_add(entries, spot);
    g_ptr_array_add(entries, lb_test_answer(unit));
    return lb_ledger_record_all(ledger, lot, entries, NULL, error);
}

bool workload_step(LbLedger *ledger, GError **error)
{
    g_autofree char *id = NULL;

    if (!lb_ledger_find_latest_open(ledger, &id, error))
        return false;

    g_autoptr(LbLot) lot = id != NULL ? lb_ledger_load_lot(ledger, id, error)
                                      : lb_test_try_lot(ledger, "Supplier A", "A", LOT_SIZE, error);

    if (lot == NULL || id == NULL)
        return lot != NULL;

    const uint32_t done = lb_lot_count_units(lot).examined;

    return done < LOT_SIZE ? record_unit(ledger, lot, done + 1, error)
                           : lb_ledger_close_lot(ledger, lot, NULL, error);
}

int64_t workload_check(LbLedger *ledger)
{
    lb_test_verify(ledger);
    g_assert_cmpint(lb_test_count(ledger,
                                  "SELECT count(*) FROM (SELECT 1 FROM entry WHERE unit > 0 "
                                  "GROUP BY lot, unit HAVING count(*) <> 3)"),
                    ==, 0);
    g_assert_cmpint(lb_test_count(ledger, "SELECT count(*) FROM plan"), ==,
                    2 * lb_test_count(ledger, "SELECT count(*) FROM lot"));
    return lb_test_count(ledger, "SELECT count(*) + (SELECT count(*) FROM lot) FROM entry "
                                 "WHERE kind IN ('answer', 'closing')");
}

/* Acknowledges each step with a byte. */
static G_NORETURN void write_for_ever(const char *name, int pipe_end)
{
    LbLedger *ledger = lb_test_ledger(name);

    while (workload_step(ledger, NULL) && write(pipe_end, "+", 1) == 1)
        continue;
    _exit(1);
}

/* The point is some steps in, and then a share of the time that a step takes here. */
static int64_t kill_writer(const char *name, GRand *random)
{
    const int64_t steps = g_rand_int_range(random, 0, 4);
    const uint32_t seed = g_rand_int(random);
    const int64_t start = g_get_monotonic_time();
    static int64_t step_us = 5000;
    int64_t acknowledged = 0;
    int ends[2];
    int status = 0;
    char byte = 0;

    g_assert_cmpint(pipe(ends), ==, 0);

    const pid_t writer = fork();

    g_assert_cmpint(writer, >=, 0);
    if (writer == 0) {
        g_random_set_seed(seed); /* Or every writer would make the same ids. */
        close(ends[0]);
        write_for_ever(name, ends[1]);
    }
    close(ends[1]);
    while (acknowledged < steps && read(ends[0], &byte, 1) == 1)
        acknowledged++;
    if (steps > 0)
        step_us = (g_get_monotonic_time() - start) / steps;
    g_usleep((gulong)(g_rand_double(random) * (double)step_us));
    kill(writer, SIGKILL);
    g_assert_cmpint(waitpid(writer, &status, 0), ==, writer);
    g_assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
    while (read(ends[0], &byte, 1) == 1)
        acknowledged++;
    close(ends[0]);
    return acknowledged;
}

uint32_t workload_kill(uint32_t points)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    uint32_t in_commit = 0;
    int64_t held = 0;

    for (uint32_t point = 0; point < points; point++) {
        g_autofree char *name = g_strdup_printf("killed-%u", point / POINTS_ON_A_LEDGER);
        g_autofree char *path = lb_test_path(name);
        g_autofree char *journal = g_strconcat(path, "-journal", NULL);
        const int64_t due =
            (point % POINTS_ON_A_LEDGER != 0 ? held : 0) + kill_writer(name, random);

        in_commit += g_file_test(journal, G_FILE_TEST_EXISTS) != FALSE;

        g_autoptr(LbLedger) ledger = lb_test_ledger(name);

        /* One more may have been committed and not yet acknowledged. */
        held = workload_check(ledger);
        g_assert_cmpint(held, >=, due);
        g_assert_cmpint(held, <=, due + 1);
    }
    return in_commit;
}
