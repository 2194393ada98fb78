#include "lots/lb-new-lot-dialog.h"

#include "checklist/lb-standard-file.h"
#include "history/lb-ledger-opening.h"
#include "history/lb-ledger-switching.h"
#include "ledger/lb-ledger-presentations.h"
#include "ledger/lb-ledger-suppliers.h"
#include "lots/lb-lot-questions.h"
#include "patterns/lb-profile.h"
#include "profile/lb-catalog.h"
#include "runner/lb-practice.h"
#include "widgets/lb-dialog.h"

typedef struct {
    LbDialog parent;
    char *resubmits;
    LbDelivery original; /* Of the lot that it resubmits. */
    GtkWindow *question; /* While one is open. */
    GtkEditable *lot_no;
    GtkEditable *size;
    GtkEditable *supplier;
    GtkStringList *suppliers;
    GtkDropDown *model;
    GtkEditable *inspector;
    GtkLabel *warning;
    GtkLabel *doubts;
    GtkLabel *plans;
    GtkEditable *po;
    GtkEditable *receipt_no;
    GtkEditable *date_code;
    GtkEditable *received;
    bool previewing;
    bool outdated; /* The form changed during the preview. */
} LbNewLotDialog;

/* The form as it stood, and what came of it. */
typedef struct {
    LbDelivery delivery; /* Its model is NULL until one is chosen. */
    char *size;
    char *inspector;
    char *resubmits;
    uint64_t seed;
    LbModel *model;
    LbStandard *standard;
    char *doubts; /* Numbers of the profile that have two readings. */
    GString *plans;
    LbReply reply;      /* To the last question. */
    GStrv resembling;   /* Suppliers to ask about. */
    GPtrArray *earlier; /* Lots to ask about. */
    char *lot_id;       /* NULL if there is something to ask first. */
} Form;

static char *copy_text(GtkEditable *entry)
{
    return g_strdup(gtk_editable_get_text(entry));
}

static Form *read_form(LbNewLotDialog *self)
{
    Form *form = g_new(Form, 1);

    *form = (Form){.delivery = {.supplier = copy_text(self->supplier),
                                .lot_no = copy_text(self->lot_no),
                                .size = 1,
                                .po = copy_text(self->po),
                                .receipt_no = copy_text(self->receipt_no),
                                .date_code = copy_text(self->date_code),
                                .received = copy_text(self->received)},
                   .size = copy_text(self->size),
                   .inspector = copy_text(self->inspector),
                   .resubmits = g_strdup(self->resubmits),
                   .plans = g_string_new(NULL)};
    if (gtk_drop_down_get_selected(self->model) != 0)
        form->delivery.model = g_strdup(lb_drop_down_get_text(self->model));
    return form;
}

static void form_free(void *data)
{
    g_autofree Form *form = data;

    lb_delivery_clear(&form->delivery);
    g_clear_pointer(&form->model, lb_model_unref);
    g_clear_pointer(&form->standard, lb_standard_unref);
    g_string_free(form->plans, TRUE);
    g_clear_pointer(&form->earlier, g_ptr_array_unref);
    g_strfreev(form->resembling);
    g_free(form->doubts);
    g_free(form->size);
    g_free(form->inspector);
    g_free(form->resubmits);
    g_free(form->lot_id);
}

/* No model is chosen beforehand: the wrong one could put 5 V on a 3 V module. */
static bool load_profiles(Form *form, GError **error)
{
    if (form->delivery.model == NULL)
        return lb_fail(error, LB_ERROR_REFUSED,
                       _("Choose the model that is printed on the carton"));
    form->model = lb_profile_load(form->delivery.model, error);
    form->standard = form->model != NULL ? lb_standard_load_for(form->model, error) : NULL;
    return form->standard != NULL;
}

static bool find_severities(LbLedger *ledger, const Form *form, LbSeverity *severities,
                            GString *reasons, GError **error)
{
    const LbStandard *standard = form->standard;

    for (uint32_t i = 0; i < standard->n_classes; i++) {
        if (!lb_standard_switches(standard, i))
            continue;

        const LbSubject subject = {form->delivery.supplier, form->model->name,
                                   standard->classes[i].id};
        g_autoptr(LbStanding) standing = lb_ledger_get_standing(ledger, &subject, error);

        if (standing == NULL)
            return false;
        severities[i] = lb_switching_apply(standing->severity, form->resubmits != NULL);
        if (standing->severity != LB_SEVERITY_NORMAL || standing->reduced_earned)
            g_string_append_printf(reasons, "\n%s — %s", standard->classes[i].code,
                                   standing->reduced_earned
                                       ? _("Reduced is earned and needs a lead's approval.")
                                       : standing->reason);
    }
    return true;
}

static bool describe_plans(LbLedger *ledger, void *data, GError **error)
{
    Form *form = data;
    GString *text = form->plans;
    g_autoptr(GString) reasons = g_string_new(NULL);
    LbSeverity severities[LB_CLASS_LIMIT] = {0};
    LbPlan plans[LB_CLASS_LIMIT];
    uint32_t size = 0;

    if (form->delivery.model == NULL)
        return true;
    if (!load_profiles(form, error) || !find_severities(ledger, form, severities, reasons, error))
        return false;
    if (lb_count_parse(form->size, 1, LB_LOT_SIZE_LIMIT, &size, NULL)) {
        lb_standard_plan(form->standard, size, severities, plans);
        for (uint32_t i = 0; i < form->standard->n_classes; i++) {
            lb_text_append(text, " · ", "");
            g_string_append_printf(text, _("%s: %u units, Ac %u, Re %u"),
                                   form->standard->classes[i].code, plans[i].stages[0].n,
                                   plans[i].stages[0].ac, plans[i].stages[0].re);
        }
    }
    g_string_append(text, text->len > 0 || reasons->len == 0 ? reasons->str : reasons->str + 1);

    g_auto(GStrv) doubts = lb_profile_list_doubts(form->model, form->standard);

    form->doubts = g_strjoinv("\n", doubts);
    return true;
}

static void preview(LbNewLotDialog *self);

static void show_plans(GObject *dialog, void *data, const GError *error)
{
    LbNewLotDialog *self = (LbNewLotDialog *)dialog;
    const GString *plans = ((const Form *)data)->plans;

    self->previewing = false;
    if (self->outdated) {
        preview(self);
        return;
    }
    lb_gtk_label_show(self->plans,
                      plans->len > 0 ? plans->str : _("The size and the model give the sample."));
    lb_gtk_label_show(self->doubts, ((const Form *)data)->doubts);
    if (error != NULL)
        lb_dialog_show_error(LB_DIALOG(self), error->message);
}

static void preview(LbNewLotDialog *self)
{
    static const LbErrand errand = {"Previewing the plans", LB_LANE_READ, describe_plans,
                                    show_plans, form_free};

    self->outdated = self->previewing;
    if (self->previewing)
        return;
    self->previewing = true;
    lb_station_run(lb_dialog_get_station(LB_DIALOG(self)), &errand, G_OBJECT(self),
                   read_form(self));
}

static void warn_of_hold(LbNewLotDialog *self)
{
    g_auto(LbDelivery) delivery = {.lot_no = copy_text(self->lot_no)};

    if (!lb_count_parse(gtk_editable_get_text(self->size), 1, LB_LOT_SIZE_LIMIT, &delivery.size,
                        NULL))
        delivery.size = 0;
    lb_gtk_label_take(self->warning, self->resubmits != NULL
                                         ? lb_lot_warn_of_resubmission(&delivery, &self->original)
                                         : NULL);
}

static void on_edited(LbNewLotDialog *self)
{
    warn_of_hold(self);
    lb_dialog_show_error(LB_DIALOG(self), NULL);
    preview(self);
}

static LbLotRequest get_request(const Form *form)
{
    return (LbLotRequest){.delivery = form->delivery,
                          .model = form->model,
                          .standard = form->standard,
                          .inspector = form->inspector,
                          .resubmits = form->resubmits,
                          .seed = form->seed,
                          .another_delivery = form->reply == LB_REPLY_ANOTHER_DELIVERY};
}

/* Before the ledger is waited for. */
static bool check(Form *form, GError **error)
{
    if (!load_profiles(form, error))
        return false;

    const LbLotRequest request = get_request(form);

    if (!lb_lot_request_check(&request, error))
        return false;
    if (lb_count_parse(form->size, 1, LB_LOT_SIZE_LIMIT, &form->delivery.size, error))
        return true;
    g_prefix_error(error, "%s: ", _("Lot size"));
    return false;
}

static bool is_any_open(const GPtrArray *lots)
{
    for (size_t i = 0; i < lots->len; i++) {
        if (((const LbLot *)lots->pdata[i])->closing == NULL)
            return true;
    }
    return false;
}

/* Leaves `resembling` or `earlier` in the form if the operator must be asked about them. */
static bool find_question(LbLedger *ledger, Form *form, GError **error)
{
    if (form->reply != LB_REPLY_NONE && form->reply != LB_REPLY_KNOWN_SUPPLIER)
        return true;

    g_auto(GStrv) resembling = lb_ledger_list_resembling(ledger, form->delivery.supplier, error);
    g_autoptr(GPtrArray) earlier =
        resembling != NULL ? lb_ledger_list_presentations(ledger, &form->delivery, error) : NULL;

    if (earlier == NULL)
        return false;
    if (resembling[0] != NULL)
        form->resembling = g_steal_pointer(&resembling);
    else if (form->resubmits != NULL ? is_any_open(earlier) : earlier->len > 0)
        form->earlier = g_steal_pointer(&earlier);
    return true;
}

static bool open_lot(LbLedger *ledger, void *data, GError **error)
{
    Form *form = data;

    if (!find_question(ledger, form, error))
        return false;
    if (form->resembling != NULL || form->earlier != NULL)
        return true;

    const LbLotRequest request = get_request(form);
    g_autoptr(LbLot) lot = lb_ledger_open_lot(ledger, &request, error);

    form->lot_id = lot != NULL ? g_strdup(lot->id) : NULL;
    return lot != NULL;
}

static void on_replied(LbDialog *dialog, LbReply reply, const char *subject);

static void ask(LbNewLotDialog *self, const Form *form)
{
    LbDialog *dialog = LB_DIALOG(self);

    lb_dialog_return_to_form(dialog);

    GtkWindow *question =
        form->earlier != NULL
            ? lb_lot_ask_which_lot(dialog, &form->delivery, form->earlier, on_replied)
            : lb_lot_ask_which_supplier(dialog, form->delivery.supplier,
                                        (const char *const *)form->resembling, on_replied);

    g_set_weak_pointer(&self->question, question);
}

/* When the question and this dialog close together, the window manager may give the keys to nobody.
 */
static void hand_back_keys(GtkWindow *dialog)
{
    gtk_widget_hide(GTK_WIDGET(dialog));
    gtk_window_present(gtk_window_get_transient_for(dialog));
}

static void on_opened(GObject *dialog, void *data, const GError *error)
{
    LbStation *station = lb_dialog_get_station(LB_DIALOG(dialog));
    const Form *form = data;

    if (error == NULL && form->lot_id == NULL) {
        ask((LbNewLotDialog *)dialog, form);
        return;
    }
    if (error == NULL && form->reply != LB_REPLY_NONE)
        hand_back_keys(GTK_WINDOW(dialog));
    if (error == NULL) {
        lb_station_remember(station, LB_SETTING_INSPECTOR, form->inspector);
        lb_station_show_lot(station, form->lot_id);
    }
    lb_dialog_on_written(dialog, data, error);
}

/* Takes the form. A reply holds for this try only. */
static void submit(LbNewLotDialog *self, Form *form)
{
    static const LbErrand errand = {"Opening a lot", LB_LANE_WRITE, open_lot, on_opened, form_free};
    LbStation *station = lb_dialog_get_station(LB_DIALOG(self));
    g_autoptr(GError) error = NULL;

    if (lb_ledger_is_practice(lb_station_get_ledger(station)))
        form->seed = lb_practice_make_seed((LbPracticeLevel)lb_settings_get_choice(
            lb_station_get_settings(station), LB_SETTING_PRACTICE_FAULTS));
    if (check(form, &error)) {
        lb_dialog_run(LB_DIALOG(self), &errand, form);
        return;
    }
    lb_dialog_show_error(LB_DIALOG(self), error->message);
    form_free(form);
}

static void on_replied(LbDialog *dialog, LbReply reply, const char *subject)
{
    LbNewLotDialog *self = (LbNewLotDialog *)dialog;

    if (reply == LB_REPLY_SHOW) {
        hand_back_keys(GTK_WINDOW(dialog));
        lb_station_show_lot(lb_dialog_get_station(dialog), subject);
        gtk_window_destroy(GTK_WINDOW(dialog));
        return;
    }
    if (reply == LB_REPLY_KNOWN_SUPPLIER)
        gtk_editable_set_text(self->supplier, subject);

    Form *form = read_form(self);

    form->reply = reply;
    if (reply == LB_REPLY_RESUBMIT || reply == LB_REPLY_ANOTHER_DELIVERY) {
        g_free(form->resubmits);
        form->resubmits = g_strdup(subject);
    }
    submit(self, form);
}

static bool accept_lot(LbNewLotDialog *self, GError **error G_GNUC_UNUSED)
{
    /* A key may still arrive here before the question has the focus. */
    if (self->question == NULL || !gtk_widget_get_visible(GTK_WIDGET(self->question)))
        submit(self, read_form(self));
    return false;
}

static void clear(LbNewLotDialog *self)
{
    g_object_unref(self->suppliers);
    g_clear_weak_pointer(&self->question);
    lb_delivery_clear(&self->original);
    g_free(self->resubmits);
}

LB_DEFINE_DIALOG(LbNewLotDialog, new_lot_dialog, accept_lot, clear)

static bool list_suppliers(LbLedger *ledger, void *data, GError **error)
{
    GStrv *suppliers = data;

    *suppliers = lb_ledger_list_suppliers(ledger, error);
    return *suppliers != NULL;
}

static void suggest_suppliers(GObject *dialog, void *data, const GError *error)
{
    if (error != NULL)
        lb_dialog_show_error(LB_DIALOG(dialog), error->message);
    else
        gtk_string_list_splice(((LbNewLotDialog *)dialog)->suppliers, 0, 0,
                               (const char *const *)*(GStrv *)data);
}

static void suppliers_free(void *data)
{
    g_strfreev(*(GStrv *)data);
    g_free(data);
}

static void add_fields(LbNewLotDialog *self, const LbSettings *settings, const LbDelivery *delivery)
{
    LbDialog *dialog = LB_DIALOG(self);
    g_auto(GStrv) models = lb_catalog_list(LB_CATALOG_MODELS);
    g_autofree char *today = lb_time_format(lb_time_now(), "%F");

    self->lot_no = lb_dialog_add_code_entry(dialog, _("Lot number"), delivery->lot_no);
    self->size = lb_dialog_add_code_entry(
        dialog, _("Lot size"),
        delivery->size != 0 ? lb_decimal_format(delivery->size, 0).text : NULL);
    self->supplier = lb_dialog_add_suggesting_entry(dialog, _("Supplier"), self->suppliers);
    self->model = lb_dialog_add_choice(dialog, _("Model"), (const char *const[]){NULL});
    self->inspector = lb_dialog_add_entry(dialog, _("Inspector"),
                                          lb_settings_get(settings, LB_SETTING_INSPECTOR));
    self->warning = lb_dialog_add_label(dialog, NULL, "strip");
    lb_widget_set_tone(GTK_WIDGET(self->warning), LB_TONE_WARN);
    self->doubts = lb_dialog_add_label(dialog, NULL, "strip");
    lb_widget_set_tone(GTK_WIDGET(self->doubts), LB_TONE_WARN);
    self->plans =
        lb_dialog_add_label(dialog, _("The size and the model give the sample."), "heading");
    self->po = lb_dialog_add_code_entry(dialog, _("Purchase order"), delivery->po);
    self->receipt_no = lb_dialog_add_code_entry(dialog, _("Receipt no."), delivery->receipt_no);
    self->date_code = lb_dialog_add_code_entry(dialog, _("Date code"), delivery->date_code);
    self->received = lb_dialog_add_code_entry(dialog, _("Received"),
                                              delivery->model != NULL ? delivery->received : today);
    lb_dialog_set_scan_target(dialog, self->lot_no);
    if (delivery->supplier != NULL)
        gtk_editable_set_text(self->supplier, delivery->supplier);
    lb_drop_down_fill(self->model, _("Choose…"), (const char *const *)models);
    lb_drop_down_select(self->model, delivery->model);
}

void lb_lot_ask_new(GtkWidget *parent, LbStation *station, const LbDelivery *delivery,
                    const char *resubmits)
{
    g_return_if_fail(LB_IS_STATION(station));
    g_return_if_fail(resubmits == NULL || delivery != NULL);

    static const LbDelivery blank;
    static const LbErrand errand = {"Listing the suppliers", LB_LANE_READ, list_suppliers,
                                    suggest_suppliers, suppliers_free};
    LbNewLotDialog *self = g_object_new(new_lot_dialog_get_type(), NULL);

    lb_dialog_set_up(LB_DIALOG(self), parent, station,
                     resubmits != NULL ? _("Resubmitted lot") : _("New lot"), NULL,
                     _("Open the lot"));
    self->resubmits = g_strdup(resubmits);
    if (resubmits != NULL)
        lb_delivery_copy(&self->original, delivery);
    self->suppliers = gtk_string_list_new(NULL);
    add_fields(self, lb_station_get_settings(station), delivery != NULL ? delivery : &blank);
    g_signal_connect_object(self->lot_no, "changed", G_CALLBACK(on_edited), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->size, "changed", G_CALLBACK(on_edited), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->supplier, "changed", G_CALLBACK(on_edited), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->model, "notify::selected", G_CALLBACK(on_edited), self,
                            G_CONNECT_SWAPPED);
    lb_station_run(station, &errand, G_OBJECT(self), g_new0(GStrv, 1));
    preview(self);
    lb_dialog_present(LB_DIALOG(self));
}
