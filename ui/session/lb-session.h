/* Where the operator stands in a lot. All that matters follows from the ledger, so a session that
 * is killed resumes at the same step. It emits "changed" whenever the Inspect page should look
 * anew. */
#pragma once

#include "electrical/lb-key-test.h"
#include "patterns/lb-pages.h"
#include "session/lb-station.h"

#define LB_TYPE_SESSION (lb_session_get_type())
G_DECLARE_FINAL_TYPE(LbSession, lb_session, LB, SESSION, GObject)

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
    bool ready; /* The step may be confirmed. */
    bool powered;
    bool at_re;    /* A class has reached Re, and the operator has not chosen to go on. */
    char *problem; /* Why the phase is LB_PHASE_REFUSED or LB_PHASE_STREAK. */
    char *news;    /* What has just happened, or NULL. */
    bool news_is_bad;
    LbPages *pages;
    uint32_t page;
    bool paused;
    LbFrame frame;
    LbBitmap *sim_glass; /* NULL unless the simulator shows something. */
    bool sim_lit;
    LbKeyTest keys;
    bool scans_keys;
} LbSessionState;

LbSession *lb_session_new(LbStation *station);
const LbSessionState *lb_session_get_state(LbSession *self);

/* Takes the lot and goes to where it stopped. NULL parks the current one. */
void lb_session_take_up(LbSession *self, LbLot *lot);

/* Each of these reports its own failure through the station. */
void lb_session_confirm(LbSession *self);
void lb_session_confirm_fault(LbSession *self);
void lb_session_undo(LbSession *self);
void lb_session_select_unit(LbSession *self, uint32_t number);
void lb_session_move(LbSession *self, bool forward);
void lb_session_turn_page(LbSession *self);
void lb_session_set_paused(LbSession *self, bool paused);
void lb_session_go_on(LbSession *self);
void lb_session_close_lot(LbSession *self);

/* Bit n: the trainee holds the simulated key S(n + 1). */
void lb_session_press_keys(LbSession *self, uint32_t keys);

/* What lb_session_undo() would withdraw, or NULL. */
const LbEntry *lb_session_find_undo(LbSession *self);

/* Commits entries, as lb_ledger_record_all() does, from the station's source, and moves on. */
LB_MUST_CHECK bool lb_session_record_all(LbSession *self, GPtrArray *entries,
                                         const GPtrArray *photos, GError **error);
LB_MUST_CHECK bool lb_session_record(LbSession *self, LbEntry *entry, GError **error);
