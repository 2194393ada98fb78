#include "lcd/lb-frame.h"

bool lb_bitmap_get(const LbBitmap *self, uint32_t x, uint32_t y)
{
    g_return_val_if_fail(self != NULL, false);

    return x < self->width && y < self->height && self->dots[y * self->width + x] != 0;
}

void lb_bitmap_set(LbBitmap *self, uint32_t x, uint32_t y, bool on)
{
    g_return_if_fail(self != NULL);

    if (x < self->width && y < self->height)
        self->dots[y * self->width + x] = on;
}

bool lb_bitmap_equal(const LbBitmap *a, const LbBitmap *b)
{
    g_return_val_if_fail(a != NULL, false);
    g_return_val_if_fail(b != NULL, false);

    return a->width == b->width && a->height == b->height &&
           memcmp(a->dots, b->dots, (size_t)a->width * a->height) == 0;
}
