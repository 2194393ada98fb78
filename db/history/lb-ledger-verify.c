#include "history/lb-ledger-verify.h"

#include "history/lb-ledger-replay.h"
#include "ledger/lb-credential.h"
#include "ledger/lb-ledger-entries.h"
#include "ledger/lb-ledger-lots.h"
#include "ledger/lb-ledger-results.h"
#include "ledger/lb-ledger-seal.h"
#include "sqlite/lb-db-health.h"

enum {
    PROBLEM_LIMIT = 100
};

/* Each query returns a name for every row that should not be. */
static const struct {
    const char *sql;
    const char *problem;
} audits[] = {
    {"SELECT DISTINCT \"table\" FROM pragma_foreign_key_check",
     N_("A row of the table %s belongs to a record that was removed")},
    {"SELECT name FROM sqlite_sequence WHERE seq <> "
     "iif(name = 'seal', (SELECT count(*) FROM seal), (SELECT count(*) FROM entry))",
     N_("Rows were removed from the table %s")},
    {"SELECT hash FROM seal WHERE previous NOT IN (SELECT hash FROM seal) AND "
     "previous NOT IN (SELECT hash FROM rival)",
     N_("The record before seal %s was removed")},
    {"SELECT report_no FROM lot WHERE (id IN open_lot) = "
     "EXISTS (SELECT 1 FROM seal WHERE seal.lot = id AND whole)",
     N_("Lot %s has lost its seal, or was reopened")},
    {"SELECT DISTINCT report_no FROM seal CROSS JOIN entry ON entry.lot = seal.lot AND "
     "entry.seq > entry_seq JOIN lot ON lot.id = seal.lot "
     "WHERE whole AND entry.id NOT IN (SELECT entry FROM seal)",
     N_("Something was added to lot %s after it was sealed")},
    {"SELECT DISTINCT model FROM history WHERE entry NOT IN (SELECT entry FROM seal)",
     N_("The switching history of %s holds a row without a seal")},
    {"SELECT report_no FROM lot WHERE (squeeze(lot_no), id) NOT IN (SELECT * FROM lot_number) OR "
     "supplier_key NOT IN (SELECT key FROM family WHERE stem = stem(key))",
     N_("Lot %s is missing from the index of lot numbers or of suppliers")},
    {"SELECT key FROM family WHERE family <> stem AND NOT EXISTS (SELECT 1 FROM entry INDEXED BY "
     "entry_merges WHERE kind = 'merge' AND family.stem IN (stem(entry.name), stem(target)))",
     N_("The supplier %s shares a history that no lead has merged")},
    {"SELECT name FROM entry WHERE kind = 'photo' AND name NOT IN (SELECT sha256 FROM blob)",
     N_("The photo or document %s is missing")},
};

void lb_verification_free(LbVerification *self)
{
    g_return_if_fail(self != NULL);

    g_ptr_array_unref(self->problems);
    g_free(self->last_seal);
    g_free(self);
}

/* `text` has one "%s". */
static void note(LbVerification *result, const char *text, const char *name)
{
    GString *sentence = g_string_new(text);

    g_string_replace(sentence, "%s", name != NULL ? name : "?", 1);
    if (result->problems->len < PROBLEM_LIMIT)
        g_ptr_array_add(result->problems, g_string_free(sentence, FALSE));
    else
        g_string_free(sentence, TRUE);
}

static bool has_true_plans(const LbLot *lot)
{
    LbSeverity severities[LB_CLASS_LIMIT];
    LbPlan plans[LB_CLASS_LIMIT];
    bool same = true;

    for (uint32_t i = 0; i < lot->standard->n_classes; i++)
        severities[i] = lot->plans[i].severity;
    lot->rulebook->plan(lot->standard, lot->delivery.size, severities, plans);
    for (uint32_t i = 0; i < lot->standard->n_classes; i++)
        same &= lb_plan_matches(&plans[i], &lot->plans[i]);
    return same;
}

static void judge_anew(LbLedger *self, const char *id, LbVerification *result)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LbLot) lot = lb_ledger_load_lot(self, id, &error);

    if (lot == NULL) {
        note(result, "%s", error->message);
        return;
    }
    if (lot->closing == NULL)
        return;
    result->lots++;
    if (!has_true_plans(lot))
        note(result, _("The plan of lot %s is not the one that Z1.4 gives"), lot->report_no);
    else if (lb_lot_judge(lot) != lb_lot_get_verdict(lot))
        note(result, _("The findings of lot %s do not give its verdict"), lot->report_no);
    else if (!lb_ledger_results_match(self, lot))
        note(result, _("The findings of lot %s do not give its counts"), lot->report_no);
}

static void check_seals(LbLedger *self, LbVerification *result)
{
    g_autoptr(LbQuery) query =
        lb_query_new(&self->db,
                     "SELECT hash, coalesce((SELECT printf('%s (%s)', lot_no, report_no) FROM lot "
                     "WHERE id = seal.lot), entry), " LB_SEAL_COLUMNS " FROM seal ORDER BY seq",
                     LB_NO_VALUES);

    while (lb_query_next(query)) {
        g_free(result->last_seal);
        result->last_seal = lb_query_dup(query);

        const char *name = lb_query_text(query);
        const LbSealed sealed = lb_sealed_read(query);
        g_autofree char *hash = lb_ledger_hash(self, &sealed);

        result->seals++;
        if (!g_str_equal(hash, result->last_seal))
            note(
                result,
                _("The record of %s does not match its seal: it was edited, or part of it removed"),
                name);
        if (sealed.whole && self->db.error == NULL)
            judge_anew(self, sealed.lot, result);
    }
}

static void check_blobs(LbLedger *self, LbVerification *result)
{
    g_autoptr(LbQuery) query =
        lb_query_new(&self->db, "SELECT sha256, bytes FROM blob", LB_NO_VALUES);

    while (lb_query_next(query)) {
        const char *name = lb_query_text(query);
        g_autoptr(GBytes) bytes = lb_query_bytes(query);
        g_autofree char *sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes);

        if (!g_str_equal(name, sha256))
            note(result, _("The photo or document %s was altered"), name);
    }
}

static void check_signatures(LbLedger *self, LbVerification *result)
{
    g_autoptr(LbQuery) query =
        lb_query_new(&self->db,
                     "SELECT entry.lot, (SELECT text FROM entry AS lead INDEXED BY entry_leads "
                     "WHERE " LB_IS_OF_LEAD " AND lead.id = entry.signer), entry.seq FROM seal "
                     "CROSS JOIN entry ON entry.seq = entry_seq "
                     "WHERE signer NOT NULL AND " LB_STANDS,
                     LB_NO_VALUES);

    while (lb_query_next(query)) {
        const char *lot = lb_query_text(query);
        const char *credential = lb_query_text(query);
        const int64_t row = lb_query_int(query);
        g_autoptr(LbQuery) one =
            lb_query_new(&self->db, LB_SELECT_ENTRIES "WHERE seq = ?", LB_VALUES(LB_INT(row)));
        g_autoptr(LbEntry) entry = lb_query_next(one) ? lb_ledger_read_entry(one) : NULL;

        if (entry != NULL &&
            (entry->kind == LB_ENTRY_KIND_COUNT || !lb_credential_check(credential, entry, lot)))
            note(result, _("A decision in the name of %s was not signed with that lead's PIN"),
                 entry->who);
    }
}

static void check_checkpoints(LbLedger *self, LbVerification *result)
{
    g_autoptr(LbQuery) query =
        lb_query_new(&self->db, "SELECT supplier_key, model, class FROM checkpoint", LB_NO_VALUES);

    while (lb_query_next(query)) {
        const char *key = lb_query_text(query);
        const char *model = lb_query_text(query);

        if (!lb_history_check_checkpoint(self, key, model, lb_query_text(query)))
            note(result, _("The severity of %s does not follow from its history"), model);
    }
}

LbVerification *lb_ledger_verify(LbLedger *self, const char *seal, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_auto(LbTransaction) transaction = lb_transaction_read(&self->db);
    g_autoptr(LbVerification) result = g_new0(LbVerification, 1);

    result->problems = g_ptr_array_new_with_free_func(g_free);
    if (!lb_db_check_pages(&self->db, true, error))
        return NULL;
    check_seals(self, result);
    check_blobs(self, result);
    check_signatures(self, result);
    check_checkpoints(self, result);
    for (size_t i = 0; i < G_N_ELEMENTS(audits); i++) {
        g_autoptr(LbQuery) query = lb_query_new(&self->db, audits[i].sql, LB_NO_VALUES);

        while (lb_query_next(query))
            note(result, _(audits[i].problem), lb_query_text(query));
    }
    if (seal != NULL &&
        lb_db_get_int(&self->db,
                      "SELECT 1 FROM seal WHERE length(?1) >= 16 AND instr(hash, lower(?1)) = 1",
                      LB_VALUES(LB_TEXT(seal))) == 0)
        note(result, _("No record has the seal %s (give at least its first 16 characters)"), seal);
    return lb_transaction_commit(&transaction, error) ? g_steal_pointer(&result) : NULL;
}
