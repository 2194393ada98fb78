/* Calendar dates and moments. */
#pragma once

#include "base/lb-error.h"

/* A moment in UTC, with the offset of the bench's clock at that moment. */
typedef struct {
    int64_t utc_us;
    int32_t offset_s;
} LbTime;

LbTime lb_time_now(void);

/* g_date_time_format() of the moment as the bench's clock showed it. The caller frees it. */
char *lb_time_format(LbTime time, const char *format);

/* How to read 03/04/2026. */
typedef enum {
    LB_DATE_UNSETTLED,
    LB_DATE_DAY_FIRST,
    LB_DATE_MONTH_FIRST,
} LbDateOrder;

/* "dmy" or "mdy". */
LB_MUST_CHECK bool lb_date_order_parse(const char *text, LbDateOrder *order, GError **error);

/* Takes ISO, slashed, dotted and Chinese dates, English month names, Excel's serial numbers, and
 * years of the Republic of China, which have three digits (115/11/03, 1151103). GLib's own parser
 * would read those as the second century. Fails with LB_ERROR_AMBIGUOUS rather than guess. */
LB_MUST_CHECK bool lb_date_parse(const char *text, LbDateOrder order, GDate *date, GError **error);

/* The same for one date that is typed, where no option settles the order. */
LB_MUST_CHECK bool lb_date_parse_typed(const char *text, GDate *date, GError **error);

/* Days as spreadsheets count them. */
bool lb_date_from_serial(uint32_t serial, GDate *date);
uint32_t lb_date_to_serial(const GDate *date);

/* As 2026-11-03. The caller frees it. */
char *lb_date_format(const GDate *date);
