#include "ledger/lb-ledger-guarded-restore.h"

#include "ledger/lb-ledger-roster.h"
#include "sqlite/lb-ledger-private.h"
#include "sqlite/lb-ledger-restore.h"

GStrv lb_ledger_list_leads_at(const char *path, GError **error)
{
    g_return_val_if_fail(path != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(GError) problem = NULL;
    g_autoptr(LbLedger) ledger = lb_ledger_open(path, LB_LEDGER_READ, &problem);
    GStrv leads = ledger != NULL ? lb_ledger_list_leads(ledger, &problem) : NULL;

    if (g_error_matches(problem, LB_ERROR, LB_ERROR_NOT_FOUND) ||
        g_error_matches(problem, LB_ERROR, LB_ERROR_DAMAGED))
        return g_new0(char *, 1);
    if (leads == NULL)
        g_propagate_error(error, g_steal_pointer(&problem));
    return leads;
}

/* The roster of the live ledger, if the signer is on it. */
static GPtrArray *admit(const char *path, const LbSigner *signer, GError **error)
{
    g_autoptr(LbLedger) live = lb_ledger_open(path, LB_LEDGER_EXISTING, error);
    g_autoptr(LbEntry) trial = lb_entry_new(LB_ENTRY_REVIEW, 0, NULL, NULL);

    if (live == NULL || !lb_ledger_sign(live, signer, trial, NULL, error))
        return NULL;

    g_autoptr(GPtrArray) roster = lb_ledger_read_roster(live);

    return lb_db_check(&live->db, error) ? g_steal_pointer(&roster) : NULL;
}

bool lb_ledger_restore_for(const char *path, const char *backup, const LbSigner *signer,
                           char **kept, GError **error)
{
    g_return_val_if_fail(signer != NULL && kept != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_auto(GStrv) leads = lb_ledger_list_leads_at(path, error);

    if (leads == NULL)
        return false;
    if (leads[0] == NULL)
        return lb_ledger_restore(path, backup, kept, error);
    if (signer->name == NULL)
        return lb_fail(error, LB_ERROR_REFUSED,
                       _("%s has leads, so only one of them can replace it. Give --by NAME"), path);

    g_autoptr(GPtrArray) roster = admit(path, signer, error);

    if (roster == NULL || !lb_ledger_restore(path, backup, kept, error))
        return false;

    g_autoptr(LbLedger) restored = lb_ledger_open(path, LB_LEDGER_EXISTING, error);

    if (restored != NULL && lb_ledger_impose_roster(restored, roster, error))
        return true;
    g_prefix_error(error, _("The ledger was restored, but with the leads of the backup: "));
    return false;
}
