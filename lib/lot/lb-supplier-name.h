/* When two spellings are one supplier. Pure functions. */
#pragma once

#include "base/lb-error.h"

/* What is left of a name, or of its lb_supplier_key(), without case, width, spacing, punctuation
 * and legal form. Names with one stem are one supplier. The caller frees it. */
char *lb_supplier_stem(const char *name);

/* Whether two different stems may yet mean one supplier: a slip of the keys, or a short form. */
bool lb_supplier_stems_resemble(const char *a, const char *b);
