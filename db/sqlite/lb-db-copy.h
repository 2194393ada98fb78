/* Copies of a whole database, page by page, as it was at one moment. `cancellable` may be NULL. */
#pragma once

#include "sqlite/lb-db.h"

/* Replaces what `to` holds, in one transaction. */
LB_MUST_CHECK bool lb_db_copy(LbDb *from, LbDb *to, GCancellable *cancellable, GError **error);

/* Into an empty file that nobody else knows of. It needs no other file beside it. */
LB_MUST_CHECK bool lb_db_copy_to_draft(LbDb *from, const char *draft, GCancellable *cancellable,
                                       GError **error);

/* The same, checked and flushed before it takes the name `path`. */
LB_MUST_CHECK bool lb_db_copy_to_file(LbDb *from, const char *path, GCancellable *cancellable,
                                      GError **error);
