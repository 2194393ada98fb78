/* A document as a PDF of A4 pages, without its charts. */
#pragma once

#include "document/lb-document.h"

LB_MUST_CHECK bool lb_document_write_pdf(const LbDocument *self, const char *path, GError **error);
