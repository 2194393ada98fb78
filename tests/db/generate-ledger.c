/* Makes a realistic ledger for tests and benchmarks: generate-ledger FILE N_LOTS [SEED]
 *
 * The lots are closed, and spread over the three years up to now. The same seed gives the same
 * lots, ids included. */
#include "checklist/lb-standard-file.h"
#include "history/lb-ledger-opening.h"
#include "history/lb-ledger-orders.h"
#include "history/lb-ledger-switching.h"
#include "ledger/lb-ledger-add.h"
#include "ledger/lb-ledger-leads.h"
#include "ledger/lb-ledger-lots.h"
#include "ledger/lb-ledger-receipts.h"
#include "ledger/lb-ledger-record.h"
#include "lot/lb-disposition.h"
#include "lot/lb-receipts-file.h"
#include "patterns/lb-profile.h"
#include "profile/lb-catalog.h"
#include "sqlite/lb-ledger-private.h"

#include <stdio.h>

#define SPAN_US (G_TIME_SPAN_DAY * 3 * 365)

enum {
    OFFSET_S = 8 * 3600,
    MODEL_COUNT = 5,
    LOTS_IN_A_TRANSACTION = 1000,
};

static const struct {
    const char *name;
    double defective;
} suppliers[] = {
    {"Supplier A", 0.001}, {"Supplier B", 0.003}, {"Supplier C", 0.006},
    {"供應商丁", 0.002},   {"Supplier E", 0.012},
};

static const LbSigner lead = {"Lead B", NULL};

typedef struct {
    LbLedger *ledger;
    LbModel *models[MODEL_COUNT];
    LbStandard *standard;
    LbTime now;
    GError *error;
} Plant;

static uint32_t pick(size_t n)
{
    return (uint32_t)g_random_int_range(0, (int32_t)n);
}

static void check(const Plant *plant, bool ok)
{
    if (!ok)
        g_error("%s", plant->error->message);
}

static void add(Plant *plant, LbLot *lot, LbEntry *entry)
{
    plant->now.utc_us += G_TIME_SPAN_SECOND;
    entry->at = plant->now;
    entry->source = LB_SOURCE_MANUAL;
    check(plant, lb_ledger_add(plant->ledger, lot, &entry, &plant->error));
}

static LbEntry *new_finding(uint32_t unit, uint32_t item, int64_t spot_um)
{
    LbEntry *entry = lb_entry_new(LB_ENTRY_FINDING, unit, LB_STEP_ALL, NULL);

    entry->finding = lb_finding_new(item);
    if (item == 1 || item == 2 || item == 8) {
        entry->finding->x = entry->finding->y = spot_um;
    } else if (item == 3) {
        entry->finding->length = 4000;
        entry->finding->width = 80;
    } else if (item == 7) {
        entry->finding->nd_filter = LB_ND_VISIBLE;
    }
    return entry;
}

static LbEntry *new_defect(const LbLot *lot, uint32_t unit)
{
    static const uint32_t items[] = {1, 1, 1, 1, 1, 1, 8,  8,  8,  8, 3,  3,
                                     3, 2, 2, 7, 4, 6, 12, 12, 13, 9, 11, 19};
    const uint32_t item = items[pick(G_N_ELEMENTS(items))];
    LbEntry *entry = new_finding(unit, item, 600 + 10 * pick(40));

    /* Bubbles gather in one corner. */
    for (size_t axis = 0; axis < 2 && (item <= 3 || item == 7 || item == 8); axis++)
        entry->finding->place[axis] =
            lb_model_measure_glass(lot->model, axis) *
            (item == 2 ? g_random_int_range(25, 45) : g_random_int_range(-45, 45)) / 100;
    return entry;
}

static void inspect(Plant *plant, LbLot *lot, double defective)
{
    const bool stop_at_re = pick(2) == 0;

    for (uint32_t unit = 1; unit <= lot->n_units; unit++) {
        const bool bad = g_random_double() < defective;

        if (bad)
            add(plant, lot, new_defect(lot, unit));
        else if (pick(40) == 0)
            add(plant, lot, new_finding(unit, 1, 200));
        add(plant, lot, lb_entry_new(LB_ENTRY_ANSWER, unit, LB_STEP_ALL, NULL));
        if (bad && stop_at_re && lb_lot_judge(lot) == LB_VERDICT_REJECT)
            break;
    }
    add(plant, lot, lb_entry_new(LB_ENTRY_CLOSING, 0, NULL, NULL));
}

static void sign(Plant *plant, LbLot *lot, LbEntry *entry)
{
    entry->who = g_strdup(lead.name);
    add(plant, lot, entry);
}

static void decide(Plant *plant, LbLot *lot)
{
    if (lb_lot_get_verdict(lot) == LB_VERDICT_REJECT) {
        LbDisposition disposition = {0};

        disposition.quantities[LB_DISPOSITION_RETURN + pick(3)] = lot->delivery.size - 10;
        disposition.quantities[LB_DISPOSITION_SCRAP] = 10;
        sign(plant, lot, lb_disposition_to_entry(&disposition, "Agreed with the supplier"));
    }
    if (pick(10) == 0)
        sign(plant, lot, lb_entry_new(LB_ENTRY_APPROVAL, 0, NULL, NULL));
    else if (pick(100) == 0)
        sign(plant, lot, lb_entry_new(LB_ENTRY_VOID, 0, NULL, "Opened with the wrong size"));
}

/* As lb_ledger_order_switch(), which would date the order today. */
static void order(const Plant *plant, const LbLotRequest *request, LbEventKind kind)
{
    const LbSubject subject = {request->delivery.supplier, request->model->name, NULL};
    g_autoptr(LbEntry) entry = lb_entry_new(LB_ENTRY_SWITCH, 0, NULL, "The process was audited");
    g_autoptr(GError) error = NULL;

    entry->who = g_strdup(lead.name);
    entry->at = plant->now;
    if (!lb_ledger_store_order(plant->ledger, &subject, kind, entry, &error))
        g_assert_error(error, LB_ERROR, LB_ERROR_REFUSED);
}

/* As the warehouse's list would. */
static void announce(Plant *plant, const LbLotRequest *request)
{
    g_autoptr(GArray) deliveries = lb_delivery_array_new();
    LbDelivery delivery;
    uint32_t added = 0;

    lb_delivery_copy(&delivery, &request->delivery);
    delivery.model = g_strdup(request->model->name);
    g_array_append_val(deliveries, delivery);
    check(plant, lb_ledger_add_receipts(plant->ledger, deliveries, false, &added, &plant->error));
}

static void receive(Plant *plant, uint32_t number)
{
    static const uint32_t sizes[] = {120, 200, 252, 252, 280, 432, 432, 500, 864};
    static const char *const inspectors[] = {"Inspector A", "Inspector C", "Inspector D"};
    const uint32_t from = pick(G_N_ELEMENTS(suppliers));
    g_autofree char *supplier = g_strdup(suppliers[from].name);
    g_autofree char *lot_no = g_strdup_printf("%c%05u", 'A' + (int)from, number);
    g_autofree char *po = g_strdup_printf("PO-%u", 1000 + number / 3);
    g_autofree char *day = lb_time_format(plant->now, "%F");
    LbLotRequest request = {
        {supplier, NULL, lot_no, sizes[pick(G_N_ELEMENTS(sizes))], po, .received = day},
        plant->models[(from + pick(2)) % MODEL_COUNT],
        plant->standard,
        inspectors[pick(G_N_ELEMENTS(inspectors))],
        .at = plant->now};

    announce(plant, &request);
    if (pick(10) == 0)
        order(plant, &request, LB_EVENT_APPROVE_REDUCED);

    g_autoptr(LbLot) lot = lb_ledger_open_lot(plant->ledger, &request, NULL);

    if (lot == NULL) {
        order(plant, &request, LB_EVENT_RESUME);
        lot = lb_ledger_open_lot(plant->ledger, &request, &plant->error);
    }
    check(plant, lot != NULL);
    inspect(plant, lot, suppliers[from].defective * (pick(25) == 0 ? 15 : 1));
    decide(plant, lot);
}

static void load_models(Plant *plant)
{
    g_auto(GStrv) names = lb_catalog_list(LB_CATALOG_MODELS);

    for (size_t i = 0; i < MODEL_COUNT; i++) {
        plant->models[i] = lb_profile_load(names[i], &plant->error);
        check(plant, plant->models[i] != NULL);
    }
    plant->standard = lb_standard_load_for(plant->models[0], &plant->error);
    check(plant, plant->standard != NULL);
}

int main(int argc, char **argv)
{
    static Plant plant;
    const int64_t end = g_get_real_time() - G_TIME_SPAN_HOUR;
    uint32_t n = 0;
    uint32_t seed = 1;

    if (argc < 3 || argc > 4 || g_file_test(argv[1], G_FILE_TEST_EXISTS) ||
        !lb_count_parse(argv[2], 1, 100000, &n, NULL) ||
        (argc == 4 && !lb_count_parse(argv[3], 0, UINT32_MAX, &seed, NULL))) {
        (void)fputs("Usage: generate-ledger NEW_FILE N_LOTS [SEED]\n", stderr);
        return 2;
    }
    g_random_set_seed(seed);
    load_models(&plant);
    plant.ledger = lb_ledger_open(argv[1], LB_LEDGER_CREATE, &plant.error);
    check(&plant, plant.ledger != NULL);
    lb_db_script(&plant.ledger->db, "PRAGMA cache_size = -65536; PRAGMA temp_store = MEMORY");
    for (uint32_t number = 1; number <= n;) {
        g_auto(LbTransaction) transaction = lb_ledger_begin(plant.ledger);

        for (uint32_t i = 0; i < LOTS_IN_A_TRANSACTION && number <= n; i++, number++) {
            plant.now = (LbTime){end - SPAN_US / n * (n - number), OFFSET_S};
            receive(&plant, number);
        }
        check(&plant, lb_ledger_commit(plant.ledger, &transaction, &plant.error));
    }
    lb_ledger_close(plant.ledger);
    return 0;
}
