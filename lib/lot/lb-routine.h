/* The steps through which a unit goes, and the checklist items that each reveals. */
#pragma once

#include "lot/lb-entry.h"

typedef struct {
    char *id; /* LB_STEP_APPEARANCE, LB_STEP_KEYS, or pattern names joined by "+". */
    bool powered;
    GPtrArray *items; /* Of const LbItem: only those that apply to the model. */
    uint32_t classes; /* Bit n: it has an item of class n. */
} LbStep;

/* An array of LbStep, appearance first. Every item that applies is in at least one step: a
 * powered item that no pattern of the sequence reveals goes to the first pattern. */
GPtrArray *lb_routine_new(const LbModel *model, const LbStandard *standard);

/* The index of a step, or the number of steps. */
uint32_t lb_routine_find(const GPtrArray *steps, const char *id);

/* The patterns in a step's id. The caller frees them. */
GStrv lb_step_split(const char *id);
