/* What the readers of CSV and workbooks hand over, a row at a time, and their limits. */
#pragma once

#include "table/lb-merges.h"

enum {
    LB_TABLE_ROW_LIMIT = 200000,
    LB_TABLE_COLUMN_LIMIT = 256,
    LB_TABLE_CELL_LIMIT = 32768, /* Bytes. */
    LB_TABLE_UNPACKED_LIMIT_MB = 128,
};

typedef struct {
    uint32_t line;
    const GPtrArray *cells; /* Of strings. */
    /* These two are NULL but for a workbook. */
    const bool *are_numbers; /* For each cell, whether it holds a number and no typed text. */
    const LbMerges *merges;
} LbRow;

/* `row` is valid during the call. Returning false stops the reader. */
typedef bool (*LbRowFunc)(const LbRow *row, void *data, GError **error);
