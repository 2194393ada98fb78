/* Restoring, which must not be a way round the leads. */
#pragma once

#include "ledger/lb-ledger-leads.h"

/* The leads of the ledger at `path`: none if it is missing or damaged. The caller frees them. */
LB_MUST_CHECK GStrv lb_ledger_list_leads_at(const char *path, GError **error);

/* As lb_ledger_restore(). A ledger that has leads is replaced only for one of them, and the
 * restored one has the same leads and PINs. */
LB_MUST_CHECK bool lb_ledger_restore_for(const char *path, const char *backup,
                                         const LbSigner *signer, char **kept, GError **error);
