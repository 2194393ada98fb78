/* A model's first real module settles what its datasheets leave open: first by read-back, then by
 * asking which of several pictures the glass shows. The answers are keys of [controller]. */
#pragma once

#include "fixture/lb-fixture.h"
#include "fixture/lb-pins.h"

/* What read-back found. A NULL value means that the question does not arise. */
typedef struct {
    bool ran; /* False on a fixture that cannot read. */
    uint32_t dummy_reads;
    const char *half_select; /* If the profile's must change; which half is left stays open. */
    const char *status_polarity;
} LbFirstArticleProbe;

/* Fails if the module does not answer in any known way. */
LB_MUST_CHECK bool lb_first_article_probe(LbPins *pins, const LbFixture *fixture,
                                          const LbModel *model, LbFirstArticleProbe *probe,
                                          GError **error);

void lb_first_article_apply_probe(GString *profile, const LbModel *model,
                                  const LbFirstArticleProbe *probe);

typedef struct {
    const char *key;       /* NULL for the last question, which only confirms the picture. */
    const char *values[5]; /* Ended by NULL. */
    const char *pattern;   /* What the module is sent. */
    const char *question;  /* Marked for translation. */
} LbQuestion;

/* The model's questions in order; NULL after the last. */
const LbQuestion *lb_first_article_get_question(const LbModel *model, uint32_t index);

/* What the glass shows for the question if `value` is the truth while `model` drives it. */
LB_MUST_CHECK bool lb_first_article_predict(const LbModel *model, const LbQuestion *question,
                                            const char *value, LbBitmap *glass, GError **error);

/* Marks the profile as confirmed today by `who`. */
void lb_first_article_sign(GString *profile, const LbModel *model, const LbFirstArticleProbe *probe,
                           const char *who);
