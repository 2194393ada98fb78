/* The pages of one step: those of each pattern that it names, in order. */
#pragma once

#include "profile/lb-model.h"

#define LB_PATTERN_TEXT "text"

typedef struct LbPages LbPages;

/* `step` is pattern names joined by "+". `text`, unless NULL, is what the pattern "text" shows.
 * Fails for a pattern or a character that the model cannot show. `model` must outlive the pages. */
LB_MUST_CHECK LbPages *lb_pages_new(const LbModel *model, const char *step, const char *text,
                                    GError **error);
void lb_pages_free(LbPages *self);

uint32_t lb_pages_count(const LbPages *self);
void lb_pages_draw(const LbPages *self, uint32_t page, LbFrame *frame);

/* Of the pattern to which the page belongs, in the current language. */
const char *lb_pages_get_title(const LbPages *self, uint32_t page);
const char *lb_pages_get_prompt(const LbPages *self, uint32_t page);

/* The names of all the patterns that the model can show. The caller frees them. */
GStrv lb_pages_list_patterns(const LbModel *model);

/* Whether any model has a built-in pattern of this name. */
bool lb_pages_is_built_in(const char *name);

/* How many dots the model's routine never shows on, and how many never off. */
void lb_pages_count_unshown(const LbModel *model, uint32_t *never_on, uint32_t *never_off);

/* Those counts as a sentence. The caller frees it. */
char *lb_pages_describe_coverage(uint32_t never_on, uint32_t never_off);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbPages, lb_pages_free)
