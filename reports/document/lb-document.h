/* A report as sheets of typed cells. One layout serves a workbook, a PDF and CSV, and users' text
 * can only ever be text. lb-document-file.h writes it. */
#pragma once

#include "document/lb-sheet.h"

/* Its texts are kept by `wording`. */
typedef struct {
    LbReportOptions *options;
    LbWording *wording;
    const char *title;
    const char *mark;      /* On every page, such as "PRACTICE"; may be NULL. */
    const char *reference; /* At the top right of every page; may be NULL. */
    const char *form_word; /* What the footer calls the form's number, and its revision. */
    const char *revision_word;
    GPtrArray *sheets;
    const LbSheet *csv_sheet; /* The one that a CSV file holds; may be NULL. */
} LbDocument;

/* Until it is freed, this thread speaks the report's first language. */
LbDocument *lb_document_new(LbReportOptions *options);
void lb_document_free(LbDocument *self);

/* As lb_sheet_new(). The document owns the sheet. */
LbSheet *lb_document_add_sheet(LbDocument *self, const char *name, const double *widths);

/* Notes progress, and fails once the report is cancelled. */
LB_MUST_CHECK bool lb_document_advance(const LbDocument *self, size_t done, size_t of,
                                       GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbDocument, lb_document_free)
