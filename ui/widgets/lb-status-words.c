#include "widgets/lb-status-words.h"

#include "lot/lb-describe.h"
#include "lot/lb-goods-words.h"

static bool will_be_held(const LbGoods *goods)
{
    return goods->status == LB_STATUS_OPEN && goods->holds != 0;
}

const char *lb_status_title(const LbGoods *goods)
{
    g_return_val_if_fail(goods != NULL, NULL);

    return will_be_held(goods) ? _("Will be held") : lb_describe_status(goods->status);
}

LbTone lb_status_get_tone(const LbGoods *goods)
{
    static const LbTone tones[LB_STATUS_COUNT] = {
        [LB_STATUS_OPEN] = LB_TONE_PLAIN,    [LB_STATUS_VOID] = LB_TONE_PLAIN,
        [LB_STATUS_RELEASED] = LB_TONE_GOOD, [LB_STATUS_HELD] = LB_TONE_WARN,
        [LB_STATUS_BLOCKED] = LB_TONE_BAD,   [LB_STATUS_SPLIT] = LB_TONE_WARN,
    };

    g_return_val_if_fail(goods != NULL, LB_TONE_BAD);

    return tones[will_be_held(goods) ? LB_STATUS_HELD : goods->status];
}

char *lb_status_explain(const LbGoods *goods, LbVerdict verdict)
{
    g_return_val_if_fail(goods != NULL, NULL);

    const bool judged = verdict != LB_VERDICT_OPEN && goods->status != LB_STATUS_VOID;
    GString *text = g_string_new(judged ? lb_describe_verdict(verdict) : NULL);

    for (LbHold hold = 0; hold < LB_HOLD_COUNT; hold++) {
        if ((goods->holds & LB_HOLD_BIT(hold)) != 0 && !(judged && hold == LB_HOLD_REJECTED))
            lb_text_append(text, " · ", lb_hold_title(hold));
    }
    return g_string_free(text, FALSE);
}
