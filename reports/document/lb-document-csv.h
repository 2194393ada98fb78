/* A document's `csv_sheet` as CSV, in which text stays text when Excel opens it. */
#pragma once

#include "document/lb-document.h"

LB_MUST_CHECK bool lb_document_write_csv(const LbDocument *self, const char *path, GError **error);
