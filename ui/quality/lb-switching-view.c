#include "quality/lb-switching-view.h"

#include "lot/lb-describe.h"
#include "widgets/lb-lead-dialogs.h"
#include "widgets/lb-list-row.h"

/* clang-format off */
#define CHILDREN(X) \
    X(GtkStack, stack) \
    X(GtkWidget, empty_page) \
    X(GtkWidget, content) \
    X(GtkListBox, subject_list) \
    X(GtkLabel, reason_label) \
    X(GtkLabel, outlook_label) \
    X(GtkButton, order_button) \
    X(GtkListBox, recent_list)
/* clang-format on */

struct _LbSwitchingView {
    AdwBin parent;
    CHILDREN(LB_DECLARE_CHILD)
    LbStation *station;
    const LbSwitchingSurvey *survey;
    const LbStanding *standing;
    char *selected; /* Its title, which outlasts a survey. */
};

G_DEFINE_FINAL_TYPE(LbSwitchingView, lb_switching_view, ADW_TYPE_BIN)

/* The order that applies now, or LB_EVENT_COUNT. */
static LbEventKind find_order(const LbStanding *standing)
{
    if (standing->discontinued)
        return LB_EVENT_RESUME;
    if (standing->reduced_earned)
        return LB_EVENT_APPROVE_REDUCED;
    return standing->severity == LB_SEVERITY_REDUCED ? LB_EVENT_ORDER_NORMAL : LB_EVENT_COUNT;
}

static char *make_title(const LbStanding *standing)
{
    return g_strjoin(" · ", standing->supplier, standing->model,
                     lb_describe_class_id(standing->class_id), NULL);
}

static void on_subject_selected(LbSwitchingView *self, LbListRow *row)
{
    if (row == NULL || self->survey == NULL)
        return;

    const LbStanding *standing = self->survey->standings->pdata[lb_list_row_get_number(row)];
    const LbEventKind order = find_order(standing);

    self->standing = standing;
    g_free(self->selected);
    self->selected = make_title(standing);
    lb_gtk_label_show(self->reason_label, standing->reason);
    lb_gtk_label_show(self->outlook_label, standing->outlook);
    gtk_widget_set_visible(GTK_WIDGET(self->order_button), order != LB_EVENT_COUNT);
    gtk_button_set_label(self->order_button, lb_order_title(order));
    lb_container_clear(GTK_WIDGET(self->recent_list));
    for (size_t i = standing->recent->len; i-- > 0;) {
        const LbPastLot *lot = &g_array_index(standing->recent, LbPastLot, i);
        const bool rejected = lot->event.kind == LB_EVENT_REJECTED;
        g_autofree char *title = g_strdup_printf("%s · %s · %s · %u/%u", lot->lot_no, lot->day,
                                                 lb_severity_title(lot->event.severity, false),
                                                 lot->event.nonconforming, lot->event.n);

        lb_list_add_row(self->recent_list, lot->lot_id, title, NULL,
                        lb_describe_verdict(rejected ? LB_VERDICT_REJECT : LB_VERDICT_ACCEPT),
                        rejected ? LB_TONE_BAD : LB_TONE_GOOD);
    }
}

/* What needs the lead comes first. */
static uint32_t rank(const LbStanding *standing)
{
    if (standing->discontinued)
        return 0;
    return standing->severity == LB_SEVERITY_TIGHTENED ? 1 : standing->reduced_earned ? 2 : 3;
}

static void fill(LbSwitchingView *self)
{
    static const LbTone tones[] = {LB_TONE_BAD, LB_TONE_WARN, LB_TONE_GOOD, LB_TONE_PLAIN};
    const LbSwitchingSurvey *survey = g_steal_pointer(&self->survey);
    LbListRow *chosen = NULL;

    lb_container_clear(GTK_WIDGET(self->subject_list));
    for (uint32_t pass = 0; survey != NULL && pass < G_N_ELEMENTS(tones); pass++) {
        for (uint32_t i = 0; i < survey->standings->len; i++) {
            const LbStanding *standing = survey->standings->pdata[i];

            if (rank(standing) != pass)
                continue;

            g_autofree char *title = make_title(standing);
            LbListRow *row =
                lb_list_add_row(self->subject_list, NULL, title, NULL,
                                standing->reduced_earned
                                    ? _("Reduced earned")
                                    : lb_severity_title(standing->severity, standing->discontinued),
                                tones[pass]);

            lb_list_row_set_number(row, i);
            if (chosen == NULL || g_strcmp0(title, self->selected) == 0)
                chosen = row;
        }
    }
    self->survey = survey;
    gtk_stack_set_visible_child(self->stack, chosen != NULL ? self->content : self->empty_page);
    gtk_list_box_select_row(self->subject_list, GTK_LIST_BOX_ROW(chosen));
}

void lb_switching_view_show(LbSwitchingView *self, LbStation *station,
                            const LbSwitchingSurvey *survey)
{
    g_return_if_fail(LB_IS_SWITCHING_VIEW(self));
    g_return_if_fail(LB_IS_STATION(station));
    g_return_if_fail(survey != NULL);

    self->station = station;
    self->survey = survey;
    self->standing = NULL;
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        fill(self);
}

static void on_lot_activated(LbSwitchingView *self, LbListRow *row)
{
    lb_station_show_lot(self->station, lb_list_row_get_id(row));
}

static void ask_order(LbSwitchingView *self)
{
    const LbStanding *standing = self->standing;

    if (standing != NULL)
        lb_lead_ask_order(GTK_WIDGET(self), self->station,
                          &(LbSubject){standing->supplier, standing->model, standing->class_id},
                          find_order(standing));
}

static void finalize(GObject *object)
{
    g_free(LB_SWITCHING_VIEW(object)->selected);
    G_OBJECT_CLASS(lb_switching_view_parent_class)->finalize(object);
}

static const LB_ACTION(LbSwitchingView) actions[] = {
    {"switching.order", ask_order},
};

LB_DEFINE_ACTIONS(LbSwitchingView, actions)

static void lb_switching_view_class_init(LbSwitchingViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    lb_widget_class_set_template(GTK_WIDGET_CLASS(class), "lb-switching-view");
    LB_BIND_CHILDREN(class, LbSwitchingView, CHILDREN);
    LB_BIND_CALLBACK(class, on_subject_selected);
    LB_BIND_CALLBACK(class, on_lot_activated);
    install_actions(class);
}

static void lb_switching_view_init(LbSwitchingView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect_after(self, "map", G_CALLBACK(fill), NULL);
}
