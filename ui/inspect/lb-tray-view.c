#include "inspect/lb-tray-view.h"

#include "base/lb-decimal.h"
#include "drawing/lb-canvas.h"

#include <math.h>

#define ACCENT 0x3584E4

struct _LbTrayView {
    GtkDrawingArea parent;
    LbPacking packing;
    uint32_t position;
};

G_DEFINE_FINAL_TYPE(LbTrayView, lb_tray_view, GTK_TYPE_DRAWING_AREA)

/* Cells in rows, one of them marked and, with `numbered`, bearing its number. */
static void draw_cells(cairo_t *cr, LbBox box, uint32_t count, uint32_t across, uint32_t marked,
                       bool numbered)
{
    const uint32_t rows = (count + across - 1) / across;
    const double width = box.width / across;
    const double height = box.height / rows;
    const double gap = MIN(2, MIN(width, height) / 3);

    for (uint32_t i = 0; i < count; i++) {
        const uint32_t row = i / across;
        const LbBox cell = {round(box.x + i % across * width), round(box.y + row * height),
                            floor(width) - gap, floor(height) - gap};

        lb_canvas_set_rgb(cr, i == marked ? ACCENT : lb_theme_get_ink(), i == marked ? 1 : 0.16);
        cairo_rectangle(cr, cell.x, cell.y, cell.width, cell.height);
        cairo_fill(cr);
        lb_canvas_set_rgb(cr, 0xFFFFFF, 1);
        if (numbered && i == marked)
            lb_canvas_text(cr, lb_decimal_format(i + 1, 0).text,
                           MIN(cell.height * 0.75, cell.width * 0.7), true, PANGO_ALIGN_CENTER,
                           cell);
    }
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, void *data G_GNUC_UNUSED)
{
    const LbTrayView *self = LB_TRAY_VIEW(area);
    const LbPacking *packing = &self->packing;

    if (self->position == 0)
        return;

    const LbPlace place = lb_packing_locate(packing, self->position);
    const double side = width * 0.28;

    draw_cells(cr, (LbBox){0, 0, side, height}, packing->stacks * packing->trays, packing->stacks,
               (place.tray - 1) * packing->stacks + place.stack - 1, false);
    draw_cells(cr, (LbBox){side + 10, 0, width - side - 10, height}, packing->pockets,
               packing->across, place.pocket - 1, true);
}

static void lb_tray_view_class_init(LbTrayViewClass *class)
{
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void lb_tray_view_init(LbTrayView *self)
{
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
}

void lb_tray_view_show(LbTrayView *self, const LbPacking *packing, uint32_t position)
{
    g_return_if_fail(LB_IS_TRAY_VIEW(self));
    g_return_if_fail(packing != NULL);

    if (position == self->position && memcmp(packing, &self->packing, sizeof *packing) == 0)
        return;
    self->packing = *packing;
    self->position = position;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}
