#include "lots/lb-receipt-dialogs.h"

#include "ledger/lb-ledger-receipts.h"
#include "lot/lb-receipts-file.h"
#include "widgets/lb-dialog.h"

enum {
    PREVIEW_ROWS = 30
};

LbListRow *lb_receipt_add_row(GtkListBox *list, const LbDelivery *delivery)
{
    g_return_val_if_fail(list != NULL, NULL);
    g_return_val_if_fail(delivery != NULL, NULL);

    g_autofree char *title = g_strdup_printf("%s · %s", delivery->lot_no, delivery->model);
    g_autoptr(GString) subtitle = g_string_new(NULL);

    g_string_printf(subtitle, _("%s · %u pcs"), delivery->supplier, delivery->size);
    if (delivery->received != NULL)
        lb_text_append(subtitle, " · ", delivery->received);
    if (delivery->po != NULL)
        lb_text_append(subtitle, " · ", delivery->po);
    return lb_list_add_row(list, NULL, title, subtitle->str, NULL, LB_TONE_NONE);
}

typedef struct {
    LbDialog parent;
    char *path;
    GtkDropDown *encoding;
    GtkDropDown *order;
    GtkLabel *count;
    GtkListBox *list;
    GArray *previewed; /* Of LbDelivery. It is these that are imported. NULL if the file is bad. */
    bool reading;
    bool outdated; /* A choice changed during the reading. */
} LbImportDialog;

typedef struct {
    char *path;
    char *encoding;
    LbDateOrder order;
    GArray *deliveries;
    uint32_t added;
} Import;

static void import_free(void *data)
{
    g_autofree Import *import = data;

    g_clear_pointer(&import->deliveries, g_array_unref);
    g_free(import->encoding);
    g_free(import->path);
}

static char *describe_counts(const Import *import)
{
    return g_strdup_printf(_("New: %u. Already known: %u."), import->added,
                           import->deliveries->len - import->added);
}

static bool try_import(LbLedger *ledger, void *data, GError **error)
{
    Import *import = data;

    import->deliveries = lb_receipts_file_load(
        import->path, &(LbTableOptions){import->encoding, import->order}, error);
    return import->deliveries != NULL &&
           lb_ledger_add_receipts(ledger, import->deliveries, true, &import->added, error);
}

static void preview(LbImportDialog *self);

static void show_preview(GObject *dialog, void *data, const GError *error)
{
    LbImportDialog *self = (LbImportDialog *)dialog;
    Import *import = data;

    self->reading = false;
    if (self->outdated) {
        preview(self);
        return;
    }
    lb_dialog_show_error(LB_DIALOG(self), error != NULL ? error->message : NULL);
    lb_gtk_label_take(self->count, error == NULL ? describe_counts(import) : NULL);
    self->previewed = g_steal_pointer(&import->deliveries);
    for (size_t i = 0; self->previewed != NULL && i < MIN(self->previewed->len, PREVIEW_ROWS); i++)
        lb_receipt_add_row(self->list, &g_array_index(self->previewed, LbDelivery, i));
}

static void preview(LbImportDialog *self)
{
    static const LbErrand errand = {"Reading receipts", LB_LANE_LONG_READ, try_import, show_preview,
                                    import_free};
    static const LbDateOrder orders[] = {LB_DATE_UNSETTLED, LB_DATE_DAY_FIRST, LB_DATE_MONTH_FIRST};

    self->outdated = self->reading;
    if (self->reading)
        return;

    Import *import = g_new(Import, 1);

    *import = (Import){g_strdup(self->path),
                       gtk_drop_down_get_selected(self->encoding) != 0
                           ? g_strdup(lb_drop_down_get_text(self->encoding))
                           : NULL,
                       orders[gtk_drop_down_get_selected(self->order)]};
    self->reading = true;
    g_clear_pointer(&self->previewed, g_array_unref);
    lb_container_clear(GTK_WIDGET(self->list));
    lb_gtk_label_show(self->count, _("Reading…"));
    lb_station_run(lb_dialog_get_station(LB_DIALOG(self)), &errand, G_OBJECT(self), import);
}

static bool write_import(LbLedger *ledger, void *data, GError **error)
{
    Import *import = data;

    return lb_ledger_add_receipts(ledger, import->deliveries, false, &import->added, error);
}

static void on_imported(GObject *dialog, void *data, const GError *error)
{
    g_autofree char *counts = describe_counts(data);

    if (error == NULL)
        lb_station_notify(lb_dialog_get_station(LB_DIALOG(dialog)), "%s", counts);
    lb_dialog_on_written(dialog, data, error);
}

static bool accept_import(LbImportDialog *self, GError **error)
{
    static const LbErrand errand = {"Importing receipts", LB_LANE_WRITE, write_import, on_imported,
                                    import_free};

    if (self->reading)
        return lb_fail(error, LB_ERROR_BUSY, _("The file is still being read. Try again"));
    if (self->previewed == NULL) {
        /* It may have been put right meanwhile. */
        preview(self);
        return false;
    }

    Import *import = g_new0(Import, 1);

    import->deliveries = g_array_ref(self->previewed);
    lb_dialog_run(LB_DIALOG(self), &errand, import);
    return false;
}

static void clear_import_dialog(LbImportDialog *self)
{
    g_clear_pointer(&self->previewed, g_array_unref);
    g_free(self->path);
}

LB_DEFINE_DIALOG(LbImportDialog, import_dialog, accept_import, clear_import_dialog)

void lb_receipt_ask_import(GtkWidget *parent, LbStation *station, const char *path)
{
    g_return_if_fail(LB_IS_STATION(station));
    g_return_if_fail(path != NULL);

    LbImportDialog *self = g_object_new(import_dialog_get_type(), NULL);
    LbDialog *dialog = LB_DIALOG(self);

    lb_dialog_set_up(dialog, parent, station, _("Import receipts"),
                     _("Check that the names and the dates read rightly."), _("Import"));
    self->path = g_strdup(path);
    self->encoding = lb_dialog_add_choice(
        dialog, _("Encoding"),
        (const char *const[]){_("Automatic"), "UTF-8", "CP950", "GBK", "UTF-16", "CP1252", NULL});
    self->order = lb_dialog_add_choice(
        dialog, _("03/04/2026 is"),
        (const char *const[]){_("Not settled"), _("3 April"), _("4 March"), NULL});
    self->count = lb_dialog_add_label(dialog, NULL, "heading");
    self->list =
        g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, "css-classes",
                     (const char *const[]){"boxed-list", "rows", NULL}, NULL);
    lb_dialog_add_widget(dialog, GTK_WIDGET(self->list));
    g_signal_connect_object(self->encoding, "notify::selected", G_CALLBACK(preview), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->order, "notify::selected", G_CALLBACK(preview), self,
                            G_CONNECT_SWAPPED);
    preview(self);
    lb_dialog_fill_height(dialog);
    lb_dialog_present(dialog);
}

typedef struct {
    LbDialog parent;
    LbDelivery delivery;
} LbDismissalDialog;

typedef struct {
    LbDelivery delivery;
    char *who;
} Dismissal;

static bool write_dismissal(LbLedger *ledger, void *data, GError **error)
{
    const Dismissal *dismissal = data;

    return lb_ledger_dismiss_receipt(ledger, &dismissal->delivery, dismissal->who, error);
}

static void dismissal_free(void *data)
{
    g_autofree Dismissal *dismissal = data;

    lb_delivery_clear(&dismissal->delivery);
    g_free(dismissal->who);
}

static bool accept_dismissal(LbDismissalDialog *self, GError **error G_GNUC_UNUSED)
{
    static const LbErrand errand = {"Dismissing a receipt", LB_LANE_WRITE, write_dismissal,
                                    lb_dialog_on_written, dismissal_free};
    Dismissal *dismissal = g_new0(Dismissal, 1);

    lb_delivery_copy(&dismissal->delivery, &self->delivery);
    dismissal->who = g_strdup(lb_station_get_user(lb_dialog_get_station(LB_DIALOG(self))));
    lb_dialog_run(LB_DIALOG(self), &errand, dismissal);
    return false;
}

static void clear_dismissal_dialog(LbDismissalDialog *self)
{
    lb_delivery_clear(&self->delivery);
}

LB_DEFINE_DIALOG(LbDismissalDialog, dismissal_dialog, accept_dismissal, clear_dismissal_dialog)

void lb_receipt_ask_dismissal(GtkWidget *parent, LbStation *station, const LbDelivery *delivery)
{
    g_return_if_fail(LB_IS_STATION(station));
    g_return_if_fail(delivery != NULL);

    LbDismissalDialog *self = g_object_new(dismissal_dialog_get_type(), NULL);

    lb_dialog_set_up(LB_DIALOG(self), parent, station, _("Take off the waiting list"),
                     delivery->lot_no, _("Take off"));
    lb_delivery_copy(&self->delivery, delivery);
    lb_dialog_present(LB_DIALOG(self));
}
