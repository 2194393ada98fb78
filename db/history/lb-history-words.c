#include "history/lb-history-words.h"

#include "sqlite/lb-ledger-private.h"

/* A lot's number, or the name of the lead who gave an order. */
static char *name_event(LbLedger *self, int64_t key)
{
    char *name = lb_db_get_text(
        &self->db,
        "SELECT coalesce((SELECT lot_no FROM lot WHERE id = history.lot), (SELECT who FROM seal "
        "JOIN entry ON entry.seq = entry_seq WHERE seal.entry = history.entry)) "
        "FROM history WHERE seq = ?",
        LB_VALUES(LB_INT(key)));

    return name != NULL ? name : g_strdup("");
}

char *lb_history_explain(LbLedger *self, const LbSwitching *state)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(state != NULL, NULL);

    g_autofree char *first = name_event(self, state->cause_keys[0]);
    g_autofree char *last = name_event(self, state->cause_keys[1]);

    switch (state->cause) {
    case LB_CAUSE_TWO_REJECTED:
        return g_strdup_printf(_("Tightened: lots %s and %s were rejected"), first, last);
    case LB_CAUSE_FIVE_ACCEPTED:
        return g_strdup_printf(
            _("Normal: five lots in a row, %s to %s, were accepted on tightened"), first, last);
    case LB_CAUSE_FIVE_REJECTED:
        return g_strdup_printf(_("Discontinued: lot %s was the fifth rejection on tightened"),
                               last);
    case LB_CAUSE_RESUMED:
        return g_strdup_printf(_("Tightened: %s recorded the corrective action"), last);
    case LB_CAUSE_APPROVED:
        return g_strdup_printf(_("Reduced: earned, and approved by %s"), last);
    case LB_CAUSE_REDUCED_REJECTED:
        return g_strdup_printf(_("Normal: lot %s was rejected on reduced"), last);
    case LB_CAUSE_REDUCED_MARGINAL:
        return g_strdup_printf(_("Normal: lot %s was accepted with a count between Ac and Re"),
                               last);
    case LB_CAUSE_ORDERED:
        return g_strdup_printf(_("Normal: ordered by %s"), last);
    default:
        return g_strdup(_("Normal: inspection starts here"));
    }
}

static void foresee_reduced(GString *text, const LbSwitching *state)
{
    const LbReducedCase weighed = lb_switching_weigh_reduced(state);

    if (weighed.earned)
        g_string_append(text, _("Reduced is earned and needs a lead's approval."));
    else if (weighed.lots < LB_SWITCH_RUN)
        g_string_append_printf(text, _("Reduced needs %d accepted lots in a row; so far %u."),
                               LB_SWITCH_RUN, weighed.lots);
    else if (weighed.limit == LB_LIMIT_TOO_FEW)
        g_string_append_printf(text, _("Reduced needs more than the %u units sampled in this run."),
                               weighed.units);
    else
        g_string_append_printf(text,
                               _("Reduced allows %d nonconforming in the last %u lots, not %u."),
                               weighed.limit, weighed.lots, weighed.nonconforming);
}

char *lb_history_foresee(const LbSwitching *state)
{
    g_return_val_if_fail(state != NULL, NULL);

    GString *text = g_string_new(NULL);

    if (state->discontinued) {
        g_string_append(text, _("Lots are refused until a lead records the corrective action."));
    } else if (state->severity == LB_SEVERITY_REDUCED) {
        g_string_append(text, _("A rejection, a count between Ac and Re, or a lead's order returns "
                                "it to normal."));
    } else if (state->severity == LB_SEVERITY_TIGHTENED) {
        g_string_append_printf(
            text,
            _("%u more accepted in a row return it to normal; %u more rejected discontinue it."),
            LB_SWITCH_WINDOW - state->run->len, LB_SWITCH_WINDOW - state->rejections);
    } else {
        if (state->rejections > 0 && state->since_rejection + 2 <= LB_SWITCH_WINDOW)
            g_string_append_printf(text, _("A rejection among the next %u lots tightens it."),
                                   LB_SWITCH_WINDOW - 1 - state->since_rejection);
        else
            g_string_append(text, _("Two rejections within five lots tighten it."));
        foresee_reduced(g_string_append_c(text, ' '), state);
    }
    return g_string_free(text, FALSE);
}
