/* What each built-in pattern must put on the glass, worked out without the code that draws it. */
#pragma once

#include "profile/lb-model.h"

uint32_t expected_count_pages(const LbPanel *panel, const char *pattern);

/* Fails the test unless `glass` is that page of the pattern. The pattern "text" says "Lot 12". */
void expected_assert_page(const LbModel *model, const char *pattern, uint32_t page,
                          const LbBitmap *glass);

/* Likewise for a page of text, whose rows are separated by line breaks and cut to the glass. */
void expected_assert_text(const LbPanel *panel, const char *text, const LbBitmap *glass);
