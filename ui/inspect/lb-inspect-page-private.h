/* Shared by lb-inspect-page.c, which holds the page's commands, and lb-inspect-view.c, which shows
 * the session's state. */
#pragma once

#include "inspect/lb-conditions-panel.h"
#include "inspect/lb-defect-panel.h"
#include "inspect/lb-inspect-page.h"
#include "inspect/lb-sample-view.h"
#include "inspect/lb-tray-view.h"
#include "widgets/lb-glass-view.h"

/* The template's children, as type and name. */
/* clang-format off */
#define LB_INSPECT_CHILDREN(X) \
    X(GtkStack, stack) \
    X(GtkButton, new_button) \
    X(LbConditionsPanel, conditions_panel) \
    X(LbDefectPanel, defect_panel) \
    X(GtkLabel, lot_label) \
    X(GtkBox, tally_box) \
    X(GtkMenuButton, menu_button) \
    X(GtkWidget, re_strip) \
    X(GtkLabel, re_label) \
    X(GtkButton, stop_button) \
    X(              \
                GtkButton, go_on_button) \
    X(GtkLabel, unit_label) \
    X(GtkLabel, place_label) \
    X(LbTrayView, tray_view) \
    X(GtkLabel, serial_label) \
    X(LbSampleView, sample_view) \
    X( \
                    GtkLabel, progress_label) \
    X(GtkLabel, step_label) \
    X(GtkButton, pause_button) \
    X(GtkButton, page_button) \
    X(GtkLabel, power_label) \
    X(GtkStack, stage) \
    X(GtkDrawingArea, outline_area) \
    X(GtkLabel, expected_caption) \
    X(           \
                            LbGlassView, expected_view) \
    X(GtkWidget, sim_box) \
    X(LbGlassView, sim_view) \
    X(GtkLabel, message_label) \
    X(GtkBox, key_box) \
    X(GtkLabel, warning_label) \
    X(GtkLabel, prompt_label) \
    X(GtkLabel, news_label) \
    X(GtkWidget, findings_heading) \
    X(GtkListBox, findings_list) \
    X(GtkWidget, items_heading) \
    X(GtkListBox, items_list) \
    X(GtkLabel, test_label) \
    X(GtkLabel, skipped_label) \
    X(GtkButton, confirm_button) \
    X(GtkButton, defect_button) \
    X(GtkButton, back_button) \
    X(GtkButton, retest_button) \
    X(GtkButton, off_button)
/* clang-format on */

struct _LbInspectPage {
    AdwBin parent;
    LB_INSPECT_CHILDREN(LB_DECLARE_CHILD)
    LbStation *station;
    LbSession *session;
    char *lot_id;
    char *shown; /* What the lists were built for. */
};

void lb_inspect_view_set_up(LbInspectPage *self);
void lb_inspect_view_show(LbInspectPage *self);
