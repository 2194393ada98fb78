#include "cli/lb-cli.h"

static const char *get_or(const LbCli *cli, const char *name, const char *fallback)
{
    return lb_cli_get(cli, name) != NULL ? lb_cli_get(cli, name) : fallback;
}

static void add_stage(const LbCli *cli, const LbStage *stage)
{
    lb_json_int(cli, "n", stage->n);
    lb_json_int(cli, "ac", stage->ac);
    lb_json_int(cli, "re", stage->re);
}

void lb_cli_add_plan(const LbCli *cli, const LbPlan *plan)
{
    g_return_if_fail(cli != NULL);
    g_return_if_fail(plan != NULL);

    lb_json_text(cli, "severity", lb_severity_name(plan->severity));
    lb_json_text(cli, "aql", lb_aql_name(plan->aql));
    lb_json_text(cli, "letter", (const char[]){plan->letter, '\0'});
    lb_json_text(cli, "plan_letter", (const char[]){plan->plan_letter, '\0'});
    add_stage(cli, &plan->stages[0]);
    lb_json_array(cli, "stages");
    for (uint32_t i = 0; i < plan->n_stages; i++) {
        lb_json_object(cli, NULL);
        add_stage(cli, &plan->stages[i]);
        lb_json_end_object(cli);
    }
    lb_json_end_array(cli);
}

static void print_risks(const LbCli *cli, const LbPlan *plan, uint32_t lot_size)
{
    const LbPlanRisks risks = lb_plan_weigh(plan, lot_size);
    g_autofree char *text = lb_plan_describe_risks(plan, &risks);

    lb_json_real(cli, "producer_risk", risks.producer_risk);
    lb_json_real(cli, "indifferent_percent", risks.indifferent * 100);
    lb_json_real(cli, "limiting_quality_percent", risks.limiting_quality * 100);
    lb_json_real(cli, "aoql_percent", risks.aoql * 100);
    lb_cli_say(cli, "%s", text);
}

static bool parse_percent(const char *text, double *percent, GError **error)
{
    g_autofree char *plain = g_strdelimit(lb_text_fold(text), ",", '.');
    char *end = NULL;

    *percent = g_ascii_strtod(plain, &end);
    if (end == plain || (*end != '\0' && !g_str_equal(g_strchug(end), "%")) ||
        !(*percent >= 0 && *percent <= 100))
        return lb_fail(error, LB_ERROR_INVALID,
                       _("--at-percent: “%s” is not a number from 0 to 100"), text);
    return true;
}

/* Both 1.0 and 1000 are AQLs, so 1,000 is queried here, where somebody can answer. */
static bool parse_aql(const char *text, LbAql *aql, GError **error)
{
    int64_t thousandths = 0;

    return lb_aql_parse(text, aql, error) &&
           (!g_str_equal(lb_aql_name(*aql), "1.0") || strchr(text, '%') != NULL ||
            lb_decimal_parse(text, NULL, &thousandths, error));
}

static void print_acceptance(const LbCli *cli, const LbPlan *plan, double percent)
{
    const double pa = lb_plan_acceptance_probability(plan, percent / 100);

    lb_json_real(cli, "pa", pa);
    lb_cli_say(cli, _("A lot with %g %% nonconforming is accepted %.1f times in 100."), percent,
               pa * 100);
}

static bool run_plan(LbCli *cli, GError **error)
{
    const char *letter_text = lb_cli_get(cli, "letter");
    uint32_t size = 0;
    LbLevel level = LB_LEVEL_II;
    LbSeverity severity = LB_SEVERITY_NORMAL;
    LbAql aql = 0;
    char letter = 0;
    double percent = 0;

    if ((letter_text != NULL) == (lb_cli_get(cli, "lot-size") != NULL) ||
        (letter_text != NULL && lb_cli_get(cli, "level") != NULL))
        return lb_fail(error, LB_ERROR_USAGE,
                       _("plan needs either --lot-size, with or without --level, or --letter"));
    if (!lb_cli_get_count(cli, "lot-size", 1, LB_LOT_SIZE_LIMIT, &size, error) ||
        !lb_level_parse(get_or(cli, "level", "II"), &level, error) ||
        !lb_severity_parse(get_or(cli, "severity", "normal"), &severity, error) ||
        !parse_aql(lb_cli_get(cli, "aql"), &aql, error) ||
        !parse_percent(get_or(cli, "at-percent", "0"), &percent, error) ||
        (letter_text != NULL && !lb_letter_parse(letter_text, &letter, error)))
        return false;

    const LbPlan plan = letter_text != NULL ? lb_plan_lookup(letter, aql, severity)
                                            : lb_plan_for_lot(size, level, aql, severity);

    lb_cli_add_plan(cli, &plan);
    lb_cli_say(cli, _("Letter %c, AQL %s, %s: inspect %u units. Ac %u, Re %u."), plan.letter,
               lb_aql_name(aql), lb_severity_name(severity), plan.stages[0].n, plan.stages[0].ac,
               plan.stages[0].re);
    print_risks(cli, &plan, size);
    if (lb_cli_get(cli, "at-percent") != NULL)
        print_acceptance(cli, &plan, percent);
    return true;
}

const LbCommand lb_cli_plan_commands[] = {
    {"plan",
     "",
     N_("Look up a sampling plan, and what it lets through"),
     run_plan,
     {{"lot-size", "N", N_("Units in the lot"), false},
      {"level", "II", N_("The inspection level: S-1 to S-4, I, II or III"), false},
      {"letter", "H", N_("The code letter, in place of a lot size"), false},
      {"aql", "0.65", N_("The acceptance quality limit"), true},
      {"severity", "normal", N_("normal, tightened or reduced"), false},
      {"at-percent", "P", N_("Also give the chance of accepting a lot that is this bad"), false}}},
    {0},
};
