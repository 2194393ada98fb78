/* The syncer, with a script in the place of lotbench-cli. */
#include "lb-test.h"
#include "session/lb-syncer.h"

#include <glib/gstdio.h>

enum {
    LONG_MS = 3600 * 1000
};

typedef struct {
    LbStation *station;
    LbSyncer *syncer;
    const LbSyncerState *state;
} Rig;

static void write_program(const char *commands)
{
    g_autofree char *script = g_strconcat("#!/bin/sh\n", commands, "\n", NULL);
    g_autofree char *path = lb_test_write("program", script);

    g_assert_cmpint(g_chmod(path, 0700), ==, 0);
}

static void start(Rig *rig, const char *commands, uint32_t limit_ms)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *program = lb_test_path("program");
    LbSettings *settings = lb_settings_load(&error);

    write_program(commands);
    g_assert_true(lb_settings_store(settings, LB_SETTING_SERVER, "service=none", &error));
    rig->station = lb_station_new(settings, NULL, LB_FIXTURE_MANUAL, &error);
    g_assert_no_error(error);
    rig->syncer = lb_syncer_new(rig->station, program, limit_ms);
    rig->state = lb_syncer_get_state(rig->syncer);
    while (rig->state->failure == NULL)
        g_main_context_iteration(NULL, TRUE);
}

static void tear_down(Rig *rig, const void *data G_GNUC_UNUSED)
{
    g_object_unref(rig->syncer);
    g_object_unref(rig->station);
    while (g_main_context_iteration(NULL, FALSE))
        continue;
}

static void test_tells_the_cause(Rig *rig, const void *data G_GNUC_UNUSED)
{
    start(rig, "printf 'Upgrade this bench \\377\\n' >&2; exit 1", LONG_MS);
    g_assert_cmpstr(rig->state->failure, ==, "Upgrade this bench \uFFFD");
    g_assert_true(rig->state->status.overdue);

    write_program("exit 0");
    lb_syncer_sync(rig->syncer);
    while (rig->state->running)
        g_main_context_iteration(NULL, TRUE);
    g_assert_null(rig->state->failure);
}

static void test_silent_failure_has_a_cause_too(Rig *rig, const void *data G_GNUC_UNUSED)
{
    start(rig, "exit 7", LONG_MS);
    g_assert_nonnull(strstr(rig->state->failure, "7"));
}

static void test_ends_what_hangs(Rig *rig, const void *data G_GNUC_UNUSED)
{
    start(rig, "trap '' TERM; exec sleep 3600", 100);
    g_assert_nonnull(strstr(rig->state->failure, "did not end"));
    g_assert_false(rig->state->running);
    lb_syncer_sync(rig->syncer);
    g_assert_true(rig->state->running);
    while (rig->state->running)
        g_main_context_iteration(NULL, TRUE);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    /* Failures are logged as warnings. */
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL);
    g_test_add("/syncer/cause", Rig, NULL, NULL, test_tells_the_cause, tear_down);
    g_test_add("/syncer/silent", Rig, NULL, NULL, test_silent_failure_has_a_cause_too, tear_down);
    g_test_add("/syncer/hangs", Rig, NULL, NULL, test_ends_what_hangs, tear_down);
    return g_test_run();
}
