/* What a report takes from the settings, and what it tells whoever asked for it. */
#pragma once

#include "profile/lb-settings.h"

#include <gio/gio.h>

typedef enum {
    LB_REPORT_BOTH,
    LB_REPORT_ENGLISH,
    LB_REPORT_CHINESE,
} LbReportLanguage;

/* The strings may be NULL. Another thread may read `permille` atomically while a report is made. */
typedef struct {
    char *company; /* The texts that are printed are one line each, with no control character. */
    char *logo;    /* The path of a picture. */
    char *form_number;
    char *form_revision;
    LbReportLanguage language;
    GCancellable *cancellable;
    int permille;
    /* A line for each setting that is not printed as it stands. Show it once the report is made. */
    GString *warnings;
} LbReportOptions;

LbReportOptions *lb_report_options_new(const LbSettings *settings);
void lb_report_options_free(LbReportOptions *self);

/* Adds a warning that names the setting, unless it is there already. */
void lb_report_options_warn(LbReportOptions *self, LbSetting setting, const char *problem);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbReportOptions, lb_report_options_free)
