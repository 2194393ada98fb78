#include "lots/lb-lots-page.h"

#include "base/lb-log.h"
#include "history/lb-ledger-overlooked.h"
#include "history/lb-ledger-switching.h"
#include "ledger/lb-ledger-lots.h"
#include "ledger/lb-ledger-receipts.h"
#include "lots/lb-lot-page.h"
#include "lots/lb-new-lot-dialog.h"
#include "lots/lb-receipt-dialogs.h"
#include "widgets/lb-file-chooser.h"
#include "widgets/lb-keyboard.h"
#include "widgets/lb-list-row.h"
#include "widgets/lb-status-words.h"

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
    LbExportBar *export_bar;
    LbLotFilter filter;
    GStringChunk *filter_strings;
    uint32_t limit;
    GArray *waiting;
    GtkWidget *lot_page;
    bool listing;
    bool outdated; /* The search or the ledger changed while listing. */
    bool surveying;
    bool survey_outdated;
};

typedef struct {
    LbLotFilter filter;
    GStringChunk *strings;
    bool filtered; /* By more than the search, which leaves out what waits. */
    LbLotList *open;
    LbLotList *ended;
    GArray *waiting;
} Listing;

/* What the QA lead should know. */
typedef struct {
    LbSwitchingSurvey *survey;
    GStrv disputed;
    GPtrArray *overlooked;
} Attention;

G_DEFINE_FINAL_TYPE(LbLotsPage, lb_lots_page, ADW_TYPE_BIN)

static bool show_group(GtkWidget *heading, GtkListBox *list)
{
    const bool filled = gtk_widget_get_first_child(GTK_WIDGET(list)) != NULL;

    gtk_widget_set_visible(heading, filled);
    gtk_widget_set_visible(GTK_WIDGET(list), filled);
    return filled;
}

static void fill_lots(GtkListBox *list, const LbLotList *lots)
{
    lb_container_clear(GTK_WIDGET(list));
    for (size_t i = 0; i < lots->rows->len; i++) {
        const LbLotRow *row = &g_array_index(lots->rows, LbLotRow, i);
        g_autofree char *title = g_strdup_printf("%s · %s", row->lot_no, row->model);
        g_autofree char *day = lb_time_format(row->opened, "%F");
        g_autoptr(GString) subtitle = g_string_new(NULL);
        g_autofree char *why = lb_status_explain(&row->goods, row->verdict);

        if (*why != '\0')
            g_string_printf(subtitle, "%s · ", why);
        g_string_append_printf(subtitle, _("%s · %u pcs"), row->supplier, row->size);
        g_string_append_printf(subtitle, " · %s · %s · %s", day, row->inspector, row->report_no);
        if (row->resubmitted)
            lb_text_append(subtitle, " · ", _("Resubmitted"));
        lb_list_add_row(list, row->id, title, subtitle->str, lb_status_title(&row->goods),
                        lb_status_get_tone(&row->goods));
    }
}

static const LbDelivery *get_delivery(LbLotsPage *self, LbListRow *row)
{
    return &g_array_index(self->waiting, LbDelivery, lb_list_row_get_number(row));
}

static void on_dismiss_clicked(LbListRow *row, LbLotsPage *self)
{
    lb_receipt_ask_dismissal(GTK_WIDGET(self), self->station, get_delivery(self, row));
}

/* Takes the deliveries, which may be NULL. */
static void fill_waiting(LbLotsPage *self, GArray *waiting)
{
    lb_container_clear(GTK_WIDGET(self->waiting_list));
    g_clear_pointer(&self->waiting, g_array_unref);
    self->waiting = waiting;
    for (uint32_t i = 0; waiting != NULL && i < waiting->len; i++) {
        LbListRow *row =
            lb_receipt_add_row(self->waiting_list, &g_array_index(waiting, LbDelivery, i));

        lb_list_row_set_number(row, i);
        lb_list_row_add_button(row, "edit-delete-symbolic", _("Take off the waiting list"));
        g_signal_connect(row, "button-clicked", G_CALLBACK(on_dismiss_clicked), self);
    }
}

/* An open lot's holds follow from its units. One that cannot be read says so when it is opened. */
static void weigh_open_lots(LbLedger *ledger, const LbLotList *lots)
{
    for (size_t i = 0; i < lots->rows->len; i++) {
        LbLotRow *row = &g_array_index(lots->rows, LbLotRow, i);
        g_autoptr(GError) error = NULL;
        g_autoptr(LbLot) lot = lb_ledger_load_lot(ledger, row->id, &error);

        if (lot != NULL)
            row->goods = lb_lot_get_goods(lot);
        else
            lb_log_error("Reading an open lot", error);
    }
}

static bool read_lists(LbLedger *ledger, void *data, GError **error)
{
    Listing *listing = data;
    LbLotFilter filter = listing->filter;

    filter.state = LB_LOTS_OPEN;
    listing->open = lb_ledger_list_lots(ledger, &filter, error);
    if (listing->open == NULL)
        return false;
    weigh_open_lots(ledger, listing->open);
    filter.state = LB_LOTS_ENDED;
    listing->ended = lb_ledger_list_lots(ledger, &filter, error);
    if (listing->ended == NULL || listing->filtered)
        return listing->ended != NULL;
    listing->waiting = lb_ledger_list_waiting(ledger, filter.search, filter.limit, error);
    return listing->waiting != NULL;
}

static void listing_free(void *data)
{
    g_autofree Listing *listing = data;

    g_clear_pointer(&listing->open, lb_lot_list_free);
    g_clear_pointer(&listing->ended, lb_lot_list_free);
    g_clear_pointer(&listing->waiting, g_array_unref);
    g_string_chunk_free(listing->strings);
}

static void fill_lists(LbLotsPage *self, Listing *listing)
{
    const uint32_t limit = listing->filter.limit;
    const bool narrowed = listing->filtered || *listing->filter.search != '\0';
    const bool more = listing->open->rows->len == limit || listing->ended->rows->len == limit ||
                      (listing->waiting != NULL && listing->waiting->len == limit);

    fill_lots(self->open_list, listing->open);
    fill_waiting(self, g_steal_pointer(&listing->waiting));
    fill_lots(self->closed_list, listing->ended);

    bool any = show_group(self->open_heading, self->open_list);

    any |= show_group(self->waiting_heading, self->waiting_list);
    any |= show_group(self->closed_heading, self->closed_list);
    gtk_widget_set_visible(self->more_button, more);
    gtk_widget_set_visible(self->scroller, any);
    gtk_widget_set_visible(GTK_WIDGET(self->empty_page), !any);
    adw_status_page_set_title(self->empty_page, narrowed ? _("No lot matches") : _("No lots yet"));
    adw_status_page_set_description(self->empty_page,
                                    _("Open a new lot, or import the warehouse's receipts."));
}

static void refresh(LbLotsPage *self);

static void on_listed(GObject *owner, void *listing, const GError *error)
{
    LbLotsPage *self = LB_LOTS_PAGE(owner);

    self->listing = false;
    if (self->outdated)
        refresh(self);
    else if (error != NULL)
        lb_station_fail(self->station, error);
    else
        fill_lists(self, listing);
}

static void refresh(LbLotsPage *self)
{
    static const LbErrand errand = {"Listing the lots", LB_LANE_READ, read_lists, on_listed,
                                    listing_free};

    self->outdated = self->listing;
    if (self->listing)
        return;

    Listing *listing = g_new0(Listing, 1);
    LbLotFilter filter = self->filter;

    filter.limit = self->limit;
    filter.search = gtk_editable_get_text(self->search_entry);
    listing->strings = g_string_chunk_new(256);
    listing->filter = lb_lot_filter_copy(&filter, listing->strings);
    listing->filtered = gtk_widget_get_visible(self->filter_strip);
    self->listing = true;
    lb_keyboard_name_button(self->new_button, LB_SHORTCUT_CONFIRM, _("New lot…"));
    lb_station_run(self->station, &errand, G_OBJECT(self), listing);
}

static void attention_free(void *data)
{
    Attention *attention = data;

    g_clear_pointer(&attention->survey, lb_switching_survey_free);
    g_clear_pointer(&attention->overlooked, g_ptr_array_unref);
    g_strfreev(attention->disputed);
    g_free(attention);
}

static bool find_attention(LbLedger *ledger, void *data, GError **error)
{
    Attention *attention = data;

    attention->survey = lb_ledger_survey_switching(ledger, NULL, NULL, error);
    attention->disputed = attention->survey != NULL ? lb_ledger_list_disputed(ledger, error) : NULL;
    attention->overlooked =
        attention->disputed != NULL ? lb_ledger_list_overlooked(ledger, error) : NULL;
    return attention->overlooked != NULL;
}

static void survey(LbLotsPage *self);

static void show_attention(GObject *owner, void *data, const GError *error)
{
    LbLotsPage *self = LB_LOTS_PAGE(owner);
    const Attention *attention = data;

    lb_container_clear(GTK_WIDGET(self->attention_list));
    for (size_t i = 0; error == NULL && i < MIN(attention->survey->late_news->len, PAGE_ROWS);
         i++) {
        const LbLateNews *news = attention->survey->late_news->pdata[i];

        lb_list_add_row(self->attention_list, news->lot_id, news->text,
                        _("It keeps its plan. Review it once it is closed, and this note goes."),
                        _("Late news"), LB_TONE_WARN);
    }
    for (size_t i = 0; error == NULL && i < PAGE_ROWS && attention->disputed[i] != NULL; i++)
        lb_list_add_row(self->attention_list, attention->disputed[i],
                        _("Two leads gave a lot different dispositions"),
                        _("Open it and record the one that holds."), _("Dispositions conflict"),
                        LB_TONE_WARN);
    for (size_t i = 0; error == NULL && i < MIN(attention->overlooked->len, PAGE_ROWS); i++) {
        const LbOverlooked *lot = attention->overlooked->pdata[i];

        lb_list_add_row(self->attention_list, lot->lot_id, lot->text,
                        _("Sign it or dispose of it, and this note goes."), _("Overlooked"),
                        LB_TONE_WARN);
    }
    if (error != NULL)
        lb_list_add_row(self->attention_list, NULL, error->message, NULL, _("That did not work"),
                        LB_TONE_BAD);
    show_group(self->attention_heading, self->attention_list);
    self->surveying = false;
    if (self->survey_outdated)
        survey(self);
}

static void survey(LbLotsPage *self)
{
    static const LbErrand errand = {"Looking for what needs the lead", LB_LANE_LONG_READ,
                                    find_attention, show_attention, attention_free};

    self->survey_outdated = self->surveying;
    if (!self->surveying)
        lb_station_run(self->station, &errand, G_OBJECT(self), g_new0(Attention, 1));
    self->surveying = true;
}

static void on_ledger_changed(LbLotsPage *self)
{
    if (!gtk_widget_get_mapped(self->lists))
        return;
    refresh(self);
    survey(self);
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
    gtk_widget_set_visible(self->filter_strip, title != NULL);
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

    self->lot_page = lot != NULL ? lb_lot_page_new(self->station, self->export_bar, lot) : NULL;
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

static void on_lot_activated(LbLotsPage *self, LbListRow *row)
{
    lb_station_show_lot(self->station, lb_list_row_get_id(row));
}

static void on_waiting_activated(LbLotsPage *self, LbListRow *row)
{
    lb_lot_ask_new(GTK_WIDGET(self), self->station, get_delivery(self, row), NULL);
}

static void on_file_chosen(GtkWidget *parent, const char *path)
{
    lb_receipt_ask_import(parent, LB_LOTS_PAGE(parent)->station, path);
}

static void ask_import(LbLotsPage *self)
{
    lb_file_chooser_ask(GTK_WIDGET(self), self->station, _("Import receipts…"), "csv;tsv;txt;xlsx",
                        on_file_chosen);
}

static void finalize(GObject *object)
{
    LbLotsPage *self = LB_LOTS_PAGE(object);

    g_clear_pointer(&self->waiting, g_array_unref);
    g_string_chunk_free(self->filter_strings);
    G_OBJECT_CLASS(lb_lots_page_parent_class)->finalize(object);
}

static const LB_ACTION(LbLotsPage) actions[] = {
    {"lots.import", ask_import},
    {"lots.clear-filter", clear_filter},
    {"lots.more", show_more},
    {"lots.back", go_back},
};

LB_DEFINE_ACTIONS(LbLotsPage, actions)

static void lb_lots_page_class_init(LbLotsPageClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    lb_widget_class_set_template(GTK_WIDGET_CLASS(class), "lb-lots-page");
    LB_BIND_CHILDREN(class, LbLotsPage, CHILDREN);
    LB_BIND_CALLBACK(class, on_search);
    LB_BIND_CALLBACK(class, on_lot_activated);
    LB_BIND_CALLBACK(class, on_waiting_activated);
    install_actions(class);
}

static void lb_lots_page_init(LbLotsPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->filter_strings = g_string_chunk_new(256);
    self->limit = PAGE_ROWS;
    /* Neither lots nor "no lots" until the ledger has answered. */
    gtk_widget_set_visible(self->scroller, FALSE);
    gtk_widget_set_visible(GTK_WIDGET(self->empty_page), FALSE);
    show_group(self->attention_heading, self->attention_list);
}

GtkWidget *lb_lots_page_new(LbStation *station, LbExportBar *export_bar)
{
    g_return_val_if_fail(LB_IS_STATION(station), NULL);

    LbLotsPage *self = g_object_new(LB_TYPE_LOTS_PAGE, NULL);

    self->station = station;
    self->export_bar = export_bar;
    g_signal_connect_object(station, "changed", G_CALLBACK(on_ledger_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "switched", G_CALLBACK(go_back), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->lists, "map", G_CALLBACK(on_ledger_changed), self,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    return GTK_WIDGET(self);
}
