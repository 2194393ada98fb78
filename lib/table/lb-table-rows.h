/* The readers behind lb-table.h. Each hands over a row at a time. */
#pragma once

#include "table/lb-table.h"

/* `cells` holds strings and is valid during the call. Returning false stops the reader. */
typedef bool (*LbRowFunc)(uint32_t line, const GPtrArray *cells, void *data, GError **error);

/* Errors of their own start with the path and the line. */
LB_MUST_CHECK bool lb_csv_read(const char *text, char delimiter, const char *path, LbRowFunc take,
                               void *data, GError **error);

/* Dates come as ISO text, and numbers as the sheet shows them as far as leading zeros go. */
LB_MUST_CHECK bool lb_xlsx_read(const GString *bytes, const char *path, LbRowFunc take, void *data,
                                GError **error);
