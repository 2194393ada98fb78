#include "cli/lb-cli.h"

#include "history/lb-ledger-facts.h"
#include "ledger/lb-ledger-clock.h"
#include "ledger/lb-ledger-lots.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

static size_t find_option(const LbCli *cli, const char *name)
{
    size_t index = 0;

    while (!g_str_equal(cli->command->options[index].name, name))
        index++;
    return index;
}

const char *const *lb_cli_get_all(const LbCli *cli, const char *name)
{
    g_return_val_if_fail(cli != NULL, NULL);

    return (const char *const *)cli->values[find_option(cli, name)];
}

const char *lb_cli_get(const LbCli *cli, const char *name)
{
    g_return_val_if_fail(cli != NULL, NULL);

    GStrv values = cli->values[find_option(cli, name)];

    return values != NULL ? values[g_strv_length(values) - 1] : NULL;
}

bool lb_cli_has(const LbCli *cli, const char *name)
{
    g_return_val_if_fail(cli != NULL, false);

    return cli->flags[find_option(cli, name)];
}

static bool blame(const char *name, GError **error)
{
    g_prefix_error(error, "--%s: ", name);
    return false;
}

bool lb_cli_get_count(const LbCli *cli, const char *name, uint32_t min, uint32_t max,
                      uint32_t *count, GError **error)
{
    g_return_val_if_fail(cli != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    const char *text = lb_cli_get(cli, name);

    return text == NULL || lb_count_parse(text, min, max, count, error) || blame(name, error);
}

bool lb_cli_get_day(const LbCli *cli, const char *name, char **iso, GError **error)
{
    g_return_val_if_fail(cli != NULL, false);
    g_return_val_if_fail(iso != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    const char *text = lb_cli_get(cli, name);
    GDate date;

    if (text == NULL)
        return true;
    if (!lb_date_parse_typed(text, &date, error))
        return blame(name, error);
    *iso = lb_date_format(&date);
    return true;
}

bool lb_cli_get_table_options(const LbCli *cli, LbTableOptions *options, GError **error)
{
    g_return_val_if_fail(cli != NULL, false);
    g_return_val_if_fail(options != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    const char *order = lb_cli_get(cli, "date-order");

    *options = (LbTableOptions){.encoding = lb_cli_get(cli, "encoding"), .warn = lb_cli_warn};
    return order == NULL || lb_date_order_parse(order, &options->date_order, error) ||
           blame("date-order", error);
}

char *lb_cli_get_ledger_path(const LbCli *cli)
{
    g_return_val_if_fail(cli != NULL, NULL);

    return cli->db != NULL ? g_strdup(cli->db) : lb_ledger_default_path(cli->practice);
}

static LbLedgerMode choose_mode(const LbCli *cli, LbCliAccess access)
{
    if (access == LB_CLI_WRITE)
        return cli->practice ? LB_LEDGER_CREATE_PRACTICE : LB_LEDGER_START_OVER;
    return access == LB_CLI_NEED ? LB_LEDGER_EXISTING : LB_LEDGER_READ;
}

static bool may_be_missing(const LbCli *cli, LbCliAccess access, const char *path)
{
    return (access == LB_CLI_REHEARSE || access == LB_CLI_LIST ||
            (access == LB_CLI_SURVEY && cli->db == NULL)) &&
           (cli->practice || !lb_ledger_is_lost(path));
}

/* Before anything is recorded: what would make a ledger, or its times, pass for what they are not.
 */
static void tell_of_ledger(const LbCli *cli, LbCliAccess access, const char *path)
{
    const bool writes = access == LB_CLI_NEED || access == LB_CLI_WRITE;
    g_autofree char *loss = lb_ledger_describe_loss(cli->ledger);
    g_autofree char *clock = writes ? lb_ledger_describe_clock(cli->ledger) : NULL;

    if (cli->ledger_missing && access == LB_CLI_REHEARSE)
        lb_cli_say(cli, _("There is no ledger at %s"), path);
    else if (cli->ledger_missing)
        lb_cli_warn(_("There is no ledger at %s"), path);
    else if (lb_ledger_get_former_format(cli->ledger) == 0 && !cli->practice)
        lb_cli_say(cli, _("Started a new ledger, with no history, at %s"), path);
    else if (access == LB_CLI_SURVEY && lb_ledger_is_blank(cli->ledger))
        lb_cli_warn(_("The ledger %s holds no lots at all"), path);
    if (clock != NULL)
        lb_cli_warn("%s", clock);
    if (loss != NULL) {
        lb_json_flag(cli, "history_lost", true);
        lb_cli_warn("%s", loss);
    }
}

bool lb_cli_open_ledger(LbCli *cli, LbCliAccess access, GError **error)
{
    g_return_val_if_fail(cli != NULL && cli->ledger == NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *path = lb_cli_get_ledger_path(cli);
    g_autoptr(GError) problem = NULL;

    cli->ledger = lb_ledger_open(path, choose_mode(cli, access), &problem);
    cli->ledger_missing =
        g_error_matches(problem, LB_ERROR, LB_ERROR_NOT_FOUND) && may_be_missing(cli, access, path);
    if (cli->ledger_missing)
        cli->ledger = lb_ledger_open_empty(path, error);
    else if (cli->ledger == NULL)
        g_propagate_error(error, g_steal_pointer(&problem));
    else if (cli->practice && !lb_ledger_is_practice(cli->ledger))
        return lb_fail(error, LB_ERROR_REFUSED, _("%s is not a practice ledger"), path);
    if (cli->ledger != NULL)
        tell_of_ledger(cli, access, path);
    return cli->ledger != NULL;
}

LbLot *lb_cli_load_lot(LbCli *cli, LbCliAccess access, GError **error)
{
    g_return_val_if_fail(cli != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    if (!lb_cli_open_ledger(cli, access, error))
        return NULL;
    return lb_ledger_load_lot(cli->ledger, cli->arguments[0], error);
}

void lb_cli_say(const LbCli *cli, const char *format, ...)
{
    g_return_if_fail(cli != NULL);

    va_list arguments;

    va_start(arguments, format);

    g_autofree char *text = g_strdup_vprintf(format, arguments);

    va_end(arguments);
    if (!cli->json)
        (void)puts(text);
}

void lb_cli_warn(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);

    g_autofree char *text = g_strdup_vprintf(format, arguments);
    g_autofree char *valid = g_utf8_make_valid(text, -1);

    va_end(arguments);
    (void)fprintf(stderr, "lotbench-cli: %s\n", valid);
}

static JsonBuilder *at(const LbCli *cli, const char *key)
{
    return key != NULL ? json_builder_set_member_name(cli->builder, key) : cli->builder;
}

void lb_json_text(const LbCli *cli, const char *key, const char *text)
{
    g_return_if_fail(cli != NULL);

    g_autofree char *valid = text != NULL ? g_utf8_make_valid(text, -1) : NULL;

    if (valid != NULL)
        json_builder_add_string_value(at(cli, key), valid);
    else
        json_builder_add_null_value(at(cli, key));
}

void lb_json_int(const LbCli *cli, const char *key, int64_t number)
{
    g_return_if_fail(cli != NULL);

    json_builder_add_int_value(at(cli, key), number);
}

void lb_json_real(const LbCli *cli, const char *key, double number)
{
    g_return_if_fail(cli != NULL);

    char text[G_ASCII_DTOSTR_BUF_SIZE];

    /* json-glib adds ".0" to a double that has no point, even to 1e-08, which is then not JSON. */
    g_ascii_dtostr(text, sizeof text, number);
    if (strchr(text, 'e') != NULL && strchr(text, '.') == NULL)
        number = nextafter(number, 1);
    json_builder_add_double_value(at(cli, key), number);
}

void lb_json_flag(const LbCli *cli, const char *key, bool flag)
{
    g_return_if_fail(cli != NULL);

    json_builder_add_boolean_value(at(cli, key), flag);
}

void lb_json_texts(const LbCli *cli, const char *key, char *const *texts)
{
    g_return_if_fail(cli != NULL);

    lb_json_array(cli, key);
    for (size_t i = 0; texts[i] != NULL; i++)
        lb_json_text(cli, NULL, texts[i]);
    lb_json_end_array(cli);
}

void lb_json_object(const LbCli *cli, const char *key)
{
    g_return_if_fail(cli != NULL);

    json_builder_begin_object(at(cli, key));
}

void lb_json_array(const LbCli *cli, const char *key)
{
    g_return_if_fail(cli != NULL);

    json_builder_begin_array(at(cli, key));
}

void lb_json_end_object(const LbCli *cli)
{
    g_return_if_fail(cli != NULL);

    json_builder_end_object(cli->builder);
}

void lb_json_end_array(const LbCli *cli)
{
    g_return_if_fail(cli != NULL);

    json_builder_end_array(cli->builder);
}

char *lb_cli_ask_pin(const char *variable, const char *prompt)
{
    g_return_val_if_fail(variable != NULL && prompt != NULL, NULL);

    char line[LB_TEXT_NOTE_LIMIT] = "";

    if (g_getenv(variable) != NULL)
        return g_strdup(g_getenv(variable));

    char *typed = isatty(STDIN_FILENO) ? getpass(prompt) : fgets(line, sizeof line, stdin);

    return typed != NULL ? g_strndup(typed, strcspn(typed, "\r\n")) : g_strdup("");
}
