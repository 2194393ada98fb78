/* Whatever stops the writer, an acknowledged step is there afterwards and no step is there in part.
 */
#include "faulty-disk.h"
#include "workload.h"

enum {
    STEPS = 5, /* One lot from opening to closing. */
    POINTS = 64,
};

static uint32_t count_operations(void)
{
    faulty_disk_mount();

    LbLedger *ledger = lb_test_ledger("ledger");
    const uint32_t before = faulty_disk_count();

    for (size_t step = 0; step < STEPS; step++)
        g_assert_true(workload_step(ledger, NULL));

    const uint32_t operations = faulty_disk_count() - before;

    lb_ledger_close(ledger);
    faulty_disk_unmount();
    return operations;
}

static int64_t run_until_fault(LbLedger *ledger, GError **error)
{
    int64_t acknowledged = 0;

    while (acknowledged < STEPS && workload_step(ledger, error))
        acknowledged++;
    return acknowledged;
}

static void test_power_loss(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const uint32_t operations = count_operations();

    for (uint32_t point = 0; point <= POINTS; point++) {
        faulty_disk_mount();

        LbLedger *ledger = lb_test_ledger("ledger");

        faulty_disk_arm(FAULT_POWER_LOSS, operations * point / POINTS);

        const int64_t acknowledged = run_until_fault(ledger, NULL);

        /* The last step is acknowledged even if the power goes in the checkpoint after it. */
        g_assert_true(point == POINTS
                          ? acknowledged == STEPS
                          : acknowledged < STEPS || point > POINTS * (STEPS - 1) / STEPS);
        lb_ledger_close(ledger);
        faulty_disk_reboot(random);
        ledger = lb_test_ledger("ledger");

        const int64_t held = workload_check(ledger);

        g_assert_cmpint(held, >=, acknowledged);
        g_assert_cmpint(held, <=, acknowledged + 1);
        lb_ledger_close(ledger);
        faulty_disk_unmount();
    }
}

static void test_power_loss_right_after_each_step(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    faulty_disk_mount();
    for (int64_t step = 0; step <= 2 * STEPS; step++) {
        LbLedger *ledger = lb_test_ledger("ledger");

        g_assert_cmpint(workload_check(ledger), ==, step);
        g_assert_true(workload_step(ledger, NULL));
        faulty_disk_arm(FAULT_POWER_LOSS, 0);
        lb_ledger_close(ledger);
        faulty_disk_reboot(random);
    }
    faulty_disk_unmount();
}

static void test_power_loss_while_creating(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autofree char *path = lb_test_path("ledger");
    bool created = false;

    for (uint32_t point = 0; !created; point += 7) {
        faulty_disk_mount();
        faulty_disk_arm(FAULT_POWER_LOSS, point);

        LbLedger *ledger = lb_ledger_open(path, LB_LEDGER_CREATE, NULL);

        created = ledger != NULL;
        g_clear_pointer(&ledger, lb_ledger_close);
        faulty_disk_reboot(random);
        ledger = lb_test_ledger("ledger");
        g_assert_true(workload_step(ledger, NULL));
        lb_ledger_close(ledger);
        faulty_disk_unmount();
    }
}

/* The failure is reported, and the same connection goes on once the disk works again. */
static void test_passing_fault(const void *data)
{
    const Fault fault = *(const Fault *)data;
    const uint32_t operations = count_operations();
    uint32_t reported = 0;

    for (uint32_t point = 0; point < POINTS / 2; point++) {
        faulty_disk_mount();

        LbLedger *ledger = lb_test_ledger("ledger");
        g_autoptr(GError) error = NULL;

        faulty_disk_arm(fault, operations * point / (POINTS / 2));

        const int64_t acknowledged = run_until_fault(ledger, &error);

        faulty_disk_mend();
        if (acknowledged < STEPS) {
            reported++;
            g_assert_error(error, LB_ERROR, LB_ERROR_STORAGE);
            lb_assert_error_says(error, fault == FAULT_FULL ? "is full" : "Cannot use the ledger");
        }

        const int64_t held = workload_check(ledger);

        /* An error in the very last flush comes when the step is already in the file. */
        g_assert_cmpint(held, >=, acknowledged);
        g_assert_cmpint(held, <=, acknowledged + (fault == FAULT_ONE_ERROR));
        g_assert_true(workload_step(ledger, NULL));
        g_assert_cmpint(workload_check(ledger), ==, held + 1);
        lb_ledger_close(ledger);
        faulty_disk_unmount();
    }
    g_assert_cmpuint(reported, >, POINTS / 4);
}

static void test_failed_write_leaves_the_lot_in_memory_as_it_was(void)
{
    faulty_disk_mount();

    LbLedger *ledger = lb_test_ledger("ledger");
    g_autoptr(LbLot) lot = lb_test_lot(ledger, "A1", 1);

    faulty_disk_arm(FAULT_FULL, 0);
    g_assert_false(lb_ledger_record(ledger, lot, lb_test_answer(1), NULL));
    g_assert_cmpint(lot->units[0].outcome, ==, LB_OUTCOME_PENDING);
    faulty_disk_mend();
    lb_test_record(ledger, lot, lb_test_answer(1));
    /* This one fails in the commit, when the lot has been judged and sealed. */
    faulty_disk_arm(FAULT_ONE_ERROR, 10);
    g_assert_false(lb_ledger_close_lot(ledger, lot, NULL, NULL));
    g_assert_null(lot->closing);
    g_assert_null(lot->seal);
    g_assert_true(lb_ledger_close_lot(ledger, lot, NULL, NULL));
    lb_test_verify(ledger);
    lb_ledger_close(ledger);
    faulty_disk_unmount();
}

static void test_kill(void)
{
    workload_kill(20);
}

int main(int argc, char **argv)
{
    static const Fault full = FAULT_FULL;
    static const Fault one_error = FAULT_ONE_ERROR;

    lb_test_init(&argc, &argv);
    g_test_add_func("/durability/kill", test_kill);
    g_test_add_func("/durability/power-loss", test_power_loss);
    g_test_add_func("/durability/power-loss-after-a-step", test_power_loss_right_after_each_step);
    g_test_add_func("/durability/power-loss-while-creating", test_power_loss_while_creating);
    g_test_add_data_func("/durability/full-disk", &full, test_passing_fault);
    g_test_add_data_func("/durability/one-error", &one_error, test_passing_fault);
    g_test_add_func("/durability/lot-in-memory",
                    test_failed_write_leaves_the_lot_in_memory_as_it_was);
    return g_test_run();
}
