#include "inspect/lb-limits-view.h"

#include "checklist/lb-explain.h"
#include "drawing/lb-canvas.h"

enum {
    SKETCH_HEIGHT = 34
};

struct _LbLimitsView {
    GtkBox parent;
};

/* Both measures are shares of the space that there is. A spot has no length. */
typedef struct {
    double size;
    double length;
} Sketch;

G_DEFINE_FINAL_TYPE(LbLimitsView, lb_limits_view, GTK_TYPE_BOX)

static void draw_sketch(GtkDrawingArea *area G_GNUC_UNUSED, cairo_t *cr, int width, int height,
                        void *data)
{
    const Sketch *sketch = data;
    const double length = sketch->length * width;
    const double thickness = MAX(sketch->size * height / 3, 1);

    lb_canvas_set_rgb(cr, lb_theme_get_ink(), 0.8);
    if (sketch->length > 0)
        cairo_rectangle(cr, (width - length) / 2, (height - thickness) / 2, length, thickness);
    else
        cairo_arc(cr, width / 2.0, height / 2.0, MAX(sketch->size * height / 2 - 1, 1), 0,
                  2 * G_PI);
    cairo_fill(cr);
}

static void add_band(LbLimitsView *self, Sketch sketch, const char *size, const char *rule,
                     LbTone tone)
{
    GtkWidget *band = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkDrawingArea *area =
        g_object_new(GTK_TYPE_DRAWING_AREA, "content-height", SKETCH_HEIGHT, NULL);
    GtkWidget *labels[] = {lb_gtk_label_new(size, NULL), lb_gtk_label_new(rule, "heading")};

    gtk_drawing_area_set_draw_func(area, draw_sketch, g_memdup2(&sketch, sizeof sketch), g_free);
    gtk_box_append(GTK_BOX(band), GTK_WIDGET(area));
    for (size_t i = 0; i < G_N_ELEMENTS(labels); i++) {
        g_object_set(labels[i], "xalign", 0.5, "justify", GTK_JUSTIFY_CENTER, "vexpand", i == 0,
                     NULL);
        gtk_box_append(GTK_BOX(band), labels[i]);
    }
    gtk_widget_add_css_class(band, "band");
    lb_widget_set_class(band, "marked", tone != LB_TONE_NONE);
    lb_widget_set_tone(band, tone != LB_TONE_NONE ? tone : LB_TONE_PLAIN);
    gtk_box_append(GTK_BOX(self), band);
}

void lb_limits_view_show(LbLimitsView *self, const LbRule *rule, const LbJudgement *judgement)
{
    g_return_if_fail(LB_IS_LIMITS_VIEW(self));

    lb_container_clear(GTK_WIDGET(self));
    gtk_widget_set_visible(GTK_WIDGET(self), rule != NULL);
    if (rule == NULL)
        return;

    const LbWhy why = judgement != NULL ? judgement->why : LB_WHY_SEEN;
    const bool beyond = why == LB_WHY_TOO_LARGE || why == LB_WHY_NO_BAND;
    const bool in_band = judgement != NULL && !beyond && why != LB_WHY_TOO_SMALL;
    const double line = rule->shape == LB_SHAPE_LINE ? 0.9 : 0;
    double largest = (double)MAX(rule->ignore, 1);
    double longest = 1;

    for (uint32_t i = 0; i < rule->n_bands; i++) {
        largest = MAX(largest, (double)rule->bands[i].size);
        longest = MAX(longest, (double)rule->bands[i].length);
    }
    largest *= 1.25;
    if (rule->ignore != LB_UNSET) {
        g_autofree char *size =
            g_strdup_printf("%s ≤ %s", line > 0 ? "W" : "φ", LB_MILLI(rule->ignore));

        add_band(self, (Sketch){(double)rule->ignore / largest, line}, size,
                 lb_explain_result(LB_RESULT_IGNORED),
                 why == LB_WHY_TOO_SMALL ? LB_TONE_GOOD : LB_TONE_NONE);
    }
    for (uint32_t i = 0; i < rule->n_bands; i++) {
        const LbBand *band = &rule->bands[i];
        g_autofree char *words = lb_explain_band(rule, i);
        g_autoptr(GString) size = g_string_new(words);
        g_autofree char *allowance = g_strdup_printf(_("Up to %u"), band->allowance);
        LbTone tone = in_band && judgement->result == LB_RESULT_DEFECT ? LB_TONE_BAD : LB_TONE_GOOD;

        g_string_replace(size, ", ", "\n", 1);
        add_band(self,
                 (Sketch){(double)band->size / largest, line * (double)band->length / longest},
                 size->str, allowance, in_band && judgement->band == i ? tone : LB_TONE_NONE);
    }
    add_band(self, (Sketch){1, line}, _("Beyond"), lb_explain_result(LB_RESULT_DEFECT),
             beyond ? LB_TONE_BAD : LB_TONE_NONE);
}

static void lb_limits_view_class_init(LbLimitsViewClass *class G_GNUC_UNUSED)
{
}

static void lb_limits_view_init(LbLimitsView *self)
{
    g_object_set(self, "homogeneous", TRUE, "spacing", 4, "vexpand", FALSE, NULL);
}
