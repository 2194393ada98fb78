/* The commands that drive a module. */
#include "cli/lb-cli.h"

#include "base/lb-log.h"
#include "checklist/lb-standard-file.h"
#include "electrical/lb-electrical-test.h"
#include "electrical/lb-key-test.h"
#include "fixture/lb-gpio-chips.h"
#include "fixture/lb-gpio-pins.h"
#include "fixture/lb-interrupt.h"
#include "fixture/lb-sim-pins.h"
#include "lcd/lb-display.h"
#include "ledger/lb-ledger-fixture-check.h"
#include "ledger/lb-ledger-streak.h"
#include "patterns/lb-glass-png.h"
#include "patterns/lb-pages.h"
#include "patterns/lb-profile.h"
#include "profile/lb-catalog.h"

#define KEY_PATIENCE_NS (15000 * LB_MS)

#define RIG_OPTIONS                                                                                \
    {"model", "M", N_("A model's name, or the path of a profile"), true},                          \
        {"fixture", "NAME", N_("A fixture's name or path; sim is the simulator"), true},           \
        {"fault", "F", N_("Give the simulated module a fault; may be repeated"), false},           \
        {"vcd", "FILE", N_("Write a trace of the pins"), false},                                   \
        {"call-ns", "N", N_("What the simulator charges for a pin call"), false},                  \
    {                                                                                              \
        "turn-ns", "N", N_("What the simulator charges for a change of direction"), false          \
    }

typedef struct {
    LbModel *model;
    LbFixture *fixture;
    LbVcd *trace;
    LbPins *pins;
} Rig;

static void rig_clear(Rig *rig)
{
    g_clear_pointer(&rig->pins, lb_pins_free);
    g_clear_pointer(&rig->trace, lb_vcd_free);
    g_clear_pointer(&rig->fixture, lb_fixture_unref);
    g_clear_pointer(&rig->model, lb_model_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rig, rig_clear)

static bool load_rig(const LbCli *cli, Rig *rig, GError **error)
{
    rig->model = lb_profile_load(lb_cli_get(cli, "model"), error);
    rig->fixture = rig->model != NULL ? lb_fixture_load(lb_cli_get(cli, "fixture"), error) : NULL;
    if (rig->fixture == NULL)
        return false;
    if (!rig->fixture->simulated && lb_cli_get(cli, "fault") != NULL)
        return lb_fail(error, LB_ERROR_USAGE, _("--%s is only for the simulator"), "fault");
    return lb_cli_get_count(cli, "call-ns", 0, 1000000, &rig->fixture->call_ns, error) &&
           lb_cli_get_count(cli, "turn-ns", 0, 1000000, &rig->fixture->turn_ns, error);
}

static bool connect_rig(const LbCli *cli, Rig *rig, GError **error)
{
    lb_interrupt_catch();
    if (!lb_fixture_accepts(rig->fixture, rig->model, error))
        return false;
    rig->pins = rig->fixture->simulated
                    ? lb_sim_pins_new(rig->fixture, rig->model, lb_cli_get_all(cli, "fault"), error)
                    : lb_gpio_pins_new(rig->fixture, error);
    if (rig->pins != NULL && lb_cli_get(cli, "vcd") != NULL) {
        rig->trace = lb_vcd_new(LB_PINS_DATA | LB_PIN_POWER | LB_PIN_E |
                                lb_panel_get_signals(&rig->model->panel) |
                                (rig->model->has_backlight ? LB_PIN_BACKLIGHT : 0));
        lb_pins_set_trace(rig->pins, rig->trace);
    }
    return rig->pins != NULL;
}

/* A slow or a fast clock is within the datasheet. */
static bool is_good_module(const LbCli *cli)
{
    const char *const *faults = lb_cli_get_all(cli, "fault");

    while (faults != NULL && *faults != NULL && g_str_has_suffix(*faults, "-clock"))
        faults++;
    return faults == NULL || *faults == NULL;
}

/* A good simulated module that objects means that the profile's timing is wrong. */
static bool finish_rig(LbCli *cli, const Rig *rig, GError **error)
{
    const LbSimModule *module = rig->pins != NULL ? lb_sim_pins_get_module(rig->pins) : NULL;
    g_autofree char *objection = module != NULL ? lb_sim_pins_describe_objection(module) : NULL;

    lb_json_text(cli, "source",
                 lb_source_name(rig->fixture->simulated ? LB_SOURCE_SIMULATOR : LB_SOURCE_FIXTURE));
    if (module != NULL)
        lb_json_int(cli, "objections", module->objections);
    if (objection != NULL && is_good_module(cli)) {
        lb_cli_warn("%s", objection);
        cli->status = LB_EXIT_REFUSED;
    }
    return rig->trace == NULL || lb_vcd_save(rig->trace, lb_cli_get(cli, "vcd"), error);
}

static void print_diagnosis(LbCli *cli, const LbDiagnosis *diagnosis)
{
    static const LbExit exits[] = {LB_EXIT_REFUSED, LB_EXIT_DONE, LB_EXIT_MODULE_FAILED,
                                   LB_EXIT_REFUSED};
    const bool ran = diagnosis->outcome != LB_OUTCOME_PENDING;
    const char *outcome = lb_outcome_name(ran ? diagnosis->outcome : LB_OUTCOME_FIXTURE_ERROR);

    cli->status = exits[diagnosis->outcome];
    lb_json_text(cli, "outcome", outcome);
    lb_json_flag(cli, "ran", ran);
    lb_json_text(cli, "diagnosis", diagnosis->text);
    lb_json_text(cli, "fault", diagnosis->fault);
    lb_json_int(cli, "bus_time_us", (int64_t)(diagnosis->bus_time_ns / LB_US));
    if (cli->status == LB_EXIT_REFUSED)
        lb_cli_warn("%s", diagnosis->text);
    else
        lb_cli_say(cli, "%s: %s", outcome, diagnosis->text);
}

/* On the simulator an obedient operator presses whichever key is asked for. */
static void test_keys(const Rig *rig, LbDiagnosis *diagnosis)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LbDisplay) display = lb_display_new(rig->pins, rig->fixture, rig->model, &error);
    LbSimModule *module = lb_sim_pins_get_module(rig->pins);
    g_autofree char *said = NULL;
    LbKeyTest test = {0};
    uint64_t deadline = 0;
    uint32_t keys = 0;

    for (bool ok = display != NULL && lb_display_start(display, &error);
         ok && !lb_key_test_is_done(&test);) {
        g_autofree char *prompt = lb_key_test_prompt(&test);

        if (g_strcmp0(prompt, said) != 0) {
            lb_cli_warn("%s", prompt);
            g_free(said);
            said = g_steal_pointer(&prompt);
            deadline = lb_pins_now(rig->pins) + KEY_PATIENCE_NS;
        } else if (lb_pins_now(rig->pins) > deadline) {
            g_autofree char *text = lb_key_test_diagnose(&test, rig->model);

            lb_diagnosis_fail(diagnosis, LB_SYMPTOM_OTHER, g_strdup("keys"), "%s", text);
            return;
        }
        if (module != NULL)
            module->keys = test.down ? 0 : 1U << test.passed;
        lb_pins_wait_until(rig->pins, lb_pins_now(rig->pins) + 30 * LB_MS);
        ok = lb_display_scan_keys(display, &keys, &error);
        lb_key_test_feed(&test, keys);
    }
    if (error != NULL)
        lb_diagnosis_set(diagnosis, LB_OUTCOME_FIXTURE_ERROR, error->message);
}

/* Trouble with the fixture is an outcome; anything else is an error. */
static bool connect_or_diagnose(const LbCli *cli, Rig *rig, LbDiagnosis *diagnosis, GError **error)
{
    g_autoptr(GError) problem = NULL;

    if (connect_rig(cli, rig, &problem))
        return true;
    if (problem->code == LB_ERROR_USAGE)
        return lb_fail(error, LB_ERROR_USAGE, "%s", problem->message);
    lb_log_error("The fixture", problem);
    lb_diagnosis_set(diagnosis, LB_OUTCOME_FIXTURE_ERROR, problem->message);
    return true;
}

static bool run_test(LbCli *cli, GError **error)
{
    g_auto(Rig) rig = {0};
    g_auto(LbDiagnosis) diagnosis = {0};

    if (!load_rig(cli, &rig, error))
        return false;
    if (lb_cli_has(cli, "keys") && (!rig.model->has_keys || !lb_fixture_reads_keys(rig.fixture)))
        return lb_fail(error, LB_ERROR_REFUSED,
                       _("The model has no keys, or the fixture has no lines for them"));

    g_autoptr(LbStandard) standard = lb_standard_load_for(rig.model, error);

    if (standard == NULL || !connect_or_diagnose(cli, &rig, &diagnosis, error))
        return false;
    if (rig.pins != NULL)
        lb_electrical_test(rig.pins, rig.fixture, rig.model, &diagnosis);
    if (diagnosis.outcome == LB_OUTCOME_PASS && lb_cli_has(cli, "keys"))
        test_keys(&rig, &diagnosis);
    print_diagnosis(cli, &diagnosis);
    if (diagnosis.outcome == LB_OUTCOME_FAIL) {
        const LbItem *item =
            lb_standard_find_item(standard, standard->symptom_items[diagnosis.symptom]);

        lb_json_int(cli, "item", item->number);
        lb_cli_say(cli, _("Proposed: item %u, %s"), item->number, lb_bilingual_get(&item->title));
    }
    return finish_rig(cli, &rig, error);
}

/* Into the ledger of its own kind, where it can end a streak of like faults. */
static bool record_check(LbCli *cli, const Rig *rig, const char *kind, const LbDiagnosis *diagnosis,
                         GError **error)
{
    g_autofree char *closed = NULL;

    cli->practice = rig->fixture->simulated && cli->db == NULL;

    g_autofree char *path = lb_cli_get_ledger_path(cli);

    /* Without a ledger there is no streak. A check is no reason to start one. */
    if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
        if (cli->db != NULL || lb_ledger_is_lost(path))
            lb_cli_warn(_("There is no ledger at %s"), path);
        return true;
    }
    if (!lb_cli_open_ledger(cli, LB_CLI_NEED, error))
        return false;
    if (rig->fixture->simulated != lb_ledger_is_practice(cli->ledger))
        return true;

    LbEntry *entry =
        lb_diagnosis_to_entry(diagnosis, LB_ENTRY_FIXTURE_CHECK, 0, kind, rig->fixture->simulated);
    const char *who = lb_settings_get(cli->settings, LB_SETTING_INSPECTOR);

    entry->instrument = g_strdup(rig->fixture->name);
    entry->who = g_strdup(who != NULL ? who : g_get_user_name());
    if (!lb_ledger_record_fixture_check(cli->ledger, entry, &closed, error))
        return false;
    if (closed != NULL)
        lb_cli_warn(_("These closed lots hold a unit that failed for the fixture's own fault. Tell "
                      "the QA lead: %s"),
                    closed);
    return true;
}

static bool run_check(LbCli *cli, GError **error)
{
    const char *kind = cli->arguments[0];
    g_auto(Rig) rig = {0};
    g_auto(LbDiagnosis) diagnosis = {0};

    if (!g_str_equal(kind, LB_CHECK_EMPTY) && !g_str_equal(kind, LB_CHECK_GOOD))
        return lb_fail(error, LB_ERROR_USAGE, _("“%s” is not one of %s"), kind, "empty, good");
    if (!load_rig(cli, &rig, error) || !connect_or_diagnose(cli, &rig, &diagnosis, error))
        return false;
    if (rig.pins != NULL && g_str_equal(kind, LB_CHECK_GOOD)) {
        lb_electrical_check_good(rig.pins, rig.fixture, rig.model, &diagnosis);
    } else if (rig.pins != NULL) {
        if (rig.fixture->simulated)
            lb_sim_pins_get_module(rig.pins)->config.faults.absent = true;
        lb_electrical_check_empty(rig.pins, rig.fixture, rig.model, &diagnosis);
    }
    print_diagnosis(cli, &diagnosis);
    return finish_rig(cli, &rig, error) && record_check(cli, &rig, kind, &diagnosis, error);
}

typedef struct {
    uint32_t first; /* Pages, from 0. */
    uint32_t last;
    uint32_t hold_ms;
    uint64_t write_ns;
    uint64_t held_ns;
    bool stuck_busy;
    LbBitmap glass; /* Of the first page. */
    LbFrame frame;
} Showing;

static bool show_pages(const Rig *rig, const LbPages *pages, Showing *showing, GError **error)
{
    g_autoptr(LbDisplay) display = lb_display_new(rig->pins, rig->fixture, rig->model, error);
    const LbSimModule *module = lb_sim_pins_get_module(rig->pins);

    if (display == NULL || !lb_display_start(display, error))
        return false;
    for (uint32_t page = showing->first; page <= showing->last; page++) {
        lb_pages_draw(pages, page, &showing->frame);

        const uint64_t start = lb_pins_now(rig->pins);

        if (!lb_display_show(display, &showing->frame, error))
            return false;

        const uint64_t shown = lb_pins_now(rig->pins);

        if (module != NULL && page == showing->first)
            lb_sim_pins_get_glass(module, &showing->glass);
        lb_pins_wait_until(rig->pins, shown + showing->hold_ms * LB_MS);
        showing->write_ns += shown - start;
        showing->held_ns += lb_pins_now(rig->pins) - shown;
    }
    showing->stuck_busy = lb_bus_saw_stuck_busy(lb_display_get_bus(display));
    return lb_interrupt_check(error);
}

static bool run_pattern(LbCli *cli, GError **error)
{
    g_auto(Rig) rig = {0};
    g_autofree Showing *showing = g_new0(Showing, 1);
    const char *png = lb_cli_get(cli, "png");
    uint32_t only = 0;

    if (!load_rig(cli, &rig, error))
        return false;
    if (png != NULL && !rig.fixture->simulated)
        return lb_fail(error, LB_ERROR_USAGE, _("--%s is only for the simulator"), "png");
    if (lb_cli_get(cli, "text") != NULL && strstr(cli->arguments[0], LB_PATTERN_TEXT) == NULL)
        return lb_fail(error, LB_ERROR_USAGE, _("--text goes with the pattern “text”"));

    g_autoptr(LbPages) pages =
        lb_pages_new(rig.model, cli->arguments[0], lb_cli_get(cli, "text"), error);

    showing->hold_ms = rig.fixture->simulated ? 0 : rig.model->page_ms;
    if (pages == NULL || !lb_cli_get_count(cli, "page", 1, lb_pages_count(pages), &only, error) ||
        !lb_cli_get_count(cli, "hold-ms", 0, rig.fixture->idle_timeout_s * 1000, &showing->hold_ms,
                          error) ||
        !connect_rig(cli, &rig, error))
        return false;
    showing->first = only != 0 ? only - 1 : 0;
    showing->last = only != 0 ? only - 1 : lb_pages_count(pages) - 1;

    const uint64_t start = lb_pins_now(rig.pins);

    if (!show_pages(&rig, pages, showing, error))
        return false;

    const int64_t bus_us = (int64_t)((lb_pins_now(rig.pins) - start - showing->held_ns) / LB_US);

    lb_json_int(cli, "bus_time_us", bus_us);
    lb_json_int(cli, "write_time_us", (int64_t)(showing->write_ns / LB_US));
    lb_json_int(cli, "pages", lb_pages_count(pages));
    lb_cli_say(cli, _("Showed %s in %s ms on the bus. Pages: %u"), cli->arguments[0],
               LB_MILLI(bus_us), showing->last - showing->first + 1);
    if (showing->stuck_busy) {
        lb_cli_warn("%s", _("The module stayed busy, or did not answer. Run the electrical test"));
        cli->status = LB_EXIT_MODULE_FAILED;
    }
    return finish_rig(cli, &rig, error) &&
           (png == NULL || lb_glass_png_save(&showing->glass, png, error));
}

static void list_chip(const LbCli *cli, const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LbGpioChip) chip = lb_gpio_chips_open(path, &error);
    g_autofree char *text = chip != NULL ? lb_gpio_chips_describe(chip, path) : NULL;

    if (chip == NULL) {
        lb_cli_warn("%s", error->message);
        return;
    }
    lb_json_object(cli, NULL);
    lb_json_text(cli, "path", path);
    lb_json_text(cli, "label", lb_gpio_chip_get_label(chip));
    lb_json_int(cli, "lines", lb_gpio_chip_count_lines(chip));
    lb_json_end_object(cli);
    lb_cli_say(cli, "%s", text);
}

static bool run_fixtures(LbCli *cli, GError **error G_GNUC_UNUSED)
{
    g_auto(GStrv) fixtures = lb_catalog_list(LB_CATALOG_FIXTURES);
    g_auto(GStrv) chips = lb_gpio_chips_list();
    g_autofree char *names = g_strjoinv(", ", fixtures);

    lb_json_texts(cli, "fixtures", fixtures);
    lb_json_text(cli, "libgpiod", lb_gpio_version());
    lb_cli_say(cli, _("Fixtures: %s\nGPIO chips, through libgpiod %s: %u"), names,
               lb_gpio_version(), g_strv_length(chips));
    lb_json_array(cli, "chips");
    for (size_t i = 0; chips[i] != NULL; i++)
        list_chip(cli, chips[i]);
    lb_json_end_array(cli);
    return true;
}

const LbCommand lb_cli_fixture_commands[] = {
    {"test",
     "",
     N_("Run the automatic electrical test"),
     run_test,
     {RIG_OPTIONS, {"keys", NULL, N_("Then test the module's keys, one press at a time"), false}}},
    {"pattern",
     "NAME",
     N_("Power up, show a pattern, power down"),
     run_pattern,
     {RIG_OPTIONS,
      {"png", "FILE", N_("Write the first page as the simulated glass shows it"), false},
      {"page", "N", N_("Show only this page"), false},
      {"hold-ms", "N", N_("How long each page stays"), false},
      {"text", "TEXT", N_("What the pattern “text” shows"), false}}},
    {"fixture check",
     "empty|good",
     N_("Check the fixture with an empty socket or a good module"),
     run_check,
     {RIG_OPTIONS}},
    {"fixture list",
     "",
     N_("List the fixtures, and the machine's GPIO chips and lines"),
     run_fixtures,
     {{0}}},
    {0},
};
