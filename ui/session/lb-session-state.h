/* What a session shows. Only the session and its module change it. */
#pragma once

#include "electrical/lb-key-test.h"
#include "lot/lb-lot.h"
#include "patterns/lb-pages.h"

typedef enum {
    LB_SESSION_PACE_OPERATOR, /* Waits for the glass, for the reader and for a pedal that bounces.
                               */
    LB_SESSION_PACE_PROGRAM,  /* Waits for nothing. Only for the simulator. */
} LbSessionPace;

typedef enum {
    LB_PHASE_NO_LOT,
    LB_PHASE_CONDITIONS,
    LB_PHASE_APPEARANCE,
    LB_PHASE_REFUSED, /* The fixture would harm this model. */
    LB_PHASE_SEAT,
    LB_PHASE_TESTING,
    LB_PHASE_TEST_FAILED,
    LB_PHASE_STREAK, /* The fixture must be checked first. */
    LB_PHASE_FIXTURE_ERROR,
    LB_PHASE_PATTERN,
    LB_PHASE_KEYS,
    LB_PHASE_UNDECIDED,
    LB_PHASE_UNIT_DONE,
    LB_PHASE_LOT_DONE,
} LbPhase;

typedef struct {
    LbPhase phase;
    LbLot *lot;
    const LbUnit *unit;
    const LbStep *step;   /* NULL once the unit has none left. */
    uint32_t step_number; /* Among those that the unit is asked for, from 1. */
    uint32_t n_steps;
    bool ready;   /* The step may be confirmed. */
    bool saving;  /* An answer is on its way to the disk, and no other is taken. */
    bool testing; /* From the start of the electrical test until its result is saved. */
    bool powered;
    bool at_re;    /* A class has reached Re, and the operator has not chosen to go on. */
    char *problem; /* Why the phase is LB_PHASE_REFUSED or LB_PHASE_STREAK. */
    char *news;    /* What has just happened, or NULL. */
    bool news_is_bad;
    LbPages *pages;
    uint32_t page;
    bool page_shown; /* The fixture has put `frame` on the module. */
    bool paused;
    LbFrame frame;
    LbBitmap *sim_glass; /* NULL unless the simulator shows something. */
    bool sim_lit;
    LbKeyTest keys;
    bool scans_keys;
} LbSessionState;
