#include "history/lb-ledger-orders.h"

#include "history/lb-history-words.h"
#include "history/lb-ledger-replay.h"
#include "ledger/lb-ledger-entries.h"
#include "ledger/lb-ledger-seal.h"
#include "ledger/lb-ledger-suppliers.h"
#include "lot/lb-describe.h"

/* The class and AQL of each that the order applies to, in turn. */
static GPtrArray *list_affected(LbLedger *self, const char *family, const LbSubject *subject,
                                LbEventKind order, GString *outlook)
{
    GPtrArray *affected = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(LbQuery) query = lb_query_new(
        &self->db,
        "SELECT DISTINCT class FROM history WHERE supplier_key IN " LB_KEYS_OF(
            "?1") " AND model = ? AND "
                  "class = coalesce(?, class) COLLATE NOCASE ORDER BY class",
        LB_VALUES(LB_TEXT(family), LB_TEXT(subject->model), LB_TEXT(subject->class_id)));

    while (lb_query_next(query)) {
        const char *class_id = lb_query_text(query);
        g_auto(LbSwitching) state =
            lb_history_replay(self, family, subject->model, class_id, LB_REPLAY_RECENT, NULL, NULL);
        g_autofree char *next = lb_history_foresee(&state);

        g_string_append_printf(outlook, "\n%s: %s. %s", class_id,
                               lb_severity_title(state.severity, state.discontinued), next);
        if (lb_switching_allows(&state, order)) {
            g_ptr_array_add(affected, g_strdup(class_id));
            g_ptr_array_add(affected, g_strdup(lb_aql_name(state.aql)));
        }
    }
    return affected;
}

bool lb_ledger_store_order(LbLedger *self, const LbSubject *subject, LbEventKind order,
                           LbEntry *entry, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(subject != NULL, false);
    g_return_val_if_fail(entry != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *family = lb_ledger_find_family(self, subject->supplier);
    g_autoptr(GString) outlook = g_string_new(NULL);
    g_autoptr(GPtrArray) affected = list_affected(self, family, subject, order, outlook);

    if (affected->len == 0)
        return lb_db_check(&self->db, error) &&
               lb_fail(error, LB_ERROR_REFUSED, _("That order does not apply to %s from %s now.%s"),
                       subject->model, subject->supplier, outlook->str);
    if (entry->name == NULL)
        entry->name = g_strdup(lb_event_name(order));
    lb_ledger_store_entry(self, NULL, entry);
    for (size_t i = 0; i < affected->len; i += 2)
        lb_db_run(
            &self->db,
            "INSERT INTO history (entry, supplier_key, model, class, event, severity, aql, n, "
            "nonconforming) VALUES (?1, (SELECT supplier_key FROM history WHERE supplier_key "
            "IN " LB_KEYS_OF("?2") " AND model = ?3), ?3, ?, ?, 'normal', ?, 0, 0)",
            LB_VALUES(LB_TEXT(entry->id), LB_TEXT(family), LB_TEXT(subject->model),
                      LB_TEXT(affected->pdata[i]), LB_TEXT(entry->name),
                      LB_TEXT(affected->pdata[i + 1])));
    lb_ledger_seal(self, NULL, entry, false);
    return true;
}

bool lb_ledger_order_switch(LbLedger *self, const LbSubject *subject, LbEventKind order,
                            const LbSigner *signer, const char *reason, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(LbEntry) entry = lb_entry_new(LB_ENTRY_SWITCH, 0, NULL, reason);

    if (!lb_text_check(reason,
                       order == LB_EVENT_RESUME ? _("The corrective action") : _("The reason"),
                       order != LB_EVENT_APPROVE_REDUCED, LB_TEXT_NOTE, error))
        return false;
    entry->name = g_strdup(lb_event_name(order));
    entry->target = g_strjoin(", ", subject->supplier, subject->model, subject->class_id, NULL);
    if (!lb_text_check(entry->target, _("The supplier"), true, LB_TEXT_NOTE, error) ||
        !lb_ledger_sign(self, signer, entry, NULL, error))
        return false;

    g_auto(LbTransaction) transaction = lb_ledger_begin(self);

    return lb_ledger_store_order(self, subject, order, entry, error) &&
           lb_ledger_commit(self, &transaction, error);
}
