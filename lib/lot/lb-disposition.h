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
    uint32_t conceded_units; /* How many defective units its concession names. */
} LbDisposition;

/* As options, JSON and the ledger spell it. */
const char *lb_disposition_name(LbDispositionKind kind);

/* For people, in the current language. */
const char *lb_disposition_title(LbDispositionKind kind);

LbEntry *lb_disposition_to_entry(const LbDisposition *self, const char *reason);

/* Makes the entry's concession take defective units too. `list` is their numbers as typed, such as
 * "3, 17". */
LB_MUST_CHECK bool lb_disposition_concede_units(LbEntry *entry, const char *list, GError **error);

/* The numbers that an entry's `name` concedes, as in "3,17", or NULL. Part of that text. */
const char *lb_disposition_get_conceded(const char *text);

/* From an entry's `name`. */
LbDisposition lb_disposition_parse(const char *text);

/* As in "Return 200, Scrap 52". The caller frees it. */
char *lb_disposition_describe(const LbDisposition *self);

/* Checks that the quantities add up to the lot, and that conceded units are defective ones. */
LB_MUST_CHECK bool lb_disposition_check(const LbLot *lot, LbEntry *entry, GError **error);

/* The ids of the dispositions in force, between spaces. The caller frees it. */
char *lb_disposition_name_current(const LbLot *lot);

/* Makes those the `target` of a disposition, which replaces them, or of a signature, which is of
 * them. An entry that names others was decided on a screen that is out of date, and is refused. */
LB_MUST_CHECK bool lb_disposition_bind(const LbLot *lot, LbEntry *entry, GError **error);

/* Whether the entry is a review or an approval of what is no longer in force. */
bool lb_signature_has_lapsed(const LbLot *lot, const LbEntry *entry);

/* The latest review or approval that is of the dispositions in force, or NULL. */
const LbEntry *lb_lot_find_signature(const LbLot *lot, LbEntryKind kind);

/* The const LbEntry that nothing has replaced. More than one means that leads on different benches
 * decided without knowing of each other. The caller unrefs the array. */
GPtrArray *lb_disposition_list_current(const LbLot *lot);
