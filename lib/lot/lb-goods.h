/* What happens to the goods. The verdict is the standard's arithmetic; the status tells the
 * warehouse what to do. Pure functions. */
#pragma once

#include "lot/lb-disposition.h"

typedef enum {
    LB_STATUS_OPEN,
    LB_STATUS_VOID,
    LB_STATUS_RELEASED,
    LB_STATUS_HELD,
    LB_STATUS_BLOCKED,
    LB_STATUS_SPLIT,
    LB_STATUS_COUNT,
} LbStatus;

typedef struct {
    LbStatus status;
    uint32_t holds;    /* A set of LbHold. A disposition ends their effect, but they stay listed. */
    uint32_t released; /* The units that may go to stock. */
    uint32_t set_aside;
} LbGoods;

/* All that a status follows from, so that a list need not read a lot's entries. */
typedef struct {
    bool closed;
    bool voided;
    uint32_t size;
    uint32_t holds;
    uint32_t set_aside;
    uint32_t n_dispositions; /* In force. */
    const char *disposition; /* The `name` of one of them. */
} LbGoodsFacts;

/* As JSON and the server's views spell it. */
const char *lb_status_name(LbStatus status);

LbGoods lb_goods_decide(const LbGoodsFacts *facts);

/* Of an open lot, `holds` are those that it would have if it were closed now. */
LbGoods lb_lot_get_goods(const LbLot *lot);

/* The const LbUnit that `set_aside` counts: those to set aside that no concession in force names.
 * The caller unrefs the array. */
GPtrArray *lb_lot_list_kept_back(const LbLot *lot);

/* The holds that one class's defects call for, and those of all classes, whenever it was closed. */
uint32_t lb_lot_weigh_class(const LbLot *lot, uint32_t class_index);
uint32_t lb_lot_weigh_defects(const LbLot *lot);

/* Whether it was closed with a hold for its defects. */
bool lb_lot_may_be_resubmitted(const LbLot *lot);

/* Whether the lot would be held for this unit's defects even after they were withdrawn. */
bool lb_lot_is_held_despite_retest(const LbLot *lot, const LbUnit *unit);
