/* The Quality page: figures and charts, switching, and the plan explorer. */
#pragma once

#include "session/lb-station.h"
#include "widgets/lb-export-bar.h"

#define LB_TYPE_QUALITY_PAGE (lb_quality_page_get_type())
G_DECLARE_FINAL_TYPE(LbQualityPage, lb_quality_page, LB, QUALITY_PAGE, AdwBin)

GtkWidget *lb_quality_page_new(LbStation *station, LbExportBar *export_bar);

/* Whether what it shows is up to date. */
bool lb_quality_page_is_ready(LbQualityPage *self);
