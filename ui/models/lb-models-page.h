/* The Models page: adds and edits profiles, with the glass previewed. */
#pragma once

#include "session/lb-station.h"
#include "widgets/lb-widgets.h"

#define LB_TYPE_MODELS_PAGE (lb_models_page_get_type())
G_DECLARE_FINAL_TYPE(LbModelsPage, lb_models_page, LB, MODELS_PAGE, AdwBin)

GtkWidget *lb_models_page_new(LbStation *station);
