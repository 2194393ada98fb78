/* A lot's status as every screen shows it. */
#pragma once

#include "lot/lb-goods.h"
#include "widgets/lb-tone.h"

/* For a badge. An open lot with a hold says so. */
const char *lb_status_title(const LbGoods *goods);

/* Good only if the goods are released. */
LbTone lb_status_get_tone(const LbGoods *goods);

/* The verdict and the holds, as in "Accepted · Uncounted defects". It may be empty. The caller
 * frees it. */
char *lb_status_explain(const LbGoods *goods, LbVerdict verdict);
