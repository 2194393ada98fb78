#include "widgets/lb-lead-dialogs.h"

#include "history/lb-ledger-orders.h"
#include "ledger/lb-ledger-leads.h"
#include "ledger/lb-ledger-lots.h"
#include "lot/lb-describe.h"
#include "lot/lb-disposition.h"

static LbStation *get_station(LbDialog *dialog)
{
    return g_object_get_data(G_OBJECT(dialog), "station");
}

static const char *get_text(LbDialog *dialog, const char *key)
{
    return g_object_get_data(G_OBJECT(dialog), key);
}

static void keep_text(LbDialog *dialog, const char *key, const char *text)
{
    g_object_set_data_full(G_OBJECT(dialog), key, g_strdup(text), g_free);
}

static void add_pin(LbDialog *dialog, const char *key, const char *label)
{
    GtkEntry *entry = lb_dialog_add_entry(dialog, key, label, NULL);

    gtk_entry_set_visibility(entry, FALSE);
    gtk_entry_set_input_purpose(entry, GTK_INPUT_PURPOSE_PIN);
    lb_entry_bypass_input_method(entry);
}

static void present_with_signer(LbDialog *dialog, LbStation *station, bool name_needed)
{
    g_auto(GStrv) leads = lb_ledger_list_leads(lb_station_get_ledger(station), NULL);

    g_object_set_data(G_OBJECT(dialog), "station", station);
    if (leads != NULL && leads[0] != NULL) {
        lb_dialog_add_choice(dialog, "by", _("QA lead"), (const char *const *)leads);
        add_pin(dialog, "pin", _("PIN"));
    } else if (name_needed) {
        lb_dialog_add_entry(dialog, "by", _("QA lead"), NULL);
    }
    lb_dialog_present(dialog);
}

static LbSigner get_signer(LbDialog *dialog)
{
    return (LbSigner){lb_dialog_get(dialog, "by"), lb_dialog_get(dialog, "pin")};
}

static const char *get_reason(LbDialog *dialog)
{
    return lb_text_is_blank(lb_dialog_get(dialog, "reason")) ? NULL
                                                             : lb_dialog_get(dialog, "reason");
}

static bool finish(LbDialog *dialog, bool ok)
{
    if (ok)
        lb_station_note_change(get_station(dialog));
    return ok;
}

static bool on_decision(void *owner G_GNUC_UNUSED, LbDialog *dialog, GError **error)
{
    LbLedger *ledger = lb_station_get_ledger(get_station(dialog));
    const LbEntryKind kind = lb_entry_kind_find(get_text(dialog, "kind"));
    g_autoptr(LbLot) lot = lb_ledger_load_lot(ledger, get_text(dialog, "lot"), error);
    const LbSigner signer = get_signer(dialog);
    LbDisposition disposition = {0};

    for (LbDispositionKind part = 0; lot != NULL && part < LB_DISPOSITION_COUNT; part++) {
        const char *text = lb_dialog_get(dialog, lb_disposition_name(part));

        if (!lb_text_is_blank(text) &&
            !lb_count_parse(text, 0, lot->delivery.size, &disposition.quantities[part], error))
            return false;
    }
    return lot != NULL &&
           finish(dialog,
                  lb_ledger_decide(ledger, lot,
                                   kind == LB_ENTRY_DISPOSITION
                                       ? lb_disposition_to_entry(&disposition, get_reason(dialog))
                                       : lb_entry_new(kind, 0, NULL, get_reason(dialog)),
                                   &signer, error));
}

void lb_lead_ask_decision(void *owner, LbStation *station, const LbLot *lot, LbEntryKind kind)
{
    g_return_if_fail(LB_IS_STATION(station));
    g_return_if_fail(lot != NULL);

    const bool accepted = lb_lot_get_verdict(lot) == LB_VERDICT_ACCEPT;
    g_autofree char *title =
        g_strdup_printf("%s · %s", lb_describe_kind(kind), lot->delivery.lot_no);
    g_autofree char *sum = g_strdup_printf(
        _("The quantities must add up to %u. The verdict stays as it is."), lot->delivery.size);
    const char *body =
        kind == LB_ENTRY_VOID
            ? _("The lot stays on record but leaves every count. This cannot be undone.")
            : NULL;
    LbDialog *dialog = lb_dialog_new(owner, title, kind == LB_ENTRY_DISPOSITION ? sum : body,
                                     _("Record"), on_decision);

    keep_text(dialog, "lot", lot->id);
    keep_text(dialog, "kind", lb_entry_kind_name(kind));
    for (LbDispositionKind part = accepted ? 0 : 1;
         kind == LB_ENTRY_DISPOSITION && part < LB_DISPOSITION_COUNT; part++)
        lb_entry_bypass_input_method(lb_dialog_add_entry(dialog, lb_disposition_name(part),
                                                         lb_disposition_title(part), NULL));
    lb_dialog_add_entry(
        dialog, "reason",
        kind == LB_ENTRY_REVIEW || kind == LB_ENTRY_APPROVAL ? _("Remark") : _("Reason"), NULL);
    present_with_signer(dialog, station, true);
}

static bool on_order(void *owner G_GNUC_UNUSED, LbDialog *dialog, GError **error)
{
    const LbSubject subject = {get_text(dialog, "supplier"), get_text(dialog, "model"),
                               get_text(dialog, "class")};
    const LbSigner signer = get_signer(dialog);

    return finish(dialog, lb_ledger_order_switch(lb_station_get_ledger(get_station(dialog)),
                                                 &subject, lb_event_find(get_text(dialog, "order")),
                                                 &signer, get_reason(dialog), error));
}

void lb_lead_ask_order(void *owner, LbStation *station, const LbSubject *subject, LbEventKind order)
{
    g_return_if_fail(LB_IS_STATION(station));
    g_return_if_fail(subject != NULL);

    g_autofree char *body = g_strjoin(" · ", subject->supplier, subject->model,
                                      lb_describe_class_id(subject->class_id), NULL);
    LbDialog *dialog = lb_dialog_new(owner, lb_order_title(order), body, _("Record"), on_order);

    keep_text(dialog, "supplier", subject->supplier);
    keep_text(dialog, "model", subject->model);
    keep_text(dialog, "class", subject->class_id);
    keep_text(dialog, "order", lb_event_name(order));
    lb_dialog_add_entry(dialog, "reason",
                        order == LB_EVENT_RESUME ? _("Corrective action") : _("Reason"), NULL);
    present_with_signer(dialog, station, true);
}

static bool on_lead(void *owner G_GNUC_UNUSED, LbDialog *dialog, GError **error)
{
    const bool retire = lb_dialog_get_choice(dialog, "what") == 1;
    LbSigner signer = get_signer(dialog);

    if (signer.name == NULL)
        signer.name = lb_dialog_get(dialog, "name");
    if (!retire && !g_str_equal(lb_dialog_get(dialog, "new"), lb_dialog_get(dialog, "again")))
        return lb_fail(error, LB_ERROR_INVALID, _("The two PINs differ"));
    return finish(dialog,
                  lb_ledger_set_lead(lb_station_get_ledger(get_station(dialog)),
                                     lb_dialog_get(dialog, "name"),
                                     retire ? NULL : lb_dialog_get(dialog, "new"), &signer, error));
}

void lb_lead_ask_lead(void *owner, LbStation *station)
{
    g_return_if_fail(LB_IS_STATION(station));

    LbDialog *dialog = lb_dialog_new(owner, _("QA leads"),
                                     _("Once there is a lead, a lead's decisions take a PIN."),
                                     _("Save"), on_lead);

    lb_dialog_add_choice(
        dialog, "what", _("What"),
        (const char *const[]){_("Add a lead, or change a PIN"), _("Retire a lead"), NULL});
    lb_dialog_add_entry(dialog, "name", _("Name"), NULL);
    add_pin(dialog, "new", _("New PIN"));
    add_pin(dialog, "again", _("New PIN again"));
    present_with_signer(dialog, station, false);
}
