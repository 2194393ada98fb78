#include "profile/lb-catalog.h"

#include "base/lb-paths.h"
#include "base/lb-text.h"

#define SUFFIX ".ini"

static const char *const folders[] = {
    [LB_CATALOG_MODELS] = "models",
    [LB_CATALOG_STANDARDS] = "standards",
    [LB_CATALOG_FIXTURES] = "fixtures",
    [LB_CATALOG_TEMPLATES] = "templates",
};

static int compare_names(const void *a, const void *b, void *data G_GNUC_UNUSED)
{
    return g_ascii_strcasecmp(a, b);
}

/* From name to path. */
static GTree *scan(LbCatalog catalog, bool with_site)
{
    GTree *files = g_tree_new_full(compare_names, NULL, g_free, g_free);
    g_autofree char *relative = g_build_filename("profiles", folders[catalog], NULL);
    g_autofree char *shipped = lb_path_shipped(relative);
    g_autofree char *site = lb_path_config(folders[catalog]);
    const char *const places[] = {shipped, site};

    for (size_t i = 0; i < (with_site ? 2U : 1U); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(GDir) folder = g_dir_open(places[i], 0, &error);
        const char *file = NULL;

        if (folder == NULL && !g_error_matches(error, G_FILE_ERROR, G_FILE_ERROR_NOENT))
            g_warning("%s", error->message);
        while (folder != NULL && (file = g_dir_read_name(folder)) != NULL) {
            if (g_str_has_suffix(file, SUFFIX) && *file != '.' && g_utf8_validate(file, -1, NULL))
                g_tree_replace(files, g_strndup(file, strlen(file) - strlen(SUFFIX)),
                               g_build_filename(places[i], file, NULL));
        }
    }
    return files;
}

GStrv lb_catalog_list(LbCatalog catalog)
{
    g_return_val_if_fail(catalog < G_N_ELEMENTS(folders), NULL);

    g_autoptr(GTree) files = scan(catalog, true);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();

    for (GTreeNode *node = g_tree_node_first(files); node != NULL; node = g_tree_node_next(node))
        g_strv_builder_add(names, g_tree_node_key(node));
    return g_strv_builder_end(names);
}

char *lb_catalog_find(LbCatalog catalog, const char *name_or_path, GError **error)
{
    g_return_val_if_fail(name_or_path != NULL, NULL);
    g_return_val_if_fail(catalog < G_N_ELEMENTS(folders), NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(GTree) files = scan(catalog, true);
    g_autofree char *name = lb_text_trim(name_or_path);
    g_autofree char *narrow = g_utf8_normalize(name, -1, G_NORMALIZE_NFKC);
    const char *path = g_tree_lookup(files, g_tree_lookup(files, name) != NULL ? name : narrow);

    if (path != NULL)
        return g_strdup(path);
    if (strchr(name_or_path, G_DIR_SEPARATOR) != NULL ||
        g_file_test(name_or_path, G_FILE_TEST_IS_REGULAR))
        return g_strdup(name_or_path);

    g_auto(GStrv) names = lb_catalog_list(catalog);
    g_autofree char *known = g_strjoinv(", ", names);

    if (catalog == LB_CATALOG_MODELS || catalog == LB_CATALOG_TEMPLATES)
        lb_error_set(error, LB_ERROR_NOT_FOUND, _("Unknown model “%s”. The models are: %s"), name,
                     known);
    else if (catalog == LB_CATALOG_STANDARDS)
        lb_error_set(error, LB_ERROR_NOT_FOUND, _("Unknown standard “%s”. The standards are: %s"),
                     name, known);
    else
        lb_error_set(error, LB_ERROR_NOT_FOUND, _("Unknown fixture “%s”. The fixtures are: %s"),
                     name, known);
    return NULL;
}

char *lb_catalog_site_path(LbCatalog catalog, const char *name)
{
    g_return_val_if_fail(catalog < G_N_ELEMENTS(folders), NULL);
    g_return_val_if_fail(name != NULL, NULL);

    g_autofree char *relative = g_strconcat(folders[catalog], "/", name, SUFFIX, NULL);

    return lb_path_config(relative);
}

const char *lb_catalog_describe_origin(LbCatalog catalog, const char *name)
{
    g_return_val_if_fail(catalog < G_N_ELEMENTS(folders), NULL);
    g_return_val_if_fail(name != NULL, NULL);

    g_autoptr(GTree) all = scan(catalog, true);
    g_autoptr(GTree) shipped = scan(catalog, false);

    if (g_tree_lookup(shipped, name) == NULL)
        return _("Site");
    return g_strcmp0(g_tree_lookup(all, name), g_tree_lookup(shipped, name)) == 0
               ? _("Shipped")
               : _("Site, overrides the shipped one");
}
