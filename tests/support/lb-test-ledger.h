/* Ledgers and lots for tests. Each function aborts the test if it fails. */
#pragma once

#include "lb-test.h"
#include "ledger/lb-ledger-lots.h"
#include "ledger/lb-ledger-record.h"
#include "sqlite/lb-ledger-private.h"

#define LB_TEST_MODEL "GFC2004J-YPOE-JP08"

enum {
    LB_TEST_MINOR_ITEM = 6,
    LB_TEST_MAJOR_ITEM = 12,
};

/* Opens or creates the ledger of this name in the case's folder. */
LbLedger *lb_test_ledger(const char *name);

/* Returns NULL if the ledger refuses the lot. */
LbLot *lb_test_try_lot(LbLedger *ledger, const char *supplier, const char *lot_no, uint32_t size,
                       GError **error);

/* Of "Supplier A". */
LbLot *lb_test_lot(LbLedger *ledger, const char *lot_no, uint32_t size);

LbEntry *lb_test_answer(uint32_t unit);
LbEntry *lb_test_finding(uint32_t unit, const char *step, uint32_t item);
void lb_test_record(LbLedger *ledger, LbLot *lot, LbEntry *entry);

/* Answers every unit, of which the first `defects` fail the item, and closes the lot. */
void lb_test_finish(LbLedger *ledger, LbLot *lot, uint32_t defects, uint32_t item);

/* The one number that the SQL gives. */
int64_t lb_test_count(LbLedger *ledger, const char *sql);

void lb_test_verify(LbLedger *ledger);
