/* A powered module. It is on from lb_display_new() to lb_display_free(), so a g_autoptr makes
 * every way out of a function switch it off. Any failure switches it off as well. */
#pragma once

#include "fixture/lb-fixture.h"

typedef struct LbDisplay LbDisplay;

/* Refuses a model that the fixture would harm. Otherwise switches the supply on and waits for the
 * controller, without sending it anything. The arguments must outlive the display. */
LB_MUST_CHECK LbDisplay *lb_display_new(LbPins *pins, const LbFixture *fixture,
                                        const LbModel *model, GError **error);
void lb_display_free(LbDisplay *self);

/* Resets and initialises the controller, and lights the backlight. */
LB_MUST_CHECK bool lb_display_start(LbDisplay *self, GError **error);

/* Returns once the controller has taken all of it. */
LB_MUST_CHECK bool lb_display_show(LbDisplay *self, const LbFrame *frame, GError **error);

/* Bit n is set while key S(n + 1) is down. */
LB_MUST_CHECK bool lb_display_scan_keys(LbDisplay *self, uint32_t *keys, GError **error);

/* Owned by the display. */
LbBus *lb_display_get_bus(LbDisplay *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbDisplay, lb_display_free)
