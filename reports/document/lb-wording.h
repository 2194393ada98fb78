/* A document's texts: said in the report's one or two languages, and kept until it is freed. */
#pragma once

#include "document/lb-report-options.h"

typedef struct LbWording LbWording;

/* Until it is freed, this thread speaks the report's first language. */
LbWording *lb_wording_new(LbReportLanguage language);
void lb_wording_free(LbWording *self);

bool lb_wording_is_bilingual(const LbWording *self);

/* What the thread spoke before, for lb_language_override(). */
LbLanguage lb_wording_get_outer_language(const LbWording *self);

/* A copy that is safe in any file: a control character, which only a hand-edited profile can bring,
 * shows as U+FFFD. NULL for NULL and for "". */
const char *lb_wording_keep(LbWording *self, const char *text);

/* A text that is marked with N_(), in each language, with `separator` between two that differ. */
const char *lb_wording_say(LbWording *self, const char *separator, const char *text);

/* The same for a text that code puts together. `make_text` is an expression that is evaluated ONCE
 * FOR EACH LANGUAGE, while the thread speaks it. It gives a new string or NULL, which is taken
 * over. It must be safe to repeat, and must not itself say anything with `wording`, which is a
 * plain variable or member. */
#define LB_SAY_PER_LANGUAGE(wording, separator, make_text)                                         \
    lb_wording_end_saying(wording, separator,                                                      \
                          lb_wording_begin_saying(wording, make_text) ? (make_text) : NULL)

/* That macro's halves. The first returns whether it has turned to a second language. */
bool lb_wording_begin_saying(LbWording *self, char *first);
const char *lb_wording_end_saying(LbWording *self, const char *separator, char *second);
