/* A report as sheets of typed cells, which is then written as a workbook, a PDF or CSV. One layout
 * serves all three, and users' text can only ever be text. */
#pragma once

#include "base/lb-date.h"
#include "profile/lb-settings.h"

#include <gio/gio.h>

typedef enum {
    LB_REPORT_BOTH,
    LB_REPORT_ENGLISH,
    LB_REPORT_CHINESE,
} LbReportLanguage;

/* The strings may be NULL. Another thread may read `permille` atomically while a report is made. */
typedef struct {
    char *company;
    char *logo; /* The path of a picture. */
    char *form_number;
    char *form_revision;
    LbReportLanguage language;
    GCancellable *cancellable;
    int permille;
} LbReportOptions;

LbReportOptions *lb_report_options_new(const LbSettings *settings);
void lb_report_options_free(LbReportOptions *self);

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

typedef struct LbDocument LbDocument;

typedef struct LbSheet {
    LbDocument *document;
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
    uint32_t column;      /* Where the next cell goes in the last row. */
} LbSheet;

struct LbDocument {
    LbReportOptions *options;
    const char *title;
    const char *mark;      /* On every page, such as "PRACTICE"; may be NULL. */
    const char *reference; /* At the top right of every page; may be NULL. */
    const char *footer;
    GPtrArray *sheets;
    const LbSheet *csv_sheet; /* The one that a CSV file holds; may be NULL. */
    GStringChunk *strings;
    char *words[2];
    LbLanguage outer_language;
};

/* Until it is freed, this thread speaks the report's first language. */
LbDocument *lb_document_new(LbReportOptions *options);
void lb_document_free(LbDocument *self);

/* Writes .xlsx, .pdf or .csv, by the name. The file appears whole or not at all. */
LB_MUST_CHECK bool lb_document_save(const LbDocument *self, const char *path, GError **error);

/* Notes progress, and fails once the report is cancelled. */
LB_MUST_CHECK bool lb_document_advance(const LbDocument *self, size_t done, size_t of,
                                       GError **error);

/* A copy that lives as long as the document. `text` may be NULL. */
const char *lb_document_keep(LbDocument *self, const char *text);

/* The new string that `expression` makes, in each of the report's languages, with `separator`
 * between two that differ. It lives as long as the document. */
#define LB_SAY(document, separator, expression)                                                    \
    ((document)->words[0] = (expression),                                                          \
     lb_document_second_language(document) ? (void)((document)->words[1] = (expression))           \
                                           : (void)0,                                              \
     lb_document_join_words(document, separator))

bool lb_document_second_language(LbDocument *self);
const char *lb_document_join_words(LbDocument *self, const char *separator);

/* LB_SAY() for a text that is marked with N_(). */
const char *lb_document_say(LbDocument *self, const char *separator, const char *text);

/* `name` is marked with N_(). The widths end with 0. */
LbSheet *lb_document_add_sheet(LbDocument *self, const char *name, const double *widths);

/* Starts a row of at least `height` points. */
void lb_sheet_row(LbSheet *self, double height);

/* Each adds a cell of `span` columns to the row. */
void lb_sheet_text(LbSheet *self, uint32_t span, LbStyle style, const char *text);
void lb_sheet_number(LbSheet *self, uint32_t span, LbCellType type, double number);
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

/* Fits a picture into a box at the next cell's place. Does nothing if it cannot be read. */
void lb_sheet_picture(LbSheet *self, GBytes *bytes, double width, double height);

/* A cell as the page shows it. The caller frees it. */
char *lb_cell_format(const LbCell *cell);

/* The width of `span` columns in points. */
double lb_sheet_measure(const LbSheet *self, uint32_t column, uint32_t span);

LB_MUST_CHECK bool lb_document_write_xlsx(const LbDocument *self, const char *path, GError **error);
LB_MUST_CHECK bool lb_document_write_pdf(const LbDocument *self, const char *path, GError **error);
LB_MUST_CHECK bool lb_document_write_csv(const LbDocument *self, const char *path, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbDocument, lb_document_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbReportOptions, lb_report_options_free)
