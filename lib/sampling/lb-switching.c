#include "sampling/lb-switching.h"

#include "base/lb-text.h"

static const char *const event_names[LB_EVENT_COUNT] = {
    [LB_EVENT_ACCEPTED] = "accepted",         [LB_EVENT_MARGINAL] = "marginal",
    [LB_EVENT_REJECTED] = "rejected",         [LB_EVENT_APPROVE_REDUCED] = "approve-reduced",
    [LB_EVENT_ORDER_NORMAL] = "order-normal", [LB_EVENT_RESUME] = "resume",
};

/* Table VIII: the fewest units of a row, the first AQL that has a number, and the numbers. */
static const struct {
    uint32_t units;
    LbAql first;
    uint32_t count;
    int16_t limits[12];
} limit_rows[] = {
    {20, 15, 6, {0, 0, 2, 4, 8, 14}},
    {30, 14, 7, {0, 0, 1, 3, 7, 13, 22}},
    {50, 13, 8, {0, 0, 2, 3, 7, 14, 25, 40}},
    {80, 12, 9, {0, 0, 2, 4, 7, 14, 24, 42, 68}},
    {130, 11, 10, {0, 0, 2, 4, 7, 13, 25, 42, 72, 115}},
    {200, 10, 11, {0, 0, 2, 4, 8, 14, 22, 40, 68, 115, 181}},
    {320, 9, 11, {0, 0, 1, 4, 8, 14, 24, 39, 68, 113, 189}},
    {500, 8, 11, {0, 0, 2, 3, 7, 14, 25, 40, 63, 110, 181}},
    {800, 7, 11, {0, 0, 2, 4, 7, 14, 24, 42, 68, 105, 181}},
    {1250, 6, 11, {0, 0, 2, 4, 7, 13, 24, 40, 69, 110, 169}},
    {2000, 5, 11, {0, 0, 2, 4, 8, 14, 22, 40, 68, 115, 181}},
    {3150, 4, 11, {0, 0, 1, 4, 8, 14, 24, 38, 67, 111, 186}},
    {5000, 3, 11, {0, 0, 2, 3, 7, 14, 25, 40, 63, 110, 181}},
    {8000, 2, 11, {0, 0, 2, 4, 7, 14, 24, 42, 68, 105, 181}},
    {12500, 1, 11, {0, 0, 2, 4, 7, 13, 24, 40, 69, 110, 169}},
    {20000, 0, 11, {0, 0, 2, 4, 8, 14, 22, 40, 68, 115, 181}},
    {31500, 0, 10, {0, 1, 4, 8, 14, 24, 38, 67, 111, 186}},
    {50000, 0, 10, {2, 3, 7, 14, 25, 40, 63, 110, 181, 301}},
};

int32_t lb_limit_number(uint32_t units, LbAql aql)
{
    int32_t limit = LB_LIMIT_TOO_FEW;

    for (size_t i = 0; i < G_N_ELEMENTS(limit_rows) && units >= limit_rows[i].units; i++) {
        if (aql >= limit_rows[i].first && aql - limit_rows[i].first < limit_rows[i].count)
            limit = limit_rows[i].limits[aql - limit_rows[i].first];
    }
    return limit;
}

const char *lb_event_name(LbEventKind kind)
{
    return event_names[kind];
}

LbEventKind lb_event_find(const char *name)
{
    return (LbEventKind)lb_text_find(event_names, LB_EVENT_COUNT, name);
}

bool lb_event_is_lot(LbEventKind kind)
{
    return kind == LB_EVENT_ACCEPTED || kind == LB_EVENT_MARGINAL || kind == LB_EVENT_REJECTED;
}

void lb_switching_init(LbSwitching *self, LbAql aql)
{
    g_return_if_fail(self != NULL);

    *self = (LbSwitching){.aql = aql, .run = g_array_new(FALSE, FALSE, sizeof(LbEvent))};
}

void lb_switching_clear(LbSwitching *self)
{
    g_return_if_fail(self != NULL);

    g_clear_pointer(&self->run, g_array_unref);
}

LbReducedCase lb_switching_weigh_reduced(const LbSwitching *self)
{
    g_return_val_if_fail(self != NULL, (LbReducedCase){0});

    LbReducedCase weighed = {.limit = LB_LIMIT_TOO_FEW};

    while (weighed.lots < self->run->len &&
           (weighed.lots < LB_SWITCH_RUN || weighed.limit == LB_LIMIT_TOO_FEW)) {
        const LbEvent *lot = &g_array_index(self->run, LbEvent, self->run->len - ++weighed.lots);

        weighed.units += lot->n;
        weighed.nonconforming += lot->nonconforming;
        weighed.limit = lb_limit_number(weighed.units, self->aql);
    }
    weighed.earned = self->severity == LB_SEVERITY_NORMAL && weighed.lots >= LB_SWITCH_RUN &&
                     (int64_t)weighed.nonconforming <= weighed.limit;
    return weighed;
}

LbSeverity lb_switching_apply(LbSeverity standing, bool resubmitted)
{
    return resubmitted && standing == LB_SEVERITY_REDUCED ? LB_SEVERITY_NORMAL : standing;
}

bool lb_switching_allows(const LbSwitching *self, LbEventKind order)
{
    g_return_val_if_fail(self != NULL, false);

    switch (order) {
    case LB_EVENT_APPROVE_REDUCED:
        return lb_switching_weigh_reduced(self).earned;
    case LB_EVENT_ORDER_NORMAL:
        return self->severity == LB_SEVERITY_REDUCED;
    case LB_EVENT_RESUME:
        return self->discontinued;
    default:
        return false;
    }
}

static bool change(LbSwitching *self, LbSeverity severity, LbCause cause, int64_t first,
                   int64_t last)
{
    g_array_set_size(self->run, 0);
    *self = (LbSwitching){.aql = self->aql,
                          .severity = severity,
                          .discontinued = cause == LB_CAUSE_FIVE_REJECTED,
                          .cause = cause,
                          .cause_keys = {first, last},
                          .run = self->run};
    return true;
}

static bool feed_order(LbSwitching *self, const LbEvent *event)
{
    if (!lb_switching_allows(self, event->kind))
        return false;
    if (event->kind == LB_EVENT_APPROVE_REDUCED)
        return change(self, LB_SEVERITY_REDUCED, LB_CAUSE_APPROVED, event->key, event->key);
    if (event->kind == LB_EVENT_ORDER_NORMAL)
        return change(self, LB_SEVERITY_NORMAL, LB_CAUSE_ORDERED, event->key, event->key);
    return change(self, LB_SEVERITY_TIGHTENED, LB_CAUSE_RESUMED, event->key, event->key);
}

static bool feed_rejection(LbSwitching *self, int64_t key)
{
    if (self->severity == LB_SEVERITY_REDUCED)
        return change(self, LB_SEVERITY_NORMAL, LB_CAUSE_REDUCED_REJECTED, key, key);
    if (self->severity == LB_SEVERITY_NORMAL && self->rejections > 0 &&
        self->since_rejection + 2 <= LB_SWITCH_WINDOW)
        return change(self, LB_SEVERITY_TIGHTENED, LB_CAUSE_TWO_REJECTED, self->last_rejection,
                      key);
    if (++self->rejections == LB_SWITCH_WINDOW && self->severity == LB_SEVERITY_TIGHTENED)
        return change(self, LB_SEVERITY_TIGHTENED, LB_CAUSE_FIVE_REJECTED, key, key);
    self->since_rejection = 0;
    self->last_rejection = key;
    g_array_set_size(self->run, 0);
    return false;
}

bool lb_switching_feed(LbSwitching *self, const LbEvent *event)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(event != NULL, false);

    if (!lb_event_is_lot(event->kind))
        return feed_order(self, event);
    if (self->discontinued)
        return false;
    if (event->kind == LB_EVENT_REJECTED)
        return feed_rejection(self, event->key);
    if (self->severity == LB_SEVERITY_REDUCED)
        return event->kind == LB_EVENT_MARGINAL &&
               change(self, LB_SEVERITY_NORMAL, LB_CAUSE_REDUCED_MARGINAL, event->key, event->key);
    /* A lot that was opened before the change passed an easier plan, which proves nothing here. */
    if (!lb_severity_covers(event->severity, self->severity))
        return false;
    self->since_rejection++;
    g_array_append_val(self->run, *event);
    return self->severity == LB_SEVERITY_TIGHTENED && self->run->len == LB_SWITCH_WINDOW &&
           change(self, LB_SEVERITY_NORMAL, LB_CAUSE_FIVE_ACCEPTED,
                  g_array_index(self->run, LbEvent, 0).key, event->key);
}
