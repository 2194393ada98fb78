/* The form's number and revision, for the foot of every page. */
#pragma once

#include "document/lb-document.h"

typedef bool (*LbFooterFits)(const char *footer, void *data);

/* One line or, where that would be long, a line for each. If the format has no room for them, the
 * number is shortened, and the revision only if that is not enough; the options then get a warning.
 * The caller frees it. */
char *lb_footer_make(const LbDocument *document, LbFooterFits fits, void *data);

/* About how many lines a footer takes where a line holds `columns` narrow letters. */
uint32_t lb_footer_count_lines(const char *footer, uint32_t columns);
