/* Transactions. In WAL mode a reader keeps one state of the ledger for as long as it likes and is
 * in nobody's way, and writers take turns. Failures stick in the database. */
#pragma once

#include "sqlite/lb-db.h"

/* Puts the file into WAL mode, unless it is in it or cannot be written. Returns whether it did. */
bool lb_db_share(LbDb *db);

/* Around anything that writes. They nest, and must be paired even after a failure. The outermost
 * end makes a checkpoint, so that the main file alone is whole unless a reader is at work. */
void lb_db_take_turn(LbDb *db);
void lb_db_end_turn(LbDb *db);

/* Before closing: makes the checkpoint that a reader held up, if nobody else is writing. Returns
 * whether there was one to make. */
bool lb_db_catch_up(LbDb *db);

/* A scope guard: what was not committed is rolled back. Nested ones join the outer. */
typedef struct {
    LbDb *db; /* NULL once it has ended. */
    bool nested;
    bool has_turn;
} LbTransaction;

LbTransaction lb_transaction_write(LbDb *db);
LbTransaction lb_transaction_read(LbDb *db);
LB_MUST_CHECK bool lb_transaction_commit(LbTransaction *self, GError **error);
void lb_transaction_clear(LbTransaction *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LbTransaction, lb_transaction_clear)
