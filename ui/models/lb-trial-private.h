/* What the two kinds of trial share: a dialog with a choice of where to run, and its jobs. */
#pragma once

#include "models/lb-trial.h"
#include "patterns/lb-pages.h"

typedef struct LbTrial LbTrial;

struct LbTrial {
    LbDialog *dialog;
    LbStation *station;
    LbRunner *simulator; /* NULL while the station's own fixture is used. */
    LbModel *model;
    LbModel *seated; /* The model as it was at the start, which the simulator's variant is of. */
    bool started;
    bool waiting;                                   /* For a job. */
    bool (*advance)(LbTrial *self, GError **error); /* Returns true to close the dialog. */
    void (*take_result)(LbTrial *self, const LbJob *job);

    uint32_t step;
    uint32_t page;
    GString *text;
    LbFirstArticleProbe probe;
    LbFirstArticleDone done;
};

/* The dialog frees it. */
LbTrial *lb_trial_new(void *owner, LbStation *station, LbModel *model, const char *title);
void lb_trial_present(LbTrial *self);

void lb_trial_submit(LbTrial *self, LbJobKind kind, const LbFrame *frame);

/* Takes the text. */
void lb_trial_say(LbTrial *self, char *text);
