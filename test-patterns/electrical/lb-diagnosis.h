/* What the automatic test found. */
#pragma once

#include "lot/lb-entry.h"

typedef struct {
    LbOutcome outcome;
    LbSymptom symptom; /* Of a failure. */
    char *fault;       /* A short name for comparing, such as "db-stuck-low:3"; NULL for a pass. */
    char *text;        /* For people, such as "DB3, pin 10, stuck low". */
    uint64_t bus_time_ns;
} LbDiagnosis;

/* Records a failure and returns true. Takes `fault`. */
bool lb_diagnosis_fail(LbDiagnosis *self, LbSymptom symptom, char *fault, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* Records any other outcome. */
void lb_diagnosis_set(LbDiagnosis *self, LbOutcome outcome, const char *text);

void lb_diagnosis_clear(LbDiagnosis *self);

/* As a test of `unit` or as a fixture check. */
LbEntry *lb_diagnosis_to_entry(const LbDiagnosis *self, LbEntryKind kind, uint32_t unit,
                               const char *step, bool simulated);

typedef struct {
    char text[160];
} LbPinText;

/* As in "DB3, pin 10", for each of `signals`. It lives until the end of the statement. */
LbPinText lb_diagnosis_name_pins(const LbModel *model, uint32_t signals);

#define LB_PINS_TEXT(model, signals) (lb_diagnosis_name_pins(model, signals).text)

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LbDiagnosis, lb_diagnosis_clear)
