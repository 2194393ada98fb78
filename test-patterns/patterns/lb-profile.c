#include "patterns/lb-profile.h"

#include "base/lb-output.h"
#include "base/lb-paths.h"
#include "checklist/lb-standard-file.h"
#include "lot/lb-routine.h"
#include "patterns/lb-glass-png.h"
#include "patterns/lb-pages.h"
#include "profile/lb-catalog.h"
#include "profile/lb-doubts.h"
#include "profile/lb-ini-text.h"

static void check_step(const LbModel *model, LbIni *file, const char *key, const char *step)
{
    GError *error = NULL;
    g_autoptr(LbPages) pages = lb_pages_new(model, step, NULL, &error);

    lb_ini_take_error(file, key, &error);
}

static void check_item(const LbStandard *standard, LbIni *file, const char *key, uint32_t number)
{
    if (standard != NULL && lb_standard_find_item(standard, number) == NULL)
        lb_ini_complain(file, key, _("The checklist has no item %u"), number);
}

static void check_custom_pattern(const LbModel *model, const LbStandard *standard, LbIni *file,
                                 const LbCustomPattern *pattern)
{
    static const char *const reserved[] = {LB_STEP_APPEARANCE, LB_STEP_ELECTRICAL, LB_STEP_KEYS,
                                           LB_STEP_ALL, NULL};

    if (lb_pages_is_built_in(pattern->name) || g_strv_contains(reserved, pattern->name) ||
        strpbrk(pattern->name, "+;") != NULL)
        lb_ini_complain(file, NULL, _("this name is taken, or holds + or ;. Choose another"));
    else
        check_step(model, file, pattern->text != NULL ? "text" : NULL, pattern->name);
    for (size_t i = 0; i < pattern->items->len; i++)
        check_item(standard, file, "items", g_array_index(pattern->items, uint32_t, i));
}

static void check(const LbModel *model, LbIni *file)
{
    GError *error = NULL;
    g_autoptr(LbStandard) standard = lb_standard_load_for(model, &error);
    size_t cursor = 0;

    for (size_t i = 0; i < LB_SEQUENCE_LIMIT && model->sequence[i] != NULL; i++)
        check_step(model, file, "sequence", model->sequence[i]);
    if (model->sample_text != NULL)
        check_step(model, file, "text", LB_PATTERN_TEXT);
    for (size_t i = 0; lb_ini_next(file, "pattern", &cursor) != NULL; i++)
        check_custom_pattern(model, standard, file,
                             &g_array_index(model->patterns, LbCustomPattern, i));
    cursor = 0;
    for (size_t i = 0; lb_ini_next(file, "reading", &cursor) != NULL; i++)
        check_item(standard, file, "item", g_array_index(model->readings, LbReading, i).item);
    lb_ini_enter(file, "model");
    lb_ini_take_error(file, "standard", &error);
}

/* Turns each "image = FILE" into "dots = …" on the same line. */
static char *embed_pictures(const char *text, const char *origin, GError **error)
{
    g_autoptr(GRegex) image = g_regex_new("^\\s*image\\s*=\\s*(.*\\S)\\s*$", 0, 0, NULL);
    g_autofree char *folder = g_path_get_dirname(origin);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);

    for (uint32_t i = 0; lines[i] != NULL; i++) {
        g_autoptr(GMatchInfo) match = NULL;

        if (!g_regex_match(image, lines[i], 0, &match))
            continue;

        g_autofree char *name = g_match_info_fetch(match, 1);
        g_autofree char *path =
            g_path_is_absolute(name) ? g_strdup(name) : g_build_filename(folder, name, NULL);
        g_autofree char *dots = lb_glass_png_encode(path, error);

        if (dots == NULL) {
            g_prefix_error(error, "%s:%u: ", origin, i + 1);
            return NULL;
        }
        g_free(lines[i]);
        lines[i] = g_strconcat("dots = ", dots, NULL);
    }
    return g_strjoinv("\n", lines);
}

LbModel *lb_profile_parse(const char *text, const char *origin, GError **error)
{
    g_return_val_if_fail(text != NULL, NULL);
    g_return_val_if_fail(origin != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autofree char *whole = embed_pictures(text, origin, error);

    return whole != NULL ? lb_model_parse(whole, origin, check, error) : NULL;
}

/* A copy that kept its original's name would have its lots recorded under that other model. */
static bool check_listed_name(const LbModel *model, GError **error)
{
    g_autofree char *listed = g_path_get_basename(model->origin);
    g_autofree char *own = g_strconcat(model->name, ".ini", NULL);
    g_autofree char *site = lb_catalog_site_path(LB_CATALOG_MODELS, "");
    g_autofree char *site_folder = g_path_get_dirname(site);
    g_autofree char *folder = g_path_get_dirname(model->origin);

    return !g_str_equal(folder, site_folder) || g_ascii_strcasecmp(listed, own) == 0 ||
           lb_fail(error, LB_ERROR_INVALID,
                   _("%s holds the model “%s”. Correct the name in it, or call the file %s"),
                   model->origin, model->name, own);
}

LbModel *lb_profile_load(const char *name_or_path, GError **error)
{
    g_return_val_if_fail(name_or_path != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autofree char *path = lb_catalog_find(LB_CATALOG_MODELS, name_or_path, error);
    g_autofree char *text = path != NULL ? lb_text_load(path, error) : NULL;
    g_autoptr(LbModel) model = text != NULL ? lb_profile_parse(text, path, error) : NULL;

    return model != NULL && check_listed_name(model, error) ? g_steal_pointer(&model) : NULL;
}

char *lb_profile_find_start(const char *name_or_path, GError **error)
{
    g_return_val_if_fail(name_or_path != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    char *path = lb_catalog_find(LB_CATALOG_MODELS, name_or_path, NULL);

    return path != NULL ? path : lb_catalog_find(LB_CATALOG_TEMPLATES, name_or_path, error);
}

GString *lb_profile_copy(const char *path, const char *name, GError **error)
{
    g_return_val_if_fail(path != NULL, NULL);
    g_return_val_if_fail(name != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autofree char *original = lb_text_load(path, error);
    g_autofree char *whole = original != NULL ? embed_pictures(original, path, error) : NULL;

    if (whole == NULL)
        return NULL;

    GString *text = g_string_new(whole);

    lb_ini_text_set(text, "model", "name", name);
    lb_ini_text_set(text, "model", "revision", NULL);
    lb_ini_text_set(text, "model", "specification", NULL);
    lb_ini_text_set(text, "model", "first-article", NULL);
    lb_ini_text_set(text, "controller", "half-select-confirmed", NULL);
    return text;
}

/* Leaves the revision alone if the text is the one in force. */
static bool revise(GString *text, const LbModel *model, const char *current_path, GError **error)
{
    g_autofree char *current = lb_text_load(current_path, error);

    if (current == NULL)
        return false;
    if (g_str_equal(current, text->str))
        return true;

    g_autofree char *old = lb_ini_text_get(current, "model", "revision");
    uint32_t revision = 1;

    if (old == NULL || !lb_count_parse(old, 1, UINT32_MAX - 1, &revision, NULL))
        revision = 1;
    lb_ini_text_set(text, "model", "revision",
                    lb_decimal_format(MAX(revision + 1, model->revision), 0).text);
    return true;
}

/* A number that the file at `origin` has already is not new, and is left alone. */
static bool check_new_numbers(const char *text, const char *origin, GError **error)
{
    const bool has_file = g_file_test(origin, G_FILE_TEST_EXISTS);
    g_autofree char *earlier = has_file ? lb_text_load(origin, error) : NULL;

    if (has_file && earlier == NULL)
        return false;

    g_auto(GStrv) doubts = lb_doubts_list(text, origin, earlier);
    g_autofree char *message = g_strjoinv("\n", doubts);

    return doubts[0] == NULL || lb_fail(error, LB_ERROR_AMBIGUOUS, "%s", message);
}

char *lb_profile_save(GString *text, const char *origin, bool must_be_new, GError **error)
{
    g_return_val_if_fail(text != NULL, NULL);
    g_return_val_if_fail(origin != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(LbModel) model = lb_profile_parse(text->str, origin, error);

    if (model == NULL || !check_new_numbers(text->str, origin, error))
        return NULL;
    if (*model->name == '.' || strchr(model->name, G_DIR_SEPARATOR) != NULL) {
        lb_error_set(
            error, LB_ERROR_INVALID,
            _("A model's name is its file's too, so it cannot hold “/” or start with “.”"));
        return NULL;
    }

    g_autofree char *current = lb_catalog_find(LB_CATALOG_MODELS, model->name, NULL);
    g_autofree char *base = current != NULL ? g_path_get_basename(current) : NULL;
    g_autofree char *path = lb_catalog_site_path(LB_CATALOG_MODELS, model->name);
    g_autofree char *own = g_path_get_basename(path);

    if (current != NULL && (must_be_new || !g_str_equal(base, own))) {
        lb_error_set(error, LB_ERROR_REFUSED,
                     _("There is already a model “%s”. Choose another name"), model->name);
        return NULL;
    }
    if (current != NULL && !revise(text, model, current, error))
        return NULL;

    /* What it names by a relative path must also be found from its new place. */
    g_autoptr(LbModel) placed = lb_profile_parse(text->str, path, error);

    if (placed == NULL || !lb_output_make_folder(path, error) ||
        !lb_output_save(path, text->str, text->len, error))
        return NULL;
    return g_steal_pointer(&path);
}

static void add_doubts(GStrvBuilder *warnings, const char *text, const char *origin)
{
    g_auto(GStrv) doubts = lb_doubts_list(text, origin, NULL);

    for (size_t i = 0; doubts[i] != NULL; i++) {
        g_autofree char *warning =
            g_strdup_printf(_("%s. Until then it is read with decimals"), doubts[i]);

        g_strv_builder_add(warnings, warning);
    }
}

GStrv lb_profile_list_doubts(const LbModel *model, const LbStandard *standard)
{
    g_return_val_if_fail(model != NULL, NULL);
    g_return_val_if_fail(standard != NULL, NULL);

    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();

    add_doubts(warnings, model->text, model->origin);
    add_doubts(warnings, standard->text, standard->origin);
    return g_strv_builder_end(warnings);
}
