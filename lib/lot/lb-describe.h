/* A lot's units and entries in words, in the current language. The caller frees every string that
 * is not const. */
#pragma once

#include "lot/lb-lot.h"
#include "sampling/lb-switching.h"

const char *lb_describe_verdict(LbVerdict verdict);
const char *lb_describe_outcome(LbOutcome outcome);
const char *lb_describe_source(LbSource source);
const char *lb_describe_kind(LbEntryKind kind);
const char *lb_severity_title(LbSeverity severity, bool discontinued);
const char *lb_order_title(LbEventKind order);

/* A class's count against its plan. */
char *lb_describe_tally(const LbLot *lot, uint32_t class_index);

/* A class that is known only by its id. Ids other than the three usual ones stand as they are. */
const char *lb_describe_class_id(const char *id);

/* The verdict, "In progress" or "Void". */
const char *lb_describe_lot(const LbLot *lot);

/* As in "Carton 1, stack 2, tray 4, pocket 7". */
char *lb_describe_place(const LbLot *lot, uint32_t position);

/* The codes of a set of classes, as in "MA, MI". */
char *lb_describe_classes(const LbLot *lot, uint32_t classes);

/* The numbers of the items that a unit fails, as in "1, 12". */
char *lb_describe_failed_items(const LbUnit *unit);

/* As in "1 Spots, punctures, zone A, φ 0.25 mm. Allowed: 2 of 3 with φ ≤ 0.25". */
char *lb_describe_finding(const LbEntry *entry);

/* Its quantities, and the defective units that it concedes. */
char *lb_describe_disposition(const LbEntry *entry);

/* An entry's text, or the reason that Lotbench gave itself. NULL if it has neither. */
char *lb_describe_reason(const LbEntry *entry);

/* What an entry says, for the trail. */
char *lb_describe_entry(const LbLot *lot, const LbEntry *entry);

/* The room's readings, each marked if it is out of range or was not taken. Sets `flagged` if one
 * is out of range. */
char *lb_describe_conditions(const LbLot *lot, bool *flagged);

/* The entries in the order of time, which is the same on every bench. Without `routine`, the steps
 * that were simply confirmed and the tests that passed are left out. The caller unrefs it. */
GPtrArray *lb_lot_list_trail(const LbLot *lot, bool routine);
