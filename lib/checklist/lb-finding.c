#include "checklist/lb-finding.h"

/* No module is a metre long, so a larger size was typed in the wrong unit. */
#define LONGEST INT64_C(1000000)

LbFinding *lb_finding_new(uint32_t item)
{
    LbFinding *self = g_new0(LbFinding, 1);

    self->item = item;
    self->x = self->y = self->length = self->width = self->spacing = self->value = LB_UNSET;
    self->place[0] = self->place[1] = LB_UNSET;
    return self;
}

void lb_finding_free(LbFinding *self)
{
    g_return_if_fail(self != NULL);

    g_free(self->zone);
    g_free(self->reading);
    g_free(self);
}

static LbShape shape_of(const LbFinding *self)
{
    return self->length != LB_UNSET || self->width != LB_UNSET ? LB_SHAPE_LINE : LB_SHAPE_SPOT;
}

static const LbReading *find_reading(const LbModel *model, const LbFinding *self)
{
    for (size_t i = 0; self->reading != NULL && i < model->readings->len; i++) {
        const LbReading *reading = &g_array_index(model->readings, LbReading, i);

        if (reading->item == self->item && g_str_equal(reading->limit.id, self->reading))
            return reading;
    }
    return NULL;
}

static bool complete_zone(LbFinding *self, const LbItem *item, const LbStandard *standard,
                          GError **error)
{
    const char *const *zones = (const char *const *)item->zones;
    const char *wanted = lb_text_is_blank(self->zone) ? zones[0] : self->zone;
    const LbZone *zone = lb_standard_find_zone(standard, wanted);
    const char *id = zone != NULL ? zone->id : LB_ZONE_ALL;

    if (!lb_text_matches(wanted, id) ||
        (!g_strv_contains(zones, id) && !g_strv_contains(zones, LB_ZONE_ALL))) {
        g_autofree char *list = g_strjoinv(", ", item->zones);

        return lb_fail(error, LB_ERROR_INVALID, _("Item %u has no zone “%s”. Its zones: %s"),
                       item->number, wanted, list);
    }
    g_free(self->zone);
    self->zone = g_strdup(id);
    return true;
}

static bool check_sizes(const LbFinding *self, const LbItem *item, GError **error)
{
    const int64_t sizes[] = {self->x, self->y, self->length, self->width};
    const bool spot = self->x != LB_UNSET && self->y != LB_UNSET;
    const bool line = self->length != LB_UNSET && self->width != LB_UNSET;
    size_t given = 0;

    for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++) {
        if (sizes[i] != LB_UNSET && (sizes[i] <= 0 || sizes[i] > LONGEST))
            return lb_fail(error, LB_ERROR_INVALID,
                           _("A size must be above 0 and at most 1000 mm, not %s"),
                           LB_MILLI(sizes[i]));
        given += sizes[i] != LB_UNSET;
    }
    if (self->spacing != LB_UNSET && (self->spacing < 0 || self->spacing > LONGEST))
        return lb_fail(error, LB_ERROR_INVALID, _("A spacing must be from 0 to 1000 mm, not %s"),
                       LB_MILLI(self->spacing));
    if (item->judge != LB_JUDGE_SIZE || self->reading != NULL ||
        (given == 2 && (spot || line) &&
         lb_item_find_rule(item, self->zone, shape_of(self)) != NULL))
        return true;
    if (lb_item_find_rule(item, self->zone, LB_SHAPE_LINE) == NULL)
        return lb_fail(error, LB_ERROR_INVALID, _("Item %u needs X and Y, and no other size"),
                       item->number);
    if (lb_item_find_rule(item, self->zone, LB_SHAPE_SPOT) == NULL)
        return lb_fail(error, LB_ERROR_INVALID,
                       _("Item %u needs length and width, and no other size"), item->number);
    return lb_fail(error, LB_ERROR_INVALID, _("Item %u needs either X and Y, or length and width"),
                   item->number);
}

bool lb_finding_complete(LbFinding *self, const char *note, const LbStandard *standard,
                         const LbModel *model, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(standard != NULL, false);
    g_return_val_if_fail(model != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    const LbItem *item = lb_standard_find_item(standard, self->item);

    if (item == NULL)
        return lb_fail(error, LB_ERROR_INVALID, _("The checklist has no item %u"), self->item);
    if (!lb_needs_met(item->needs, model))
        return lb_fail(error, LB_ERROR_INVALID, _("Item %u (%s) does not apply to %s"),
                       item->number, lb_bilingual_get(&item->title), model->name);
    if (!complete_zone(self, item, standard, error) || !check_sizes(self, item, error))
        return false;
    if (self->reading != NULL && find_reading(model, self) == NULL)
        return lb_fail(error, LB_ERROR_INVALID, _("%s has no reading “%s” for item %u"),
                       model->name, self->reading, item->number);
    if ((self->reading != NULL) != (self->value != LB_UNSET))
        return lb_fail(error, LB_ERROR_INVALID, _("A reading needs its name and its value"));
    if (item->judge == LB_JUDGE_ND_FILTER && self->nd_filter == LB_ND_UNASKED)
        return lb_fail(error, LB_ERROR_INVALID,
                       _("Item %u needs to know whether it shows through the ND filter "
                         "(nd_visible: yes or no)"),
                       item->number);
    if (item->needs_note && lb_text_is_blank(note))
        return lb_fail(error, LB_ERROR_INVALID, _("Item %u needs a note"), item->number);
    return true;
}

static void decide(LbFinding *self, LbResult result, LbWhy why)
{
    self->judgement.result = result;
    self->judgement.why = why;
}

static void judge_reading(LbFinding *self)
{
    const LbReading *reading = self->judgement.reading;
    const LbLimit *limit = &reading->limit;

    if (reading->for_reference ||
        (limit->min == LB_UNSET && limit->max == LB_UNSET && limit->below == LB_UNSET))
        decide(self, LB_RESULT_IGNORED, LB_WHY_NO_LIMIT);
    else if (lb_limit_allows(limit, self->value))
        decide(self, LB_RESULT_ALLOWED, LB_WHY_WITHIN_LIMIT);
    else
        decide(self, LB_RESULT_DEFECT, LB_WHY_OUTSIDE_LIMIT);
}

/* Sizes are doubled, so that φ = (X + Y) / 2 stays exact. */
static void judge_size(LbFinding *self)
{
    const LbRule *rule = self->judgement.rule;
    const bool line = rule->shape == LB_SHAPE_LINE;
    const int64_t twice = line ? 2 * self->width : self->x + self->y;
    bool fits_some_limit = false;

    if (rule->ignore != LB_UNSET && twice <= 2 * rule->ignore) {
        decide(self, LB_RESULT_IGNORED, LB_WHY_TOO_SMALL);
        return;
    }
    for (uint32_t band = 0; band < rule->n_bands; band++) {
        const bool narrow = twice <= 2 * rule->bands[band].size;
        const bool is_short = !line || self->length <= rule->bands[band].length;

        if (narrow && is_short) {
            self->judgement.band = band;
            decide(self, LB_RESULT_ALLOWED, LB_WHY_IN_BAND);
            return;
        }
        fits_some_limit |= line && (narrow || is_short);
    }
    decide(self, LB_RESULT_DEFECT, fits_some_limit ? LB_WHY_NO_BAND : LB_WHY_TOO_LARGE);
}

static void judge_alone(LbFinding *self, const LbStandard *standard, const LbModel *model)
{
    const LbItem *item = lb_standard_find_item(standard, self->item);

    self->judgement = (LbJudgement){.item = item, .reading = find_reading(model, self)};
    if (self->judgement.reading != NULL) {
        judge_reading(self);
    } else if (item->judge == LB_JUDGE_SIZE) {
        self->judgement.rule = lb_item_find_rule(item, self->zone, shape_of(self));
        judge_size(self);
    } else if (item->judge == LB_JUDGE_ND_FILTER && self->nd_filter == LB_ND_HIDDEN) {
        decide(self, LB_RESULT_IGNORED, LB_WHY_ND_HIDDEN);
    } else {
        decide(self, LB_RESULT_DEFECT,
               item->judge == LB_JUDGE_ND_FILTER ? LB_WHY_ND_VISIBLE : LB_WHY_SEEN);
    }
}

/* The findings of one item, zone and rule that are not ignored. */
typedef struct {
    const LbFinding *first;
    size_t counted;
    size_t unmeasured;
    uint32_t in_band[LB_BAND_LIMIT];
} Tally;

/* Valid until the next call. */
static Tally *get_tally(GArray *tallies, const LbFinding *finding)
{
    const Tally fresh = {.first = finding};

    for (size_t i = 0; i < tallies->len; i++) {
        Tally *tally = &g_array_index(tallies, Tally, i);

        if (tally->first->item == finding->item &&
            tally->first->judgement.rule == finding->judgement.rule &&
            g_str_equal(tally->first->zone, finding->zone))
            return tally;
    }
    g_array_append_val(tallies, fresh);
    return &g_array_index(tallies, Tally, tallies->len - 1);
}

/* Every pair of spots is covered once all but one of them know their nearest neighbour. */
static void judge_among(LbFinding *self, Tally *tally)
{
    LbJudgement *judgement = &self->judgement;
    const LbRule *rule = judgement->rule;

    judgement->ordinal = ++tally->in_band[judgement->band];
    judgement->spacing_counts = rule->spacing != LB_UNSET && tally->counted >= 2;
    if (judgement->ordinal > rule->bands[judgement->band].allowance)
        decide(self, LB_RESULT_DEFECT, LB_WHY_TOO_MANY);
    else if (judgement->spacing_counts && self->spacing != LB_UNSET &&
             self->spacing < rule->spacing)
        decide(self, LB_RESULT_DEFECT, LB_WHY_TOO_CLOSE);
    else if (judgement->spacing_counts && self->spacing == LB_UNSET && tally->unmeasured >= 2)
        decide(self, LB_RESULT_UNDECIDED, LB_WHY_SPACING_UNKNOWN);
}

void lb_findings_judge(LbFinding *const *findings, size_t n, const LbStandard *standard,
                       const LbModel *model)
{
    g_return_if_fail(standard != NULL);
    g_return_if_fail(model != NULL);

    g_autoptr(GArray) tallies = n > 0 ? g_array_new(FALSE, FALSE, sizeof(Tally)) : NULL;

    for (size_t i = 0; i < n; i++) {
        judge_alone(findings[i], standard, model);
        if (findings[i]->judgement.rule == NULL ||
            findings[i]->judgement.result == LB_RESULT_IGNORED)
            continue;

        Tally *tally = get_tally(tallies, findings[i]);

        tally->counted++;
        tally->unmeasured += findings[i]->spacing == LB_UNSET;
    }
    for (size_t i = 0; i < n; i++) {
        if (findings[i]->judgement.why == LB_WHY_IN_BAND)
            judge_among(findings[i], get_tally(tallies, findings[i]));
    }
}
