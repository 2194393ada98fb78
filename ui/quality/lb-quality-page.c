#include "quality/lb-quality-page.h"

#include "drawing/lb-chart.h"
#include "lot/lb-describe.h"
#include "quality/lb-plan-view.h"
#include "quality/lb-suppliers-view.h"
#include "quality/lb-switching-view.h"

/* clang-format off */
#define CHILDREN(X) \
    X(GtkSpinner, spinner) \
    X(GtkWidget, filter_box) \
    X(GtkDropDown, period_choice) \
    X(GtkEditable, from_entry) \
    X(GtkEditable, to_entry) \
    X(GtkDropDown, supplier_choice) \
    X(GtkDropDown, model_choice) \
    X(GtkLabel, error_label) \
    X(GtkStack, stack) \
    X(GtkBox, figures_box) \
    X(GtkGrid, charts_grid) \
    X(GtkLabel, basis_label) \
    X(LbSuppliersView, suppliers_view) \
    X(LbSwitchingView, switching_view)
/* clang-format on */

/* A filter, and what was measured for it. */
typedef struct {
    LbLotFilter filter;
    GStringChunk *strings;
    LbQuality *quality;
} Measurement;

/* What the filter offers. */
typedef struct {
    GStrv suppliers;
    GStrv models;
} Choices;

struct _LbQualityPage {
    AdwBin parent;
    CHILDREN(LB_DECLARE_CHILD)
    GtkWidget *charts[LB_CHART_COUNT];
    LbStation *station;
    LbExportBar *export_bar;
    Measurement shown;
    bool filling;
    bool measuring;
    bool outdated; /* The filter or the ledger changed while measuring. */
};

G_DEFINE_FINAL_TYPE(LbQualityPage, lb_quality_page, ADW_TYPE_BIN)

static void refresh(LbQualityPage *self);

static void measurement_clear(Measurement *measurement)
{
    g_clear_pointer(&measurement->quality, lb_quality_free);
    g_clear_pointer(&measurement->strings, g_string_chunk_free);
}

static void measurement_free(void *measurement)
{
    measurement_clear(measurement);
    g_free(measurement);
}

static bool measure(LbLedger *ledger, void *data, GError **error)
{
    Measurement *measurement = data;

    measurement->quality = lb_ledger_measure_quality(ledger, &measurement->filter, error);
    return measurement->quality != NULL;
}

static void on_figure_clicked(LbQualityPage *self)
{
    lb_station_find_lots(self->station, &self->shown.filter,
                         _("The lots of the Quality page's filter"));
}

/* Takes the figure and the detail. */
static void add_figure(LbQualityPage *self, const char *title, char *figure, char *detail)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "child", box, "css-classes",
                                     (const char *const[]){"card", "pane", NULL}, NULL);
    g_autofree char *name = g_strjoin(" ", title, figure, NULL);

    gtk_box_append(GTK_BOX(box), lb_gtk_label_new(title, "detail"));
    gtk_box_append(GTK_BOX(box), lb_gtk_label_new(figure, "figure"));
    gtk_box_append(GTK_BOX(box), lb_gtk_label_new(detail, "detail"));
    lb_widget_set_name(button, name);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_figure_clicked), self);
    gtk_box_append(self->figures_box, button);
    g_free(figure);
    g_free(detail);
}

static void add_ppm(LbQualityPage *self, const char *title, const LbRates *rates)
{
    add_figure(self, title,
               rates->examined > 0 ? g_strdup_printf("%.0f ppm", lb_rates_fraction(rates) * 1e6)
                                   : g_strdup("—"),
               g_strdup_printf(_("%s of %s units examined"),
                               lb_decimal_format((int64_t)rates->failed, 0).text,
                               lb_decimal_format((int64_t)rates->examined, 0).text));
}

static void show(LbQualityPage *self)
{
    const LbQuality *quality = self->shown.quality;
    const LbRates *total = &quality->total;

    lb_container_clear(GTK_WIDGET(self->figures_box));
    add_figure(self, _("Acceptance rate"),
               total->lots > 0 ? g_strdup_printf("%.1f %%", 100.0 * total->accepted / total->lots)
                               : g_strdup("—"),
               g_strdup_printf(_("%u of %u lots; %u stopped early"), total->accepted, total->lots,
                               total->stopped_early));
    add_ppm(self, _("Nonconforming"), total);
    for (size_t i = 0; i < MIN(quality->classes->len, 3); i++) {
        const LbRates *class = &g_array_index(quality->classes, LbRates, i);

        add_ppm(self, lb_describe_class_id(class->name), class);
    }
    lb_gtk_label_take(self->basis_label, lb_quality_describe_basis(quality));
    for (size_t i = 0; i < LB_CHART_COUNT; i++)
        gtk_widget_queue_draw(self->charts[i]);
    lb_switching_view_show(self->switching_view, self->station, quality->switching);
}

static void on_measured(GObject *owner, void *data, const GError *error)
{
    LbQualityPage *self = LB_QUALITY_PAGE(owner);
    Measurement *measurement = data;

    self->measuring = false;
    gtk_spinner_stop(self->spinner);
    if (error != NULL) {
        lb_gtk_label_show(self->error_label, error->message);
    } else {
        const Measurement former = self->shown;

        self->shown = *measurement;
        *measurement = former;
        show(self);
    }
    if (self->outdated)
        refresh(self);
}

static bool read_day(GtkEditable *entry, GStringChunk *strings, const char **day, GError **error)
{
    GDate date;

    if (lb_text_is_blank(gtk_editable_get_text(entry)))
        return true;
    if (!lb_date_parse(gtk_editable_get_text(entry), LB_DATE_UNSETTLED, &date, error))
        return false;

    g_autofree char *text = lb_date_format(&date);

    *day = g_string_chunk_insert(strings, text);
    return true;
}

static const char *read_choice(GtkDropDown *choice, GStringChunk *strings)
{
    return gtk_drop_down_get_selected(choice) != 0
               ? g_string_chunk_insert(strings, lb_drop_down_get_text(choice))
               : NULL;
}

static void refresh(LbQualityPage *self)
{
    static const LbErrand errand = {"Measuring quality", LB_LANE_LONG_READ, measure, on_measured,
                                    measurement_free};

    self->outdated = self->measuring;
    if (self->filling || self->measuring || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;

    Measurement *next = g_new0(Measurement, 1);
    g_autoptr(GError) error = NULL;

    next->strings = g_string_chunk_new(256);
    next->filter.supplier = read_choice(self->supplier_choice, next->strings);
    next->filter.model = read_choice(self->model_choice, next->strings);
    self->measuring = read_day(self->from_entry, next->strings, &next->filter.from, &error) &&
                      read_day(self->to_entry, next->strings, &next->filter.to, &error);
    lb_gtk_label_show(self->error_label, error != NULL ? error->message : NULL);
    gtk_spinner_set_spinning(self->spinner, self->measuring);
    if (self->measuring)
        lb_station_run(self->station, &errand, G_OBJECT(self), next);
    else
        measurement_free(next);
}

static void on_period(LbQualityPage *self)
{
    static const int days[] = {365, 90, 30, 0};
    const int back = days[gtk_drop_down_get_selected(self->period_choice)];
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autoptr(GDateTime) start = g_date_time_add_days(now, 1 - back);
    g_autofree char *from = g_date_time_format(start, "%F");

    self->filling = true;
    gtk_editable_set_text(self->from_entry, back > 0 ? from : "");
    gtk_editable_set_text(self->to_entry, "");
    self->filling = false;
    refresh(self);
}

static bool list_choices(LbLedger *ledger, void *data, GError **error)
{
    Choices *choices = data;

    choices->suppliers = lb_ledger_list_suppliers(ledger, error);
    choices->models = choices->suppliers != NULL ? lb_ledger_list_models(ledger, error) : NULL;
    return choices->models != NULL;
}

static void offer_choices(GObject *owner, void *data, const GError *error)
{
    LbQualityPage *self = LB_QUALITY_PAGE(owner);
    const Choices *choices = data;

    if (error != NULL) {
        lb_gtk_label_show(self->error_label, error->message);
        return;
    }
    self->filling = true;
    lb_drop_down_fill(self->supplier_choice, _("All suppliers"),
                      (const char *const *)choices->suppliers);
    lb_drop_down_fill(self->model_choice, _("All models"), (const char *const *)choices->models);
    self->filling = false;
    refresh(self);
}

static void choices_free(void *data)
{
    g_autofree Choices *choices = data;

    g_strfreev(choices->suppliers);
    g_strfreev(choices->models);
}

static void on_ledger_changed(LbQualityPage *self)
{
    static const LbErrand errand = {"Listing suppliers and models", LB_LANE_READ, list_choices,
                                    offer_choices, choices_free};

    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        lb_station_run(self->station, &errand, G_OBJECT(self), g_new0(Choices, 1));
}

static void on_tab(LbQualityPage *self)
{
    static const char *const filtered[] = {"overview", "switching", NULL};
    const char *tab = self->station != NULL ? gtk_stack_get_visible_child_name(self->stack) : NULL;

    if (tab != NULL)
        gtk_widget_set_visible(self->filter_box, g_strv_contains(filtered, tab));
}

static LbChartKind find_kind(const LbQualityPage *self, const GtkWidget *chart)
{
    LbChartKind kind = 0;

    while (self->charts[kind] != chart)
        kind++;
    return kind;
}

static void draw_chart(GtkDrawingArea *chart, cairo_t *cr, int width, int height, void *data)
{
    const LbQualityPage *self = data;
    const double zoom = lb_widget_get_zoom(GTK_WIDGET(chart));

    cairo_scale(cr, zoom, zoom);
    if (self->shown.quality != NULL)
        lb_chart_paint(cr, &(LbChartArea){width / zoom, height / zoom, lb_theme_get_ink()},
                       find_kind(self, GTK_WIDGET(chart)), self->shown.quality);
}

static void on_chart_released(GtkEventController *click, int n_press G_GNUC_UNUSED, double x,
                              double y, LbQualityPage *self)
{
    GtkWidget *chart = gtk_event_controller_get_widget(click);
    const LbChartKind kind = find_kind(self, chart);
    const LbQuality *quality = self->shown.quality;
    const double zoom = lb_widget_get_zoom(chart);
    const LbChartArea area = {gtk_widget_get_width(chart) / zoom,
                              gtk_widget_get_height(chart) / zoom, 0};
    const int32_t index =
        quality != NULL ? lb_chart_pick(&area, kind, quality, x / zoom, y / zoom) : -1;
    LbLotFilter filter = self->shown.filter;
    g_autofree char *title = NULL;

    if (index < 0)
        return;
    if (kind == LB_CHART_MAP) {
        lb_station_show_lot(self->station,
                            g_array_index(quality->places, LbDefectPlace, index).lot_id);
        return;
    }
    if (kind == LB_CHART_PARETO) {
        const LbParetoBar *bar = &g_array_index(quality->pareto, LbParetoBar, index);

        filter.item = bar->item;
        title = g_strdup_printf(_("Lots that failed item %u, %s"), bar->item,
                                lb_bilingual_get(&bar->title));
    } else {
        const LbRates *period = &g_array_index(quality->periods, LbRates, index);

        filter.from = g_strcmp0(filter.from, period->name) > 0 ? filter.from : period->name;
        filter.to = filter.to != NULL && strcmp(filter.to, period->last_day) < 0 ? filter.to
                                                                                 : period->last_day;
        title = g_strdup_printf(_("Lots closed from %s to %s"), filter.from, filter.to);
    }
    lb_station_find_lots(self->station, &filter, title);
}

static void add_chart(LbQualityPage *self, LbChartKind kind)
{
    static const char *const titles[LB_CHART_COUNT] = {
        N_("Units failed, by item"), N_("Defect rate, with three-sigma limits"),
        N_("Lots by severity"), N_("Where defects fall on the glass")};
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL,
                                  "css-classes", (const char *const[]){"card", "pane", NULL}, NULL);
    GtkGesture *click = gtk_gesture_click_new();

    self->charts[kind] = g_object_new(GTK_TYPE_DRAWING_AREA, "content-height", 170, "vexpand", TRUE,
                                      "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->charts[kind]), draw_chart, self, NULL);
    gtk_widget_set_cursor_from_name(self->charts[kind], "pointer");
    lb_widget_set_name(self->charts[kind], _(titles[kind]));
    g_signal_connect(click, "released", G_CALLBACK(on_chart_released), self);
    gtk_widget_add_controller(self->charts[kind], GTK_EVENT_CONTROLLER(click));
    gtk_box_append(GTK_BOX(box), lb_gtk_label_new(_(titles[kind]), "heading"));
    gtk_box_append(GTK_BOX(box), self->charts[kind]);
    gtk_grid_attach(self->charts_grid, box, (int)kind % 2, (int)kind / 2, 1, 1);
}

static void export(LbQualityPage *self)
{
    g_autofree char *name = lb_time_format(lb_time_now(), "AQL_%F_%H%M%S.xlsx");

    lb_export_bar_start(self->export_bar, self->station, LB_EXPORT_AQL, NULL, &self->shown.filter,
                        name);
}

bool lb_quality_page_is_ready(LbQualityPage *self)
{
    g_return_val_if_fail(LB_IS_QUALITY_PAGE(self), false);

    return self->shown.quality != NULL && !self->measuring;
}

static void finalize(GObject *object)
{
    measurement_clear(&LB_QUALITY_PAGE(object)->shown);
    G_OBJECT_CLASS(lb_quality_page_parent_class)->finalize(object);
}

static const LB_ACTION(LbQualityPage) actions[] = {
    {"quality.export", export},
};

LB_DEFINE_ACTIONS(LbQualityPage, actions)

static void lb_quality_page_class_init(LbQualityPageClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_type_ensure(LB_TYPE_PLAN_VIEW);
    g_type_ensure(LB_TYPE_SUPPLIERS_VIEW);
    g_type_ensure(LB_TYPE_SWITCHING_VIEW);
    lb_widget_class_set_template(GTK_WIDGET_CLASS(class), "lb-quality-page");
    LB_BIND_CHILDREN(class, LbQualityPage, CHILDREN);
    LB_BIND_CALLBACK(class, refresh);
    LB_BIND_CALLBACK(class, on_period);
    LB_BIND_CALLBACK(class, on_tab);
    install_actions(class);
}

static void lb_quality_page_init(LbQualityPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    lb_drop_down_fill(self->supplier_choice, _("All suppliers"), NULL);
    lb_drop_down_fill(self->model_choice, _("All models"), NULL);
    for (LbChartKind kind = 0; kind < LB_CHART_COUNT; kind++)
        add_chart(self, kind);
    lb_drop_down_fill(
        self->period_choice, NULL,
        (const char *const[]){_("A year"), _("90 days"), _("30 days"), _("All"), NULL});
}

GtkWidget *lb_quality_page_new(LbStation *station, LbExportBar *export_bar)
{
    g_return_val_if_fail(LB_IS_STATION(station), NULL);

    LbQualityPage *self = g_object_new(LB_TYPE_QUALITY_PAGE, NULL);

    self->station = station;
    self->export_bar = export_bar;
    lb_suppliers_view_set_up(self->suppliers_view, station);
    g_signal_connect_object(station, "changed", G_CALLBACK(on_ledger_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_after(self, "map", G_CALLBACK(on_ledger_changed), NULL);
    return GTK_WIDGET(self);
}
