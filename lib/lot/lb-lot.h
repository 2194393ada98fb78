/* A lot under inspection: what it was opened under, what has happened since, and what follows from
 * that. The ledger feeds it entries; everything else only reads it. One thread at a time. */
#pragma once

#include "lot/lb-delivery.h"
#include "lot/lb-rulebook.h"

typedef struct {
    uint32_t examined; /* Units with any result: the denominator of rates. */
    uint32_t inspected;
    uint32_t nonconforming;
    uint32_t seen;      /* All units that fail the class, counted or not. */
    uint32_t withdrawn; /* Those that failed it until the defect was taken away. */
    uint32_t outside;   /* Units that fail the class but are not in its sample. */
    LbStage due;        /* Of the stage that the class has reached, with all units so far as n. */
    LbVerdict verdict;
} LbTally;

typedef struct {
    uint32_t examined;
    uint32_t failed;
    uint32_t set_aside;
    bool complete; /* Every class's sample was inspected to its end. */
} LbUnitCounts;

typedef struct {
    char *id;
    char *report_no;
    char *bench;
    LbDelivery delivery;
    char *supplier_key;    /* As it was folded when the lot was opened. */
    char *resubmits;       /* The id of the original lot, or NULL. */
    bool another_delivery; /* Declared not to be the earlier lots of the same number. */
    char *opened_by;
    LbTime opened;
    bool practice;
    uint64_t seed;
    const LbRulebook *rulebook;
    LbScheme scheme;
    LbModel *model;
    LbStandard *standard;
    LbPlan plans[LB_CLASS_LIMIT];

    GPtrArray *steps; /* Of LbStep. */
    LbUnit *units;
    uint32_t n_units;                /* Those that are due so far. */
    uint32_t n_drawn;                /* Those of all stages, so that `units` never moves. */
    uint32_t stages[LB_CLASS_LIMIT]; /* The one that each class has reached, from 0. */
    GPtrArray *entries;              /* Of LbEntry, in order. */
    uint32_t replacements;
    uint32_t replaced_failures[LB_CLASS_LIMIT]; /* Replaced modules that had once failed. */
    const char *inspector;
    const LbEntry *closing;
    const LbEntry *voiding;
    char *seal; /* Of a closed lot. */
} LbLot;

/* Draws the sample of a lot whose head, down to `plans`, has been filled in. */
void lb_lot_start(LbLot *self);
void lb_lot_free(LbLot *self);

/* Takes an entry that lb_lot_check() passed, or that the ledger holds. */
void lb_lot_apply(LbLot *self, LbEntry *entry);

/* Sets `voiding` anew, after an entry has turned out to be unsigned. An unsigned one is set only on
 * a lot that it ended, which has nothing to go back to. */
void lb_lot_find_voiding(LbLot *self);

/* Forgets all but the first `count` entries, after a transaction that failed. */
void lb_lot_rewind(LbLot *self, size_t count);

/* NULL if `number` is not in the sample. */
const LbUnit *lb_lot_get_unit(const LbLot *self, uint32_t number);

/* The position that the next replacement takes, or 0 if the lot has no unit left. */
uint32_t lb_lot_draw_replacement(const LbLot *self);

/* Whether the unit is asked for step `index`: it reveals an item of a class that samples it. */
bool lb_lot_asks(const LbLot *self, const LbUnit *unit, uint32_t index);

/* The first step that the unit is asked for and has not answered, or the number of steps. */
uint32_t lb_lot_next_step(const LbLot *self, const LbUnit *unit);

/* The index of a step, or the number of steps. */
uint32_t lb_lot_find_step(const LbLot *self, const char *id);

/* Judges a complete finding as if it were added to the unit. */
void lb_lot_try_finding(const LbLot *self, const LbUnit *unit, LbFinding *finding);

/* The item that the standard ties to a failed test. */
const LbItem *lb_lot_propose_item(const LbLot *self, const LbEntry *test);

LbTally lb_lot_tally(const LbLot *self, uint32_t class_index);
LbUnitCounts lb_lot_count_units(const LbLot *self);

/* What the results so far amount to, closed or not. */
LbVerdict lb_lot_judge(const LbLot *self);

/* The verdict with which it was closed, or LB_VERDICT_OPEN. */
LbVerdict lb_lot_get_verdict(const LbLot *self);

/* Whether it was closed before there were statuses. Such a lot keeps the meaning that it had. */
bool lb_lot_predates_statuses(const LbLot *self);

/* Whether the unit must be kept out of stock. */
bool lb_lot_sets_aside(const LbLot *self, const LbUnit *unit);

/* How many units of a class's sample were seen through all of its powered steps. */
uint32_t lb_lot_count_lit(const LbLot *self, uint32_t class_index);

/* Whether the unit fails the item, or was seen at every step that reveals it. */
bool lb_lot_saw_item(const LbLot *self, const LbUnit *unit, const LbItem *item);

/* How many units were looked at for an item, and how many failed it. */
void lb_lot_count_item(const LbLot *self, const LbItem *item, uint32_t *inspected,
                       uint32_t *failed);

/* The latest entry that stands, of this kind and, unless it is NULL, this name. May be NULL. */
const LbEntry *lb_lot_find_latest(const LbLot *self, LbEntryKind kind, const char *name);
const LbEntry *lb_lot_find_entry(const LbLot *self, const char *id);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbLot, lb_lot_free)
