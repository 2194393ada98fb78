/* The colours in which a state is shown. Each comes with a word or a shape, never alone. */
#pragma once

#include "sampling/lb-plan.h"

typedef enum {
    LB_TONE_NONE,
    LB_TONE_PLAIN,
    LB_TONE_GOOD,
    LB_TONE_WARN,
    LB_TONE_BAD,
} LbTone;

static inline LbTone lb_tone_for_verdict(LbVerdict verdict)
{
    if (verdict == LB_VERDICT_REJECT)
        return LB_TONE_BAD;
    return verdict == LB_VERDICT_ACCEPT ? LB_TONE_GOOD : LB_TONE_PLAIN;
}
