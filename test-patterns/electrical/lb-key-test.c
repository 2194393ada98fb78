#include "electrical/lb-key-test.h"

#include "electrical/lb-diagnosis.h"

void lb_key_test_feed(LbKeyTest *self, uint32_t keys)
{
    g_return_if_fail(self != NULL);

    if (lb_key_test_is_done(self))
        return;
    self->passed += self->down && keys == 0;
    self->down = keys == 1U << self->passed && (self->down || self->last == 0);
    self->last = keys;
}

bool lb_key_test_is_done(const LbKeyTest *self)
{
    g_return_val_if_fail(self != NULL, false);

    return self->passed == LB_KEY_COUNT;
}

/* The key that is down, else the one that is awaited. From 0. */
static uint32_t find_key(const LbKeyTest *self)
{
    return self->last != 0 ? (uint32_t)g_bit_nth_lsf(self->last, -1) : self->passed;
}

char *lb_key_test_prompt(const LbKeyTest *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    if (lb_key_test_is_done(self))
        return g_strdup(_("All four keys work."));
    return g_strdup_printf(self->last != 0 ? _("Let go of key S%u.")
                                           : _("Press key S%u on the module."),
                           find_key(self) + 1);
}

char *lb_key_test_diagnose(const LbKeyTest *self, const LbModel *model)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(model != NULL, NULL);

    const uint32_t key = find_key(self);
    const uint32_t pins = LB_PIN(LB_SIGNAL_KPA1 + key) |
                          LB_PIN(LB_SIGNAL_KPA1 + (key + LB_KEY_COUNT - 1) % LB_KEY_COUNT);

    return g_strdup_printf(self->last != 0 ? _("Key S%u (%s) stays down")
                                           : _("Key S%u (%s) does not close"),
                           key + 1, LB_PINS_TEXT(model, pins));
}
