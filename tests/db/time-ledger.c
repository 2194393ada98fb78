/* Times what the window does on each of the ledgers, in turn, so that all meet the same load:
 * time-ledger FILE... Prints a line for each job: its median microseconds on each, and its name. */
#include "history/lb-ledger-list.h"
#include "history/lb-ledger-switching.h"
#include "lb-test-ledger.h"
#include "ledger/lb-ledger-receipts.h"

enum {
    ROUNDS = 31,
    SCREEN_ROWS = 50,
};

static void open_lot(LbLedger *ledger)
{
    g_autoptr(LbLot) lot = lb_test_lot(ledger, "New", 432);

    for (uint32_t i = 0; i < lot->standard->n_classes; i++) {
        const LbSubject subject = {"Supplier A", LB_TEST_MODEL, lot->standard->classes[i].id};
        g_autoptr(LbStanding) standing = lb_ledger_get_standing(ledger, &subject, NULL);

        g_assert_cmpuint(standing->recent->len, ==, 10);
    }
}

static void list_lots(LbLedger *ledger)
{
    g_autoptr(GArray) waiting = lb_ledger_list_waiting(ledger, NULL, SCREEN_ROWS, NULL);
    g_autoptr(LbLotList) open = lb_ledger_list_lots(
        ledger, &(LbLotFilter){.state = LB_LOTS_OPEN, .limit = SCREEN_ROWS}, NULL);
    g_autoptr(LbLotList) ended = lb_ledger_list_lots(
        ledger, &(LbLotFilter){.state = LB_LOTS_ENDED, .limit = SCREEN_ROWS}, NULL);

    g_assert_true(waiting != NULL && open != NULL && ended->rows->len == SCREEN_ROWS);
}

/* Processor time, so that the wait for the disk, which is the same on any ledger, hides nothing. */
static int64_t read_clock(void)
{
    struct timespec now;

    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (int64_t)now.tv_sec * G_USEC_PER_SEC + now.tv_nsec / 1000;
}

static int compare(const void *a, const void *b)
{
    return (*(const int64_t *)a > *(const int64_t *)b) -
           (*(const int64_t *)a < *(const int64_t *)b);
}

static void measure(const char *name, void (*job)(LbLedger *), size_t n, char *const *paths)
{
    g_autofree int64_t *times = g_new(int64_t, n * ROUNDS);

    for (size_t round = 0; round < ROUNDS; round++) {
        for (size_t i = 0; i < n; i++) {
            /* A new connection has nothing in its cache. */
            g_autoptr(LbLedger) ledger = lb_ledger_open(paths[i], LB_LEDGER_EXISTING, NULL);
            const int64_t start = read_clock();

            g_assert_nonnull(ledger);
            job(ledger);
            times[i * ROUNDS + round] = read_clock() - start;
        }
    }
    for (size_t i = 0; i < n; i++) {
        qsort(&times[i * ROUNDS], ROUNDS, sizeof *times, compare);
        g_print("%" PRId64 " ", times[i * ROUNDS + ROUNDS / 2]);
    }
    g_print("%s (processor time)\n", name);
}

int main(int argc, char **argv)
{
    measure("First screen of the lot list", list_lots, (size_t)argc - 1, argv + 1);
    measure("Opening a lot, with the reasons for its severities", open_lot, (size_t)argc - 1,
            argv + 1);
    return 0;
}
