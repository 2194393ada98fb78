/* A checkpoint must never change what the whole history says. */
#include "history/lb-ledger-replay.h"
#include "lb-test-ledger.h"
#include "ledger/lb-ledger-suppliers.h"

enum {
    ROUNDS = 750
};

static void run(LbLedger *ledger, const char *sql, int64_t first, int64_t second)
{
    lb_db_run(&ledger->db, sql, LB_VALUES(LB_INT(first), LB_INT(second)));
    g_assert_no_error(ledger->db.error);
}

static void count_lots(const LbSwitching *before G_GNUC_UNUSED, const LbEvent *event,
                       const LbSwitching *after G_GNUC_UNUSED, bool changed G_GNUC_UNUSED,
                       void *data)
{
    *(uint32_t *)data += event->kind <= LB_EVENT_REJECTED;
}

static void add_event(LbLedger *ledger, GRand *random, const LbSwitching *state, int32_t round)
{
    /* Good spells and bad ones, under an AQL that changes now and then. */
    const bool bad = g_rand_double(random) < (round / 60 % 3 == 2 ? 0.5 : 0.01);
    LbEventKind kind = bad ? LB_EVENT_REJECTED : LB_EVENT_ACCEPTED;

    if (state->discontinued)
        kind = LB_EVENT_RESUME;
    else if (lb_switching_allows(state, LB_EVENT_APPROVE_REDUCED) && round % 40 == 0)
        kind = LB_EVENT_APPROVE_REDUCED;
    lb_db_run(&ledger->db,
              "INSERT INTO history VALUES (?1, ?1, 's', 'm', 'c', ?, NULL, ?, ?, 32, ?)",
              LB_VALUES(LB_INT(round), LB_TEXT(lb_event_name(kind)),
                        LB_TEXT(lb_severity_name(state->severity)),
                        LB_TEXT(round / 200 % 2 == 0 ? "0.65" : "0.25"), LB_INT(bad)));
}

/* With a server, most rows get their place at once, and some only long after later ones. */
static void place(LbLedger *ledger, GRand *random, int32_t round)
{
    if (g_rand_int_range(random, 0, 10) != 0)
        run(ledger, "INSERT INTO synced VALUES (?, ?)", round, 2 * round);
    if (g_rand_int_range(random, 0, 7) == 0)
        run(ledger,
            "INSERT INTO synced SELECT entry, ?2 FROM history WHERE entry NOT IN "
            "(SELECT entry FROM synced) ORDER BY seq LIMIT 1",
            0, 2 * round + 1);
}

static void test_checkpoint(const void *server)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_auto(LbTransaction) transaction = lb_ledger_begin(ledger);
    uint32_t causes = 0;
    uint32_t read = 0;

    g_free(lb_ledger_store_supplier(ledger, "s"));
    lb_db_run(&ledger->db, "UPDATE sync_mark SET server = ?", LB_VALUES(LB_TEXT(server)));
    for (int32_t round = 1; round <= ROUNDS; round++) {
        read = 0;

        g_auto(LbSwitching) state =
            lb_history_replay(ledger, "s", "m", "c", LB_REPLAY_ADVANCE, count_lots, &read);

        g_assert_cmpint(read, >=, MIN(round - 1, LB_RECENT_LOTS));
        causes |= 1U << state.cause;
        add_event(ledger, random, &state, round);
        if (server != NULL)
            place(ledger, random, round);
        if (round % 7 == 0)
            g_assert_true(lb_history_check_checkpoint(ledger, "s", "m", "c"));
    }
    g_assert_cmpuint(read, <, 60);
    g_assert_true(causes >> LB_CAUSE_APPROVED & causes >> LB_CAUSE_RESUMED & 1);
}

static LbSeverity next_severity(LbLedger *ledger)
{
    g_autoptr(LbLot) lot = lb_test_lot(ledger, "next", 1);

    return lot->plans[0].severity;
}

static void test_voiding_behind_the_checkpoint(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(LbLot) first = lb_test_lot(ledger, "first", 1);

    /* Tightened by the first two, and kept so by a rejection in every five. */
    lb_test_finish(ledger, first, 1, LB_TEST_MAJOR_ITEM);
    for (uint32_t i = 0; i < 23; i++) {
        g_autoptr(LbLot) lot = lb_test_lot(ledger, lb_decimal_format(i, 0).text, 1);

        lb_test_finish(ledger, lot, i % 5 == 0, LB_TEST_MAJOR_ITEM);
    }
    g_assert_cmpint(next_severity(ledger), ==, LB_SEVERITY_TIGHTENED);
    g_assert_cmpint(lb_test_count(ledger, "SELECT count(*) FROM checkpoint"), ==, 2);
    /* Without the first, no two rejections lie within five lots. */
    lb_test_record(ledger, first, lb_entry_new(LB_ENTRY_VOID, 0, NULL, "Wrong model"));
    g_assert_cmpint(next_severity(ledger), ==, LB_SEVERITY_NORMAL);
    lb_test_verify(ledger);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_data_func("/replay/one-bench", NULL, test_checkpoint);
    g_test_add_data_func("/replay/shared", "server", test_checkpoint);
    g_test_add_func("/replay/voiding", test_voiding_behind_the_checkpoint);
    return g_test_run();
}
