#include "history/lb-ledger-list.h"

#include "ledger/lb-ledger-entries.h"
#include "ledger/lb-ledger-suppliers.h"

#define DECISIONS "entry INDEXED BY entry_decisions WHERE " LB_IS_DECISION " AND " LB_STANDS

/* The dispositions of a lot that no later one names as replaced. A signature names them too. */
#define STANDING_DISPOSITIONS(lot)                                                                 \
    "(SELECT id AS own, name, at_us FROM " DECISIONS " AND kind = 'disposition' AND lot = " lot    \
    ") WHERE NOT EXISTS (SELECT 1 FROM " DECISIONS                                                 \
    " AND kind = 'disposition' AND instr(target, own) AND lot = " lot ")"

void lb_lot_list_free(LbLotList *self)
{
    g_return_if_fail(self != NULL);

    g_array_unref(self->rows);
    g_string_chunk_free(self->strings);
    g_free(self);
}

LbLotFilter lb_lot_filter_copy(const LbLotFilter *filter, GStringChunk *strings)
{
    g_return_val_if_fail(filter != NULL, (LbLotFilter){0});
    g_return_val_if_fail(strings != NULL, (LbLotFilter){0});

    LbLotFilter copy = *filter;
    const char **const texts[] = {&copy.from,  &copy.to,     &copy.supplier,
                                  &copy.model, &copy.search, &copy.resubmits};

    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        if (*texts[i] != NULL)
            *texts[i] = g_string_chunk_insert(strings, *texts[i]);
    }
    return copy;
}

bool lb_ledger_find_latest_open(LbLedger *self, char **id, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(id != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    *id = lb_db_get_text(&self->db,
                         "SELECT id FROM open_lot CROSS JOIN lot ON id = open_lot.lot ORDER "
                         "BY coalesce((SELECT at_us FROM "
                         "entry WHERE entry.lot = lot.id ORDER BY seq DESC), at_us) DESC",
                         LB_NO_VALUES);
    return lb_db_check(&self->db, error);
}

static const char *keep(LbLotList *list, LbQuery *query)
{
    const char *text = lb_query_text(query);

    return text != NULL ? g_string_chunk_insert(list->strings, text) : NULL;
}

/* Only the conditions in use are named, so that SQLite can pick an index. */
static char *build_sql(const LbLotFilter *filter)
{
    GString *sql =
        g_string_new("SELECT id, report_no, supplier, model, lot_no, who, size, at_us, offset_s, "
                     "resubmits NOT NULL, verdict, closed_on, examined, failed, stopped_early, "
                     "coalesce(holds, iif(verdict = 'reject', 'rejected', '')) || coalesce((SELECT "
                     "' ' || group_concat(name, ' ') FROM entry INDEXED BY entry_holds WHERE "
                     "entry.lot = lot.id AND kind = 'hold'), ''), coalesce(set_aside, failed), "
                     "EXISTS (SELECT 1 FROM entry INDEXED BY entry_decisions WHERE " LB_IS_DECISION
                     " AND entry.lot = lot.id) FROM ");

    /* Left to itself, SQLite would look for the few open lots among all, to spare the sorting. */
    g_string_append(sql, filter->state == LB_LOTS_OPEN
                             ? "open_lot CROSS JOIN lot ON id = open_lot.lot"
                             : "lot");
    g_string_append(sql, " LEFT JOIN lot_result ON lot_result.lot = id WHERE true");
    if (filter->state == LB_LOTS_ENDED)
        g_string_append(sql, " AND id NOT IN open_lot");
    if (filter->from != NULL)
        g_string_append(sql, " AND closed_on >= ?1");
    if (filter->to != NULL)
        g_string_append(sql, " AND closed_on <= ?2");
    if (filter->supplier != NULL)
        g_string_append(sql, " AND supplier_key IN " LB_KEYS_OF("?3"));
    if (filter->model != NULL)
        g_string_append(sql, " AND model = ?4 COLLATE NOCASE");
    if (!lb_text_is_blank(filter->search))
        g_string_append(sql,
                        " AND instr(fold(printf('%s %s %s %s %s', supplier, model, lot_no, po, "
                        "report_no)), ?5)");
    if (filter->resubmits != NULL)
        g_string_append(sql, " AND resubmits = ?6");
    if (filter->item != 0)
        g_string_append(
            sql,
            " AND EXISTS (SELECT 1 FROM item_result WHERE item_result.lot = id AND item = ?7)");
    return g_string_free(g_string_append(sql, " ORDER BY at_us DESC, id DESC LIMIT ?8"), FALSE);
}

static void read_classes(LbLedger *self, LbLotList *list, LbLotRow *row)
{
    g_autoptr(LbQuery) query = lb_query_new(
        &self->db,
        "SELECT class, severity, aql, n, ac, re, verdict, examined, nonconforming FROM plan "
        "LEFT JOIN class_result USING (lot, rank) WHERE lot = ? AND stage = 1 ORDER BY rank",
        LB_VALUES(LB_TEXT(row->id)));

    while (row->n_classes < LB_CLASS_LIMIT && lb_query_next(query)) {
        LbClassRow *class = &row->classes[row->n_classes++];

        class->class_id = g_string_chunk_insert_const(list->strings, lb_query_text(query));
        class->plan.severity = lb_severity_find(lb_query_text(query));
        class->plan.aql = lb_aql_find(lb_query_text(query));
        class->plan.n_stages = 1;
        class->plan.stages[0].n = lb_query_count(query);
        class->plan.stages[0].ac = lb_query_count(query);
        class->plan.stages[0].re = lb_query_count(query);
        class->verdict = lb_verdict_find(lb_query_text(query));
        class->examined = lb_query_count(query);
        class->nonconforming = lb_query_count(query);
    }
}

static void read_decisions(LbLedger *self, LbLotList *list, LbLotRow *row)
{
    g_autoptr(LbQuery) query = lb_query_new(
        &self->db, "SELECT name FROM " STANDING_DISPOSITIONS("?1") " ORDER BY at_us, own",
        LB_VALUES(LB_TEXT(row->id)));

    while (lb_query_next(query)) {
        row->disputed = row->disposition != NULL;
        row->disposition = keep(list, query);
    }
    row->voided =
        lb_db_get_int(
            &self->db,
            "SELECT 1 FROM entry INDEXED BY entry_voids WHERE lot = ?1 AND kind = 'void' AND "
            "(?2 IS NULL OR " LB_STANDS ")",
            LB_VALUES(LB_TEXT(row->id), LB_TEXT(row->closed_on))) != 0;
}

static void read_row(LbLedger *self, LbLotList *list, LbQuery *query)
{
    LbLotRow row = {0};

    row.id = keep(list, query);
    row.report_no = keep(list, query);
    row.supplier = keep(list, query);
    row.model = keep(list, query);
    row.lot_no = keep(list, query);
    row.inspector = keep(list, query);
    row.size = lb_query_count(query);
    row.opened.utc_us = lb_query_int(query);
    row.opened.offset_s = (int32_t)lb_query_int(query);
    row.resubmitted = lb_query_count(query) != 0;
    row.verdict = lb_verdict_find(lb_query_text(query));
    row.closed_on = keep(list, query);
    row.examined = lb_query_count(query);
    row.failed = lb_query_count(query);
    row.stopped_early = lb_query_count(query) != 0;

    LbGoodsFacts facts = {.closed = row.closed_on != NULL, .size = row.size};

    facts.holds = lb_holds_parse(lb_query_text(query));
    facts.set_aside = lb_query_count(query);
    if (lb_query_count(query) != 0)
        read_decisions(self, list, &row);
    facts.voided = row.voided;
    facts.disposition = row.disposition;
    facts.n_dispositions = row.disputed ? 2 : row.disposition != NULL;
    row.goods = lb_goods_decide(&facts);
    read_classes(self, list, &row);
    g_array_append_val(list->rows, row);
}

LbLotList *lb_ledger_list_lots(LbLedger *self, const LbLotFilter *filter, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(filter != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(LbLotList) list = g_new(LbLotList, 1);
    g_autofree char *sql = build_sql(filter);
    g_autofree char *family = lb_ledger_find_family(self, filter->supplier);
    g_autofree char *search = lb_text_fold(filter->search);
    g_autoptr(LbQuery) query = lb_query_new(
        &self->db, sql,
        LB_VALUES(LB_TEXT(filter->from), LB_TEXT(filter->to), LB_TEXT(family),
                  LB_TEXT(filter->model), LB_TEXT(search), LB_TEXT(filter->resubmits),
                  LB_INT(filter->item), LB_INT(filter->limit != 0 ? (int64_t)filter->limit : -1)));

    *list = (LbLotList){g_array_new(FALSE, FALSE, sizeof(LbLotRow)), g_string_chunk_new(16384)};
    while (lb_query_next(query))
        read_row(self, list, query);
    return lb_db_check(&self->db, error) ? g_steal_pointer(&list) : NULL;
}

static GStrv list_column(LbLedger *self, const char *sql, GError **error)
{
    g_autoptr(GStrvBuilder) texts = g_strv_builder_new();
    g_autoptr(LbQuery) query = lb_query_new(&self->db, sql, LB_NO_VALUES);

    while (lb_query_next(query))
        g_strv_builder_add(texts, lb_query_text(query));
    return lb_db_check(&self->db, error) ? g_strv_builder_end(texts) : NULL;
}

GStrv lb_ledger_list_disputed(LbLedger *self, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    return list_column(self,
                       "SELECT lot FROM (SELECT lot FROM " DECISIONS " GROUP BY lot "
                       "HAVING sum(kind = 'disposition') > 1 AND NOT max(kind = 'void')) AS twice "
                       "WHERE (SELECT count(*) FROM " STANDING_DISPOSITIONS("twice.lot") ") > 1",
                       error);
}

GStrv lb_ledger_list_suppliers(LbLedger *self, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(GPtrArray) suppliers = lb_ledger_survey_suppliers(self, error);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();

    if (suppliers == NULL)
        return NULL;
    for (size_t i = 0; i < suppliers->len; i++)
        g_strv_builder_add(names, ((const LbSupplier *)suppliers->pdata[i])->name);
    return g_strv_builder_end(names);
}

GStrv lb_ledger_list_models(LbLedger *self, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    return list_column(self, "SELECT DISTINCT model FROM lot ORDER BY model", error);
}
