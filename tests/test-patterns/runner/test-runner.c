#include "lb-test-rig.h"
#include "patterns/lb-pages.h"
#include "runner/lb-runner.h"

/* What the runner last reported. */
typedef struct {
    LbRunner *runner;
    LbModel *model;
    uint32_t reports;
    LbJobKind kind;
    bool powered;
    bool unattended;
    bool failed;
    LbOutcome outcome;
    uint32_t dots;
    uint32_t keys;
} Desk;

static void on_done(const LbJob *job, void *data)
{
    Desk *desk = data;

    desk->reports++;
    desk->kind = job->kind;
    desk->powered = job->powered;
    desk->unattended = job->unattended;
    desk->failed = job->error != NULL;
    desk->outcome = job->diagnosis.outcome;
    desk->dots = job->sim_glass != NULL ? lb_test_count_dots(job->sim_glass) : 0;
    desk->keys = job->keys;
}

static void set_up(Desk *desk, const void *fixture_text)
{
    g_autoptr(LbFixture) fixture = lb_test_fixture(fixture_text);

    desk->model = lb_test_model(LB_TEST_RW1065);
    desk->runner = lb_runner_new(fixture, on_done, desk);
}

static void tear_down(Desk *desk, const void *data G_GNUC_UNUSED)
{
    lb_runner_free(desk->runner);
    lb_model_unref(desk->model);
}

static void await_report(Desk *desk)
{
    for (const uint32_t before = desk->reports; desk->reports == before;)
        g_main_context_iteration(NULL, TRUE);
}

static void run(Desk *desk, LbJob *job)
{
    lb_runner_submit(desk->runner, job);
    await_report(desk);
}

static LbJob *make_show(const Desk *desk, bool unattended)
{
    g_autoptr(LbPages) pages = lb_pages_new(desk->model, "full-black", NULL, NULL);
    LbJob *job = lb_job_new(LB_JOB_SHOW, desk->model);

    job->unattended = unattended;
    job->frame = g_new(LbFrame, 1);
    lb_pages_draw(pages, 0, job->frame);
    return job;
}

static void test_jobs(Desk *desk, const void *data G_GNUC_UNUSED)
{
    LbJob *scan = lb_job_new(LB_JOB_SCAN_KEYS, desk->model);
    LbJob *test = lb_job_new(LB_JOB_TEST, desk->model);

    run(desk, make_show(desk, false));
    g_assert_true(desk->powered);
    g_assert_cmpuint(desk->dots, ==, 128 * 64);
    scan->sim_keys = 4;
    run(desk, scan);
    g_assert_cmpuint(desk->keys, ==, 4);
    test->sim_faults = g_strsplit("rs-open", " ", -1);
    run(desk, test);
    g_assert_cmpint(desk->outcome, ==, LB_OUTCOME_FAIL);
    g_assert_false(desk->powered);
    run(desk, lb_job_new(LB_JOB_TEST, desk->model));
    g_assert_cmpint(desk->outcome, ==, LB_OUTCOME_PASS);
}

/* Pages that turn by themselves neither keep the module on nor switch it on again. */
static void test_idle_time_out(Desk *desk, const void *data G_GNUC_UNUSED)
{
    const int64_t start = g_get_monotonic_time();

    run(desk, make_show(desk, false));
    g_assert_true(desk->powered);
    while (desk->powered) {
        g_usleep(50000);
        run(desk, make_show(desk, true));
    }
    g_assert_cmpint(desk->kind, ==, LB_JOB_OFF);
    g_assert_true(desk->unattended);
    g_assert_cmpint(g_get_monotonic_time() - start, >=, G_USEC_PER_SEC);
    await_report(desk);
    g_assert_cmpint(desk->kind, ==, LB_JOB_SHOW);
    g_assert_false(desk->powered);
}

static void test_held_signal_times_out(Desk *desk, const void *data G_GNUC_UNUSED)
{
    g_test_expect_message(G_LOG_DOMAIN, G_LOG_LEVEL_INFO, "Switched off after 1 s without use");
    run(desk, lb_job_new(LB_JOB_HOLD, desk->model));
    g_assert_true(desk->powered);
    await_report(desk);
    g_assert_false(desk->powered);
    g_test_assert_expected_messages();
}

static void test_switch_off_drops_jobs(Desk *desk, const void *data G_GNUC_UNUSED)
{
    for (size_t i = 0; i < 20; i++)
        lb_runner_submit(desk->runner, make_show(desk, false));
    lb_runner_switch_off(desk->runner);
    await_report(desk);
    g_assert_cmpint(desk->kind, ==, LB_JOB_OFF);
    g_assert_false(desk->powered);
    run(desk, make_show(desk, false));
    g_assert_true(desk->powered && !desk->failed);
}

/* The window has a second runner, for trials on the simulator. */
static void test_runners_are_apart(Desk *desk, const void *fixture_text)
{
    g_autoptr(LbFixture) fixture = lb_test_fixture(fixture_text);

    for (size_t i = 0; i < 20; i++) {
        lb_runner_submit(desk->runner, lb_job_new(LB_JOB_TEST, desk->model));
        lb_runner_free(lb_runner_new(fixture, on_done, desk));
        await_report(desk);
        g_assert_cmpint(desk->outcome, ==, LB_OUTCOME_PASS);
    }
}

static void test_unusable_fixture(Desk *desk, const void *data G_GNUC_UNUSED)
{
    run(desk, make_show(desk, false));
    g_assert_true(desk->failed && !desk->powered);
    run(desk, lb_job_new(LB_JOB_TEST, desk->model));
    g_assert_cmpint(desk->outcome, ==, LB_OUTCOME_FIXTURE_ERROR);
}

int main(int argc, char **argv)
{
    static const char impatient[] = LB_TEST_FIXTURE("idle-timeout-s=1");

    lb_test_init(&argc, &argv);
    g_test_add("/runner/jobs", Desk, LB_TEST_REFERENCE, set_up, test_jobs, tear_down);
    g_test_add("/runner/idle-time-out", Desk, impatient, set_up, test_idle_time_out, tear_down);
    g_test_add("/runner/held-signal", Desk, impatient, set_up, test_held_signal_times_out,
               tear_down);
    g_test_add("/runner/switch-off", Desk, LB_TEST_REFERENCE, set_up, test_switch_off_drops_jobs,
               tear_down);
    g_test_add("/runner/apart", Desk, LB_TEST_REFERENCE, set_up, test_runners_are_apart, tear_down);
    g_test_add("/runner/wrong-supply", Desk, LB_TEST_FIXTURE("supply-v=5"), set_up,
               test_unusable_fixture, tear_down);
    return g_test_run();
}
