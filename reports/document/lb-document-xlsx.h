/* A document as an Excel workbook. */
#pragma once

#include "document/lb-document.h"

LB_MUST_CHECK bool lb_document_write_xlsx(const LbDocument *self, const char *path, GError **error);
