/* What a seal covers: the digest of those rows, and the same rows as JSON for other benches.
 *
 * Seals that were made must stay valid for ever, so the columns and their order never change. A
 * later format adds parts of its own under another FORMAT. */
#include "sqlite/lb-ledger-private.h"

#define FORMAT 1

/* In `rows`, ?1 is the lot if the seal covers all of it, ?2 the entry's seq and ?3 its id. */
typedef struct {
    const char *table;
    const char *columns;
    const char *rows;
    const char *is_new; /* For a lot that a restored ledger still has as open. */
} Part;

static const Part parts[] = {
    {"lot",
     "id, bench, report_no, supplier_key, supplier, model, lot_no, size, po, receipt_no, "
     "date_code, received, receipt, resubmits, profile, standard, seed, who, at_us, offset_s",
     "id = ?1", "value ->> 0 NOT IN (SELECT id FROM lot)"},
    {"plan", "lot, rank, class, severity, aql, letter, plan_letter, n, ac, re",
     "lot = ?1 ORDER BY rank", "NOT EXISTS (SELECT 1 FROM plan WHERE lot = value ->> 0)"},
    {"entry",
     "lot, id, kind, unit, step, source, name, value, text, target, item, zone, x_um, y_um, "
     "length_um, width_um, spacing_um, nd_visible, reading, reading_value, place_x_um, place_y_um, "
     "who, bench, at_us, offset_s",
     "seq IN (SELECT seq FROM entry WHERE lot = ?1 AND seq < ?2 UNION SELECT ?2) ORDER BY seq",
     "json_each.value ->> 1 NOT IN (SELECT id FROM entry WHERE lot = ?1 ->> '$.seal[4]')"},
    {"lot_result", "lot, verdict, closed_on, closed_us, sampled, examined, failed, stopped_early",
     "lot = ?1", NULL},
    {"class_result", "lot, rank, verdict, examined, nonconforming", "lot = ?1 ORDER BY rank", NULL},
    {"item_result", "lot, item, title, title_zh, code, failed", "lot = ?1 ORDER BY item", NULL},
    {"defect_place", "lot, number, item, x, y", "lot = ?1 ORDER BY number", NULL},
    {"history", "entry, supplier_key, model, class, event, lot, severity, aql, n, nonconforming",
     "entry = ?3 ORDER BY seq", NULL},
};

#define PARAMETERS(sealed)                                                                         \
    LB_VALUES(LB_TEXT((sealed)->whole ? (sealed)->lot : NULL), LB_INT((sealed)->entry_seq),        \
              LB_TEXT((sealed)->entry))

LbSealed lb_sealed_read(LbQuery *query)
{
    g_return_val_if_fail(query != NULL, (LbSealed){0});

    LbSealed sealed;

    sealed.previous = lb_query_text(query);
    sealed.bench = lb_query_text(query);
    sealed.entry = lb_query_text(query);
    sealed.entry_seq = lb_query_int(query);
    sealed.lot = lb_query_text(query);
    sealed.whole = lb_query_int(query) != 0;
    return sealed;
}

char *lb_ledger_hash(LbLedger *self, const LbSealed *sealed)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(sealed != NULL, NULL);

    g_autoptr(GChecksum) digest = g_checksum_new(G_CHECKSUM_SHA256);
    g_autofree char *head = g_strdup_printf(
        "lotbench %d %s %s %s %s %d", FORMAT, sealed->previous != NULL ? sealed->previous : "-",
        sealed->bench, sealed->entry, sealed->lot != NULL ? sealed->lot : "-", sealed->whole);

    g_checksum_update(digest, (const uint8_t *)head, -1);
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        g_autofree char *sql = g_strdup_printf("SELECT %s FROM %s WHERE %s", parts[i].columns,
                                               parts[i].table, parts[i].rows);
        g_autoptr(LbQuery) query = lb_query_new(&self->db, sql, PARAMETERS(sealed));

        g_checksum_update(digest, (const uint8_t *)parts[i].table, -1);
        while (lb_query_next(query))
            lb_query_digest_row(query, digest);
    }
    return g_strdup(g_checksum_get_string(digest));
}

static char *store(LbLedger *self, const LbSealed *sealed)
{
    char *hash = lb_ledger_hash(self, sealed);

    lb_db_run(&self->db,
              "INSERT INTO seal (hash, " LB_SEAL_COLUMNS ") VALUES (?, ?, ?, ?, ?, ?, ?)",
              LB_VALUES(LB_TEXT(hash), LB_TEXT(sealed->previous), LB_TEXT(sealed->bench),
                        LB_TEXT(sealed->entry), LB_INT(sealed->entry_seq), LB_TEXT(sealed->lot),
                        LB_INT(sealed->whole)));
    return hash;
}

char *lb_ledger_seal(LbLedger *self, const char *lot, const LbEntry *entry, bool whole)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(entry != NULL, NULL);

    g_autofree char *previous =
        lb_db_get_text(&self->db,
                       "SELECT coalesce((SELECT hash FROM seal WHERE bench = ? ORDER BY seq DESC), "
                       "(SELECT hash FROM seal ORDER BY seq DESC))",
                       LB_VALUES(LB_TEXT(self->bench)));

    return store(self, &(LbSealed){previous, self->bench, entry->id, entry->sequence, lot, whole});
}

char *lb_ledger_export_sealed(LbLedger *self, const LbSealed *sealed)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(sealed != NULL, NULL);

    g_autofree char *head = lb_db_get_text(&self->db, "SELECT json_array(?, ?, ?, ?, ?, ?)",
                                           LB_VALUES(LB_INT(FORMAT), LB_TEXT(sealed->previous),
                                                     LB_TEXT(sealed->bench), LB_TEXT(sealed->entry),
                                                     LB_TEXT(sealed->lot), LB_INT(sealed->whole)));
    GString *json = g_string_new(NULL);

    g_string_append_printf(json, "{\"seal\":%s", head != NULL ? head : "null");
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        g_autofree char *sql = g_strdup_printf("SELECT json_array(%s) FROM %s WHERE %s",
                                               parts[i].columns, parts[i].table, parts[i].rows);
        g_autoptr(LbQuery) query = lb_query_new(&self->db, sql, PARAMETERS(sealed));

        g_string_append_printf(json, ",\"%s\":[", parts[i].table);
        for (const char *comma = ""; lb_query_next(query); comma = ",")
            g_string_append_printf(json, "%s%s", comma, lb_query_text(query));
        g_string_append_c(json, ']');
    }
    return g_string_free(g_string_append_c(json, '}'), FALSE);
}

static void import_part(LbLedger *self, const Part *part, const char *json)
{
    g_autoptr(GString) values = g_string_new("value ->> 0");
    uint32_t n = 0;

    for (const char *at = part->columns; (at = strchr(at, ',')) != NULL; at++)
        g_string_append_printf(values, ", value ->> %u", ++n);

    g_autofree char *sql = g_strdup_printf(
        "INSERT INTO %s (%s) SELECT %s FROM json_each(?1, '$.%s') WHERE %s ORDER BY key",
        part->table, part->columns, values->str, part->table,
        part->is_new != NULL ? part->is_new : "true");

    lb_db_run(&self->db, sql, LB_VALUES(LB_TEXT(json)));
}

bool lb_ledger_import_sealed(LbLedger *self, const char *json, const char *hash, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    if (lb_db_get_int(&self->db, "SELECT ? ->> '$.seal[0]'", LB_VALUES(LB_TEXT(json))) > FORMAT)
        return lb_fail(error, LB_ERROR_REFUSED,
                       _("The server holds a record from a newer Lotbench. Upgrade this bench"));

    g_autofree char *twin =
        lb_db_get_text(&self->db, "SELECT report_no FROM lot WHERE id = ? ->> '$.lot[0][0]'",
                       LB_VALUES(LB_TEXT(json)));

    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        import_part(self, &parts[i], json);

    g_autoptr(LbQuery) query = lb_query_new(
        &self->db,
        "SELECT head ->> 1, coalesce(head ->> 2, ''), coalesce(head ->> 3, ''), "
        "(SELECT max(seq) FROM entry), head ->> 4, head ->> 5 FROM (SELECT ? -> '$.seal' AS head)",
        LB_VALUES(LB_TEXT(json)));
    g_autofree char *found = NULL;

    if (lb_query_next(query)) {
        const LbSealed sealed = lb_sealed_read(query);

        found = store(self, &sealed);
        lb_db_run(&self->db,
                  "INSERT INTO supplier SELECT supplier_key, supplier FROM lot WHERE id = ? "
                  "ON CONFLICT DO NOTHING",
                  LB_VALUES(LB_TEXT(sealed.lot)));
        lb_db_run(&self->db, "DELETE FROM open_lot WHERE lot = ?", LB_VALUES(LB_TEXT(sealed.lot)));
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
