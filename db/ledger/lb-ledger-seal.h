/* Seals: the digest of the rows that each covers, and the same rows as JSON for other benches.
 * Private to db/, and inside a transaction. */
#pragma once

#include "lot/lb-entry.h"
#include "sqlite/lb-ledger-private.h"

typedef struct {
    uint32_t format;
    const char *previous;
    const char *bench;
    const char *entry;
    int64_t entry_seq;
    const char *lot; /* NULL for an entry outside any lot. */
    bool whole;
} LbSealed;

#define LB_SEAL_COLUMNS "format, previous, bench, entry, entry_seq, lot, whole"

/* From LB_SEAL_COLUMNS. The texts are valid until the next row. */
LbSealed lb_sealed_read(LbQuery *query);

/* Seals an entry that was just stored and, with `whole`, all of its lot. */
void lb_ledger_seal(LbLedger *self, const char *lot, const LbEntry *entry, bool whole);

/* The caller frees these. */
char *lb_ledger_hash(LbLedger *self, const LbSealed *sealed);
char *lb_ledger_export_sealed(LbLedger *self, const LbSealed *sealed);

/* Takes what was exported in any format. Fails unless the rows give `hash`. */
LB_MUST_CHECK bool lb_ledger_import_sealed(LbLedger *self, const char *json, const char *hash,
                                           GError **error);
