/* Whether a file is fit to be a ledger. */
#pragma once

#include "sqlite/lb-db.h"

/* Refuses a network share. The file need not exist. */
LB_MUST_CHECK bool lb_db_check_place(const char *path, GError **error);

/* Reads every page and, with `thoroughly`, compares every index with its table. */
LB_MUST_CHECK bool lb_db_check_pages(LbDb *db, bool thoroughly, GError **error);

/* Reads every page unless the file is large and as lb_db_note_untouched() last saw it. */
LB_MUST_CHECK bool lb_db_check_if_touched(LbDb *db, GError **error);
void lb_db_note_untouched(const LbDb *db);
