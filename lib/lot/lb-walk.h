/* The order in which the units are fetched: by their place in the packing, so that no stack is
 * lifted twice. Their numbers, and so the classes that sample them, stay as drawn. */
#pragma once

#include "lot/lb-lot.h"

/* The numbers of all units in that order. The caller frees them. */
uint32_t *lb_walk_order(const LbLot *lot);

/* Whether nothing more is asked of the unit. */
bool lb_walk_is_done(const LbLot *lot, const LbUnit *unit);

/* The next unit with something to do after unit `after`, or from the start if that is 0. With
 * `appearance_first`, every appearance check comes before any powered one. 0 if all are done. */
uint32_t lb_walk_next(const LbLot *lot, uint32_t after, bool appearance_first);

/* The unit at which work on the lot stopped, or 0 if all are done. */
uint32_t lb_walk_resume(const LbLot *lot, bool appearance_first);
