/* Opening lots, adding to them, and reading them back. */
#include "lb-test-ledger.h"
#include "ledger/lb-ledger-blobs.h"
#include "lot/lb-walk.h"
#include "sqlite/lb-ledger-backup.h"
#include "sqlite/lb-ledger-restore.h"

static void assert_refused(LbLedger *ledger, LbLot *lot, LbEntry *entry, const char *cause)
{
    const int64_t before = lb_test_count(ledger, "SELECT count(*) FROM entry");
    g_autoptr(GError) error = NULL;

    g_assert_false(lb_ledger_record(ledger, lot, entry, &error));
    lb_assert_error_says(error, cause);
    g_assert_cmpint(lb_test_count(ledger, "SELECT count(*) FROM entry"), ==, before);
}

static LbLot *reload(const LbLot *lot)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(GError) error = NULL;
    LbLot *loaded = lb_ledger_load_lot(ledger, lot->report_no, &error);

    g_assert_no_error(error);
    return loaded;
}

static void test_resume(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(LbLot) lot = lb_test_lot(ledger, "000123", 200);
    const uint32_t first = lb_walk_next(lot, 0, false);
    const uint32_t second = lb_walk_next(lot, first, false);

    lb_test_record(ledger, lot, lb_test_answer(first));
    lb_test_record(ledger, lot, lb_entry_new(LB_ENTRY_REPLACEMENT, second, NULL, "Dropped"));
    lb_test_record(ledger, lot, lb_entry_new(LB_ENTRY_ANSWER, second, LB_STEP_APPEARANCE, NULL));

    g_autoptr(LbLot) resumed = reload(lot);

    g_assert_cmpstr(resumed->delivery.lot_no, ==, "000123");
    g_assert_cmpuint(resumed->n_units, ==, 32);
    for (uint32_t i = 0; i < lot->n_units; i++)
        g_assert_cmpuint(resumed->units[i].position, ==, lot->units[i].position);
    g_assert_cmpint(resumed->units[first - 1].outcome, ==, LB_OUTCOME_PASS);
    g_assert_cmpuint(lb_walk_resume(resumed, false), ==, second);
    g_assert_cmpuint(lb_lot_next_step(resumed, &resumed->units[second - 1]), ==, 1);
}

static void test_finding_comes_back_whole(void)
{
    static const char note[] = "'); DROP TABLE lot; -- 刮傷";
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(LbLot) lot = lb_test_lot(ledger, "A1", 8);
    LbEntry *entry = lb_test_finding(3, LB_STEP_APPEARANCE, 1);

    entry->text = g_strdup(note);
    entry->at = (LbTime){1700000000123456, -12600};
    entry->finding->zone = g_strdup("B");
    entry->finding->x = 410;
    entry->finding->y = 420;
    entry->finding->spacing = 0;
    entry->finding->place[0] = -7000;
    entry->finding->place[1] = 3000;
    lb_test_record(ledger, lot, entry);

    g_autoptr(LbLot) loaded = reload(lot);
    const LbEntry *back = loaded->entries->pdata[0];

    g_assert_cmpuint(back->unit, ==, 3);
    g_assert_cmpstr(back->text, ==, note);
    g_assert_cmpstr(back->who, ==, "Inspector A");
    g_assert_cmpint(back->at.utc_us, ==, 1700000000123456);
    g_assert_cmpint(back->at.offset_s, ==, -12600);
    g_assert_cmpstr(back->finding->zone, ==, "B");
    g_assert_cmpint(back->finding->x, ==, 410);
    g_assert_cmpint(back->finding->y, ==, 420);
    g_assert_cmpint(back->finding->spacing, ==, 0);
    g_assert_cmpint(back->finding->length, ==, LB_UNSET);
    g_assert_cmpint(back->finding->place[0], ==, -7000);
    g_assert_cmpint(back->finding->place[1], ==, 3000);
}

static void test_all_or_none(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(LbLot) lot = lb_test_lot(ledger, "A1", 8);
    g_autoptr(GPtrArray) entries = lb_entry_array_new();

    g_ptr_array_add(entries, lb_test_finding(1, LB_STEP_ALL, LB_TEST_MAJOR_ITEM));
    g_ptr_array_add(entries, lb_test_answer(9));
    g_assert_false(lb_ledger_record_all(ledger, lot, entries, NULL, NULL));
    g_assert_cmpint(lb_test_count(ledger, "SELECT count(*) FROM entry"), ==, 0);
    g_assert_cmpint(lb_lot_judge(lot), ==, LB_VERDICT_OPEN);
}

static void test_correction_keeps_the_earlier_answer(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(LbLot) lot = lb_test_lot(ledger, "A1", 8);

    lb_test_record(ledger, lot, lb_test_finding(1, LB_STEP_ALL, LB_TEST_MAJOR_ITEM));
    lb_test_record(ledger, lot, lb_entry_new_withdrawal(lot->entries->pdata[0], "A slip"));
    lb_test_finish(ledger, lot, 0, 0);

    g_autoptr(LbLot) loaded = reload(lot);
    const LbEntry *finding = loaded->entries->pdata[0];

    g_assert_cmpint(lb_lot_get_verdict(loaded), ==, LB_VERDICT_ACCEPT);
    g_assert_cmpstr(finding->withdrawn_by->text, ==, "A slip");
    g_assert_cmpstr(loaded->seal, ==, lot->seal);
    lb_test_verify(ledger);
}

static void test_closing(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(LbLot) lot = lb_test_lot(ledger, "A1", 200);

    lb_test_record(ledger, lot, lb_test_answer(1));
    assert_refused(ledger, lot, lb_entry_new(LB_ENTRY_CLOSING, 0, NULL, NULL), "not finished");
    lb_test_record(ledger, lot, lb_test_finding(2, LB_STEP_ALL, LB_TEST_MAJOR_ITEM));
    g_assert_true(lb_ledger_close_lot(ledger, lot, NULL, NULL));
    assert_refused(ledger, lot, lb_test_answer(3), "already closed");
    g_assert_cmpint(lb_test_count(ledger, "SELECT count(*) FROM lot_result WHERE stopped_early AND "
                                          "verdict = 'reject' AND examined = 2 AND failed = 1"),
                    ==, 1);
    /* The minor class was never decided, so it has no place in the switching history. */
    g_assert_cmpint(lb_test_count(ledger, "SELECT group_concat(class) = 'major' FROM history"), ==,
                    1);
}

static int64_t get_version(LbLedger *ledger)
{
    int64_t version = 0;

    g_assert_true(lb_ledger_get_foreign_version(ledger, &version, NULL));
    return version;
}

static void test_two_writers_on_one_lot(void)
{
    g_autoptr(LbLedger) window = lb_test_ledger("ledger");
    g_autoptr(LbLedger) command = lb_test_ledger("ledger");
    g_autoptr(LbLot) lot = lb_test_lot(window, "A1", 2);
    g_autoptr(LbLot) stale = reload(lot);
    const int64_t version = get_version(window);

    lb_test_record(window, lot, lb_test_answer(1));
    g_assert_cmpint(get_version(window), ==, version);
    lb_test_record(command, stale, lb_test_finding(2, LB_STEP_ALL, LB_TEST_MAJOR_ITEM));
    g_assert_cmpint(get_version(window), !=, version);
    lb_test_record(window, lot, lb_test_answer(2));
    g_assert_true(lb_ledger_close_lot(window, lot, NULL, NULL));
    g_assert_cmpint(lb_lot_get_verdict(lot), ==, LB_VERDICT_REJECT);
    assert_refused(command, stale, lb_entry_new(LB_ENTRY_CLOSING, 0, NULL, NULL), "already closed");
}

static void test_restored_under_a_writer(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(LbLot) lot = lb_test_lot(ledger, "A1", 8);
    g_autofree char *backup = lb_test_path("backup");
    g_autofree char *kept = NULL;

    g_assert_true(lb_ledger_backup(ledger, backup, NULL, NULL));
    lb_test_record(ledger, lot, lb_test_answer(1));
    g_assert_true(lb_ledger_restore(lb_ledger_get_path(ledger), backup, &kept, NULL));
    assert_refused(ledger, lot, lb_test_answer(2), "restored from a backup");
}

static void test_repeated_serial(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(LbLot) lot = lb_test_lot(ledger, "A1", 8);
    g_autoptr(LbLot) stale = reload(lot);

    lb_test_record(ledger, lot, lb_entry_new(LB_ENTRY_SERIAL, 4, NULL, "SN0004"));
    assert_refused(ledger, stale, lb_entry_new(LB_ENTRY_SERIAL, 5, NULL, " ｓｎ０００４"),
                   "already unit 4");
}

static void test_one_supplier_however_typed(void)
{
    static const char *const spellings[] = {"Gi Far", "GI FAR", " gi  far ", "GiFar",
                                            "Ｇｉ　Ｆａｒ"};
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");

    for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++) {
        g_autoptr(LbLot) lot = lb_test_try_lot(ledger, spellings[i], "A1", 8, NULL);

        g_assert_cmpstr(lot->delivery.supplier, ==, "Gi Far");
        g_assert_cmpint(lot->plans[0].severity, ==,
                        i < 2 ? LB_SEVERITY_NORMAL : LB_SEVERITY_TIGHTENED);
        lb_test_finish(ledger, lot, 1, LB_TEST_MAJOR_ITEM);
    }
    g_assert_cmpint(lb_test_count(ledger, "SELECT count(*) FROM supplier"), ==, 1);
}

static LbEntry *simulated_answer(void)
{
    LbEntry *entry = lb_test_answer(1);

    entry->source = LB_SOURCE_SIMULATOR;
    return entry;
}

static void test_simulator_only_in_practice(void)
{
    g_autofree char *path = lb_test_path("practice");
    g_autoptr(LbLedger) real = lb_test_ledger("ledger");
    g_autoptr(LbLedger) practice = lb_ledger_open(path, LB_LEDGER_CREATE_PRACTICE, NULL);
    g_autoptr(LbLot) lot = lb_test_lot(real, "A1", 8);
    g_autoptr(LbLot) exercise = lb_test_lot(practice, "A1", 8);

    assert_refused(real, lot, simulated_answer(), "only into the practice ledger");
    lb_test_record(practice, exercise, simulated_answer());
    lb_test_finish(practice, exercise, 1, LB_TEST_MAJOR_ITEM);
    g_assert_true(exercise->practice && exercise->report_no[0] == 'P');
    g_assert_cmpint(lb_test_count(practice, "SELECT count(*) FROM history"), ==, 0);
}

static void test_photo(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(LbLot) lot = lb_test_lot(ledger, "A1", 8);
    g_autoptr(GBytes) photo = g_bytes_new_static("\xff\xd8\0picture", 10);
    g_autoptr(GPtrArray) entries = lb_entry_array_new();
    g_autoptr(GPtrArray) photos = g_ptr_array_new();

    assert_refused(ledger, lot, lb_entry_new_photo(1, photo, NULL), "is missing");
    g_ptr_array_add(entries, lb_entry_new_photo(1, photo, NULL));
    g_ptr_array_add(photos, photo);
    g_assert_true(lb_ledger_record_all(ledger, lot, entries, photos, NULL));

    g_autoptr(GBytes) back =
        lb_ledger_load_blob(ledger, lb_lot_find_latest(lot, LB_ENTRY_PHOTO, NULL)->name, NULL);

    g_assert_true(g_bytes_equal(back, photo));
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/record/resume", test_resume);
    g_test_add_func("/record/finding", test_finding_comes_back_whole);
    g_test_add_func("/record/all-or-none", test_all_or_none);
    g_test_add_func("/record/correction", test_correction_keeps_the_earlier_answer);
    g_test_add_func("/record/closing", test_closing);
    g_test_add_func("/record/two-writers", test_two_writers_on_one_lot);
    g_test_add_func("/record/restored-under-a-writer", test_restored_under_a_writer);
    g_test_add_func("/record/repeated-serial", test_repeated_serial);
    g_test_add_func("/record/one-supplier", test_one_supplier_however_typed);
    g_test_add_func("/record/simulator", test_simulator_only_in_practice);
    g_test_add_func("/record/photo", test_photo);
    return g_test_run();
}
