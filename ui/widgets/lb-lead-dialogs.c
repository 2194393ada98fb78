#include "widgets/lb-lead-dialogs.h"

#include "history/lb-ledger-orders.h"
#include "ledger/lb-ledger-leads.h"
#include "ledger/lb-ledger-lots.h"
#include "ledger/lb-ledger-merge.h"
#include "lot/lb-describe.h"
#include "lot/lb-goods.h"

/* Who signs: one of the leads with a PIN or, while there are none, whoever is named. */
typedef struct {
    GtkDropDown *lead;
    GtkEditable *pin;
    GtkEditable *name;
} SignerFields;

typedef struct {
    char *name;
    char *pin;
    char *reason; /* NULL if it was left blank. */
} Signature;

static GtkEditable *add_pin(LbDialog *dialog, const char *label)
{
    GtkEditable *entry = lb_dialog_add_code_entry(dialog, label, NULL);

    gtk_entry_set_visibility(GTK_ENTRY(entry), FALSE);
    gtk_entry_set_input_purpose(GTK_ENTRY(entry), GTK_INPUT_PURPOSE_PIN);
    return entry;
}

/* Without leads it asks for a name, unless `fields` has one already. */
static void present_with_signer(LbDialog *dialog, SignerFields *fields)
{
    LbStation *station = lb_dialog_get_station(dialog);
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) leads = lb_ledger_list_leads(lb_station_get_ledger(station), &error);

    if (leads == NULL) {
        gtk_window_destroy(GTK_WINDOW(dialog));
        lb_station_fail(station, error);
        return;
    }
    if (leads[0] != NULL) {
        fields->lead = lb_dialog_add_choice(dialog, _("QA lead"), (const char *const *)leads);
        fields->pin = add_pin(dialog, _("PIN"));
    } else if (fields->name == NULL) {
        fields->name = lb_dialog_add_entry(dialog, _("QA lead"), NULL);
    }
    lb_dialog_present(dialog);
}

/* `reason` may be NULL. */
static Signature read_signature(const SignerFields *fields, GtkEditable *reason)
{
    const char *why = reason != NULL ? gtk_editable_get_text(reason) : NULL;

    return (Signature){g_strdup(fields->lead != NULL ? lb_drop_down_get_text(fields->lead)
                                                     : gtk_editable_get_text(fields->name)),
                       fields->pin != NULL ? g_strdup(gtk_editable_get_text(fields->pin)) : NULL,
                       lb_text_is_blank(why) ? NULL : g_strdup(why)};
}

static void signature_clear(Signature *signature)
{
    g_free(signature->name);
    g_free(signature->pin);
    g_free(signature->reason);
}

typedef struct {
    LbDialog parent;
    char *lot_id;
    char *seen; /* The dispositions that stood when it opened. */
    uint32_t lot_size;
    LbEntryKind kind;
    GtkEditable *quantities[LB_DISPOSITION_COUNT]; /* NULL for those that are not offered. */
    GtkEditable *conceded;                         /* Likewise. */
    GtkEditable *reason;
    SignerFields signer;
} LbDecisionDialog;

typedef struct {
    char *lot_id;
    LbEntry *entry;
    Signature signature;
} Decision;

static bool write_decision(LbLedger *ledger, void *data, GError **error)
{
    Decision *decision = data;
    const Signature *signature = &decision->signature;
    g_autoptr(LbLot) lot = lb_ledger_load_lot(ledger, decision->lot_id, error);

    return lot != NULL && lb_ledger_decide(ledger, lot, g_steal_pointer(&decision->entry),
                                           &(LbSigner){signature->name, signature->pin}, error);
}

static void decision_free(void *data)
{
    g_autofree Decision *decision = data;

    g_clear_pointer(&decision->entry, lb_entry_free);
    signature_clear(&decision->signature);
    g_free(decision->lot_id);
}

static bool accept_decision(LbDecisionDialog *self, GError **error)
{
    static const LbErrand errand = {"Recording a decision", LB_LANE_WRITE, write_decision,
                                    lb_dialog_on_written, decision_free};
    LbDisposition disposition = {0};

    for (LbDispositionKind part = 0; part < LB_DISPOSITION_COUNT; part++) {
        const char *text =
            self->quantities[part] != NULL ? gtk_editable_get_text(self->quantities[part]) : NULL;

        if (!lb_text_is_blank(text) &&
            !lb_count_parse(text, 0, self->lot_size, &disposition.quantities[part], error))
            return false;
    }

    Decision *decision = g_new(Decision, 1);

    *decision =
        (Decision){g_strdup(self->lot_id), NULL, read_signature(&self->signer, self->reason)};
    decision->entry = self->kind == LB_ENTRY_DISPOSITION
                          ? lb_disposition_to_entry(&disposition, decision->signature.reason)
                          : lb_entry_new(self->kind, 0, NULL, decision->signature.reason);
    decision->entry->target = g_strdup(self->seen);
    if (self->conceded == NULL ||
        lb_disposition_concede_units(decision->entry, gtk_editable_get_text(self->conceded), error))
        lb_dialog_run(LB_DIALOG(self), &errand, decision);
    else
        decision_free(decision);
    return false;
}

static void clear_decision_dialog(LbDecisionDialog *self)
{
    g_free(self->lot_id);
    g_free(self->seen);
}

LB_DEFINE_DIALOG(LbDecisionDialog, decision_dialog, accept_decision, clear_decision_dialog)

static char *introduce_disposition(const LbLot *lot)
{
    GString *text = g_string_new(NULL);
    g_autoptr(GString) units = g_string_new(NULL);

    g_string_printf(text, _("The quantities must add up to %u. The verdict stays as it is."),
                    lot->delivery.size);
    for (uint32_t i = 0; i < lot->n_units; i++) {
        if (lb_lot_sets_aside(lot, &lot->units[i]))
            lb_text_append(units, ", ", lb_decimal_format(lot->units[i].number, 0).text);
    }
    if (units->len > 0)
        g_string_append_printf(g_string_append_c(text, '\n'),
                               _("Known to be defective: %u (unit %s). They stay out of stock "
                                 "unless the concession names them."),
                               lb_lot_count_units(lot).set_aside, units->str);
    return g_string_free(text, FALSE);
}

static char *introduce(const LbLot *lot, LbEntryKind kind)
{
    if (kind == LB_ENTRY_DISPOSITION)
        return introduce_disposition(lot);
    if (kind == LB_ENTRY_VOID)
        return g_strdup(
            _("The lot stays on record but leaves every count. This cannot be undone."));

    g_autoptr(GPtrArray) current = lb_disposition_list_current(lot);
    GString *text = g_string_new(
        current->len > 0 ? _("You sign this disposition. A later one ends the signature.")
                         : _("The lot has no disposition. A later one ends the signature."));

    for (size_t i = 0; i < current->len; i++) {
        g_autofree char *one = lb_describe_entry(lot, current->pdata[i]);

        lb_text_append(text, "\n", one);
    }
    return g_string_free(text, FALSE);
}

/* It proposes to stock what the inspection alone would release, and to return the rest. */
static void add_quantities(LbDecisionDialog *self, const LbLot *lot)
{
    LbDialog *dialog = LB_DIALOG(self);
    const uint32_t defective = lb_lot_count_units(lot).set_aside;
    const uint32_t sound = lb_lot_get_goods(lot).holds == 0 ? lot->delivery.size - defective : 0;
    const LbDisposition proposal = {
        .quantities = {
            [LB_DISPOSITION_STOCK] = sound, [LB_DISPOSITION_RETURN] = lot->delivery.size - sound}};

    for (LbDispositionKind part = 0; part < LB_DISPOSITION_COUNT; part++) {
        const uint32_t quantity = proposal.quantities[part];

        if (part != LB_DISPOSITION_STOCK || lb_lot_get_verdict(lot) == LB_VERDICT_ACCEPT)
            self->quantities[part] =
                lb_dialog_add_code_entry(dialog, lb_disposition_title(part),
                                         quantity > 0 ? lb_decimal_format(quantity, 0).text : NULL);
        if (part == LB_DISPOSITION_CONCESSION && defective > 0) {
            self->conceded = lb_dialog_add_code_entry(dialog, _("Defective units in it"), NULL);
            gtk_entry_set_placeholder_text(GTK_ENTRY(self->conceded),
                                           _("Their numbers, such as 3, 17"));
        }
    }
}

/* The trail's words for a signature would say that it has been given. */
static const char *name_decision(LbEntryKind kind)
{
    if (kind == LB_ENTRY_REVIEW)
        return _("Review");
    return kind == LB_ENTRY_APPROVAL ? _("Approve") : lb_describe_kind(kind);
}

void lb_lead_ask_decision(GtkWidget *parent, LbStation *station, const LbLot *lot, LbEntryKind kind)
{
    g_return_if_fail(LB_IS_STATION(station));
    g_return_if_fail(lot != NULL);

    g_autofree char *title = g_strdup_printf("%s · %s", name_decision(kind), lot->delivery.lot_no);
    g_autofree char *body = introduce(lot, kind);
    LbDecisionDialog *self = g_object_new(decision_dialog_get_type(), NULL);
    LbDialog *dialog = LB_DIALOG(self);

    lb_dialog_set_up(dialog, parent, station, title, body, _("Record"));
    self->lot_id = g_strdup(lot->id);
    self->lot_size = lot->delivery.size;
    self->kind = kind;
    self->seen = kind != LB_ENTRY_VOID ? lb_disposition_name_current(lot) : NULL;
    if (kind == LB_ENTRY_DISPOSITION)
        add_quantities(self, lot);
    self->reason = lb_dialog_add_entry(
        dialog, kind == LB_ENTRY_REVIEW || kind == LB_ENTRY_APPROVAL ? _("Remark") : _("Reason"),
        NULL);
    present_with_signer(dialog, &self->signer);
}

typedef struct {
    char *supplier;
    char *model;
    char *class_id;
    LbEventKind kind;
    Signature signature;
} Order;

typedef struct {
    LbDialog parent;
    Order *draft; /* Not signed. */
    GtkEditable *reason;
    SignerFields signer;
} LbOrderDialog;

static Order *order_new(const LbSubject *subject, LbEventKind kind)
{
    Order *order = g_new(Order, 1);

    *order = (Order){g_strdup(subject->supplier), g_strdup(subject->model),
                     g_strdup(subject->class_id), kind};
    return order;
}

static LbSubject get_subject(const Order *order)
{
    return (LbSubject){order->supplier, order->model, order->class_id};
}

static void order_free(void *data)
{
    g_autofree Order *order = data;

    signature_clear(&order->signature);
    g_free(order->supplier);
    g_free(order->model);
    g_free(order->class_id);
}

static bool write_order(LbLedger *ledger, void *data, GError **error)
{
    const Order *order = data;
    const LbSubject subject = get_subject(order);

    return lb_ledger_order_switch(ledger, &subject, order->kind,
                                  &(LbSigner){order->signature.name, order->signature.pin},
                                  order->signature.reason, error);
}

static bool accept_order(LbOrderDialog *self, GError **error G_GNUC_UNUSED)
{
    static const LbErrand errand = {"Recording an order", LB_LANE_WRITE, write_order,
                                    lb_dialog_on_written, order_free};
    const LbSubject subject = get_subject(self->draft);
    Order *order = order_new(&subject, self->draft->kind);

    order->signature = read_signature(&self->signer, self->reason);
    lb_dialog_run(LB_DIALOG(self), &errand, order);
    return false;
}

static void clear_order_dialog(LbOrderDialog *self)
{
    order_free(self->draft);
}

LB_DEFINE_DIALOG(LbOrderDialog, order_dialog, accept_order, clear_order_dialog)

void lb_lead_ask_order(GtkWidget *parent, LbStation *station, const LbSubject *subject,
                       LbEventKind order)
{
    g_return_if_fail(LB_IS_STATION(station));
    g_return_if_fail(subject != NULL);

    g_autofree char *body = g_strjoin(" · ", subject->supplier, subject->model,
                                      lb_describe_class_id(subject->class_id), NULL);
    LbOrderDialog *self = g_object_new(order_dialog_get_type(), NULL);
    LbDialog *dialog = LB_DIALOG(self);

    lb_dialog_set_up(dialog, parent, station, lb_order_title(order), body, _("Record"));
    self->draft = order_new(subject, order);
    self->reason = lb_dialog_add_entry(
        dialog, order == LB_EVENT_RESUME ? _("Corrective action") : _("Reason"), NULL);
    present_with_signer(dialog, &self->signer);
}

/* The places in the dialog's choice. */
typedef enum {
    LEAD_SET,
    LEAD_RETIRE,
} LeadAction;

typedef struct {
    LbDialog parent;
    GtkDropDown *action;
    GtkEditable *name;
    GtkEditable *pin;
    GtkEditable *pin_again;
    SignerFields signer;
} LbLeadDialog;

typedef struct {
    char *name;
    char *pin; /* NULL to retire. */
    Signature signature;
} LeadChange;

static bool write_lead(LbLedger *ledger, void *data, GError **error)
{
    const LeadChange *change = data;

    return lb_ledger_set_lead(ledger, change->name, change->pin,
                              &(LbSigner){change->signature.name, change->signature.pin}, error);
}

static void lead_change_free(void *data)
{
    g_autofree LeadChange *change = data;

    signature_clear(&change->signature);
    g_free(change->name);
    g_free(change->pin);
}

static bool accept_lead(LbLeadDialog *self, GError **error)
{
    static const LbErrand errand = {"Changing a lead", LB_LANE_WRITE, write_lead,
                                    lb_dialog_on_written, lead_change_free};
    const bool retire = gtk_drop_down_get_selected(self->action) == LEAD_RETIRE;
    const char *pin = gtk_editable_get_text(self->pin);

    if (!retire && !g_str_equal(pin, gtk_editable_get_text(self->pin_again)))
        return lb_fail(error, LB_ERROR_INVALID, _("The two PINs differ"));

    LeadChange *change = g_new(LeadChange, 1);

    *change = (LeadChange){g_strdup(gtk_editable_get_text(self->name)),
                           retire ? NULL : g_strdup(pin), read_signature(&self->signer, NULL)};
    lb_dialog_run(LB_DIALOG(self), &errand, change);
    return false;
}

LB_DEFINE_DIALOG(LbLeadDialog, lead_dialog, accept_lead, LB_NOTHING_TO_CLEAR)

void lb_lead_ask_lead(GtkWidget *parent, LbStation *station)
{
    g_return_if_fail(LB_IS_STATION(station));

    const char *const choices[] = {
        [LEAD_SET] = _("Add a lead, or change a PIN"), [LEAD_RETIRE] = _("Retire a lead"), NULL};
    LbLeadDialog *self = g_object_new(lead_dialog_get_type(), NULL);
    LbDialog *dialog = LB_DIALOG(self);

    lb_dialog_set_up(dialog, parent, station, _("QA leads"),
                     _("Once there is a lead, a lead's decisions take a PIN."), _("Save"));
    self->action = lb_dialog_add_choice(dialog, _("What"), choices);
    self->name = lb_dialog_add_entry(dialog, _("Name"), NULL);
    self->pin = add_pin(dialog, _("New PIN"));
    self->pin_again = add_pin(dialog, _("New PIN again"));
    /* The first lead signs in their own name. */
    self->signer.name = self->name;
    present_with_signer(dialog, &self->signer);
}

typedef struct {
    LbDialog parent;
    GtkEditable *name;
    GtkEditable *into;
    GtkEditable *remark;
    SignerFields signer;
} LbMergeDialog;

typedef struct {
    char *name;
    char *into;
    Signature signature;
} Merge;

static bool write_merge(LbLedger *ledger, void *data, GError **error)
{
    const Merge *merge = data;

    return lb_ledger_merge_suppliers(ledger, merge->name, merge->into,
                                     &(LbSigner){merge->signature.name, merge->signature.pin},
                                     merge->signature.reason, error);
}

static void merge_free(void *data)
{
    g_autofree Merge *merge = data;

    signature_clear(&merge->signature);
    g_free(merge->name);
    g_free(merge->into);
}

static bool accept_merge(LbMergeDialog *self, GError **error)
{
    static const LbErrand errand = {"Merging suppliers", LB_LANE_WRITE, write_merge,
                                    lb_dialog_on_written, merge_free};
    const char *name = gtk_editable_get_text(self->name);
    const char *into = gtk_editable_get_text(self->into);

    if (lb_text_is_blank(name) || lb_text_is_blank(into))
        return lb_fail(error, LB_ERROR_INVALID, _("Name both suppliers"));

    Merge *merge = g_new(Merge, 1);

    *merge = (Merge){g_strdup(name), g_strdup(into), read_signature(&self->signer, self->remark)};
    lb_dialog_run(LB_DIALOG(self), &errand, merge);
    return false;
}

LB_DEFINE_DIALOG(LbMergeDialog, merge_dialog, accept_merge, LB_NOTHING_TO_CLEAR)

void lb_lead_ask_merge(GtkWidget *parent, LbStation *station, const char *const *suppliers)
{
    g_return_if_fail(LB_IS_STATION(station));
    g_return_if_fail(suppliers != NULL);

    g_autoptr(GtkStringList) names = gtk_string_list_new(suppliers);
    LbMergeDialog *self = g_object_new(merge_dialog_get_type(), NULL);
    LbDialog *dialog = LB_DIALOG(self);

    lb_dialog_set_up(dialog, parent, station, _("Merge two suppliers"),
                     _("Their histories become one on every bench, which may change the severity "
                       "and hold lots. This cannot be undone."),
                     _("Merge for good"));
    self->name = lb_dialog_add_suggesting_entry(dialog, _("Supplier"), names);
    self->into = lb_dialog_add_suggesting_entry(dialog, _("Becomes part of"), names);
    self->remark = lb_dialog_add_entry(dialog, _("Remark"), NULL);
    present_with_signer(dialog, &self->signer);
}
