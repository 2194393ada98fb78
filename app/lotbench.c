/* lotbench: the window. */
#include "base/lb-log.h"
#include "base/lb-paths.h"
#include "lb-config.h"
#include "shell/lb-start-window.h"
#include "shell/lb-toolkit.h"
#include "shell/lb-window.h"
#include "widgets/lb-keyboard.h"

#include <glib-unix.h>
#include <locale.h>
#include <stdio.h>

enum {
    /* A start that takes longer shows what it waits for. */
    TELL_MS = 400
};

typedef struct {
    char *db;
    char *fixture;
    LbSettings *settings;
    GError *error;
    GtkApplication *application;
    LbSetup *opening; /* Another thread has it. */
    guint timer;
    LbStartWindow *start_window;
    LbWindow *window;
    bool restart;
} Program;

static gboolean on_signal(void *data)
{
    Program *program = data;

    program->restart = false;
    if (program->window != NULL)
        lb_window_quit(program->window);
    else
        g_application_quit(G_APPLICATION(program->application));
    return G_SOURCE_CONTINUE;
}

static void on_restart(Program *program)
{
    program->restart = true;
    g_idle_add_once((GSourceOnceFunc)gtk_window_close, program->window);
}

/* An upgrade that is cut short has changed nothing, and begins again at the next start. */
static gboolean on_start_window_closed(const Program *program)
{
    g_application_quit(G_APPLICATION(program->application));
    return FALSE;
}

static LbStartWindow *get_start_window(Program *program)
{
    if (program->start_window == NULL) {
        g_set_weak_pointer(&program->start_window, lb_start_window_new(program->application));
        g_signal_connect_swapped(program->start_window, "close-request",
                                 G_CALLBACK(on_start_window_closed), program);
        gtk_window_present(GTK_WINDOW(program->start_window));
    }
    return program->start_window;
}

/* Whoever starts it from a menu has no terminal to read. */
static void show_failure(Program *program)
{
    (void)fprintf(stderr, "lotbench: %s\n", program->error->message);
    lb_log_error("Starting", program->error);
    lb_start_window_show_failure(get_start_window(program), program->error);
}

static gboolean show_wait(void *data)
{
    Program *program = data;

    lb_start_window_show_wait(get_start_window(program), lb_setup_get_wait(program->opening));
    return G_SOURCE_CONTINUE;
}

static void show_window(Program *program, LbSetup *setup)
{
    g_autoptr(LbStation) station =
        lb_station_new_with_setup(g_steal_pointer(&program->settings), setup);

    g_set_weak_pointer(&program->window, lb_window_new(program->application, station));
    g_signal_connect_swapped(program->window, "restart", G_CALLBACK(on_restart), program);
    if (program->start_window != NULL)
        gtk_window_destroy(GTK_WINDOW(program->start_window));
    gtk_window_present(GTK_WINDOW(program->window));
    /* GTK would mark the first tab, whichever page is in view. */
    gtk_window_set_focus(GTK_WINDOW(program->window), NULL);
}

static void open_setup(GTask *task, void *source G_GNUC_UNUSED, void *setup,
                       GCancellable *cancellable G_GNUC_UNUSED)
{
    GError *error = NULL;

    if (lb_setup_open(setup, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void on_setup_open(GObject *application, GAsyncResult *result, void *data)
{
    Program *program = data;
    g_autoptr(LbSetup) setup = g_steal_pointer(&program->opening);

    g_clear_handle_id(&program->timer, g_source_remove);
    if (g_task_propagate_boolean(G_TASK(result), &program->error))
        show_window(program, g_steal_pointer(&setup));
    else
        show_failure(program);
    g_application_release(G_APPLICATION(application));
}

static void on_activate(GtkApplication *application, Program *program)
{
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, NULL);
    if (program->settings == NULL || !lb_keyboard_configure(program->settings, &program->error)) {
        show_failure(program);
        return;
    }

    g_autoptr(GTask) task = g_task_new(application, NULL, on_setup_open, program);

    program->opening = lb_setup_new(program->settings, program->db, program->fixture);
    program->timer = g_timeout_add(TELL_MS, show_wait, program);
    g_application_hold(G_APPLICATION(application));
    g_task_set_task_data(task, program->opening, NULL);
    g_task_run_in_thread(task, open_setup);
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

    program->application = GTK_APPLICATION(application);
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
    g_clear_weak_pointer(&program.start_window);
    g_clear_pointer(&program.settings, lb_settings_free);
    g_clear_error(&program.error);
    g_free(program.db);
    g_free(program.fixture);
    return status;
}
