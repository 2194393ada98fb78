/* A receipts file: the warehouse's list of deliveries. */
#pragma once

#include "lot/lb-lot.h"
#include "table/lb-table.h"

/* An array of LbDelivery, each checked, and its model spelt as in the catalogue. */
LB_MUST_CHECK GArray *lb_receipts_file_load(const char *path, const LbTableOptions *options,
                                            GError **error);

/* An empty array of LbDelivery that clears its elements. */
GArray *lb_delivery_array_new(void);
