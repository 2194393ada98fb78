/* One thing that happened at the bench. A lot is its head and the entries that followed; nothing
 * is ever changed, only withdrawn by a later entry. */
#pragma once

#include "base/lb-date.h"
#include "checklist/lb-finding.h"

/* The steps that are not patterns. */
#define LB_STEP_APPEARANCE "appearance"
#define LB_STEP_ELECTRICAL "electrical"
#define LB_STEP_KEYS "keys"
#define LB_STEP_ALL "all" /* An answer for the whole unit, from a file. */

/* Beside each: what `name`, `value`, `text` and `target` hold. */
typedef enum {
    LB_ENTRY_ANSWER,        /* `step` of `unit` was inspected. */
    LB_ENTRY_FINDING,       /* name: a reading as typed; text: the note. */
    LB_ENTRY_SERIAL,        /* text: the serial number. */
    LB_ENTRY_TEST,          /* name: outcome; value: LbSymptom; text: diagnosis; target: fault. */
    LB_ENTRY_PHOTO,         /* name: the picture's SHA-256; target: its finding, if any. */
    LB_ENTRY_WITHDRAWAL,    /* text: why; target: the entry. */
    LB_ENTRY_RETEST,        /* text: why. Withdraws the unit's results. */
    LB_ENTRY_REPLACEMENT,   /* value: the new position; text: why. */
    LB_ENTRY_CONDITION,     /* name: the condition; value: the reading, if it was taken. */
    LB_ENTRY_HANDOVER,      /* `who` takes the lot over. */
    LB_ENTRY_CLOSING,       /* name: the verdict. */
    LB_ENTRY_DISPOSITION,   /* name: the quantities; text: why; target: those it replaces. */
    LB_ENTRY_REVIEW,        /* text: a remark. */
    LB_ENTRY_APPROVAL,      /* text: a remark. */
    LB_ENTRY_VOID,          /* text: why. */
    LB_ENTRY_FIXTURE_CHECK, /* No lot. step: the kind; name: outcome; text: diagnosis. */
    LB_ENTRY_SWITCH,        /* No lot. A lead's order on switching; text: why. */
    LB_ENTRY_KIND_COUNT,
} LbEntryKind;

typedef enum {
    LB_SOURCE_FIXTURE,
    LB_SOURCE_SIMULATOR,
    LB_SOURCE_MANUAL,
    LB_SOURCE_IMPORTED,
    LB_SOURCE_COUNT,
} LbSource;

typedef enum {
    LB_OUTCOME_PENDING, /* Of a test: not run. */
    LB_OUTCOME_PASS,
    LB_OUTCOME_FAIL,
    LB_OUTCOME_FIXTURE_ERROR,
} LbOutcome;

typedef struct LbEntry {
    char *id;
    LbEntryKind kind;
    uint32_t unit; /* From 1; 0 for the lot as a whole. */
    char *step;
    LbSource source;
    char *name;
    int64_t value;
    char *text;
    char *target;
    LbFinding *finding;
    char *who;
    char *bench;
    LbTime at;
    int64_t sequence; /* Its place in this bench's ledger. */
    uint32_t line;    /* Of the file that it came from, until it is recorded. */
    const struct LbEntry *withdrawn_by;
} LbEntry;

/* With a new id. `step` and `text` are copied and may be NULL. */
LbEntry *lb_entry_new(LbEntryKind kind, uint32_t unit, const char *step, const char *text);
LbEntry *lb_entry_new_withdrawal(const LbEntry *earlier, const char *reason);
LbEntry *lb_entry_new_photo(uint32_t unit, GBytes *photo, const char *finding_id);
void lb_entry_free(LbEntry *self);

/* An empty array that frees its entries. */
GPtrArray *lb_entry_array_new(void);

/* The names in the ledger and in JSON. The look-ups return the count for an unknown name. */
const char *lb_entry_kind_name(LbEntryKind kind);
LbEntryKind lb_entry_kind_find(const char *name);
const char *lb_source_name(LbSource source);
LbSource lb_source_find(const char *name);
const char *lb_outcome_name(LbOutcome outcome);

/* For g_ptr_array_sort(): by time, then by id. */
int lb_entry_compare_times(const void *a, const void *b);

/* Of a test or a fixture check. */
LbOutcome lb_entry_get_outcome(const LbEntry *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbEntry, lb_entry_free)
