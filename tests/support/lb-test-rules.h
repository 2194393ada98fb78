/* Models, findings and lots for tests of the rules, with no ledger behind them. */
#pragma once

#include "lb-test.h"

#include "lot/lb-lot-check.h"

#define LB_TEST_MODEL "GFC2004J-YPOE-JP08"

/* The text of a shipped file, such as "standards/cob.ini". */
GString *lb_test_shipped_text(const char *relative);

/* Makes the first `old` in the text `new`. Returns its place as a message would give it. */
char *lb_test_spoil(GString *text, const char *origin, const char *old, const char *new);

LbModel *lb_test_shipped_model(const char *name);

/* The COB standard, with the first `old` in its text made `new` unless they are NULL. */
LbStandard *lb_test_cob(const char *old, const char *new);

/* From words such as "1 B x=0.2 y=0.3 s=5", "3 l=2 w=0.04", "7 nd=yes" or "15 vop=4.4". */
LbFinding *lb_test_finding(const char *words);

/* An open lot on normal inspection. Takes over the standard. */
LbLot *lb_test_bare_lot(const char *model, LbStandard *standard, uint32_t size);

/* Checks the entry and applies it, or frees it. */
bool lb_test_offer(LbLot *lot, LbEntry *entry, GError **error);

/* The entry must be taken; or must be refused with these words. */
const LbEntry *lb_test_add(LbLot *lot, LbEntry *entry);
void lb_test_refuse(LbLot *lot, LbEntry *entry, const char *words);

LbEntry *lb_test_finding_entry(uint32_t unit, const char *step, const char *words);

/* Answers, one at a time, each step that units `first` to `last` are still asked for. */
void lb_test_answer(LbLot *lot, uint32_t first, uint32_t last);
