#include "inspect/lb-sample-view.h"

#include "drawing/lb-canvas.h"
#include "lot/lb-walk.h"

#include <math.h>

struct _LbSampleView {
    GtkDrawingArea parent;
    LbSession *session; /* Outlived by the page that owns both. */
};

G_DEFINE_FINAL_TYPE(LbSampleView, lb_sample_view, GTK_TYPE_DRAWING_AREA)

/* The fewest columns with which all units fit. */
static uint32_t count_columns(uint32_t n, double width, double height)
{
    uint32_t columns = 5;

    while (ceil((double)n / columns) * width / columns > MAX(height, 1))
        columns++;
    return columns;
}

/* In a unit square. A shape as well as a colour tells each outcome. */
static void draw_mark(cairo_t *cr, const LbUnit *unit, bool done, uint32_t ink)
{
    static const double tick[] = {0.24, 0.52, 0.43, 0.7, 0.76, 0.3};

    cairo_set_line_width(cr, 0.13);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    if (unit->outcome == LB_OUTCOME_FAIL) {
        lb_canvas_set_rgb(cr, 0xE01B24, 1);
        cairo_move_to(cr, 0.28, 0.28);
        cairo_line_to(cr, 0.72, 0.72);
        cairo_move_to(cr, 0.72, 0.28);
        cairo_line_to(cr, 0.28, 0.72);
    } else if (done) {
        lb_canvas_set_rgb(cr, 0x26A269, 1);
        for (size_t i = 0; i < G_N_ELEMENTS(tick); i += 2)
            cairo_line_to(cr, tick[i], tick[i + 1]);
    } else if (unit->test_open || unit->undecided != 0) {
        lb_canvas_set_rgb(cr, 0xE5A50A, 1);
        cairo_move_to(cr, 0.5, 0.26);
        cairo_line_to(cr, 0.75, 0.72);
        cairo_line_to(cr, 0.25, 0.72);
        cairo_close_path(cr);
    } else {
        lb_canvas_set_rgb(cr, ink, 0.45);
        cairo_set_line_width(cr, 0.06);
        cairo_arc(cr, 0.5, 0.5, 0.22, G_PI / 2, 3 * G_PI / 2);
        if (unit->answered != 0)
            cairo_fill_preserve(cr);
        cairo_arc(cr, 0.5, 0.5, 0.22, 3 * G_PI / 2, G_PI / 2);
    }
    cairo_stroke(cr);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, void *data G_GNUC_UNUSED)
{
    const LbSessionState *state = lb_session_get_state(LB_SAMPLE_VIEW(area)->session);

    if (state->lot == NULL)
        return;

    g_autofree uint32_t *order = lb_walk_order(state->lot);
    const uint32_t columns = count_columns(state->lot->n_units, width, height);
    const double size = (double)width / columns;

    for (uint32_t i = 0; i < state->lot->n_units; i++) {
        const LbUnit *unit = lb_lot_get_unit(state->lot, order[i]);
        const uint32_t row = i / columns;

        cairo_save(cr);
        cairo_translate(cr, i % columns * size, row * size);
        cairo_scale(cr, size, size);
        if (unit == state->unit) {
            lb_canvas_set_rgb(cr, 0x3584E4, 1);
            cairo_set_line_width(cr, 0.1);
            cairo_rectangle(cr, 0.06, 0.06, 0.88, 0.88);
            cairo_stroke(cr);
        }
        draw_mark(cr, unit, lb_walk_is_done(state->lot, unit), lb_theme_get_ink());
        cairo_restore(cr);
    }
}

static void on_released(LbSampleView *self, int n_press G_GNUC_UNUSED, double x, double y)
{
    const LbLot *lot = lb_session_get_state(self->session)->lot;
    const double width = gtk_widget_get_width(GTK_WIDGET(self));

    if (lot == NULL || x < 0 || y < 0 || x >= width)
        return;

    g_autofree uint32_t *order = lb_walk_order(lot);
    const uint32_t columns =
        count_columns(lot->n_units, width, gtk_widget_get_height(GTK_WIDGET(self)));
    const uint32_t index =
        (uint32_t)(y * columns / width) * columns + (uint32_t)(x * columns / width);

    if (index < lot->n_units)
        lb_session_select_unit(self->session, order[index]);
}

static void lb_sample_view_class_init(LbSampleViewClass *class)
{
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void lb_sample_view_init(LbSampleView *self)
{
    GtkGesture *click = gtk_gesture_click_new();

    g_signal_connect_swapped(click, "released", G_CALLBACK(on_released), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(click));
}

void lb_sample_view_set_session(LbSampleView *self, LbSession *session)
{
    g_return_if_fail(LB_IS_SAMPLE_VIEW(self));
    g_return_if_fail(LB_IS_SESSION(session));

    self->session = session;
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
    g_signal_connect_object(session, "changed", G_CALLBACK(gtk_widget_queue_draw), self,
                            G_CONNECT_SWAPPED);
}
