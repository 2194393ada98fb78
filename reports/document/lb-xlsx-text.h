/* Text as a workbook must spell it to read as it was. The caller frees what is returned. */
#pragma once

#include "base/lb-error.h"

enum {
    LB_XLSX_MARGIN_LIMIT = 255 /* The length of a whole header or footer, with its codes. */
};

/* For a cell or a property. What is more than a cell can hold ends in an ellipsis. */
char *lb_xlsx_text_escape(const char *text);

/* For a header or a footer, in type of that size. `text` may be NULL. */
char *lb_xlsx_text_escape_margin(const char *text, uint32_t points);

/* The length as Excel counts it, in UTF-16. */
size_t lb_xlsx_text_measure(const char *text);
