/* A whole lot on the simulator, with a program in the operator's place. */
#include "cli/lb-cli.h"

#include "base/lb-output.h"
#include "base/lb-paths.h"
#include "checklist/lb-standard-file.h"
#include "forms/lb-report.h"
#include "history/lb-ledger-opening.h"
#include "ledger/lb-ledger-lots.h"
#include "patterns/lb-profile.h"
#include "profile/lb-catalog.h"
#include "runner/lb-practice.h"
#include "session/lb-session.h"

typedef struct {
    LbSession *session;
    GError *error;
} Demo;

/* Now and then a blemish at the edge of its first band, which is allowed. */
static LbEntry *imagine_blemish(const LbLot *lot, const LbUnit *unit)
{
    const LbStep *step = lot->steps->pdata[0];
    const LbItem *item = unit->number % 7 == 3 && step->items->len > 0
                             ? step->items->pdata[unit->number / 7 % step->items->len]
                             : NULL;

    if (item == NULL || item->rules->len == 0 || lb_unit_count(unit, LB_ENTRY_FINDING) > 0)
        return NULL;

    const LbZoneRule *rule = &g_array_index(item->rules, LbZoneRule, 0);
    const LbBand *band = &rule->rule->bands[0];

    if (band->allowance == 0)
        return NULL;

    LbEntry *entry = lb_entry_new(LB_ENTRY_FINDING, unit->number, step->id, NULL);
    LbFinding *finding = lb_finding_new(item->number);

    finding->zone = g_strdup(rule->zone);
    if (rule->rule->shape == LB_SHAPE_SPOT) {
        finding->x = finding->y = band->size;
    } else {
        finding->width = band->size;
        finding->length = band->length;
    }
    for (size_t axis = 0; axis < 2; axis++)
        finding->place[axis] =
            lb_model_measure_dots(lot->model, axis) * g_random_int_range(-45, 45) / 100;
    entry->finding = finding;
    return entry;
}

static void give_up(Demo *demo, const char *why)
{
    if (demo->error == NULL)
        lb_error_set(&demo->error, LB_ERROR_REFUSED, "%s", why);
}

/* Looks at every page, as an operator would. */
static void watch_glass(Demo *demo)
{
    const LbSessionState *state = lb_session_get_state(demo->session);

    if (state->news_is_bad)
        give_up(demo, state->news);
    if (demo->error == NULL && state->page_shown &&
        !lb_bitmap_equal(state->sim_glass, &state->frame.bitmap))
        lb_error_set(&demo->error, LB_ERROR_REFUSED, _("The simulated glass does not show %s"),
                     state->step->id);
}

/* There is no room to measure. */
static GPtrArray *list_blank_conditions(const LbLot *lot)
{
    GPtrArray *entries = lb_entry_array_new();

    for (size_t i = 0; i < lot->standard->conditions->len; i++) {
        const LbCondition *condition = lot->standard->conditions->pdata[i];

        if (lb_needs_met(condition->needs, lot->model)) {
            LbEntry *entry = lb_entry_new(LB_ENTRY_CONDITION, 0, NULL, NULL);

            entry->name = g_strdup(condition->limit.id);
            g_ptr_array_add(entries, entry);
        }
    }
    return entries;
}

static void act(Demo *demo)
{
    LbSession *session = demo->session;
    const LbSessionState *state = lb_session_get_state(session);
    LbEntry *blemish = NULL;

    if (state->scans_keys && !state->saving && !lb_key_test_is_done(&state->keys))
        lb_session_press_keys(session, state->keys.down ? 0 : 1U << state->keys.passed);
    if (state->saving || !state->ready)
        return;
    switch (state->phase) {
    case LB_PHASE_CONDITIONS:
        lb_session_record_all(session, list_blank_conditions(state->lot), NULL, NULL, NULL);
        break;
    case LB_PHASE_APPEARANCE:
        blemish = imagine_blemish(state->lot, state->unit);
        if (blemish != NULL)
            lb_session_record(session, blemish, NULL, NULL);
        else
            lb_session_confirm(session);
        break;
    case LB_PHASE_REFUSED:
        give_up(demo, state->problem);
        break;
    case LB_PHASE_TEST_FAILED:
    case LB_PHASE_STREAK:
    case LB_PHASE_FIXTURE_ERROR:
        give_up(demo, state->unit->test->text);
        break;
    case LB_PHASE_UNDECIDED:
        give_up(demo, _("The spacing of its spots is not known."));
        break;
    case LB_PHASE_LOT_DONE:
        lb_session_close_lot(session);
        break;
    default:
        lb_session_confirm(session);
    }
}

/* Takes the lot, and leads it through the window's own routine until it is closed. */
static bool inspect(LbStation *station, LbLot *lot, GError **error)
{
    g_autoptr(LbSession) session = lb_session_new(station, LB_SESSION_PACE_PROGRAM);
    Demo demo = {session};

    g_signal_connect_swapped(station, "failed", G_CALLBACK(give_up), &demo);
    g_signal_connect_swapped(session, "changed", G_CALLBACK(watch_glass), &demo);
    lb_session_take_up(session, lot);
    while (demo.error == NULL && lb_session_get_state(session)->lot != NULL) {
        g_main_context_iteration(NULL, TRUE);
        act(&demo);
    }
    lb_station_shut_down(station);
    g_signal_handlers_disconnect_by_data(station, &demo);
    if (demo.error != NULL)
        g_propagate_error(error, demo.error);
    return demo.error == NULL;
}

/* The one with Chinese in its ROM shows the most. */
static LbModel *pick_model(const LbCli *cli, GError **error)
{
    g_auto(GStrv) names = lb_catalog_list(LB_CATALOG_MODELS);

    if (lb_cli_get(cli, "model") != NULL)
        return lb_profile_load(lb_cli_get(cli, "model"), error);
    for (size_t i = 0; names[i] != NULL; i++) {
        g_autoptr(LbModel) model = lb_profile_load(names[i], NULL);

        if (model != NULL && (model->panel.driver->features & LB_FEATURE_BIG5) != 0)
            return g_steal_pointer(&model);
    }
    return lb_profile_load(names[0] != NULL ? names[0] : "", error);
}

static bool open_practice_ledger(LbCli *cli, GError **error)
{
    g_autoptr(LbLedger) given =
        cli->db != NULL ? lb_ledger_open(cli->db, LB_LEDGER_EXISTING, NULL) : NULL;

    if (given != NULL && !lb_ledger_is_practice(given)) {
        lb_cli_warn(_("%s is a real ledger, so the demo goes into the practice ledger"), cli->db);
        g_clear_pointer(&cli->db, g_free);
    }
    cli->practice = TRUE;
    return lb_cli_open_ledger(cli, LB_CLI_WRITE, error);
}

static bool run_demo(LbCli *cli, GError **error)
{
    g_autoptr(LbModel) model = pick_model(cli, error);
    g_autoptr(LbStandard) standard = model != NULL ? lb_standard_load_for(model, error) : NULL;
    g_autoptr(LbFixture) fixture = standard != NULL ? lb_fixture_load("sim", error) : NULL;

    if (fixture != NULL && !fixture->simulated)
        return lb_fail(error, LB_ERROR_REFUSED, _("The site's fixture “sim” is not a simulator"));
    if (fixture == NULL || !open_practice_ledger(cli, error))
        return false;

    LbSettings *settings = lb_settings_load(error);
    g_autoptr(LbStation) station =
        settings != NULL ? lb_station_new(settings, lb_ledger_get_path(cli->ledger), "sim", error)
                         : NULL;

    if (station == NULL)
        return false;

    const LbPacking *packing = &model->packing;
    g_auto(LbDelivery) delivery = {.supplier = g_strdup(_("Demo supplier")),
                                   .lot_no = g_strdup("DEMO"),
                                   .size = packing->pockets * packing->trays * packing->stacks,
                                   .received = lb_time_format(lb_time_now(), "%F")};
    const LbLotRequest request = {delivery, model, standard, _("Demo"),
                                  .seed = lb_practice_make_seed(LB_PRACTICE_NONE)};
    LbLot *opened = lb_ledger_open_lot(cli->ledger, &request, error);
    g_autofree char *id = opened != NULL ? g_strdup(opened->id) : NULL;
    g_autoptr(LbLot) lot = opened != NULL && inspect(station, opened, error)
                               ? lb_ledger_load_lot(cli->ledger, id, error)
                               : NULL;

    if (lot == NULL)
        return false;

    g_autoptr(LbReportOptions) options = lb_report_options_new(cli->settings);
    g_autofree char *path = lb_report_suggest_path(cli->settings, lot, ".xlsx");

    if (!lb_output_make_folder(path, error) ||
        !lb_report_lot(cli->ledger, lot, options, path, error))
        return false;
    if (options->warnings->len > 0)
        lb_cli_warn("%s", options->warnings->str);
    lb_cli_show_lot(cli, lot, false);
    lb_json_text(cli, "report", path);
    lb_cli_say(cli, "%s", path);
    return true;
}

const LbCommand lb_cli_demo_commands[] = {
    {"demo",
     "",
     N_("Inspect a whole lot on the simulator, and write its report"),
     run_demo,
     {{"model", "M", N_("A model's name, or the path of a profile"), false}}},
    {0},
};
