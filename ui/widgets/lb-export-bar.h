/* Writes reports on another thread, and shows their progress with a way to cancel. */
#pragma once

#include "session/lb-station.h"
#include "widgets/lb-widgets.h"

#define LB_TYPE_EXPORT_BAR (lb_export_bar_get_type())
G_DECLARE_FINAL_TYPE(LbExportBar, lb_export_bar, LB, EXPORT_BAR, AdwBin)

typedef enum {
    LB_EXPORT_LOT,
    LB_EXPORT_NONCONFORMANCE,
    LB_EXPORT_LABEL,
    LB_EXPORT_TAGS,
    LB_EXPORT_AQL,
} LbExportKind;

/* `filter` is for the AQL report and `lot` for all others. `suffix` ends the file's name. */
void lb_export_bar_start(LbExportBar *self, LbStation *station, LbExportKind kind, const LbLot *lot,
                         const LbLotFilter *filter, const char *suffix);

/* Cancels what is running, and waits until its draft is gone. */
void lb_export_bar_stop(LbExportBar *self);
