/* The Lots page: what waits, what is in progress and what is closed. */
#pragma once

#include "session/lb-station.h"
#include "widgets/lb-export-bar.h"

#define LB_TYPE_LOTS_PAGE (lb_lots_page_get_type())
G_DECLARE_FINAL_TYPE(LbLotsPage, lb_lots_page, LB, LOTS_PAGE, AdwBin)

GtkWidget *lb_lots_page_new(LbStation *station, LbExportBar *export_bar);

void lb_lots_page_search(LbLotsPage *self, const char *text);

/* Shows only the lots of a filter, until the user clears it. */
void lb_lots_page_filter(LbLotsPage *self, const LbLotFilter *filter, const char *title);

/* Takes a lot that has ended and shows its own page; NULL goes back to the lists. */
void lb_lots_page_show_lot(LbLotsPage *self, LbLot *lot);
