#include "quality/lb-suppliers-view.h"

#include "ledger/lb-ledger-suppliers.h"
#include "widgets/lb-lead-dialogs.h"
#include "widgets/lb-list-row.h"

/* clang-format off */
#define CHILDREN(X) \
    X(GtkListBox, list)
/* clang-format on */

struct _LbSuppliersView {
    AdwBin parent;
    CHILDREN(LB_DECLARE_CHILD)
    LbStation *station;
    GStrv names;
};

typedef struct {
    GPtrArray *suppliers;
} Survey;

G_DEFINE_FINAL_TYPE(LbSuppliersView, lb_suppliers_view, ADW_TYPE_BIN)

static bool read_suppliers(LbLedger *ledger, void *data, GError **error)
{
    Survey *survey = data;

    survey->suppliers = lb_ledger_survey_suppliers(ledger, error);
    return survey->suppliers != NULL;
}

static void show(GObject *owner, void *data, const GError *error)
{
    LbSuppliersView *self = LB_SUPPLIERS_VIEW(owner);
    const GPtrArray *suppliers = ((const Survey *)data)->suppliers;
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();

    lb_container_clear(GTK_WIDGET(self->list));
    for (size_t i = 0; error == NULL && i < suppliers->len; i++) {
        const LbSupplier *supplier = suppliers->pdata[i];
        g_autofree char *aliases = g_strjoinv("; ", supplier->aliases);
        g_autofree char *also = *aliases != '\0' ? g_strdup_printf(_("Also: %s"), aliases) : NULL;

        lb_list_add_row(self->list, NULL, supplier->name, also, NULL, LB_TONE_NONE);
        g_strv_builder_add(names, supplier->name);
    }
    if (error != NULL)
        lb_list_add_row(self->list, NULL, error->message, NULL, _("That did not work"),
                        LB_TONE_BAD);
    else if (suppliers->len == 0)
        lb_list_add_row(self->list, NULL, _("No lots yet"), NULL, NULL, LB_TONE_NONE);
    g_strfreev(self->names);
    self->names = g_strv_builder_end(names);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "suppliers.merge",
                                  g_strv_length(self->names) > 1);
}

static void survey_free(void *data)
{
    g_autofree Survey *survey = data;

    g_clear_pointer(&survey->suppliers, g_ptr_array_unref);
}

static void refresh(LbSuppliersView *self)
{
    static const LbErrand errand = {"Listing the suppliers", LB_LANE_READ, read_suppliers, show,
                                    survey_free};

    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        lb_station_run(self->station, &errand, G_OBJECT(self), g_new0(Survey, 1));
}

static void ask_merge(LbSuppliersView *self)
{
    lb_lead_ask_merge(GTK_WIDGET(self), self->station, (const char *const *)self->names);
}

static void finalize(GObject *object)
{
    g_strfreev(LB_SUPPLIERS_VIEW(object)->names);
    G_OBJECT_CLASS(lb_suppliers_view_parent_class)->finalize(object);
}

static const LB_ACTION(LbSuppliersView) actions[] = {{"suppliers.merge", ask_merge}};

LB_DEFINE_ACTIONS(LbSuppliersView, actions)

static void lb_suppliers_view_class_init(LbSuppliersViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    lb_widget_class_set_template(GTK_WIDGET_CLASS(class), "lb-suppliers-view");
    LB_BIND_CHILDREN(class, LbSuppliersView, CHILDREN);
    install_actions(class);
}

static void lb_suppliers_view_init(LbSuppliersView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "suppliers.merge", FALSE);
}

void lb_suppliers_view_set_up(LbSuppliersView *self, LbStation *station)
{
    g_return_if_fail(LB_IS_SUPPLIERS_VIEW(self));
    g_return_if_fail(LB_IS_STATION(station));

    self->station = station;
    g_signal_connect_object(station, "changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    g_signal_connect_after(self, "map", G_CALLBACK(refresh), NULL);
}
