/* What the operator is kept waiting for. */
#pragma once

typedef enum {
    LB_WAIT_NONE,
    LB_WAIT_SAVING,
    LB_WAIT_BLOCKED, /* Another program has the turn to write. */
    LB_WAIT_CHECKING,
    LB_WAIT_UPGRADING,
} LbWait;

/* In the current language. NULL for LB_WAIT_NONE. */
const char *lb_wait_describe(LbWait wait);
