#include "ledger/lb-ledger-suppliers.h"

#include "sqlite/lb-ledger-private.h"

char *lb_ledger_store_supplier(LbLedger *self, const char *key, const char *name)
{
    g_return_val_if_fail(self != NULL, NULL);

    lb_db_run(&self->db, "INSERT INTO supplier VALUES (?, ?) ON CONFLICT DO NOTHING",
              LB_VALUES(LB_TEXT(key), LB_TEXT(name)));

    char *known = lb_db_get_text(&self->db, "SELECT name FROM supplier WHERE key = ?",
                                 LB_VALUES(LB_TEXT(key)));

    return known != NULL ? known : g_strdup(name);
}
