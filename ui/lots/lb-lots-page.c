#include "lots/lb-lots-page.h"

#include "history/lb-ledger-switching.h"
#include "ledger/lb-ledger-receipts.h"
#include "lot/lb-describe.h"
#include "lots/lb-lot-dialogs.h"
#include "lots/lb-lot-page.h"
#include "widgets/lb-keyboard.h"

enum {
    PAGE_ROWS = 25
};

/* clang-format off */
#define CHILDREN(X) \
    X(GtkStack, stack) \
    X(GtkWidget, lists) \
    X(GtkButton, new_button) \
    X(GtkEditable, search_entry) \
    X(GtkWidget, filter_strip) \
    X(GtkLabel, filter_label) \
    X(AdwStatusPage, empty_page) \
    X(GtkWidget, scroller) \
    X(GtkWidget, attention_heading) \
    X(GtkListBox, attention_list) \
    X(GtkWidget, open_heading) \
    X(GtkListBox, open_list) \
    X(GtkWidget, waiting_heading) \
    X(GtkListBox, waiting_list) \
    X(GtkWidget, closed_heading) \
    X(GtkListBox, closed_list) \
    X(GtkWidget, more_button)
/* clang-format on */

struct _LbLotsPage {
    AdwBin parent;
    CHILDREN(LB_DECLARE_CHILD)
    LbStation *station;
    LbLotFilter filter;
    GStringChunk *filter_strings;
    uint32_t limit;
    GArray *waiting;
    GtkWidget *lot_page;
};

/* What the QA lead should know. */
typedef struct {
    LbSwitchingSurvey *survey;
    GStrv disputed;
} Attention;

G_DEFINE_FINAL_TYPE(LbLotsPage, lb_lots_page, ADW_TYPE_BIN)

static bool show_group(GtkWidget *heading, GtkListBox *list)
{
    const bool filled = gtk_widget_get_first_child(GTK_WIDGET(list)) != NULL;

    lb_widget_show_if(heading, filled);
    lb_widget_show_if(list, filled);
    return filled;
}

/* Returns whether there may be more. */
static bool fill_lots(LbLotsPage *self, GtkListBox *list, LbLotState state, GError **error)
{
    static const char *const tones[] = {"plain", "good", "bad"};
    LbLotFilter filter = self->filter;

    filter.state = state;
    filter.limit = self->limit;
    filter.search = gtk_editable_get_text(self->search_entry);

    g_autoptr(LbLotList) lots =
        *error == NULL ? lb_ledger_list_lots(lb_station_get_ledger(self->station), &filter, error)
                       : NULL;

    lb_container_clear(list);
    for (size_t i = 0; lots != NULL && i < lots->rows->len; i++) {
        const LbLotRow *row = &g_array_index(lots->rows, LbLotRow, i);
        g_autofree char *title = g_strdup_printf("%s · %s", row->lot_no, row->model);
        g_autofree char *day = lb_time_format(row->opened, "%F");
        g_autoptr(GString) subtitle = g_string_new(NULL);
        const char *state_word =
            state == LB_LOTS_OPEN ? _("In progress") : lb_describe_verdict(row->verdict);

        g_string_printf(subtitle, _("%s · %u pcs"), row->supplier, row->size);
        g_string_append_printf(subtitle, " · %s · %s · %s", day, row->inspector, row->report_no);
        if (row->resubmitted)
            lb_text_append(subtitle, " · ", _("Resubmitted"));
        if (row->verdict == LB_VERDICT_REJECT && row->disposition == NULL && !row->voided)
            lb_text_append(subtitle, " · ", _("No disposition yet"));
        lb_list_add_row(list, row->id, title, subtitle->str, row->voided ? _("Void") : state_word,
                        row->voided ? "plain" : tones[row->verdict]);
    }
    return lots != NULL && lots->rows->len == self->limit;
}

static const LbDelivery *get_delivery(LbLotsPage *self, void *row)
{
    return &g_array_index(self->waiting, LbDelivery,
                          g_ascii_strtoull(lb_row_get_id(row), NULL, 10));
}

static void delivery_free(void *delivery)
{
    lb_delivery_clear(delivery);
    g_free(delivery);
}

static bool on_dismiss(void *owner, LbDialog *dialog, GError **error)
{
    LbStation *station = LB_LOTS_PAGE(owner)->station;
    const char *who = lb_settings_get(lb_station_get_settings(station), LB_SETTING_INSPECTOR);

    if (!lb_ledger_dismiss_receipt(lb_station_get_ledger(station),
                                   g_object_get_data(G_OBJECT(dialog), "delivery"),
                                   who != NULL ? who : g_get_user_name(), error))
        return false;
    lb_station_note_change(station);
    return true;
}

static void on_dismiss_clicked(GtkWidget *button, LbLotsPage *self)
{
    LbDelivery *delivery = g_new(LbDelivery, 1);

    lb_delivery_copy(delivery, get_delivery(self, button));

    LbDialog *dialog = lb_dialog_new(self, _("Take off the waiting list"), delivery->lot_no,
                                     _("Take off"), on_dismiss);

    g_object_set_data_full(G_OBJECT(dialog), "delivery", delivery, delivery_free);
    lb_dialog_present(dialog);
}

static bool fill_waiting(LbLotsPage *self, GError **error)
{
    lb_container_clear(self->waiting_list);
    g_clear_pointer(&self->waiting, g_array_unref);
    if (*error == NULL && !gtk_widget_get_visible(self->filter_strip))
        self->waiting =
            lb_ledger_list_waiting(lb_station_get_ledger(self->station),
                                   gtk_editable_get_text(self->search_entry), self->limit, error);
    for (uint32_t i = 0; self->waiting != NULL && i < self->waiting->len; i++) {
        GtkWidget *row = lb_lot_add_delivery_row(self->waiting_list,
                                                 &g_array_index(self->waiting, LbDelivery, i),
                                                 lb_decimal_format(i, 0).text);

        g_signal_connect(
            lb_row_add_button(row, "edit-delete-symbolic", _("Take off the waiting list")),
            "clicked", G_CALLBACK(on_dismiss_clicked), self);
    }
    return self->waiting != NULL && self->waiting->len == self->limit;
}

static void refresh(LbLotsPage *self)
{
    g_autoptr(GError) error = NULL;
    const bool narrowed = gtk_widget_get_visible(self->filter_strip) ||
                          *gtk_editable_get_text(self->search_entry) != '\0';
    bool more = fill_lots(self, self->open_list, LB_LOTS_OPEN, &error);

    more |= fill_waiting(self, &error);
    more |= fill_lots(self, self->closed_list, LB_LOTS_ENDED, &error);

    bool any = show_group(self->open_heading, self->open_list);

    any |= show_group(self->waiting_heading, self->waiting_list);
    any |= show_group(self->closed_heading, self->closed_list);
    lb_widget_show_if(self->more_button, more);
    lb_widget_show_if(self->scroller, any);
    lb_widget_show_if(self->empty_page, !any);
    lb_keyboard_name_button(self->new_button, LB_SHORTCUT_CONFIRM, _("New lot…"));
    adw_status_page_set_title(self->empty_page, narrowed ? _("No lot matches") : _("No lots yet"));
    adw_status_page_set_description(self->empty_page,
                                    _("Open a new lot, or import the warehouse's receipts."));
    if (error != NULL)
        lb_station_fail(self->station, error);
}

static void attention_free(void *data)
{
    Attention *attention = data;

    g_clear_pointer(&attention->survey, lb_switching_survey_free);
    g_strfreev(attention->disputed);
    g_free(attention);
}

static bool find_attention(LbLedger *ledger, void *data, GError **error)
{
    Attention *attention = data;

    attention->survey = lb_ledger_survey_switching(ledger, NULL, NULL, error);
    attention->disputed = attention->survey != NULL ? lb_ledger_list_disputed(ledger, error) : NULL;
    return attention->disputed != NULL;
}

static void show_attention(void *owner, void *data, const GError *error)
{
    LbLotsPage *self = owner;
    const Attention *attention = data;

    lb_container_clear(self->attention_list);
    for (size_t i = 0; error == NULL && i < MIN(attention->survey->late_news->len, PAGE_ROWS);
         i++) {
        const LbLateNews *news = attention->survey->late_news->pdata[i];

        lb_list_add_row(self->attention_list, news->lot_id, news->text,
                        _("It keeps its plan. Review it once it is closed, and this note goes."),
                        _("Late news"), "warn");
    }
    for (size_t i = 0; error == NULL && i < PAGE_ROWS && attention->disputed[i] != NULL; i++)
        lb_list_add_row(self->attention_list, attention->disputed[i],
                        _("Two leads gave a lot different dispositions"),
                        _("Open it and record the one that holds."), _("Dispositions conflict"),
                        "warn");
    show_group(self->attention_heading, self->attention_list);
}

static void on_ledger_changed(LbLotsPage *self)
{
    if (!gtk_widget_get_mapped(self->lists))
        return;
    refresh(self);
    lb_station_run(self->station, self, find_attention, show_attention, g_new0(Attention, 1),
                   attention_free);
}

static void on_search(LbLotsPage *self)
{
    self->limit = PAGE_ROWS;
    refresh(self);
}

static void show_more(LbLotsPage *self)
{
    self->limit *= 2;
    refresh(self);
}

void lb_lots_page_filter(LbLotsPage *self, const LbLotFilter *filter, const char *title)
{
    g_return_if_fail(LB_IS_LOTS_PAGE(self));
    g_return_if_fail(filter != NULL);

    g_string_chunk_clear(self->filter_strings);
    self->filter = lb_lot_filter_copy(filter, self->filter_strings);
    lb_gtk_label_show(self->filter_label, title);
    lb_widget_show_if(self->filter_strip, title != NULL);
    lb_lots_page_search(self, "");
}

void lb_lots_page_search(LbLotsPage *self, const char *text)
{
    g_return_if_fail(LB_IS_LOTS_PAGE(self));

    lb_lots_page_show_lot(self, NULL);
    gtk_editable_set_text(self->search_entry, text);
    on_search(self);
}

void lb_lots_page_show_lot(LbLotsPage *self, LbLot *lot)
{
    g_return_if_fail(LB_IS_LOTS_PAGE(self));

    GtkWidget *former = self->lot_page;

    self->lot_page = lot != NULL ? lb_lot_page_new(self->station, lot) : NULL;
    if (lot != NULL)
        gtk_stack_add_child(self->stack, self->lot_page);
    gtk_stack_set_visible_child(self->stack, lot != NULL ? self->lot_page : self->lists);
    if (former != NULL)
        gtk_stack_remove(self->stack, former);
}

static void clear_filter(LbLotsPage *self)
{
    lb_lots_page_filter(self, &(LbLotFilter){0}, NULL);
}

static void go_back(LbLotsPage *self)
{
    lb_lots_page_show_lot(self, NULL);
}

static void on_lot_activated(LbLotsPage *self, GtkListBoxRow *row)
{
    lb_station_show_lot(self->station, lb_row_get_id(row));
}

static void on_waiting_activated(LbLotsPage *self, GtkListBoxRow *row)
{
    lb_lot_ask_new(self, self->station, get_delivery(self, row), NULL);
}

static void on_file_chosen(void *owner, const char *path)
{
    lb_lot_ask_import(owner, LB_LOTS_PAGE(owner)->station, path);
}

static void ask_import(LbLotsPage *self)
{
    lb_dialog_choose_file(self, _("Import receipts"), "csv;tsv;txt;xlsx", on_file_chosen);
}

static void finalize(GObject *object)
{
    LbLotsPage *self = LB_LOTS_PAGE(object);

    g_clear_pointer(&self->waiting, g_array_unref);
    g_string_chunk_free(self->filter_strings);
    G_OBJECT_CLASS(lb_lots_page_parent_class)->finalize(object);
}

static void lb_lots_page_class_init(LbLotsPageClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    lb_widget_class_set_template(class, "lb-lots-page");
    LB_BIND_CHILDREN(class, LbLotsPage, CHILDREN);
    LB_BIND_CALLBACK(class, on_search);
    LB_BIND_CALLBACK(class, on_lot_activated);
    LB_BIND_CALLBACK(class, on_waiting_activated);
    lb_widget_class_add_action(class, "lots.import", G_CALLBACK(ask_import));
    lb_widget_class_add_action(class, "lots.clear-filter", G_CALLBACK(clear_filter));
    lb_widget_class_add_action(class, "lots.more", G_CALLBACK(show_more));
    lb_widget_class_add_action(class, "lots.back", G_CALLBACK(go_back));
}

static void lb_lots_page_init(LbLotsPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->filter_strings = g_string_chunk_new(256);
    self->limit = PAGE_ROWS;
    show_group(self->attention_heading, self->attention_list);
}

GtkWidget *lb_lots_page_new(LbStation *station)
{
    g_return_val_if_fail(LB_IS_STATION(station), NULL);

    LbLotsPage *self = g_object_new(LB_TYPE_LOTS_PAGE, NULL);

    self->station = station;
    g_signal_connect_object(station, "changed", G_CALLBACK(on_ledger_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "switched", G_CALLBACK(go_back), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->lists, "map", G_CALLBACK(on_ledger_changed), self,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    return GTK_WIDGET(self);
}
