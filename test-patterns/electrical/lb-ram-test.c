#include "electrical/lb-ram-test.h"

enum {
    PASSES = 3,
    MOST_BYTES = 2048,
};

/* What was read in each pass, for the bytes of all runs in a row. */
typedef struct {
    uint8_t read[PASSES][MOST_BYTES];
    uint8_t masks[MOST_BYTES];
    uint32_t count;
} Record;

/* The second pass inverts the first. The third tells apart the bytes whose first values agree,
 * even in the five bits that CGRAM keeps. */
static uint8_t value_for(uint32_t pass, uint32_t index)
{
    return (uint8_t)(pass == 0 ? index : pass == 1 ? ~index : index >> 5);
}

static void run_pass(LbBus *bus, uint32_t pass, Record *record)
{
    const LbPanel *panel = lb_bus_get_panel(bus);
    LbRamRun run;

    record->count = 0;
    for (uint32_t i = 0; panel->driver->get_run(panel, i, &run); i++) {
        uint8_t bytes[LB_MAX_WIDTH];

        for (uint32_t k = 0; k < run.length; k++) {
            bytes[k] = value_for(pass, record->count);
            record->masks[record->count++] = run.mask;
        }
        lb_driver_write_run(bus, &run, bytes);
    }
    for (uint32_t i = 0, index = 0; panel->driver->get_run(panel, i, &run); i++) {
        lb_driver_read_run(bus, &run, record->read[pass] + index);
        index += run.length;
    }
}

/* The bits in which byte `index` differs from what was written to byte `written`. */
static uint32_t differences(const Record *record, uint32_t index, uint32_t written)
{
    uint32_t bits = 0;

    for (uint32_t pass = 0; pass < PASSES; pass++)
        bits |= (uint32_t)(record->read[pass][index] ^ value_for(pass, written));
    return bits & record->masks[index];
}

static char *describe_place(const LbPanel *panel, uint32_t index)
{
    g_autofree char *place = NULL;
    LbRamRun run;

    for (uint32_t i = 0; panel->driver->get_run(panel, i, &run) && index >= run.length; i++)
        index -= run.length;
    if (run.area == LB_AREA_PAGE)
        place = g_strdup_printf(_("RAM page %u, column %u"), run.row, run.address + index);
    else if (run.area == LB_AREA_GDRAM)
        place = g_strdup_printf(_("GDRAM row %u, byte %u"), run.row, run.address + index);
    else
        place = g_strdup_printf(_("%s byte 0x%02X"), run.area == LB_AREA_DDRAM ? "DDRAM" : "CGRAM",
                                run.address + index);
    if (panel->n_chips == 1)
        return g_steal_pointer(&place);
    return g_strdup_printf(_("%s of chip %u"), place, run.chip + 1);
}

bool lb_ram_test_find_fault(LbBus *bus, const LbModel *model, LbDiagnosis *diagnosis)
{
    g_return_val_if_fail(bus != NULL, false);
    g_return_val_if_fail(model != NULL, false);
    g_return_val_if_fail(diagnosis != NULL, false);

    g_autofree Record *record = g_new0(Record, 1);
    uint32_t first = 0;
    uint32_t wrong = 0;

    for (uint32_t pass = 0; pass < PASSES; pass++)
        run_pass(bus, pass, record);
    for (uint32_t index = record->count; index-- > 0;) {
        if (differences(record, index, index) != 0) {
            first = index;
            wrong++;
        }
    }
    if (wrong == 0)
        return false;

    g_autofree char *place = describe_place(&model->panel, first);
    const uint32_t bits = differences(record, first, first);

    if (wrong == 1 && (bits & (bits - 1)) == 0) {
        const int bit = g_bit_nth_lsf(bits, -1);

        return lb_diagnosis_fail(diagnosis, LB_SYMPTOM_OTHER,
                                 g_strdup_printf("ram-stuck:%u,%d", first, bit),
                                 (record->read[0][first] & bits) != 0 ? _("%s, bit %d, stuck high")
                                                                      : _("%s, bit %d, stuck low"),
                                 place, bit);
    }
    for (uint32_t other = 0; other < record->count; other++) {
        if (differences(record, first, other) == 0) {
            g_autofree char *twin = describe_place(&model->panel, other);

            return lb_diagnosis_fail(diagnosis, LB_SYMPTOM_OTHER, g_strdup("address"),
                                     _("Address fault: %s holds what was written to %s"), place,
                                     twin);
        }
    }
    return lb_diagnosis_fail(diagnosis, LB_SYMPTOM_OTHER, g_strdup("ram"),
                             _("%u of %u bytes read back wrong, first %s. Check the data lines"),
                             wrong, record->count, place);
}
