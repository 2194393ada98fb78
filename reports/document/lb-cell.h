/* A typed cell of a sheet, and how it looks. */
#pragma once

#include "base/lb-date.h"

typedef enum {
    LB_STYLE_CELL,
    LB_STYLE_CENTRED,
    LB_STYLE_LABEL,
    LB_STYLE_HEADING,
    LB_STYLE_SECTION,
    LB_STYLE_TITLE,
    LB_STYLE_COMPANY,
    LB_STYLE_NOTE,
    LB_STYLE_MUTED,
    LB_STYLE_GOOD,
    LB_STYLE_BAD,
    LB_STYLE_WARNING,
    LB_STYLE_ACCEPT,
    LB_STYLE_REJECT,
    LB_STYLE_CAUTION,
    LB_STYLE_COUNT,
} LbStyle;

typedef struct {
    double points;
    bool bold;
    bool centred;
    bool boxed;
    uint32_t ink;
    uint32_t fill; /* 0 for none. */
} LbLook;

const LbLook *lb_style_get_look(LbStyle style);

typedef enum {
    LB_CELL_TEXT,
    LB_CELL_NUMBER, /* With the decimals that it has. */
    LB_CELL_COUNT,  /* Whole, with thousands separators. */
    LB_CELL_PERCENT,
    LB_CELL_AQL,  /* As the standard prints it: 0.065, 0.40, 1.0. */
    LB_CELL_DATE, /* These two count days as spreadsheets do. */
    LB_CELL_TIME,
    LB_CELL_TYPE_COUNT,
} LbCellType;

typedef struct {
    uint32_t row;
    uint8_t column;
    uint8_t span;
    uint8_t type;  /* LbCellType */
    uint8_t style; /* LbStyle */
    union {
        const char *text; /* NULL for a blank. */
        double number;
    };
} LbCell;

/* A cell as the page shows it. The caller frees it. */
char *lb_cell_format(const LbCell *cell);

/* The number that a cell of a date or a time holds for that local time. */
double lb_cell_count_days(LbTime time);
