/* The figures of the Quality page and the AQL report.
 *
 * Rates are over first presentations that were closed and not voided. Their denominator is the
 * units that were really examined, never the planned sample: a lot that stopped at Re adds the few
 * units that it reached. Leaving such lots out would hide the very worst ones. */
#pragma once

#include "history/lb-ledger-list.h"
#include "history/lb-ledger-switching.h"

typedef struct {
    const char *name; /* Of the supplier or the class, or the first day of the period. */
    const char *last_day;
    uint32_t rank; /* Of a class: its place in the standard. */
    uint32_t lots;
    uint32_t accepted;
    uint32_t stopped_early;
    uint64_t received;
    uint64_t examined;
    uint64_t failed;
    uint32_t by_severity[3]; /* Lots, by the strictest plan of any class. */
} LbRates;

typedef struct {
    uint32_t item;
    LbBilingual title;
    char *code;
    uint32_t units;
    uint32_t lots;
} LbParetoBar;

typedef struct {
    uint32_t item;
    int32_t x; /* In thousandths of the glass, from its top left corner. */
    int32_t y;
    const char *lot_id;
} LbDefectPlace;

typedef enum {
    LB_PERIOD_DAY,
    LB_PERIOD_WEEK,
    LB_PERIOD_MONTH,
} LbPeriod;

typedef struct {
    LbRates total;
    uint32_t resubmitted;
    uint32_t voided;
    GArray *classes;   /* Of LbRates. */
    GArray *suppliers; /* Of LbRates, by name. */
    LbPeriod period;
    GArray *periods;              /* Of LbRates, in order; those without lots are left out. */
    GArray *pareto;               /* Of LbParetoBar, the tallest first. */
    GArray *places;               /* Of LbDefectPlace. */
    LbSwitchingSurvey *switching; /* Its changes only from lb_ledger_detail_quality(). */
    LbLotList *lots;              /* Likewise. */
    GStringChunk *strings;
} LbQuality;

/* Uses the filter's days, supplier and model. */
LB_MUST_CHECK LbQuality *lb_ledger_measure_quality(LbLedger *self, const LbLotFilter *filter,
                                                   GError **error);

/* For a report, and slower: also every closed lot of the filter, counted or not, and the changes of
 * severity within its days. */
LB_MUST_CHECK LbQuality *lb_ledger_detail_quality(LbLedger *self, const LbLotFilter *filter,
                                                  GError **error);
void lb_quality_free(LbQuality *self);

/* The share of nonconforming units, 0 to 1; 0 if none was examined. */
double lb_rates_fraction(const LbRates *rates);

/* The three-sigma limits of a p-chart for a period, round the overall fraction. */
void lb_quality_get_limits(const LbQuality *self, const LbRates *period, double *lower,
                           double *upper);

/* States the denominators. The caller frees it. */
char *lb_quality_describe_basis(const LbQuality *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbQuality, lb_quality_free)
