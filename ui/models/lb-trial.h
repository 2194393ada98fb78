/* What the dialogs share in which an engineer runs a model: a choice of the simulator or the
 * fixture, the glasses, and the jobs. */
#pragma once

#include "widgets/lb-dialog.h"
#include "widgets/lb-glass-view.h"

typedef struct LbTrial LbTrial;

/* A trial's dialog begins with this. */
struct LbTrial {
    LbDialog parent;
    GtkDropDown *where;
    GtkEditable *faults;
    GtkLabel *status;
    LbGlassView *expected;
    LbGlassView *actual;
    LbRunner *simulator; /* NULL while the station's own fixture is used. */
    LbModel *model;
    LbModel *seated; /* The model as it was at the start, which the simulator's variant is of. */
    bool started;
    bool waiting; /* For a job. */
    void (*take_result)(LbTrial *self, const LbJob *job);
};

void lb_trial_set_up(LbTrial *self, GtkWidget *parent, LbStation *station, LbModel *model,
                     const char *title);
void lb_trial_clear(LbTrial *self);

/* Whether a press may go on. The first settles where the trial runs. */
LB_MUST_CHECK bool lb_trial_is_ready(LbTrial *self, GError **error);

/* `frame` is for LB_JOB_SHOW, and otherwise NULL. */
void lb_trial_submit(LbTrial *self, LbJobKind kind, const LbFrame *frame);
