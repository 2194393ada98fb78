/* Something seen or measured on a unit, and what the standard makes of it. Pure functions. */
#pragma once

#include "checklist/lb-standard.h"

typedef enum {
    LB_ND_UNASKED,
    LB_ND_HIDDEN,
    LB_ND_VISIBLE,
} LbNdFilter;

typedef enum {
    LB_RESULT_IGNORED,
    LB_RESULT_ALLOWED,
    LB_RESULT_UNDECIDED, /* Allowed so far, but a spacing is missing. */
    LB_RESULT_DEFECT,
} LbResult;

typedef enum {
    LB_WHY_SEEN,
    LB_WHY_TOO_SMALL,
    LB_WHY_IN_BAND,
    LB_WHY_TOO_MANY,
    LB_WHY_TOO_LARGE,
    LB_WHY_NO_BAND, /* In a gap of the line table. */
    LB_WHY_TOO_CLOSE,
    LB_WHY_SPACING_UNKNOWN,
    LB_WHY_ND_HIDDEN,
    LB_WHY_ND_VISIBLE,
    LB_WHY_WITHIN_LIMIT,
    LB_WHY_OUTSIDE_LIMIT,
    LB_WHY_NO_LIMIT,
} LbWhy;

/* The pointers belong to the standard and the model that judged. */
typedef struct {
    LbResult result;
    LbWhy why;
    const LbItem *item;
    const LbRule *rule;
    const LbReading *reading;
    uint32_t band;
    uint32_t ordinal;    /* Which of its band it is, from 1. */
    bool spacing_counts; /* It is one of two or more between which the spacing matters. */
} LbJudgement;

/* Lengths are micrometres, and LB_UNSET where they were not taken. */
typedef struct {
    uint32_t item;
    char *zone;
    int64_t x;
    int64_t y;
    int64_t length;
    int64_t width;
    int64_t spacing; /* To the nearest other spot that counts. */
    LbNdFilter nd_filter;
    char *reading;    /* The id of one of the model's readings, or NULL. */
    int64_t value;    /* That reading, in thousandths. */
    int64_t place[2]; /* Right of and below the middle of the module. */
    LbJudgement judgement;
} LbFinding;

LbFinding *lb_finding_new(uint32_t item);
void lb_finding_free(LbFinding *self);

/* Checks that the finding has what its item needs and nothing that contradicts it. Gives it the
 * default zone if it has none, and the standard's spelling of the one it has. */
LB_MUST_CHECK bool lb_finding_complete(LbFinding *self, const char *note,
                                       const LbStandard *standard, const LbModel *model,
                                       GError **error);

/* Judges all the complete findings of one unit together, in the order that they were found. */
void lb_findings_judge(LbFinding *const *findings, size_t n, const LbStandard *standard,
                       const LbModel *model);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbFinding, lb_finding_free)
