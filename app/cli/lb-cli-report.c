#include "cli/lb-cli.h"

#include "forms/lb-lot-label.h"
#include "forms/lb-report.h"
#include "patterns/lb-profile.h"

#define OUTPUT_OPTION                                                                              \
    {                                                                                              \
        "output", "FILE", N_("The file to write; its name sets its kind"), true                    \
    }
#define LANGUAGE_OPTION                                                                            \
    {                                                                                              \
        "language", "both|en|zh_TW", N_("In place of the setting"), false                          \
    }

typedef bool (*LotReport)(LbLedger *ledger, const LbLot *lot, LbReportOptions *options,
                          const char *path, GError **error);

static LbReportOptions *get_options(const LbCli *cli, GError **error)
{
    static const char *const names[] = {"both", "en", "zh_TW"};
    g_autoptr(LbReportOptions) options = lb_report_options_new(cli->settings);
    const char *language = lb_cli_get(cli, "language");

    for (uint32_t i = 0; i < G_N_ELEMENTS(names); i++) {
        if (language != NULL && lb_text_matches(language, names[i]))
            options->language = (LbReportLanguage)i;
        else if (language != NULL)
            continue;
        return g_steal_pointer(&options);
    }
    lb_error_set(error, LB_ERROR_USAGE, _("“%s” is not one of %s"), language, "both, en, zh_TW");
    return NULL;
}

/* `options` is NULL for a label or tags, which take nothing from the settings. */
static bool announce(const LbCli *cli, const LbReportOptions *options)
{
    if (options != NULL && options->warnings->len > 0)
        lb_cli_warn("%s", options->warnings->str);
    lb_json_text(cli, "report", lb_cli_get(cli, "output"));
    lb_cli_say(cli, "%s", lb_cli_get(cli, "output"));
    return true;
}

static bool report_on_lot(LbCli *cli, LotReport report, GError **error)
{
    g_autoptr(LbReportOptions) options = get_options(cli, error);
    g_autoptr(LbLot) lot = options != NULL ? lb_cli_load_lot(cli, LB_CLI_LOOK, error) : NULL;

    return lot != NULL && report(cli->ledger, lot, options, lb_cli_get(cli, "output"), error) &&
           announce(cli, options);
}

static bool run_lot(LbCli *cli, GError **error)
{
    return report_on_lot(cli, lb_report_lot, error);
}

static bool run_ncr(LbCli *cli, GError **error)
{
    return report_on_lot(cli, lb_report_nonconformance, error);
}

static bool print_for_lot(LbCli *cli, bool (*save)(const LbLot *, const char *, GError **),
                          GError **error)
{
    g_autoptr(LbLot) lot = lb_cli_load_lot(cli, LB_CLI_LOOK, error);

    return lot != NULL && save(lot, lb_cli_get(cli, "output"), error) && announce(cli, NULL);
}

static bool run_label(LbCli *cli, GError **error)
{
    return print_for_lot(cli, lb_lot_label_save, error);
}

static bool run_tags(LbCli *cli, GError **error)
{
    return print_for_lot(cli, lb_lot_tags_save, error);
}

static bool run_aql(LbCli *cli, GError **error)
{
    g_autoptr(LbReportOptions) options = get_options(cli, error);
    const char *name = lb_cli_get(cli, "model");
    g_autoptr(LbModel) model = name != NULL ? lb_profile_load(name, NULL) : NULL;
    g_autofree char *from = NULL;
    g_autofree char *to = NULL;

    if (options == NULL || !lb_cli_get_day(cli, "from", &from, error) ||
        !lb_cli_get_day(cli, "to", &to, error) ||
        !lb_text_check(lb_cli_get(cli, "supplier"), "--supplier", false, LB_TEXT_NAME, error) ||
        !lb_text_check(name, "--model", false, LB_TEXT_NAME, error))
        return false;
    if (to != NULL && g_strcmp0(from, to) > 0)
        return lb_fail(error, LB_ERROR_INVALID, _("The period ends on %s, before it starts"), to);

    const LbLotFilter filter = {.from = from,
                                .to = to,
                                .supplier = lb_cli_get(cli, "supplier"),
                                .model = model != NULL ? model->name : name};

    return lb_cli_open_ledger(cli, LB_CLI_SURVEY, error) &&
           lb_report_aql(cli->ledger, &filter, options, lb_cli_get(cli, "output"), error) &&
           announce(cli, options);
}

const LbCommand lb_cli_report_commands[] = {
    {"report lot",
     "ID",
     N_("Write a lot's report as .xlsx or .pdf, or its findings as .csv"),
     run_lot,
     {OUTPUT_OPTION, LANGUAGE_OPTION}},
    {"report ncr",
     "ID",
     N_("Write a rejected or held lot's nonconformance report as .xlsx or .pdf"),
     run_ncr,
     {OUTPUT_OPTION, LANGUAGE_OPTION}},
    {"report label",
     "ID",
     N_("Write a closed lot's carton label as .pdf"),
     run_label,
     {OUTPUT_OPTION}},
    {"report tags",
     "ID",
     N_("Write a tag for each unit to set aside, as .pdf"),
     run_tags,
     {OUTPUT_OPTION}},
    {"report aql",
     "",
     N_("Write a period's AQL report as .xlsx, or its lots as .csv"),
     run_aql,
     {OUTPUT_OPTION,
      {"from", "DATE", N_("The first day of closing"), false},
      {"to", "DATE", N_("The last day of closing"), false},
      {"supplier", "S", N_("Only this supplier"), false},
      {"model", "M", N_("Only this model"), false},
      LANGUAGE_OPTION}},
    {0},
};
