/* The size and state of a ledger, for diagnosis. Nothing here names a person or a supplier. */
#pragma once

#include "base/lb-date.h"
#include "sqlite/lb-ledger.h"

typedef struct {
    char *bench; /* Its code, or NULL before the first record. */
    uint32_t lots;
    uint32_t open_lots;
    uint32_t seals;
    uint32_t leads;
    uint32_t photos;
    LbTime last_entry; /* Zero if there is none. */
} LbLedgerFacts;

LB_MUST_CHECK bool lb_ledger_get_facts(LbLedger *self, LbLedgerFacts *facts, GError **error);
void lb_ledger_facts_clear(LbLedgerFacts *facts);

/* Whether it holds no lot at all. False if that cannot be read. */
bool lb_ledger_is_blank(LbLedger *self);

/* The version of SQLite that is running. */
const char *lb_ledger_get_engine_version(void);

/* The newest ledger format and server schema that this Lotbench knows. */
uint32_t lb_ledger_get_known_format(void);
uint32_t lb_ledger_get_known_server_schema(void);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LbLedgerFacts, lb_ledger_facts_clear)
