#include "ledger/lb-ledger-merge.h"

#include "ledger/lb-ledger-entries.h"
#include "ledger/lb-ledger-presentations.h"
#include "ledger/lb-ledger-seal.h"
#include "ledger/lb-ledger-suppliers.h"

/* The ledger's own spelling. */
static char *find_known(LbLedger *self, const char *name, GError **error)
{
    if (!lb_text_check(name, _("The supplier"), true, LB_TEXT_NAME, error))
        return NULL;

    char *known = lb_db_get_text(
        &self->db,
        "SELECT supplier.name FROM family JOIN supplier USING (key) WHERE stem = stem(?1) "
        "ORDER BY key = squeeze(?1) DESC, key",
        LB_VALUES(LB_TEXT(name)));

    if (known == NULL && lb_db_check(&self->db, error))
        lb_error_set(error, LB_ERROR_NOT_FOUND, _("%s has no supplier “%s”"), self->db.path, name);
    return known;
}

bool lb_ledger_merge_suppliers(LbLedger *self, const char *name, const char *into,
                               const LbSigner *signer, const char *remark, GError **error)
{
    g_return_val_if_fail(self != NULL && signer != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(LbEntry) entry = lb_entry_new(LB_ENTRY_MERGE, 0, NULL, remark);

    entry->name = find_known(self, name, error);
    entry->target = entry->name != NULL ? find_known(self, into, error) : NULL;
    if (entry->target == NULL ||
        !lb_text_check(remark, _("The reason"), false, LB_TEXT_NOTE, error))
        return false;
    if (!lb_ledger_sign(self, signer, entry, NULL, error))
        return false;

    g_auto(LbTransaction) transaction = lb_ledger_begin(self);

    lb_ledger_store_entry(self, NULL, entry);
    lb_ledger_seal(self, NULL, entry, false);
    lb_ledger_apply_merges(self);
    return lb_ledger_compare_arrivals(self, &(bool){false}, error) &&
           lb_ledger_commit(self, &transaction, error);
}
