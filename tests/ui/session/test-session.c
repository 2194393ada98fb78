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

typedef struct {
    LbStation *station;
    LbSession *session;
    const LbSessionState *state;
} Rig;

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
    LbLedger *ledger = lb_station_get_ledger(rig->station);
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
    lb_error_read_later(lb_session_record(rig->session, room, &error));
    g_assert_no_error(error);
}

static void set_up(Rig *rig, const void *data G_GNUC_UNUSED)
{
    g_autoptr(GError) error = NULL;

    rig->station = lb_station_new(lb_settings_load(&error), NULL, "sim", &error);
    g_assert_no_error(error);
    rig->session = lb_session_new(rig->station);
    rig->state = lb_session_get_state(rig->session);
}

static void tear_down(Rig *rig, const void *data G_GNUC_UNUSED)
{
    lb_station_shut_down(rig->station);
    g_object_unref(rig->session);
    g_object_unref(rig->station);
    while (g_main_context_iteration(NULL, FALSE))
        continue;
}

static LbPhase settle(const Rig *rig)
{
    while (!rig->state->ready || rig->state->phase == LB_PHASE_TESTING)
        g_main_context_iteration(NULL, TRUE);
    return rig->state->phase;
}

static void confirm(const Rig *rig, LbPhase phase)
{
    g_assert_cmpint(settle(rig), ==, phase);
    lb_session_confirm(rig->session);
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
    }
    g_assert_cmpuint(lb_lot_tally(rig->state->lot, 0).nonconforming, ==, 2);
    check->who = g_strdup("Inspector A");
    g_assert_true(
        lb_ledger_record_fixture_check(lb_station_get_ledger(rig->station), check, &closed, NULL));
    lb_station_note_change(rig->station);
    g_assert_cmpint(settle(rig), ==, LB_PHASE_TEST_FAILED);
    lb_session_confirm_fault(rig->session);
    g_assert_cmpuint(lb_lot_tally(rig->state->lot, 0).nonconforming, ==, 3);
}

static void test_appearance_first(Rig *rig, const void *data G_GNUC_UNUSED)
{
    g_assert_true(
        lb_settings_store_choice(lb_station_get_settings(rig->station), LB_SETTING_ORDER, 1, NULL));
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

    g_assert_true(lb_station_switch(rig->station, path, false, NULL));
    open_lot(rig, "GFE128064O-GPAE-03", "", 0);
    confirm(rig, LB_PHASE_APPEARANCE);
    confirm(rig, LB_PHASE_REFUSED);
    g_assert_cmpint(rig->state->phase, ==, LB_PHASE_REFUSED);
    g_assert_nonnull(strstr(rig->state->problem, "5 V"));
    g_assert_null(rig->state->unit->test);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add("/session/waits-for-the-glass", Rig, NULL, set_up, test_waits_for_the_glass,
               tear_down);
    g_test_add("/session/keeps-every-attempt", Rig, NULL, set_up, test_keeps_every_attempt,
               tear_down);
    g_test_add("/session/third-like-fault", Rig, NULL, set_up,
               test_third_like_fault_waits_for_a_check, tear_down);
    g_test_add("/session/appearance-first", Rig, NULL, set_up, test_appearance_first, tear_down);
    g_test_add("/session/undo", Rig, NULL, set_up, test_undo_keeps_the_answer, tear_down);
    g_test_add("/session/refuses-to-burn", Rig, NULL, set_up, test_refuses_to_burn, tear_down);
    return g_test_run();
}
