#include "lot/lb-unit.h"

uint32_t lb_unit_count(const LbUnit *self, LbEntryKind kind)
{
    g_return_val_if_fail(self != NULL, 0);

    uint32_t count = 0;

    for (size_t i = 0; i < self->entries->len; i++) {
        const LbEntry *entry = self->entries->pdata[i];

        count += entry->kind == kind && entry->withdrawn_by == NULL;
    }
    return count;
}

bool lb_unit_fails(const LbUnit *self, uint32_t item)
{
    g_return_val_if_fail(self != NULL, false);

    for (size_t i = 0; self->failed != 0 && i < self->entries->len; i++) {
        const LbEntry *entry = self->entries->pdata[i];

        if (lb_entry_is_defect(entry) && entry->finding->item == item)
            return true;
    }
    return false;
}

uint32_t lb_unit_get_sources(const LbUnit *self)
{
    g_return_val_if_fail(self != NULL, 0);

    uint32_t sources = 0;

    for (size_t i = 0; i < self->entries->len; i++) {
        const LbEntry *entry = self->entries->pdata[i];

        if (lb_entry_kind_has(entry->kind, LB_TRAIT_RESULT) && entry->withdrawn_by == NULL)
            sources |= 1U << entry->source;
    }
    return sources;
}

bool lb_unit_was_examined(const LbUnit *self)
{
    g_return_val_if_fail(self != NULL, false);

    return self->answered != 0 || self->failed != 0;
}

bool lb_unit_is_asked(const LbUnit *self, const LbStep *step)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(step != NULL, false);

    return (step->classes & self->sampled) != 0 && !(step->powered && self->powered_ended);
}

GPtrArray *lb_unit_gather(LbUnit *self, const GPtrArray *steps)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(steps != NULL, NULL);

    GPtrArray *findings = g_ptr_array_new();
    const char *serial = self->serial;

    self->serial = NULL;
    self->test = NULL;
    self->answered = 0;
    for (size_t i = 0; i < self->entries->len; i++) {
        const LbEntry *entry = self->entries->pdata[i];

        if (entry->withdrawn_by != NULL)
            continue;
        if (entry->kind == LB_ENTRY_ANSWER && g_str_equal(entry->step, LB_STEP_ALL))
            self->answered = UINT32_MAX;
        else if (entry->kind == LB_ENTRY_ANSWER)
            self->answered |= 1U << lb_routine_find(steps, entry->step);
        else if (entry->kind == LB_ENTRY_SERIAL)
            self->serial = entry->text;
        else if (entry->kind == LB_ENTRY_TEST)
            self->test = entry;
        else if (entry->finding != NULL)
            g_ptr_array_add(findings, entry->finding);
    }
    if (self->serial != serial) {
        g_free(self->serial_key);
        self->serial_key = self->serial != NULL ? lb_text_fold(self->serial) : NULL;
    }
    return findings;
}

static void read_judgements(LbUnit *self)
{
    self->failed = self->undecided = 0;
    self->powered_ended = false;
    for (size_t i = 0; i < self->entries->len; i++) {
        const LbEntry *entry = self->entries->pdata[i];

        if (entry->finding == NULL || entry->withdrawn_by != NULL)
            continue;

        const LbJudgement *judgement = &entry->finding->judgement;

        if (judgement->result == LB_RESULT_UNDECIDED)
            self->undecided |= 1U << judgement->item->class_index;
        if (judgement->result != LB_RESULT_DEFECT)
            continue;
        self->failed |= 1U << judgement->item->class_index;
        self->powered_ended |=
            judgement->item->ends_test || g_strcmp0(entry->step, LB_STEP_ELECTRICAL) == 0;
    }
    self->test_open = self->test != NULL && !self->powered_ended &&
                      lb_outcome_is_trouble(lb_entry_get_outcome(self->test));
}

/* A retest withdraws a test, but only a pass, or a fixture that was to blame, clears it. */
static bool has_uncleared_test(const LbUnit *self)
{
    for (size_t i = self->entries->len; i-- > 0;) {
        const LbEntry *entry = self->entries->pdata[i];

        if (entry->kind != LB_ENTRY_TEST)
            continue;
        if (entry->motive == LB_MOTIVE_FIXTURE_CHECK ||
            lb_entry_get_outcome(entry) == LB_OUTCOME_PASS)
            return false;
        if (lb_entry_get_outcome(entry) == LB_OUTCOME_FAIL)
            return true;
    }
    return false;
}

void lb_unit_judge(LbUnit *self, const LbStandard *standard, const GPtrArray *steps)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(standard != NULL);
    g_return_if_fail(steps != NULL);

    read_judgements(self);
    self->set_aside = self->failed != 0 || has_uncleared_test(self);

    const uint32_t in_sample = self->failed & self->sampled;
    const uint32_t most_serious = in_sample & (0U - in_sample);

    self->counted = standard->count_in_each_class ? in_sample : most_serious;
    /* An open question is idle once the unit is counted in that class or, if it counts only once,
     * in a more serious one. */
    self->undecided &= ~self->failed;
    if (!standard->count_in_each_class && most_serious != 0)
        self->undecided &= most_serious - 1;
    self->inspected = self->test_open ? 0 : self->sampled & ~self->undecided;
    for (uint32_t index = 0; index < steps->len; index++) {
        if (lb_unit_is_asked(self, steps->pdata[index]) && (self->answered >> index & 1) == 0)
            self->inspected &= ~((const LbStep *)steps->pdata[index])->classes;
    }
    if (self->failed != 0)
        self->outcome = LB_OUTCOME_FAIL;
    else if (self->test_open && lb_entry_get_outcome(self->test) == LB_OUTCOME_FIXTURE_ERROR)
        self->outcome = LB_OUTCOME_FIXTURE_ERROR;
    else if (self->inspected == self->sampled && self->undecided == 0 && self->answered != 0)
        self->outcome = LB_OUTCOME_PASS;
    else
        self->outcome = LB_OUTCOME_PENDING;
}
