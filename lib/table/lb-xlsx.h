/* The rows of a workbook's first visible sheet. */
#pragma once

#include "table/lb-row.h"

/* Dates come as ISO text, and numbers as the sheet shows them as far as leading zeros go. Errors of
 * its own start with the path and the line. */
LB_MUST_CHECK bool lb_xlsx_read(const GString *bytes, const char *path, LbRowFunc take, void *data,
                                GError **error);
