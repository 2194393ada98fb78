/* lotbench-cli: finds the command, parses its options, runs it and prints its result. */
#include "cli/lb-cli.h"

#include "base/lb-log.h"
#include "lb-config.h"

#include <locale.h>
#include <signal.h>
#include <stdio.h>

static const LbCommand *const tables[] = {
    lb_cli_plan_commands,   lb_cli_lot_commands,     lb_cli_lead_commands,
    lb_cli_report_commands, lb_cli_fixture_commands, lb_cli_profile_commands,
    lb_cli_data_commands,   lb_cli_demo_commands,    lb_cli_doctor_commands,
};

static void cli_clear(LbCli *cli)
{
    for (size_t i = 0; i < LB_OPTION_LIMIT; i++)
        g_strfreev(cli->values[i]);
    g_strfreev(cli->arguments);
    g_free(cli->db);
    g_clear_pointer(&cli->ledger, lb_ledger_close);
    g_clear_pointer(&cli->settings, lb_settings_free);
    g_clear_error(&cli->settings_error);
    g_clear_object(&cli->builder);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LbCli, cli_clear)

/* Those whose names start with the word `group`, or all if none does. */
static void print_commands(FILE *stream, const char *group)
{
    g_autofree char *prefix = g_strconcat(group != NULL ? group : "", " ", NULL);
    g_autoptr(GString) all = g_string_new(NULL);
    g_autoptr(GString) some = g_string_new(NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
        for (const LbCommand *command = tables[i]; command->name != NULL; command++) {
            g_autofree char *form = g_strjoin(" ", command->name, command->arguments, NULL);

            g_string_append_printf(g_str_has_prefix(command->name, prefix) ? some : all,
                                   "  %-24s %s\n", form, _(command->summary));
        }
    }
    (void)fprintf(stream, "%s lotbench-cli [--db FILE] [--practice] [--json] COMMAND …\n\n%s\n%s\n",
                  _("Usage:"), some->len > 0 ? some->str : all->str,
                  _("COMMAND --help lists a command's options; --version prints the version."));
}

/* The place of the first word that is not a common option or its value. */
static size_t skip_common(char *const *words, size_t index)
{
    while (words[index] != NULL && g_str_has_prefix(words[index], "-"))
        index += g_str_equal(words[index], "--db") && words[index + 1] != NULL ? 2 : 1;
    return index;
}

/* Takes the command's own words out of `words`. */
static const LbCommand *take_command(GPtrArray *words)
{
    char *const *list = (char *const *)words->pdata;
    const size_t first = skip_common(list, 1);
    const size_t second = list[first] != NULL ? skip_common(list, first + 1) : first;
    g_autofree char *both = g_strjoin(" ", list[first], list[second], NULL);

    for (size_t i = 0; list[first] != NULL && i < G_N_ELEMENTS(tables); i++) {
        for (const LbCommand *command = tables[i]; command->name != NULL; command++) {
            const bool two_words = strchr(command->name, ' ') != NULL;

            if (!g_str_equal(command->name, two_words ? both : list[first]))
                continue;
            if (two_words)
                g_ptr_array_remove_index(words, (guint)second);
            g_ptr_array_remove_index(words, (guint)first);
            return command;
        }
    }
    return NULL;
}

static bool check_complete(const LbCli *cli, GError **error)
{
    const LbCommand *command = cli->command;
    g_auto(GStrv) wanted = g_strsplit(command->arguments, " ", -1);

    if ((cli->arguments != NULL ? g_strv_length(cli->arguments) : 0) != g_strv_length(wanted))
        return lb_fail(error, LB_ERROR_USAGE, _("The form is: lotbench-cli %s %s [OPTION…]"),
                       command->name, command->arguments);
    for (size_t i = 0; i < LB_OPTION_LIMIT; i++) {
        if (command->options[i].required && cli->values[i] == NULL)
            return lb_fail(error, LB_ERROR_USAGE, _("%s needs --%s %s"), command->name,
                           command->options[i].name, command->options[i].placeholder);
    }
    return cli->db == NULL || *cli->db != '\0' ||
           lb_fail(error, LB_ERROR_USAGE, _("%s needs --%s %s"), command->name, "db", "FILE");
}

/* Values are taken as bytes, so that UTF-8 passes whatever the locale. */
static bool parse_options(LbCli *cli, GPtrArray *words, gboolean *help, GError **error)
{
    const LbCommand *command = cli->command;
    g_autofree char *form = g_strjoin(" ", command->name, command->arguments, NULL);
    g_autoptr(GOptionContext) context = g_option_context_new(form);
    g_auto(GStrv) list = g_strdupv((char **)words->pdata);
    g_autoptr(GError) problem = NULL;
    GOptionEntry own[LB_OPTION_LIMIT + 1] = {0};
    const GOptionEntry common[] = {
        {"db", 0, 0, G_OPTION_ARG_FILENAME, &cli->db, _("The ledger to use"), "FILE"},
        {"practice", 0, 0, G_OPTION_ARG_NONE, &cli->practice, _("Use the practice ledger"), NULL},
        {"json", 0, 0, G_OPTION_ARG_NONE, &cli->json, _("Print one JSON object"), NULL},
        {"help", 'h', 0, G_OPTION_ARG_NONE, help, _("Print this help"), NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &cli->arguments, NULL, NULL},
        {0},
    };

    for (size_t i = 0; i < LB_OPTION_LIMIT && command->options[i].name != NULL; i++) {
        const LbOption *option = &command->options[i];
        const bool flag = option->placeholder == NULL;

        own[i] = (GOptionEntry){option->name,
                                g_str_equal(option->name, "output") ? 'o' : 0,
                                0,
                                flag ? G_OPTION_ARG_NONE : G_OPTION_ARG_FILENAME_ARRAY,
                                flag ? (void *)&cli->flags[i] : (void *)&cli->values[i],
                                _(option->help),
                                option->placeholder};
    }
    g_option_context_set_help_enabled(context, FALSE);
    g_option_context_set_summary(context, _(command->summary));
    g_option_context_add_main_entries(context, own, NULL);
    g_option_context_add_main_entries(context, common, NULL);
    if (!g_option_context_parse_strv(context, &list, &problem))
        return lb_fail(error, LB_ERROR_USAGE, "%s", problem->message);
    if (*help) {
        g_autofree char *text = g_option_context_get_help(context, TRUE, NULL);

        (void)fputs(text, stdout);
    }
    return *help || check_complete(cli, error);
}

static LbExit answer_without_command(char *const *words)
{
    const char *const *list = (const char *const *)words;
    const char *word = words[skip_common(words, 1)];

    if (g_strv_contains(list, "--version")) {
        (void)puts("lotbench-cli " LB_VERSION);
        return LB_EXIT_DONE;
    }
    if (g_strv_contains(list, "--help") || g_strv_contains(list, "-h") ||
        g_strcmp0(word, "help") == 0) {
        print_commands(stdout, word);
        return LB_EXIT_DONE;
    }
    if (word != NULL)
        lb_cli_warn(_("“%s” is not a whole command"), word);
    print_commands(stderr, word);
    return LB_EXIT_USAGE;
}

static bool run(LbCli *cli, GError **error)
{
    cli->builder = json_builder_begin_object(json_builder_new());
    if (!cli->command->run(cli, error))
        return false;

    g_autoptr(JsonNode) root = json_builder_get_root(json_builder_end_object(cli->builder));
    g_autofree char *text = cli->json ? json_to_string(root, TRUE) : NULL;

    if (text != NULL)
        (void)puts(text);
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           lb_fail(error, LB_ERROR_STORAGE,
                   _("The command was carried out, but its output could not be written"));
}

int main(int argc, char **argv)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    g_autoptr(GError) error = NULL;
    g_auto(LbCli) cli = {0};
    gboolean help = FALSE;

    cli.settings = lb_settings_load(&cli.settings_error);
    (void)setlocale(LC_CTYPE, "C.UTF-8");
    /* A write past the limit on file size should fail, not kill. */
    (void)signal(SIGXFSZ, SIG_IGN);
    g_set_prgname("lotbench-cli");
    lb_log_start("lotbench-cli", LB_LOG_AT_ONCE);
    lb_language_set(cli.settings != NULL ? lb_settings_get_language(cli.settings)
                                         : lb_language_from_environment());
    for (int i = 0; i <= argc; i++)
        g_ptr_array_add(words, argv[i]);
    cli.command = take_command(words);
    if (cli.command == NULL)
        return (int)answer_without_command(argv);
    if (parse_options(&cli, words, &help, &error) && !help) {
        if (cli.settings != NULL || cli.command->runs_without_settings)
            run(&cli, &error);
        else
            error = g_steal_pointer(&cli.settings_error);
    }
    if (error == NULL)
        return (int)cli.status;
    lb_cli_warn("%s", error->message);
    lb_log_error(cli.command->name, error);
    return g_error_matches(error, LB_ERROR, LB_ERROR_USAGE) ? LB_EXIT_USAGE : LB_EXIT_REFUSED;
}
