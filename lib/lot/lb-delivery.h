/* A delivery of modules, before and after it becomes a lot. */
#pragma once

#include "base/lb-error.h"

/* What the delivery note says. Strings may be NULL where they are optional. */
typedef struct {
    char *supplier;
    char *model;
    char *lot_no;
    uint32_t size;
    char *po;
    char *receipt_no;
    char *date_code;
    char *received; /* An ISO date. */
} LbDelivery;

void lb_delivery_clear(LbDelivery *self);
void lb_delivery_copy(LbDelivery *self, const LbDelivery *from);

/* The name without case, width and spacing. Records hold it, so it never changes; which keys are
 * one supplier is for lb_supplier_stem() and the leads to say. The caller frees it. */
char *lb_supplier_key(const char *supplier);

/* Whether it has the original's number and no more units, as a resubmission should. */
bool lb_delivery_fits_original(const LbDelivery *self, const LbDelivery *original);

/* Checks a delivery's fields, and spells its date as ISO. */
LB_MUST_CHECK bool lb_delivery_check(LbDelivery *delivery, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LbDelivery, lb_delivery_clear)
