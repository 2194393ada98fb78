#include "drawing/lb-outline.h"

#include <math.h>

/* From the inside out. */
static const LbRegion layers[] = {LB_REGION_ACTIVE, LB_REGION_GLASS, LB_REGION_FRAME,
                                  LB_REGION_BOARD};

static bool is_glass(LbRegion region)
{
    return region == LB_REGION_ACTIVE || region == LB_REGION_GLASS;
}

static uint32_t get_fill(const LbModel *model, LbRegion region)
{
    const bool grey = model->colour == LB_COLOUR_GREY;

    switch (region) {
    case LB_REGION_ACTIVE:
        return grey ? 0xA9B0A9 : 0x9BAE4E;
    case LB_REGION_GLASS:
        return grey ? 0xC6CCC4 : 0xB9C873;
    case LB_REGION_FRAME:
        return 0x3C4046;
    default:
        return 0x2E6B4A;
    }
}

static double measure(const LbModel *model, LbRegion region, size_t axis)
{
    const double glass = (double)lb_model_measure_glass(model, axis);
    const double board = MAX((double)model->outline[axis], glass + 12000);

    switch (region) {
    case LB_REGION_ACTIVE:
        return (double)lb_model_measure_dots(model, axis);
    case LB_REGION_GLASS:
        return glass;
    case LB_REGION_FRAME:
        return glass + MIN((board - glass) / 2, 10000);
    default:
        return board;
    }
}

static double get_scale(const LbOutline *self)
{
    return MIN((self->width - 2) / measure(self->model, LB_REGION_BOARD, 0),
               (self->height - 2) / measure(self->model, LB_REGION_BOARD, 1));
}

static const char *find_zone(const LbStandard *standard, LbRegion region)
{
    for (size_t i = 0; i < standard->zones->len; i++) {
        const LbZone *zone = standard->zones->pdata[i];

        if (zone->region == region)
            return zone->id;
    }
    return "";
}

void lb_outline_paint(const LbOutline *self, cairo_t *cr)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(cr != NULL);

    const double scale = get_scale(self);
    const double size = CLAMP(scale * 3200, 9, 26);

    for (size_t i = G_N_ELEMENTS(layers); i-- > 0;) {
        const LbRegion region = layers[i];
        const double width = measure(self->model, region, 0) * scale;
        const double height = measure(self->model, region, 1) * scale;
        const double inner = i > 0 ? measure(self->model, layers[i - 1], 0) * scale : 0;
        const double band = i > 0 ? (width - inner) / 2 : MIN(width, 2.5 * size);
        const LbBox box = {(self->width - width) / 2, (self->height - height) / 2, band, height};

        lb_canvas_set_rgb(cr, get_fill(self->model, region), 1);
        cairo_rectangle(cr, round(box.x), round(box.y), round(width), round(height));
        cairo_fill(cr);
        lb_canvas_set_rgb(cr, is_glass(region) ? 0x1A2410 : 0xFFFFFF, 0.8);
        lb_canvas_text(cr, find_zone(self->standard, region), MIN(size, band), true,
                       PANGO_ALIGN_CENTER, box);
    }
}

void lb_outline_mark(const LbOutline *self, cairo_t *cr, const int64_t place[2], bool defect,
                     const char *text)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(cr != NULL);
    g_return_if_fail(place != NULL);

    const double x = self->width / 2 + (double)place[0] * get_scale(self);
    const double y = self->height / 2 + (double)place[1] * get_scale(self);
    const double radius = CLAMP(self->width / 70, 5, 12);

    cairo_new_path(cr);
    cairo_arc(cr, x, y, radius, 0, 2 * G_PI);
    lb_canvas_set_rgb(cr, defect ? 0xD01818 : 0xFFFFFF, defect ? 1 : 0.35);
    cairo_fill_preserve(cr);
    lb_canvas_set_rgb(cr, defect ? 0xFFFFFF : 0x10306B, 1);
    cairo_set_line_width(cr, 2);
    cairo_stroke(cr);
    lb_canvas_set_rgb(
        cr, is_glass(lb_outline_find_region(self->model, place)) ? 0x101010 : 0xFFFFFF, 1);
    if (text != NULL)
        lb_canvas_text(cr, text, radius * 1.8, true, PANGO_ALIGN_LEFT,
                       (LbBox){x + radius + 3, y - radius, radius * 12, 2 * radius});
}

void lb_outline_mark_entries(const LbOutline *self, cairo_t *cr, const GPtrArray *entries,
                             bool with_unit)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(cr != NULL);
    g_return_if_fail(entries != NULL);

    for (size_t i = 0; i < entries->len; i++) {
        const LbEntry *entry = entries->pdata[i];

        if (entry->finding == NULL || entry->withdrawn_by != NULL ||
            entry->finding->place[0] == LB_UNSET)
            continue;

        g_autofree char *text = with_unit ? g_strdup_printf("#%u", entry->unit) : NULL;

        lb_outline_mark(self, cr, entry->finding->place, lb_entry_is_defect(entry), text);
    }
}

LbRegion lb_outline_find_region(const LbModel *model, const int64_t place[2])
{
    g_return_val_if_fail(model != NULL, LB_REGION_NONE);
    g_return_val_if_fail(place != NULL, LB_REGION_NONE);

    for (size_t i = 0; i < G_N_ELEMENTS(layers); i++) {
        if (2 * fabs((double)place[0]) <= measure(model, layers[i], 0) &&
            2 * fabs((double)place[1]) <= measure(model, layers[i], 1))
            return layers[i];
    }
    return LB_REGION_NONE;
}

LbRegion lb_outline_locate(const LbOutline *self, double x, double y, int64_t place[2])
{
    g_return_val_if_fail(self != NULL, LB_REGION_NONE);
    g_return_val_if_fail(place != NULL, LB_REGION_NONE);

    place[0] = llround((x - self->width / 2) / get_scale(self));
    place[1] = llround((y - self->height / 2) / get_scale(self));
    return lb_outline_find_region(self->model, place);
}
