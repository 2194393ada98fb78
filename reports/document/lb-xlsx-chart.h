/* A sheet's chart as a native chart of the workbook. */
#pragma once

#include "document/lb-sheet.h"

#include <xlsxwriter.h>

LB_MUST_CHECK lxw_error lb_xlsx_chart_insert(lxw_workbook *book, lxw_worksheet *page,
                                             const LbSheetChart *chart);
