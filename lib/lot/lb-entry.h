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

/* Beside each: what `name`, `value`, `text` and `target` hold. Their order means nothing: what a
 * kind is and does stands in its traits. */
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
    LB_ENTRY_REVIEW,        /* text: a remark; target: the dispositions that it is of. */
    LB_ENTRY_APPROVAL,      /* Likewise. */
    LB_ENTRY_VOID,          /* text: why. */
    LB_ENTRY_FIXTURE_CHECK, /* No lot. step: the kind; name: outcome; text: diagnosis. */
    LB_ENTRY_SWITCH, /* No lot. name: a lead's order on switching; text: why; target: for whom. */
    LB_ENTRY_HOLD,   /* name: the LbHold; text and target: the other lot's report number and id. */
    LB_ENTRY_MERGE,  /* No lot. The supplier `name` is the supplier `target`; text: a remark. */
    LB_ENTRY_LEAD,   /* No lot. name: the lead; step: that name folded; text: the credential. */
    LB_ENTRY_RETIREMENT, /* No lot. Likewise, without a credential. */
    LB_ENTRY_KIND_COUNT,
} LbEntryKind;

typedef enum {
    LB_TRAIT_OF_LOT = 1 << 0,
    LB_TRAIT_OF_UNIT = 1 << 1,
    LB_TRAIT_RESULT = 1 << 2,       /* It says what was seen at a step. */
    LB_TRAIT_WITHDRAWABLE = 1 << 3, /* A later entry can take it back. */
    LB_TRAIT_NEEDS_REASON = 1 << 4,
    LB_TRAIT_DECISION = 1 << 5, /* A lead's, on a lot that may be closed. */
    LB_TRAIT_NEEDS_CLOSED = 1 << 6,
    LB_TRAIT_SEALED = 1 << 7,
    LB_TRAIT_OUTLASTS_CLOSING = 1 << 8,
} LbEntryTrait;

/* Where the module was. */
typedef enum {
    LB_SOURCE_FIXTURE,
    LB_SOURCE_SIMULATOR,
    LB_SOURCE_MANUAL,
    LB_SOURCE_IMPORTED,
    LB_SOURCE_COUNT,
} LbSource;

/* Who or what gave a result. `who` is the person at the bench in every case. */
typedef enum {
    LB_OBSERVER_PERSON,
    LB_OBSERVER_FIXTURE, /* The electrical test or the scan of the keys. */
    LB_OBSERVER_CAMERA,
    LB_OBSERVER_SENSOR,
    LB_OBSERVER_LEDGER,   /* It follows from other records. */
    LB_OBSERVER_UNSTATED, /* Ledger format 1 did not say. */
    LB_OBSERVER_COUNT,
} LbObserver;

/* A reason that Lotbench gives itself. It is stored by name, and so reads in every language. */
typedef enum {
    LB_MOTIVE_NONE,
    LB_MOTIVE_UNDO,
    LB_MOTIVE_UNDECIDED,       /* The unit was recorded again with its spacing. */
    LB_MOTIVE_FIXTURE_CHECK,   /* text: the diagnosis of the check that failed. */
    LB_MOTIVE_BY_HAND,         /* There was no fixture to run the test. */
    LB_MOTIVE_UNLIKE_ORIGINAL, /* A resubmission has another number, or more units. */
    LB_MOTIVE_CARRIED_OVER,    /* A lead that ledger format 1 held. */
    LB_MOTIVE_RESTORED,        /* How the leads stood in the ledger that a backup replaced. */
    LB_MOTIVE_COUNT,
} LbMotive;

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
    LbObserver observer;
    char *instrument; /* The fixture, camera or gauge that was used, or NULL. */
    LbMotive motive;
    char *name;
    int64_t value;
    char *text;
    char *target;
    LbFinding *finding;
    char *who;
    char *signer;     /* The id of the LB_ENTRY_LEAD whose PIN was checked, or NULL. */
    char *signature;  /* Made with that PIN. */
    bool is_unsigned; /* The plant had a lead, and none of its leads signed. It changes nothing. */
    char *bench;
    LbTime at;
    int64_t not_before_us; /* If the clock was behind the ledger, by that time; else LB_UNSET. */
    int64_t sequence;      /* Its place in this bench's ledger. */
    uint32_t line;         /* Of the file that it came from, until it is recorded. */
    const struct LbEntry *withdrawn_by;
} LbEntry;

/* With a new id. `step` and `text` are copied and may be NULL. */
LbEntry *lb_entry_new(LbEntryKind kind, uint32_t unit, const char *step, const char *text);
LbEntry *lb_entry_new_withdrawal(const LbEntry *earlier, const char *reason);
LbEntry *lb_entry_new_undo(const LbEntry *earlier);
LbEntry *lb_entry_new_photo(uint32_t unit, GBytes *photo, const char *finding_id);
void lb_entry_free(LbEntry *self);

/* An empty array that frees its entries. */
GPtrArray *lb_entry_array_new(void);

bool lb_entry_kind_has(LbEntryKind kind, LbEntryTrait trait);

/* A test that failed or could not be trusted. */
bool lb_outcome_is_trouble(LbOutcome outcome);

/* The names in the ledger and in JSON. The look-ups return the count for an unknown name. */
const char *lb_entry_kind_name(LbEntryKind kind);
LbEntryKind lb_entry_kind_find(const char *name);
const char *lb_source_name(LbSource source);
LbSource lb_source_find(const char *name);
const char *lb_observer_name(LbObserver observer);
LbObserver lb_observer_find(const char *name);
const char *lb_motive_name(LbMotive motive); /* NULL for none. */
LbMotive lb_motive_find(const char *name);
const char *lb_outcome_name(LbOutcome outcome);

/* Its time, or the later one that the ledger had reached if the clock was behind. */
LbTime lb_entry_get_earliest_time(const LbEntry *self);

/* For g_ptr_array_sort(): by time, then by id. */
int lb_entry_compare_times(const void *a, const void *b);

/* Of a test or a fixture check. */
LbOutcome lb_entry_get_outcome(const LbEntry *self);

/* Whether the entry is a finding that stands and is a defect. */
bool lb_entry_is_defect(const LbEntry *entry);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbEntry, lb_entry_free)
