/* Exact decimal numbers. A reading is an integer count of thousandths of its unit, so a length
 * in millimetres is a count of micrometres. Nothing here depends on the locale. */
#pragma once

#include "base/lb-error.h"

/* A reading that was not taken, or a limit that does not exist. */
#define LB_UNSET INT64_MIN

/* Parses all of `text` into thousandths. Takes a decimal point or comma, full-width digits, a
 * sign and, if `unit` is not NULL, that unit as a suffix. Refuses to round.
 *
 * Fails with LB_ERROR_AMBIGUOUS where the mark may as well group thousands: for 1,200 unless the
 * unit never reaches a thousand on a bench, as mm; for 1.200 only if it often does, as lux. */
LB_MUST_CHECK bool lb_decimal_parse(const char *text, const char *unit, int64_t *thousandths,
                                    GError **error);

/* The same, but a point or a comma always starts the decimals. For what nobody is there to settle:
 * profiles, whose copies in lots must read the same for ever, and numbers that a program wrote. */
LB_MUST_CHECK bool lb_decimal_parse_stored(const char *text, const char *unit, int64_t *thousandths,
                                           GError **error);

/* Parses a whole number from `min` to `max`, with or without thousands separators. */
LB_MUST_CHECK bool lb_count_parse(const char *text, uint32_t min, uint32_t max, uint32_t *count,
                                  GError **error);

typedef struct {
    char text[32];
} LbDecimalText;

/* `value` / 10^`places` without trailing zeros. The result lives until the end of the statement. */
LbDecimalText lb_decimal_format(int64_t value, uint32_t places);

#define LB_MILLI(value) (lb_decimal_format(value, 3).text)
