/* The thread that owns the fixture. The window hands it jobs and never waits. A module that it has
 * switched on goes off after any error, after the fixture's idle time-out, and when it is freed. */
#pragma once

#include "electrical/lb-diagnosis.h"
#include "electrical/lb-first-article.h"
#include "fixture/lb-fixture.h"

typedef struct LbRunner LbRunner;

typedef enum {
    LB_JOB_CLAIM, /* Takes the lines and makes them safe. Every other job does so if need be. */
    LB_JOB_TEST,
    LB_JOB_CHECK_EMPTY,
    LB_JOB_CHECK_GOOD,
    LB_JOB_PROBE,     /* The first article's read-back. */
    LB_JOB_SHOW,      /* Switches on if need be, and stays on. */
    LB_JOB_SCAN_KEYS, /* Likewise. */
    LB_JOB_HOLD,      /* Holds `signal` high, and the supply with it, for a meter. */
    LB_JOB_OFF,
} LbJobKind;

typedef struct {
    LbJobKind kind;
    const void *owner; /* Whoever waits for it. */
    LbModel *model;
    bool unattended;    /* A timer asked for it: it neither switches on nor delays the time-out. */
    LbFrame *frame;     /* For LB_JOB_SHOW. */
    LbSignal signal;    /* For LB_JOB_HOLD. */
    LbModel *sim_model; /* What the simulator seats, if not `model`. */
    GStrv sim_faults;
    uint32_t sim_keys;

    /* Results. */
    GError *error;
    bool powered;
    LbDiagnosis diagnosis;
    LbFirstArticleProbe probe;
    uint32_t keys;
    LbBitmap *sim_glass; /* What the simulated glass shows; NULL on a real fixture. */
    bool sim_lit;
} LbJob;

/* Runs in the main context of the thread that made the runner, and the job is freed afterwards. A
 * time-out is reported as an unattended LB_JOB_OFF. */
typedef void (*LbJobDone)(const LbJob *job, void *data);

LbRunner *lb_runner_new(LbFixture *fixture, LbJobDone done, void *data);

/* Switches off and waits for the thread. `done` is not called again. */
void lb_runner_free(LbRunner *self);

/* `model` may be NULL for LB_JOB_CLAIM, LB_JOB_HOLD and LB_JOB_OFF. */
LbJob *lb_job_new(LbJobKind kind, LbModel *model);

/* Takes the job. */
void lb_runner_submit(LbRunner *self, LbJob *job);

/* Interrupts the running job and drops the waiting ones, none of which is reported. */
void lb_runner_switch_off(LbRunner *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbRunner, lb_runner_free)
