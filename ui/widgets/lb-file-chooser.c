#include "widgets/lb-file-chooser.h"

typedef struct {
    GtkWidget *parent; /* Weak. */
    LbStation *station;
    LbFileChosen chosen;
} Question;

/* GTK does not keep a native dialog alive, so its reference lasts until it answers. */
static void on_response(GtkNativeDialog *chooser, int response, void *data)
{
    g_autofree Question *question = data;
    g_autoptr(GFile) file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser));

    /* That is how Escape arrives. */
    if (question->parent != NULL && response == GTK_RESPONSE_DELETE_EVENT)
        lb_station_switch_off(question->station);
    if (question->parent != NULL && response == GTK_RESPONSE_ACCEPT && file != NULL &&
        g_file_peek_path(file) != NULL)
        question->chosen(question->parent, g_file_peek_path(file));
    g_clear_weak_pointer(&question->parent);
    g_object_unref(chooser);
}

void lb_file_chooser_ask(GtkWidget *parent, LbStation *station, const char *title,
                         const char *suffixes, LbFileChosen chosen)
{
    g_return_if_fail(GTK_IS_WIDGET(parent));
    g_return_if_fail(LB_IS_STATION(station));
    g_return_if_fail(suffixes != NULL);
    g_return_if_fail(chosen != NULL);

    GtkFileChooserNative *chooser =
        gtk_file_chooser_native_new(title, GTK_WINDOW(gtk_widget_get_root(parent)),
                                    GTK_FILE_CHOOSER_ACTION_OPEN, _("Open"), _("Cancel"));
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    g_auto(GStrv) list = g_strsplit(suffixes, ";", -1);
    Question *question = g_new(Question, 1);

    *question = (Question){NULL, station, chosen};
    g_set_weak_pointer(&question->parent, parent);
    for (size_t i = 0; list[i] != NULL; i++)
        gtk_file_filter_add_suffix(filter, list[i]);
    gtk_file_filter_set_name(filter, suffixes);
    gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(chooser), filter);
    g_signal_connect(chooser, "response", G_CALLBACK(on_response), question);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}
