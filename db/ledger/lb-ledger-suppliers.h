/* Suppliers. The keys that are one supplier make a family, and every history is a family's.
 * The caller frees all results. */
#pragma once

#include "sqlite/lb-ledger.h"

typedef struct {
    char *name;
    GStrv aliases; /* Its other spellings, and the names that were merged into it. */
} LbSupplier;

/* Of LbSupplier, by name. */
LB_MUST_CHECK GPtrArray *lb_ledger_survey_suppliers(LbLedger *self, GError **error);

/* The known suppliers that a new name resembles. Empty if the name is known itself. */
LB_MUST_CHECK GStrv lb_ledger_list_resembling(LbLedger *self, const char *name, GError **error);

/* The rest works inside the caller's transaction. */

/* SQL for the keys of the family in a parameter, such as "?1". */
#define LB_KEYS_OF(parameter) "(SELECT key FROM family WHERE family = " parameter ")"

/* Of a name or a key, known or not. NULL for NULL. */
char *lb_ledger_find_family(LbLedger *self, const char *name);

/* What every bench calls the family. */
char *lb_ledger_name_family(LbLedger *self, const char *family);

/* Notes a spelling, and returns the one that new records should have. */
char *lb_ledger_store_supplier(LbLedger *self, const char *name);

/* Makes the families what the ledger's merges say. Their order makes no difference. */
void lb_ledger_apply_merges(LbLedger *self);
