/* What happens to the goods, as the papers say it. */
#pragma once

#include "document/lb-sheet.h"
#include "lot/lb-goods.h"

/* What leads a form on the grid of lb-lot-form.h: the status with its quantities and holds, the
 * verdict and the disposition, and whatever else a reader must know before trusting them. */
void lb_lot_status_add(LbSheet *sheet, const LbLot *lot);

LbStyle lb_lot_status_style(LbStatus status, bool large);

/* What stands before the holds of a lot of that status. It is marked with N_(). */
const char *lb_lot_status_introduce_holds(LbStatus status);

/* Their titles between commas. The caller frees it. */
char *lb_lot_status_name_holds(uint32_t holds);
