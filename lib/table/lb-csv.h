/* The rows of a CSV text. */
#pragma once

#include "table/lb-row.h"

/* Errors of its own start with the path and the line. */
LB_MUST_CHECK bool lb_csv_read(const char *text, char delimiter, const char *path, LbRowFunc take,
                               void *data, GError **error);
