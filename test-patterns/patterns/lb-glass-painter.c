#include "patterns/lb-glass-painter.h"

#include <math.h>

/* In pixels. Under it, the gaps between dots would look like broken lines. */
#define LEAST_PITCH_FOR_GAPS 4

typedef struct {
    double red;
    double green;
    double blue;
} Colour;

/* By LbGlassColour: unlit, then with a yellow-green backlight. */
static const Colour backgrounds[][2] = {
    {{0.60, 0.66, 0.33}, {0.67, 0.82, 0.16}},
    {{0.68, 0.71, 0.68}, {0.70, 0.80, 0.42}},
};
static const Colour inks[] = {{0.07, 0.13, 0.09}, {0.08, 0.11, 0.24}};

/* Each dot is snapped to whole pixels, with the same gap after it: anything finer beats against
 * the screen's own grid and looks like the very stripes that the operator is looking for. */
static void find_edges(const LbModel *model, size_t axis, uint32_t index, double origin,
                       double scale, double edges[2])
{
    const int64_t start = lb_model_locate_dot(model, axis, index);
    const int64_t pitch = model->dot_pitch[axis];
    const double gap = (double)(pitch - model->dot_size[axis]) * scale;

    edges[0] = round(origin + (double)start * scale);
    edges[1] = round(origin + (double)(start + pitch) * scale) - edges[0];
    if ((double)MIN(model->dot_pitch[0], model->dot_pitch[1]) * scale >= LEAST_PITCH_FOR_GAPS)
        edges[1] -= gap >= 1 ? round(gap) : gap;
}

static void paint_dots(cairo_t *cr, const LbModel *model, const LbBitmap *dots, bool on,
                       const double origin[2], double scale)
{
    double across[2];
    double down[2];

    for (uint32_t y = 0; y < model->panel.height; y++) {
        find_edges(model, 1, y, origin[1], scale, down);
        for (uint32_t x = 0; x < model->panel.width; x++) {
            if (lb_bitmap_get(dots, x, y) != on)
                continue;
            find_edges(model, 0, x, origin[0], scale, across);
            cairo_rectangle(cr, across[0], down[0], across[1], down[1]);
        }
        cairo_fill(cr);
    }
}

void lb_glass_paint(cairo_t *cr, const LbModel *model, const LbBitmap *dots, bool lit, double width,
                    double height)
{
    g_return_if_fail(cr != NULL);
    g_return_if_fail(model != NULL);
    g_return_if_fail(dots != NULL);

    const Colour *background = &backgrounds[model->colour][lit];
    const Colour *ink = &inks[model->colour];
    const double size[2] = {(double)lb_model_measure_glass(model, 0),
                            (double)lb_model_measure_glass(model, 1)};
    const double scale = MIN(width / size[0], height / size[1]);
    const double origin[2] = {(width - (double)lb_model_measure_dots(model, 0) * scale) / 2,
                              (height - (double)lb_model_measure_dots(model, 1) * scale) / 2};

    cairo_set_source_rgb(cr, background->red, background->green, background->blue);
    cairo_rectangle(cr, round((width - size[0] * scale) / 2), round((height - size[1] * scale) / 2),
                    round(size[0] * scale), round(size[1] * scale));
    cairo_fill(cr);
    cairo_set_source_rgba(cr, ink->red, ink->green, ink->blue, 0.07);
    paint_dots(cr, model, dots, false, origin, scale);
    cairo_set_source_rgb(cr, ink->red, ink->green, ink->blue);
    paint_dots(cr, model, dots, true, origin, scale);
}
