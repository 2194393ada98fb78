#include "lots/lb-lot-dialogs.h"

#include "checklist/lb-standard-file.h"
#include "history/lb-ledger-opening.h"
#include "history/lb-ledger-switching.h"
#include "ledger/lb-ledger-lots.h"
#include "ledger/lb-ledger-receipts.h"
#include "lot/lb-receipts-file.h"
#include "patterns/lb-profile.h"
#include "profile/lb-catalog.h"
#include "runner/lb-practice.h"

enum {
    PREVIEW_ROWS = 30
};

static LbStation *get_station(LbDialog *dialog)
{
    return g_object_get_data(G_OBJECT(dialog), "station");
}

static void describe_plans(LbDialog *dialog, const LbModel *model, const LbStandard *standard,
                           GString *text)
{
    LbLedger *ledger = lb_station_get_ledger(get_station(dialog));
    g_autoptr(GString) reasons = g_string_new(NULL);
    LbSeverity severities[LB_CLASS_LIMIT] = {0};
    LbPlan plans[LB_CLASS_LIMIT];
    uint32_t size = 0;

    for (uint32_t i = 0; i < standard->n_classes; i++) {
        const LbSubject subject = {lb_dialog_get(dialog, "supplier"), model->name,
                                   standard->classes[i].id};
        g_autoptr(LbStanding) standing = lb_standard_switches(standard, i)
                                             ? lb_ledger_get_standing(ledger, &subject, NULL)
                                             : NULL;

        if (standing == NULL)
            continue;
        severities[i] = lb_switching_apply(
            standing->severity, g_object_get_data(G_OBJECT(dialog), "resubmits") != NULL);
        if (standing->severity != LB_SEVERITY_NORMAL || standing->reduced_earned)
            g_string_append_printf(reasons, "\n%s — %s", standard->classes[i].code,
                                   standing->reduced_earned
                                       ? _("Reduced is earned and needs a lead's approval.")
                                       : standing->reason);
    }
    if (lb_count_parse(lb_dialog_get(dialog, "size"), 1, LB_LOT_SIZE_LIMIT, &size, NULL)) {
        lb_standard_plan(standard, size, severities, plans);
        for (uint32_t i = 0; i < standard->n_classes; i++) {
            lb_text_append(text, " · ", "");
            g_string_append_printf(text, _("%s: %u units, Ac %u, Re %u"), standard->classes[i].code,
                                   plans[i].stages[0].n, plans[i].stages[0].ac,
                                   plans[i].stages[0].re);
        }
    }
    g_string_append(text, text->len > 0 || reasons->len == 0 ? reasons->str : reasons->str + 1);
}

/* No model is chosen beforehand: the wrong one could put 5 V on a 3 V module. */
static LbModel *load_model(LbDialog *dialog, GError **error)
{
    if (lb_dialog_get_choice(dialog, "model") != 0)
        return lb_profile_load(lb_dialog_get(dialog, "model"), error);
    lb_error_set(error, LB_ERROR_REFUSED, _("Choose the model that is printed on the carton"));
    return NULL;
}

static void preview_plans(LbDialog *dialog)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LbModel) model =
        load_model(dialog, lb_dialog_get_choice(dialog, "model") != 0 ? &error : NULL);
    g_autoptr(LbStandard) standard = model != NULL ? lb_standard_load_for(model, &error) : NULL;
    g_autoptr(GString) text = g_string_new(NULL);

    if (standard != NULL)
        describe_plans(dialog, model, standard, text);
    lb_gtk_label_show(lb_dialog_get_widget(dialog, "plans"),
                      text->len > 0 ? text->str : _("The size and the model give the sample."));
    lb_dialog_show_error(dialog, error != NULL ? error->message : NULL);
}

static bool on_open(void *owner G_GNUC_UNUSED, LbDialog *dialog, GError **error)
{
    LbStation *station = get_station(dialog);
    LbSettings *settings = lb_station_get_settings(station);
    LbLedger *ledger = lb_station_get_ledger(station);
    g_autoptr(LbModel) model = load_model(dialog, error);
    g_autoptr(LbStandard) standard = model != NULL ? lb_standard_load_for(model, error) : NULL;
    g_auto(LbDelivery) delivery = {
        g_strdup(lb_dialog_get(dialog, "supplier")),  NULL,
        g_strdup(lb_dialog_get(dialog, "lot_no")),    1,
        g_strdup(lb_dialog_get(dialog, "po")),        g_strdup(lb_dialog_get(dialog, "receipt_no")),
        g_strdup(lb_dialog_get(dialog, "date_code")), g_strdup(lb_dialog_get(dialog, "received"))};
    LbLotRequest request = {delivery, model, standard, lb_dialog_get(dialog, "inspector"),
                            g_object_get_data(G_OBJECT(dialog), "resubmits")};

    if (standard == NULL || !lb_lot_request_check(&request, error))
        return false;
    if (!lb_count_parse(lb_dialog_get(dialog, "size"), 1, LB_LOT_SIZE_LIMIT, &request.delivery.size,
                        error)) {
        g_prefix_error(error, "%s: ", _("Lot size"));
        return false;
    }
    if (lb_ledger_is_practice(ledger))
        request.seed = lb_practice_make_seed(
            (LbPracticeLevel)lb_settings_get_choice(settings, LB_SETTING_PRACTICE_FAULTS));

    g_autoptr(LbLot) lot = lb_ledger_open_lot(ledger, &request, error);

    if (lot == NULL)
        return false;
    /* Only a convenience for next time, so a settings file that cannot be written is no matter. */
    if (!lb_settings_store(settings, LB_SETTING_INSPECTOR, request.inspector, NULL))
        g_warning("The inspector's name could not be kept in the settings");
    lb_station_show_lot(station, lot->id);
    lb_station_note_change(station);
    return true;
}

void lb_lot_ask_new(void *owner, LbStation *station, const LbDelivery *delivery,
                    const char *resubmits)
{
    static const LbDelivery blank;
    LbDialog *dialog = lb_dialog_new(owner, resubmits != NULL ? _("Resubmitted lot") : _("New lot"),
                                     NULL, _("Open the lot"), on_open);
    g_auto(GStrv) models = lb_catalog_list(LB_CATALOG_MODELS);
    g_auto(GStrv) suppliers = lb_ledger_list_suppliers(lb_station_get_ledger(station), NULL);
    g_autofree char *today = lb_time_format(lb_time_now(), "%F");

    delivery = delivery != NULL ? delivery : &blank;
    g_object_set_data(G_OBJECT(dialog), "station", station);
    g_object_set_data_full(G_OBJECT(dialog), "resubmits", g_strdup(resubmits), g_free);
    lb_entry_bypass_input_method(
        lb_dialog_add_entry(dialog, "lot_no", _("Lot number"), delivery->lot_no));
    lb_dialog_set_scan_target(dialog, "lot_no");

    GtkEntry *size =
        lb_dialog_add_entry(dialog, "size", _("Lot size"),
                            delivery->size != 0 ? lb_decimal_format(delivery->size, 0).text : NULL);
    GtkEntry *supplier = lb_dialog_add_suggesting_entry(
        dialog, "supplier", _("Supplier"),
        suppliers != NULL ? (const char *const *)suppliers : (const char *const[]){NULL});
    GtkDropDown *model =
        lb_dialog_add_choice(dialog, "model", _("Model"), (const char *const[]){NULL});

    lb_drop_down_fill(model, _("Choose…"), (const char *const *)models);
    lb_dialog_add_entry(dialog, "inspector", _("Inspector"),
                        lb_settings_get(lb_station_get_settings(station), LB_SETTING_INSPECTOR));
    lb_dialog_add_widget(dialog, "plans", lb_gtk_label_new(NULL, "heading"));
    lb_entry_bypass_input_method(
        lb_dialog_add_entry(dialog, "po", _("Purchase order"), delivery->po));
    lb_entry_bypass_input_method(
        lb_dialog_add_entry(dialog, "receipt_no", _("Receipt no."), delivery->receipt_no));
    lb_entry_bypass_input_method(
        lb_dialog_add_entry(dialog, "date_code", _("Date code"), delivery->date_code));
    lb_entry_bypass_input_method(lb_dialog_add_entry(
        dialog, "received", _("Received"), delivery->model != NULL ? delivery->received : today));
    lb_entry_bypass_input_method(size);
    if (delivery->supplier != NULL)
        gtk_editable_set_text(GTK_EDITABLE(supplier), delivery->supplier);
    lb_drop_down_select(model, delivery->model);
    g_signal_connect_object(size, "changed", G_CALLBACK(preview_plans), dialog, G_CONNECT_SWAPPED);
    g_signal_connect_object(supplier, "changed", G_CALLBACK(preview_plans), dialog,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(model, "notify::selected", G_CALLBACK(preview_plans), dialog,
                            G_CONNECT_SWAPPED);
    preview_plans(dialog);
    lb_dialog_present(dialog);
}

static GArray *import(LbDialog *dialog, bool dry_run, uint32_t *added, GError **error)
{
    const LbTableOptions options = {
        lb_dialog_get_choice(dialog, "encoding") != 0 ? lb_dialog_get(dialog, "encoding") : NULL,
        (LbDateOrder)lb_dialog_get_choice(dialog, "order")};
    g_autoptr(GArray) deliveries =
        lb_receipts_file_load(g_object_get_data(G_OBJECT(dialog), "path"), &options, error);

    if (deliveries == NULL || !lb_ledger_add_receipts(lb_station_get_ledger(get_station(dialog)),
                                                      deliveries, dry_run, added, error))
        return NULL;
    return g_steal_pointer(&deliveries);
}

static void preview_import(LbDialog *dialog)
{
    g_autoptr(GError) error = NULL;
    uint32_t added = 0;
    g_autoptr(GArray) deliveries = import(dialog, true, &added, &error);
    GtkListBox *list = lb_dialog_get_widget(dialog, "list");

    lb_container_clear(list);
    lb_dialog_show_error(dialog, error != NULL ? error->message : NULL);
    lb_gtk_label_take(lb_dialog_get_widget(dialog, "count"),
                      deliveries != NULL ? g_strdup_printf(_("New: %u. Already known: %u."), added,
                                                           deliveries->len - added)
                                         : NULL);
    for (size_t i = 0; deliveries != NULL && i < MIN(deliveries->len, PREVIEW_ROWS); i++)
        lb_lot_add_delivery_row(list, &g_array_index(deliveries, LbDelivery, i), NULL);
}

static bool on_import(void *owner G_GNUC_UNUSED, LbDialog *dialog, GError **error)
{
    uint32_t added = 0;
    g_autoptr(GArray) deliveries = import(dialog, false, &added, error);

    if (deliveries == NULL)
        return false;
    lb_station_notify(get_station(dialog), _("New: %u. Already known: %u."), added,
                      deliveries->len - added);
    lb_station_note_change(get_station(dialog));
    return true;
}

void lb_lot_ask_import(void *owner, LbStation *station, const char *path)
{
    g_return_if_fail(LB_IS_STATION(station));

    LbDialog *dialog = lb_dialog_new(owner, _("Import receipts"),
                                     _("Check that the names and the dates read rightly."),
                                     _("Import"), on_import);
    GtkDropDown *const choices[] = {
        lb_dialog_add_choice(dialog, "encoding", _("Encoding"),
                             (const char *const[]){_("Automatic"), "UTF-8", "CP950", "GBK",
                                                   "UTF-16", "CP1252", NULL}),
        lb_dialog_add_choice(
            dialog, "order", _("03/04/2026 is"),
            (const char *const[]){_("Not settled"), _("3 April"), _("4 March"), NULL})};
    GtkWidget *list =
        g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, "css-classes",
                     (const char *const[]){"boxed-list", "rows", NULL}, NULL);

    g_object_set_data(G_OBJECT(dialog), "station", station);
    g_object_set_data_full(G_OBJECT(dialog), "path", g_strdup(path), g_free);
    lb_dialog_add_widget(dialog, "count", lb_gtk_label_new(NULL, "heading"));
    lb_dialog_add_widget(dialog, "list", list);
    for (size_t i = 0; i < G_N_ELEMENTS(choices); i++)
        g_signal_connect_object(choices[i], "notify::selected", G_CALLBACK(preview_import), dialog,
                                G_CONNECT_SWAPPED);
    preview_import(dialog);
    lb_dialog_present(dialog);
}

GtkWidget *lb_lot_add_delivery_row(GtkListBox *list, const LbDelivery *delivery, const char *id)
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
    return lb_list_add_row(list, id, title, subtitle->str, NULL, NULL);
}
