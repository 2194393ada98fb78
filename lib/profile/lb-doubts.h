/* The numbers in a model, a standard or a fixture that would be queried if they were typed, such as
 * 1,200. Such a file loads all the same, since lots keep copies that can never be corrected. */
#pragma once

#include "base/lb-error.h"

/* A message for each, as "origin:line: [group] key: …". It leaves out those that `earlier`, the
 * text before an edit, has just so; that may be NULL. The caller frees the list. */
GStrv lb_doubts_list(const char *text, const char *origin, const char *earlier);
