/* Measures the window from inside, for benchmark_window.py. A line "drawn" tells of the first
 * frame.
 *
 *   window-probe empty    an empty libadwaita window
 *   window-probe start    Lotbench's window
 *   window-probe work N   and then N units of the open lots, a line for each press and each unit
 *   window-probe quality  and then the Quality page, with the microseconds that it took */
#include "inspect/lb-inspect-page.h"
#include "quality/lb-quality-page.h"
#include "shell/lb-toolkit.h"
#include "shell/lb-window.h"

#include <stdio.h>

static uint64_t frames;

static void count_frame(void)
{
    frames++;
}

static void wait_for_frame(GtkWidget *window)
{
    const uint64_t before = frames;

    gdk_frame_clock_request_phase(gtk_widget_get_frame_clock(window), GDK_FRAME_CLOCK_PHASE_PAINT);
    while (frames == before)
        g_main_context_iteration(NULL, TRUE);
    gdk_display_sync(gtk_widget_get_display(window));
}

static void print_memory(void)
{
    g_autofree char *status = NULL;

    g_assert_true(g_file_get_contents("/proc/self/status", &status, NULL, NULL));
    g_print("memory %" G_GUINT64_FORMAT "\n",
            g_ascii_strtoull(strstr(status, "VmRSS:") + strlen("VmRSS:"), NULL, 10));
}

static void *find_widget(GtkWidget *widget, GType type)
{
    void *found = G_TYPE_CHECK_INSTANCE_TYPE(widget, type) ? widget : NULL;

    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL && found == NULL;
         child = gtk_widget_get_next_sibling(child))
        found = find_widget(child, type);
    return found;
}

static void wait_until_saved(const LbSessionState *state)
{
    while (state->saving)
        g_main_context_iteration(NULL, TRUE);
}

static void work(GtkWidget *window, LbStation *station, uint64_t units)
{
    LbSession *session = lb_window_get_session(LB_WINDOW(window));
    const LbSessionState *state = lb_session_get_state(session);

    while (units > 0) {
        if (state->phase == LB_PHASE_LOT_DONE) {
            g_autofree char *next = NULL;

            lb_session_close_lot(session);
            wait_until_saved(state);
            wait_for_frame(window);
            g_assert_true(lb_ledger_find_latest_open(lb_station_get_ledger(station), &next, NULL));
            lb_station_show_lot(station, next);
        }

        const LbUnit *unit = state->unit;

        /* The waits for the glass are not what is measured, and would take hours. */
        while (state->phase == LB_PHASE_TESTING ||
               (state->phase == LB_PHASE_PATTERN && state->sim_glass == NULL))
            g_main_context_iteration(NULL, TRUE);
        ((LbSessionState *)(uintptr_t)state)->ready = true;
        g_signal_emit_by_name(session, "changed");
        wait_for_frame(window);

        const int64_t pressed = g_get_monotonic_time();

        lb_inspect_page_press(find_widget(window, LB_TYPE_INSPECT_PAGE), LB_SHORTCUT_CONFIRM);
        wait_until_saved(state);
        wait_for_frame(window);
        g_print("press %" G_GINT64_FORMAT "\n", g_get_monotonic_time() - pressed);
        if (state->unit != unit || state->phase == LB_PHASE_LOT_DONE) {
            units--;
            print_memory();
        }
    }
}

static void show_quality(GtkWidget *window)
{
    const int64_t pressed = g_get_monotonic_time();

    adw_view_stack_set_visible_child_name(find_widget(window, ADW_TYPE_VIEW_STACK), "quality");
    while (!lb_quality_page_is_ready(find_widget(window, LB_TYPE_QUALITY_PAGE)))
        g_main_context_iteration(NULL, TRUE);
    wait_for_frame(window);
    g_print("quality %" G_GINT64_FORMAT "\n", g_get_monotonic_time() - pressed);
}

static GtkWidget *make_empty(GtkApplication *application)
{
    g_autoptr(GdkMonitor) monitor =
        g_list_model_get_item(gdk_display_get_monitors(gdk_display_get_default()), 0);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GdkRectangle screen;

    gdk_monitor_get_geometry(monitor, &screen);
    gtk_box_append(GTK_BOX(box), adw_header_bar_new());
    return g_object_new(ADW_TYPE_APPLICATION_WINDOW, "application", application, "content", box,
                        "title", "Empty", "default-width", screen.width, "default-height",
                        screen.height, NULL);
}

int main(int argc, char **argv)
{
    g_autoptr(AdwApplication) application = adw_application_new(NULL, G_APPLICATION_NON_UNIQUE);
    g_autoptr(LbStation) station = NULL;

    g_assert_cmpint(argc, >, 1);
    /* The empty window too, or it would be no fair measure. */
    g_assert_true(lb_toolkit_start());
    g_assert_true(g_application_register(G_APPLICATION(application), NULL, NULL));
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, NULL);
    if (!g_str_equal(argv[1], "empty"))
        station = lb_station_new(lb_settings_load(NULL), NULL, NULL, NULL);

    GtkWidget *window = station != NULL
                            ? GTK_WIDGET(lb_window_new(GTK_APPLICATION(application), station))
                            : make_empty(GTK_APPLICATION(application));

    gtk_window_present(GTK_WINDOW(window));
    g_signal_connect(gtk_widget_get_frame_clock(window), "after-paint", count_frame, NULL);
    wait_for_frame(window);
    g_print("drawn\n");
    /* A window that has been in use holds on to the memory of a frame or two. */
    for (uint32_t i = 0; g_str_equal(argv[1], "empty") && i < 10; i++) {
        lb_widget_set_class(window, "view", i % 2 == 0);
        wait_for_frame(window);
    }
    print_memory();
    if (g_str_equal(argv[1], "work"))
        work(window, station, g_ascii_strtoull(argv[2], NULL, 10));
    if (g_str_equal(argv[1], "quality"))
        show_quality(window);
    gtk_window_close(GTK_WINDOW(window));
    return 0;
}
