#include "lot/lb-entry.h"

static const char *const kind_names[LB_ENTRY_KIND_COUNT] = {
    "answer", "finding",     "serial",    "test",          "photo",   "withdrawal",
    "retest", "replacement", "condition", "handover",      "closing", "disposition",
    "review", "approval",    "void",      "fixture-check", "switch",
};
static const char *const source_names[LB_SOURCE_COUNT] = {"fixture", "simulator", "manual",
                                                          "imported"};
static const char *const outcome_names[] = {"not-run", "pass", "fail", "fixture-error"};

LbEntry *lb_entry_new(LbEntryKind kind, uint32_t unit, const char *step, const char *text)
{
    LbEntry *self = g_new0(LbEntry, 1);

    self->id = g_uuid_string_random();
    self->kind = kind;
    self->unit = unit;
    self->step = g_strdup(step);
    self->text = g_strdup(text);
    self->source = LB_SOURCE_MANUAL;
    self->value = LB_UNSET;
    return self;
}

LbEntry *lb_entry_new_withdrawal(const LbEntry *earlier, const char *reason)
{
    g_return_val_if_fail(earlier != NULL, NULL);

    LbEntry *self = lb_entry_new(LB_ENTRY_WITHDRAWAL, earlier->unit, earlier->step, reason);

    self->target = g_strdup(earlier->id);
    return self;
}

LbEntry *lb_entry_new_photo(uint32_t unit, GBytes *photo, const char *finding_id)
{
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
    g_free(self->name);
    g_free(self->text);
    g_free(self->target);
    g_free(self->who);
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

const char *lb_entry_kind_name(LbEntryKind kind)
{
    return kind_names[kind];
}

LbEntryKind lb_entry_kind_find(const char *name)
{
    return (LbEntryKind)lb_text_find(kind_names, LB_ENTRY_KIND_COUNT, name);
}

const char *lb_source_name(LbSource source)
{
    return source_names[source];
}

LbSource lb_source_find(const char *name)
{
    return (LbSource)lb_text_find(source_names, LB_SOURCE_COUNT, name);
}

const char *lb_outcome_name(LbOutcome outcome)
{
    return outcome_names[outcome];
}

LbOutcome lb_entry_get_outcome(const LbEntry *self)
{
    g_return_val_if_fail(self != NULL, (LbOutcome){0});

    /* A name that is not known reads as the last, a fixture error, which is never a pass. */
    return (LbOutcome)lb_text_find(outcome_names, G_N_ELEMENTS(outcome_names) - 1, self->name);
}

int lb_entry_compare_times(const void *a, const void *b)
{
    const LbEntry *first = *(const LbEntry *const *)a;
    const LbEntry *second = *(const LbEntry *const *)b;

    if (first->at.utc_us != second->at.utc_us)
        return first->at.utc_us < second->at.utc_us ? -1 : 1;
    return strcmp(first->id, second->id);
}
