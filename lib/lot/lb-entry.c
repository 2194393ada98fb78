#include "lot/lb-entry.h"

enum {
    OF_UNIT = LB_TRAIT_OF_LOT | LB_TRAIT_OF_UNIT,
    OBSERVATION = OF_UNIT | LB_TRAIT_WITHDRAWABLE,
    CORRECTION = OF_UNIT | LB_TRAIT_NEEDS_REASON,
    DECISION = LB_TRAIT_OF_LOT | LB_TRAIT_DECISION | LB_TRAIT_SEALED | LB_TRAIT_OUTLASTS_CLOSING,
};

static const struct {
    const char *name;
    uint32_t traits;
} kinds[LB_ENTRY_KIND_COUNT] = {
    [LB_ENTRY_ANSWER] = {"answer", OBSERVATION | LB_TRAIT_RESULT},
    [LB_ENTRY_FINDING] = {"finding", OBSERVATION | LB_TRAIT_RESULT},
    [LB_ENTRY_SERIAL] = {"serial", OBSERVATION},
    [LB_ENTRY_TEST] = {"test", OBSERVATION},
    [LB_ENTRY_PHOTO] = {"photo", OBSERVATION},
    [LB_ENTRY_WITHDRAWAL] = {"withdrawal", CORRECTION},
    [LB_ENTRY_RETEST] = {"retest", CORRECTION},
    [LB_ENTRY_REPLACEMENT] = {"replacement", CORRECTION},
    [LB_ENTRY_CONDITION] = {"condition", LB_TRAIT_OF_LOT},
    [LB_ENTRY_HANDOVER] = {"handover", LB_TRAIT_OF_LOT},
    [LB_ENTRY_CLOSING] = {"closing", LB_TRAIT_OF_LOT | LB_TRAIT_SEALED},
    [LB_ENTRY_DISPOSITION] = {"disposition",
                              DECISION | LB_TRAIT_NEEDS_CLOSED | LB_TRAIT_NEEDS_REASON},
    [LB_ENTRY_REVIEW] = {"review", DECISION | LB_TRAIT_NEEDS_CLOSED},
    [LB_ENTRY_APPROVAL] = {"approval", DECISION | LB_TRAIT_NEEDS_CLOSED},
    [LB_ENTRY_VOID] = {"void", DECISION | LB_TRAIT_NEEDS_REASON},
    [LB_ENTRY_FIXTURE_CHECK] = {"fixture-check", 0},
    [LB_ENTRY_SWITCH] = {"switch", LB_TRAIT_SEALED},
    [LB_ENTRY_HOLD] = {"hold", LB_TRAIT_OF_LOT | LB_TRAIT_OUTLASTS_CLOSING},
    [LB_ENTRY_MERGE] = {"merge", LB_TRAIT_SEALED},
    [LB_ENTRY_LEAD] = {"lead", LB_TRAIT_SEALED},
    [LB_ENTRY_RETIREMENT] = {"retirement", LB_TRAIT_SEALED},
};
static const char *const source_names[LB_SOURCE_COUNT] = {
    [LB_SOURCE_FIXTURE] = "fixture",
    [LB_SOURCE_SIMULATOR] = "simulator",
    [LB_SOURCE_MANUAL] = "manual",
    [LB_SOURCE_IMPORTED] = "imported",
};
static const char *const observer_names[LB_OBSERVER_COUNT] = {
    [LB_OBSERVER_PERSON] = "person", [LB_OBSERVER_FIXTURE] = "fixture",
    [LB_OBSERVER_CAMERA] = "camera", [LB_OBSERVER_SENSOR] = "sensor",
    [LB_OBSERVER_LEDGER] = "ledger", [LB_OBSERVER_UNSTATED] = "unstated",
};
static const char *const motive_names[LB_MOTIVE_COUNT] = {
    [LB_MOTIVE_NONE] = "",
    [LB_MOTIVE_UNDO] = "undo",
    [LB_MOTIVE_UNDECIDED] = "undecided",
    [LB_MOTIVE_FIXTURE_CHECK] = "fixture-check",
    [LB_MOTIVE_BY_HAND] = "by-hand",
    [LB_MOTIVE_UNLIKE_ORIGINAL] = "unlike-original",
    [LB_MOTIVE_CARRIED_OVER] = "carried-over",
    [LB_MOTIVE_RESTORED] = "restored",
};
static const char *const outcome_names[] = {
    [LB_OUTCOME_PENDING] = "not-run",
    [LB_OUTCOME_PASS] = "pass",
    [LB_OUTCOME_FAIL] = "fail",
    [LB_OUTCOME_FIXTURE_ERROR] = "fixture-error",
};

LbEntry *lb_entry_new(LbEntryKind kind, uint32_t unit, const char *step, const char *text)
{
    LbEntry *self = g_new0(LbEntry, 1);

    self->id = g_uuid_string_random();
    self->kind = kind;
    self->unit = unit;
    self->step = g_strdup(step);
    self->text = g_strdup(text);
    self->source = LB_SOURCE_MANUAL;
    self->value = self->not_before_us = LB_UNSET;
    return self;
}

LbEntry *lb_entry_new_withdrawal(const LbEntry *earlier, const char *reason)
{
    g_return_val_if_fail(earlier != NULL, NULL);

    LbEntry *self = lb_entry_new(LB_ENTRY_WITHDRAWAL, earlier->unit, earlier->step, reason);

    self->target = g_strdup(earlier->id);
    return self;
}

LbEntry *lb_entry_new_undo(const LbEntry *earlier)
{
    g_return_val_if_fail(earlier != NULL, NULL);

    LbEntry *self = lb_entry_new_withdrawal(earlier, NULL);

    self->motive = LB_MOTIVE_UNDO;
    return self;
}

LbEntry *lb_entry_new_photo(uint32_t unit, GBytes *photo, const char *finding_id)
{
    g_return_val_if_fail(photo != NULL, NULL);

    LbEntry *self = lb_entry_new(LB_ENTRY_PHOTO, unit, NULL, NULL);

    self->name = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, photo);
    self->target = g_strdup(finding_id);
    return self;
}

void lb_entry_free(LbEntry *self)
{
    g_return_if_fail(self != NULL);

    g_clear_pointer(&self->finding, lb_finding_free);
    g_free(self->id);
    g_free(self->step);
    g_free(self->instrument);
    g_free(self->name);
    g_free(self->text);
    g_free(self->target);
    g_free(self->who);
    g_free(self->signer);
    g_free(self->signature);
    g_free(self->bench);
    g_free(self);
}

static void free_if_present(void *entry)
{
    if (entry != NULL)
        lb_entry_free(entry);
}

GPtrArray *lb_entry_array_new(void)
{
    return g_ptr_array_new_with_free_func(free_if_present);
}

bool lb_entry_kind_has(LbEntryKind kind, LbEntryTrait trait)
{
    return kind < LB_ENTRY_KIND_COUNT && (kinds[kind].traits & trait) != 0;
}

bool lb_outcome_is_trouble(LbOutcome outcome)
{
    return outcome == LB_OUTCOME_FAIL || outcome == LB_OUTCOME_FIXTURE_ERROR;
}

const char *lb_entry_kind_name(LbEntryKind kind)
{
    g_return_val_if_fail(kind < LB_ENTRY_KIND_COUNT, NULL);

    return kinds[kind].name;
}

LbEntryKind lb_entry_kind_find(const char *name)
{
    LbEntryKind kind = 0;

    while (kind < LB_ENTRY_KIND_COUNT && g_strcmp0(kinds[kind].name, name) != 0)
        kind++;
    return kind;
}

const char *lb_source_name(LbSource source)
{
    g_return_val_if_fail(source < LB_SOURCE_COUNT, NULL);

    return source_names[source];
}

LbSource lb_source_find(const char *name)
{
    return (LbSource)lb_text_find(source_names, LB_SOURCE_COUNT, name);
}

const char *lb_observer_name(LbObserver observer)
{
    g_return_val_if_fail(observer < LB_OBSERVER_COUNT, NULL);

    return observer_names[observer];
}

LbObserver lb_observer_find(const char *name)
{
    return (LbObserver)lb_text_find(observer_names, LB_OBSERVER_COUNT, name);
}

const char *lb_motive_name(LbMotive motive)
{
    g_return_val_if_fail(motive < LB_MOTIVE_COUNT, NULL);

    return motive != LB_MOTIVE_NONE ? motive_names[motive] : NULL;
}

LbMotive lb_motive_find(const char *name)
{
    return (LbMotive)lb_text_find(motive_names, LB_MOTIVE_COUNT, name != NULL ? name : "");
}

const char *lb_outcome_name(LbOutcome outcome)
{
    return outcome_names[outcome];
}

LbOutcome lb_entry_get_outcome(const LbEntry *self)
{
    g_return_val_if_fail(self != NULL, LB_OUTCOME_FIXTURE_ERROR);

    const uint32_t found = lb_text_find(outcome_names, G_N_ELEMENTS(outcome_names), self->name);

    /* A name that is not known is never a pass. */
    return found < G_N_ELEMENTS(outcome_names) ? (LbOutcome)found : LB_OUTCOME_FIXTURE_ERROR;
}

LbTime lb_entry_get_earliest_time(const LbEntry *self)
{
    g_return_val_if_fail(self != NULL, (LbTime){0});

    /* An entry at the very time that the ledger had reached still comes after that one. */
    return self->not_before_us != LB_UNSET ? (LbTime){self->not_before_us + 1, self->at.offset_s}
                                           : self->at;
}

int lb_entry_compare_times(const void *a, const void *b)
{
    const LbEntry *first = *(const LbEntry *const *)a;
    const LbEntry *second = *(const LbEntry *const *)b;
    const int64_t first_us = lb_entry_get_earliest_time(first).utc_us;
    const int64_t second_us = lb_entry_get_earliest_time(second).utc_us;

    if (first_us != second_us)
        return first_us < second_us ? -1 : 1;
    if (first->at.utc_us != second->at.utc_us)
        return first->at.utc_us < second->at.utc_us ? -1 : 1;
    return strcmp(first->id, second->id);
}

bool lb_entry_is_defect(const LbEntry *entry)
{
    g_return_val_if_fail(entry != NULL, false);

    return entry->finding != NULL && entry->withdrawn_by == NULL &&
           entry->finding->judgement.result == LB_RESULT_DEFECT;
}
