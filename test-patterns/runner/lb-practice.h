/* Practice: the simulator deals modules with faults, and afterwards tells how the trainee did. The
 * deal follows from the lot's seed and the unit's position, so it survives a restart. */
#pragma once

#include "lot/lb-lot.h"

/* In the order of the setting's choices. */
typedef enum {
    LB_PRACTICE_SOME,
    LB_PRACTICE_NONE,
    LB_PRACTICE_MANY,
    LB_PRACTICE_COUNT,
} LbPracticeLevel;

/* A random seed that carries the level. */
uint64_t lb_practice_make_seed(LbPracticeLevel level);

typedef struct {
    char fault[40]; /* As the simulator takes it; empty for a good module. */
    uint32_t item;  /* Under which it belongs; 0 for a bus fault, which the automatic test names. */
} LbDeal;

LbDeal lb_practice_deal(const LbLot *lot, const LbUnit *unit);

/* A score, then a line for each fault that was missed and each defect that was wrongly called. The
 * caller frees it. */
char *lb_practice_debrief(const LbLot *lot);
