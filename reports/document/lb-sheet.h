/* A sheet of a document, filled row by row and from left to right. */
#pragma once

#include "document/lb-cell.h"
#include "document/lb-wording.h"

/* A JPEG or PNG at the top left of a cell, with its size in points. */
typedef struct {
    uint32_t row;
    uint32_t column;
    GBytes *bytes;
    double width;
    double height;
    double scale; /* Points for each pixel. */
} LbPicture;

typedef enum {
    LB_CHART_BARS,    /* Lying, so that long names can be read; the first is on top. */
    LB_CHART_CONTROL, /* A line with markers, then the centre line and the two limits. */
} LbSheetChartKind;

/* A workbook's own chart over the table of sheet `source`. A PDF leaves it out. */
typedef struct {
    LbSheetChartKind kind;
    const char *title;
    const struct LbSheet *source;
    uint32_t category_column;
    uint32_t series_columns[4];
    uint32_t row; /* Where it stands. */
    uint32_t column;
    double width; /* In points. */
    double height;
} LbSheetChart;

typedef struct LbSheet {
    LbWording *wording; /* Its document's. */
    const char *name;
    GArray *widths;  /* Of double, in digits. */
    GArray *heights; /* Of double: each row's least height in points. */
    GArray *cells;   /* Of LbCell, in reading order. */
    GArray *pictures;
    GArray *charts;
    bool one_page; /* A form that is shrunk to one upright page; else pages as needed. */
    bool landscape;
    bool has_table;
    uint32_t heading_row; /* Of the table: frozen, filtered and repeated on each page. */
    uint32_t table_end;   /* One past its last row. */
    uint32_t n_appended;  /* Its last columns, which in CSV follow the document's mark. */
    uint32_t column;      /* Where the next cell goes in the last row. */
} LbSheet;

/* `name` is marked with N_(). The widths, of up to 255 columns, end with 0. */
LbSheet *lb_sheet_new(LbWording *wording, const char *name, const double *widths);
void lb_sheet_free(LbSheet *self);

/* Starts a row of at least `height` points. */
void lb_sheet_row(LbSheet *self, double height);

/* Each adds a cell of `span` columns to the row. */
void lb_sheet_text(LbSheet *self, uint32_t span, LbStyle style, const char *text);
void lb_sheet_number(LbSheet *self, uint32_t span, LbCellType type, double number);
void lb_sheet_count(LbSheet *self, uint32_t span, LbStyle style, uint32_t count);
void lb_sheet_thousandths(LbSheet *self, uint32_t span, int64_t value); /* Blank for LB_UNSET. */
void lb_sheet_ratio(LbSheet *self, uint32_t span, uint64_t part, uint64_t whole); /* Blank of 0. */
void lb_sheet_date(LbSheet *self, uint32_t span, const char *iso); /* Blank for NULL. */
void lb_sheet_time(LbSheet *self, uint32_t span, LbCellType type, LbTime time);

/* A text that is marked with N_(), with a line for each language. */
void lb_sheet_words(LbSheet *self, uint32_t span, LbStyle style, const char *text);

/* A row with one cell across the sheet. */
void lb_sheet_banner(LbSheet *self, LbStyle style, const char *text);

/* A row of headings that span columns, each marked with N_(). It ends with a span of 0. */
typedef struct {
    uint32_t span;
    const char *text;
} LbHeading;

void lb_sheet_headings(LbSheet *self, const LbHeading *headings);

/* A row of headings, each marked with N_() and ended by NULL; further cells may follow. */
void lb_sheet_begin_table(LbSheet *self, const char *const *headings);

/* A table without rows says `if_empty`, which is marked with N_(), unless that is NULL. */
void lb_sheet_end_table(LbSheet *self, const char *if_empty);

/* Fits a picture into a box at the next cell's place. One that cannot be read is logged. */
void lb_sheet_picture(LbSheet *self, GBytes *bytes, double width, double height);

/* The width of `span` columns in points. */
double lb_sheet_measure(const LbSheet *self, uint32_t column, uint32_t span);
