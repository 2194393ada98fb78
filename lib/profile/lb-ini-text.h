/* Edits the text of a key file in place, so that its comments, order and spacing survive. */
#pragma once

#include "base/lb-error.h"

/* The value, or NULL if the key is absent. The caller frees it. */
char *lb_ini_text_get(const char *text, const char *group, const char *key);

bool lb_ini_text_has_group(const char *text, const char *group);

/* Replaces the value, or adds the key at the end of its group. An empty or NULL value removes it,
 * and with it a group that has no other key. */
void lb_ini_text_set(GString *text, const char *group, const char *key, const char *value);
