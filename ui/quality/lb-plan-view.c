#include "quality/lb-plan-view.h"

#include "drawing/lb-chart.h"
#include "lot/lb-describe.h"

/* clang-format off */
#define CHILDREN(X) \
    X(GtkEditable, size_entry) \
    X(GtkDropDown, level_choice) \
    X(GtkDropDown, aql_choice) \
    X(GtkDropDown, severity_choice) \
    X(GtkDrawingArea, curve_area) \
    X(GtkLabel, plan_label) \
    X(GtkLabel, risks_label)
/* clang-format on */

struct _LbPlanView {
    AdwBin parent;
    CHILDREN(LB_DECLARE_CHILD)
    LbPlan plan; /* Its n is 0 while the size is not valid. */
    bool filled;
};

G_DEFINE_FINAL_TYPE(LbPlanView, lb_plan_view, ADW_TYPE_BIN)

static const LbLevel levels[] = {LB_LEVEL_S1, LB_LEVEL_S2, LB_LEVEL_S3, LB_LEVEL_S4,
                                 LB_LEVEL_I,  LB_LEVEL_II, LB_LEVEL_III};
static const LbSeverity severities[] = {LB_SEVERITY_NORMAL, LB_SEVERITY_TIGHTENED,
                                        LB_SEVERITY_REDUCED};

static void update(LbPlanView *self)
{
    g_autoptr(GError) error = NULL;
    uint32_t size = 0;

    if (!self->filled)
        return;
    self->plan.stages[0].n = 0;
    gtk_widget_queue_draw(GTK_WIDGET(self->curve_area));
    if (!lb_count_parse(gtk_editable_get_text(self->size_entry), 1, LB_LOT_SIZE_LIMIT, &size,
                        &error)) {
        lb_gtk_label_show(self->plan_label, NULL);
        lb_gtk_label_show(self->risks_label, error->message);
        return;
    }
    self->plan = lb_plan_for_lot(size, levels[gtk_drop_down_get_selected(self->level_choice)],
                                 gtk_drop_down_get_selected(self->aql_choice),
                                 severities[gtk_drop_down_get_selected(self->severity_choice)]);

    const LbPlanRisks risks = lb_plan_weigh(&self->plan, size);
    g_autofree char *sentences = lb_plan_describe_risks(&self->plan, &risks);
    GString *spaced = g_string_new(sentences);

    g_string_replace(spaced, "\n", "\n\n", 0);
    lb_gtk_label_take(
        self->plan_label,
        g_strdup_printf(_("%s: %u units, Ac %u, Re %u"), (const char[]){self->plan.letter, '\0'},
                        self->plan.stages[0].n, self->plan.stages[0].ac, self->plan.stages[0].re));
    lb_gtk_label_take(self->risks_label, g_string_free(spaced, FALSE));
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, void *data)
{
    const LbPlanView *self = data;
    const double zoom = lb_widget_get_zoom(GTK_WIDGET(area));

    cairo_scale(cr, zoom, zoom);
    if (self->plan.stages[0].n > 0)
        lb_chart_paint_curve(cr, &(LbChartArea){width / zoom, height / zoom, lb_theme_get_ink()},
                             &self->plan);
}

static void lb_plan_view_class_init(LbPlanViewClass *class)
{
    lb_widget_class_set_template(GTK_WIDGET_CLASS(class), "lb-plan-view");
    LB_BIND_CHILDREN(class, LbPlanView, CHILDREN);
    LB_BIND_CALLBACK(class, update);
}

static void lb_plan_view_init(LbPlanView *self)
{
    const char *level_names[G_N_ELEMENTS(levels) + 1] = {NULL};
    const char *aqls[LB_AQL_COUNT + 1] = {NULL};
    const char *severity_names[G_N_ELEMENTS(severities) + 1] = {NULL};

    gtk_widget_init_template(GTK_WIDGET(self));
    for (size_t i = 0; i < G_N_ELEMENTS(levels); i++)
        level_names[i] = lb_level_name(levels[i]);
    for (LbAql aql = 0; aql < LB_AQL_COUNT; aql++)
        aqls[aql] = lb_aql_name(aql);
    for (size_t i = 0; i < G_N_ELEMENTS(severities); i++)
        severity_names[i] = lb_severity_title(severities[i], false);
    lb_drop_down_fill(self->level_choice, NULL, level_names);
    lb_drop_down_fill(self->aql_choice, NULL, aqls);
    lb_drop_down_fill(self->severity_choice, NULL, severity_names);
    lb_drop_down_select(self->level_choice, lb_level_name(LB_LEVEL_II));
    lb_drop_down_select(self->aql_choice, "0.40");
    gtk_drawing_area_set_draw_func(self->curve_area, draw, self, NULL);
    self->filled = true;
    update(self);
}
