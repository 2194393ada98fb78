/* Reads a standard from its INI file. */
#pragma once

#include "checklist/lb-standard.h"

/* The error lists every problem with its line. */
LB_MUST_CHECK LbStandard *lb_standard_parse(const char *text, const char *origin, GError **error);

/* The standard that the model names. A relative path starts from the profile's folder. */
LB_MUST_CHECK LbStandard *lb_standard_load_for(const LbModel *model, GError **error);
