/* The parts that the lot report and the nonconformance report share. Their forms stand on a grid
 * of LB_FORM_COLUMNS equal columns. */
#pragma once

#include "document/lb-document.h"
#include "lot/lb-lot.h"
#include "sqlite/lb-ledger.h"

enum {
    LB_FORM_COLUMNS = 24
};

/* A sheet on that grid. */
LbSheet *lb_form_add_sheet(LbDocument *document, const char *name);

/* Widens the columns of an empty sheet, so that two languages share a line. A long form is then
 * shrunk less. */
void lb_form_widen(LbSheet *sheet);

/* The logo, the company and the title, which is marked with N_(). Fails on a bad logo. */
LB_MUST_CHECK bool lb_form_add_title(LbDocument *document, LbSheet *sheet, const char *title,
                                     GError **error);

/* The report number on every page; and a mark and a banner for a practice, void or open lot. */
void lb_form_mark_lot(LbDocument *document, LbSheet *sheet, const LbLot *lot);
void lb_form_mark_practice(LbDocument *document, LbSheet *sheet);

/* Only a released lot may look like good news: on any other, a good result is plain. */
LbStyle lb_form_temper(const LbLot *lot, LbStyle style);

void lb_form_add_section(LbSheet *sheet, const char *title);

/* Who delivered what, and under which specification it was inspected. */
void lb_form_add_head(LbSheet *sheet, const LbLot *lot, const char *original);
void lb_form_add_plans(LbSheet *sheet, const LbLot *lot);

/* The inspector's, and those of leads that still stand. */
void lb_form_add_signatures(LbSheet *sheet, const LbLot *lot);

/* A sheet with the defect map and the photos, if there is either. */
LB_MUST_CHECK bool lb_form_add_pictures(LbDocument *document, LbLedger *ledger, const LbLot *lot,
                                        GError **error);
