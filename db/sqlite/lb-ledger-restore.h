/* Putting a backup in the place of a ledger. */
#pragma once

#include "base/lb-error.h"

/* Replaces the ledger at `path`, which may be missing or damaged, with a checked backup. Sets
 * `kept` to where the replaced one now is, or to NULL; the caller frees it. */
LB_MUST_CHECK bool lb_ledger_restore(const char *path, const char *backup, char **kept,
                                     GError **error);
