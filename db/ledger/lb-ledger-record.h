/* What an inspector adds to a lot. Each call first catches up with other writers, and then either
 * commits everything and applies it to `lot`, or changes nothing. */
#pragma once

#include "lot/lb-lot.h"
#include "sqlite/lb-ledger.h"

/* Takes the entry. One without `who` gets the lot's current inspector. */
LB_MUST_CHECK bool lb_ledger_record(LbLedger *self, LbLot *lot, LbEntry *entry, GError **error);

/* Takes the entries out of the array. `photos` holds, as GBytes, the pictures that they name, and
 * may be NULL. */
LB_MUST_CHECK bool lb_ledger_record_all(LbLedger *self, LbLot *lot, GPtrArray *entries,
                                        const GPtrArray *photos, GError **error);

typedef struct {
    const char *path;   /* For errors. */
    const char *who;    /* NULL for the lot's inspector. */
    const char *reason; /* Why earlier results may be replaced; NULL refuses to. */
} LbImport;

/* Records what lb_findings_file_load() read, and counts the units. A unit that is undecided may be
 * entered again without a reason. */
LB_MUST_CHECK bool lb_ledger_record_file(LbLedger *self, LbLot *lot, GPtrArray *entries,
                                         const LbImport *import, uint32_t *units, GError **error);

/* Refuses a lot that is neither complete nor at Re. `who` may be NULL. */
LB_MUST_CHECK bool lb_ledger_close_lot(LbLedger *self, LbLot *lot, const char *who, GError **error);
