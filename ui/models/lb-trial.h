/* The dialogs in which an engineer runs a model on the simulator or on the fixture. */
#pragma once

#include "session/lb-station.h"
#include "widgets/lb-dialog.h"

/* The electrical test, then each page of the routine, a press at a time. */
void lb_trial_ask_try(void *owner, LbStation *station, LbModel *model);

/* `profile` holds the answers. `confirmed` is false after a rehearsal on the simulator. */
typedef void (*LbFirstArticleDone)(void *owner, const char *profile, bool confirmed);

/* `text` is the profile as the engineer wrote it, and `model` is what it reads as. */
void lb_trial_ask_first_article(void *owner, LbStation *station, LbModel *model, const char *text,
                                LbFirstArticleDone done);
