/* The session on the simulator, without a window. */
#include "base/lb-paths.h"
#include "checklist/lb-standard-file.h"
#include "history/lb-ledger-opening.h"
#include "lb-test.h"
#include "ledger/lb-ledger-fixture-check.h"
#include "ledger/lb-ledger-lots.h"
#include "ledger/lb-ledger-streak.h"
#include "lot/lb-walk.h"
#include "patterns/lb-profile.h"
#include "profile/lb-ini-text.h"
#include "runner/lb-practice.h"
#include "session/lb-session.h"

#include <sqlite3.h>

typedef struct {
    LbStation *station;
    LbSession *session;
    const LbSessionState *state;
    char *failure; /* The last that the station told. */
} Rig;

static void wait_until_saved(const Rig *rig)
{
    while (rig->state->saving || lb_station_is_writing(rig->station))
        g_main_context_iteration(NULL, TRUE);
}

/* A connection that may write. */
static LbLedger *open_ledger(const Rig *rig)
{
    g_autoptr(GError) error = NULL;
    LbLedger *ledger = lb_ledger_open(lb_ledger_get_path(lb_station_get_ledger(rig->station)),
                                      LB_LEDGER_EXISTING, &error);

    g_assert_no_error(error);
    return ledger;
}

/* Whether the first units that are fetched all have this fault; "" is none. */
static bool deals(const LbLot *lot, uint64_t seed, const char *fault, uint32_t count)
{
    g_autofree uint32_t *order = lb_walk_order(lot);
    LbLot reseeded = *lot;

    reseeded.seed = seed;
    for (uint32_t i = 0; i < count; i++) {
        if (!g_str_equal(lb_practice_deal(&reseeded, lb_lot_get_unit(lot, order[i])).fault, fault))
            return false;
    }
    return true;
}

/* The whole lot is the sample, so the seed changes only what is dealt. */
static void open_lot(Rig *rig, const char *name, const char *fault, uint32_t count)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LbModel) model = lb_profile_load(name, &error);
    g_autoptr(LbStandard) standard = lb_standard_load_for(model, &error);
    g_auto(LbDelivery) delivery = {g_strdup("Gi Far"), NULL, g_strdup("A1"), 4};
    g_autoptr(LbLedger) ledger = open_ledger(rig);
    LbLotRequest request = {delivery, model, standard, "Inspector A", .seed = LB_PRACTICE_MANY};
    g_autoptr(LbLot) trial = lb_ledger_open_lot(ledger, &request, &error);
    char lot_no[] = "A2";

    g_assert_no_error(error);
    while (!deals(trial, request.seed, fault, count))
        request.seed += LB_PRACTICE_COUNT;
    request.delivery.lot_no = lot_no;
    lb_session_take_up(rig->session, lb_ledger_open_lot(ledger, &request, &error));
    LbEntry *room = lb_entry_new(LB_ENTRY_CONDITION, 0, NULL, NULL);

    room->name = g_strdup("temperature");
    g_assert_no_error(error);
    lb_session_record(rig->session, room, NULL, NULL);
    wait_until_saved(rig);
    g_assert_null(rig->failure);
}

static void on_failed(Rig *rig, const char *text)
{
    g_free(rig->failure);
    rig->failure = g_strdup(text);
}

static void set_up(Rig *rig, const void *data G_GNUC_UNUSED)
{
    g_autoptr(GError) error = NULL;

    rig->station = lb_station_new(lb_settings_load(&error), NULL, "sim", &error);
    g_assert_no_error(error);
    g_signal_connect_swapped(rig->station, "failed", G_CALLBACK(on_failed), rig);
    rig->session = lb_session_new(rig->station, LB_SESSION_PACE_OPERATOR);
    rig->state = lb_session_get_state(rig->session);
}

static void tear_down(Rig *rig, const void *data G_GNUC_UNUSED)
{
    lb_station_shut_down(rig->station);
    g_object_unref(rig->session);
    g_object_unref(rig->station);
    g_free(rig->failure);
    while (g_main_context_iteration(NULL, FALSE))
        continue;
}

static LbPhase settle(const Rig *rig)
{
    while (!rig->state->ready || rig->state->saving || rig->state->phase == LB_PHASE_TESTING)
        g_main_context_iteration(NULL, TRUE);
    return rig->state->phase;
}

static void confirm(const Rig *rig, LbPhase phase)
{
    g_assert_cmpint(settle(rig), ==, phase);
    lb_session_confirm(rig->session);
    wait_until_saved(rig);
}

static void test_waits_for_the_glass(Rig *rig, const void *data G_GNUC_UNUSED)
{
    open_lot(rig, "GFE122032I-GPNE", "", 1);
    confirm(rig, LB_PHASE_APPEARANCE);
    confirm(rig, LB_PHASE_SEAT);
    g_assert_cmpint(settle(rig), ==, LB_PHASE_PATTERN);

    const int64_t pressed = g_get_monotonic_time();

    /* Pressed without pause, it passes one step and then no other for the datasheet's 380 ms. */
    while (rig->state->step_number < 4) {
        lb_session_confirm(rig->session);
        g_main_context_iteration(NULL, FALSE);
        g_usleep(1000);
    }
    g_assert_cmpint(g_get_monotonic_time() - pressed, >=, 380 * G_TIME_SPAN_MILLISECOND);

    /* This step has two pages, and both must have been seen. */
    while (rig->state->page == 0) {
        g_assert_false(rig->state->ready);
        g_main_context_iteration(NULL, TRUE);
    }
    g_assert_true(rig->state->powered);
    lb_session_move(rig->session, true);
    g_assert_false(rig->state->powered);
}

static void test_keeps_every_attempt(Rig *rig, const void *data G_GNUC_UNUSED)
{
    uint32_t attempts = 0;

    open_lot(rig, "GFC1601A-YPOEOS", "dead", 1);

    const LbUnit *unit = rig->state->unit;

    confirm(rig, LB_PHASE_APPEARANCE);
    confirm(rig, LB_PHASE_SEAT);
    confirm(rig, LB_PHASE_TEST_FAILED);
    g_assert_cmpint(settle(rig), ==, LB_PHASE_TEST_FAILED);
    g_assert_false(rig->state->powered);
    g_assert_cmpuint(lb_lot_tally(rig->state->lot, 0).nonconforming, ==, 0);
    lb_session_confirm_fault(rig->session);
    wait_until_saved(rig);
    g_assert_cmpuint(lb_lot_tally(rig->state->lot, 0).nonconforming, ==, 1);
    g_assert_true(rig->state->at_re);
    g_assert_true(rig->state->unit != unit);
    for (size_t i = 0; i < unit->entries->len; i++)
        attempts += ((const LbEntry *)unit->entries->pdata[i])->kind == LB_ENTRY_TEST;
    g_assert_cmpuint(attempts, ==, 2);
}

static void test_third_like_fault_waits_for_a_check(Rig *rig, const void *data G_GNUC_UNUSED)
{
    const LbDiagnosis good = {.outcome = LB_OUTCOME_PASS};
    LbEntry *check = lb_diagnosis_to_entry(&good, LB_ENTRY_FIXTURE_CHECK, 0, LB_CHECK_GOOD, true);
    g_autofree char *closed = NULL;

    open_lot(rig, "GFC1601A-YPOEOS", "dead", 3);
    for (uint32_t i = 0; i < 3; i++) {
        confirm(rig, LB_PHASE_APPEARANCE);
        confirm(rig, LB_PHASE_SEAT);
        g_assert_cmpint(settle(rig), ==, i < 2 ? LB_PHASE_TEST_FAILED : LB_PHASE_STREAK);
        lb_session_confirm_fault(rig->session);
        wait_until_saved(rig);
    }
    g_assert_cmpuint(lb_lot_tally(rig->state->lot, 0).nonconforming, ==, 2);
    check->who = g_strdup("Inspector A");

    g_autoptr(LbLedger) ledger = open_ledger(rig);

    g_assert_true(lb_ledger_record_fixture_check(ledger, check, &closed, NULL));
    lb_station_note_change(rig->station);
    g_assert_cmpint(settle(rig), ==, LB_PHASE_TEST_FAILED);
    lb_session_confirm_fault(rig->session);
    wait_until_saved(rig);
    g_assert_cmpuint(lb_lot_tally(rig->state->lot, 0).nonconforming, ==, 3);
}

static void test_appearance_first(Rig *rig, const void *data G_GNUC_UNUSED)
{
    lb_station_remember(rig->station, LB_SETTING_ORDER, "appearance-first");
    while (lb_settings_get_choice(lb_station_get_settings(rig->station), LB_SETTING_ORDER) == 0)
        g_main_context_iteration(NULL, TRUE);
    open_lot(rig, "GFC1601A-YPOEOS", "", 1);
    for (uint32_t position = 1; position <= 4; position++) {
        g_assert_cmpuint(rig->state->unit->position, ==, position);
        confirm(rig, LB_PHASE_APPEARANCE);
    }
    g_assert_cmpint(rig->state->phase, ==, LB_PHASE_SEAT);
    g_assert_cmpuint(rig->state->unit->position, ==, 1);
}

static void test_undo_keeps_the_answer(Rig *rig, const void *data G_GNUC_UNUSED)
{
    open_lot(rig, "GFC1601A-YPOEOS", "", 1);
    confirm(rig, LB_PHASE_APPEARANCE);
    lb_session_undo(rig->session);
    wait_until_saved(rig);
    g_assert_cmpint(rig->state->phase, ==, LB_PHASE_APPEARANCE);

    const LbEntry *answer = rig->state->unit->entries->pdata[0];

    g_assert_cmpint(answer->kind, ==, LB_ENTRY_ANSWER);
    g_assert_nonnull(answer->withdrawn_by);
}

static void test_refuses_to_burn(Rig *rig, const void *data G_GNUC_UNUSED)
{
    g_autofree char *shipped = lb_path_shipped("profiles/fixtures/pi-5v.ini");
    g_autofree char *original = lb_text_load(shipped, NULL);
    g_autoptr(GString) text = g_string_new(original);

    /* So that a test on a real bench leaves its header alone. */
    lb_ini_text_set(text, "fixture", "chip", "no-such-chip");

    g_autofree char *path = lb_test_write("five-volts.ini", text->str);

    lb_station_switch(rig->station, path, false);
    /* The lines cannot be claimed. */
    while (rig->failure == NULL)
        g_main_context_iteration(NULL, TRUE);
    g_assert_cmpint(lb_station_get_source(rig->station), ==, LB_SOURCE_FIXTURE);
    g_clear_pointer(&rig->failure, g_free);
    open_lot(rig, "GFE128064O-GPAE-03", "", 0);
    confirm(rig, LB_PHASE_APPEARANCE);
    confirm(rig, LB_PHASE_REFUSED);
    g_assert_cmpint(rig->state->phase, ==, LB_PHASE_REFUSED);
    g_assert_nonnull(strstr(rig->state->problem, "5 V"));
    g_assert_null(rig->state->unit->test);
}

/* As another program would. */
static sqlite3 *run_sql(const Rig *rig, const char *sql)
{
    sqlite3 *db = NULL;

    g_assert_cmpint(sqlite3_open(lb_ledger_get_path(lb_station_get_ledger(rig->station)), &db), ==,
                    SQLITE_OK);
    sqlite3_busy_timeout(db, G_MAXINT);
    g_assert_cmpint(sqlite3_exec(db, sql, NULL, NULL, NULL), ==, SQLITE_OK);
    return db;
}

static void wait_until_blocked(const Rig *rig)
{
    while (lb_station_get_wait(rig->station) != LB_WAIT_BLOCKED)
        g_main_context_iteration(NULL, TRUE);
}

static uint32_t count_stored(const Rig *rig, LbEntryKind kind)
{
    g_autoptr(LbLot) lot =
        lb_ledger_load_lot(lb_station_get_ledger(rig->station), rig->state->lot->id, NULL);
    uint32_t count = 0;

    for (uint32_t i = 0; i < lot->n_units; i++)
        count += lb_unit_count(&lot->units[i], kind);
    return count;
}

static void test_answer_waits_for_its_turn(Rig *rig, const void *data G_GNUC_UNUSED)
{
    open_lot(rig, "GFC1601A-YPOEOS", "", 1);
    confirm(rig, LB_PHASE_APPEARANCE);
    confirm(rig, LB_PHASE_SEAT);
    g_assert_cmpint(settle(rig), ==, LB_PHASE_PATTERN);
    g_assert_cmpint(rig->state->unit->test->observer, ==, LB_OBSERVER_FIXTURE);
    g_assert_cmpstr(rig->state->unit->test->instrument, ==, "sim");

    const LbUnit *unit = rig->state->unit;
    sqlite3 *lock = run_sql(rig, "BEGIN IMMEDIATE");

    lb_session_confirm(rig->session);
    lb_session_confirm(rig->session);
    wait_until_blocked(rig);
    lb_session_confirm(rig->session);
    lb_session_undo(rig->session);
    lb_session_move(rig->session, true);
    lb_station_note_change(rig->station);
    g_assert_true(rig->state->powered);
    lb_station_switch_off(rig->station);
    g_assert_false(rig->state->powered);
    lb_session_confirm(rig->session);
    g_assert_cmpint(rig->state->phase, ==, LB_PHASE_SEAT);
    g_assert_cmpuint(rig->state->step_number, ==, 2);
    g_assert_cmpuint(count_stored(rig, LB_ENTRY_ANSWER), ==, 1);

    sqlite3_close(lock);
    g_assert_cmpint(settle(rig), ==, LB_PHASE_SEAT);
    g_assert_true(rig->state->unit == unit);
    g_assert_cmpuint(rig->state->step_number, ==, 3);
    g_assert_cmpuint(count_stored(rig, LB_ENTRY_ANSWER), ==, 2);
    g_assert_cmpint(lb_station_get_wait(rig->station), ==, LB_WAIT_NONE);
    g_assert_null(rig->failure);
}

static void test_late_result_does_not_switch_on(Rig *rig, const void *data G_GNUC_UNUSED)
{
    open_lot(rig, "GFC1601A-YPOEOS", "", 1);
    confirm(rig, LB_PHASE_APPEARANCE);

    sqlite3 *lock = run_sql(rig, "BEGIN IMMEDIATE");

    confirm(rig, LB_PHASE_SEAT);
    wait_until_blocked(rig);
    g_assert_cmpint(rig->state->phase, ==, LB_PHASE_TESTING);
    lb_station_switch_off(rig->station);
    sqlite3_close(lock);
    g_assert_cmpint(settle(rig), ==, LB_PHASE_SEAT);
    g_assert_false(rig->state->powered);
    g_assert_cmpuint(count_stored(rig, LB_ENTRY_TEST), ==, 1);
}

static void test_scan_does_not_hold_up_the_answer(Rig *rig, const void *data G_GNUC_UNUSED)
{
    open_lot(rig, "GFC1601A-YPOEOS", "", 1);
    settle(rig);
    lb_session_record(rig->session,
                      lb_entry_new(LB_ENTRY_SERIAL, rig->state->unit->number, NULL, "SN-1"), NULL,
                      NULL);
    confirm(rig, LB_PHASE_APPEARANCE);
    g_assert_cmpint(rig->state->phase, ==, LB_PHASE_SEAT);
    g_assert_cmpstr(rig->state->unit->serial, ==, "SN-1");
}

static void test_giving_up_keeps_the_lot(Rig *rig, const void *data G_GNUC_UNUSED)
{
    open_lot(rig, "GFC1601A-YPOEOS", "", 1);
    settle(rig);

    sqlite3 *lock = run_sql(rig, "BEGIN IMMEDIATE");

    lb_session_confirm(rig->session);
    lb_station_stop_waiting(rig->station);
    wait_until_saved(rig);
    g_assert_nonnull(strstr(rig->failure, "This was not recorded. Another program"));
    sqlite3_close(lock);
    confirm(rig, LB_PHASE_APPEARANCE);
    g_assert_cmpuint(count_stored(rig, LB_ENTRY_ANSWER), ==, 1);
}

static void test_passing_read_error_keeps_the_lot(Rig *rig, const void *data G_GNUC_UNUSED)
{
    open_lot(rig, "GFC1601A-YPOEOS", "", 1);
    sqlite3_close(run_sql(rig, "ALTER TABLE entry RENAME TO away"));
    lb_station_note_change(rig->station);
    g_assert_nonnull(rig->failure);
    g_assert_nonnull(rig->state->lot);
    sqlite3_close(run_sql(rig, "ALTER TABLE away RENAME TO entry"));
    confirm(rig, LB_PHASE_APPEARANCE);
    g_assert_cmpint(rig->state->phase, ==, LB_PHASE_SEAT);
}

static void test_shutting_down(Rig *rig, const void *locked)
{
    open_lot(rig, "GFC1601A-YPOEOS", "", 1);
    settle(rig);

    sqlite3 *lock = run_sql(rig, locked != NULL ? "BEGIN IMMEDIATE" : "");

    lb_session_confirm(rig->session);
    lb_station_shut_down(rig->station);
    sqlite3_close(lock);
    g_assert_cmpuint(count_stored(rig, LB_ENTRY_ANSWER), ==, locked != NULL ? 0 : 1);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    /* Failures are logged as warnings. */
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL);
    g_test_add("/session/waits-for-the-glass", Rig, NULL, set_up, test_waits_for_the_glass,
               tear_down);
    g_test_add("/session/keeps-every-attempt", Rig, NULL, set_up, test_keeps_every_attempt,
               tear_down);
    g_test_add("/session/third-like-fault", Rig, NULL, set_up,
               test_third_like_fault_waits_for_a_check, tear_down);
    g_test_add("/session/appearance-first", Rig, NULL, set_up, test_appearance_first, tear_down);
    g_test_add("/session/undo", Rig, NULL, set_up, test_undo_keeps_the_answer, tear_down);
    g_test_add("/session/refuses-to-burn", Rig, NULL, set_up, test_refuses_to_burn, tear_down);
    g_test_add("/session/waits-for-its-turn", Rig, NULL, set_up, test_answer_waits_for_its_turn,
               tear_down);
    g_test_add("/session/late-result", Rig, NULL, set_up, test_late_result_does_not_switch_on,
               tear_down);
    g_test_add("/session/scan-then-answer", Rig, NULL, set_up,
               test_scan_does_not_hold_up_the_answer, tear_down);
    g_test_add("/session/giving-up", Rig, NULL, set_up, test_giving_up_keeps_the_lot, tear_down);
    g_test_add("/session/passing-error", Rig, NULL, set_up, test_passing_read_error_keeps_the_lot,
               tear_down);
    g_test_add("/session/shutting-down/finishes", Rig, NULL, set_up, test_shutting_down, tear_down);
    g_test_add("/session/shutting-down/locked", Rig, "locked", set_up, test_shutting_down,
               tear_down);
    return g_test_run();
}
