/* The reports. Each writes .xlsx or .pdf, by the name, and may run on any thread that has its own
 * ledger. A file appears whole or not at all. */
#pragma once

#include "document/lb-report-options.h"
#include "forms/lb-lot-label.h"
#include "history/lb-ledger-list.h"

/* A summary on one A4 page, then units, findings, pictures and the trail. As .csv: the findings. */
LB_MUST_CHECK bool lb_report_lot(LbLedger *ledger, const LbLot *lot, LbReportOptions *options,
                                 const char *path, GError **error);

/* Whether the lot is closed, and was rejected or has a hold. A disposition does not change that. */
bool lb_report_has_ncr(const LbLot *lot);

/* The nonconformance report of such a lot, with room for the supplier's answer. */
LB_MUST_CHECK bool lb_report_nonconformance(LbLedger *ledger, const LbLot *lot,
                                            LbReportOptions *options, const char *path,
                                            GError **error);

/* A period's summary, scorecard, register, Pareto, trend and switching history. Only a workbook has
 * the charts. As .csv: the register. */
LB_MUST_CHECK bool lb_report_aql(LbLedger *ledger, const LbLotFilter *filter,
                                 LbReportOptions *options, const char *path, GError **error);

/* A path in the folder for reports. Its name is the lot's, unless `lot` is NULL, and then `suffix`.
 * The caller frees it. */
char *lb_report_suggest_path(const LbSettings *settings, const LbLot *lot, const char *suffix);
