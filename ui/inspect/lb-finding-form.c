#include "inspect/lb-finding-form.h"

#include "base/lb-measurement.h"
#include "widgets/lb-choice.h"

typedef enum {
    FIELD_X,
    FIELD_Y,
    FIELD_LENGTH,
    FIELD_WIDTH,
    FIELD_SPACING,
    FIELD_VALUE,
    FIELD_COUNT,
} Field;

/* clang-format off */
#define CHILDREN(X) \
    X(LbChoice, zone_choice) \
    X(LbChoice, shape_choice) \
    X(LbChoice, reading_choice) \
    X(LbChoice, nd_choice) \
    X(GtkBox, fields_box) \
    X(LbChoice, unit_choice)
/* clang-format on */

struct _LbFindingForm {
    GtkBox parent;
    CHILDREN(LB_DECLARE_CHILD)
    GtkEntry *entries[FIELD_COUNT];
    GtkLabel *labels[FIELD_COUNT];
    const LbStandard *standard;
    const LbModel *model;
    const LbItem *item;
    const char *pointed_zone; /* For an item that may be anywhere. */
    Field doubted;
    int64_t doubts[2];
    bool resetting;
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE(LbFindingForm, lb_finding_form, GTK_TYPE_BOX)

static GtkWidget *get_field(const LbFindingForm *self, Field field)
{
    return gtk_widget_get_parent(GTK_WIDGET(self->entries[field]));
}

static const char *get_zone(LbFindingForm *self)
{
    return self->pointed_zone != NULL ? self->pointed_zone
                                      : self->item->zones[MAX(lb_choice_get(self->zone_choice), 0)];
}

/* The item's reading number `index`, from 0. */
static const LbReading *get_reading(const LbFindingForm *self, int32_t index)
{
    for (size_t i = 0; index >= 0 && i < self->model->readings->len; i++) {
        const LbReading *reading = &g_array_index(self->model->readings, LbReading, i);

        if (reading->item == self->item->number && index-- == 0)
            return reading;
    }
    return NULL;
}

static void emit(LbFindingForm *self)
{
    if (!self->resetting)
        g_signal_emit(self, changed_signal, 0);
}

static void lay_out(LbFindingForm *self)
{
    const LbReading *reading = lb_finding_form_get_reading(self);
    const bool has_spot =
        reading == NULL && lb_item_find_rule(self->item, get_zone(self), LB_SHAPE_SPOT) != NULL;
    const bool has_line =
        reading == NULL && lb_item_find_rule(self->item, get_zone(self), LB_SHAPE_LINE) != NULL;
    const bool line = has_line && (!has_spot || lb_choice_get(self->shape_choice) == LB_SHAPE_LINE);

    gtk_widget_set_visible(GTK_WIDGET(self->shape_choice), has_spot && has_line);
    gtk_widget_set_visible(get_field(self, FIELD_X), has_spot && !line);
    gtk_widget_set_visible(get_field(self, FIELD_Y), has_spot && !line);
    gtk_widget_set_visible(get_field(self, FIELD_LENGTH), line);
    gtk_widget_set_visible(get_field(self, FIELD_WIDTH), line);
    gtk_widget_set_visible(get_field(self, FIELD_VALUE), reading != NULL);
    if (reading != NULL)
        lb_gtk_label_take(self->labels[FIELD_VALUE],
                          g_strdup_printf("%s, %s", lb_bilingual_get(&reading->limit.title),
                                          reading->limit.unit));
}

const LbRule *lb_finding_form_get_rule(LbFindingForm *self)
{
    g_return_val_if_fail(LB_IS_FINDING_FORM(self), NULL);

    const bool line = gtk_widget_get_visible(get_field(self, FIELD_LENGTH));

    return lb_finding_form_get_reading(self) != NULL
               ? NULL
               : lb_item_find_rule(self->item, get_zone(self),
                                   line ? LB_SHAPE_LINE : LB_SHAPE_SPOT);
}

const LbReading *lb_finding_form_get_reading(LbFindingForm *self)
{
    g_return_val_if_fail(LB_IS_FINDING_FORM(self), NULL);

    return get_reading(self, lb_choice_get(self->reading_choice) - 1);
}

void lb_finding_form_focus(LbFindingForm *self)
{
    g_return_if_fail(LB_IS_FINDING_FORM(self));

    if (!gtk_widget_child_focus(GTK_WIDGET(self->fields_box), GTK_DIR_TAB_FORWARD))
        gtk_widget_child_focus(GTK_WIDGET(self), GTK_DIR_TAB_FORWARD);
}

static void on_choice(LbFindingForm *self)
{
    lay_out(self);
    emit(self);
    gtk_widget_child_focus(GTK_WIDGET(self->fields_box), GTK_DIR_TAB_FORWARD);
}

static void on_unit_chosen(LbFindingForm *self)
{
    const int64_t value = self->doubts[lb_choice_get(self->unit_choice)];
    g_autofree char *text = g_strdup_printf("%s mm", LB_MILLI(value));

    gtk_editable_set_text(GTK_EDITABLE(self->entries[self->doubted]), text);
}

void lb_finding_form_begin(LbFindingForm *self, const LbStandard *standard, const LbModel *model,
                           const LbItem *item)
{
    g_return_if_fail(LB_IS_FINDING_FORM(self));
    g_return_if_fail(standard != NULL);
    g_return_if_fail(model != NULL);
    g_return_if_fail(item != NULL);

    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    self->standard = standard;
    self->model = model;
    self->item = item;
    self->pointed_zone = NULL;
    self->resetting = true;
    for (size_t i = 0; item->zones[i] != NULL; i++) {
        const LbZone *zone = lb_standard_find_zone(standard, item->zones[i]);
        g_autofree char *label = g_strdup_printf(
            "%s  %s", item->zones[i], zone != NULL ? lb_bilingual_get(&zone->title) : "");

        g_strv_builder_add(builder, label);
    }

    g_auto(GStrv) zones = g_strv_builder_end(builder);

    g_strv_builder_add(builder, _("By eye"));
    for (int32_t i = 0; get_reading(self, i) != NULL; i++)
        g_strv_builder_add(builder, lb_bilingual_get(&get_reading(self, i)->limit.title));

    g_auto(GStrv) readings = g_strv_builder_end(builder);

    lb_choice_fill(self->zone_choice, (const char *const *)zones, 0);
    lb_choice_fill(self->reading_choice, (const char *const *)readings, 0);
    lb_choice_select(self->shape_choice, LB_SHAPE_SPOT);
    lb_choice_select(self->nd_choice, -1);
    gtk_widget_set_visible(GTK_WIDGET(self->zone_choice), g_strv_length(zones) > 1);
    gtk_widget_set_visible(GTK_WIDGET(self->reading_choice), g_strv_length(readings) > 1);
    gtk_widget_set_visible(GTK_WIDGET(self->nd_choice), item->judge == LB_JUDGE_ND_FILTER);
    for (size_t i = 0; i < FIELD_COUNT; i++)
        gtk_editable_set_text(GTK_EDITABLE(self->entries[i]), "");
    lb_finding_form_ask_spacing(self, false);
    lay_out(self);
    self->resetting = false;
}

static bool is_on_glass(LbRegion region)
{
    return region == LB_REGION_ACTIVE || region == LB_REGION_GLASS;
}

/* The active area is part of the glass, and the glass's margin is next to it. */
static bool covers(LbRegion zone, LbRegion region)
{
    return zone == region || (is_on_glass(zone) && is_on_glass(region));
}

void lb_finding_form_point(LbFindingForm *self, LbRegion region)
{
    g_return_if_fail(LB_IS_FINDING_FORM(self));

    const bool anywhere = g_str_equal(self->item->zones[0], LB_ZONE_ALL);

    for (size_t i = 0; anywhere && i < self->standard->zones->len; i++) {
        const LbZone *zone = self->standard->zones->pdata[i];

        if (zone->region == region)
            self->pointed_zone = zone->id;
    }
    for (int32_t i = 0; self->item->zones[i] != NULL; i++) {
        const LbZone *zone = lb_standard_find_zone(self->standard, self->item->zones[i]);

        if (zone != NULL && covers(zone->region, region))
            lb_choice_select(self->zone_choice, i);
    }
    lay_out(self);
    emit(self);
}

void lb_finding_form_ask_spacing(LbFindingForm *self, bool ask)
{
    g_return_if_fail(LB_IS_FINDING_FORM(self));

    gtk_widget_set_visible(get_field(self, FIELD_SPACING), ask);
}

static bool doubt(LbFindingForm *self, Field field, const LbMeasurement *measurement,
                  GError **error)
{
    const bool both = measurement->value != LB_UNSET;
    g_autofree char *as_inches =
        g_strdup_printf(_("Inches: %s mm"), LB_MILLI(measurement->if_inches));
    g_autofree char *as_typed =
        both ? g_strdup_printf(_("It is %s mm"), LB_MILLI(measurement->value)) : NULL;

    self->doubted = field;
    self->doubts[0] = measurement->if_inches;
    self->doubts[1] = measurement->value;
    lb_choice_fill(self->unit_choice, (const char *const[]){as_inches, as_typed, NULL}, -1);
    gtk_widget_set_visible(GTK_WIDGET(self->unit_choice), true);
    return lb_fail(error, LB_ERROR_AMBIGUOUS,
                   _("“%s” looks like inches. Is the caliper set to mm?"),
                   gtk_editable_get_text(GTK_EDITABLE(self->entries[field])));
}

static bool read_field(LbFindingForm *self, Field field, int64_t *value, GString *typed,
                       GError **error)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(self->entries[field]));
    const LbLimit *limit = field == FIELD_VALUE && lb_finding_form_get_reading(self) != NULL
                               ? &lb_finding_form_get_reading(self)->limit
                               : NULL;
    LbMeasurement measurement;

    if (!gtk_widget_get_visible(get_field(self, field)) ||
        (field == FIELD_SPACING && lb_text_is_blank(text)))
        return true;
    if (lb_text_is_blank(text))
        return lb_fail(error, LB_ERROR_NOT_FOUND, _("Enter: %s"),
                       gtk_label_get_text(self->labels[field]));
    if (!lb_measurement_parse(text, limit != NULL ? limit->unit : "mm",
                              limit != NULL ? MAX(limit->typical, MAX(limit->min, limit->max))
                                            : LB_UNSET,
                              &measurement, error))
        return false;
    lb_text_append(typed, "; ", text);
    *value = measurement.value;
    return measurement.if_inches == LB_UNSET || doubt(self, field, &measurement, error);
}

static LbNdFilter read_nd_filter(LbFindingForm *self)
{
    const int32_t choice = lb_choice_get(self->nd_choice);

    if (choice < 0)
        return LB_ND_UNASKED;
    return choice == 0 ? LB_ND_HIDDEN : LB_ND_VISIBLE;
}

LbFinding *lb_finding_form_read(LbFindingForm *self, GString *typed, GError **error)
{
    g_return_val_if_fail(LB_IS_FINDING_FORM(self), NULL);
    g_return_val_if_fail(typed != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(LbFinding) finding = lb_finding_new(self->item->number);
    int64_t *const values[FIELD_COUNT] = {&finding->x,     &finding->y,       &finding->length,
                                          &finding->width, &finding->spacing, &finding->value};

    gtk_widget_set_visible(GTK_WIDGET(self->unit_choice), false);
    for (Field field = 0; field < FIELD_COUNT; field++) {
        if (!read_field(self, field, values[field], typed, error))
            return NULL;
    }
    finding->zone = g_strdup(get_zone(self));
    finding->nd_filter = read_nd_filter(self);
    if (lb_finding_form_get_reading(self) != NULL)
        finding->reading = g_strdup(lb_finding_form_get_reading(self)->limit.id);
    if (self->item->judge == LB_JUDGE_ND_FILTER && finding->nd_filter == LB_ND_UNASKED) {
        lb_error_set(error, LB_ERROR_NOT_FOUND,
                     _("Look through the ND filter, and say what you see."));
        return NULL;
    }
    return g_steal_pointer(&finding);
}

/* A caliper ends its reading with Enter. From the last field it stays, ready to be typed over. */
static void on_activate(LbFindingForm *self, GtkWidget *entry)
{
    if (!gtk_widget_child_focus(GTK_WIDGET(self->fields_box), GTK_DIR_TAB_FORWARD))
        gtk_widget_grab_focus(entry);
}

static void lb_finding_form_class_init(LbFindingFormClass *class)
{
    changed_signal = g_signal_new("changed", LB_TYPE_FINDING_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
    g_type_ensure(LB_TYPE_CHOICE);
    lb_widget_class_set_template(GTK_WIDGET_CLASS(class), "lb-finding-form");
    LB_BIND_CHILDREN(class, LbFindingForm, CHILDREN);
    LB_BIND_CALLBACK(class, on_choice);
    LB_BIND_CALLBACK(class, on_unit_chosen);
}

static void lb_finding_form_init(LbFindingForm *self)
{
    static const char *const titles[FIELD_COUNT] = {
        "X mm", "Y mm", N_("Length mm"), N_("Width mm"), N_("To the nearest, mm"), N_("Value")};

    gtk_widget_init_template(GTK_WIDGET(self));
    lb_choice_fill(
        self->shape_choice,
        (const char *const[]){[LB_SHAPE_SPOT] = _("Spot"), [LB_SHAPE_LINE] = _("Line"), NULL},
        LB_SHAPE_SPOT);
    lb_choice_fill(self->nd_choice,
                   (const char *const[]){_("The filter hides it"), _("It still shows"), NULL}, -1);
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);

        self->labels[i] = g_object_new(GTK_TYPE_LABEL, "label", _(titles[i]), "xalign", 0.0,
                                       "ellipsize", PANGO_ELLIPSIZE_END, NULL);
        self->entries[i] = g_object_new(GTK_TYPE_ENTRY, "width-chars", 5, "input-purpose",
                                        GTK_INPUT_PURPOSE_NUMBER, NULL);
        gtk_widget_add_css_class(GTK_WIDGET(self->labels[i]), "detail");
        lb_entry_bypass_input_method(self->entries[i]);
        lb_widget_set_name(GTK_WIDGET(self->entries[i]), _(titles[i]));
        g_signal_connect_swapped(self->entries[i], "changed", G_CALLBACK(emit), self);
        g_signal_connect_swapped(self->entries[i], "activate", G_CALLBACK(on_activate), self);
        gtk_box_append(GTK_BOX(box), GTK_WIDGET(self->labels[i]));
        gtk_box_append(GTK_BOX(box), GTK_WIDGET(self->entries[i]));
        gtk_box_append(self->fields_box, box);
    }
}
