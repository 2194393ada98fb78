/* The merged cells of a sheet, followed row by row. Only the first cell of each holds its value. */
#pragma once

#include "base/lb-error.h"

typedef struct LbMerges LbMerges;

/* Lines count from 1 and columns from 0. Both ends are included. */
typedef struct {
    uint32_t top;
    uint32_t bottom;
    uint32_t left;
    uint32_t right;
    char *text;     /* Of its first cell, or "". */
    bool is_number; /* That cell holds a number, and no typed text. */
} LbMerge;

/* Columns from `width` on are left out. */
LbMerges *lb_merges_new(uint32_t width);
void lb_merges_free(LbMerges *self);

/* Takes a range such as "B2:C4". All are added, in any order, before the first row is entered. */
LB_MUST_CHECK bool lb_merges_add(LbMerges *self, const char *range, GError **error);

/* Moves down to a row, whose `cells` are strings with a flag each in `are_numbers`. */
LB_MUST_CHECK bool lb_merges_enter_row(LbMerges *self, uint32_t line, const GPtrArray *cells,
                                       const bool *are_numbers, GError **error);

/* What covers a column of that row, or NULL. Valid until the next row is entered. */
const LbMerge *lb_merges_find(const LbMerges *self, size_t column);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbMerges, lb_merges_free)
