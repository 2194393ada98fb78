/* A findings file: results that were taken on paper or elsewhere. */
#pragma once

#include "lot/lb-lot.h"
#include "table/lb-table.h"

/* The file's results as entries, each with its line: for every unit that it names the serial, the
 * findings and one answer for all steps. The ledger checks them against the rules. */
LB_MUST_CHECK GPtrArray *lb_findings_file_load(const char *path, const LbTableOptions *options,
                                               const LbLot *lot, GError **error);
