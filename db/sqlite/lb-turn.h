/* Whose turn it is to write to a ledger that is in WAL mode.
 *
 * SQLite from 3.7.0 to 3.51.2 can corrupt such a file when one connection commits while another
 * begins a checkpoint (the "WAL-reset bug"). So Lotbench commits and checkpoints only while it
 * holds this lock. It is a flock() on the -wal file, which SQLite itself never locks, and it ends
 * with the process. The main file must never be opened beside SQLite: closing any descriptor of it
 * would drop SQLite's own locks. */
#pragma once

#include "base/lb-error.h"

typedef struct LbTurn LbTurn;

/* NULL, with errno set, if the file cannot be opened. */
LbTurn *lb_turn_new(const char *wal_path);
void lb_turn_free(LbTurn *self);

/* Never waits. False, with errno EWOULDBLOCK, while another has the turn. */
bool lb_turn_try(LbTurn *self);
void lb_turn_end(LbTurn *self);

/* Whether the -wal file is still the one that was opened. */
bool lb_turn_is_in_place(const LbTurn *self);

/* Whether the -wal file holds anything that awaits a checkpoint. */
bool lb_turn_has_backlog(const LbTurn *self);
