/* A lot as text and as JSON. */
#include "cli/lb-cli.h"

#include "history/lb-ledger-switching.h"
#include "lot/lb-describe.h"
#include "lot/lb-goods-words.h"

static void add_time(const LbCli *cli, const char *key, const LbTime *time)
{
    g_autofree char *text = time != NULL ? lb_time_format(*time, "%FT%T%:z") : NULL;

    lb_json_text(cli, key, text);
}

static void add_classes(const LbCli *cli, const LbLot *lot)
{
    static const char *const keys[] = {"counts", "inspected", "outside_sample"};
    const LbStandard *standard = lot->standard;

    lb_json_object(cli, "plans");
    for (uint32_t i = 0; i < standard->n_classes; i++) {
        lb_json_object(cli, standard->classes[i].id);
        lb_cli_add_plan(cli, &lot->plans[i]);
        lb_json_text(cli, "verdict", lb_verdict_name(lb_lot_tally(lot, i).verdict));
        lb_json_end_object(cli);
    }
    lb_json_end_object(cli);
    for (size_t k = 0; k < G_N_ELEMENTS(keys); k++) {
        lb_json_object(cli, keys[k]);
        for (uint32_t i = 0; i < standard->n_classes; i++) {
            const LbTally tally = lb_lot_tally(lot, i);
            const uint32_t numbers[] = {tally.nonconforming, tally.inspected, tally.outside};

            lb_json_int(cli, standard->classes[i].id, numbers[k]);
        }
        lb_json_end_object(cli);
    }
}

static void add_dispositions(const LbCli *cli, const LbLot *lot)
{
    g_autoptr(GPtrArray) current = lb_disposition_list_current(lot);

    lb_json_array(cli, "dispositions");
    for (size_t i = 0; i < current->len; i++) {
        const LbEntry *entry = current->pdata[i];
        const LbDisposition disposition = lb_disposition_parse(entry->name);

        lb_json_object(cli, NULL);
        for (LbDispositionKind kind = 0; kind < LB_DISPOSITION_COUNT; kind++)
            lb_json_int(cli, lb_disposition_name(kind), disposition.quantities[kind]);
        lb_json_int(cli, "conceded_units", disposition.conceded_units);
        lb_json_text(cli, "reason", entry->text);
        lb_json_text(cli, "by", entry->who);
        lb_json_end_object(cli);
    }
    lb_json_end_array(cli);
}

static void add_goods(const LbCli *cli, const LbLot *lot)
{
    const LbGoods goods = lb_lot_get_goods(lot);

    lb_json_text(cli, "status", lb_status_name(goods.status));
    lb_json_array(cli, "holds");
    for (LbHold hold = 0; hold < LB_HOLD_COUNT; hold++) {
        if ((goods.holds & LB_HOLD_BIT(hold)) == 0)
            continue;

        g_autofree char *text = lb_describe_hold(lot, hold);

        lb_json_object(cli, NULL);
        lb_json_text(cli, "reason", lb_hold_name(hold));
        lb_json_text(cli, "text", text);
        lb_json_end_object(cli);
    }
    lb_json_end_array(cli);
    lb_json_int(cli, "released_qty", goods.released);
    lb_json_array(cli, "set_aside");
    for (uint32_t i = 0; i < lot->n_units; i++) {
        if (lb_lot_sets_aside(lot, &lot->units[i]))
            lb_json_int(cli, NULL, i + 1);
    }
    lb_json_end_array(cli);
}

static void add_signatures(const LbCli *cli, const LbLot *lot)
{
    static const LbEntryKind kinds[] = {LB_ENTRY_REVIEW, LB_ENTRY_APPROVAL};

    lb_json_array(cli, "signatures");
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        const LbEntry *signature = lb_lot_find_signature(lot, kinds[i]);

        if (signature == NULL)
            continue;
        lb_json_object(cli, NULL);
        lb_json_text(cli, "kind", lb_entry_kind_name(kinds[i]));
        lb_json_text(cli, "by", signature->who);
        add_time(cli, "at", &signature->at);
        lb_json_end_object(cli);
    }
    lb_json_end_array(cli);
}

static void say_goods(const LbCli *cli, const LbLot *lot)
{
    const LbGoods goods = lb_lot_get_goods(lot);
    g_autofree char *action = lb_describe_goods(&goods, lot->delivery.size);
    g_autofree char *holds = lb_describe_holds(lot, goods.holds);

    lb_cli_say(cli, _("Status: %s. %s."), lb_describe_status(goods.status), action);
    if (*holds != '\0')
        lb_cli_say(cli, "%s", holds);
    for (uint32_t i = 0; i < lot->n_units; i++) {
        g_autofree char *why =
            lb_lot_sets_aside(lot, &lot->units[i]) ? lb_describe_set_aside(&lot->units[i]) : NULL;

        if (why != NULL)
            lb_cli_say(cli, _("Set aside unit %u: %s"), i + 1, why);
    }
}

void lb_cli_add_lot(const LbCli *cli, const LbLot *lot)
{
    g_return_if_fail(cli != NULL);
    g_return_if_fail(lot != NULL);

    const LbDelivery *delivery = &lot->delivery;

    lb_json_text(cli, "id", lot->id);
    lb_json_text(cli, "report_no", lot->report_no);
    lb_json_text(cli, "supplier", delivery->supplier);
    lb_json_text(cli, "model", delivery->model);
    lb_json_text(cli, "lot_no", delivery->lot_no);
    lb_json_int(cli, "size", delivery->size);
    lb_json_text(cli, "po", delivery->po);
    lb_json_text(cli, "receipt_no", delivery->receipt_no);
    lb_json_text(cli, "date_code", delivery->date_code);
    lb_json_text(cli, "received", delivery->received);
    lb_json_text(cli, "inspector", lot->inspector);
    lb_json_text(cli, "resubmits", lot->resubmits);
    lb_json_flag(cli, "another_delivery", lot->another_delivery);
    lb_json_int(cli, "revision", lot->model->revision);
    lb_json_int(cli, "rules", lot->rulebook->version);
    lb_json_text(cli, "scheme", lb_scheme_name(lot->scheme));
    lb_json_int(cli, "seed", (int64_t)lot->seed);
    lb_json_flag(cli, "practice", lot->practice);
    lb_json_flag(cli, "voided", lot->voiding != NULL);
    add_time(cli, "opened", &lot->opened);
    add_time(cli, "closed", lot->closing != NULL ? &lot->closing->at : NULL);
    lb_json_text(cli, "verdict", lb_verdict_name(lb_lot_get_verdict(lot)));
    lb_json_text(cli, "seal", lot->seal);
    add_classes(cli, lot);
    add_dispositions(cli, lot);
    add_goods(cli, lot);
    add_signatures(cli, lot);
}

static void show_units(const LbCli *cli, const LbLot *lot)
{
    lb_json_array(cli, "sample");
    for (uint32_t i = 0; i < lot->n_units; i++) {
        const LbUnit *unit = &lot->units[i];
        const LbPlace place = lb_packing_locate(&lot->model->packing, unit->position);
        g_autofree char *where = lb_describe_place(lot, unit->position);
        g_autofree char *classes = lb_describe_classes(lot, unit->sampled);

        lb_json_object(cli, NULL);
        lb_json_int(cli, "unit", unit->number);
        lb_json_int(cli, "carton", place.carton);
        lb_json_int(cli, "stack", place.stack);
        lb_json_int(cli, "tray", place.tray);
        lb_json_int(cli, "pocket", place.pocket);
        lb_json_text(cli, "serial", unit->serial);
        lb_json_text(cli, "outcome",
                     unit->outcome == LB_OUTCOME_PENDING ? "open" : lb_outcome_name(unit->outcome));
        lb_json_end_object(cli);
        lb_cli_say(cli, "%5u  %-40s %-8s %s", unit->number, where, classes,
                   lb_describe_outcome(unit->outcome));
    }
    lb_json_end_array(cli);
}

static void show_trail(const LbCli *cli, const LbLot *lot)
{
    g_autoptr(GPtrArray) trail = lb_lot_list_trail(lot, false);

    lb_json_array(cli, "trail");
    for (size_t i = 0; i < trail->len; i++) {
        const LbEntry *entry = trail->pdata[i];
        g_autofree char *when = lb_time_format(entry->at, "%F %H:%M");
        g_autofree char *text = lb_describe_entry(lot, entry);
        g_autofree char *unit =
            entry->unit != 0 ? g_strdup_printf(" #%u", entry->unit) : g_strdup("");

        lb_json_object(cli, NULL);
        add_time(cli, "at", &entry->at);
        lb_json_text(cli, "by", entry->who);
        lb_json_text(cli, "observer", lb_observer_name(entry->observer));
        lb_json_text(cli, "instrument", entry->instrument);
        lb_json_text(cli, "kind", lb_entry_kind_name(entry->kind));
        lb_json_int(cli, "unit", entry->unit);
        lb_json_text(cli, "text", text);
        lb_json_flag(cli, "unsigned", entry->is_unsigned);
        lb_json_flag(cli, "withdrawn", entry->withdrawn_by != NULL);
        lb_json_end_object(cli);
        lb_cli_say(cli, "%s  %s  %s%s: %s%s", when, entry->who, lb_describe_kind(entry->kind), unit,
                   text, entry->withdrawn_by != NULL ? _(" [withdrawn]") : "");
    }
    lb_json_end_array(cli);
}

void lb_cli_show_lot(const LbCli *cli, const LbLot *lot, bool whole)
{
    g_return_if_fail(cli != NULL);
    g_return_if_fail(lot != NULL);

    const LbDelivery *delivery = &lot->delivery;

    lb_cli_add_lot(cli, lot);
    lb_cli_say(cli, _("%s: lot %s of %s from %s, %u units. %s"), lot->report_no, delivery->lot_no,
               delivery->model, delivery->supplier, delivery->size, lb_describe_lot(lot));
    lb_cli_say(cli, "id %s", lot->id);
    say_goods(cli, lot);
    if (lot->practice)
        lb_cli_say(cli, "%s", _("PRACTICE: simulated, not a real inspection"));
    for (uint32_t i = 0; i < lot->standard->n_classes; i++) {
        const LbTally tally = lb_lot_tally(lot, i);
        g_autofree char *text = lb_describe_tally(lot, i);

        lb_cli_say(cli, "%s", text);
        if (tally.outside > 0)
            lb_cli_say(cli, _("Failed outside this class's sample, and not counted: %u"),
                       tally.outside);
    }
    if (whole) {
        show_units(cli, lot);
        show_trail(cli, lot);
    }
}
