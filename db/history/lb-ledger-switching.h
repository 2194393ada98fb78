/* The switching rules, applied to the ledger's history. Benches that share a server read that
 * history in the server's order, followed by what they have not sent yet. */
#pragma once

#include "lot/lb-lot.h"
#include "sampling/lb-switching.h"
#include "sqlite/lb-ledger.h"

typedef struct {
    const char *supplier;
    const char *model;
    const char *class_id;
} LbSubject;

typedef struct {
    char *lot_id;
    char *lot_no;
    char *day;
    LbEvent event;
} LbPastLot;

/* Where one supplier, model and class stand. The sentences are in the current language. */
typedef struct {
    char *supplier;
    char *model;
    char *class_id;
    LbSeverity severity;
    bool discontinued;
    bool reduced_earned;
    char *reason;   /* As in "Tightened: lots A12 and A15 were rejected". */
    char *outlook;  /* What would change it. */
    GArray *recent; /* Of LbPastLot: the last ten, the oldest first. */
} LbStanding;

typedef struct {
    char *day;
    char *supplier;
    char *model;
    char *class_id;
    LbSeverity severity;
    bool discontinued;
    LbBilingual reason;
    char *lot_id; /* The lot that caused it, or NULL for a lead's order. */
} LbChange;

/* A lot whose plan was easier than its place in the history called for. */
typedef struct {
    char *lot_id;
    char *text;
} LbLateNews;

typedef struct {
    GPtrArray *standings; /* Of LbStanding. */
    GPtrArray *changes;   /* Of LbChange, subject by subject. */
    GPtrArray *late_news; /* Of LbLateNews, for lots that are neither reviewed nor approved. */
} LbSwitchingSurvey;

/* Everything that has a history, narrowed by `supplier` and `model` unless they are NULL. */
LB_MUST_CHECK LbSwitchingSurvey *lb_ledger_survey_switching(LbLedger *self, const char *supplier,
                                                            const char *model, GError **error);

/* The same standings at less cost, with only the recent changes and news. */
LB_MUST_CHECK LbSwitchingSurvey *lb_ledger_survey_standings(LbLedger *self, const char *supplier,
                                                            const char *model, GError **error);

/* Only what the records after `since`, from LbSyncCounts, bear on, and only its recent history. */
LB_MUST_CHECK LbSwitchingSurvey *lb_ledger_survey_news(LbLedger *self, int64_t since,
                                                       GError **error);
void lb_switching_survey_free(LbSwitchingSurvey *self);

/* A subject without a history stands at normal. */
LB_MUST_CHECK LbStanding *lb_ledger_get_standing(LbLedger *self, const LbSubject *subject,
                                                 GError **error);
void lb_standing_free(LbStanding *self);

/* Inside a transaction: the severity of each class for a new lot. Refuses a discontinued one. */
LB_MUST_CHECK bool lb_ledger_get_severities(LbLedger *self, const LbLot *lot,
                                            LbSeverity *severities, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbStanding, lb_standing_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbSwitchingSurvey, lb_switching_survey_free)
