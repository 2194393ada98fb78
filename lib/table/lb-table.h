/* A table that a person saved: CSV with commas, semicolons or tabs, or the first visible sheet of
 * a workbook. Rows above the headings, empty rows and unknown columns are passed over. */
#pragma once

#include "base/lb-date.h"
#include "table/lb-row.h"

typedef struct LbTable LbTable;

/* Headings are compared without regard to case, width, spaces and punctuation. */
typedef struct {
    const char *name;
    /* Between semicolons. The name and the first of these win over the rest, if a file has both. */
    const char *other_names;
    bool required;
} LbColumn;

/* What settles an ambiguous file. All zeros guesses nothing. */
typedef struct {
    const char *encoding; /* An iconv name, or NULL. */
    LbDateOrder date_order;
    void (*warn)(const char *format, ...); /* Told of a guess that may be wrong. May be NULL. */
} LbTableOptions;

/* The heading row is the first that has every required column. */
LB_MUST_CHECK LbTable *lb_table_load(const char *path, const LbTableOptions *options,
                                     const LbColumn *columns, size_t n_columns, GError **error);
void lb_table_free(LbTable *self);

size_t lb_table_get_n_rows(const LbTable *self);

/* The line of the file on which the row starts, or its row in the sheet. From 1. */
uint32_t lb_table_get_line(const LbTable *self, size_t row);

/* The trimmed cell under `columns[column]`, or "". Owned by the table. */
const char *lb_table_get(const LbTable *self, size_t row, size_t column);

/* Whether a workbook holds the cell as a number, so that its point can only start decimals. */
bool lb_table_is_number(const LbTable *self, size_t row, size_t column);

/* Whether the cell is merged with one above it, and so repeats that value. A row that holds nothing
 * but such cells only makes the one above taller, and is not among the rows. */
bool lb_table_is_repeated(const LbTable *self, size_t row, size_t column);

/* Refuses a cell that is merged with a filled one to its left, since the value may be meant for
 * either column. Such a cell reads as "". */
LB_MUST_CHECK bool lb_table_check_apart(const LbTable *self, size_t row, size_t column,
                                        GError **error);

/* Refuses what a spreadsheet leaves in an identifier's place: 1.23457E+15, or an error as #N/A. */
LB_MUST_CHECK bool lb_table_check_identifier(const char *text, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbTable, lb_table_free)
