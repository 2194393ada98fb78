/* Readings as people and calipers type them. */
#pragma once

#include "base/lb-decimal.h"

typedef struct {
    int64_t value; /* In thousandths of the unit that was asked for. */
    /* The same reading taken as inches and turned into micrometres, if that may be what was meant;
     * otherwise LB_UNSET. The operator must then say which. */
    int64_t if_inches;
} LbMeasurement;

/* Takes what lb_decimal_parse() takes, and Mitutoyo's serial form, 01A+0000.123. Where `unit` is
 * "mm", a reading that is marked as inches is converted. One with the four or five decimals of an
 * inch scale, or near 1/25.4 of `nominal`, is doubted. `nominal` may be LB_UNSET. */
LB_MUST_CHECK bool lb_measurement_parse(const char *text, const char *unit, int64_t nominal,
                                        LbMeasurement *measurement, GError **error);
