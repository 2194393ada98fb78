/* What the commands of lotbench-cli share: their arguments, the ledger, and their output. */
#pragma once

#include "history/lb-ledger-switching.h"
#include "profile/lb-settings.h"
#include "table/lb-table.h"

#include <json-glib/json-glib.h>

typedef enum {
    LB_EXIT_DONE,
    LB_EXIT_REFUSED,
    LB_EXIT_USAGE,
    LB_EXIT_MODULE_FAILED,
} LbExit;

typedef struct {
    const char *name;
    const char *placeholder; /* NULL for a flag. */
    const char *help;        /* Marked for translation. */
    bool required;
} LbOption;

enum {
    LB_OPTION_LIMIT = 12
};

typedef struct LbCli LbCli;

typedef struct {
    const char *name;      /* One or two words. */
    const char *arguments; /* Their placeholders, between spaces. */
    const char *summary;   /* Marked for translation. */
    bool (*run)(LbCli *cli, GError **error);
    LbOption options[LB_OPTION_LIMIT];
    bool runs_without_settings;
} LbCommand;

struct LbCli {
    const LbCommand *command;
    GStrv arguments;
    GStrv values[LB_OPTION_LIMIT];
    gboolean flags[LB_OPTION_LIMIT];
    char *db;
    gboolean practice;
    gboolean json;
    LbSettings *settings;
    GError *settings_error; /* In place of the settings, for a command that can do without. */
    LbLedger *ledger;
    bool ledger_missing;  /* `ledger` is an empty one that stands in for it. */
    JsonBuilder *builder; /* Inside the object that is printed. */
    LbExit status;        /* For a command that prints its result and yet did not succeed. */
};

/* Each table ends with a command that has no name. */
extern const LbCommand lb_cli_plan_commands[];
extern const LbCommand lb_cli_lot_commands[];
extern const LbCommand lb_cli_lead_commands[];
extern const LbCommand lb_cli_report_commands[];
extern const LbCommand lb_cli_fixture_commands[];
extern const LbCommand lb_cli_profile_commands[];
extern const LbCommand lb_cli_data_commands[];
extern const LbCommand lb_cli_doctor_commands[];
extern const LbCommand lb_cli_demo_commands[];

#define LB_TABLE_OPTIONS                                                                           \
    {"encoding", "NAME", N_("The file's encoding, if it is not UTF-8, UTF-16 or CP950"), false},   \
    {                                                                                              \
        "date-order", "dmy|mdy", N_("How to read a date such as 03/04/2026"), false                \
    }

/* The option's last value, or NULL; all of its values, or NULL; whether a flag was given. */
const char *lb_cli_get(const LbCli *cli, const char *name);
const char *const *lb_cli_get_all(const LbCli *cli, const char *name);
bool lb_cli_has(const LbCli *cli, const char *name);

/* These leave the result alone if the option is absent. */
LB_MUST_CHECK bool lb_cli_get_count(const LbCli *cli, const char *name, uint32_t min, uint32_t max,
                                    uint32_t *count, GError **error);
LB_MUST_CHECK bool lb_cli_get_day(const LbCli *cli, const char *name, char **iso, GError **error);
LB_MUST_CHECK bool lb_cli_get_table_options(const LbCli *cli, LbTableOptions *options,
                                            GError **error);

/* The first four change nothing, not even an older format. What a missing ledger means differs;
 * one that is missing beside its backups is refused by all but the last. */
typedef enum {
    LB_CLI_REHEARSE, /* It is the one that would be created. */
    LB_CLI_LIST,     /* It is told, and has nothing to list. */
    LB_CLI_SURVEY,   /* The same, but refused where --db named it: that would be a false history. */
    LB_CLI_LOOK,     /* It is refused. */
    LB_CLI_NEED,     /* It is refused. */
    LB_CLI_WRITE,    /* It is created, and that is told. */
} LbCliAccess;

/* Opens `cli->ledger`. */
LB_MUST_CHECK bool lb_cli_open_ledger(LbCli *cli, LbCliAccess access, GError **error);

/* The caller frees it. */
char *lb_cli_get_ledger_path(const LbCli *cli);

/* The lot that the first argument names. */
LB_MUST_CHECK LbLot *lb_cli_load_lot(LbCli *cli, LbCliAccess access, GError **error);

/* From the environment, else from the terminal, else from a line of standard input. A PIN is never
 * an argument, where other users could read it. The caller frees it. */
char *lb_cli_ask_pin(const char *variable, const char *prompt);

/* A line for people; nothing with --json. */
void lb_cli_say(const LbCli *cli, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A line on standard error. */
void lb_cli_warn(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Members of the current JSON object, or with a NULL `key` elements of the current array. */
void lb_json_text(const LbCli *cli, const char *key, const char *text);
void lb_json_int(const LbCli *cli, const char *key, int64_t number);
void lb_json_real(const LbCli *cli, const char *key, double number);
void lb_json_flag(const LbCli *cli, const char *key, bool flag);
void lb_json_texts(const LbCli *cli, const char *key, char *const *texts);
void lb_json_object(const LbCli *cli, const char *key);
void lb_json_array(const LbCli *cli, const char *key);
void lb_json_end_object(const LbCli *cli);
void lb_json_end_array(const LbCli *cli);

/* Prints a lot as `lot show` does. With `whole`, also its units and its trail. */
void lb_cli_show_lot(const LbCli *cli, const LbLot *lot, bool whole);
void lb_cli_add_lot(const LbCli *cli, const LbLot *lot);
void lb_cli_add_plan(const LbCli *cli, const LbPlan *plan);
void lb_cli_show_late_news(const LbCli *cli, const LbSwitchingSurvey *survey);
