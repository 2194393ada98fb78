/* What becomes of a closed lot's units. It never changes the verdict. */
#pragma once

#include "lot/lb-lot.h"

typedef enum {
    LB_DISPOSITION_STOCK, /* Only for an accepted lot; from a rejected one it is a concession. */
    LB_DISPOSITION_RETURN,
    LB_DISPOSITION_CONCESSION,
    LB_DISPOSITION_SORT,
    LB_DISPOSITION_REWORK,
    LB_DISPOSITION_SCRAP,
    LB_DISPOSITION_COUNT,
} LbDispositionKind;

typedef struct {
    uint32_t quantities[LB_DISPOSITION_COUNT];
} LbDisposition;

/* As options, JSON and the ledger spell it. */
const char *lb_disposition_name(LbDispositionKind kind);

/* For people, in the current language. */
const char *lb_disposition_title(LbDispositionKind kind);

LbEntry *lb_disposition_to_entry(const LbDisposition *self, const char *reason);

/* From an entry's `name`. */
LbDisposition lb_disposition_parse(const char *text);

/* As in "Return 200, Scrap 52". The caller frees it. */
char *lb_disposition_describe(const LbDisposition *self);

/* Checks that the quantities add up to the lot, and makes the entry replace those in force. */
LB_MUST_CHECK bool lb_disposition_check(const LbLot *lot, LbEntry *entry, GError **error);

/* The const LbEntry that nothing has replaced. More than one means that leads on different benches
 * decided without knowing of each other. The caller unrefs the array. */
GPtrArray *lb_disposition_list_current(const LbLot *lot);
