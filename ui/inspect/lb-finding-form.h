/* The fields that one checklist item needs. It emits "changed". */
#pragma once

#include "checklist/lb-finding.h"
#include "widgets/lb-widgets.h"

#define LB_TYPE_FINDING_FORM (lb_finding_form_get_type())
G_DECLARE_FINAL_TYPE(LbFindingForm, lb_finding_form, LB, FINDING_FORM, GtkBox)

/* The arguments must outlive the form's use of them. */
void lb_finding_form_begin(LbFindingForm *self, const LbStandard *standard, const LbModel *model,
                           const LbItem *item);

/* Picks the zone that covers a region, if the item has one. */
void lb_finding_form_point(LbFindingForm *self, LbRegion region);

void lb_finding_form_focus(LbFindingForm *self);

/* What the choices so far would be judged by, or NULL. */
const LbRule *lb_finding_form_get_rule(LbFindingForm *self);
const LbReading *lb_finding_form_get_reading(LbFindingForm *self);

/* The spacing is asked for only while it matters. */
void lb_finding_form_ask_spacing(LbFindingForm *self, bool ask);

/* What the fields hold. `typed` collects them as they were typed. Fails with LB_ERROR_AMBIGUOUS,
 * and offers both, while a length may be in inches. */
LB_MUST_CHECK LbFinding *lb_finding_form_read(LbFindingForm *self, GString *typed, GError **error);
