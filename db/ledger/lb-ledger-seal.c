#include "ledger/lb-ledger-seal.h"

#include "ledger/lb-ledger-suppliers.h"
#include "ledger/lb-seal-format.h"
#include "lot/lb-rulebook.h"

#define PARAMETERS(sealed)                                                                         \
    LB_VALUES(LB_TEXT((sealed)->whole ? (sealed)->lot : NULL), LB_INT((sealed)->entry_seq),        \
              LB_TEXT((sealed)->entry))

LbSealed lb_sealed_read(LbQuery *query)
{
    g_return_val_if_fail(query != NULL, (LbSealed){0});

    LbSealed sealed;

    sealed.format = lb_query_count(query);
    sealed.previous = lb_query_text(query);
    sealed.bench = lb_query_text(query);
    sealed.entry = lb_query_text(query);
    sealed.entry_seq = lb_query_int(query);
    sealed.lot = lb_query_text(query);
    sealed.whole = lb_query_int(query) != 0;
    return sealed;
}

static void digest_part(LbLedger *self, const LbSealed *sealed, uint32_t part, GChecksum *digest)
{
    const char *uncovered = lb_seal_get_sql(self, sealed->format, part, LB_SEAL_UNCOVERED);
    g_autoptr(LbQuery) query = lb_query_new(
        &self->db, lb_seal_get_sql(self, sealed->format, part, LB_SEAL_SELECT), PARAMETERS(sealed));

    g_checksum_update(digest, (const uint8_t *)lb_seal_part_name(part), -1);
    while (lb_query_next(query)) {
        if (sealed->format == 1)
            lb_query_digest_row(query, digest);
        else
            lb_query_digest_named_row(query, digest);
    }
    /* So an old seal is also broken by an edit of a column that came after it. */
    if (uncovered != NULL && lb_db_get_int(&self->db, uncovered, PARAMETERS(sealed)) != 0)
        g_checksum_update(digest, (const uint8_t *)"!", 1);
}

char *lb_ledger_hash(LbLedger *self, const LbSealed *sealed)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(sealed != NULL, NULL);

    g_autoptr(GChecksum) digest = g_checksum_new(G_CHECKSUM_SHA256);
    g_autofree char *head =
        g_strdup_printf("lotbench %u %s %s %s %s %d", sealed->format,
                        sealed->previous != NULL ? sealed->previous : "-", sealed->bench,
                        sealed->entry, sealed->lot != NULL ? sealed->lot : "-", sealed->whole);

    g_checksum_update(digest, (const uint8_t *)head, -1);
    for (uint32_t part = 0; part < LB_SEAL_PARTS; part++)
        digest_part(self, sealed, part, digest);
    return g_strdup(g_checksum_get_string(digest));
}

static char *store(LbLedger *self, const LbSealed *sealed)
{
    char *hash = lb_ledger_hash(self, sealed);

    lb_db_run(&self->db,
              "INSERT INTO seal (hash, " LB_SEAL_COLUMNS ") VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
              LB_VALUES(LB_TEXT(hash), LB_INT(sealed->format), LB_TEXT(sealed->previous),
                        LB_TEXT(sealed->bench), LB_TEXT(sealed->entry), LB_INT(sealed->entry_seq),
                        LB_TEXT(sealed->lot), LB_INT(sealed->whole)));
    return hash;
}

void lb_ledger_seal(LbLedger *self, const char *lot, const LbEntry *entry, bool whole)
{
    g_return_if_fail(self != NULL && self->bench != NULL);
    g_return_if_fail(entry != NULL);

    g_autofree char *previous =
        lb_db_get_text(&self->db,
                       "SELECT coalesce((SELECT hash FROM seal WHERE bench = ? ORDER BY seq DESC), "
                       "(SELECT hash FROM seal ORDER BY seq DESC))",
                       LB_VALUES(LB_TEXT(self->bench)));

    g_free(store(self, &(LbSealed){LB_SEAL_FORMAT, previous, self->bench, entry->id,
                                   entry->sequence, lot, whole}));
}

char *lb_ledger_export_sealed(LbLedger *self, const LbSealed *sealed)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(sealed != NULL, NULL);

    g_autofree char *head = lb_db_get_text(
        &self->db, "SELECT json_array(?, ?, ?, ?, ?, ?)",
        LB_VALUES(LB_INT(sealed->format), LB_TEXT(sealed->previous), LB_TEXT(sealed->bench),
                  LB_TEXT(sealed->entry), LB_TEXT(sealed->lot), LB_INT(sealed->whole)));
    GString *json = g_string_new(NULL);

    g_string_append_printf(json, "{\"seal\":%s", head != NULL ? head : "null");
    for (uint32_t part = 0; part < LB_SEAL_PARTS; part++) {
        g_autoptr(LbQuery) query =
            lb_query_new(&self->db, lb_seal_get_sql(self, sealed->format, part, LB_SEAL_EXPORT),
                         PARAMETERS(sealed));

        g_string_append_printf(json, ",\"%s\":[", lb_seal_part_name(part));
        for (const char *comma = ""; lb_query_next(query); comma = ",")
            g_string_append_printf(json, "%s%s", comma, lb_query_text(query));
        g_string_append_c(json, ']');
    }
    return g_string_free(g_string_append_c(json, '}'), FALSE);
}

/* Brings the tables that only index others into step with a record that has arrived. */
static void index_import(LbLedger *self, const LbSealed *sealed)
{
    g_autofree char *supplier = lb_db_get_text(&self->db, "SELECT supplier FROM lot WHERE id = ?",
                                               LB_VALUES(LB_TEXT(sealed->lot)));

    if (supplier != NULL)
        g_free(lb_ledger_store_supplier(self, supplier));
    lb_db_run(&self->db,
              "INSERT INTO lot_number SELECT squeeze(lot_no), id FROM lot WHERE id = ? ON CONFLICT "
              "DO NOTHING",
              LB_VALUES(LB_TEXT(sealed->lot)));
    lb_db_run(&self->db, "DELETE FROM open_lot WHERE lot = ?", LB_VALUES(LB_TEXT(sealed->lot)));
    if (lb_db_get_int(&self->db, "SELECT kind = 'merge' FROM entry WHERE seq = ?",
                      LB_VALUES(LB_INT(sealed->entry_seq))) != 0)
        lb_ledger_apply_merges(self);
}

static bool check_is_known(LbLedger *self, const char *json, uint32_t format, GError **error)
{
    const int64_t rules = lb_db_get_int(&self->db, "SELECT coalesce(? ->> '$.lot[0].rules', 1)",
                                        LB_VALUES(LB_TEXT(json)));

    return lb_db_check(&self->db, error) &&
           ((format <= LB_SEAL_FORMAT && lb_rulebook_find((uint32_t)rules) != NULL) ||
            lb_fail(error, LB_ERROR_OUTDATED,
                    _("The server holds a record from a newer Lotbench. Upgrade this bench")));
}

bool lb_ledger_import_sealed(LbLedger *self, const char *json, const char *hash, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    const uint32_t format =
        (uint32_t)lb_db_get_int(&self->db, "SELECT ? ->> '$.seal[0]'", LB_VALUES(LB_TEXT(json)));

    if (!check_is_known(self, json, format, error))
        return false;

    g_autofree char *twin = lb_db_get_text(
        &self->db, "SELECT report_no FROM lot WHERE id = ?1 ->> '$.seal[4]' AND ?1 ->> '$.seal[5]'",
        LB_VALUES(LB_TEXT(json)));

    for (uint32_t part = 0; part < LB_SEAL_PARTS; part++)
        lb_db_run(&self->db, lb_seal_get_sql(self, format, part, LB_SEAL_IMPORT),
                  LB_VALUES(LB_TEXT(json)));

    g_autoptr(LbQuery) query = lb_query_new(
        &self->db,
        "SELECT head ->> 0, head ->> 1, coalesce(head ->> 2, ''), coalesce(head ->> 3, ''), "
        "(SELECT max(seq) FROM entry), head ->> 4, head ->> 5 FROM (SELECT ? -> '$.seal' AS head)",
        LB_VALUES(LB_TEXT(json)));
    g_autofree char *found = NULL;

    if (lb_query_next(query)) {
        const LbSealed sealed = lb_sealed_read(query);

        found = store(self, &sealed);
        index_import(self, &sealed);
    }
    if (self->db.error != NULL && (twin == NULL || self->db.failure != SQLITE_CONSTRAINT))
        return lb_db_check(&self->db, error);
    if (self->db.error == NULL && g_strcmp0(found, hash) == 0)
        return true;
    if (twin != NULL)
        return lb_fail(error, LB_ERROR_REFUSED,
                       _("Lot %s went on differently in two copies of this ledger. Everything else "
                         "was sent. Keep this file, and let a new ledger sync from the server"),
                       twin);
    return lb_fail(error, LB_ERROR_SERVER, _("The server's record %s does not match its seal"),
                   hash);
}
