/* One module of a sample: its entries, and what follows from them. */
#pragma once

#include "lot/lb-routine.h"

typedef struct {
    uint32_t number;    /* From 1, in the order drawn. */
    uint32_t position;  /* In the packing, from 1. */
    GPtrArray *entries; /* Of const LbEntry: all about this unit, withdrawn ones too. */
    const char *serial;
    char *serial_key;    /* The serial, folded. */
    const LbEntry *test; /* The latest electrical test that stands, or NULL. */
    bool test_open;      /* It neither passed nor led to a confirmed defect. */
    bool powered_ended;  /* A defect leaves nothing more to see under power. */
    bool set_aside;      /* It has a defect, or failed a test and has passed none since. */
    uint32_t answered;   /* Bit n: step n. */
    /* Bit n: class n. */
    uint32_t sampled;
    uint32_t failed;
    uint32_t withdrawn; /* It failed, until more than the undo of a slip took the defect away. */
    uint32_t undecided;
    uint32_t inspected;
    uint32_t counted;
    LbOutcome outcome;
} LbUnit;

/* Reads the serial, the test and the answers from the entries that stand. Returns the LbFinding
 * that stand, in an array that the caller unrefs. `steps` is the routine. */
GPtrArray *lb_unit_gather(LbUnit *self, const GPtrArray *steps);

/* Works out the rest, once those findings have been judged. */
void lb_unit_judge(LbUnit *self, const LbStandard *standard, const GPtrArray *steps);

/* Whether the unit is asked for the step: it reveals an item of a class that samples the unit. */
bool lb_unit_is_asked(const LbUnit *self, const LbStep *step);

/* Whether it has any result. */
bool lb_unit_was_examined(const LbUnit *self);

/* How many entries of this kind stand. */
uint32_t lb_unit_count(const LbUnit *self, LbEntryKind kind);

bool lb_unit_fails(const LbUnit *self, uint32_t item);

/* A bit for each LbSource from which the unit has an answer or a finding. */
uint32_t lb_unit_get_sources(const LbUnit *self);
