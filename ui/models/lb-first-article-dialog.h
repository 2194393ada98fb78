/* The first article of a model, on the fixture or as a rehearsal on the simulator. */
#pragma once

#include "session/lb-station.h"
#include "widgets/lb-widgets.h"

/* `profile` holds the answers. `confirmed` is false after a rehearsal. */
typedef void (*LbFirstArticleDone)(GtkWidget *parent, const char *profile, bool confirmed);

/* `text` is the profile as the engineer wrote it, and `model` is what it reads as. */
void lb_model_ask_first_article(GtkWidget *parent, LbStation *station, LbModel *model,
                                const char *text, LbFirstArticleDone done);
