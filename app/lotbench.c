/* lotbench: the window. */
#include "base/lb-log.h"
#include "base/lb-paths.h"
#include "lb-config.h"
#include "shell/lb-toolkit.h"
#include "shell/lb-window.h"
#include "widgets/lb-keyboard.h"

#include <glib-unix.h>
#include <locale.h>
#include <stdio.h>

typedef struct {
    char *db;
    char *fixture;
    LbSettings *settings;
    GError *error;
    GtkWindow *window;
    bool restart;
} Program;

static gboolean on_signal(void *data)
{
    const Program *program = data;

    if (program->window != NULL)
        gtk_window_close(program->window);
    return G_SOURCE_CONTINUE;
}

static void on_restart(Program *program)
{
    program->restart = true;
    g_idle_add_once((GSourceOnceFunc)gtk_window_close, program->window);
}

/* Whoever starts it from a menu has no terminal to read. */
static GtkWindow *show_failure(GtkApplication *application, const GError *error)
{
    g_autofree char *valid = g_utf8_make_valid(error->message, -1);
    g_autofree char *markup = g_markup_escape_text(valid, -1);
    GtkWidget *page =
        g_object_new(ADW_TYPE_STATUS_PAGE, "icon-name", "dialog-error-symbolic", "title",
                     _("Lotbench cannot start"), "description", markup, NULL);

    (void)fprintf(stderr, "lotbench: %s\n", valid);
    return g_object_new(GTK_TYPE_APPLICATION_WINDOW, "application", application, "title",
                        "Lotbench", "child", page, "default-width", 760, "default-height", 460,
                        NULL);
}

static void on_activate(GtkApplication *application, Program *program)
{
    g_autoptr(LbStation) station = NULL;

    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, NULL);
    if (program->settings != NULL && lb_keyboard_configure(program->settings, &program->error))
        station = lb_station_new(g_steal_pointer(&program->settings), program->db, program->fixture,
                                 &program->error);
    g_set_weak_pointer(&program->window, station != NULL
                                             ? GTK_WINDOW(lb_window_new(application, station))
                                             : show_failure(application, program->error));
    if (station != NULL)
        g_signal_connect_swapped(program->window, "restart", G_CALLBACK(on_restart), program);
    gtk_window_present(program->window);
    /* GTK would mark the first tab, whichever page is in view. */
    gtk_window_set_focus(program->window, NULL);
}

static bool parse(Program *program, char **argv, gboolean *version)
{
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_auto(GStrv) words = g_strdupv(argv);
    g_autoptr(GError) error = NULL;
    const GOptionEntry options[] = {
        {"db", 0, 0, G_OPTION_ARG_FILENAME, &program->db, _("The ledger to use"), "FILE"},
        {"fixture", 0, 0, G_OPTION_ARG_FILENAME, &program->fixture,
         _("A fixture's name or path, sim or manual"), "NAME"},
        {"version", 0, 0, G_OPTION_ARG_NONE, version, _("Print the version"), NULL},
        {0},
    };

    g_option_context_set_summary(context, _("Incoming inspection of LCD modules"));
    g_option_context_add_main_entries(context, options, NULL);
    if (g_option_context_parse_strv(context, &words, &error) && words[1] == NULL)
        return true;
    (void)fprintf(stderr, "lotbench: %s\n",
                  error != NULL ? error->message : _("It takes only options. See --help"));
    return false;
}

static int run(Program *program)
{
    static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP};

    /* GTK's own words and the choice of Han glyphs follow the language too, where they can. */
    if (lb_language_get() != lb_language_from_environment())
        g_setenv("LANGUAGE", lb_language_get() == LB_LANGUAGE_CHINESE ? "zh_TW" : "en", TRUE);
    g_setenv("PANGO_LANGUAGE", "en:zh-tw", FALSE);
    if (!lb_toolkit_start()) {
        (void)fprintf(stderr, "lotbench: %s\n",
                      _("There is no display. lotbench-cli works without one"));
        return 1;
    }

    g_autoptr(AdwApplication) application =
        adw_application_new(LB_APPLICATION_ID, G_APPLICATION_NON_UNIQUE);

    /* A stopped process could not switch a module off. */
    (void)signal(SIGTSTP, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    for (size_t i = 0; i < G_N_ELEMENTS(stop_signals); i++)
        g_unix_signal_add(stop_signals[i], on_signal, program);
    g_signal_connect(application, "activate", G_CALLBACK(on_activate), program);
    gtk_window_set_default_icon_name(LB_APPLICATION_ID);
    return g_application_run(G_APPLICATION(application), 0, NULL) != 0 || program->error != NULL;
}

int main(int argc G_GNUC_UNUSED, char **argv)
{
    Program program = {0};
    gboolean version = FALSE;
    int status = 0;

    (void)setlocale(LC_ALL, "");
    lb_log_start("lotbench", LB_LOG_IN_BACKGROUND);
    program.settings = lb_settings_load(&program.error);
    lb_language_set(program.settings != NULL ? lb_settings_get_language(program.settings)
                                             : lb_language_from_environment());

    g_auto(GStrv) environment = g_get_environ();

    if (!parse(&program, argv, &version))
        status = 2;
    else if (version)
        (void)puts("lotbench " LB_VERSION);
    else
        status = run(&program);
    lb_log_flush();
    if (program.restart) {
        g_autofree char *self = lb_path_program("lotbench");

        execve(self, argv, environment);
    }
    g_clear_weak_pointer(&program.window);
    g_clear_pointer(&program.settings, lb_settings_free);
    g_clear_error(&program.error);
    g_free(program.db);
    g_free(program.fixture);
    return status;
}
