/* An inspection standard: classes, zones, room conditions, size rules and the checklist.
 * Immutable and reference counted. Lengths are micrometres. */
#pragma once

#include "profile/lb-model.h"
#include "sampling/lb-plan.h"

enum {
    LB_CLASS_LIMIT = 4,
    LB_BAND_LIMIT = 8,
};

/* The zone of an item that may be found anywhere. */
#define LB_ZONE_ALL "all"

typedef struct {
    char *id;   /* "major": its name in JSON and in the ledger. */
    char *code; /* "MA" */
    LbBilingual title;
    bool has_aql; /* Without one it takes the largest sample of the other classes. */
    LbAql aql;
    bool accept_zero; /* Ac 0 and Re 1, whatever the tables say. */
} LbClass;

/* The part of the module's drawing that a zone covers, from the inside out. */
typedef enum {
    LB_REGION_ACTIVE,
    LB_REGION_GLASS,
    LB_REGION_FRAME,
    LB_REGION_BOARD,
    LB_REGION_NONE,
} LbRegion;

typedef struct {
    char *id;
    LbBilingual title;
    LbRegion region;
} LbZone;

/* What a model must have for an item or a condition to apply. */
typedef enum {
    LB_NEEDS_NOTHING,
    LB_NEEDS_BACKLIGHT,
    LB_NEEDS_NO_BACKLIGHT,
    LB_NEEDS_ICONS,
} LbNeeds;

typedef struct {
    LbLimit limit;
    LbNeeds needs;
} LbCondition;

typedef enum {
    LB_SHAPE_SPOT,
    LB_SHAPE_LINE,
} LbShape;

typedef struct {
    int64_t size;   /* The largest φ of a spot, or width of a line. */
    int64_t length; /* The largest length of a line. */
    uint32_t allowance;
} LbBand;

typedef struct {
    char *id;
    LbShape shape;
    int64_t ignore; /* Up to this φ or width; LB_UNSET if nothing is ignored. */
    LbBand bands[LB_BAND_LIMIT];
    uint32_t n_bands;
    int64_t spacing; /* The least distance between two that count, or LB_UNSET. */
} LbRule;

typedef enum {
    LB_KIND_APPEARANCE,
    LB_KIND_POWERED,
    LB_KIND_EITHER,
} LbItemKind;

typedef enum {
    LB_JUDGE_EYE,
    LB_JUDGE_SIZE,
    LB_JUDGE_ND_FILTER,
} LbJudge;

typedef struct {
    char *zone;
    const LbRule *rule;
} LbZoneRule;

typedef struct {
    uint32_t number;
    LbBilingual title;
    LbBilingual criterion;
    uint32_t class_index; /* Classes are in order, the most serious first. */
    GStrv zones;          /* The first is the default. */
    LbItemKind kind;
    LbJudge judge;
    GArray *rules;         /* Of LbZoneRule. */
    GStrv patterns;        /* Those that reveal it; "*" is every one. */
    GStrv practice_faults; /* The simulator's faults that belong under it. */
    LbNeeds needs;
    bool needs_note;
    bool ends_test; /* With this defect nothing more can be seen on the powered module. */
} LbItem;

/* What the automatic test can find, each of which the standard ties to an item. */
typedef enum {
    LB_SYMPTOM_SILENT, /* The module does not answer. */
    LB_SYMPTOM_FROZEN, /* It answers but takes no instructions. */
    LB_SYMPTOM_OTHER,
    LB_SYMPTOM_COUNT,
} LbSymptom;

typedef struct {
    char *text;
    char *origin; /* Its path. */
    LbBilingual title;
    char *version;
    LbLevel level;
    bool switching;
    bool count_in_each_class;
    LbClass classes[LB_CLASS_LIMIT];
    uint32_t n_classes;
    GPtrArray *zones;      /* Of LbZone. */
    GPtrArray *conditions; /* Of LbCondition. */
    GPtrArray *rules;      /* Of LbRule. */
    GPtrArray *items;      /* Of LbItem, in the file's order. */
    uint32_t symptom_items[LB_SYMPTOM_COUNT];
} LbStandard;

/* With nothing in it but copies of these, for lb_standard_parse() to fill. */
LbStandard *lb_standard_new(const char *text, const char *origin);
LbStandard *lb_standard_ref(LbStandard *self);
void lb_standard_unref(LbStandard *self);

/* These return NULL if there is none. */
const LbItem *lb_standard_find_item(const LbStandard *self, uint32_t number);
const LbZone *lb_standard_find_zone(const LbStandard *self, const char *id);
const LbCondition *lb_standard_find_condition(const LbStandard *self, const char *id);
const LbRule *lb_item_find_rule(const LbItem *item, const char *zone, LbShape shape);

/* The index of a class, by id or code, or `n_classes`. */
uint32_t lb_standard_find_class(const LbStandard *self, const char *id);

/* Whether the switching rules apply to a class. */
bool lb_standard_switches(const LbStandard *self, uint32_t class_index);

bool lb_needs_met(LbNeeds needs, const LbModel *model);

/* Each class's plan for a lot, at that class's severity. */
void lb_standard_plan(const LbStandard *self, uint32_t lot_size, const LbSeverity *severities,
                      LbPlan plans[LB_CLASS_LIMIT]);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbStandard, lb_standard_unref)
