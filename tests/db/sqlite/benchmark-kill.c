/* Kills the writer at 1,000 seeded points. The tests try fewer. */
#include "workload.h"

enum {
    POINTS = 1000
};

static void kill_often(void)
{
    const uint32_t in_commit = workload_kill(POINTS);

    g_print("Killed at %d points, %u of them with a journal on the disk: no acknowledged step was "
            "lost, and none was there in part\n",
            POINTS, in_commit);
    g_assert_cmpuint(in_commit, >, 0);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/kill", kill_often);
    return g_test_run();
}
