/* What the forms call the groups and keys of profiles. */
#pragma once

#include "base/lb-error.h"

/* In the current language. A name without a label stands for itself. */
const char *lb_ini_title(const char *name);
