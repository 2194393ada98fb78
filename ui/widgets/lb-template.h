/* The widgets' templates, in the program's language. GTK would translate them through the C
 * library, which needs a generated locale. */
#pragma once

#include "base/lb-error.h"

/* Gives back its argument if it has no translation. */
typedef const char *(*LbTranslate)(const char *text);

/* `xml` with the text of each translatable element translated, within its context if it has one.
 * The caller frees it. */
LB_MUST_CHECK char *lb_template_translate(const char *xml, LbTranslate translate, GError **error);
