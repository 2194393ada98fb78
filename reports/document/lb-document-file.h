/* Saving a document, in the format that the file's name asks for. */
#pragma once

#include "document/lb-document.h"

/* Writes .xlsx, .pdf or .csv. The file appears whole or not at all. */
LB_MUST_CHECK bool lb_document_save(const LbDocument *self, const char *path, GError **error);
