/* Readers never hold up a writer, and writers take turns. A patience of 0 turns any wait into a
 * failure, so nothing here depends on time. */
#include "history/lb-ledger-verify.h"
#include "lb-test-ledger.h"
#include "sqlite/lb-ledger-backup.h"

#include <glib/gstdio.h>

typedef struct {
    LbLedger *bench;
    LbLedger *other;
    LbLot *lot;
} Desk;

static void set_up(Desk *desk, const void *data G_GNUC_UNUSED)
{
    desk->bench = lb_test_ledger("ledger");
    desk->other = lb_test_ledger("ledger");
    desk->lot = lb_test_lot(desk->bench, "A1", 500);
    lb_ledger_set_patience(desk->bench, 0);
}

static void tear_down(Desk *desk, const void *data G_GNUC_UNUSED)
{
    lb_lot_free(desk->lot);
    lb_ledger_close(desk->other);
    lb_ledger_close(desk->bench);
}

static int64_t count_answers(LbLedger *ledger)
{
    return lb_test_count(ledger, "SELECT count(*) FROM entry WHERE kind = 'answer'");
}

static int64_t measure(const char *name)
{
    g_autofree char *path = lb_test_path(name);
    GStatBuf status;

    return g_stat(path, &status) == 0 ? status.st_size : -1;
}

static void test_reader_is_not_in_the_way(Desk *desk, const void *data G_GNUC_UNUSED)
{
    g_auto(LbTransaction) reading = lb_transaction_read(&desk->other->db);

    g_assert_cmpint(count_answers(desk->other), ==, 0);
    lb_test_record(desk->bench, desk->lot, lb_test_answer(1));
    g_assert_cmpint(count_answers(desk->other), ==, 0);
    g_assert_cmpint(measure("ledger-wal"), >, 0);
    g_assert_true(lb_transaction_commit(&reading, NULL));
    lb_test_record(desk->bench, desk->lot, lb_test_answer(2));
    g_assert_cmpint(count_answers(desk->other), ==, 2);
    /* With no reader at work, the main file alone is the whole ledger again. */
    g_assert_cmpint(measure("ledger-wal"), ==, 0);
}

/* The only way to be sure that an answer falls inside another connection's work. */
static int answer_meanwhile(void *data)
{
    Desk *desk = data;
    const uint32_t done = lb_lot_count_units(desk->lot).examined;

    if (done < desk->lot->n_units)
        lb_test_record(desk->bench, desk->lot, lb_test_answer(done + 1));
    return 0;
}

static void test_answers_during_backup_and_verify(Desk *desk, const void *data G_GNUC_UNUSED)
{
    g_autofree char *path = lb_test_path("backup");

    sqlite3_progress_handler(desk->other->db.handle, 1, answer_meanwhile, desk);
    g_assert_true(lb_ledger_backup(desk->other, path, NULL, NULL));

    const int64_t during_backup = count_answers(desk->bench);

    lb_test_verify(desk->other);
    g_assert_cmpint(during_backup, >, 0);
    g_assert_cmpint(count_answers(desk->bench), >, during_backup);

    g_autoptr(LbLedger) backup = lb_ledger_open(path, LB_LEDGER_READ, NULL);

    lb_test_verify(backup);
    g_assert_cmpint(count_answers(backup), <, during_backup);
    g_assert_cmpint(measure("backup-wal"), ==, -1);
}

static void assert_busy_but_readable(Desk *desk)
{
    g_autoptr(GError) error = NULL;
    int64_t version = 0;

    g_assert_false(lb_ledger_record(desk->bench, desk->lot, lb_test_answer(1), &error));
    g_assert_error(error, LB_ERROR, LB_ERROR_BUSY);
    g_assert_cmpuint(desk->lot->entries->len, ==, 0);
    g_assert_true(lb_ledger_get_foreign_version(desk->bench, &version, NULL));
    g_assert_true(lb_ledger_refresh_lot(desk->bench, desk->lot, NULL));
}

/* SQLite's own lock is free here, so only the turn keeps a commit away from a checkpoint. */
static void test_turn_keeps_writers_out(Desk *desk, const void *data G_GNUC_UNUSED)
{
    g_assert_true(lb_ledger_wait_for_turn(desk->other, NULL, NULL));
    assert_busy_but_readable(desk);
    assert_busy_but_readable(desk);
    lb_ledger_end_turn(desk->other);
    lb_test_record(desk->bench, desk->lot, lb_test_answer(1));
}

static void *answer_in_turn(void *data)
{
    Desk *desk = data;

    g_assert_true(lb_ledger_wait_for_turn(desk->bench, NULL, NULL));
    lb_test_record(desk->bench, desk->lot, lb_test_answer(1));
    lb_ledger_end_turn(desk->bench);
    return NULL;
}

static void test_other_program_writes(Desk *desk, const void *data G_GNUC_UNUSED)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;

    lb_db_script(&desk->other->db, "BEGIN EXCLUSIVE");
    assert_busy_but_readable(desk);
    g_cancellable_cancel(cancellable);
    g_assert_false(lb_ledger_wait_for_turn(desk->bench, cancellable, &error));
    g_assert_error(error, LB_ERROR, LB_ERROR_BUSY);

    GThread *writer = g_thread_new("writer", answer_in_turn, desk);

    g_usleep(50 * G_TIME_SPAN_MILLISECOND);
    lb_db_script(&desk->other->db, "ROLLBACK");
    g_thread_join(writer);
    g_assert_cmpint(count_answers(desk->other), ==, 1);
}

static void test_file_removed_while_in_use(Desk *desk, const void *name)
{
    g_autofree char *path = lb_test_path(name);
    g_autoptr(GError) error = NULL;

    g_assert_cmpint(g_unlink(path), ==, 0);
    g_assert_false(lb_ledger_record(desk->bench, desk->lot, lb_test_answer(1), &error));
    lb_assert_error_says(error, "Nothing was saved");
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add("/turns/reader", Desk, NULL, set_up, test_reader_is_not_in_the_way, tear_down);
    g_test_add("/turns/backup-and-verify", Desk, NULL, set_up,
               test_answers_during_backup_and_verify, tear_down);
    g_test_add("/turns/writer", Desk, NULL, set_up, test_turn_keeps_writers_out, tear_down);
    g_test_add("/turns/other-program", Desk, NULL, set_up, test_other_program_writes, tear_down);
    g_test_add("/turns/removed/ledger", Desk, "ledger", set_up, test_file_removed_while_in_use,
               tear_down);
    g_test_add("/turns/removed/wal", Desk, "ledger-wal", set_up, test_file_removed_while_in_use,
               tear_down);
    return g_test_run();
}
