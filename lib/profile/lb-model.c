#include "profile/lb-model.h"

#include "lcd/lb-drivers.h"
#include "lcd/lb-panel-file.h"

enum {
    FORMAT = 1
};

static void reading_clear(void *data)
{
    lb_limit_clear(&((LbReading *)data)->limit);
}

static void pattern_clear(void *data)
{
    LbCustomPattern *pattern = data;

    g_free(pattern->name);
    g_free(pattern->text);
    lb_bilingual_clear(&pattern->title);
    lb_bilingual_clear(&pattern->prompt);
    g_clear_pointer(&pattern->dots, g_bytes_unref);
    g_array_unref(pattern->items);
}

static void model_clear(void *data)
{
    LbModel *self = data;

    g_free(self->text);
    g_free(self->origin);
    g_free(self->name);
    g_free(self->maker);
    g_free(self->specification);
    g_free(self->standard);
    g_free(self->sample_text);
    g_free(self->first_article);
    g_strfreev(self->limit_samples);
    g_clear_pointer(&self->patterns, g_array_unref);
    lb_bilingual_clear(&self->warning);
    g_strfreev(self->pins);
    g_strfreev(self->sequence);
    g_clear_pointer(&self->readings, g_array_unref);
}

static void read_identity(LbModel *self, LbIni *file)
{
    GError *error = NULL;

    lb_ini_enter(file, "model");
    lb_ini_check_format(file, FORMAT);
    lb_ini_require(file, "name", "controller", NULL);
    self->name = g_strdup(lb_ini_get(file, "name", ""));
    self->maker = g_strdup(lb_ini_get(file, "maker", ""));
    self->specification = g_strdup(lb_ini_get(file, "specification", ""));
    self->standard = g_strdup(lb_ini_get(file, "standard", "cob"));
    self->revision = lb_ini_get_count(file, "revision", 1, 1000000, 1);
    self->first_article = g_strdup(lb_ini_get(file, "first-article", NULL));
    self->limit_samples = lb_ini_get_list(file, "limit-samples", "");
    self->warning = lb_ini_get_bilingual(file, "warning", NULL);
    lb_error_read_later(lb_text_check(self->name, _("The name"), false, LB_TEXT_NAME, &error));
    lb_ini_take_error(file, "name", &error);

    const char *controller = lb_ini_get(file, "controller", NULL);

    if (controller != NULL)
        self->panel.driver = lb_driver_find(controller, &error);
    lb_ini_take_error(file, "controller", &error);
}

/* Returns whether there is a driver, and a glass that it can drive. */
static bool read_geometry(LbModel *self, LbIni *file)
{
    LbPanel *panel = &self->panel;
    const bool characters = lb_ini_get(file, "characters", NULL) != NULL;
    const char *key = characters ? "characters" : "dots";
    int64_t size[2] = {0};

    lb_ini_require(file, key, "dot-size-mm", "dot-pitch-mm", NULL);
    lb_ini_get_pair(file, key, size);
    if (size[0] % 1000 != 0 || size[1] % 1000 != 0 || size[0] > 1000000 || size[1] > 1000000) {
        lb_ini_complain(file, key, _("expected two whole numbers up to 1000"));
        size[0] = size[1] = 0;
    }
    panel->width = (uint32_t)(size[0] / 1000);
    panel->height = (uint32_t)(size[1] / 1000);
    lb_ini_get_pair(file, "dot-size-mm", self->dot_size);
    lb_ini_get_pair(file, "dot-pitch-mm", self->dot_pitch);
    if (self->dot_size[0] > self->dot_pitch[0] || self->dot_size[1] > self->dot_pitch[1])
        lb_ini_complain(file, "dot-size-mm", _("a dot is larger than its pitch"));
    if (characters) {
        panel->columns = panel->width;
        panel->rows = panel->height;
        panel->width *= LB_CELL_WIDTH;
        panel->height *= LB_CELL_HEIGHT;
        lb_ini_require(file, "character-pitch-mm", NULL);
        lb_ini_get_pair(file, "character-pitch-mm", self->character_pitch);
    }
    if (panel->driver != NULL && panel->width > 0 &&
        (characters != ((panel->driver->features & LB_FEATURE_CHARACTERS) != 0) ||
         !panel->driver->fits(panel))) {
        lb_ini_complain(file, key, _("%s cannot drive this glass. It takes %s"),
                        panel->driver->name, _(panel->driver->sizes));
        return false;
    }
    return panel->driver != NULL && panel->width > 0;
}

/* The datasheets round their figures to 0.01 mm, a hundred times over. Half a dot covers that. */
static void check_areas(const LbModel *self, LbIni *file)
{
    for (size_t axis = 0; axis < 2 && self->panel.width > 0 && self->dot_pitch[0] > 0; axis++) {
        const int64_t dots = lb_model_measure_dots(self, axis);
        const int64_t active = self->active_area[axis];
        const int64_t inner = MAX(dots, self->viewing_area[axis]);
        const uint32_t cell = axis == 0 ? LB_CELL_WIDTH : LB_CELL_HEIGHT;

        if (self->character_pitch[axis] > 0 &&
            self->character_pitch[axis] <
                lb_model_locate_dot(self, axis, cell - 1) + self->dot_size[axis])
            lb_ini_complain(file, "character-pitch-mm", _("the characters overlap"));
        if (active > 0 && 2 * ABS(dots - active) > self->dot_pitch[axis])
            lb_ini_complain(file, "active-area-mm",
                            _("at this pitch the dots span %s mm, not %s mm. Correct the pitch "
                              "or the area"),
                            LB_MILLI(dots), LB_MILLI(active));
        if (self->viewing_area[axis] > 0 && self->viewing_area[axis] < dots)
            lb_ini_complain(file, "viewing-area-mm", _("it must be at least %s mm"),
                            LB_MILLI(dots));
        if (self->outline[axis] > 0 && self->outline[axis] < inner)
            lb_ini_complain(file, "outline-mm", _("it must be at least %s mm"), LB_MILLI(inner));
    }
}

static bool read_glass(LbModel *self, LbIni *file)
{
    lb_ini_enter(file, "glass");

    const bool drivable = read_geometry(self, file);

    lb_ini_require(file, "response-ms", NULL);
    lb_ini_get_pair(file, "active-area-mm", self->active_area);
    lb_ini_get_pair(file, "viewing-area-mm", self->viewing_area);
    lb_ini_get_pair(file, "outline-mm", self->outline);
    check_areas(self, file);
    self->colour = (LbGlassColour)lb_ini_get_choice(file, "colour", "yellow-green;grey", 0);
    self->viewed_from = lb_ini_get_count(file, "viewed-from", 1, 12, 0);
    self->response_ms = lb_ini_get_count(file, "response-ms", 0, 10000, 0);
    self->has_icons = lb_ini_get_flag(file, "icons", false);
    self->has_backlight = lb_ini_enter(file, "backlight");
    self->backlight_ma = lb_ini_get_count(file, "current-ma", 1, 10000, 0);
    return drivable;
}

static void read_connector(LbModel *self, LbIni *file)
{
    lb_ini_enter(file, "connector");
    lb_ini_require(file, "pins", "supply-min-v", "supply-max-v", NULL);
    self->supply_min_mv = lb_ini_get_amount(file, "supply-min-v");
    self->supply_max_mv = lb_ini_get_amount(file, "supply-max-v");
    if (self->supply_max_mv != LB_UNSET && self->supply_min_mv > self->supply_max_mv)
        lb_ini_complain(file, "supply-min-v",
                        _("the minimum is above the maximum. Swap them, or correct one"));
    self->pins = lb_ini_get_list(file, "pins", "");
    self->has_keys = lb_model_find_pin(self, LB_SIGNAL_KPA1) != 0;
    if (self->panel.driver == NULL || self->pins[0] == NULL)
        return;

    const uint32_t needed =
        lb_panel_get_signals(&self->panel) | (self->has_keys ? LB_PINS_KEYS : 0);

    for (LbSignal signal = 0; signal < LB_SIGNAL_COUNT; signal++) {
        if ((needed & LB_PIN(signal)) != 0 && lb_model_find_pin(self, signal) == 0)
            lb_ini_complain(file, "pins",
                            _("the signal %s is missing. Name it at its place in the list"),
                            lb_signal_name(signal));
        for (uint32_t i = lb_model_find_pin(self, signal); i > 0 && self->pins[i] != NULL; i++) {
            if (g_ascii_strcasecmp(self->pins[i], lb_signal_name(signal)) == 0 &&
                (needed & LB_PIN(signal)) != 0)
                lb_ini_complain(file, "pins", _("“%s” is listed twice"), self->pins[i]);
        }
    }
}

static void read_readings(LbModel *self, LbIni *file)
{
    const char *id = NULL;
    size_t cursor = 0;

    self->readings = g_array_new(FALSE, FALSE, sizeof(LbReading));
    g_array_set_clear_func(self->readings, reading_clear);
    while ((id = lb_ini_next(file, "reading", &cursor)) != NULL) {
        LbReading reading;

        lb_ini_require(file, "item", NULL);
        lb_limit_read(&reading.limit, file, id);
        reading.item = lb_ini_get_count(file, "item", 1, 999, 0);
        reading.for_reference = lb_ini_get_flag(file, "for-reference", false);
        g_array_append_val(self->readings, reading);
    }
}

static void read_packing(LbModel *self, LbIni *file)
{
    lb_ini_enter(file, "packing");
    lb_ini_require(file, "pockets", "trays", "stacks", NULL);
    self->packing.pockets = lb_ini_get_count(file, "pockets", 1, 1000, 1);

    /* Where the profile does not say, the picture of a tray is about twice as wide as deep. */
    uint32_t across = 1;

    while (across < self->packing.pockets &&
           (across * across < 3 * self->packing.pockets / 2 || self->packing.pockets % across != 0))
        across++;
    self->packing.across = lb_ini_get_count(file, "pockets-across", 1, 1000, MIN(across, 12));
    self->packing.trays = lb_ini_get_count(file, "trays", 1, 1000, 1);
    self->packing.stacks = lb_ini_get_count(file, "stacks", 1, 1000, 1);
}

static void read_custom_pattern(LbModel *self, LbIni *file, const char *name)
{
    const char *dots = lb_ini_get(file, "dots", NULL);
    g_auto(GStrv) items = lb_ini_get_list(file, "items", "");
    LbCustomPattern pattern = {g_strdup(name),
                               lb_ini_get_bilingual(file, "title", name),
                               lb_ini_get_bilingual(file, "prompt", ""),
                               g_strdup(lb_ini_get(file, "text", NULL)),
                               NULL,
                               g_array_new(FALSE, FALSE, sizeof(uint32_t))};
    size_t length = 0;

    lb_ini_require(file, "items", NULL);
    for (size_t i = 0; items[i] != NULL; i++) {
        GError *error = NULL;
        uint32_t item = 0;

        if (lb_count_parse(items[i], 1, 999, &item, &error))
            g_array_append_val(pattern.items, item);
        lb_ini_take_error(file, "items", &error);
    }
    if ((dots == NULL) == (pattern.text == NULL))
        lb_ini_complain(file, NULL, _("a pattern has either text or an image"));
    if (dots != NULL) {
        g_autofree char *size = g_strdup_printf("%ux%u:", self->panel.width, self->panel.height);
        uint8_t *bytes =
            g_base64_decode(g_str_has_prefix(dots, size) ? dots + strlen(size) : "", &length);

        pattern.dots = g_bytes_new_take(bytes, length);
        if (length != (self->panel.width * self->panel.height + 7) / 8) {
            lb_ini_complain(file, "dots", _("the picture must be %u x %u pixels, one a dot"),
                            self->panel.width, self->panel.height);
            g_clear_pointer(&pattern.dots, g_bytes_unref);
        }
    }
    g_array_append_val(self->patterns, pattern);
}

static void read_patterns(LbModel *self, LbIni *file)
{
    const char *name = NULL;
    size_t cursor = 0;

    self->patterns = g_array_new(FALSE, FALSE, sizeof(LbCustomPattern));
    g_array_set_clear_func(self->patterns, pattern_clear);
    while ((name = lb_ini_next(file, "pattern", &cursor)) != NULL)
        read_custom_pattern(self, file, name);
    lb_ini_enter(file, "patterns");
    self->sequence = lb_ini_get_list(
        file, "sequence", self->panel.driver != NULL ? self->panel.driver->sequence : "full-black");
    self->page_ms = lb_ini_get_count(file, "page-ms", 1, 60000, 1500);
    self->sample_text = g_strdup(lb_ini_get(file, "text", NULL));
    if (self->sequence[0] == NULL || g_strv_length(self->sequence) > LB_SEQUENCE_LIMIT)
        lb_ini_complain(file, "sequence", _("a routine has 1 to %d steps"), LB_SEQUENCE_LIMIT);
    for (size_t i = 0; i < LB_SEQUENCE_LIMIT && self->sequence[i] != NULL; i++) {
        if (g_strv_contains((const char *const *)self->sequence + i + 1, self->sequence[i]))
            lb_ini_complain(file, "sequence", _("“%s” is listed twice"), self->sequence[i]);
    }
}

static LbModel *read_model(LbIni *file, const char *text, const char *origin, LbModelCheck check)
{
    LbModel *self = g_atomic_rc_box_new0(LbModel);

    self->text = g_strdup(text);
    self->origin = g_strdup(origin);
    read_identity(self, file);

    const bool drivable = read_glass(self, file);

    if (self->panel.driver != NULL)
        lb_panel_configure(&self->panel, file);
    read_connector(self, file);
    read_packing(self, file);
    read_patterns(self, file);
    read_readings(self, file);
    if (check != NULL && drivable) {
        lb_ini_enter(file, "patterns");
        check(self, file);
    }
    return self;
}

LbModel *lb_model_parse(const char *text, const char *origin, LbModelCheck check, GError **error)
{
    g_return_val_if_fail(text != NULL, NULL);
    g_return_val_if_fail(origin != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(LbIni) file = lb_ini_new(text, origin);
    g_autoptr(LbModel) self = read_model(file, text, origin, check);

    return lb_ini_finish(file, error) ? g_steal_pointer(&self) : NULL;
}

GPtrArray *lb_model_list_fields(const char *text)
{
    g_return_val_if_fail(text != NULL, NULL);

    g_autoptr(LbIni) file = lb_ini_new(text, "");

    lb_model_unref(read_model(file, text, "", NULL));
    return lb_ini_list_fields(file);
}

LbModel *lb_model_ref(LbModel *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    return g_atomic_rc_box_acquire(self);
}

void lb_model_unref(LbModel *self)
{
    g_return_if_fail(self != NULL);

    g_atomic_rc_box_release_full(self, model_clear);
}

int64_t lb_model_locate_dot(const LbModel *self, size_t axis, uint32_t index)
{
    g_return_val_if_fail(self != NULL, 0);
    g_return_val_if_fail(axis < 2, 0);

    const uint32_t cell = axis == 0 ? LB_CELL_WIDTH : LB_CELL_HEIGHT;

    if (self->character_pitch[axis] == 0)
        return index * self->dot_pitch[axis];
    return index / cell * self->character_pitch[axis] + index % cell * self->dot_pitch[axis];
}

int64_t lb_model_measure_dots(const LbModel *self, size_t axis)
{
    g_return_val_if_fail(self != NULL, 0);
    g_return_val_if_fail(axis < 2, 0);

    return lb_model_locate_dot(self, axis,
                               (axis == 0 ? self->panel.width : self->panel.height) - 1) +
           self->dot_size[axis];
}

int64_t lb_model_measure_glass(const LbModel *self, size_t axis)
{
    g_return_val_if_fail(self != NULL, 0);
    g_return_val_if_fail(axis < 2, 0);

    if (self->viewing_area[axis] > 0)
        return self->viewing_area[axis];
    return lb_model_measure_dots(self, axis) + 4 * self->dot_pitch[axis];
}

const LbReading *lb_model_find_reading(const LbModel *self, const char *id)
{
    g_return_val_if_fail(self != NULL, NULL);

    for (size_t i = 0; i < self->readings->len; i++) {
        const LbReading *reading = &g_array_index(self->readings, LbReading, i);

        if (lb_text_matches(reading->limit.id, id))
            return reading;
    }
    return NULL;
}

const LbCustomPattern *lb_model_find_pattern(const LbModel *self, const char *name)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(name != NULL, NULL);

    for (size_t i = 0; i < self->patterns->len; i++) {
        const LbCustomPattern *pattern = &g_array_index(self->patterns, LbCustomPattern, i);

        if (g_str_equal(pattern->name, name))
            return pattern;
    }
    return NULL;
}

uint32_t lb_model_find_pin(const LbModel *self, LbSignal signal)
{
    g_return_val_if_fail(self != NULL, 0);
    g_return_val_if_fail(signal < LB_SIGNAL_COUNT, 0);

    for (uint32_t i = 0; self->pins[i] != NULL; i++) {
        if (g_ascii_strcasecmp(self->pins[i], lb_signal_name(signal)) == 0)
            return i + 1;
    }
    return 0;
}
