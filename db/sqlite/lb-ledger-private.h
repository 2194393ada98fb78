/* The inside of a ledger, for the files of db/. Their functions that take no GError work inside the
 * caller's transaction, and leave a failure in the database. */
#pragma once

#include "sqlite/lb-ledger.h"
#include "sqlite/lb-transaction.h"

struct LbLedger {
    LbDb db;
    bool accepted; /* The file passed the checks of opening. */
    bool practice;
    bool stand_in; /* A copy or an empty one, in which a record would be lost. */
    uint32_t former_format;
    char *bench;           /* Known once something has been written. */
    GHashTable *models;    /* Parsed copies, by their rulebook and SHA-256. */
    GHashTable *standards; /* Likewise. */
    GHashTable *seal_sql;  /* Statements that were made from the tables' columns. */
};

/* Begins writing, and makes sure that `bench` is known. */
LbTransaction lb_ledger_begin(LbLedger *self);
LB_MUST_CHECK bool lb_ledger_commit(LbLedger *self, LbTransaction *transaction, GError **error);
