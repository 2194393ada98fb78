/* Feeds a subject's history through the switching rules, from its start or from a checkpoint.
 *
 * A checkpoint covers only rows whose order is settled: those that the server has placed, or all
 * of them while there is no server. A voiding, a hold, a merge or a change of server drops it. */
#include "history/lb-ledger-replay.h"

#include "ledger/lb-ledger-entries.h"
#include "ledger/lb-ledger-suppliers.h"

#define STATE_FORMAT "(uubuxxuuxa(uuuux))"

enum {
    /* A checkpoint moves only when it gains this many rows. */
    CHECKPOINT_STRIDE = 10
};

typedef struct {
    LbEvent event;
    LbAql aql;
    int64_t position; /* On the server, or 0. */
    bool settled;
} Row;

typedef struct {
    LbDb *db;
    const char *family;
    const char *model;
    const char *class_id;
} Subject;

#define OF_SUBJECT "supplier_key = ?1 AND model = ?2 AND class = ?3"
#define SUBJECT_VALUES(subject)                                                                    \
    LB_TEXT((subject)->family), LB_TEXT((subject)->model), LB_TEXT((subject)->class_id)

static GArray *read_rows(const Subject *subject, int64_t from_seq, int64_t after_position)
{
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(Row));
    g_autoptr(LbQuery) query = lb_query_new(
        subject->db,
        "SELECT event, severity, n, nonconforming, seq, aql, coalesce(position, 0), "
        "position NOT NULL OR (SELECT server IS NULL FROM sync_mark) "
        "FROM history LEFT JOIN synced USING (entry) WHERE supplier_key IN " LB_KEYS_OF(
            "?1") " AND model = ?2 AND class = ?3 AND seq >= ?4 AND "
                  "coalesce(position > ?5, true) AND NOT EXISTS (SELECT 1 FROM entry INDEXED BY "
                  "entry_voids "
                  "WHERE entry.lot = history.lot AND kind = 'void' AND " LB_STANDS
                  ") AND history.entry NOT IN unsigned AND (event = 'rejected' OR NOT "
                  "EXISTS "
                  "(SELECT 1 FROM entry INDEXED BY entry_holds WHERE entry.lot = history.lot AND "
                  "kind = 'hold' AND name = 'presented-before')) ORDER BY position NULLS LAST, seq",
        LB_VALUES(SUBJECT_VALUES(subject), LB_INT(from_seq), LB_INT(after_position)));

    while (lb_query_next(query)) {
        Row row;

        row.event.kind = lb_event_find(lb_query_text(query));
        row.event.severity = lb_severity_find(lb_query_text(query));
        row.event.n = lb_query_count(query);
        row.event.nonconforming = lb_query_count(query);
        row.event.key = lb_query_int(query);
        row.aql = lb_aql_find(lb_query_text(query));
        row.position = lb_query_int(query);
        row.settled = lb_query_int(query) != 0;
        g_array_append_val(rows, row);
    }
    return rows;
}

/* Of the run it keeps only as much as the case for reduced inspection reaches back. */
static char *print_state(const LbSwitching *state)
{
    GVariantBuilder run = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a(uuuux)"));

    for (size_t i = state->run->len - lb_switching_weigh_reduced(state).lots; i < state->run->len;
         i++) {
        const LbEvent *lot = &g_array_index(state->run, LbEvent, i);

        g_variant_builder_add(&run, "(uuuux)", lot->kind, lot->severity, lot->n, lot->nonconforming,
                              lot->key);
    }

    g_autoptr(GVariant) value = g_variant_ref_sink(
        g_variant_new(STATE_FORMAT, state->aql, state->severity, state->discontinued, state->cause,
                      state->cause_keys[0], state->cause_keys[1], state->rejections,
                      state->since_rejection, state->last_rejection, &run));

    return g_variant_print(value, FALSE);
}

static bool parse_state(const char *text, LbSwitching *state)
{
    g_autoptr(GVariant) value =
        g_variant_parse(G_VARIANT_TYPE(STATE_FORMAT), text, NULL, NULL, NULL);
    g_autoptr(GVariantIter) run = NULL;
    uint32_t aql = 0;
    gboolean discontinued = FALSE;
    LbEvent lot;

    if (value == NULL)
        return false;
    g_variant_get(value, STATE_FORMAT, &aql, &state->severity, &discontinued, &state->cause,
                  &state->cause_keys[0], &state->cause_keys[1], &state->rejections,
                  &state->since_rejection, &state->last_rejection, &run);
    state->aql = (LbAql)aql;
    state->discontinued = discontinued;
    while (g_variant_iter_next(run, "(uuuux)", &lot.kind, &lot.severity, &lot.n, &lot.nonconforming,
                               &lot.key))
        g_array_append_val(state->run, lot);
    return state->severity < LB_SEVERITY_COUNT;
}

/* The rows after the checkpoint, or NULL if there is none to use. */
static GArray *resume(const Subject *subject, LbSwitching *state)
{
    g_autoptr(LbQuery) query = lb_query_new(
        subject->db, "SELECT state, next_seq, position FROM checkpoint WHERE " OF_SUBJECT,
        LB_VALUES(SUBJECT_VALUES(subject)));

    if (!lb_query_next(query) || !parse_state(lb_query_text(query), state))
        return NULL;

    const int64_t next_seq = lb_query_int(query);
    g_autoptr(GArray) rows = read_rows(subject, next_seq, lb_query_int(query));

    /* Under another AQL the case for reduced may reach further back than was kept. */
    for (size_t i = 0; i < rows->len; i++) {
        if (g_array_index(rows, Row, i).aql != state->aql)
            return NULL;
    }
    return g_steal_pointer(&rows);
}

/* How many of the rows the next checkpoint can cover. */
static size_t count_coverable(const GArray *rows)
{
    size_t count = rows->len;

    for (size_t lots = 0; count > 0 && lots < LB_RECENT_LOTS;)
        lots += lb_event_is_lot(g_array_index(rows, Row, --count).event.kind);
    while (count > 0 && !g_array_index(rows, Row, count - 1).settled)
        count--;
    return count;
}

static void store_checkpoint(const Subject *subject, const LbSwitching *state, const GArray *rows,
                             size_t covered)
{
    g_autofree char *text = print_state(state);
    int64_t next_seq = INT64_MAX;

    for (size_t i = covered; i < rows->len; i++)
        next_seq = MIN(next_seq, g_array_index(rows, Row, i).event.key);
    lb_db_run(subject->db, "REPLACE INTO checkpoint VALUES (?, ?, ?, ?, ?, ?)",
              LB_VALUES(SUBJECT_VALUES(subject), LB_INT(next_seq),
                        LB_INT(g_array_index(rows, Row, covered - 1).position), LB_TEXT(text)));
}

LbSwitching lb_history_replay(LbLedger *self, const char *family, const char *model,
                              const char *class_id, LbReplay how, LbHistoryVisitor visit,
                              void *data)
{
    g_return_val_if_fail(self != NULL, (LbSwitching){0});

    const Subject subject = {&self->db, family, model, class_id};
    LbSwitching state;

    lb_switching_init(&state, 0);

    g_autoptr(GArray) rows = how != LB_REPLAY_ALL ? resume(&subject, &state) : NULL;

    if (rows == NULL) {
        lb_switching_clear(&state);
        lb_switching_init(&state, 0);
        rows = read_rows(&subject, 0, 0);
    }

    const size_t covered = how == LB_REPLAY_ADVANCE ? count_coverable(rows) : 0;

    for (size_t i = 0; i < rows->len; i++) {
        const Row *row = &g_array_index(rows, Row, i);

        if (i == covered && covered >= CHECKPOINT_STRIDE)
            store_checkpoint(&subject, &state, rows, covered);
        state.aql = row->aql;

        const LbSwitching before = state;
        const bool changed = lb_switching_feed(&state, &row->event);

        if (visit != NULL)
            visit(&before, &row->event, &state, changed, data);
    }
    return state;
}

bool lb_history_check_checkpoint(LbLedger *self, const char *family, const char *model,
                                 const char *class_id)
{
    g_return_val_if_fail(self != NULL, false);

    g_auto(LbSwitching) whole =
        lb_history_replay(self, family, model, class_id, LB_REPLAY_ALL, NULL, NULL);
    g_auto(LbSwitching) resumed =
        lb_history_replay(self, family, model, class_id, LB_REPLAY_RECENT, NULL, NULL);
    g_autofree char *due = print_state(&whole);
    g_autofree char *found = print_state(&resumed);

    return g_str_equal(due, found);
}
