#include "electrical/lb-diagnosis.h"

void lb_diagnosis_clear(LbDiagnosis *self)
{
    g_return_if_fail(self != NULL);

    g_clear_pointer(&self->fault, g_free);
    g_clear_pointer(&self->text, g_free);
}

void lb_diagnosis_set(LbDiagnosis *self, LbOutcome outcome, const char *text)
{
    g_return_if_fail(self != NULL);

    char *copy = g_strdup(text);

    lb_diagnosis_clear(self);
    self->outcome = outcome;
    self->text = copy;
}

bool lb_diagnosis_fail(LbDiagnosis *self, LbSymptom symptom, char *fault, const char *format, ...)
{
    g_return_val_if_fail(self != NULL, false);

    va_list arguments;

    lb_diagnosis_set(self, LB_OUTCOME_FAIL, NULL);
    self->symptom = symptom;
    self->fault = fault;
    va_start(arguments, format);
    self->text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return true;
}

LbEntry *lb_diagnosis_to_entry(const LbDiagnosis *self, LbEntryKind kind, uint32_t unit,
                               const char *step, bool simulated)
{
    g_return_val_if_fail(self != NULL, NULL);

    LbEntry *entry = lb_entry_new(kind, unit, step, self->text);

    entry->source = simulated ? LB_SOURCE_SIMULATOR : LB_SOURCE_FIXTURE;
    entry->observer = LB_OBSERVER_FIXTURE;
    entry->name = g_strdup(lb_outcome_name(self->outcome));
    entry->target = g_strdup(self->fault);
    if (self->outcome == LB_OUTCOME_FAIL)
        entry->value = self->symptom;
    return entry;
}

LbPinText lb_diagnosis_name_pins(const LbModel *model, uint32_t signals)
{
    g_return_val_if_fail(model != NULL, (LbPinText){0});

    g_autoptr(GString) list = g_string_new(NULL);
    LbPinText out;

    for (LbSignal signal = 0; signal < LB_SIGNAL_COUNT; signal++) {
        if ((signals & LB_PIN(signal)) == 0)
            continue;
        lb_text_append(list, "; ", "");
        g_string_append_printf(list, _("%s, pin %u"), lb_signal_name(signal),
                               lb_model_find_pin(model, signal));
    }
    g_strlcpy(out.text, list->str, sizeof out.text);
    return out;
}
