/* What was measured of a lot and what was not, on the grid of lb-lot-form.h. */
#pragma once

#include "document/lb-sheet.h"
#include "lot/lb-lot.h"

/* A section with a row for each of the model's readings: `all` of them, or those that were taken.
 * Nothing if there is no such row. */
void lb_lot_readings_add(LbSheet *sheet, const LbLot *lot, bool all);

/* Whether the item has figures, and a unit that was inspected for it was not measured against
 * every one of them. */
bool lb_lot_readings_rest_on_eye(const LbLot *lot, const LbItem *item);
