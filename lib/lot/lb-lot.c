#include "lot/lb-lot.h"

uint32_t lb_lot_find_step(const LbLot *self, const char *id)
{
    g_return_val_if_fail(self != NULL, 0);

    return lb_routine_find(self->steps, id);
}

bool lb_lot_asks(const LbLot *self, const LbUnit *unit, uint32_t index)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(unit != NULL, false);
    g_return_val_if_fail(index < self->steps->len, false);

    return lb_unit_is_asked(unit, self->steps->pdata[index]);
}

uint32_t lb_lot_next_step(const LbLot *self, const LbUnit *unit)
{
    g_return_val_if_fail(self != NULL, 0);
    g_return_val_if_fail(unit != NULL, 0);

    uint32_t index = 0;

    while (index < self->steps->len &&
           (!lb_lot_asks(self, unit, index) || (unit->answered >> index & 1) != 0))
        index++;
    return index;
}

static void evaluate(const LbLot *self, LbUnit *unit)
{
    g_autoptr(GPtrArray) findings = lb_unit_gather(unit, self->steps);

    self->rulebook->judge_findings((LbFinding *const *)findings->pdata, findings->len,
                                   self->standard, self->model);
    self->rulebook->judge_unit(unit, self->standard, self->steps);
}

static void unit_clear(LbUnit *unit)
{
    g_clear_pointer(&unit->entries, g_ptr_array_unref);
    g_free(unit->serial_key);
}

/* Takes the units of the class's present stage into its sample. */
static void widen_sample(LbLot *self, uint32_t class_index)
{
    const uint32_t n = lb_plan_count_units(&self->plans[class_index], self->stages[class_index]);

    self->n_units = MAX(self->n_units, n);
    for (uint32_t i = 0; i < n; i++) {
        self->units[i].sampled |= 1U << class_index;
        evaluate(self, &self->units[i]);
    }
}

static LbDecision decide(const LbLot *self, uint32_t class_index)
{
    const LbPlan *plan = &self->plans[class_index];
    LbStageCount counts[LB_STAGE_LIMIT] = {0};

    for (uint32_t stage = 0; stage <= self->stages[class_index]; stage++) {
        const uint32_t n = lb_plan_count_units(plan, stage);

        for (uint32_t i = 0; i < n; i++) {
            counts[stage].inspected += self->units[i].inspected >> class_index & 1;
            counts[stage].nonconforming += self->units[i].counted >> class_index & 1;
        }
    }
    return self->rulebook->decide(plan, counts);
}

/* A stage that has opened stays open, so that what was seen on its units is never lost. */
static void open_due_stages(LbLot *self)
{
    for (uint32_t i = 0; i < self->standard->n_classes; i++) {
        while (self->stages[i] + 1 < self->plans[i].n_stages &&
               decide(self, i).stage > self->stages[i]) {
            self->stages[i]++;
            widen_sample(self, i);
        }
    }
}

static void reset(LbLot *self)
{
    g_autofree uint32_t *positions = g_new(uint32_t, self->n_drawn);

    self->rulebook->draw(self->seed, self->delivery.size, self->n_drawn, positions);
    for (uint32_t i = 0; i < self->n_drawn; i++) {
        LbUnit *unit = &self->units[i];

        unit_clear(unit);
        *unit = (LbUnit){.number = i + 1, .position = positions[i], .entries = g_ptr_array_new()};
    }
    self->n_units = 0;
    for (uint32_t i = 0; i < self->standard->n_classes; i++) {
        self->stages[i] = self->replaced_failures[i] = 0;
        widen_sample(self, i);
    }
    self->entries = lb_entry_array_new();
    self->replacements = 0;
    self->inspector = self->opened_by;
    self->closing = self->voiding = NULL;
}

void lb_lot_start(LbLot *self)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(self->rulebook != NULL && self->units == NULL);

    self->steps = self->rulebook->list_steps(self->model, self->standard);
    for (uint32_t i = 0; i < self->standard->n_classes; i++) {
        const LbPlan *plan = &self->plans[i];

        self->n_drawn = MAX(self->n_drawn, lb_plan_count_units(plan, plan->n_stages - 1));
    }
    self->units = g_new0(LbUnit, self->n_drawn);
    reset(self);
}

void lb_lot_free(LbLot *self)
{
    g_return_if_fail(self != NULL);

    for (uint32_t i = 0; i < self->n_drawn; i++)
        unit_clear(&self->units[i]);
    g_free(self->units);
    g_clear_pointer(&self->entries, g_ptr_array_unref);
    g_clear_pointer(&self->steps, g_ptr_array_unref);
    g_clear_pointer(&self->standard, lb_standard_unref);
    g_clear_pointer(&self->model, lb_model_unref);
    lb_delivery_clear(&self->delivery);
    g_free(self->id);
    g_free(self->report_no);
    g_free(self->bench);
    g_free(self->supplier_key);
    g_free(self->resubmits);
    g_free(self->opened_by);
    g_free(self->seal);
    g_free(self);
}

static bool withdraws(const LbEntry *entry, const LbEntry *earlier)
{
    if (earlier->withdrawn_by != NULL || !lb_entry_kind_has(earlier->kind, LB_TRAIT_WITHDRAWABLE))
        return false;
    switch (entry->kind) {
    case LB_ENTRY_WITHDRAWAL:
        return g_str_equal(entry->target, earlier->id) ||
               (earlier->kind == LB_ENTRY_PHOTO && g_strcmp0(entry->target, earlier->target) == 0);
    case LB_ENTRY_RETEST:
        return earlier->kind != LB_ENTRY_SERIAL;
    default:
        return entry->kind == LB_ENTRY_REPLACEMENT;
    }
}

/* Whether a withdrawal is of the entry just made, with nothing since but its own photos. */
static bool mends_a_slip(const LbLot *self, const LbEntry *entry)
{
    for (size_t i = self->entries->len - 1; entry->kind == LB_ENTRY_WITHDRAWAL && i-- > 0;) {
        const LbEntry *earlier = self->entries->pdata[i];

        if (g_str_equal(earlier->id, entry->target))
            return true;
        if (earlier->kind != LB_ENTRY_HOLD &&
            (earlier->kind != LB_ENTRY_PHOTO || g_strcmp0(earlier->target, entry->target) != 0))
            break;
    }
    return false;
}

/* What was held against the module that leaves the sample stays held against the lot. */
static void replace_module(LbLot *self, LbUnit *unit, uint32_t position)
{
    for (uint32_t i = 0; i < self->standard->n_classes; i++)
        self->replaced_failures[i] += (unit->withdrawn | unit->failed) >> i & 1;
    unit->withdrawn = unit->failed = 0;
    unit->position = position;
    self->replacements++;
}

void lb_lot_find_voiding(LbLot *self)
{
    g_return_if_fail(self != NULL);

    self->voiding = NULL;
    for (size_t i = 0; i < self->entries->len; i++) {
        const LbEntry *entry = self->entries->pdata[i];

        if (entry->kind == LB_ENTRY_VOID &&
            (!entry->is_unsigned || (self->closing == NULL && self->voiding == NULL)))
            self->voiding = entry;
    }
}

void lb_lot_apply(LbLot *self, LbEntry *entry)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(entry != NULL);

    g_ptr_array_add(self->entries, entry);
    if (entry->kind == LB_ENTRY_HANDOVER)
        self->inspector = entry->who;
    else if (entry->kind == LB_ENTRY_CLOSING)
        self->closing = entry;
    else if (entry->kind == LB_ENTRY_VOID)
        lb_lot_find_voiding(self);
    if (entry->unit == 0)
        return;

    LbUnit *unit = &self->units[entry->unit - 1];

    for (size_t i = 0; i < unit->entries->len; i++) {
        LbEntry *earlier = unit->entries->pdata[i];

        if (withdraws(entry, earlier))
            earlier->withdrawn_by = entry;
    }
    if (entry->kind == LB_ENTRY_REPLACEMENT)
        replace_module(self, unit, (uint32_t)entry->value);

    const uint32_t failed = unit->failed;

    g_ptr_array_add(unit->entries, entry);
    evaluate(self, unit);
    if (entry->motive != LB_MOTIVE_FIXTURE_CHECK && !mends_a_slip(self, entry))
        unit->withdrawn |= failed & ~unit->failed;
    open_due_stages(self);
}

void lb_lot_rewind(LbLot *self, size_t count)
{
    g_return_if_fail(self != NULL);

    if (self->entries->len <= count)
        return;

    g_autoptr(GPtrArray) entries = self->entries;

    reset(self);
    g_clear_pointer(&self->seal, g_free);
    for (size_t i = 0; i < count; i++) {
        LbEntry *entry = g_steal_pointer(&entries->pdata[i]);

        entry->withdrawn_by = NULL;
        lb_lot_apply(self, entry);
    }
}

const LbUnit *lb_lot_get_unit(const LbLot *self, uint32_t number)
{
    g_return_val_if_fail(self != NULL, NULL);

    return number >= 1 && number <= self->n_units ? &self->units[number - 1] : NULL;
}

uint32_t lb_lot_draw_replacement(const LbLot *self)
{
    g_return_val_if_fail(self != NULL, 0);

    const uint32_t n = self->n_drawn + self->replacements + 1;

    if (n > self->delivery.size)
        return 0;

    g_autofree uint32_t *positions = g_new(uint32_t, n);

    self->rulebook->draw(self->seed, self->delivery.size, n, positions);
    return positions[n - 1];
}

void lb_lot_try_finding(const LbLot *self, const LbUnit *unit, LbFinding *finding)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(unit != NULL);

    /* Copies, since judging one finding may change what is said of the others. */
    g_autoptr(GPtrArray) findings = g_ptr_array_new_with_free_func(g_free);

    for (size_t i = 0; i < unit->entries->len; i++) {
        const LbEntry *entry = unit->entries->pdata[i];

        if (entry->finding != NULL && entry->withdrawn_by == NULL)
            g_ptr_array_add(findings, g_memdup2(entry->finding, sizeof *finding));
    }
    g_ptr_array_add(findings, finding);
    self->rulebook->judge_findings((LbFinding *const *)findings->pdata, findings->len,
                                   self->standard, self->model);
    g_ptr_array_steal_index(findings, findings->len - 1);
}

const LbItem *lb_lot_propose_item(const LbLot *self, const LbEntry *test)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(test != NULL, NULL);

    const int64_t symptom = CLAMP(test->value, 0, LB_SYMPTOM_OTHER);

    return lb_standard_find_item(self->standard, self->standard->symptom_items[symptom]);
}

LbTally lb_lot_tally(const LbLot *self, uint32_t class_index)
{
    g_return_val_if_fail(self != NULL, (LbTally){0});
    g_return_val_if_fail(class_index < self->standard->n_classes, (LbTally){0});

    const LbPlan *plan = &self->plans[class_index];
    const uint32_t stage = self->stages[class_index];
    LbTally tally = {.due = plan->stages[stage], .withdrawn = self->replaced_failures[class_index]};

    tally.due.n = lb_plan_count_units(plan, stage);
    for (uint32_t i = 0; i < self->n_units; i++) {
        const LbUnit *unit = &self->units[i];

        tally.examined += lb_unit_was_examined(unit) && (unit->sampled >> class_index & 1) != 0;
        tally.inspected += unit->inspected >> class_index & 1;
        tally.nonconforming += unit->counted >> class_index & 1;
        tally.seen += unit->failed >> class_index & 1;
        tally.withdrawn += (unit->withdrawn & ~unit->failed) >> class_index & 1;
        tally.outside += (unit->failed & ~unit->sampled) >> class_index & 1;
    }
    tally.verdict = decide(self, class_index).verdict;
    return tally;
}

LbUnitCounts lb_lot_count_units(const LbLot *self)
{
    g_return_val_if_fail(self != NULL, (LbUnitCounts){0});

    LbUnitCounts counts = {.complete = true};

    for (uint32_t i = 0; i < self->n_units; i++) {
        const LbUnit *unit = &self->units[i];

        counts.examined += lb_unit_was_examined(unit);
        counts.failed += unit->failed != 0;
        counts.set_aside += lb_lot_sets_aside(self, unit);
        counts.complete &= unit->inspected == unit->sampled;
    }
    return counts;
}

LbVerdict lb_lot_judge(const LbLot *self)
{
    g_return_val_if_fail(self != NULL, LB_VERDICT_OPEN);

    LbVerdict verdict = LB_VERDICT_ACCEPT;

    for (uint32_t class = 0; class < self->standard->n_classes; class ++) {
        const LbVerdict own = lb_lot_tally(self, class).verdict;

        if (own == LB_VERDICT_REJECT)
            return own;
        if (own == LB_VERDICT_OPEN)
            verdict = own;
    }
    return verdict;
}

LbVerdict lb_lot_get_verdict(const LbLot *self)
{
    g_return_val_if_fail(self != NULL, LB_VERDICT_OPEN);

    if (self->closing == NULL)
        return LB_VERDICT_OPEN;
    return g_strcmp0(self->closing->name, lb_verdict_name(LB_VERDICT_ACCEPT)) == 0
               ? LB_VERDICT_ACCEPT
               : LB_VERDICT_REJECT;
}

bool lb_lot_predates_statuses(const LbLot *self)
{
    g_return_val_if_fail(self != NULL, false);

    return self->closing != NULL && self->closing->observer == LB_OBSERVER_UNSTATED;
}

bool lb_lot_sets_aside(const LbLot *self, const LbUnit *unit)
{
    g_return_val_if_fail(self != NULL && unit != NULL, true);

    return lb_lot_predates_statuses(self) ? unit->failed != 0 : unit->set_aside;
}

/* An answer from a file covers all steps, also those that a dead module cannot have shown. */
static bool saw_step(const LbLot *self, const LbUnit *unit, uint32_t index)
{
    return (unit->answered >> index & 1) != 0 &&
           !(((const LbStep *)self->steps->pdata[index])->powered && unit->powered_ended);
}

bool lb_lot_saw_item(const LbLot *self, const LbUnit *unit, const LbItem *item)
{
    g_return_val_if_fail(self != NULL && unit != NULL && item != NULL, false);

    uint32_t steps = 0;
    uint32_t seen = 0;

    for (uint32_t index = 0; index < self->steps->len; index++) {
        if (g_ptr_array_find(((const LbStep *)self->steps->pdata[index])->items, item, NULL)) {
            steps++;
            seen += saw_step(self, unit, index);
        }
    }
    return lb_unit_fails(unit, item->number) ||
           (steps > 0 && seen == steps && (unit->sampled >> item->class_index & 1) != 0);
}

void lb_lot_count_item(const LbLot *self, const LbItem *item, uint32_t *inspected, uint32_t *failed)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(item != NULL);
    g_return_if_fail(inspected != NULL);
    g_return_if_fail(failed != NULL);

    *inspected = *failed = 0;
    for (uint32_t i = 0; i < self->n_units; i++) {
        *failed += lb_unit_fails(&self->units[i], item->number);
        *inspected += lb_lot_saw_item(self, &self->units[i], item);
    }
}

uint32_t lb_lot_count_lit(const LbLot *self, uint32_t class_index)
{
    g_return_val_if_fail(self != NULL, 0);

    uint32_t count = 0;

    for (uint32_t i = 0; i < self->n_units; i++) {
        uint32_t steps = 0;
        uint32_t seen = 0;

        for (uint32_t index = 0; index < self->steps->len; index++) {
            const LbStep *step = self->steps->pdata[index];

            if (step->powered &&
                ((step->classes & self->units[i].sampled) >> class_index & 1) != 0) {
                steps++;
                seen += saw_step(self, &self->units[i], index);
            }
        }
        count += steps > 0 && seen == steps;
    }
    return count;
}

const LbEntry *lb_lot_find_latest(const LbLot *self, LbEntryKind kind, const char *name)
{
    g_return_val_if_fail(self != NULL, NULL);

    for (size_t i = self->entries->len; i-- > 0;) {
        const LbEntry *entry = self->entries->pdata[i];

        if (entry->kind == kind && entry->withdrawn_by == NULL &&
            (name == NULL || g_strcmp0(entry->name, name) == 0))
            return entry;
    }
    return NULL;
}

const LbEntry *lb_lot_find_entry(const LbLot *self, const char *id)
{
    g_return_val_if_fail(self != NULL, NULL);

    for (size_t i = self->entries->len; i-- > 0;) {
        const LbEntry *entry = self->entries->pdata[i];

        if (g_strcmp0(entry->id, id) == 0)
            return entry;
    }
    return NULL;
}
