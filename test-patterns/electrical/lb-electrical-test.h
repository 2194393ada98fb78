/* The automatic test of a module, and the checks of the fixture itself. Each switches the module
 * on and off again, and always sets `diagnosis`. Trouble on the bench's side is a fixture error. */
#pragma once

#include "electrical/lb-diagnosis.h"
#include "fixture/lb-fixture.h"
#include "fixture/lb-pins.h"

/* Fails a module only for data that does not read back, a status that does not follow, a busy flag
 * or a reset that does not work. LB_OUTCOME_PENDING on a fixture that cannot read. */
void lb_electrical_test(LbPins *pins, const LbFixture *fixture, const LbModel *model,
                        LbDiagnosis *diagnosis);

/* With the socket empty: nothing may answer, and no line may be stuck or shorted. */
void lb_electrical_check_empty(LbPins *pins, const LbFixture *fixture, const LbModel *model,
                               LbDiagnosis *diagnosis);

/* With a module that is known to be good: whatever fails is the fixture's fault. */
void lb_electrical_check_good(LbPins *pins, const LbFixture *fixture, const LbModel *model,
                              LbDiagnosis *diagnosis);
