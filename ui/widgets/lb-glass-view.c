#include "widgets/lb-glass-view.h"

#include "patterns/lb-glass-painter.h"

struct _LbGlassView {
    GtkDrawingArea parent;
    LbModel *model;
    LbBitmap dots;
    bool lit;
};

G_DEFINE_FINAL_TYPE(LbGlassView, lb_glass_view, GTK_TYPE_DRAWING_AREA)

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, void *data G_GNUC_UNUSED)
{
    const LbGlassView *self = LB_GLASS_VIEW(area);

    if (self->model != NULL)
        lb_glass_paint(cr, self->model, &self->dots, self->lit, width, height);
}

static void finalize(GObject *object)
{
    g_clear_pointer(&LB_GLASS_VIEW(object)->model, lb_model_unref);
    G_OBJECT_CLASS(lb_glass_view_parent_class)->finalize(object);
}

static void lb_glass_view_class_init(LbGlassViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void lb_glass_view_init(LbGlassView *self)
{
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
}

void lb_glass_view_show(LbGlassView *self, LbModel *model, const LbBitmap *dots, bool lit)
{
    g_return_if_fail(LB_IS_GLASS_VIEW(self));

    static const LbBitmap blank;

    dots = dots != NULL ? dots : &blank;
    if (model == self->model && lit == self->lit && lb_bitmap_equal(dots, &self->dots))
        return;
    if (model != NULL)
        lb_model_ref(model);
    g_clear_pointer(&self->model, lb_model_unref);
    self->model = model;
    self->dots = *dots;
    self->lit = lit;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}
