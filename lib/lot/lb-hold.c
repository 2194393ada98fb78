#include "lot/lb-hold.h"

#include "base/lb-text.h"

static const char *const names[LB_HOLD_COUNT] = {
    [LB_HOLD_REJECTED] = "rejected",   [LB_HOLD_DEFECTS_SEEN] = "defects-seen",
    [LB_HOLD_WITHDRAWN] = "withdrawn", [LB_HOLD_PRESENTED_BEFORE] = "presented-before",
    [LB_HOLD_DISPUTED] = "disputed",
};

const char *lb_hold_name(LbHold hold)
{
    g_return_val_if_fail(hold < LB_HOLD_COUNT, NULL);

    return names[hold];
}

LbHold lb_hold_find(const char *name)
{
    return (LbHold)lb_text_find(names, LB_HOLD_COUNT, name);
}

char *lb_holds_format(uint32_t holds)
{
    GString *text = g_string_new(NULL);

    for (LbHold hold = 0; hold < LB_HOLD_COUNT; hold++) {
        if ((holds & LB_HOLD_BIT(hold)) != 0)
            lb_text_append(text, " ", names[hold]);
    }
    return g_string_free(text, FALSE);
}

uint32_t lb_holds_parse(const char *text)
{
    g_auto(GStrv) words = g_strsplit(text != NULL ? text : "", " ", -1);
    uint32_t holds = 0;

    /* A name that is not known sets the bit after the last, and so still holds the lot. */
    for (size_t i = 0; words[i] != NULL; i++)
        holds |= *words[i] != '\0' ? LB_HOLD_BIT(lb_hold_find(words[i])) : 0;
    return holds;
}

uint32_t lb_holds_weigh(const LbClassDefects *defects, uint32_t re)
{
    g_return_val_if_fail(defects != NULL, LB_HOLD_BIT(LB_HOLD_REJECTED));

    if (defects->counted >= re)
        return LB_HOLD_BIT(LB_HOLD_REJECTED);
    if (defects->seen >= re)
        return LB_HOLD_BIT(LB_HOLD_DEFECTS_SEEN);
    return defects->ever_seen >= re ? LB_HOLD_BIT(LB_HOLD_WITHDRAWN) : 0;
}
