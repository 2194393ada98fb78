/* Importing, checking, backing up and sharing the ledger. */
#include "cli/lb-cli.h"

#include "base/lb-chores.h"
#include "history/lb-ledger-list.h"
#include "history/lb-ledger-verify.h"
#include "ledger/lb-ledger-clock.h"
#include "ledger/lb-ledger-guarded-restore.h"
#include "ledger/lb-ledger-receipts.h"
#include "lot/lb-receipts-file.h"
#include "sqlite/lb-ledger-backup.h"
#include "sync/lb-ledger-sync.h"

static void show_receipts(const LbCli *cli, const GArray *deliveries)
{
    lb_json_array(cli, "receipts");
    for (size_t i = 0; i < deliveries->len; i++) {
        const LbDelivery *delivery = &g_array_index(deliveries, LbDelivery, i);

        lb_cli_say(cli, "%-10s  %-16s %-20s %-12s %u",
                   delivery->received != NULL ? delivery->received : "", delivery->supplier,
                   delivery->model, delivery->lot_no, delivery->size);
        if (!cli->json)
            continue;
        lb_json_object(cli, NULL);
        lb_json_text(cli, "supplier", delivery->supplier);
        lb_json_text(cli, "model", delivery->model);
        lb_json_text(cli, "lot_no", delivery->lot_no);
        lb_json_int(cli, "size", delivery->size);
        lb_json_text(cli, "received", delivery->received);
        lb_json_text(cli, "po", delivery->po);
        lb_json_end_object(cli);
    }
    lb_json_end_array(cli);
}

static bool run_import(LbCli *cli, GError **error)
{
    const bool dry_run = lb_cli_has(cli, "dry-run");
    LbTableOptions options;
    uint32_t added = 0;

    if (!lb_cli_get_table_options(cli, &options, error))
        return false;

    g_autoptr(GArray) deliveries = lb_receipts_file_load(cli->arguments[0], &options, error);

    if (deliveries == NULL ||
        !lb_cli_open_ledger(cli, dry_run ? LB_CLI_REHEARSE : LB_CLI_WRITE, error) ||
        !lb_ledger_add_receipts(cli->ledger, deliveries, dry_run, &added, error))
        return false;
    show_receipts(cli, deliveries);
    lb_json_int(cli, "added", added);
    lb_cli_say(cli, _("New: %u. Already known: %u."), added, deliveries->len - added);
    return true;
}

static bool run_waiting(LbCli *cli, GError **error)
{
    g_autoptr(GArray) deliveries =
        lb_cli_open_ledger(cli, LB_CLI_LIST, error)
            ? lb_ledger_list_waiting(cli->ledger, NULL, UINT32_MAX, error)
            : NULL;

    if (deliveries != NULL)
        show_receipts(cli, deliveries);
    return deliveries != NULL;
}

static bool run_verify(LbCli *cli, GError **error)
{
    g_autoptr(LbVerification) result =
        lb_cli_open_ledger(cli, LB_CLI_LOOK, error)
            ? lb_ledger_verify(cli->ledger, lb_cli_get(cli, "seal"), error)
            : NULL;

    if (result == NULL)
        return false;
    lb_json_flag(cli, "ok", result->problems->len == 0);
    lb_json_int(cli, "lots", result->lots);
    lb_json_int(cli, "seals", result->seals);
    lb_json_text(cli, "last_seal", result->last_seal);
    lb_json_array(cli, "problems");
    for (size_t i = 0; i < result->problems->len; i++) {
        lb_json_text(cli, NULL, result->problems->pdata[i]);
        lb_cli_warn("%s", (const char *)result->problems->pdata[i]);
        cli->status = LB_EXIT_REFUSED;
    }
    lb_json_end_array(cli);
    if (result->problems->len == 0)
        lb_cli_say(cli, _("All is well. Closed lots: %u. Last seal: %s"), result->lots,
                   result->last_seal != NULL ? result->last_seal : "—");
    return true;
}

static bool run_backup(LbCli *cli, GError **error)
{
    if (!lb_cli_open_ledger(cli, LB_CLI_LOOK, error) ||
        !lb_ledger_backup(cli->ledger, cli->arguments[0], NULL, error))
        return false;
    lb_json_text(cli, "backup", cli->arguments[0]);
    lb_cli_say(cli, _("Saved %s"), cli->arguments[0]);
    return true;
}

static bool run_restore(LbCli *cli, GError **error)
{
    g_autofree char *path = lb_cli_get_ledger_path(cli);
    g_autofree char *kept = NULL;
    const char *lead = lb_cli_get(cli, "by");
    g_auto(GStrv) leads = lead != NULL ? lb_ledger_list_leads_at(path, error) : NULL;
    g_autofree char *pin =
        leads != NULL && leads[0] != NULL ? lb_cli_ask_pin("LOTBENCH_PIN", _("PIN: ")) : NULL;

    if ((lead != NULL && leads == NULL) ||
        !lb_ledger_restore_for(path, cli->arguments[0], &(LbSigner){lead, pin}, &kept, error))
        return false;
    lb_json_text(cli, "ledger", path);
    lb_json_text(cli, "kept", kept);
    lb_cli_say(cli, _("Restored %s"), path);
    if (kept != NULL)
        lb_cli_say(cli, _("What it replaced is kept as %s"), kept);
    return true;
}

static bool show_news(const LbCli *cli, int64_t since, GError **error)
{
    g_autoptr(LbSwitchingSurvey) survey = lb_ledger_survey_news(cli->ledger, since, error);
    g_auto(GStrv) disputed = survey != NULL ? lb_ledger_list_disputed(cli->ledger, error) : NULL;

    if (disputed == NULL)
        return false;
    lb_cli_show_late_news(cli, survey);
    lb_json_texts(cli, "disputed", disputed);
    for (size_t i = 0; disputed[i] != NULL; i++)
        lb_cli_say(cli, _("! Lot %s has dispositions that conflict. A lead must decide."),
                   disputed[i]);
    return true;
}

static bool run_sync(LbCli *cli, GError **error)
{
    const char *server = lb_cli_get(cli, "server") != NULL
                             ? lb_cli_get(cli, "server")
                             : lb_settings_get(cli->settings, LB_SETTING_SERVER);
    LbSyncRequest request = {server, lb_cli_has(cli, "new-server"), LB_SYNC_TIMEOUT_S};
    LbSyncCounts counts;

    if (server == NULL)
        return lb_fail(error, LB_ERROR_USAGE, _("%s needs --%s %s"), "sync", "server", "CONNINFO");
    if (!lb_cli_get_count(cli, "timeout", 1, 86400, &request.timeout_s, error) ||
        !lb_cli_open_ledger(cli, LB_CLI_WRITE, error))
        return false;

    GError *failure = NULL;
    const bool synced = lb_ledger_sync(cli->ledger, &request, &counts, &failure);

    lb_chore_note(LB_CHORE_SYNC, lb_ledger_get_path(cli->ledger), failure);
    if (!synced) {
        g_propagate_error(error, failure);
        return false;
    }
    if (counts.unverified)
        lb_cli_warn("%s", _("The server's certificate was not checked, so another computer could "
                            "pose as it. Set sslmode=verify-full"));
    if (counts.n_unsigned > 0) {
        lb_json_int(cli, "unsigned", counts.n_unsigned);
        g_message("Sync found %u unsigned decisions", counts.n_unsigned);
        lb_cli_warn(
            _("Decisions that no lead of this plant signed, and that do not count: %u. See the "
              "lots' trails, and lead list --changes"),
            counts.n_unsigned);
    }
    lb_json_int(cli, "sent", counts.sent);
    lb_json_int(cli, "received", counts.received);
    lb_cli_say(cli, _("Records sent: %u. Received: %u."), counts.sent, counts.received);
    return show_news(cli, counts.since, error);
}

static bool run_accept_clock(LbCli *cli, GError **error)
{
    g_autofree char *now = lb_time_format(lb_time_now(), "%F %H:%M");

    if (!lb_cli_open_ledger(cli, LB_CLI_NEED, error) || !lb_ledger_accept_clock(cli->ledger, error))
        return false;
    lb_cli_say(cli, _("The clock, which says %s, is now taken to be right."), now);
    return true;
}

const LbCommand lb_cli_data_commands[] = {
    {"clock accept",
     "",
     N_("Trust the clock, although earlier records have later times"),
     run_accept_clock,
     {{0}}},
    {"import receipts",
     "FILE",
     N_("Turn the warehouse's list into waiting lots"),
     run_import,
     {{"dry-run", NULL, N_("Only show what would be imported"), false}, LB_TABLE_OPTIONS}},
    {"lot waiting", "", N_("List the deliveries that wait for inspection"), run_waiting, {{0}}},
    {"verify",
     "",
     N_("Check the seals, and judge every closed lot anew"),
     run_verify,
     {{"seal", "HASH", N_("A seal from a printed report, which must be in the ledger"), false}}},
    {"backup", "FILE", N_("Copy the ledger, photos included"), run_backup, {{0}}},
    {"restore",
     "FILE",
     N_("Replace the ledger with a backup, and keep what it replaces"),
     run_restore,
     {{"by", "NAME", N_("The lead. The PIN is asked for, or read from LOTBENCH_PIN"), false}}},
    {"sync",
     "",
     N_("Share closed lots with the other benches"),
     run_sync,
     {{"server", "CONNINFO", N_("A PostgreSQL connection string, in place of the setting"), false},
      {"new-server", NULL, N_("Agree to a server that replaces the former one"), false},
      {"timeout", "SECONDS", N_("Give up when the server is silent for so long: 60 by default"),
       false}}},
    {0},
};
