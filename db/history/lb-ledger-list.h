/* Lists of lots, read from their summaries without their entries. */
#pragma once

#include "lot/lb-goods.h"
#include "sqlite/lb-ledger.h"

typedef enum {
    LB_LOTS_ALL,
    LB_LOTS_OPEN,
    LB_LOTS_ENDED, /* Closed or voided. */
} LbLotState;

/* NULL and 0 leave a condition out. */
typedef struct {
    LbLotState state;
    const char *from; /* The ISO days of closing, both included. */
    const char *to;
    const char *supplier;
    const char *model;
    const char *search;
    const char *resubmits;
    uint32_t item; /* Some unit failed it. */
    uint32_t limit;
} LbLotFilter;

typedef struct {
    const char *class_id;
    LbPlan plan; /* Without its letters, and only its first stage. */
    LbVerdict verdict;
    uint32_t examined;
    uint32_t nonconforming;
} LbClassRow;

/* The strings belong to the list. What follows `verdict` is 0 or NULL for an open lot. */
typedef struct {
    const char *id;
    const char *report_no;
    const char *supplier;
    const char *model;
    const char *lot_no;
    const char *inspector;
    uint32_t size;
    LbTime opened;
    bool resubmitted;
    bool voided;
    LbGoods goods; /* Of an open lot, without what only its units can tell. */
    LbVerdict verdict;
    const char *closed_on;
    uint32_t examined;
    uint32_t failed;
    bool stopped_early;
    const char *disposition; /* As lb_disposition_parse() takes it. */
    bool disputed;           /* Two dispositions stand side by side. */
    LbClassRow classes[LB_CLASS_LIMIT];
    uint32_t n_classes;
} LbLotRow;

typedef struct {
    GArray *rows; /* Of LbLotRow, the latest opened first. */
    GStringChunk *strings;
} LbLotList;

/* The copy keeps its strings in `strings`. */
LbLotFilter lb_lot_filter_copy(const LbLotFilter *filter, GStringChunk *strings);

/* Sets `id` to that of the open lot that was last worked on, which the caller frees, or to NULL. */
LB_MUST_CHECK bool lb_ledger_find_latest_open(LbLedger *self, char **id, GError **error);

LB_MUST_CHECK LbLotList *lb_ledger_list_lots(LbLedger *self, const LbLotFilter *filter,
                                             GError **error);
void lb_lot_list_free(LbLotList *self);

/* The ids of the lots whose dispositions conflict. The caller frees these lists. */
LB_MUST_CHECK GStrv lb_ledger_list_disputed(LbLedger *self, GError **error);
LB_MUST_CHECK GStrv lb_ledger_list_suppliers(LbLedger *self, GError **error);
LB_MUST_CHECK GStrv lb_ledger_list_models(LbLedger *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbLotList, lb_lot_list_free)
