#include "ledger/lb-ledger-results.h"

#include "lot/lb-goods.h"
#include "sampling/lb-switching.h"
#include "sqlite/lb-ledger-private.h"

/* One walk over the lot both writes them and checks that they are there. */
typedef struct {
    LbDb *db;
    const LbLot *lot;
    bool checking;
    uint32_t rows;
    uint32_t found;
} Writer;

static void put(Writer *writer, const char *table, const char *columns, size_t n,
                const LbValue *values)
{
    g_autoptr(GString) marks = g_string_new(NULL);

    for (size_t i = 0; i < n; i++)
        lb_text_append(marks, ", ", "?");

    g_autofree char *sql =
        g_strdup_printf(writer->checking ? "SELECT count(*) FROM %s WHERE (%s) IS (%s)"
                                         : "INSERT INTO %s (%s) VALUES (%s)",
                        table, columns, marks->str);

    writer->rows++;
    writer->found += lb_db_get_int(writer->db, sql, n, values) == 1;
}

static void put_lot(Writer *writer)
{
    const LbLot *lot = writer->lot;
    const LbUnitCounts counts = lb_lot_count_units(lot);
    g_autofree char *day = lb_time_format(lb_entry_get_earliest_time(lot->closing), "%F");
    const bool older = lb_lot_predates_statuses(lot);
    g_autofree char *holds = older ? NULL : lb_holds_format(lb_lot_weigh_defects(lot));

    put(writer, "lot_result",
        "lot, verdict, closed_on, closed_us, sampled, examined, failed, stopped_early, holds, "
        "set_aside",
        LB_VALUES(LB_TEXT(lot->id), LB_TEXT(lb_verdict_name(lb_lot_judge(lot))), LB_TEXT(day),
                  LB_INT(lot->closing->at.utc_us), LB_INT(lot->n_units), LB_INT(counts.examined),
                  LB_INT(counts.failed), LB_INT(!counts.complete), LB_TEXT(holds),
                  LB_INT(older ? LB_UNSET : (int64_t)counts.set_aside)));
}

static void put_class(Writer *writer, uint32_t index)
{
    const LbLot *lot = writer->lot;
    const LbPlan *plan = &lot->plans[index];
    const LbTally tally = lb_lot_tally(lot, index);
    LbEventKind event = tally.nonconforming > tally.due.ac ? LB_EVENT_MARGINAL : LB_EVENT_ACCEPTED;

    if (tally.verdict == LB_VERDICT_REJECT)
        event = LB_EVENT_REJECTED;
    put(writer, "class_result", "lot, rank, verdict, examined, nonconforming",
        LB_VALUES(LB_TEXT(lot->id), LB_INT(index), LB_TEXT(lb_verdict_name(tally.verdict)),
                  LB_INT(tally.examined), LB_INT(tally.nonconforming)));
    if (tally.verdict != LB_VERDICT_OPEN && lot->resubmits == NULL && !lot->practice &&
        lb_standard_switches(lot->standard, index))
        put(writer, "history",
            "entry, supplier_key, model, class, event, lot, severity, aql, n, nonconforming",
            LB_VALUES(LB_TEXT(lot->closing->id), LB_TEXT(lot->supplier_key),
                      LB_TEXT(lot->delivery.model), LB_TEXT(lot->standard->classes[index].id),
                      LB_TEXT(lb_event_name(event)), LB_TEXT(lot->id),
                      LB_TEXT(lb_severity_name(plan->severity)), LB_TEXT(lb_aql_name(plan->aql)),
                      LB_INT(tally.due.n), LB_INT(tally.nonconforming)));
}

static void put_items(Writer *writer)
{
    const LbLot *lot = writer->lot;

    for (size_t i = 0; i < lot->standard->items->len; i++) {
        const LbItem *item = lot->standard->items->pdata[i];
        uint32_t inspected = 0;
        uint32_t failed = 0;

        lb_lot_count_item(lot, item, &inspected, &failed);
        if (failed > 0)
            put(writer, "item_result", "lot, item, title, title_zh, code, failed",
                LB_VALUES(LB_TEXT(lot->id), LB_INT(item->number), LB_TEXT(item->title.en),
                          LB_TEXT(item->title.zh),
                          LB_TEXT(lot->standard->classes[item->class_index].code), LB_INT(failed)));
    }
}

static void put_places(Writer *writer)
{
    const LbLot *lot = writer->lot;
    const int64_t width = lb_model_measure_glass(lot->model, 0);
    const int64_t height = lb_model_measure_glass(lot->model, 1);
    uint32_t number = 0;

    for (size_t i = 0; i < lot->entries->len; i++) {
        const LbEntry *entry = lot->entries->pdata[i];

        if (!lb_entry_is_defect(entry) || entry->finding->place[0] == LB_UNSET)
            continue;
        number++;
        put(writer, "defect_place", "lot, number, item, x, y",
            LB_VALUES(LB_TEXT(lot->id), LB_INT(number), LB_INT(entry->finding->item),
                      LB_INT(500 + entry->finding->place[0] * 1000 / width),
                      LB_INT(500 + entry->finding->place[1] * 1000 / height)));
    }
}

static void put_all(Writer *writer)
{
    put_lot(writer);
    for (uint32_t i = 0; i < writer->lot->standard->n_classes; i++)
        put_class(writer, i);
    put_items(writer);
    put_places(writer);
}

void lb_ledger_store_results(LbLedger *self, const LbLot *lot)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(lot != NULL);

    put_all(&(Writer){.db = &self->db, .lot = lot});
}

bool lb_ledger_results_match(LbLedger *self, const LbLot *lot)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(lot != NULL, false);

    Writer writer = {.db = &self->db, .lot = lot, .checking = true};

    put_all(&writer);
    return writer.found == writer.rows;
}
