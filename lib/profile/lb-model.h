/* A model of LCD module, as its profile describes it. Immutable and reference counted, so any
 * thread may read it. Lengths are micrometres, as {width, height}. */
#pragma once

#include "lcd/lb-driver.h"
#include "profile/lb-limit.h"
#include "sampling/lb-draw.h"

enum {
    LB_SEQUENCE_LIMIT = 8,
    LB_KEY_COUNT = 4,
};

typedef enum {
    LB_COLOUR_YELLOW_GREEN,
    LB_COLOUR_GREY,
} LbGlassColour;

/* A figure from the datasheet that the operator needs for a checklist item. */
typedef struct {
    LbLimit limit;
    uint32_t item;
    bool for_reference; /* Specified under conditions that the bench cannot reproduce. */
} LbReading;

/* A pattern that the profile itself defines, from text or from a picture. */
typedef struct {
    char *name;
    LbBilingual title;
    LbBilingual prompt;
    char *text;    /* NULL for a picture. */
    GBytes *dots;  /* A bit a dot, row by row and the highest bit first; NULL for text. */
    GArray *items; /* Of uint32_t: the checklist items that it reveals. */
} LbCustomPattern;

typedef struct {
    char *text;   /* The profile as it was read, for the ledger's copy. */
    char *origin; /* Its path. */
    char *name;
    char *maker;
    char *specification;
    uint32_t revision;
    char *first_article; /* When and by whom a real module confirmed the profile, or NULL. */
    char *standard;      /* The name or path of its inspection standard. */
    LbBilingual warning;

    LbPanel panel;
    int64_t dot_size[2];
    int64_t dot_pitch[2];
    int64_t character_pitch[2]; /* 0 on graphic glass. */
    int64_t active_area[2];
    int64_t viewing_area[2];
    int64_t outline[2];
    LbGlassColour colour;
    uint32_t viewed_from; /* O'clock. */
    uint32_t response_ms;
    bool has_icons;
    bool has_backlight;
    uint32_t backlight_ma;
    bool has_keys;

    int64_t supply_min_mv;
    int64_t supply_max_mv;
    GStrv pins; /* The connector, from pin 1. */
    LbPacking packing;
    GArray *readings; /* Of LbReading. */

    GStrv sequence; /* The routine steps; each is pattern names joined by "+". */
    uint32_t page_ms;
    char *sample_text;   /* For the pattern "text", or NULL. */
    GArray *patterns;    /* Of LbCustomPattern. */
    GStrv limit_samples; /* Paths of pictures. */
} LbModel;

/* Checks what the profile says of patterns, which this folder does not know. `file` has entered
 * [patterns]. Called only if the driver can drive the glass. */
typedef void (*LbModelCheck)(const LbModel *model, LbIni *file);

/* `check` may be NULL. The error lists every problem with its line. */
LB_MUST_CHECK LbModel *lb_model_parse(const char *text, const char *origin, LbModelCheck check,
                                      GError **error);

/* The LbIniField that a profile like this one may have. The caller unrefs the array. */
GPtrArray *lb_model_list_fields(const char *text);

LbModel *lb_model_ref(LbModel *self);
void lb_model_unref(LbModel *self);

/* From the first dot to the near edge of dot `index`; `axis` 0 is across and 1 is down. */
int64_t lb_model_locate_dot(const LbModel *self, size_t axis, uint32_t index);

/* From the first dot to the far edge of the last. */
int64_t lb_model_measure_dots(const LbModel *self, size_t axis);

/* The viewing area. Where the profile gives none, a margin of two dots stands in. */
int64_t lb_model_measure_glass(const LbModel *self, size_t axis);

/* By its id in any letter case, or NULL. */
const LbReading *lb_model_find_reading(const LbModel *self, const char *id);

/* NULL if the profile defines no such pattern. */
const LbCustomPattern *lb_model_find_pattern(const LbModel *self, const char *name);

/* The connector pin of a signal, from 1, or 0 if the module has none. */
uint32_t lb_model_find_pin(const LbModel *self, LbSignal signal);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbModel, lb_model_unref)
