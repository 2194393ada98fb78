#include "cli/lb-cli.h"

#include "checklist/lb-standard-file.h"
#include "fixture/lb-fixture.h"
#include "patterns/lb-pages.h"
#include "patterns/lb-profile.h"
#include "profile/lb-catalog.h"
#include "profile/lb-doubts.h"
#include "profile/lb-ini-text.h"

static bool run_list(LbCli *cli, GError **error G_GNUC_UNUSED)
{
    g_auto(GStrv) models = lb_catalog_list(LB_CATALOG_MODELS);
    g_auto(GStrv) templates = lb_catalog_list(LB_CATALOG_TEMPLATES);
    g_auto(GStrv) standards = lb_catalog_list(LB_CATALOG_STANDARDS);
    g_autofree char *template_names = g_strjoinv(", ", templates);

    lb_json_texts(cli, "models", models);
    lb_json_texts(cli, "templates", templates);
    lb_json_texts(cli, "standards", standards);
    for (size_t i = 0; models[i] != NULL; i++)
        lb_cli_say(cli, "%-24s %s", models[i],
                   lb_catalog_describe_origin(LB_CATALOG_MODELS, models[i]));
    lb_cli_say(cli, _("\nTemplates for profile new: %s"), template_names);
    return true;
}

static bool check_model(const LbCli *cli, const char *path, GError **error)
{
    g_autoptr(LbModel) model = lb_profile_load(path, error);
    uint32_t never_on = 0;
    uint32_t never_off = 0;

    if (model == NULL)
        return false;

    g_auto(GStrv) patterns = lb_pages_list_patterns(model);
    g_autofree char *names = g_strjoinv(", ", patterns);

    lb_pages_count_unshown(model, &never_on, &never_off);

    g_autofree char *coverage = lb_pages_describe_coverage(never_on, never_off);

    lb_json_texts(cli, "models", (char *const[]){model->name, NULL});
    lb_json_texts(cli, "patterns", patterns);
    lb_json_flag(cli, "every_dot_on_and_off", never_on == 0 && never_off == 0);
    lb_json_flag(cli, "confirmed", model->first_article != NULL);
    lb_cli_say(cli, _("%s\nPatterns: %s"), coverage, names);
    if (model->first_article == NULL)
        lb_cli_say(cli, "%s", _("Unconfirmed: no first article has been run for this model."));
    return true;
}

/* Returns whether there were any. */
static bool warn_of_doubts(const LbCli *cli, const char *text, const char *path)
{
    g_auto(GStrv) doubts = lb_doubts_list(text, path, NULL);

    for (size_t i = 0; doubts[i] != NULL; i++)
        lb_cli_warn(_("%s. Until then it is read with decimals"), doubts[i]);
    lb_json_texts(cli, "warnings", doubts);
    return doubts[0] != NULL;
}

static bool run_check(LbCli *cli, GError **error)
{
    static const LbCatalog searched[] = {LB_CATALOG_MODELS, LB_CATALOG_STANDARDS,
                                         LB_CATALOG_FIXTURES, LB_CATALOG_TEMPLATES};
    g_autofree char *found = NULL;

    for (size_t i = 0; found == NULL && i < G_N_ELEMENTS(searched); i++)
        found = lb_catalog_find(searched[i], cli->arguments[0], NULL);

    const char *path = found != NULL ? found : cli->arguments[0];
    g_autofree char *text = lb_text_load(path, error);

    if (text == NULL)
        return false;

    const bool is_standard = lb_ini_text_has_group(text, "standard");
    const bool is_fixture = lb_ini_text_has_group(text, "fixture");
    g_autoptr(LbStandard) standard = is_standard ? lb_standard_parse(text, path, error) : NULL;
    g_autoptr(LbFixture) fixture =
        is_fixture && !is_standard ? lb_fixture_parse(text, path, error) : NULL;

    if (is_standard || is_fixture ? standard == NULL && fixture == NULL
                                  : !check_model(cli, path, error))
        return false;
    if (is_standard || is_fixture)
        lb_json_texts(cli, "models", (char *const[]){NULL});
    if (warn_of_doubts(cli, text, path))
        lb_cli_say(cli, _("%s can be used, but see the warnings."), path);
    else
        lb_cli_say(cli, _("%s has no problems."), path);
    return true;
}

static bool run_new(LbCli *cli, GError **error)
{
    g_autofree char *source = lb_profile_find_start(lb_cli_get(cli, "from"), error);
    g_autoptr(GString) text =
        source != NULL ? lb_profile_copy(source, cli->arguments[0], error) : NULL;
    g_autofree char *path = text != NULL ? lb_profile_save(text, source, true, error) : NULL;

    if (path == NULL)
        return false;
    warn_of_doubts(cli, text->str, path);
    lb_json_text(cli, "profile", path);
    lb_cli_say(cli, "%s", path);
    return true;
}

const LbCommand lb_cli_profile_commands[] = {
    {"profile list", "", N_("List the models and the templates"), run_list, {{0}}},
    {"profile check",
     "FILE",
     N_("List every problem in a model, a standard or a fixture"),
     run_check,
     {{0}}},
    {"profile new",
     "NAME",
     N_("Start a site profile from a model or a template"),
     run_new,
     {{"from", "M", N_("The model or template to copy"), true}}},
    {0},
};
