/* The bench's log: what happened at the edges of the program, for whoever must diagnose it later.
 *
 * Code logs with GLib's calls: g_info() for an event, g_warning() for a failure that nobody is
 * shown, g_debug() for detail that is kept only if G_MESSAGES_DEBUG is set. Never log a PIN, a
 * password or a whole command line. */
#pragma once

#include "base/lb-error.h"

enum {
    /* At this size the file becomes NAME.1, in place of the one before. */
    LB_LOG_LIMIT_BYTES = 1 << 20
};

typedef enum {
    LB_LOG_AT_ONCE,
    LB_LOG_IN_BACKGROUND, /* On a thread of its own, so that a slow disk delays nobody. */
} LbLogPace;

/* Once in a process, before any thread starts. `program` must outlive it. */
void lb_log_start(const char *program, LbLogPace pace);

/* Waits until all that was logged is written. */
void lb_log_flush(void);

/* Under $XDG_STATE_HOME/lotbench. The caller frees it. */
char *lb_log_get_path(void);

/* Logs a failure of the bench, the ledger or the server in full. Of a refusal it logs only the
 * fact, since that quotes what was typed, which may be a PIN in the wrong field. */
void lb_log_error(const char *context, const GError *failure);

bool lb_log_is_writable(void);

/* The last `count` lines. The caller frees them. */
GStrv lb_log_read_tail(uint32_t count);

/* `text` without the passwords of any connection string in it. The caller frees it. */
char *lb_log_redact(const char *text);
