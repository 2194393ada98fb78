/* Opening a ledger: what is refused, what is migrated, and that rows are only added. */
#include "lb-test-ledger.h"
#include "sqlite/lb-ledger-backup.h"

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
    lb_ledger_note_untouched(&ledger->db);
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
    g_auto(GStrv) shipped = lb_ledger_list_schema("schema");
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    g_strv_builder_addv(builder, (const char **)(void *)shipped);
    g_strv_builder_add(builder, step);

    g_auto(GStrv) steps = g_strv_builder_end(builder);

    return lb_ledger_migrate(ledger, (const char *const *)steps, LB_LEDGER_EXISTING, error);
}

static void test_migration(void)
{
    g_autofree char *path = make_ledger("");
    g_autoptr(LbLedger) ledger = lb_ledger_open(path, LB_LEDGER_EXISTING, NULL);
    const int64_t version = lb_test_count(ledger, "PRAGMA user_version");
    g_autofree char *folder = lb_test_path("backups");

    g_assert_true(migrate_with(ledger, "CREATE TABLE later AS SELECT 1 AS x", NULL));
    g_assert_cmpint(lb_test_count(ledger, "PRAGMA user_version"), ==, version + 1);
    lb_db_script(&ledger->db, "DELETE FROM later");
    g_assert_false(lb_db_check(&ledger->db, NULL));
    lb_test_verify(ledger);

    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_autofree char *name = g_build_filename("backups", g_dir_read_name(listing), NULL);
    g_autoptr(LbLedger) backup = lb_test_ledger(name);

    g_assert_true(g_str_has_prefix(name, "backups/ledger.before-upgrade-"));
    g_assert_cmpint(lb_test_count(backup, "PRAGMA user_version"), ==, version);
    g_assert_cmpint(lb_test_count(backup, "SELECT count(*) FROM lot_result"), ==, 1);
}

static void test_failed_migration(const void *obstacle)
{
    g_autofree char *path = make_ledger("");
    g_autofree char *file = lb_test_write(obstacle, "");
    g_autoptr(GBytes) before = read_file(path);
    g_autoptr(LbLedger) ledger = lb_ledger_open(path, LB_LEDGER_EXISTING, NULL);
    const bool no_backup = g_str_equal(obstacle, "backups");
    g_autoptr(GError) error = NULL;

    migrate_with(ledger, no_backup ? "CREATE TABLE later (x)" : "CREATE TABLE later (x); SELECT y",
                 &error);
    lb_assert_error_says(error, no_backup ? file : "no such column");

    g_autoptr(GBytes) after = read_file(path);

    g_assert_true(g_bytes_equal(before, after));
}

int main(int argc, char **argv)
{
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
    g_test_add_func("/ledger/migration/after-a-backup", test_migration);
    g_test_add_data_func("/ledger/migration/bad-step", "unrelated", test_failed_migration);
    g_test_add_data_func("/ledger/migration/not-without-a-backup", "backups",
                         test_failed_migration);
    return g_test_run();
}
