/* A whole lot on the simulator, with a program in the operator's place. */
#include "cli/lb-cli.h"

#include "base/lb-output.h"
#include "base/lb-paths.h"
#include "checklist/lb-standard-file.h"
#include "electrical/lb-electrical-test.h"
#include "fixture/lb-sim-pins.h"
#include "forms/lb-report.h"
#include "history/lb-ledger-opening.h"
#include "lcd/lb-display.h"
#include "ledger/lb-ledger-lots.h"
#include "ledger/lb-ledger-record.h"
#include "patterns/lb-pages.h"
#include "patterns/lb-profile.h"
#include "profile/lb-catalog.h"
#include "runner/lb-practice.h"

static LbEntry *add(GPtrArray *entries, LbEntryKind kind, const LbUnit *unit, const char *step)
{
    LbEntry *entry = lb_entry_new(kind, unit->number, step, NULL);

    entry->source = LB_SOURCE_SIMULATOR;
    g_ptr_array_add(entries, entry);
    return entry;
}

/* Now and then a blemish at the edge of its first band, which is allowed. */
static void imagine_blemish(const LbLot *lot, const LbUnit *unit, GPtrArray *entries)
{
    const LbStep *step = lot->steps->pdata[0];
    const LbItem *item = unit->number % 7 == 3 && step->items->len > 0
                             ? step->items->pdata[unit->number / 7 % step->items->len]
                             : NULL;

    if (item == NULL || item->rules->len == 0)
        return;

    const LbZoneRule *rule = &g_array_index(item->rules, LbZoneRule, 0);
    const LbBand *band = &rule->rule->bands[0];

    if (band->allowance == 0)
        return;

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
    add(entries, LB_ENTRY_FINDING, unit, step->id)->finding = finding;
}

static bool show_step(const LbLot *lot, const LbStep *step, LbDisplay *display, LbPins *pins,
                      GError **error)
{
    g_autoptr(LbPages) pages = lb_pages_new(lot->model, step->id, NULL, error);
    g_autofree LbFrame *frame = g_new(LbFrame, 1);
    g_autofree LbBitmap *glass = g_new(LbBitmap, 1);

    for (uint32_t page = 0; pages != NULL && page < lb_pages_count(pages); page++) {
        lb_pages_draw(pages, page, frame);
        if (!lb_display_show(display, frame, error))
            return false;
        lb_sim_pins_get_glass(lb_sim_pins_get_module(pins), glass);
        if (!lb_bitmap_equal(glass, &frame->bitmap))
            return lb_fail(error, LB_ERROR_REFUSED, _("The simulated glass does not show %s"),
                           step->id);
    }
    return pages != NULL;
}

static bool inspect_unit(LbCli *cli, LbLot *lot, const LbUnit *unit, const LbFixture *fixture,
                         GError **error)
{
    g_autoptr(GPtrArray) entries = lb_entry_array_new();
    g_autoptr(LbPins) pins = lb_sim_pins_new(fixture, lot->model, NULL, error);
    g_auto(LbDiagnosis) diagnosis = {0};

    imagine_blemish(lot, unit, entries);
    lb_electrical_test(pins, fixture, lot->model, &diagnosis);
    g_ptr_array_add(entries, lb_diagnosis_to_entry(&diagnosis, LB_ENTRY_TEST, unit->number,
                                                   LB_STEP_ELECTRICAL, true));

    g_autoptr(LbDisplay) display = lb_display_new(pins, fixture, lot->model, error);

    if (display == NULL || !lb_display_start(display, error))
        return false;
    for (uint32_t i = 0; i < lot->steps->len; i++) {
        const LbStep *step = lot->steps->pdata[i];

        if (!lb_lot_asks(lot, unit, i))
            continue;
        if (step->powered && !g_str_equal(step->id, LB_STEP_KEYS) &&
            !show_step(lot, step, display, pins, error))
            return false;
        add(entries, LB_ENTRY_ANSWER, unit, step->id);
    }
    return lb_ledger_record_all(cli->ledger, lot, entries, NULL, error);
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

    if (fixture == NULL || !open_practice_ledger(cli, error))
        return false;

    const LbPacking *packing = &model->packing;
    g_auto(LbDelivery) delivery = {.supplier = g_strdup(_("Demo supplier")),
                                   .lot_no = g_strdup("DEMO"),
                                   .size = packing->pockets * packing->trays * packing->stacks,
                                   .received = lb_time_format(lb_time_now(), "%F")};
    const LbLotRequest request = {delivery, model, standard, _("Demo"),
                                  .seed = lb_practice_make_seed(LB_PRACTICE_NONE)};
    g_autoptr(LbLot) lot = lb_ledger_open_lot(cli->ledger, &request, error);

    for (uint32_t i = 0; lot != NULL && i < lot->n_units; i++) {
        if (!inspect_unit(cli, lot, &lot->units[i], fixture, error))
            return false;
    }
    if (lot == NULL || !lb_ledger_close_lot(cli->ledger, lot, NULL, error))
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
