/* `doctor`: what somebody far away needs to diagnose this bench. It changes nothing, drives no pin
 * and calls no server, and works whatever is broken. Facts go by their JSON keys in every language.
 */
#include "cli/lb-cli.h"

#include "base/lb-chores.h"
#include "base/lb-log.h"
#include "base/lb-paths.h"
#include "checklist/lb-standard-file.h"
#include "document/lb-report-options.h"
#include "drawing/lb-photo.h"
#include "fixture/lb-fixture.h"
#include "fixture/lb-gpio-chips.h"
#include "history/lb-ledger-facts.h"
#include "lb-config.h"
#include "ledger/lb-ledger-clock.h"
#include "patterns/lb-profile.h"
#include "profile/lb-catalog.h"
#include "sqlite/lb-backup-folder.h"
#include "sync/lb-ledger-sync-status.h"
#include "sync/lb-ledger-sync.h"

#include <glib/gstdio.h>
#include <sys/statvfs.h>
#include <sys/utsname.h>

enum {
    LOG_LINES = 40,
    /* What a backup leaves too little of. */
    SPARE_BYTES = 64 << 20,
};

typedef struct {
    LbCli *cli;
    GPtrArray *problems;
} Doctor;

G_GNUC_PRINTF(2, 3) static void complain(const Doctor *doctor, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);

    g_autofree char *text = g_strdup_vprintf(format, arguments);

    va_end(arguments);

    g_autofree char *safe = lb_log_redact(text);

    /* Models that share a standard share its problems. */
    if (!g_ptr_array_find_with_equal_func(doctor->problems, safe, g_str_equal, NULL))
        g_ptr_array_add(doctor->problems, g_steal_pointer(&safe));
}

static void begin_section(const Doctor *doctor, const char *key)
{
    lb_json_object(doctor->cli, key);
    lb_cli_say(doctor->cli, "[%s]", key);
}

static void end_section(const Doctor *doctor)
{
    lb_json_end_object(doctor->cli);
    lb_cli_say(doctor->cli, "%s", "");
}

static void tell(const Doctor *doctor, const char *key, const char *text)
{
    g_autofree char *safe = text != NULL ? lb_log_redact(text) : NULL;

    lb_json_text(doctor->cli, key, safe);
    lb_cli_say(doctor->cli, "%-16s %s", key, safe != NULL && *safe != '\0' ? safe : "—");
}

static void tell_count(const Doctor *doctor, const char *key, int64_t count)
{
    lb_json_int(doctor->cli, key, count);
    lb_cli_say(doctor->cli, "%-16s %" PRId64, key, count);
}

static void tell_time(const Doctor *doctor, const char *key, LbTime time)
{
    g_autofree char *text = time.utc_us != 0 ? lb_time_format(time, "%FT%T%:z") : NULL;

    tell(doctor, key, text);
}

static void tell_program(const Doctor *doctor)
{
    g_autofree char *path = lb_path_program("lotbench-cli");
    g_autofree char *glib =
        g_strdup_printf("%u.%u.%u", glib_major_version, glib_minor_version, glib_micro_version);

    begin_section(doctor, "program");
    tell(doctor, "version", LB_VERSION);
    tell(doctor, "path", path);
    tell_count(doctor, "ledger_format", lb_ledger_get_known_format());
    tell_count(doctor, "server_schema", lb_ledger_get_known_server_schema());
    tell_count(doctor, "rules", lb_rulebook_get_latest()->version);
    tell(doctor, "sqlite", lb_ledger_get_engine_version());
    tell(doctor, "glib", glib);
    tell(doctor, "libgpiod", lb_gpio_version());
    end_section(doctor);
}

static void tell_computer(const Doctor *doctor)
{
    struct utsname names = {0};
    g_autofree char *system = g_get_os_info(G_OS_INFO_KEY_PRETTY_NAME);
    g_autofree char *board = NULL;

    uname(&names);
    g_file_get_contents("/sys/firmware/devicetree/base/model", &board, NULL, NULL);
    begin_section(doctor, "computer");
    tell(doctor, "host", g_get_host_name());
    tell(doctor, "user", g_get_user_name());
    tell(doctor, "system", system);
    tell(doctor, "kernel", names.release);
    tell(doctor, "machine", names.machine);
    tell(doctor, "board", board);
    tell_time(doctor, "clock", lb_time_now());
    end_section(doctor);
}

static const char *get_setting(const Doctor *doctor, LbSetting setting)
{
    return doctor->cli->settings != NULL ? lb_settings_get(doctor->cli->settings, setting) : NULL;
}

static void check_report_settings(const Doctor *doctor)
{
    g_autoptr(LbReportOptions) options = lb_report_options_new(doctor->cli->settings);
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) logo = options->logo != NULL ? lb_photo_import(options->logo, &error) : NULL;

    if (options->warnings->len > 0)
        complain(doctor, "%s", options->warnings->str);
    if (options->logo != NULL && logo == NULL)
        complain(doctor, "%s%s", _("The logo in the settings: "), error->message);
}

/* Chosen values, and not the file, whose comments may hold anything. */
static void tell_settings(const Doctor *doctor)
{
    g_autofree char *path = lb_path_config("settings.ini");
    const char *server = get_setting(doctor, LB_SETTING_SERVER);
    g_autoptr(GError) error = NULL;

    /* In a text that is not understood, a password cannot be found and left out. */
    if (server != NULL && !lb_sync_check_conninfo(server, &error)) {
        complain(doctor, "%s: %s", path, error->message);
        server = "…";
    }

    begin_section(doctor, "settings");
    tell(doctor, "path", g_file_test(path, G_FILE_TEST_EXISTS) ? path : NULL);
    tell(doctor, "fixture", get_setting(doctor, LB_SETTING_FIXTURE));
    tell(doctor, "language", get_setting(doctor, LB_SETTING_LANGUAGE));
    tell(doctor, "order", get_setting(doctor, LB_SETTING_ORDER));
    tell(doctor, "server", server);
    end_section(doctor);
    if (doctor->cli->settings_error != NULL)
        complain(doctor, "%s", doctor->cli->settings_error->message);
    else
        check_report_settings(doctor);
}

static void tell_files(const Doctor *doctor, const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *backup = lb_backup_folder_find_latest(path);
    g_autofree char *wal = g_strconcat(path, "-wal", NULL);
    GStatBuf status;
    struct statvfs disk;
    const int64_t bytes = g_stat(path, &status) == 0 ? status.st_size : 0;

    tell(doctor, "path", path);
    tell_count(doctor, "bytes", bytes);
    tell_count(doctor, "wal_bytes", g_stat(wal, &status) == 0 ? status.st_size : 0);
    tell(doctor, "latest_backup", backup);
    if (statvfs(folder, &disk) != 0)
        return;

    const int64_t free_bytes = (int64_t)disk.f_bavail * (int64_t)disk.f_frsize;

    tell_count(doctor, "free_bytes", free_bytes);
    if (free_bytes < bytes + SPARE_BYTES)
        complain(doctor, _("The disk that holds %s has no room for another backup"), path);
    if (bytes > 0 && (g_access(path, W_OK) != 0 || g_access(folder, W_OK) != 0))
        complain(doctor, _("This user may not write to %s or to its folder"), path);
}

static bool tell_contents(const Doctor *doctor, LbLedger *ledger, GError **error)
{
    g_auto(LbLedgerFacts) facts = {0};
    g_autofree char *loss = lb_ledger_describe_loss(ledger);
    g_autofree char *clock = lb_ledger_describe_clock(ledger);
    g_autofree char *backup_failure =
        lb_chore_describe_failure(LB_CHORE_BACKUP, lb_ledger_get_path(ledger));
    g_autofree char *sync_failure =
        lb_chore_describe_failure(LB_CHORE_SYNC, lb_ledger_get_path(ledger));
    LbSyncStatus sync;

    if (!lb_ledger_get_facts(ledger, &facts, error) ||
        !lb_ledger_get_sync_status(ledger, &sync, error))
        return false;
    tell(doctor, "kind", lb_ledger_is_practice(ledger) ? "practice" : "real");
    tell_count(doctor, "format", lb_ledger_get_former_format(ledger));
    tell(doctor, "bench", facts.bench);
    tell_count(doctor, "lots", facts.lots);
    tell_count(doctor, "open_lots", facts.open_lots);
    tell_count(doctor, "seals", facts.seals);
    tell_count(doctor, "photos", facts.photos);
    tell_count(doctor, "leads", facts.leads);
    tell_time(doctor, "last_entry", facts.last_entry);
    tell_time(doctor, "last_sync", sync.succeeded);
    tell_count(doctor, "unsent", sync.waiting);
    if (loss != NULL)
        complain(doctor, "%s", loss);
    if (clock != NULL)
        complain(doctor, "%s", clock);
    if (backup_failure != NULL)
        complain(doctor, _("The daily backup failed at %s"), backup_failure);
    if (sync_failure != NULL)
        complain(doctor, _("The last sync failed at %s"), sync_failure);
    else if (sync.overdue && !lb_ledger_is_practice(ledger) &&
             get_setting(doctor, LB_SETTING_SERVER) != NULL)
        complain(doctor, "%s", _("No sync has succeeded within the last hour"));
    return true;
}

static void tell_ledger(const Doctor *doctor)
{
    g_autofree char *path = lb_cli_get_ledger_path(doctor->cli);
    g_autoptr(GError) error = NULL;

    begin_section(doctor, "ledger");
    tell_files(doctor, path);

    g_autoptr(LbLedger) ledger = lb_ledger_open(path, LB_LEDGER_READ, &error);

    if (ledger == NULL || !tell_contents(doctor, ledger, &error))
        complain(doctor, "%s", error->message);
    end_section(doctor);
}

static void tell_fixture(const Doctor *doctor)
{
    const char *name = get_setting(doctor, LB_SETTING_FIXTURE);
    g_auto(GStrv) chips = lb_gpio_chips_list();
    g_autofree char *listed = g_strjoinv(" ", chips);
    g_autoptr(GError) error = NULL;
    g_autoptr(LbFixture) fixture = name != NULL && !g_str_equal(name, LB_FIXTURE_MANUAL)
                                       ? lb_fixture_load(name, &error)
                                       : NULL;
    LbGpioChip *chip = fixture != NULL && !fixture->simulated
                           ? lb_gpio_chips_find((const char *const *)fixture->chips, &error)
                           : NULL;
    g_autofree char *lines = chip != NULL ? lb_gpio_chips_describe(chip, "") : NULL;

    begin_section(doctor, "fixture");
    tell(doctor, "path", fixture != NULL ? fixture->origin : NULL);
    tell(doctor, "chips", listed);
    tell(doctor, "lines", lines);
    end_section(doctor);
    g_clear_pointer(&chip, lb_gpio_chip_close);
    if (error != NULL)
        complain(doctor, "%s", error->message);
}

static void tell_models(const Doctor *doctor)
{
    g_auto(GStrv) names = lb_catalog_list(LB_CATALOG_MODELS);

    begin_section(doctor, "models");
    for (size_t i = 0; names[i] != NULL; i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(LbModel) model = lb_profile_load(names[i], &error);
        g_autoptr(LbStandard) standard = model != NULL ? lb_standard_load_for(model, &error) : NULL;
        g_auto(GStrv) doubts = standard != NULL ? lb_profile_list_doubts(model, standard) : NULL;
        g_autofree char *name = g_utf8_make_valid(names[i], -1);
        g_autofree char *text =
            model != NULL ? g_strdup_printf(_("Revision %u, %s"), model->revision, model->origin)
                          : NULL;

        tell(doctor, name, text);
        if (doubts == NULL)
            complain(doctor, "%s", error->message);
        for (size_t n = 0; doubts != NULL && doubts[n] != NULL; n++)
            complain(doctor, "%s", doubts[n]);
    }
    end_section(doctor);
}

static void tell_list(const Doctor *doctor, const char *key, char *const *lines, const char *none)
{
    lb_json_texts(doctor->cli, key, lines);
    lb_cli_say(doctor->cli, "[%s]", key);
    for (size_t i = 0; lines[i] != NULL; i++)
        lb_cli_say(doctor->cli, "%s", lines[i]);
    if (lines[0] == NULL)
        lb_cli_say(doctor->cli, "%s", none);
}

static void tell_log(const Doctor *doctor)
{
    g_autofree char *path = lb_log_get_path();
    g_auto(GStrv) lines = lb_log_read_tail(LOG_LINES);

    tell_list(doctor, "log", lines, "—");
    tell(doctor, "log_path", path);
    lb_cli_say(doctor->cli, "%s", "");
    if (!lb_log_is_writable())
        complain(doctor, _("The log %s cannot be written"), path);
}

static bool run_doctor(LbCli *cli, GError **error G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) problems = g_ptr_array_new_with_free_func(g_free);
    const Doctor doctor = {cli, problems};

    tell_program(&doctor);
    tell_computer(&doctor);
    tell_settings(&doctor);
    tell_ledger(&doctor);
    tell_fixture(&doctor);
    tell_models(&doctor);
    tell_log(&doctor);
    g_ptr_array_add(problems, NULL);
    tell_list(&doctor, "problems", (char *const *)problems->pdata,
              _("None found. The seals and the server were not checked: verify and sync do that."));
    return true;
}

const LbCommand lb_cli_doctor_commands[] = {
    {"doctor", "", N_("Describe this bench for whoever must diagnose it"), run_doctor,
     .runs_without_settings = true},
    {0},
};
