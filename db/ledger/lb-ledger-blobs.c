#include "ledger/lb-ledger-blobs.h"

#include "sqlite/lb-ledger-private.h"

char *lb_ledger_store_blob(LbLedger *self, const void *bytes, size_t length)
{
    g_return_val_if_fail(self != NULL, NULL);

    char *sha256 = g_compute_checksum_for_data(G_CHECKSUM_SHA256, bytes, length);

    lb_db_run(&self->db, "INSERT INTO blob VALUES (?, ?) ON CONFLICT DO NOTHING",
              LB_VALUES(LB_TEXT(sha256), LB_BLOB(bytes, length)));
    return sha256;
}

GBytes *lb_ledger_load_blob(LbLedger *self, const char *sha256, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(LbQuery) query = lb_query_new(&self->db, "SELECT bytes FROM blob WHERE sha256 = ?",
                                            LB_VALUES(LB_TEXT(sha256)));

    if (lb_query_next(query))
        return lb_query_bytes(query);
    if (lb_db_check(&self->db, error))
        lb_error_set(error, LB_ERROR_DAMAGED, _("The photo or document %s is missing"), sha256);
    return NULL;
}
