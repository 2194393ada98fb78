#include "lots/lb-lot-questions.h"

#include "lot/lb-goods-words.h"
#include "widgets/lb-list-row.h"
#include "widgets/lb-status-words.h"

typedef struct {
    LbDialog parent;
    LbDialog *asker; /* Its parent, with which it is destroyed. */
    LbReplied replied;
    GtkListBox *replies;
} LbQuestionDialog;

typedef LbDialogClass LbQuestionDialogClass;

static GType question_get_type(void);

G_DEFINE_FINAL_TYPE(LbQuestionDialog, question, LB_TYPE_DIALOG)

static void question_class_init(LbQuestionDialogClass *class G_GNUC_UNUSED)
{
}

/* A reply may close the asker while GTK still holds this window, and would leave it a dead parent.
 */
static void leave_asker(GtkWindow *self)
{
    gtk_window_set_transient_for(self, NULL);
}

static void question_init(LbQuestionDialog *self)
{
    g_signal_connect(self, "unmap", G_CALLBACK(leave_asker), NULL);
}

static void on_reply(LbQuestionDialog *self, LbListRow *row)
{
    LbDialog *asker = self->asker;
    const LbReplied replied = self->replied;
    const LbReply reply = (LbReply)lb_list_row_get_number(row);
    g_autofree char *subject = g_strdup(lb_list_row_get_id(row));

    gtk_window_destroy(GTK_WINDOW(self));
    replied(asker, reply, subject);
}

static LbQuestionDialog *question_new(LbDialog *asker, const char *title, const char *body,
                                      LbReplied replied)
{
    LbQuestionDialog *self = g_object_new(question_get_type(), NULL);

    lb_dialog_set_up(LB_DIALOG(self), GTK_WIDGET(asker), lb_dialog_get_station(asker), title, body,
                     NULL);
    self->asker = asker;
    self->replied = replied;
    self->replies =
        g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, "css-classes",
                     (const char *const[]){"boxed-list", "rows", "replies", NULL}, NULL);
    g_signal_connect_swapped(self->replies, "row-activated", G_CALLBACK(on_reply), self);
    lb_dialog_add_widget(LB_DIALOG(self), GTK_WIDGET(self->replies));
    return self;
}

static void offer(LbQuestionDialog *self, LbReply reply, const char *subject, const char *title,
                  const char *detail)
{
    lb_list_row_set_number(
        lb_list_add_row(self->replies, subject, title, detail, NULL, LB_TONE_NONE), reply);
}

/* With no reply in focus, for Enter to choose. */
static GtkWindow *present(LbQuestionDialog *self)
{
    lb_dialog_present(LB_DIALOG(self));
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    return GTK_WINDOW(self);
}

GtkWindow *lb_lot_ask_which_supplier(LbDialog *asker, const char *name,
                                     const char *const *resembling, LbReplied replied)
{
    g_return_val_if_fail(LB_IS_DIALOG(asker) && replied != NULL, NULL);
    g_return_val_if_fail(name != NULL && resembling != NULL, NULL);

    g_autofree char *body = g_strdup_printf(
        _("“%s” is not on record, but resembles a supplier that is. Tap the one that is meant."),
        name);
    LbQuestionDialog *self = question_new(asker, _("Which supplier?"), body, replied);

    for (size_t i = 0; resembling[i] != NULL; i++)
        offer(self, LB_REPLY_KNOWN_SUPPLIER, resembling[i], resembling[i],
              _("The lot joins this supplier's history."));
    offer(self, LB_REPLY_NEW_SUPPLIER, NULL, _("A new supplier"),
          _("Another company, which starts with no history."));
    return present(self);
}

char *lb_lot_warn_of_resubmission(const LbDelivery *delivery, const LbDelivery *original)
{
    g_return_val_if_fail(delivery != NULL && original != NULL, NULL);

    return lb_delivery_fits_original(delivery, original)
               ? NULL
               : g_strdup_printf(_("⚠ It will be held: a resubmission keeps the number %s and has "
                                   "at most %u units."),
                                 original->lot_no, original->size);
}

static void offer_lot(LbQuestionDialog *self, const LbDelivery *delivery, const LbLot *lot)
{
    const LbGoods goods = lb_lot_get_goods(lot);
    const bool again = lb_lot_may_be_resubmitted(lot);
    g_autofree char *title = g_strdup_printf(lot->closing == NULL ? _("Resume %s")
                                             : again              ? _("Resubmit %s")
                                                                  : _("Show %s"),
                                             lot->report_no);
    g_autofree char *day = lb_time_format(lot->opened, "%F");
    g_autofree char *why = lb_status_explain(&goods, lb_lot_get_verdict(lot));
    g_autofree char *warning = again ? lb_lot_warn_of_resubmission(delivery, &lot->delivery) : NULL;
    g_autoptr(GString) detail = g_string_new(NULL);

    g_string_printf(detail, _("%s · %u pcs"), day, lot->delivery.size);
    lb_text_append(detail, " · ", lb_status_title(&goods));
    if (*why != '\0')
        lb_text_append(detail, " · ", why);
    if (warning != NULL)
        lb_text_append(detail, "\n", warning);
    offer(self, again ? LB_REPLY_RESUBMIT : LB_REPLY_SHOW, lot->id, title, detail->str);
}

GtkWindow *lb_lot_ask_which_lot(LbDialog *asker, const LbDelivery *delivery,
                                const GPtrArray *earlier, LbReplied replied)
{
    g_return_val_if_fail(LB_IS_DIALOG(asker) && replied != NULL, NULL);
    g_return_val_if_fail(delivery != NULL && earlier != NULL, NULL);

    g_autofree char *body = g_strdup_printf(
        _("Lot %s of this supplier and model is already on record. Tap what these goods are."),
        delivery->lot_no);
    LbQuestionDialog *self = question_new(asker, _("Which lot?"), body, replied);

    for (size_t i = earlier->len; i-- > 0;)
        offer_lot(self, delivery, earlier->pdata[i]);
    offer(self, LB_REPLY_ANOTHER_DELIVERY, NULL, _("Another delivery"),
          _("Other goods with the same number. This is recorded in your name."));
    return present(self);
}
