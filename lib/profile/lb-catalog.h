/* Finds profile files by name. A site file hides the shipped file of the same name. */
#pragma once

#include "base/lb-error.h"

typedef enum {
    LB_CATALOG_MODELS,
    LB_CATALOG_STANDARDS,
    LB_CATALOG_FIXTURES,
    LB_CATALOG_TEMPLATES,
} LbCatalog;

/* The names, sorted. The caller frees them. */
GStrv lb_catalog_list(LbCatalog catalog);

/* The path for a name, in any letter case, or for a path. The caller frees it. */
LB_MUST_CHECK char *lb_catalog_find(LbCatalog catalog, const char *name_or_path, GError **error);

/* Where the site's file of this name is or would be. The caller frees it. */
char *lb_catalog_site_path(LbCatalog catalog, const char *name);

/* Whether the file of this name is shipped, the site's, or the site's in place of a shipped one. */
const char *lb_catalog_describe_origin(LbCatalog catalog, const char *name);
