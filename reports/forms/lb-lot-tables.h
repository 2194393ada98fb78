/* The sheets behind a lot's summary. */
#pragma once

#include "document/lb-document.h"
#include "lot/lb-lot.h"

/* An empty table under the lot's names. The arguments are those of lb_sheet_new() and
 * lb_sheet_begin_table(). */
LbSheet *lb_lot_tables_add(LbDocument *document, const LbLot *lot, const char *name,
                           const double *widths, const char *const *headings);

void lb_lot_tables_add_units(LbDocument *document, const LbLot *lot);
const LbSheet *lb_lot_tables_add_findings(LbDocument *document, const LbLot *lot);

/* All but the routine confirmations. */
void lb_lot_tables_add_trail(LbDocument *document, const LbLot *lot);

LbStyle lb_lot_tables_style(LbOutcome outcome);

/* The words in each language, and the figures once. It lives as long as the document. */
const char *lb_lot_tables_describe_criterion(LbWording *wording, const LbLot *lot,
                                             const LbItem *item);
