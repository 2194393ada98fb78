/* A lot's readings in brief, on the grid of lb-lot-form.h. */
#pragma once

#include "document/lb-sheet.h"
#include "lot/lb-lot.h"

/* A section with a row for each of the model's readings that was taken. Nothing if none was. */
void lb_lot_readings_add(LbSheet *sheet, const LbLot *lot);
