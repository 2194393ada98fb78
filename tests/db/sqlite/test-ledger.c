/* Opening a ledger: what is refused, what is migrated, and that rows are only added. */
#include "history/lb-ledger-verify.h"
#include "lb-test-ledger.h"
#include "sqlite/lb-db-health.h"
#include "sqlite/lb-ledger-backup.h"
#include "sqlite/lb-ledger-restore.h"
#include "sqlite/lb-schema.h"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/vfs.h>
#include <unistd.h>

static uint32_t file_system = EXT4_SUPER_MAGIC;

/* Stands in for the C library's, since a test cannot mount a share. */
int statfs(const char *file G_GNUC_UNUSED, struct statfs *buf)
{
    *buf = (struct statfs){0};
    buf->f_type = (__fsword_t)file_system;
    return 0;
}

static GBytes *read_file(const char *path)
{
    char *contents = NULL;
    gsize length = 0;

    g_assert_true(g_file_get_contents(path, &contents, &length, NULL));
    return g_bytes_new_take(contents, length);
}

static void assert_refused_untouched(const char *path, const char *cause)
{
    g_autoptr(GBytes) before = read_file(path);
    g_autoptr(GError) error = NULL;

    g_assert_null(lb_ledger_open(path, LB_LEDGER_CREATE, &error));
    lb_assert_error_says(error, cause);
    lb_assert_error_says(error, path);

    g_autoptr(GBytes) after = read_file(path);

    g_assert_true(g_bytes_equal(before, after));
}

/* A ledger with one closed lot, after the SQL. Returns its path. */
static char *make_ledger(const char *sql)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(LbLot) lot = lb_test_lot(ledger, "A1", 8);

    lb_test_finish(ledger, lot, 1, LB_TEST_MAJOR_ITEM);
    lb_db_script(&ledger->db, sql);
    g_assert_no_error(ledger->db.error);
    lb_db_note_untouched(&ledger->db);
    return lb_test_path("ledger");
}

static void test_missing(void)
{
    g_autofree char *path = lb_test_path("ledger");
    g_autoptr(GError) error = NULL;

    g_assert_null(lb_ledger_open(path, LB_LEDGER_EXISTING, &error));
    g_assert_error(error, LB_ERROR, LB_ERROR_NOT_FOUND);
    g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
}

static void test_not_a_database(void)
{
    g_autofree char *path = lb_test_write("notes", "unit,item\n1-32,ok\n");

    assert_refused_untouched(path, "is not a ledger");
}

static void test_other_program(void)
{
    g_autofree char *path = make_ledger("PRAGMA application_id = 0");

    assert_refused_untouched(path, "some other program");
}

static void test_newer(void)
{
    g_autofree char *path = make_ledger("PRAGMA user_version = 99");

    assert_refused_untouched(path, "newer Lotbench (format 99");
}

static void test_cut_short(void)
{
    g_autofree char *path = make_ledger("");

    g_assert_cmpint(truncate(path, 100000), ==, 0);
    assert_refused_untouched(path, "is damaged");
}

static void test_overwritten_page(const void *sql)
{
    g_autofree char *path = make_ledger(sql);
    const int fd = open(path, O_WRONLY);

    /* Past the kernel's coarse clock, by which a large ledger is known to have been touched. */
    g_usleep(20 * G_TIME_SPAN_MILLISECOND);
    g_assert_cmpint(pwrite(fd, "not a page", 10, (off_t)4096 * 12), ==, 10);
    close(fd);
    assert_refused_untouched(path, "is damaged");
}

static void test_network_share(void)
{
    g_autofree char *path = make_ledger("");
    g_autofree char *fresh = lb_test_path("fresh");
    g_autofree char *kept = NULL;

    file_system = NFS_SUPER_MAGIC;
    assert_refused_untouched(path, "network share (NFS)");
    file_system = SMB2_SUPER_MAGIC;
    assert_refused_untouched(path, "network share (SMB)");
    g_assert_null(lb_ledger_open(fresh, LB_LEDGER_CREATE, NULL));
    g_assert_false(lb_ledger_restore(fresh, path, &kept, NULL));
    g_assert_false(g_file_test(fresh, G_FILE_TEST_EXISTS));
    file_system = EXT4_SUPER_MAGIC;
}

static void test_keeps_its_kind(void)
{
    g_autofree char *path = make_ledger("");
    g_autoptr(LbLedger) ledger = lb_ledger_open(path, LB_LEDGER_CREATE_PRACTICE, NULL);

    g_assert_false(lb_ledger_is_practice(ledger));
}

static void test_only_grows(void)
{
    static const char *const changes[] = {
        "UPDATE lot SET size = 9",
        "UPDATE plan SET ac = 1",
        "UPDATE lot_result SET verdict = 'accept'",
        "UPDATE ledger SET practice = 1",
        "UPDATE blob SET bytes = x''",
        "DELETE FROM entry WHERE kind = 'finding'",
        "DELETE FROM history",
        "DELETE FROM seal",
        "DELETE FROM item_result",
        "INSERT OR REPLACE INTO class_result SELECT lot, rank, 'accept', 8, 0 FROM class_result",
    };
    g_autofree char *path = make_ledger("");
    g_autoptr(LbLedger) ledger = lb_ledger_open(path, LB_LEDGER_EXISTING, NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++) {
        g_autoptr(GError) error = NULL;

        lb_db_script(&ledger->db, changes[i]);
        lb_error_read_later(lb_db_check(&ledger->db, &error));
        lb_assert_error_says(error, "the ledger only grows");
    }
    lb_test_verify(ledger);
}

static bool migrate_with(LbLedger *ledger, const char *step, GError **error)
{
    g_auto(GStrv) shipped = lb_schema_list_steps("schema");
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    g_strv_builder_addv(builder, (const char **)(void *)shipped);
    g_strv_builder_add(builder, step);

    g_auto(GStrv) steps = g_strv_builder_end(builder);

    return lb_schema_run_steps(&ledger->db, (const char *const *)steps, &(LbNewLedger){0}, error);
}

/* A table that others refer to, rebuilt in the way that SQLite's manual gives. */
#define REBUILD_BLOB(rows)                                                                         \
    "CREATE TABLE new_blob (sha256 TEXT PRIMARY KEY, bytes BLOB NOT NULL, kind TEXT) STRICT;"      \
    "INSERT INTO new_blob SELECT *, NULL FROM blob WHERE " rows ";"                                \
    "DROP TABLE blob; ALTER TABLE new_blob RENAME TO blob"

static void test_migration_rebuilds_a_table(void)
{
    g_autofree char *path = make_ledger("");
    g_autoptr(LbLedger) ledger = lb_ledger_open(path, LB_LEDGER_EXISTING, NULL);
    const int64_t version = lb_test_count(ledger, "PRAGMA user_version");

    g_assert_true(migrate_with(ledger, REBUILD_BLOB("true"), NULL));
    g_assert_cmpint(lb_test_count(ledger, "PRAGMA user_version"), ==, version + 1);
    g_assert_cmpint(lb_test_count(ledger, "PRAGMA foreign_keys"), ==, 1);
    lb_db_script(&ledger->db, "UPDATE blob SET kind = 'photo'");
    g_assert_false(lb_db_check(&ledger->db, NULL));
    lb_test_verify(ledger);
}

/* Seals outlast a new column, and cover it from then on. */
static void test_migration_adds_a_column(void)
{
    g_autofree char *path = make_ledger("");
    g_autoptr(LbLedger) ledger = lb_ledger_open(path, LB_LEDGER_EXISTING, NULL);

    g_assert_true(migrate_with(ledger, "ALTER TABLE entry ADD COLUMN band TEXT", NULL));
    lb_test_verify(ledger);
    lb_db_script(&ledger->db,
                 "DROP TRIGGER entry_no_update; UPDATE entry SET band = 'a' WHERE seq = 1");

    g_autoptr(LbVerification) result = lb_ledger_verify(ledger, NULL, NULL);

    g_assert_cmpuint(result->problems->len, ==, 1);
    g_assert_nonnull(strstr(result->problems->pdata[0], "does not match its seal"));
}

/* The window of this version, while a later one upgrades the ledger. */
static void test_format_changes_under_a_writer(void)
{
    g_autoptr(LbLedger) window = lb_test_ledger("ledger");
    g_autoptr(LbLedger) later = lb_test_ledger("ledger");
    g_autoptr(LbLot) lot = lb_test_lot(window, "A1", 2);
    g_autoptr(GError) error = NULL;

    g_assert_true(migrate_with(later, "CREATE TABLE later (x)", NULL));
    g_assert_false(lb_ledger_record(window, lot, lb_test_answer(1), &error));
    g_assert_error(error, LB_ERROR, LB_ERROR_OUTDATED);
    g_assert_cmpint(lb_test_count(later, "SELECT count(*) FROM entry"), ==, 0);
}

static void test_failed_migration(const void *data)
{
    const char *const *step_and_cause = data;
    g_autofree char *path = make_ledger("");
    g_autoptr(GBytes) before = read_file(path);
    LbLedger *ledger = lb_ledger_open(path, LB_LEDGER_EXISTING, NULL);
    g_autoptr(GError) error = NULL;

    g_assert_false(migrate_with(ledger, step_and_cause[0], &error));
    lb_assert_error_says(error, step_and_cause[1]);
    g_assert_cmpint(lb_test_count(ledger, "PRAGMA foreign_keys"), ==, 1);
    lb_ledger_close(ledger);

    g_autoptr(GBytes) after = read_file(path);

    g_assert_true(g_bytes_equal(before, after));
}

int main(int argc, char **argv)
{
    static const char *const bad_step[] = {"CREATE TABLE later (x); SELECT y", "no such column"};
    static const char *const losing_step[] = {REBUILD_BLOB("rowid > 1"), "would lose records"};

    lb_test_init(&argc, &argv);
    g_test_add_func("/ledger/refuses/missing", test_missing);
    g_test_add_func("/ledger/refuses/not-a-database", test_not_a_database);
    g_test_add_func("/ledger/refuses/other-program", test_other_program);
    g_test_add_func("/ledger/refuses/newer", test_newer);
    g_test_add_func("/ledger/refuses/cut-short", test_cut_short);
    g_test_add_data_func("/ledger/refuses/damaged-small", "", test_overwritten_page);
    g_test_add_data_func("/ledger/refuses/damaged-large",
                         "INSERT INTO blob VALUES ('photo', zeroblob(3000000))",
                         test_overwritten_page);
    g_test_add_func("/ledger/refuses/network-share", test_network_share);
    g_test_add_func("/ledger/keeps-its-kind", test_keeps_its_kind);
    g_test_add_func("/ledger/only-grows", test_only_grows);
    g_test_add_func("/ledger/migration/rebuilds-a-table", test_migration_rebuilds_a_table);
    g_test_add_func("/ledger/migration/adds-a-column", test_migration_adds_a_column);
    g_test_add_func("/ledger/migration/under-a-writer", test_format_changes_under_a_writer);
    g_test_add_data_func("/ledger/migration/bad-step", bad_step, test_failed_migration);
    g_test_add_data_func("/ledger/migration/loses-rows", losing_step, test_failed_migration);
    return g_test_run();
}
