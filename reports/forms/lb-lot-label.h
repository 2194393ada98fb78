/* The label for a closed lot's cartons, and the tags for its units to set aside. They are in both
 * languages, whatever the settings: goods pass through many hands. */
#pragma once

#include "drawing/lb-sticker.h"
#include "lot/lb-lot.h"

void lb_lot_label_paint(cairo_t *cr, const LbLot *lot);

/* A PDF of one label. Refuses a lot that is open or void. */
LB_MUST_CHECK bool lb_lot_label_save(const LbLot *lot, const char *path, GError **error);

/* Whether any unit is to be set aside. The lot may be open. */
bool lb_report_has_tags(const LbLot *lot);

/* A PDF with a page of the label's size for each such unit. Refuses a lot that has none. */
LB_MUST_CHECK bool lb_lot_tags_save(const LbLot *lot, const char *path, GError **error);
