/* Work that repeats with nobody watching. A chore's last failure is kept beside the log until the
 * chore succeeds, so that `doctor` can name it. It cannot go into the ledger, which may be what
 * failed. */
#pragma once

#include <glib.h>

typedef enum {
    LB_CHORE_BACKUP,
    LB_CHORE_SYNC,
} LbChore;

/* `ledger` is a path. `failure` is NULL after a success. */
void lb_chore_note(LbChore chore, const char *ledger, const GError *failure);

/* "time: cause", or NULL if the last try did not fail. The caller frees it. */
char *lb_chore_describe_failure(LbChore chore, const char *ledger);
