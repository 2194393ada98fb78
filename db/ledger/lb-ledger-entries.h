/* Entries, to and from their rows. Private to db/. */
#pragma once

#include "lot/lb-entry.h"
#include "sqlite/lb-ledger-private.h"

#define LB_ENTRY_COLUMNS                                                                           \
    "id, kind, unit, step, source, name, value, text, target, item, zone, x_um, y_um, length_um, " \
    "width_um, spacing_um, nd_visible, reading, reading_value, place_x_um, place_y_um, who, "      \
    "bench, at_us, offset_s, observer, instrument, motive, signer, signature, not_before_us"

/* The kinds with LB_TRAIT_DECISION, as the index entry_decisions spells them. */
#define LB_IS_DECISION "kind IN ('disposition', 'review', 'approval', 'void')"

/* As the index entry_leads spells it. */
#define LB_IS_OF_LEAD "kind IN ('lead', 'retirement')"

/* Of a row of `entry`: it is not unsigned. */
#define LB_STANDS "entry.id NOT IN unsigned"

/* Gives the entry its bench, time and sequence. `lot` may be NULL. */
void lb_ledger_store_entry(LbLedger *self, const char *lot, LbEntry *entry);

#define LB_SELECT_ENTRIES "SELECT seq, " LB_ENTRY_COLUMNS ", NOT " LB_STANDS " FROM entry "

/* From LB_SELECT_ENTRIES. */
LbEntry *lb_ledger_read_entry(LbQuery *query);
