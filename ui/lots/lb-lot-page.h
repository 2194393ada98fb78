/* One lot that has ended: its verdict, its reports, the lead's decisions and its trail. */
#pragma once

#include "session/lb-station.h"
#include "widgets/lb-export-bar.h"

#define LB_TYPE_LOT_PAGE (lb_lot_page_get_type())
G_DECLARE_FINAL_TYPE(LbLotPage, lb_lot_page, LB, LOT_PAGE, AdwBin)

/* Takes the lot. */
GtkWidget *lb_lot_page_new(LbStation *station, LbExportBar *export_bar, LbLot *lot);
