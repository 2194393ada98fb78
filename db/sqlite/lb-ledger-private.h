/* What the files of this folder share. Functions without a GError work inside the caller's
 * transaction, and leave a failure in the database. */
#pragma once

#include "history/lb-ledger-switching.h"
#include "sqlite/lb-db.h"

struct LbLedger {
    LbDb db;
    bool practice;
    char *bench;        /* Known once something has been written. */
    GHashTable *models; /* Parsed copies, by their SHA-256. */
    GHashTable *standards;
};

/* Begins writing, and makes sure that `bench` is known. */
LbTransaction lb_ledger_begin(LbLedger *self);
LB_MUST_CHECK bool lb_ledger_commit(LbLedger *self, LbTransaction *transaction, GError **error);

/* lb-ledger-schema.c. `steps` is the SQL of each version, ended by NULL. */
GStrv lb_ledger_list_schema(const char *folder);
LB_MUST_CHECK bool lb_ledger_check_kind(LbDb *db, GError **error);
LB_MUST_CHECK bool lb_ledger_migrate(LbLedger *self, const char *const *steps, LbLedgerMode mode,
                                     GError **error);

/* lb-ledger-health.c */
LB_MUST_CHECK bool lb_ledger_check_place(const char *path, GError **error);
LB_MUST_CHECK bool lb_ledger_check_pages(LbDb *db, bool thoroughly, GError **error);
LB_MUST_CHECK bool lb_ledger_check_if_touched(LbDb *db, GError **error);
void lb_ledger_note_untouched(const LbDb *db);

/* lb-ledger-entries.c. Storing gives the entry its bench, time and sequence. */
void lb_ledger_store_entry(LbLedger *self, const char *lot, LbEntry *entry);
LbEntry *lb_ledger_read_entry(LbQuery *query);
char *lb_ledger_store_blob(LbLedger *self, const void *bytes, size_t length);

#define LB_ENTRY_COLUMNS                                                                           \
    "id, kind, unit, step, source, name, value, text, target, item, zone, x_um, y_um, length_um, " \
    "width_um, spacing_um, nd_visible, reading, reading_value, place_x_um, place_y_um, who, "      \
    "bench, at_us, offset_s"

/* As the index entry_decisions spells it. */
#define LB_IS_DECISION "kind IN ('disposition', 'review', 'approval', 'void')"

/* lb-ledger-lots.c. Returns the ledger's spelling of the supplier, which the caller frees. */
char *lb_ledger_store_supplier(LbLedger *self, const char *key, const char *name);

/* lb-ledger-record.c. Checks, stores and applies one entry, which the lot then owns. */
LB_MUST_CHECK bool lb_ledger_add(LbLedger *self, LbLot *lot, LbEntry **entry, GError **error);

/* lb-ledger-results.c */
void lb_ledger_store_results(LbLedger *self, const LbLot *lot);
bool lb_ledger_results_match(LbLedger *self, const LbLot *lot);

/* lb-ledger-seal.c */
typedef struct {
    const char *previous;
    const char *bench;
    const char *entry;
    int64_t entry_seq;
    const char *lot; /* NULL for an entry outside any lot. */
    bool whole;
} LbSealed;

#define LB_SEAL_COLUMNS "previous, bench, entry, entry_seq, lot, whole"

LbSealed lb_sealed_read(LbQuery *query);

/* Seals an entry that was just stored. The caller frees the hashes. */
char *lb_ledger_seal(LbLedger *self, const char *lot, const LbEntry *entry, bool whole);
char *lb_ledger_hash(LbLedger *self, const LbSealed *sealed);

/* The rows under a seal as JSON, and back. Importing fails unless they give `hash`. */
char *lb_ledger_export_sealed(LbLedger *self, const LbSealed *sealed);
LB_MUST_CHECK bool lb_ledger_import_sealed(LbLedger *self, const char *json, const char *hash,
                                           GError **error);

/* lb-ledger-switching.c. The severity of each class for a new lot; refuses a discontinued one. */
LB_MUST_CHECK bool lb_ledger_get_severities(LbLedger *self, const LbLot *lot,
                                            LbSeverity *severities, GError **error);

/* Stores and seals a signed LB_ENTRY_SWITCH, unless the order applies to no class. */
LB_MUST_CHECK bool lb_ledger_store_order(LbLedger *self, const LbSubject *subject,
                                         LbEventKind order, LbEntry *entry, GError **error);

/* lb-ledger-receipts.c. The id of the waiting receipt for a delivery, or NULL. Fills the
 * delivery's empty fields from it. */
char *lb_ledger_match_receipt(LbLedger *self, LbDelivery *delivery);

/* lb-ledger-backup.c. A path in the ledger's folder of backups, which is created. */
LB_MUST_CHECK char *lb_ledger_name_backup(const char *ledger, const char *why, GError **error);
