/* The allowed range of a reading: a room condition in a standard, or a figure of a model. */
#pragma once

#include "profile/lb-ini.h"

/* Bounds are in thousandths of `unit`, and LB_UNSET where there is none. */
typedef struct {
    char *id;
    LbBilingual title;
    char *unit;
    int64_t min;
    int64_t max;
    int64_t below;              /* An upper bound that is itself outside the range. */
    int64_t typical;            /* Shown, never judged against. */
    uint32_t tolerance_percent; /* Widens `min` and `max`. */
} LbLimit;

/* Reads the group that `file` has entered. */
void lb_limit_read(LbLimit *self, LbIni *file, const char *id);
void lb_limit_clear(LbLimit *self);

/* Whether a key of such a group holds a figure in the limit's unit. */
bool lb_limit_is_figure(const char *key);

/* `value` must not be LB_UNSET. */
bool lb_limit_allows(const LbLimit *self, int64_t value);

/* As in "20–26 °C" or "< 70 %". The caller frees it. */
char *lb_limit_describe(const LbLimit *self);
