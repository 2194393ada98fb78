/* A lot's bad units one by one, on the grid of lb-lot-form.h. */
#pragma once

#include "document/lb-document.h"
#include "lot/lb-lot.h"

/* A section with the units to set aside, why and where, if there are any. More than fit on the
 * form get a sheet of their own. */
void lb_lot_defects_add_set_aside(LbDocument *document, LbSheet *form, const LbLot *lot);

/* A section with the first defects as they were recorded, and those that were withdrawn. */
void lb_lot_defects_add_observed(LbSheet *form, const LbLot *lot);
