/* The inspector's commands. */
#include "cli/lb-cli.h"

#include "base/lb-log.h"
#include "checklist/lb-standard-file.h"
#include "drawing/lb-photo.h"
#include "history/lb-ledger-list.h"
#include "history/lb-ledger-opening.h"
#include "history/lb-ledger-switching.h"
#include "ledger/lb-ledger-lots.h"
#include "ledger/lb-ledger-presentations.h"
#include "ledger/lb-ledger-record.h"
#include "ledger/lb-ledger-suppliers.h"
#include "lot/lb-describe.h"
#include "lot/lb-findings-file.h"
#include "lot/lb-goods-words.h"
#include "patterns/lb-profile.h"
#include "runner/lb-practice.h"
#include "sqlite/lb-ledger-backup.h"

#define INSPECTOR_OPTION                                                                           \
    {                                                                                              \
        "inspector", "NAME", N_("Who did it, if not the lot's inspector"), false                   \
    }

static void say_reasons(const LbCli *cli, const LbLot *lot)
{
    for (uint32_t i = 0; !cli->json && i < lot->standard->n_classes; i++) {
        if (lot->plans[i].severity == LB_SEVERITY_NORMAL)
            continue;

        const LbClass *class = &lot->standard->classes[i];
        const LbSubject subject = {lot->delivery.supplier, lot->delivery.model, class->id};
        g_autoptr(GError) error = NULL;
        g_autoptr(LbStanding) standing = lb_ledger_get_standing(cli->ledger, &subject, &error);

        if (standing != NULL)
            lb_cli_say(cli, "%s. %s. %s", lb_bilingual_get(&class->title), standing->reason,
                       standing->outlook);
        else
            lb_cli_warn("%s", error->message);
    }
}

/* A script cannot be asked, so it is warned, and the lot is held where the rules say so. */
static void tell_of_earlier(const LbCli *cli, const LbLot *lot, const GPtrArray *earlier,
                            GStrv resembling)
{
    const uint32_t holds = lb_lot_get_goods(lot).holds;
    g_autofree char *why = lb_describe_holds(lot, holds);
    g_autofree char *names = g_strjoinv("; ", resembling);

    lb_json_array(cli, "earlier");
    for (size_t i = 0; i < earlier->len; i++) {
        const LbLot *other = earlier->pdata[i];

        lb_json_text(cli, NULL, other->id);
        if (lot->resubmits == NULL && !lot->another_delivery)
            lb_cli_warn(_("Lot %s is already on record as %s: %s"), other->delivery.lot_no,
                        other->report_no, lb_describe_status(lb_lot_get_goods(other).status));
    }
    lb_json_end_array(cli);
    lb_json_texts(cli, "resembles", resembling);
    if (holds != 0)
        lb_cli_warn(_("This lot will be held. %s See --resubmits and --another-delivery"), why);
    if (resembling[0] != NULL)
        lb_cli_warn(
            _("“%s” is a new supplier, with no history, but resembles %s. If they are one, a "
              "lead should run supplier merge"),
            lot->delivery.supplier, names);
}

static bool run_open(LbCli *cli, GError **error)
{
    g_autoptr(LbModel) model = lb_profile_load(lb_cli_get(cli, "model"), error);
    g_autoptr(LbStandard) standard = model != NULL ? lb_standard_load_for(model, error) : NULL;
    g_auto(LbDelivery) delivery = {.supplier = g_strdup(lb_cli_get(cli, "supplier")),
                                   .lot_no = g_strdup(lb_cli_get(cli, "lot-no")),
                                   .po = g_strdup(lb_cli_get(cli, "po")),
                                   .receipt_no = g_strdup(lb_cli_get(cli, "receipt-no")),
                                   .date_code = g_strdup(lb_cli_get(cli, "date-code"))};

    if (standard == NULL ||
        !lb_cli_get_count(cli, "size", 1, LB_LOT_SIZE_LIMIT, &delivery.size, error) ||
        !lb_cli_get_day(cli, "received", &delivery.received, error))
        return false;

    delivery.model = g_strdup(model->name);

    LbLotRequest request = {delivery,
                            model,
                            standard,
                            lb_cli_get(cli, "inspector"),
                            .resubmits = lb_cli_get(cli, "resubmits"),
                            .another_delivery = lb_cli_has(cli, "another-delivery")};

    if (!lb_lot_request_check(&request, error) ||
        !lb_cli_open_ledger(cli, request.resubmits != NULL ? LB_CLI_NEED : LB_CLI_WRITE, error))
        return false;
    if (lb_ledger_is_practice(cli->ledger))
        request.seed = lb_practice_make_seed(
            (LbPracticeLevel)lb_settings_get_choice(cli->settings, LB_SETTING_PRACTICE_FAULTS));

    g_auto(GStrv) resembling = lb_ledger_list_resembling(cli->ledger, delivery.supplier, error);
    g_autoptr(GPtrArray) earlier =
        resembling != NULL ? lb_ledger_list_presentations(cli->ledger, &delivery, error) : NULL;
    g_autoptr(LbLot) lot =
        earlier != NULL ? lb_ledger_open_lot(cli->ledger, &request, error) : NULL;

    if (lot == NULL)
        return false;
    lb_cli_show_lot(cli, lot, true);
    say_reasons(cli, lot);
    tell_of_earlier(cli, lot, earlier, resembling);

    g_auto(GStrv) doubts = lb_profile_list_doubts(model, standard);

    for (size_t i = 0; doubts[i] != NULL; i++)
        lb_cli_warn("%s", doubts[i]);
    return true;
}

static bool run_record(LbCli *cli, GError **error)
{
    const LbImport import = {cli->arguments[1], lb_cli_get(cli, "inspector"),
                             lb_cli_get(cli, "replace")};
    g_autoptr(LbLot) lot = lb_cli_load_lot(cli, LB_CLI_NEED, error);
    LbTableOptions options;
    uint32_t units = 0;

    if (lot == NULL || !lb_cli_get_table_options(cli, &options, error))
        return false;

    g_autoptr(GPtrArray) entries = lb_findings_file_load(import.path, &options, lot, error);

    if (entries == NULL ||
        !lb_ledger_record_file(cli->ledger, lot, entries, &import, &units, error))
        return false;
    lb_json_int(cli, "units", units);
    lb_cli_say(cli, _("Units recorded: %u"), units);
    lb_cli_show_lot(cli, lot, false);
    for (uint32_t i = 0; i < lot->n_units; i++) {
        if (lot->units[i].undecided != 0)
            lb_cli_warn(_("Unit %u is undecided: record it again with the spacing_mm of its spots"),
                        i + 1);
    }
    return true;
}

static bool run_close(LbCli *cli, GError **error)
{
    g_autoptr(LbLot) lot = lb_cli_load_lot(cli, LB_CLI_NEED, error);
    g_autoptr(GError) problem = NULL;

    if (lot == NULL || !lb_ledger_close_lot(cli->ledger, lot, lb_cli_get(cli, "inspector"), error))
        return false;
    lb_cli_show_lot(cli, lot, cli->json);
    if (!lb_ledger_backup_daily(cli->ledger, NULL, &problem)) {
        lb_cli_warn(_("Today's backup failed: %s"), problem->message);
        lb_log_error("Today's backup", problem);
    }
    return true;
}

static bool run_show(LbCli *cli, GError **error)
{
    g_autoptr(LbLot) lot = lb_cli_load_lot(cli, LB_CLI_LOOK, error);

    if (lot != NULL)
        lb_cli_show_lot(cli, lot, true);
    return lot != NULL;
}

/* The verdict, and any hold beyond it. */
static char *list_reasons(const LbLotRow *row)
{
    GString *text = g_string_new(row->closed_on != NULL ? lb_describe_verdict(row->verdict) : "");

    for (LbHold hold = 0; hold < LB_HOLD_COUNT; hold++) {
        if (hold != LB_HOLD_REJECTED && (row->goods.holds & LB_HOLD_BIT(hold)) != 0)
            lb_text_append(text, ", ", lb_hold_title(hold));
    }
    return g_string_free(text, FALSE);
}

static bool list_one(LbCli *cli, const LbLotRow *row, GError **error)
{
    if (!cli->json) {
        g_autofree char *why = list_reasons(row);

        lb_cli_say(cli, "%s  %-12s %-20s %-16s %-12s %s", row->report_no, row->lot_no, row->model,
                   row->supplier, lb_describe_status(row->goods.status), why);
        return true;
    }

    g_autoptr(LbLot) lot = lb_ledger_load_lot(cli->ledger, row->id, error);

    if (lot == NULL)
        return false;
    lb_json_object(cli, NULL);
    lb_cli_add_lot(cli, lot);
    lb_json_end_object(cli);
    return true;
}

static bool run_list(LbCli *cli, GError **error)
{
    LbLotFilter filter = {.state = lb_cli_has(cli, "open") ? LB_LOTS_OPEN : LB_LOTS_ALL,
                          .supplier = lb_cli_get(cli, "supplier"),
                          .model = lb_cli_get(cli, "model"),
                          .search = lb_cli_get(cli, "search")};

    if (!lb_cli_get_count(cli, "limit", 1, UINT32_MAX, &filter.limit, error) ||
        !lb_cli_open_ledger(cli, LB_CLI_LIST, error))
        return false;

    g_autoptr(LbLotList) list = lb_ledger_list_lots(cli->ledger, &filter, error);

    if (list == NULL)
        return false;
    lb_json_array(cli, "lots");
    for (size_t i = list->rows->len; i-- > 0;) {
        if (!list_one(cli, &g_array_index(list->rows, LbLotRow, i), error))
            return false;
    }
    lb_json_end_array(cli);
    if (list->rows->len == 0 && !cli->ledger_missing)
        lb_cli_say(cli, "%s", _("No lots."));
    return true;
}

/* Records the entries under the inspector's name, and shows the lot. */
static bool record(LbCli *cli, LbLot *lot, GPtrArray *entries, const GPtrArray *photos,
                   GError **error)
{
    for (size_t i = 0; i < entries->len; i++)
        ((LbEntry *)entries->pdata[i])->who = g_strdup(lb_cli_get(cli, "inspector"));
    if (!lb_ledger_record_all(cli->ledger, lot, entries, photos, error))
        return false;
    lb_cli_show_lot(cli, lot, cli->json);
    return true;
}

static bool read_condition(const LbLot *lot, const char *name, const char *value, LbEntry *entry,
                           GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);

    for (size_t i = 0; i < lot->standard->conditions->len; i++) {
        const LbCondition *condition = lot->standard->conditions->pdata[i];

        if (!lb_needs_met(condition->needs, lot->model))
            continue;
        if (lb_text_matches(name, condition->limit.id)) {
            entry->name = g_strdup(condition->limit.id);
            return lb_decimal_parse(value, condition->limit.unit, &entry->value, error);
        }
        lb_text_append(names, ", ", condition->limit.id);
    }
    return lb_fail(error, LB_ERROR_INVALID, _("“%s” is not one of %s"), name, names->str);
}

static bool run_conditions(LbCli *cli, GError **error)
{
    g_autoptr(LbLot) lot = lb_cli_load_lot(cli, LB_CLI_NEED, error);
    g_autoptr(GPtrArray) entries = lb_entry_array_new();
    bool flagged = false;

    if (lot == NULL)
        return false;
    for (const char *const *pair = lb_cli_get_all(cli, "set"); *pair != NULL; pair++) {
        g_auto(GStrv) parts = g_strsplit(*pair, "=", 2);
        LbEntry *entry = lb_entry_new(LB_ENTRY_CONDITION, 0, NULL, NULL);

        g_ptr_array_add(entries, entry);
        if (g_strv_length(parts) != 2)
            return lb_fail(error, LB_ERROR_USAGE, _("%s needs --%s %s"), cli->command->name, "set",
                           "NAME=VALUE");
        if (!read_condition(lot, parts[0], parts[1], entry, error))
            return false;
    }
    if (!record(cli, lot, entries, NULL, error))
        return false;

    g_autofree char *text = lb_describe_conditions(lot, &flagged);

    lb_cli_say(cli, "%s", text);
    lb_json_flag(cli, "out_of_range", flagged);
    return true;
}

static bool run_photo(LbCli *cli, GError **error)
{
    g_autoptr(LbLot) lot = lb_cli_load_lot(cli, LB_CLI_NEED, error);
    g_autoptr(GBytes) photo = lot != NULL ? lb_photo_import(cli->arguments[1], error) : NULL;
    g_autoptr(GPtrArray) entries = lb_entry_array_new();
    g_autoptr(GPtrArray) photos = g_ptr_array_new();
    uint32_t unit = 0;

    if (photo == NULL || !lb_cli_get_count(cli, "unit", 1, lot->n_units, &unit, error))
        return false;
    g_ptr_array_add(entries, lb_entry_new_photo(unit, photo, NULL));
    g_ptr_array_add(photos, photo);
    return record(cli, lot, entries, photos, error);
}

static bool run_replace(LbCli *cli, GError **error)
{
    g_autoptr(LbLot) lot = lb_cli_load_lot(cli, LB_CLI_NEED, error);
    g_autoptr(GPtrArray) entries = lb_entry_array_new();
    uint32_t unit = 1;

    if (lot == NULL || !lb_cli_get_count(cli, "unit", 1, lot->n_units, &unit, error))
        return false;
    g_ptr_array_add(entries,
                    lb_entry_new(LB_ENTRY_REPLACEMENT, unit, NULL, lb_cli_get(cli, "reason")));
    if (!record(cli, lot, entries, NULL, error))
        return false;

    g_autofree char *place = lb_describe_place(lot, lot->units[unit - 1].position);

    lb_cli_say(cli, "%5u  %s", unit, place);
    return true;
}

const LbCommand lb_cli_lot_commands[] = {
    {"lot open",
     "",
     N_("Open a lot and draw its sample"),
     run_open,
     {{"model", "M", N_("A model's name, or the path of a profile"), true},
      {"supplier", "S", N_("The supplier"), true},
      {"lot-no", "L", N_("The lot number"), true},
      {"size", "N", N_("Units in the lot"), true},
      {"inspector", "NAME", N_("The inspector's name"), true},
      {"resubmits", "ID", N_("The rejected lot that this one presents again"), false},
      {"another-delivery", NULL, N_("Other goods than the earlier lots of this number"), false},
      {"po", "TEXT", N_("The purchase order"), false},
      {"receipt-no", "TEXT", N_("The receipt number"), false},
      {"date-code", "TEXT", N_("The date code"), false},
      {"received", "DATE", N_("The day it arrived"), false}}},
    {"lot record",
     "ID FILE",
     N_("Enter results from a CSV, TSV or xlsx file: all or none"),
     run_record,
     {{"replace", "REASON", N_("Correct units that already have results"), false},
      INSPECTOR_OPTION,
      LB_TABLE_OPTIONS}},
    {"lot conditions",
     "ID",
     N_("Record the room's conditions"),
     run_conditions,
     {{"set", "NAME=VALUE", N_("A reading, such as temperature=23"), true}, INSPECTOR_OPTION}},
    {"lot photo",
     "ID FILE",
     N_("Attach a JPEG or PNG to a unit"),
     run_photo,
     {{"unit", "N", N_("The unit's number"), true}, INSPECTOR_OPTION}},
    {"lot replace",
     "ID",
     N_("Draw another unit for one that is missing"),
     run_replace,
     {{"unit", "N", N_("The unit's number"), true},
      {"reason", "TEXT", N_("The reason"), true},
      INSPECTOR_OPTION}},
    {"lot close", "ID", N_("Close a lot with its verdict"), run_close, {INSPECTOR_OPTION}},
    {"lot show", "ID", N_("Show a lot, its sample and its trail"), run_show, {{0}}},
    {"lot list",
     "",
     N_("List lots, the oldest first"),
     run_list,
     {{"open", NULL, N_("Only those in progress"), false},
      {"supplier", "S", N_("Only this supplier"), false},
      {"model", "M", N_("Only this model"), false},
      {"search", "TEXT", N_("Only those that hold this text"), false},
      {"limit", "N", N_("Only the latest N"), false}}},
    {0},
};
