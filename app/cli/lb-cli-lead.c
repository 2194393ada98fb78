/* The QA lead's commands. */
#include "cli/lb-cli.h"

#include "history/lb-ledger-orders.h"
#include "history/lb-ledger-overlooked.h"
#include "history/lb-ledger-switching.h"
#include "ledger/lb-ledger-leads.h"
#include "ledger/lb-ledger-merge.h"
#include "ledger/lb-ledger-suppliers.h"
#include "lot/lb-describe.h"
#include "lot/lb-disposition.h"
#include "lot/lb-goods.h"
#include "patterns/lb-profile.h"

#include <unistd.h>

#define BY_OPTION                                                                                  \
    {                                                                                              \
        "by", "NAME", N_("The lead. The PIN is asked for, or read from LOTBENCH_PIN"), true        \
    }
#define REASON_OPTION(required)                                                                    \
    {                                                                                              \
        "reason", "TEXT", N_("The reason"), required                                               \
    }
#define QUANTITY_OPTION(name)                                                                      \
    {                                                                                              \
        name, "N", N_("How many units"), false                                                     \
    }
#define SUBJECT_OPTIONS                                                                            \
    {"supplier", "S", N_("The supplier"), true}, {"model", "M", N_("The model"), true},            \
    {                                                                                              \
        "class", "C", N_("Only this class, such as minor"), false                                  \
    }

/* Leaves `pin` alone while no lead is set up. */
static bool ask_signer_pin(const LbCli *cli, char **pin, GError **error)
{
    g_auto(GStrv) leads = lb_ledger_list_leads(cli->ledger, error);

    if (leads != NULL && leads[0] != NULL)
        *pin = lb_cli_ask_pin("LOTBENCH_PIN", _("PIN: "));
    return leads != NULL;
}

static bool decide(LbCli *cli, LbEntry *entry, GError **error)
{
    const bool disposes = entry->kind == LB_ENTRY_DISPOSITION;
    g_autoptr(LbEntry) decision = entry;
    g_autoptr(LbLot) lot = lb_cli_load_lot(cli, LB_CLI_NEED, error);
    g_autofree char *pin = NULL;

    if (lot == NULL || !ask_signer_pin(cli, &pin, error) ||
        !lb_ledger_decide(cli->ledger, lot, g_steal_pointer(&decision),
                          &(LbSigner){lb_cli_get(cli, "by"), pin}, error))
        return false;
    lb_cli_show_lot(cli, lot, cli->json);

    const LbGoods goods = lb_lot_get_goods(lot);

    if (disposes && goods.status == LB_STATUS_RELEASED && goods.set_aside > 0)
        lb_cli_warn(_("Only %u of %u units are released: the others are known to be defective, and "
                      "no concession names them"),
                    goods.released, lot->delivery.size);
    return true;
}

static bool run_dispose(LbCli *cli, GError **error)
{
    LbDisposition disposition = {0};

    for (LbDispositionKind kind = 0; kind < LB_DISPOSITION_COUNT; kind++) {
        if (!lb_cli_get_count(cli, lb_disposition_name(kind), 0, LB_LOT_SIZE_LIMIT,
                              &disposition.quantities[kind], error))
            return false;
    }

    g_autoptr(LbEntry) entry = lb_disposition_to_entry(&disposition, lb_cli_get(cli, "reason"));

    return lb_disposition_concede_units(entry, lb_cli_get(cli, "with-units"), error) &&
           decide(cli, g_steal_pointer(&entry), error);
}

static bool run_review(LbCli *cli, GError **error)
{
    return decide(cli, lb_entry_new(LB_ENTRY_REVIEW, 0, NULL, lb_cli_get(cli, "reason")), error);
}

static bool run_approve(LbCli *cli, GError **error)
{
    return decide(cli, lb_entry_new(LB_ENTRY_APPROVAL, 0, NULL, lb_cli_get(cli, "reason")), error);
}

static bool run_void(LbCli *cli, GError **error)
{
    return decide(cli, lb_entry_new(LB_ENTRY_VOID, 0, NULL, lb_cli_get(cli, "reason")), error);
}

static void show_standing(const LbCli *cli, const LbStanding *standing)
{
    lb_json_object(cli, NULL);
    lb_json_text(cli, "supplier", standing->supplier);
    lb_json_text(cli, "model", standing->model);
    lb_json_text(cli, "class", standing->class_id);
    lb_json_text(cli, "severity",
                 standing->discontinued ? "discontinued" : lb_severity_name(standing->severity));
    lb_json_flag(cli, "reduced_earned", standing->reduced_earned);
    lb_json_text(cli, "reason", standing->reason);
    lb_json_text(cli, "outlook", standing->outlook);
    lb_cli_say(cli, "%s, %s, %s\n  %s.\n  %s", standing->supplier, standing->model,
               lb_describe_class_id(standing->class_id), standing->reason, standing->outlook);
    lb_json_array(cli, "recent");
    for (size_t i = 0; i < standing->recent->len; i++) {
        const LbPastLot *lot = &g_array_index(standing->recent, LbPastLot, i);
        const LbVerdict verdict =
            lot->event.kind == LB_EVENT_REJECTED ? LB_VERDICT_REJECT : LB_VERDICT_ACCEPT;

        lb_json_object(cli, NULL);
        lb_json_text(cli, "id", lot->lot_id);
        lb_json_text(cli, "lot_no", lot->lot_no);
        lb_json_text(cli, "severity", lb_severity_name(lot->event.severity));
        lb_json_text(cli, "verdict", lb_verdict_name(verdict));
        lb_json_end_object(cli);
        lb_cli_say(cli, "    %s  %-12s %-10s %u/%u  %s", lot->day, lot->lot_no,
                   lb_severity_title(lot->event.severity, false), lot->event.nonconforming,
                   lot->event.n, lb_describe_verdict(verdict));
    }
    lb_json_end_array(cli);
    lb_json_end_object(cli);
}

/* A profile's own spelling of the name, or the text itself for a model whose profile is gone. */
static char *name_model(const LbCli *cli)
{
    const char *text = lb_cli_get(cli, "model");
    g_autoptr(LbModel) model = text != NULL ? lb_profile_load(text, NULL) : NULL;

    return g_strdup(model != NULL ? model->name : text);
}

static bool show_switching(const LbCli *cli, const char *model, GError **error)
{
    g_autoptr(LbSwitchingSurvey) survey =
        lb_ledger_survey_switching(cli->ledger, lb_cli_get(cli, "supplier"), model, error);

    if (survey == NULL)
        return false;
    lb_json_array(cli, "switching");
    for (size_t i = 0; i < survey->standings->len; i++)
        show_standing(cli, survey->standings->pdata[i]);
    lb_json_end_array(cli);
    if (survey->standings->len == 0 && !cli->ledger_missing)
        lb_cli_say(cli, "%s",
                   _("This ledger holds no such history, so a new lot would start on normal."));
    lb_cli_show_late_news(cli, survey);
    return true;
}

void lb_cli_show_late_news(const LbCli *cli, const LbSwitchingSurvey *survey)
{
    g_return_if_fail(cli != NULL);
    g_return_if_fail(survey != NULL);

    lb_json_array(cli, "late_news");
    for (size_t i = 0; i < survey->late_news->len; i++) {
        const LbLateNews *news = survey->late_news->pdata[i];

        lb_json_object(cli, NULL);
        lb_json_text(cli, "id", news->lot_id);
        lb_json_text(cli, "text", news->text);
        lb_json_end_object(cli);
        lb_cli_say(cli, "! %s", news->text);
    }
    lb_json_end_array(cli);
}

static bool run_switching(LbCli *cli, GError **error)
{
    g_autofree char *model = name_model(cli);

    return lb_cli_open_ledger(cli, LB_CLI_SURVEY, error) && show_switching(cli, model, error);
}

static bool order(LbCli *cli, LbEventKind kind, GError **error)
{
    g_autofree char *pin = NULL;

    if (!lb_cli_open_ledger(cli, LB_CLI_NEED, error) || !ask_signer_pin(cli, &pin, error))
        return false;

    g_autofree char *model = name_model(cli);
    const LbSubject subject = {lb_cli_get(cli, "supplier"), model, lb_cli_get(cli, "class")};

    return lb_ledger_order_switch(cli->ledger, &subject, kind,
                                  &(LbSigner){lb_cli_get(cli, "by"), pin},
                                  lb_cli_get(cli, "reason"), error) &&
           show_switching(cli, model, error);
}

static bool run_reduce(LbCli *cli, GError **error)
{
    return order(cli, LB_EVENT_APPROVE_REDUCED, error);
}

static bool run_normal(LbCli *cli, GError **error)
{
    return order(cli, LB_EVENT_ORDER_NORMAL, error);
}

static bool run_resume(LbCli *cli, GError **error)
{
    return order(cli, LB_EVENT_RESUME, error);
}

static bool show_leads(const LbCli *cli, GError **error)
{
    g_auto(GStrv) leads = lb_ledger_list_leads(cli->ledger, error);

    if (leads == NULL)
        return false;
    lb_json_texts(cli, "leads", leads);
    for (size_t i = 0; leads[i] != NULL; i++)
        lb_cli_say(cli, "%s", leads[i]);
    if (leads[0] == NULL && !cli->ledger_missing)
        lb_cli_say(cli, "%s", _("No lead is set up, so a name is enough for a lead's decisions."));
    return true;
}

static bool show_lead_changes(const LbCli *cli, GError **error)
{
    g_autoptr(GPtrArray) changes = lb_ledger_list_lead_changes(cli->ledger, error);

    if (changes == NULL || !lb_cli_has(cli, "changes"))
        return changes != NULL;
    lb_json_array(cli, "changes");
    for (size_t i = 0; i < changes->len; i++) {
        const LbEntry *change = changes->pdata[i];
        g_autofree char *when = lb_time_format(change->at, "%FT%T%:z");

        lb_json_object(cli, NULL);
        lb_json_text(cli, "at", when);
        lb_json_text(cli, "kind", lb_entry_kind_name(change->kind));
        lb_json_text(cli, "name", change->name);
        lb_json_text(cli, "by", change->who);
        lb_json_flag(cli, "unsigned", change->is_unsigned);
        lb_json_end_object(cli);
        lb_cli_say(cli, "%s  %s  %s: %s (%s)%s", when, change->bench,
                   lb_describe_kind(change->kind), change->name,
                   change->motive != LB_MOTIVE_NONE ? _("carried over in an upgrade or a restore")
                                                    : change->who,
                   change->is_unsigned ? _(" [unsigned]") : "");
    }
    lb_json_end_array(cli);
    return true;
}

static bool run_leads(LbCli *cli, GError **error)
{
    return lb_cli_open_ledger(cli, LB_CLI_LIST, error) && show_leads(cli, error) &&
           show_lead_changes(cli, error);
}

static bool change_lead(LbCli *cli, bool retire, GError **error)
{
    g_autofree char *pin = NULL;

    if (!lb_cli_open_ledger(cli, retire ? LB_CLI_NEED : LB_CLI_WRITE, error) ||
        !ask_signer_pin(cli, &pin, error))
        return false;

    const char *name = cli->arguments[0];
    g_autofree char *new_pin = retire ? NULL : lb_cli_ask_pin("LOTBENCH_NEW_PIN", _("New PIN: "));
    g_autofree char *again = !retire && isatty(STDIN_FILENO)
                                 ? lb_cli_ask_pin("LOTBENCH_NEW_PIN", _("New PIN again: "))
                                 : g_strdup(new_pin);
    const LbSigner signer = {lb_cli_get(cli, "by") != NULL ? lb_cli_get(cli, "by") : name, pin};

    if (g_strcmp0(new_pin, again) != 0)
        return lb_fail(error, LB_ERROR_INVALID, _("The two PINs differ"));
    return lb_ledger_set_lead(cli->ledger, name, new_pin, &signer, error) && show_leads(cli, error);
}

static bool run_set_lead(LbCli *cli, GError **error)
{
    return change_lead(cli, false, error);
}

static bool run_retire_lead(LbCli *cli, GError **error)
{
    return change_lead(cli, true, error);
}

static bool show_suppliers(const LbCli *cli, GError **error)
{
    g_autoptr(GPtrArray) suppliers = lb_ledger_survey_suppliers(cli->ledger, error);

    if (suppliers == NULL)
        return false;
    lb_json_array(cli, "suppliers");
    for (size_t i = 0; i < suppliers->len; i++) {
        const LbSupplier *supplier = suppliers->pdata[i];

        lb_json_object(cli, NULL);
        lb_json_text(cli, "name", supplier->name);
        lb_json_texts(cli, "aliases", supplier->aliases);
        lb_json_end_object(cli);
        lb_cli_say(cli, "%s", supplier->name);
        for (size_t k = 0; supplier->aliases[k] != NULL; k++)
            lb_cli_say(cli, "  = %s", supplier->aliases[k]);
    }
    lb_json_end_array(cli);
    return true;
}

static bool run_suppliers(LbCli *cli, GError **error)
{
    return lb_cli_open_ledger(cli, LB_CLI_LIST, error) && show_suppliers(cli, error);
}

static bool run_merge(LbCli *cli, GError **error)
{
    g_autofree char *pin = NULL;

    return lb_cli_open_ledger(cli, LB_CLI_NEED, error) && ask_signer_pin(cli, &pin, error) &&
           lb_ledger_merge_suppliers(cli->ledger, cli->arguments[0], lb_cli_get(cli, "into"),
                                     &(LbSigner){lb_cli_get(cli, "by"), pin},
                                     lb_cli_get(cli, "reason"), error) &&
           show_suppliers(cli, error);
}

static bool run_overlooked(LbCli *cli, GError **error)
{
    g_autoptr(GPtrArray) lots = lb_cli_open_ledger(cli, LB_CLI_LIST, error)
                                    ? lb_ledger_list_overlooked(cli->ledger, error)
                                    : NULL;

    if (lots == NULL)
        return false;
    lb_json_array(cli, "lots");
    for (size_t i = 0; i < lots->len; i++) {
        const LbOverlooked *lot = lots->pdata[i];

        lb_json_object(cli, NULL);
        lb_json_text(cli, "id", lot->lot_id);
        lb_json_text(cli, "text", lot->text);
        lb_json_end_object(cli);
        lb_cli_say(cli, "%s", lot->text);
    }
    lb_json_end_array(cli);
    if (lots->len == 0 && !cli->ledger_missing)
        lb_cli_say(cli, "%s", _("No lots."));
    return true;
}

const LbCommand lb_cli_lead_commands[] = {
    {"lot overlooked",
     "",
     N_("List lots that an earlier Lotbench released, and that would be held today"),
     run_overlooked,
     {{0}}},
    {"supplier list", "", N_("List the suppliers and their other spellings"), run_suppliers, {{0}}},
    {"supplier merge",
     "NAME",
     N_("Join two suppliers' histories for good, on every bench"),
     run_merge,
     {{"into", "NAME", N_("The supplier whose name stays"), true},
      REASON_OPTION(false),
      BY_OPTION}},
    {"lot dispose",
     "ID",
     N_("Say what becomes of a closed lot's units"),
     run_dispose,
     {QUANTITY_OPTION("return"),
      QUANTITY_OPTION("concession"),
      QUANTITY_OPTION("sort"),
      QUANTITY_OPTION("rework"),
      QUANTITY_OPTION("scrap"),
      QUANTITY_OPTION("stock"),
      {"with-units", "LIST", N_("Defective units that the concession takes too, such as 3,17"),
       false},
      REASON_OPTION(true),
      BY_OPTION}},
    {"lot review",
     "ID",
     N_("Sign a closed lot as reviewed"),
     run_review,
     {REASON_OPTION(false), BY_OPTION}},
    {"lot approve",
     "ID",
     N_("Sign a closed lot as approved"),
     run_approve,
     {REASON_OPTION(false), BY_OPTION}},
    {"lot void",
     "ID",
     N_("Keep a lot on record, but out of every count"),
     run_void,
     {REASON_OPTION(true), BY_OPTION}},
    {"switching show",
     "",
     N_("Show each severity, why, and what would change it"),
     run_switching,
     {{"supplier", "S", N_("Only this supplier"), false},
      {"model", "M", N_("Only this model"), false}}},
    {"switching reduce",
     "",
     N_("Approve reduced inspection, once it is earned"),
     run_reduce,
     {SUBJECT_OPTIONS, REASON_OPTION(false), BY_OPTION}},
    {"switching normal",
     "",
     N_("Order reduced inspection back to normal"),
     run_normal,
     {SUBJECT_OPTIONS, REASON_OPTION(true), BY_OPTION}},
    {"switching resume",
     "",
     N_("Record the corrective action of a discontinued supplier"),
     run_resume,
     {SUBJECT_OPTIONS, {"reason", "TEXT", N_("The corrective action"), true}, BY_OPTION}},
    {"lead list",
     "",
     N_("List the QA leads"),
     run_leads,
     {{"changes", NULL, N_("Also who set each PIN, and when"), false}}},
    {"lead set",
     "NAME",
     N_("Add a lead or change a PIN, which is asked for or read from LOTBENCH_NEW_PIN"),
     run_set_lead,
     {{"by", "NAME", N_("The lead. The PIN is asked for, or read from LOTBENCH_PIN"), false}}},
    {"lead retire", "NAME", N_("Retire a lead"), run_retire_lead, {BY_OPTION}},
    {0},
};
