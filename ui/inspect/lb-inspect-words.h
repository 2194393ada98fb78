/* What the Inspect page says in each phase. */
#pragma once

#include "session/lb-session-state.h"
#include "widgets/lb-tone.h"

/* Any of them may be NULL. */
typedef struct {
    char *title;
    char *message; /* In place of a picture. */
    LbTone tone;
    char *prompt;
    char *confirm; /* What the confirm key would confirm. */
    char *defect;
    const char *caution; /* About that defect. */
} LbInspectWords;

LbInspectWords lb_inspect_words_get(const LbSessionState *state);
void lb_inspect_words_clear(LbInspectWords *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LbInspectWords, lb_inspect_words_clear)

/* That the lot will be held and why, in one paragraph, or NULL. The caller frees it. */
char *lb_inspect_words_warn(const LbLot *lot);
