#include "drawing/lb-outline.h"

#include <math.h>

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

    static const uint32_t fills[][4] = {{0x9BAE4E, 0xB9C873, 0x3C4046, 0x2E6B4A},
                                        {0xA9B0A9, 0xC6CCC4, 0x3C4046, 0x2E6B4A}};
    const double scale = get_scale(self);
    const double size = CLAMP(scale * 3200, 9, 26);

    for (int32_t i = LB_REGION_BOARD; i >= LB_REGION_ACTIVE; i--) {
        const LbRegion region = (LbRegion)i;
        const double width = measure(self->model, region, 0) * scale;
        const double height = measure(self->model, region, 1) * scale;
        const double inner = i > 0 ? measure(self->model, (LbRegion)(i - 1), 0) * scale : 0;
        const double band = i > 0 ? (width - inner) / 2 : MIN(width, 2.5 * size);
        const LbBox box = {(self->width - width) / 2, (self->height - height) / 2, band, height};

        lb_canvas_set_rgb(cr, fills[self->model->colour][region], 1);
        cairo_rectangle(cr, round(box.x), round(box.y), round(width), round(height));
        cairo_fill(cr);
        lb_canvas_set_rgb(cr, region >= LB_REGION_FRAME ? 0xFFFFFF : 0x1A2410, 0.8);
        lb_canvas_text(cr, find_zone(self->standard, region), MIN(size, band), true,
                       PANGO_ALIGN_CENTER, box);
    }
}

void lb_outline_mark(const LbOutline *self, cairo_t *cr, const int64_t place[2], bool defect,
                     const char *text)
{
    g_return_if_fail(self != NULL);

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
        cr, lb_outline_find_region(self->model, place) >= LB_REGION_FRAME ? 0xFFFFFF : 0x101010, 1);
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
    g_return_val_if_fail(model != NULL, (LbRegion){0});

    LbRegion region = LB_REGION_ACTIVE;

    while (region < LB_REGION_NONE && (2 * fabs((double)place[0]) > measure(model, region, 0) ||
                                       2 * fabs((double)place[1]) > measure(model, region, 1)))
        region++;
    return region;
}

LbRegion lb_outline_locate(const LbOutline *self, double x, double y, int64_t place[2])
{
    g_return_val_if_fail(self != NULL, (LbRegion){0});

    place[0] = llround((x - self->width / 2) / get_scale(self));
    place[1] = llround((y - self->height / 2) / get_scale(self));
    return lb_outline_find_region(self->model, place);
}
