#include "lcd/lb-frame.h"

bool lb_bitmap_get(const LbBitmap *self, uint32_t x, uint32_t y)
{
    return x < self->width && y < self->height && self->dots[y * self->width + x] != 0;
}

void lb_bitmap_set(LbBitmap *self, uint32_t x, uint32_t y, bool on)
{
    if (x < self->width && y < self->height)
        self->dots[y * self->width + x] = on;
}

bool lb_bitmap_equal(const LbBitmap *a, const LbBitmap *b)
{
    return a->width == b->width && a->height == b->height &&
           memcmp(a->dots, b->dots, (size_t)a->width * a->height) == 0;
}
