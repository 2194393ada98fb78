#include "fault-sweep.h"

typedef struct {
    Sweep sweep;
    LbModel *model;
    const char *fixture_text;
    bool must_name;
} Run;

/* Takes both strings. `pattern` is a regular expression that the diagnosis must match. */
static void try_fault(Run *run, char *fault, char *pattern)
{
    g_auto(LbTestRig) rig = lb_test_rig_new(run->model, run->fixture_text, fault);
    g_auto(LbDiagnosis) diagnosis = lb_test_rig_diagnose(&rig);
    const bool detected = diagnosis.outcome == LB_OUTCOME_FAIL;
    const bool named = detected && g_regex_match_simple(pattern, diagnosis.text, 0, 0);

    run->sweep.tried++;
    run->sweep.detected += detected;
    run->sweep.named += named;
    if (!detected || (run->must_name && !named))
        g_printerr("%s, %s: %s: %s\n", run->model->name, fault, lb_outcome_name(diagnosis.outcome),
                   diagnosis.text);
    g_free(fault);
    g_free(pattern);
}

/* The connector's list is the authority on which lines a module has. 0 if it lacks this one. */
static uint32_t find_pin(const LbModel *model, const char *name)
{
    for (uint32_t i = 0; model->pins[i] != NULL; i++) {
        if (g_str_equal(model->pins[i], name))
            return i + 1;
    }
    return 0;
}

static uint32_t find_data_pin(const LbModel *model, uint32_t line)
{
    return find_pin(model, (const char[]){'D', 'B', (char)('0' + line), '\0'});
}

static const char *const kinds[][2] = {
    {"stuck-low", "stuck low"}, {"stuck-high", "stuck high"}, {"open", "open"}};

static void sweep_data_line(Run *run, uint32_t line)
{
    const uint32_t pin = find_data_pin(run->model, line);

    for (size_t k = 0; pin != 0 && k < G_N_ELEMENTS(kinds); k++)
        try_fault(run, g_strdup_printf("db-%s:%u", kinds[k][0], line),
                  g_strdup_printf("^DB%u, pin %u, %s$", line, pin, kinds[k][1]));
    for (uint32_t other = line + 1; pin != 0 && other < 8; other++)
        try_fault(run, g_strdup_printf("db-short:%u,%u", line, other),
                  g_strdup_printf("^DB%u, pin %u, shorted to DB%u, pin %u$", line, pin, other,
                                  find_data_pin(run->model, other)));
}

static void sweep_control_line(Run *run, const char *name)
{
    const uint32_t pin = find_pin(run->model, name);

    for (size_t k = 0; pin != 0 && k < G_N_ELEMENTS(kinds); k++)
        try_fault(run, g_strdup_printf("%s-%s", name, kinds[k][0]),
                  g_strdup_printf("\\b%s, pin %u\\b", name, pin));
}

Sweep sweep_bus(LbModel *model, const char *fixture_text, bool must_name)
{
    static const char *const controls[] = {"RS", "RW", "E", "E2", "CS", "CS1", "CS2", "CS3", "RST"};
    Run run = {.model = model, .fixture_text = fixture_text, .must_name = must_name};

    for (uint32_t line = 0; line < 8; line++)
        sweep_data_line(&run, line);
    for (size_t i = 0; i < G_N_ELEMENTS(controls); i++)
        sweep_control_line(&run, controls[i]);
    try_fault(&run, g_strdup("dead"), g_strdup("controller does not answer"));
    try_fault(&run, g_strdup("absent"), g_strdup("Check the seating"));
    try_fault(&run, g_strdup("busy-stuck"), g_strdup("busy flag.*never clears"));
    if (model->panel.timing.clear_us > 0)
        try_fault(&run, g_strdup("busy-never"), g_strdup("busy flag.*never sets"));
    /* A silent half whose select is only a guess is rightly left unjudged. */
    for (uint32_t chip = 1; model->panel.n_chips > 1 && chip <= model->panel.n_chips; chip++) {
        if (chip == 1 || !model->panel.halves_unproven)
            try_fault(&run, g_strdup_printf("chip-dead:%u", chip),
                      g_strdup_printf("^Chip %u does not answer", chip));
    }
    return run.sweep;
}

uint32_t sweep_count_ram_faults(LbModel *model)
{
    g_auto(LbTestRig) rig = lb_test_rig_new(model, LB_TEST_REFERENCE, "");
    const uint32_t bytes = lb_sim_count_ram(&rig.module->config);
    const uint32_t cells = model->panel.columns * model->panel.rows;

    /* Only five bits of a character module's CGRAM bytes reach the glass. */
    if ((model->panel.driver->features & LB_FEATURE_CHARACTERS) != 0)
        return 2 * (8 * cells + 5 * (bytes - cells));
    return 2 * 8 * bytes;
}

void sweep_ram_fault(Sweep *sweep, LbModel *model, uint32_t index)
{
    Run run = {*sweep, model, LB_TEST_REFERENCE, true};
    const uint32_t cells = model->panel.columns * model->panel.rows;
    const uint32_t level = index % 2;
    const uint32_t cell = index / 2;
    const bool in_cgram =
        (model->panel.driver->features & LB_FEATURE_CHARACTERS) != 0 && cell >= 8 * cells;
    const uint32_t byte = in_cgram ? cells + (cell - 8 * cells) / 5 : cell / 8;
    const uint32_t bit = in_cgram ? (cell - 8 * cells) % 5 : cell % 8;

    try_fault(&run, g_strdup_printf("ram-stuck:%u,%u,%u", byte, bit, level),
              g_strdup_printf(", bit %u, %s$", bit, kinds[level][1]));
    *sweep = run.sweep;
}
