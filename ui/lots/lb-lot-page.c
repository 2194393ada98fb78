#include "lots/lb-lot-page.h"

#include "base/lb-log.h"
#include "forms/lb-lot-label.h"
#include "forms/lb-report.h"
#include "ledger/lb-ledger-blobs.h"
#include "ledger/lb-ledger-lots.h"
#include "lot/lb-describe.h"
#include "lot/lb-goods-words.h"
#include "lots/lb-new-lot-dialog.h"
#include "runner/lb-practice.h"
#include "widgets/lb-lead-dialogs.h"
#include "widgets/lb-list-row.h"
#include "widgets/lb-status-words.h"

enum {
    TRAIL_ROWS = 60,
    PHOTOS_SHOWN = 12,
    PHOTO_HEIGHT = 120,
};

/* clang-format off */
#define CHILDREN(X) \
    X(GtkLabel, title_label) \
    X(GtkLabel, subtitle_label) \
    X(GtkLabel, status_label) \
    X(GtkLabel, goods_label) \
    X(GtkLabel, debrief_label) \
    X(GtkLabel, aside_label) \
    X(GtkListBox, summary_list) \
    X(GtkFlowBox, photo_box) \
    X(GtkCheckButton, routine_check) \
    X(GtkListBox, trail_list) \
    X(GtkWidget, more_button)
/* clang-format on */

struct _LbLotPage {
    AdwBin parent;
    CHILDREN(LB_DECLARE_CHILD)
    LbStation *station;
    LbExportBar *export_bar;
    LbLot *lot;
    LbLotList *later; /* The lots that present this one again. NULL until they are read. */
    uint32_t trail_limit;
};

typedef struct {
    uint32_t unit;
    char *sha256;
    GdkPixbuf *picture;
    char *problem;
} Photo;

/* What takes too long to read on the main thread. */
typedef struct {
    char *lot_id;
    LbLotList *later;
    Photo photos[PHOTOS_SHOWN];
    size_t n_photos;
} Extras;

G_DEFINE_FINAL_TYPE(LbLotPage, lb_lot_page, ADW_TYPE_BIN)

/* Why an entry no longer counts, or NULL. */
static const char *describe_lapse(const LbLot *lot, const LbEntry *entry)
{
    g_autoptr(GPtrArray) current =
        entry->kind == LB_ENTRY_DISPOSITION ? lb_disposition_list_current(lot) : NULL;
    const bool signs = entry->kind == LB_ENTRY_REVIEW || entry->kind == LB_ENTRY_APPROVAL;

    if ((signs && lb_lot_find_signature(lot, entry->kind) != entry) ||
        (current != NULL && !g_ptr_array_find(current, entry, NULL)))
        return _("No longer stands");
    return entry->withdrawn_by != NULL ? _("Withdrawn") : NULL;
}

static void show_trail(LbLotPage *self)
{
    g_autoptr(GPtrArray) trail =
        lb_lot_list_trail(self->lot, gtk_check_button_get_active(self->routine_check));

    lb_container_clear(GTK_WIDGET(self->trail_list));
    for (size_t i = trail->len; i > 0 && trail->len - i < self->trail_limit; i--) {
        const LbEntry *entry = trail->pdata[i - 1];
        g_autofree char *when = lb_time_format(entry->at, "%F %H:%M");
        g_autofree char *text = lb_describe_entry(self->lot, entry);
        g_autoptr(GString) head = g_string_new(lb_describe_kind(entry->kind));
        g_autoptr(GString) stamp = g_string_new(NULL);

        if (*text != '\0')
            g_string_printf(head, _("%s: %s"), lb_describe_kind(entry->kind), text);
        if (entry->unit != 0)
            g_string_printf(stamp, _("Unit %u"), entry->unit);
        lb_text_append(stamp, " · ", when);
        lb_text_append(stamp, " · ", entry->who);
        lb_list_add_row(self->trail_list, NULL, head->str, stamp->str,
                        describe_lapse(self->lot, entry), LB_TONE_PLAIN);
    }
    gtk_widget_set_visible(self->more_button, trail->len > self->trail_limit);
}

/* An acceptance is green only while the goods are released. */
static void show_classes(LbLotPage *self, const LbGoods *goods)
{
    const LbLot *lot = self->lot;

    for (uint32_t i = 0; i < lot->standard->n_classes; i++) {
        const LbTally tally = lb_lot_tally(lot, i);
        g_autofree char *text = lb_describe_tally(lot, i);
        g_autofree char *outside =
            tally.outside > 0
                ? g_strdup_printf(_("Failed outside this class's sample, and not counted: %u"),
                                  tally.outside)
                : NULL;

        lb_list_add_row(self->summary_list, NULL, text, outside, lb_describe_verdict(tally.verdict),
                        tally.verdict == LB_VERDICT_ACCEPT && goods->status != LB_STATUS_RELEASED
                            ? LB_TONE_PLAIN
                            : lb_tone_for_verdict(tally.verdict));
    }
}

static void show_signature(LbLotPage *self, LbEntryKind kind)
{
    const LbEntry *signature = lb_lot_find_signature(self->lot, kind);

    if (signature == NULL)
        return;

    g_autofree char *when = lb_time_format(signature->at, "%F %H:%M");
    g_autofree char *text = g_strdup_printf(_("Signed by %s"), signature->who);

    lb_list_add_row(self->summary_list, NULL, text, when, lb_describe_kind(kind), LB_TONE_PLAIN);
}

static void show_decisions(LbLotPage *self)
{
    g_autoptr(GPtrArray) dispositions = lb_disposition_list_current(self->lot);
    const LbLotList *later = self->later;

    for (size_t i = 0; i < dispositions->len; i++) {
        const LbEntry *entry = dispositions->pdata[i];
        g_autofree char *text = lb_describe_entry(self->lot, entry);

        lb_list_add_row(self->summary_list, NULL, text, entry->who,
                        dispositions->len > 1 ? _("Dispositions conflict") : _("Disposition"),
                        dispositions->len > 1 ? LB_TONE_WARN : LB_TONE_PLAIN);
    }
    show_signature(self, LB_ENTRY_REVIEW);
    show_signature(self, LB_ENTRY_APPROVAL);
    if (self->lot->resubmits != NULL)
        lb_list_add_row(self->summary_list, self->lot->resubmits, _("Show the original lot"), NULL,
                        _("Resubmitted"), LB_TONE_PLAIN);
    for (size_t i = 0; later != NULL && i < later->rows->len; i++) {
        const LbLotRow *row = &g_array_index(later->rows, LbLotRow, i);
        g_autofree char *text = g_strdup_printf(_("Presented again as %s"), row->report_no);

        lb_list_add_row(self->summary_list, row->id, text, NULL, lb_status_title(&row->goods),
                        lb_status_get_tone(&row->goods));
    }
}

static void show_set_aside(LbLotPage *self)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GPtrArray) units = lb_lot_list_kept_back(self->lot);

    for (size_t i = 0; i < units->len; i++) {
        const LbUnit *unit = units->pdata[i];
        g_autofree char *place = lb_describe_place(self->lot, unit->position);
        g_autofree char *why = lb_describe_set_aside(unit);

        g_string_append_c(text, '\n');
        g_string_append_printf(text, _("Unit %u (%s): %s"), unit->number,
                               unit->serial != NULL ? unit->serial : place, why);
    }
    lb_gtk_label_take(self->aside_label,
                      text->len > 0 ? g_strconcat(_("Set aside:"), text->str, NULL) : NULL);
}

static void show_goods(LbLotPage *self, const LbGoods *goods)
{
    const LbLot *lot = self->lot;
    g_autofree char *action = lb_describe_goods(goods, lot->delivery.size);
    g_autofree char *holds = lb_describe_holds(lot, goods->holds);
    g_autoptr(GString) text = g_string_new(action);

    if (*holds != '\0')
        lb_text_append(text, "\n", holds);
    if (goods->status != LB_STATUS_VOID)
        g_string_append_printf(g_string_append_c(text, '\n'), _("Verdict of the sample: %s"),
                               lb_describe_lot(lot));
    lb_gtk_label_show(self->status_label, lb_status_title(goods));
    lb_gtk_label_show(self->goods_label, text->str);
    lb_widget_set_tone(GTK_WIDGET(self->status_label), lb_status_get_tone(goods));
    lb_widget_set_tone(GTK_WIDGET(self->goods_label), lb_status_get_tone(goods));
}

static void show(LbLotPage *self)
{
    const LbLot *lot = self->lot;
    GtkWidget *widget = GTK_WIDGET(self);
    const LbVerdict verdict = lot->voiding != NULL ? LB_VERDICT_OPEN : lb_lot_get_verdict(lot);
    const LbGoods goods = lb_lot_get_goods(lot);
    const char *const for_any[] = {"lot.print-label", "lot.label",   "lot.dispose",
                                   "lot.review",      "lot.approve", "lot.void"};
    g_autofree char *size =
        g_strdup_printf(_("%s · %u pcs"), lot->delivery.supplier, lot->delivery.size);
    bool flagged = false;
    g_autofree char *conditions = lb_describe_conditions(lot, &flagged);

    lb_gtk_label_take(self->title_label,
                      g_strdup_printf("%s · %s", lot->delivery.lot_no, lot->delivery.model));
    lb_gtk_label_take(self->subtitle_label,
                      g_strjoin(" · ", size, lot->inspector, lot->report_no, NULL));
    show_goods(self, &goods);
    lb_gtk_label_take(self->debrief_label, lot->practice ? lb_practice_debrief(lot) : NULL);
    lb_container_clear(GTK_WIDGET(self->summary_list));
    show_classes(self, &goods);
    show_decisions(self);
    if (flagged)
        lb_list_add_row(self->summary_list, NULL, conditions, NULL, _("Room conditions"),
                        LB_TONE_WARN);
    show_set_aside(self);
    show_trail(self);
    for (size_t i = 0; i < G_N_ELEMENTS(for_any); i++)
        gtk_widget_action_set_enabled(widget, for_any[i], verdict != LB_VERDICT_OPEN);
    gtk_widget_action_set_enabled(widget, "lot.ncr", lb_report_has_ncr(lot));
    gtk_widget_action_set_enabled(widget, "lot.tags", lb_report_has_tags(lot));
    gtk_widget_action_set_enabled(widget, "lot.resubmit", lb_lot_may_be_resubmitted(lot));
}

static bool read_extras(LbLedger *ledger, void *data, GError **error)
{
    Extras *extras = data;

    for (size_t i = 0; i < extras->n_photos; i++) {
        Photo *photo = &extras->photos[i];
        g_autoptr(GError) problem = NULL;
        g_autoptr(GBytes) bytes = lb_ledger_load_blob(ledger, photo->sha256, &problem);

        photo->picture = bytes != NULL ? lb_picture_decode(bytes, PHOTO_HEIGHT, &problem) : NULL;
        photo->problem = problem != NULL ? g_strdup(problem->message) : NULL;
    }
    extras->later = lb_ledger_list_lots(ledger, &(LbLotFilter){.resubmits = extras->lot_id}, error);
    return extras->later != NULL;
}

static void show_extras(GObject *owner, void *data, const GError *error)
{
    LbLotPage *self = LB_LOT_PAGE(owner);
    Extras *extras = data;

    if (error != NULL) {
        lb_station_fail(self->station, error);
        return;
    }
    for (size_t i = 0; i < extras->n_photos; i++) {
        const Photo *photo = &extras->photos[i];
        g_autofree char *name = g_strdup_printf(_("Unit %u"), photo->unit);

        gtk_flow_box_append(self->photo_box,
                            photo->picture != NULL
                                ? lb_picture_new(photo->picture, name, PHOTO_HEIGHT)
                                : lb_gtk_label_new(photo->problem, "error"));
    }
    self->later = g_steal_pointer(&extras->later);
    if (self->later->rows->len > 0)
        show(self);
}

static void extras_free(void *data)
{
    g_autofree Extras *extras = data;

    for (size_t i = 0; i < extras->n_photos; i++) {
        g_clear_object(&extras->photos[i].picture);
        g_free(extras->photos[i].sha256);
        g_free(extras->photos[i].problem);
    }
    g_clear_pointer(&extras->later, lb_lot_list_free);
    g_free(extras->lot_id);
}

static void fetch_extras(LbLotPage *self)
{
    static const LbErrand errand = {"Reading a lot's photos", LB_LANE_READ, read_extras,
                                    show_extras, extras_free};
    Extras *extras = g_new0(Extras, 1);

    extras->lot_id = g_strdup(self->lot->id);
    for (size_t i = 0; i < self->lot->entries->len && extras->n_photos < PHOTOS_SHOWN; i++) {
        const LbEntry *entry = self->lot->entries->pdata[i];

        if (entry->kind == LB_ENTRY_PHOTO && entry->withdrawn_by == NULL)
            extras->photos[extras->n_photos++] = (Photo){entry->unit, g_strdup(entry->name)};
    }
    lb_station_run(self->station, &errand, G_OBJECT(self), extras);
}

static void on_ledger_changed(LbLotPage *self)
{
    const guint known = self->lot->entries->len;
    g_autoptr(GError) error = NULL;

    if (!lb_ledger_refresh_lot(lb_station_get_ledger(self->station), self->lot, &error)) {
        lb_log_error("Reading the lot", error);
        lb_station_notify(self->station, "%s", error->message);
    }
    if (self->lot->entries->len != known)
        show(self);
}

static void on_link_activated(LbLotPage *self, LbListRow *row)
{
    lb_station_show_lot(self->station, lb_list_row_get_id(row));
}

static void on_draw_page(LbLotPage *self, GtkPrintContext *context)
{
    cairo_t *cr = gtk_print_context_get_cairo_context(context);
    const double scale = MIN(MIN(gtk_print_context_get_width(context) / LB_LABEL_WIDTH,
                                 gtk_print_context_get_height(context) / LB_LABEL_HEIGHT),
                             1);

    cairo_scale(cr, scale, scale);
    lb_lot_label_paint(cr, self->lot);
}

static void print_label(LbLotPage *self)
{
    g_autoptr(GtkPrintOperation) print =
        g_object_new(GTK_TYPE_PRINT_OPERATION, "n-pages", 1, "unit", GTK_UNIT_POINTS,
                     "embed-page-setup", TRUE, "job-name", self->lot->report_no, NULL);
    g_autoptr(GError) error = NULL;

    g_signal_connect_object(print, "draw-page", G_CALLBACK(on_draw_page), self, G_CONNECT_SWAPPED);
    gtk_print_operation_run(print, GTK_PRINT_OPERATION_ACTION_PRINT_DIALOG,
                            GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))), &error);
    if (error != NULL)
        lb_station_fail(self->station, error);
}

static void show_more(LbLotPage *self)
{
    self->trail_limit *= 4;
    show_trail(self);
}

static void resubmit(LbLotPage *self)
{
    lb_lot_ask_new(GTK_WIDGET(self), self->station, &self->lot->delivery, self->lot->id);
}

#define EXPORT(name, kind, suffix)                                                                 \
    static void name(LbLotPage *self)                                                              \
    {                                                                                              \
        lb_export_bar_start(self->export_bar, self->station, kind, self->lot, NULL, suffix);       \
    }
#define DECIDE(name, kind)                                                                         \
    static void name(LbLotPage *self)                                                              \
    {                                                                                              \
        lb_lead_ask_decision(GTK_WIDGET(self), self->station, self->lot, kind);                    \
    }

EXPORT(export_workbook, LB_EXPORT_LOT, ".xlsx")
EXPORT(export_pdf, LB_EXPORT_LOT, ".pdf")
EXPORT(export_ncr, LB_EXPORT_NONCONFORMANCE, "_NCR.xlsx")
EXPORT(export_label, LB_EXPORT_LABEL, "_label.pdf")
EXPORT(export_tags, LB_EXPORT_TAGS, "_tags.pdf")
DECIDE(ask_disposition, LB_ENTRY_DISPOSITION)
DECIDE(ask_review, LB_ENTRY_REVIEW)
DECIDE(ask_approval, LB_ENTRY_APPROVAL)
DECIDE(ask_void, LB_ENTRY_VOID)

static void finalize(GObject *object)
{
    lb_lot_free(LB_LOT_PAGE(object)->lot);
    g_clear_pointer(&LB_LOT_PAGE(object)->later, lb_lot_list_free);
    G_OBJECT_CLASS(lb_lot_page_parent_class)->finalize(object);
}

static const LB_ACTION(LbLotPage) actions[] = {
    {"lot.workbook", export_workbook}, {"lot.pdf", export_pdf},
    {"lot.ncr", export_ncr},           {"lot.label", export_label},
    {"lot.tags", export_tags},         {"lot.print-label", print_label},
    {"lot.dispose", ask_disposition},  {"lot.review", ask_review},
    {"lot.approve", ask_approval},     {"lot.void", ask_void},
    {"lot.resubmit", resubmit},        {"lot.more", show_more},
};

LB_DEFINE_ACTIONS(LbLotPage, actions)

static void lb_lot_page_class_init(LbLotPageClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    lb_widget_class_set_template(GTK_WIDGET_CLASS(class), "lb-lot-page");
    LB_BIND_CHILDREN(class, LbLotPage, CHILDREN);
    LB_BIND_CALLBACK(class, show_trail);
    LB_BIND_CALLBACK(class, on_link_activated);
    install_actions(class);
}

static void lb_lot_page_init(LbLotPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->trail_limit = TRAIL_ROWS;
}

GtkWidget *lb_lot_page_new(LbStation *station, LbExportBar *export_bar, LbLot *lot)
{
    g_return_val_if_fail(LB_IS_STATION(station), NULL);
    g_return_val_if_fail(lot != NULL, NULL);

    LbLotPage *self = g_object_new(LB_TYPE_LOT_PAGE, NULL);

    self->station = station;
    self->export_bar = export_bar;
    self->lot = lot;
    g_signal_connect_object(station, "changed", G_CALLBACK(on_ledger_changed), self,
                            G_CONNECT_SWAPPED);
    show(self);
    fetch_extras(self);
    return GTK_WIDGET(self);
}
