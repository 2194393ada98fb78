#include "shell/lb-start-window.h"

struct _LbStartWindow {
    GtkApplicationWindow parent;
    AdwStatusPage *page;
};

G_DEFINE_FINAL_TYPE(LbStartWindow, lb_start_window, GTK_TYPE_APPLICATION_WINDOW)

static void lb_start_window_class_init(LbStartWindowClass *class G_GNUC_UNUSED)
{
}

static void lb_start_window_init(LbStartWindow *self)
{
    self->page = ADW_STATUS_PAGE(adw_status_page_new());
    g_object_set(self, "child", self->page, "default-width", 760, "default-height", 420, NULL);
}

LbStartWindow *lb_start_window_new(GtkApplication *application)
{
    g_return_val_if_fail(GTK_IS_APPLICATION(application), NULL);

    return g_object_new(LB_TYPE_START_WINDOW, "application", application, NULL);
}

static void show(LbStartWindow *self, const char *icon, const char *title, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *markup = g_markup_escape_text(valid, -1);

    g_object_set(self->page, "icon-name", icon, "title", title, "description", markup, NULL);
}

void lb_start_window_show_wait(LbStartWindow *self, LbWait wait)
{
    g_return_if_fail(LB_IS_START_WINDOW(self));
    g_return_if_fail(wait == LB_WAIT_CHECKING || wait == LB_WAIT_UPGRADING);

    gtk_window_set_title(GTK_WINDOW(self), "Lotbench…");
    show(self, "drive-harddisk-symbolic", lb_wait_describe(wait),
         wait == LB_WAIT_UPGRADING
             ? _("It is backed up first, and then brought to this version's format. With a long "
                 "history this takes some minutes. It happens only once.")
             : _("A ledger that was copied or changed from outside is read through before it is "
                 "used. With a long history this takes a while."));
}

void lb_start_window_show_failure(LbStartWindow *self, const GError *error)
{
    g_return_if_fail(LB_IS_START_WINDOW(self));
    g_return_if_fail(error != NULL);

    gtk_window_set_title(GTK_WINDOW(self), "Lotbench");
    show(self, "dialog-error-symbolic", _("Lotbench cannot start"), error->message);
}
