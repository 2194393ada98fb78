/* What a seal of each format covers, as SQL. Seals must stay valid for ever, so what a released
 * format covers never changes.
 *
 * Format 1 has a fixed list of columns for each table, and JSON arrays in that order. Format 2 has
 * every column that is not NULL, by name, and JSON objects; so it also serves tables that have
 * gained columns since. */
#pragma once

#include "sqlite/lb-ledger-private.h"

enum {
    LB_SEAL_FORMAT = 2,
    LB_SEAL_PARTS = 8, /* The tables from which a seal covers rows. */
};

typedef enum {
    /* In these three, ?1 is the lot if the seal covers all of it, ?2 the entry's seq, ?3 its id. */
    LB_SEAL_SELECT,    /* The rows, to be digested. */
    LB_SEAL_UNCOVERED, /* How many of them hold something that the format has no place for. */
    LB_SEAL_EXPORT,    /* Each row as JSON. */
    LB_SEAL_IMPORT,    /* Inserts the rows of the record ?1. */
} LbSealStatement;

const char *lb_seal_part_name(uint32_t part);

/* Owned by the ledger. NULL where the format needs no such statement. */
const char *lb_seal_get_sql(LbLedger *ledger, uint32_t format, uint32_t part,
                            LbSealStatement statement);
