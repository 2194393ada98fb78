#include "lb-test-rig.h"
#include "patterns/lb-glass-painter.h"

/* The 20x4's viewing area, 76 x 25.2 mm, at 20 pixels a millimetre. */
enum {
    WIDTH = 1520,
    HEIGHT = 504,
};

static uint32_t get_green(cairo_surface_t *surface, uint32_t x, uint32_t y)
{
    const uint32_t *pixels = (void *)cairo_image_surface_get_data(surface);

    return pixels[y * WIDTH + x] >> 8 & 0xFF;
}

static cairo_surface_t *paint(uint32_t x, uint32_t y, bool lit)
{
    g_autoptr(LbModel) model = lb_test_model(LB_TEST_20X4);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
    cairo_t *cr = cairo_create(surface);
    LbBitmap dots = {100, 32};

    lb_bitmap_set(&dots, x, y, true);
    lb_glass_paint(cr, model, &dots, lit, WIDTH, HEIGHT);
    cairo_destroy(cr);
    cairo_surface_flush(surface);
    return surface;
}

/* The 70.4 x 20.8 mm of dots are centred. A dot is 0.55 mm, at a pitch of 0.6 mm, and characters
 * are 3.55 and 5.35 mm apart. */
static void test_true_pitch(void)
{
    const uint32_t left = 56 + 71 + 2 * 12;
    const uint32_t top = 44 + 107 + 12;
    cairo_surface_t *surface = paint(7, 9, true);

    for (uint32_t pixel = 0; pixel < WIDTH * HEIGHT; pixel++)
        g_assert_cmpint(get_green(surface, pixel % WIDTH, pixel / WIDTH) < 100, ==,
                        pixel % WIDTH - left < 11 && pixel / WIDTH - top < 11);
    cairo_surface_destroy(surface);
}

static void test_backlight(void)
{
    cairo_surface_t *lit = paint(0, 0, true);
    cairo_surface_t *unlit = paint(0, 0, false);

    g_assert_cmpuint(get_green(lit, 5, 5), >, get_green(unlit, 5, 5) + 30);
    cairo_surface_destroy(lit);
    cairo_surface_destroy(unlit);
}

static void test_small_black_is_even(void)
{
    g_autoptr(LbModel) model = lb_test_model(LB_TEST_ST7920);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
    cairo_t *cr = cairo_create(surface);
    LbBitmap dots = {128, 64};

    memset(dots.dots, 1, sizeof dots.dots);
    lb_glass_paint(cr, model, &dots, true, 300, 170);
    cairo_destroy(cr);
    cairo_surface_flush(surface);
    for (uint32_t y = 20; y < 150; y++) {
        for (uint32_t x = 20; x < 280; x++)
            g_assert_cmpuint(get_green(surface, x, y), ==, get_green(surface, 20, 20));
    }
    cairo_surface_destroy(surface);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/glass-painter/true-pitch", test_true_pitch);
    g_test_add_func("/glass-painter/backlight", test_backlight);
    g_test_add_func("/glass-painter/small-black", test_small_black_is_even);
    return g_test_run();
}
