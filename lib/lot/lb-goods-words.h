/* A status and its holds in plain words, in the current language. The caller frees every string
 * that is not const. */
#pragma once

#include "lot/lb-goods.h"

/* As in "Held". */
const char *lb_describe_status(LbStatus status);

/* What the warehouse should do, as in "Do not use. The QA lead must decide". */
char *lb_describe_goods(const LbGoods *goods, uint32_t lot_size);

/* A few words, for a list or a label. */
const char *lb_hold_title(LbHold hold);

/* A sentence with the lot's own figures. */
char *lb_describe_hold(const LbLot *lot, LbHold hold);

/* Those sentences for a set of holds, a line each. */
char *lb_describe_holds(const LbLot *lot, uint32_t holds);

/* Why a unit is set aside: the items that it fails, or its test's diagnosis. */
char *lb_describe_set_aside(const LbUnit *unit);
