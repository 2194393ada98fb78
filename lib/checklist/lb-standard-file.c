#include "checklist/lb-standard-file.h"

#include "profile/lb-catalog.h"

enum {
    FORMAT = 1
};

#define NEEDS_CHOICES "nothing;backlight;no-backlight;icons"

static void zone_rule_clear(void *data)
{
    g_free(((LbZoneRule *)data)->zone);
}

static void read_classes(LbStandard *self, LbIni *file)
{
    const char *id = NULL;
    size_t cursor = 0;
    bool any_aql = false;

    while ((id = lb_ini_next(file, "class", &cursor)) != NULL) {
        if (self->n_classes == LB_CLASS_LIMIT) {
            lb_ini_complain(file, NULL, _("a standard has at most %d classes"), LB_CLASS_LIMIT);
            return;
        }

        const char *code = lb_ini_get(file, "code", id);

        if (lb_standard_find_class(self, id) < self->n_classes ||
            lb_standard_find_class(self, code) < self->n_classes)
            lb_ini_complain(file, "code", _("another class has this name or code"));

        LbClass *class = &self->classes[self->n_classes++];
        const char *aql = lb_ini_get(file, "aql", NULL);
        GError *error = NULL;

        class->id = g_strdup(id);
        class->code = g_strdup(code);
        class->title = lb_ini_get_bilingual(file, "title", id);
        class->accept_zero = lb_ini_get_flag(file, "accept-zero", false);
        class->has_aql = aql != NULL && lb_aql_parse(aql, &class->aql, &error);
        lb_ini_take_error(file, "aql", &error);
        if (!class->accept_zero)
            lb_ini_require(file, "aql", NULL);
        any_aql |= aql != NULL;
    }
    lb_ini_enter(file, "standard");
    if (!any_aql)
        lb_ini_complain(file, NULL, _("no [class NAME] has an AQL"));
}

static void read_zones_and_conditions(LbStandard *self, LbIni *file)
{
    const char *id = NULL;
    size_t cursor = 0;

    while ((id = lb_ini_next(file, "zone", &cursor)) != NULL) {
        if (lb_text_matches(id, LB_ZONE_ALL) || lb_standard_find_zone(self, id) != NULL)
            lb_ini_complain(file, NULL, _("this name is taken. Choose another"));

        LbZone *zone = g_new(LbZone, 1);

        *zone = (LbZone){g_strdup(id), lb_ini_get_bilingual(file, "title", id),
                         (LbRegion)lb_ini_get_choice(
                             file, "region", "active-area;glass;frame;board", LB_REGION_NONE)};
        g_ptr_array_add(self->zones, zone);
    }
    cursor = 0;
    while ((id = lb_ini_next(file, "condition", &cursor)) != NULL) {
        LbCondition *condition = g_new(LbCondition, 1);

        lb_limit_read(&condition->limit, file, id);
        condition->needs = (LbNeeds)lb_ini_get_choice(file, "needs", NEEDS_CHOICES, 0);
        g_ptr_array_add(self->conditions, condition);
    }
}

/* "0.25: 3" for a spot, "0.03 x 5: 3" for a line. */
static bool parse_band(const char *text, LbShape shape, LbBand *band)
{
    g_auto(GStrv) parts = g_regex_split_simple("[xX×:]", text, 0, 0);
    const uint32_t n = shape == LB_SHAPE_LINE ? 3 : 2;

    band->length = INT64_MAX;
    return g_strv_length(parts) == n &&
           lb_decimal_parse_stored(parts[0], NULL, &band->size, NULL) &&
           (n == 2 || lb_decimal_parse_stored(parts[1], NULL, &band->length, NULL)) &&
           lb_count_parse(parts[n - 1], 0, 999, &band->allowance, NULL) && band->size > 0 &&
           band->length > 0;
}

static void read_bands(LbRule *rule, LbIni *file)
{
    g_auto(GStrv) bands = lb_ini_get_list(file, "bands", "");

    for (size_t i = 0; bands[i] != NULL; i++) {
        LbBand band;

        if (i >= LB_BAND_LIMIT || !parse_band(bands[i], rule->shape, &band)) {
            lb_ini_complain(file, "bands", _("“%s” is not one of up to %d bands such as %s"),
                            bands[i], LB_BAND_LIMIT,
                            rule->shape == LB_SHAPE_LINE ? "0.03 x 5: 3" : "0.25: 3");
            return;
        }

        bool hidden = band.size <= rule->ignore;

        for (uint32_t k = 0; k < rule->n_bands; k++)
            hidden |= band.size <= rule->bands[k].size && band.length <= rule->bands[k].length;
        if (hidden)
            lb_ini_complain(file, "bands",
                            _("nothing can fall in “%s”. List the smaller band first"), bands[i]);
        rule->bands[rule->n_bands++] = band;
    }
}

static void read_rules(LbStandard *self, LbIni *file)
{
    const char *id = NULL;
    size_t cursor = 0;

    while ((id = lb_ini_next(file, "rule", &cursor)) != NULL) {
        LbRule *rule = g_new0(LbRule, 1);

        lb_ini_require(file, "shape", NULL);
        rule->id = g_strdup(id);
        rule->shape = (LbShape)lb_ini_get_choice(file, "shape", "spot;line", 0);
        rule->ignore = lb_ini_get_amount(file, "ignore-mm");
        rule->spacing = lb_ini_get_amount(file, "spacing-mm");
        read_bands(rule, file);
        g_ptr_array_add(self->rules, rule);
    }
}

static const LbRule *find_rule(const LbStandard *self, const char *id)
{
    for (size_t i = 0; i < self->rules->len; i++) {
        const LbRule *rule = self->rules->pdata[i];

        if (g_str_equal(rule->id, id))
            return rule;
    }
    return NULL;
}

static void read_item_rules(const LbStandard *self, LbItem *item, LbIni *file)
{
    g_auto(GStrv) pairs = lb_ini_get_list(file, "rules", "");

    for (size_t i = 0; pairs[i] != NULL; i++) {
        g_auto(GStrv) parts = g_strsplit(pairs[i], ":", 2);
        const LbRule *rule = parts[1] != NULL ? find_rule(self, g_strstrip(parts[1])) : NULL;

        if (rule == NULL ||
            !g_strv_contains((const char *const *)item->zones, g_strstrip(parts[0]))) {
            lb_ini_complain(file, "rules",
                            _("“%s” is not one of the item's zones, a colon and a [rule NAME]"),
                            pairs[i]);
            continue;
        }

        if (lb_item_find_rule(item, parts[0], rule->shape) != NULL)
            lb_ini_complain(file, "rules", _("zone %s has two rules for one shape"), parts[0]);

        const LbZoneRule entry = {g_strdup(parts[0]), rule};

        g_array_append_val(item->rules, entry);
    }
    for (size_t i = 0; item->judge == LB_JUDGE_SIZE && item->zones[i] != NULL; i++) {
        if (lb_item_find_rule(item, item->zones[i], LB_SHAPE_SPOT) == NULL &&
            lb_item_find_rule(item, item->zones[i], LB_SHAPE_LINE) == NULL)
            lb_ini_complain(file, "rules", _("zone %s has no rule"), item->zones[i]);
    }
    if (item->judge != LB_JUDGE_SIZE && pairs[0] != NULL)
        lb_ini_complain(file, "rules", _("rules need judge = size"));
}

static void read_item(LbStandard *self, LbIni *file, const char *id)
{
    LbItem *item = g_new0(LbItem, 1);
    const char *class = lb_ini_get(file, "class", NULL);
    GError *error = NULL;

    lb_error_read_later(lb_count_parse(id, 1, 999, &item->number, &error));
    lb_ini_take_error(file, NULL, &error);
    if (item->number != 0 && lb_standard_find_item(self, item->number) != NULL)
        lb_ini_complain(file, NULL, _("“%s” is listed twice"), id);
    lb_ini_require(file, "title", "class", "kind", NULL);
    item->title = lb_ini_get_bilingual(file, "title", "");
    item->criterion = lb_ini_get_bilingual(file, "criterion", "");
    item->class_index = class != NULL ? lb_standard_find_class(self, class) : 0;
    if (class != NULL && item->class_index == self->n_classes)
        lb_ini_complain(file, "class", _("there is no [class %s]"), class);
    item->zones = lb_ini_get_list(file, "zones", LB_ZONE_ALL);
    if (item->zones[0] == NULL)
        lb_ini_complain(file, "zones", _("this key is required. Add it"));
    for (size_t i = 0; item->zones[i] != NULL; i++) {
        const LbZone *zone = lb_standard_find_zone(self, item->zones[i]);

        if (!g_str_equal(item->zones[i], zone != NULL ? zone->id : LB_ZONE_ALL))
            lb_ini_complain(file, "zones", _("there is no [zone %s]"), item->zones[i]);
    }
    item->kind = (LbItemKind)lb_ini_get_choice(file, "kind", "appearance;powered;either", 0);
    item->judge = (LbJudge)lb_ini_get_choice(file, "judge", "eye;size;nd-filter", 0);
    item->patterns = lb_ini_get_list(file, "patterns", "");
    item->practice_faults = lb_ini_get_list(file, "practice-faults", "");
    item->needs = (LbNeeds)lb_ini_get_choice(file, "needs", NEEDS_CHOICES, 0);
    item->needs_note = lb_ini_get_flag(file, "needs-note", false);
    item->ends_test = lb_ini_get_flag(file, "ends-test", false);
    item->rules = g_array_new(FALSE, FALSE, sizeof(LbZoneRule));
    g_array_set_clear_func(item->rules, zone_rule_clear);
    read_item_rules(self, item, file);
    g_ptr_array_add(self->items, item);
}

static void read_symptoms(LbStandard *self, LbIni *file)
{
    static const char *const keys[LB_SYMPTOM_COUNT] = {"silent", "frozen", "other"};

    lb_ini_enter(file, "electrical-test");
    for (size_t i = 0; i < LB_SYMPTOM_COUNT; i++) {
        self->symptom_items[i] = lb_ini_get_count(file, keys[i], 1, 999, 0);

        const LbItem *item = lb_standard_find_item(self, self->symptom_items[i]);

        if (item == NULL || item->judge != LB_JUDGE_EYE || item->needs != LB_NEEDS_NOTHING)
            lb_ini_complain(file, keys[i],
                            _("expected an item that is judged by eye on every model"));
    }
}

LbStandard *lb_standard_parse(const char *text, const char *origin, GError **error)
{
    g_return_val_if_fail(text != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(LbIni) file = lb_ini_new(text, origin);
    g_autoptr(LbStandard) self = lb_standard_new(text, origin);
    GError *problem = NULL;
    const char *id = NULL;
    size_t cursor = 0;

    lb_ini_enter(file, "standard");
    lb_ini_check_format(file, FORMAT);
    lb_ini_require(file, "title", NULL);
    self->title = lb_ini_get_bilingual(file, "title", "");
    self->version = g_strdup(lb_ini_get(file, "version", ""));
    self->switching = lb_ini_get_flag(file, "switching", true);
    self->count_in_each_class = lb_ini_get_flag(file, "count-in-each-class", false);
    lb_error_read_later(lb_level_parse(lb_ini_get(file, "level", "II"), &self->level, &problem));
    lb_ini_take_error(file, "level", &problem);
    read_classes(self, file);
    read_zones_and_conditions(self, file);
    read_rules(self, file);
    while ((id = lb_ini_next(file, "item", &cursor)) != NULL)
        read_item(self, file, id);
    read_symptoms(self, file);
    return lb_ini_finish(file, error) ? g_steal_pointer(&self) : NULL;
}

LbStandard *lb_standard_load_for(const LbModel *model, GError **error)
{
    g_return_val_if_fail(model != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autofree char *folder = g_path_get_dirname(model->origin);
    g_autofree char *beside = g_build_filename(folder, model->standard, NULL);
    g_autofree char *path = lb_catalog_find(
        LB_CATALOG_STANDARDS,
        g_file_test(beside, G_FILE_TEST_IS_REGULAR) ? beside : model->standard, error);
    g_autofree char *text = path != NULL ? lb_text_load(path, error) : NULL;

    if (text == NULL) {
        g_prefix_error(error, "%s: ", model->origin);
        return NULL;
    }
    return lb_standard_parse(text, path, error);
}
