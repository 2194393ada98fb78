/* The automatic test: its simulated time, and what it finds of every single fault. */
#include "fault-sweep.h"

#define TARGET_NS (2000 * LB_MS)

typedef struct {
    LbModel *model;
    uint32_t first;
    Sweep sweep;
    GThread *thread;
} Share;

static void *sweep_share(void *data)
{
    Share *share = data;
    const uint32_t count = sweep_count_ram_faults(share->model);

    for (uint32_t index = share->first; index < count; index += g_get_num_processors())
        sweep_ram_fault(&share->sweep, share->model, index);
    return NULL;
}

static Sweep sweep_ram(LbModel *model)
{
    const uint32_t n = g_get_num_processors();
    g_autofree Share *shares = g_new0(Share, n);
    Sweep sum = {0};

    for (uint32_t i = 0; i < n; i++) {
        shares[i] = (Share){model, i};
        shares[i].thread = g_thread_new("sweep", sweep_share, &shares[i]);
    }
    for (uint32_t i = 0; i < n; i++) {
        g_thread_join(shares[i].thread);
        sum.tried += shares[i].sweep.tried;
        sum.named += shares[i].sweep.named;
    }
    return sum;
}

/* A good module must pass. */
static uint64_t time_test(LbModel *model, const char *clock)
{
    g_auto(LbTestRig) rig = lb_test_rig_new(model, LB_TEST_REFERENCE, clock);
    g_auto(LbDiagnosis) diagnosis = lb_test_rig_diagnose(&rig);

    g_assert_cmpint(diagnosis.outcome, ==, LB_OUTCOME_PASS);
    lb_test_rig_finish(&rig);
    return diagnosis.bus_time_ns;
}

int main(void)
{
    static const char *const names[] = {LB_TEST_16X1, LB_TEST_20X4, LB_TEST_ST7920, LB_TEST_RW1065,
                                        LB_TEST_SBN1661G};
    bool met = true;

    lb_language_set(LB_LANGUAGE_ENGLISH);
    g_print("%-19s %8s %14s %17s %19s\n", "model", "test ms", "slowest clock", "bus faults named",
            "RAM faults named");
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(LbModel) model = lb_test_model(names[i]);
        const uint64_t typical_ns = time_test(model, "");
        const uint64_t slowest_ns = time_test(model, "slow-clock");
        const Sweep bus = sweep_bus(model, LB_TEST_REFERENCE, true);
        const Sweep ram = sweep_ram(model);

        g_print("%-19s %8" PRIu64 " %14" PRIu64 " %11u of %2u %10u of %5u\n", names[i],
                typical_ns / LB_MS, slowest_ns / LB_MS, bus.named, bus.tried, ram.named, ram.tried);
        met &= MAX(typical_ns, slowest_ns) <= TARGET_NS && bus.named == bus.tried &&
               ram.named == ram.tried;
    }
    g_print("Targets: %" PRIu64 " ms, and every fault named\n", TARGET_NS / LB_MS);
    return met ? 0 : 1;
}
