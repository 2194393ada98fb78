/* The checklist's rules and results in words, in the current language. The caller frees every
 * string that is not const. */
#pragma once

#include "checklist/lb-finding.h"

const char *lb_explain_result(LbResult result);

/* What was measured, as in "φ 0.25 mm" or "Vop 4.4 V". Empty if nothing was. */
char *lb_explain_size(const LbFinding *finding);

/* Why a judged finding is ignored, allowed or a defect. */
char *lb_explain_judgement(const LbFinding *finding);

/* One band, as in "φ ≤ 0.25" or "W ≤ 0.03, L ≤ 5". */
char *lb_explain_band(const LbRule *rule, uint32_t band);

/* An item's size rules and the model's limits for it, a line each. Empty if it has none. */
char *lb_explain_limits(const LbItem *item, const LbModel *model);
