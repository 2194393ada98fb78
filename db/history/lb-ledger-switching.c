#include "history/lb-ledger-switching.h"

#include "history/lb-history-words.h"
#include "history/lb-ledger-replay.h"
#include "ledger/lb-ledger-entries.h"
#include "ledger/lb-ledger-suppliers.h"
#include "lot/lb-describe.h"

typedef struct {
    LbLedger *ledger;
    LbStanding *standing;
    LbSwitchingSurvey *survey; /* NULL when only the standing is wanted. */
    LbEvent recent[LB_RECENT_LOTS];
    size_t n_lots;
} Walk;

static void past_lot_clear(void *data)
{
    LbPastLot *lot = data;

    g_free(lot->lot_id);
    g_free(lot->lot_no);
    g_free(lot->day);
}

void lb_standing_free(LbStanding *self)
{
    g_return_if_fail(self != NULL);

    g_free(self->supplier);
    g_free(self->model);
    g_free(self->class_id);
    g_free(self->reason);
    g_free(self->outlook);
    g_array_unref(self->recent);
    g_free(self);
}

static void standing_free(void *standing)
{
    lb_standing_free(standing);
}

static void change_free(void *data)
{
    LbChange *change = data;

    g_free(change->day);
    g_free(change->supplier);
    g_free(change->model);
    g_free(change->class_id);
    lb_bilingual_clear(&change->reason);
    g_free(change->lot_id);
    g_free(change);
}

static void late_news_free(void *data)
{
    LbLateNews *news = data;

    g_free(news->lot_id);
    g_free(news->text);
    g_free(news);
}

void lb_switching_survey_free(LbSwitchingSurvey *self)
{
    g_return_if_fail(self != NULL);

    g_ptr_array_unref(self->standings);
    g_ptr_array_unref(self->changes);
    g_ptr_array_unref(self->late_news);
    g_free(self);
}

static LbPastLot look_up(LbLedger *self, const LbEvent *event)
{
    g_autoptr(LbQuery) query = lb_query_new(
        &self->db,
        "SELECT history.lot, (SELECT lot_no FROM lot WHERE id = history.lot), "
        "date(at_us / 1000000 + offset_s, 'unixepoch') FROM history "
        "JOIN seal USING (entry) JOIN entry ON entry.seq = entry_seq WHERE history.seq = ?",
        LB_VALUES(LB_INT(event->key)));
    LbPastLot lot = {.event = *event};

    if (lb_query_next(query)) {
        lot.lot_id = lb_query_dup(query);
        lot.lot_no = lb_query_dup(query);
        lot.day = lb_query_dup(query);
    }
    return lot;
}

static void tell_late(const Walk *walk, const char *lot_id, const char *lot_no, LbSeverity used,
                      const LbSwitching *due)
{
    if (lb_db_get_int(&walk->ledger->db,
                      "SELECT 1 FROM entry WHERE lot = ? AND " LB_IS_DECISION
                      " AND kind IN ('review', 'approval') AND " LB_STANDS,
                      LB_VALUES(LB_TEXT(lot_id))) != 0)
        return;

    LbLateNews *news = g_new(LbLateNews, 1);

    news->lot_id = g_strdup(lot_id);
    news->text = g_strdup_printf(
        _("Lot %s (%s, %s, %s) was opened as “%s”, but the history now says “%s”"), lot_no,
        walk->standing->supplier, walk->standing->model,
        lb_describe_class_id(walk->standing->class_id), lb_severity_title(used, false),
        lb_severity_title(due->severity, due->discontinued));
    g_ptr_array_add(walk->survey->late_news, news);
}

static bool was_too_easy(LbSeverity used, const LbSwitching *due)
{
    return due->discontinued || !lb_severity_covers(used, due->severity);
}

static LbBilingual explain_in_both(LbLedger *self, const LbSwitching *state)
{
    const LbLanguage own = lb_language_override(LB_LANGUAGE_ENGLISH);
    LbBilingual label = {lb_history_explain(self, state), NULL};

    lb_language_override(LB_LANGUAGE_CHINESE);
    label.zh = lb_history_explain(self, state);
    lb_language_override(own);
    return label;
}

static void visit(const LbSwitching *before, const LbEvent *event, const LbSwitching *after,
                  bool changed, void *data)
{
    Walk *walk = data;
    const bool is_lot = lb_event_is_lot(event->kind);
    const bool late = is_lot && was_too_easy(event->severity, before);

    if (is_lot)
        walk->recent[walk->n_lots++ % LB_RECENT_LOTS] = *event;
    if (walk->survey == NULL || (!changed && !late))
        return;

    LbPastLot lot = look_up(walk->ledger, event);

    if (late)
        tell_late(walk, lot.lot_id, lot.lot_no, event->severity, before);
    if (changed) {
        LbChange *change = g_new(LbChange, 1);

        *change = (LbChange){g_strdup(lot.day),
                             g_strdup(walk->standing->supplier),
                             g_strdup(walk->standing->model),
                             g_strdup(walk->standing->class_id),
                             after->severity,
                             after->discontinued,
                             explain_in_both(walk->ledger, after),
                             g_strdup(lot.lot_id)};
        g_ptr_array_add(walk->survey->changes, change);
    }
    past_lot_clear(&lot);
}

static void check_open_lots(const Walk *walk, const char *family, const LbSwitching *state)
{
    g_autoptr(LbQuery) query = lb_query_new(
        &walk->ledger->db,
        "SELECT id, lot_no, severity FROM open_lot CROSS JOIN lot ON id = open_lot.lot "
        "CROSS JOIN plan ON plan.lot = id AND stage = 1 "
        "WHERE supplier_key IN " LB_KEYS_OF("?1") " AND model = ? AND class = ?",
        LB_VALUES(LB_TEXT(family), LB_TEXT(walk->standing->model),
                  LB_TEXT(walk->standing->class_id)));

    while (lb_query_next(query)) {
        const char *id = lb_query_text(query);
        const char *lot_no = lb_query_text(query);
        const LbSeverity used = lb_severity_find(lb_query_text(query));

        if (was_too_easy(used, state))
            tell_late(walk, id, lot_no, used, state);
    }
}

static LbStanding *walk_subject(LbLedger *self, const LbSubject *subject, LbReplay how,
                                LbSwitchingSurvey *survey)
{
    LbStanding *standing = g_new0(LbStanding, 1);
    g_autofree char *family = lb_ledger_find_family(self, subject->supplier);
    Walk walk = {.ledger = self, .standing = standing, .survey = survey};

    standing->supplier = g_strdup(subject->supplier);
    standing->model = g_strdup(subject->model);
    standing->class_id = g_strdup(subject->class_id);

    g_auto(LbSwitching) state =
        lb_history_replay(self, family, subject->model, subject->class_id, how, visit, &walk);

    standing->severity = state.severity;
    standing->discontinued = state.discontinued;
    standing->reduced_earned = lb_switching_allows(&state, LB_EVENT_APPROVE_REDUCED);
    standing->reason = lb_history_explain(self, &state);
    standing->outlook = lb_history_foresee(&state);
    standing->recent = g_array_new(FALSE, FALSE, sizeof(LbPastLot));
    g_array_set_clear_func(standing->recent, past_lot_clear);
    for (size_t i = walk.n_lots - MIN(walk.n_lots, LB_RECENT_LOTS); i < walk.n_lots; i++) {
        const LbPastLot lot = look_up(self, &walk.recent[i % LB_RECENT_LOTS]);

        g_array_append_val(standing->recent, lot);
    }
    if (survey != NULL)
        check_open_lots(&walk, family, &state);
    return standing;
}

LbStanding *lb_ledger_get_standing(LbLedger *self, const LbSubject *subject, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(subject != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_auto(LbTransaction) transaction = lb_transaction_read(&self->db);
    g_autoptr(LbStanding) standing = walk_subject(self, subject, LB_REPLAY_RECENT, NULL);

    return lb_transaction_commit(&transaction, error) ? g_steal_pointer(&standing) : NULL;
}

/* Every bench spells a supplier as a lead's merge does, or else as the earliest of its lots. */
#define SELECT_SUBJECTS                                                                            \
    "SELECT coalesce((SELECT name FROM family WHERE family = subject.family), (SELECT supplier "   \
    "FROM lot WHERE supplier_key IN " LB_KEYS_OF(                                                  \
        "subject.family") " AND "                                                                  \
                          "lot.model = subject.model ORDER BY at_us, id), family), model, class "  \
                          "FROM "

static LbSwitchingSurvey *survey_subjects(LbLedger *self, LbQuery *query, LbReplay how)
{
    LbSwitchingSurvey *survey = g_new(LbSwitchingSurvey, 1);

    *survey = (LbSwitchingSurvey){g_ptr_array_new_with_free_func(standing_free),
                                  g_ptr_array_new_with_free_func(change_free),
                                  g_ptr_array_new_with_free_func(late_news_free)};
    while (lb_query_next(query)) {
        LbSubject subject;

        subject.supplier = lb_query_text(query);
        subject.model = lb_query_text(query);
        subject.class_id = lb_query_text(query);
        g_ptr_array_add(survey->standings, walk_subject(self, &subject, how, survey));
    }
    return survey;
}

static LbSwitchingSurvey *survey_matching(LbLedger *self, const char *supplier, const char *model,
                                          LbReplay how, GError **error)
{
    g_auto(LbTransaction) transaction = lb_transaction_read(&self->db);
    g_autofree char *family = lb_ledger_find_family(self, supplier);
    g_autoptr(LbQuery) query = lb_query_new(
        &self->db,
        SELECT_SUBJECTS
        "(SELECT DISTINCT family, model, class FROM (SELECT DISTINCT supplier_key, model, class "
        "FROM history) JOIN family ON key = supplier_key) AS subject "
        "WHERE family = coalesce(?, family) AND "
        "model = coalesce(?, model) COLLATE NOCASE ORDER BY family, model, class",
        LB_VALUES(LB_TEXT(family), LB_TEXT(model)));
    g_autoptr(LbSwitchingSurvey) survey = survey_subjects(self, query, how);

    return lb_transaction_commit(&transaction, error) ? g_steal_pointer(&survey) : NULL;
}

LbSwitchingSurvey *lb_ledger_survey_switching(LbLedger *self, const char *supplier,
                                              const char *model, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    return survey_matching(self, supplier, model, LB_REPLAY_ALL, error);
}

LbSwitchingSurvey *lb_ledger_survey_standings(LbLedger *self, const char *supplier,
                                              const char *model, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    return survey_matching(self, supplier, model, LB_REPLAY_RECENT, error);
}

LbSwitchingSurvey *lb_ledger_survey_news(LbLedger *self, int64_t since, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_auto(LbTransaction) transaction = lb_ledger_begin(self);
    g_autoptr(LbQuery) query = lb_query_new(
        &self->db,
        SELECT_SUBJECTS
        "(SELECT DISTINCT family, model, class FROM history CROSS JOIN family ON "
        "key = supplier_key WHERE entry IN "
        "(SELECT entry FROM seal WHERE seq > ?1 UNION SELECT closing.entry FROM seal CROSS JOIN "
        "seal AS closing USING (lot) WHERE seal.seq > ?1)) AS subject ORDER BY 1, 2, 3",
        LB_VALUES(LB_INT(since)));
    g_autoptr(LbSwitchingSurvey) survey = survey_subjects(self, query, LB_REPLAY_ADVANCE);

    return lb_ledger_commit(self, &transaction, error) ? g_steal_pointer(&survey) : NULL;
}

bool lb_ledger_get_severities(LbLedger *self, const LbLot *lot, LbSeverity *severities,
                              GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(lot != NULL, false);
    g_return_val_if_fail(severities != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *family = lb_ledger_find_family(self, lot->delivery.supplier);

    for (uint32_t i = 0; i < lot->standard->n_classes; i++) {
        const LbClass *class = &lot->standard->classes[i];

        severities[i] = LB_SEVERITY_NORMAL;
        if (!lb_standard_switches(lot->standard, i))
            continue;

        g_auto(LbSwitching) state = lb_history_replay(self, family, lot->delivery.model, class->id,
                                                      LB_REPLAY_ADVANCE, NULL, NULL);
        g_autofree char *reason = state.discontinued ? lb_history_explain(self, &state) : NULL;

        if (state.discontinued)
            return lb_fail(error, LB_ERROR_REFUSED,
                           _("Inspection of %s from %s is discontinued until a lead records the "
                             "corrective action (%s. %s)"),
                           lot->delivery.model, lot->delivery.supplier,
                           lb_bilingual_get(&class->title), reason);
        severities[i] = lb_switching_apply(state.severity, lot->resubmits != NULL);
    }
    return lb_db_check(&self->db, error);
}
