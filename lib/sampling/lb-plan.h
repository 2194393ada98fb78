/* ANSI/ASQ Z1.4 single sampling plans. Pure functions. */
#pragma once

#include "base/lb-error.h"

#define LB_LOT_SIZE_LIMIT 1000000000U

typedef enum {
    LB_SCHEME_Z14,
    LB_SCHEME_COUNT,
} LbScheme;

/* In the order of Table I's columns. */
typedef enum {
    LB_LEVEL_S1,
    LB_LEVEL_S2,
    LB_LEVEL_S3,
    LB_LEVEL_S4,
    LB_LEVEL_I,
    LB_LEVEL_II,
    LB_LEVEL_III,
    LB_LEVEL_COUNT,
} LbLevel;

typedef enum {
    LB_SEVERITY_NORMAL,
    LB_SEVERITY_TIGHTENED,
    LB_SEVERITY_REDUCED,
    LB_SEVERITY_COUNT,
} LbSeverity;

/* A column of the tables: 0 is AQL 0.010 and 25 is AQL 1000. */
typedef uint32_t LbAql;

enum {
    LB_AQL_COUNT = 26,
    LB_STAGE_LIMIT = 7, /* As many as a multiple plan has. */
};

/* One sample of a plan. Its Ac and Re are for the count over this and all earlier stages. */
typedef struct {
    uint32_t n;
    uint32_t ac;
    uint32_t re;
} LbStage;

typedef struct {
    LbSeverity severity;
    LbAql aql;
    char letter;      /* The code letter before any arrow is followed. */
    char plan_letter; /* The row at which the arrows end. */
    LbStage stages[LB_STAGE_LIMIT];
    uint32_t n_stages;
} LbPlan;

typedef enum {
    LB_VERDICT_OPEN,
    LB_VERDICT_ACCEPT,
    LB_VERDICT_REJECT,
} LbVerdict;

/* Over a stage and all before it. */
typedef struct {
    uint32_t inspected;
    uint32_t nonconforming;
} LbStageCount;

typedef struct {
    LbVerdict verdict;
    uint32_t stage; /* The one that decided, or that must be inspected next. From 0. */
} LbDecision;

LB_MUST_CHECK bool lb_level_parse(const char *text, LbLevel *level, GError **error);
LB_MUST_CHECK bool lb_severity_parse(const char *text, LbSeverity *severity, GError **error);
LB_MUST_CHECK bool lb_aql_parse(const char *text, LbAql *aql, GError **error);
LB_MUST_CHECK bool lb_letter_parse(const char *text, char *letter, GError **error);

/* Names as files, JSON and the ledger spell them. */
const char *lb_level_name(LbLevel level);
const char *lb_severity_name(LbSeverity severity);
const char *lb_aql_name(LbAql aql);
const char *lb_verdict_name(LbVerdict verdict);

/* The reverse, for names that Lotbench wrote itself. Any other gives the first value. */
LbSeverity lb_severity_find(const char *name);
LbAql lb_aql_find(const char *name);
LbVerdict lb_verdict_find(const char *name);

const char *lb_scheme_name(LbScheme scheme);
LbScheme lb_scheme_find(const char *name); /* LB_SCHEME_COUNT for an unknown name. */

/* Whether `severity` is at least as strict as `wanted`. */
bool lb_severity_covers(LbSeverity severity, LbSeverity wanted);

/* Table I. A lot of 1 is treated as a lot of 2. */
char lb_plan_letter(uint32_t lot_size, LbLevel level);

/* Tables II-A to II-C, with the arrows followed. `letter` comes from one of the functions above. */
LbPlan lb_plan_lookup(char letter, LbAql aql, LbSeverity severity);

/* The plan for a lot. Where n reaches the lot size, every unit is inspected and Ac and Re stay. */
LbPlan lb_plan_for_lot(uint32_t lot_size, LbLevel level, LbAql aql, LbSeverity severity);

/* The units of that stage, from 0, and of all before it. */
uint32_t lb_plan_count_units(const LbPlan *plan, uint32_t stage);

/* Whether the two have the same stages. */
bool lb_plan_matches(const LbPlan *a, const LbPlan *b);

/* Rejects at Re, however few units were inspected, and accepts only a complete stage. A count
 * between Ac and Re calls for the next stage; in the last, as on reduced inspection, it accepts. */
LbDecision lb_plan_decide(const LbPlan *plan, const LbStageCount counts[LB_STAGE_LIMIT]);

/* The binomial probability that a lot with this fraction nonconforming, 0 to 1, is accepted. This
 * and the functions below take plans of one stage. */
double lb_plan_acceptance_probability(const LbPlan *plan, double fraction);

/* What a plan lets through. All are fractions from 0 to 1. */
typedef struct {
    double producer_risk;    /* That a lot exactly at the AQL is rejected. */
    double indifferent;      /* The quality that is accepted 50 times in 100, */
    double limiting_quality; /* and 10 times: the consumer's risk point. */
    double aoql;             /* The worst average outgoing quality if rejected lots are screened. */
} LbPlanRisks;

/* `lot_size` corrects the AOQL for the sample's share of the lot; 0 is an endless lot. */
LbPlanRisks lb_plan_weigh(const LbPlan *plan, uint32_t lot_size);

/* The risks in sentences, a line each. The caller frees it. */
char *lb_plan_describe_risks(const LbPlan *plan, const LbPlanRisks *risks);
