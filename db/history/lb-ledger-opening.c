#include "history/lb-ledger-opening.h"

#include "history/lb-ledger-switching.h"
#include "ledger/lb-ledger-blobs.h"
#include "ledger/lb-ledger-clock.h"
#include "ledger/lb-ledger-lots.h"
#include "ledger/lb-ledger-presentations.h"
#include "ledger/lb-ledger-receipts.h"
#include "ledger/lb-ledger-suppliers.h"
#include "lot/lb-goods.h"
#include "sqlite/lb-ledger-private.h"

static bool copy_delivery(const LbLotRequest *request, LbDelivery *delivery, GError **error)
{
    const char *const texts[] = {request->delivery.supplier, request->delivery.lot_no,
                                 request->delivery.po, request->delivery.receipt_no,
                                 request->delivery.date_code};

    lb_delivery_copy(delivery, &request->delivery);
    g_free(delivery->model);
    delivery->model = g_strdup(request->model->name);
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        if (texts[i] != NULL && !g_utf8_validate(texts[i], -1, NULL))
            return lb_fail(error, LB_ERROR_INVALID, _("%s is not UTF-8 text"), _("The delivery"));
    }
    if (request->resubmits != NULL && request->another_delivery)
        return lb_fail(error, LB_ERROR_INVALID,
                       _("A lot is either a resubmission or another delivery, not both"));
    return lb_delivery_check(delivery, error) &&
           lb_text_check(request->inspector, _("The inspector's name"), true, LB_TEXT_NAME, error);
}

bool lb_lot_request_check(const LbLotRequest *request, GError **error)
{
    g_return_val_if_fail(request != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_auto(LbDelivery) delivery = {0};

    return copy_delivery(request, &delivery, error);
}

static LbLot *load_original(LbLedger *self, const LbLot *lot, const char *id, GError **error)
{
    g_autoptr(LbLot) original = lb_ledger_load_lot(self, id, error);

    if (original == NULL)
        return NULL;

    g_autofree char *family = lb_ledger_find_family(self, lot->delivery.supplier);
    g_autofree char *original_family = lb_ledger_find_family(self, original->delivery.supplier);

    if (!lb_lot_may_be_resubmitted(original))
        lb_error_set(
            error, LB_ERROR_REFUSED,
            _("Only a rejected lot, or one that was closed with a hold for its defects, can "
              "be resubmitted. Lot %s is not one"),
            original->delivery.lot_no);
    else if (!g_str_equal(family, original_family) ||
             !g_str_equal(lot->delivery.model, original->delivery.model))
        lb_error_set(error, LB_ERROR_REFUSED, _("Lot %s was %s from %s, so this is another lot"),
                     original->delivery.lot_no, original->delivery.model,
                     original->delivery.supplier);
    else
        return g_steal_pointer(&original);
    return NULL;
}

/* The day, the bench and a count. "." sorts just after "-". */
static char *next_report_no(LbLedger *self, const LbLot *lot)
{
    g_autofree char *day = lb_time_format(lot->opened, "%y%m%d");
    g_autofree char *stem = g_strdup_printf("%s%s-%s", self->practice ? "P" : "", day, self->bench);

    return g_strdup_printf(
        "%s-%02" PRId64, stem,
        1 + lb_db_get_int(&self->db,
                          "SELECT count(*) FROM lot WHERE report_no > ?1 AND report_no < ?1 || '.'",
                          LB_VALUES(LB_TEXT(stem))));
}

static void store_plan(LbLedger *self, const LbLot *lot, uint32_t rank)
{
    const LbPlan *plan = &lot->plans[rank];

    for (uint32_t i = 0; i < plan->n_stages; i++)
        lb_db_run(&self->db,
                  "INSERT INTO plan (lot, rank, stage, class, severity, aql, letter, "
                  "plan_letter, n, ac, re) VALUES (?, ?, ?, ?, ?, ?, char(?), char(?), ?, ?, ?)",
                  LB_VALUES(LB_TEXT(lot->id), LB_INT(rank), LB_INT(i + 1),
                            LB_TEXT(lot->standard->classes[rank].id),
                            LB_TEXT(lb_severity_name(plan->severity)),
                            LB_TEXT(lb_aql_name(plan->aql)), LB_INT(plan->letter),
                            LB_INT(plan->plan_letter), LB_INT(plan->stages[i].n),
                            LB_INT(plan->stages[i].ac), LB_INT(plan->stages[i].re)));
}

static void store_lot(LbLedger *self, LbLot *lot)
{
    LbDelivery *delivery = &lot->delivery;
    g_autofree char *typed = delivery->supplier;
    g_autofree char *profile =
        lb_ledger_store_blob(self, lot->model->text, strlen(lot->model->text));
    g_autofree char *standard =
        lb_ledger_store_blob(self, lot->standard->text, strlen(lot->standard->text));

    delivery->supplier = lb_ledger_store_supplier(self, typed);
    lot->supplier_key = lb_supplier_key(delivery->supplier);

    g_autofree char *receipt = lb_ledger_match_receipt(self, delivery);

    lot->bench = g_strdup(self->bench);
    lot->report_no = next_report_no(self, lot);
    lb_db_run(
        &self->db,
        "INSERT INTO lot (id, bench, report_no, supplier_key, supplier, model, lot_no, size, po, "
        "receipt_no, date_code, received, receipt, resubmits, profile, standard, seed, who, "
        "at_us, offset_s, rules, scheme, another_delivery) "
        "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        LB_VALUES(LB_TEXT(lot->id), LB_TEXT(lot->bench), LB_TEXT(lot->report_no),
                  LB_TEXT(lot->supplier_key), LB_TEXT(delivery->supplier), LB_TEXT(delivery->model),
                  LB_TEXT(delivery->lot_no), LB_INT(delivery->size), LB_TEXT(delivery->po),
                  LB_TEXT(delivery->receipt_no), LB_TEXT(delivery->date_code),
                  LB_TEXT(delivery->received), LB_TEXT(receipt), LB_TEXT(lot->resubmits),
                  LB_TEXT(profile), LB_TEXT(standard), LB_INT(lot->seed), LB_TEXT(lot->opened_by),
                  LB_INT(lot->opened.utc_us), LB_INT(lot->opened.offset_s),
                  LB_INT(lot->rulebook->version), LB_TEXT(lb_scheme_name(lot->scheme)),
                  LB_INT(lot->another_delivery ? 1 : LB_UNSET)));
    lb_db_run(&self->db, "INSERT INTO lot_number VALUES (squeeze(?), ?)",
              LB_VALUES(LB_TEXT(delivery->lot_no), LB_TEXT(lot->id)));
    lb_db_run(&self->db, "INSERT INTO open_lot VALUES (?)", LB_VALUES(LB_TEXT(lot->id)));
    for (uint32_t i = 0; i < lot->standard->n_classes; i++)
        store_plan(self, lot, i);
}

/* A UUID of version 7: the time in milliseconds, then 74 random bits. A lot's summaries are filed
 * by its id, so lots of one period share their pages. No rule may rely on this order. */
static char *make_id(LbTime at)
{
    g_autofree char *random = g_uuid_string_random();
    const uint64_t ms = (uint64_t)(at.utc_us / 1000);

    return g_strdup_printf("%08x-%04x-7%s", (uint32_t)(ms >> 16), (uint32_t)(ms & 0xFFFF),
                           random + strlen("00000000-0000-4"));
}

LbLot *lb_ledger_open_lot(LbLedger *self, const LbLotRequest *request, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(request != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(LbLot) lot = g_new0(LbLot, 1);
    LbSeverity severities[LB_CLASS_LIMIT];

    if (!copy_delivery(request, &lot->delivery, error))
        return NULL;
    lot->opened_by = lb_text_trim(request->inspector);
    lot->opened = request->at.utc_us != 0 ? request->at : lb_time_now();
    lot->id = make_id(lot->opened);
    lot->another_delivery = request->another_delivery;
    lot->rulebook = lb_rulebook_get_latest();
    lot->scheme = LB_SCHEME_Z14;
    lot->practice = self->practice;
    /* 48 bits, which JSON and a spreadsheet hold exactly. */
    lot->seed =
        request->seed != 0 ? request->seed : (uint64_t)g_random_int() << 16 ^ g_random_int();
    lot->model = lb_model_ref(request->model);
    lot->standard = lb_standard_ref(request->standard);

    g_auto(LbTransaction) transaction = lb_ledger_begin(self);
    g_autoptr(LbLot) original =
        request->resubmits != NULL ? load_original(self, lot, request->resubmits, error) : NULL;

    if (request->resubmits != NULL && original == NULL)
        return NULL;
    lot->resubmits = original != NULL ? g_strdup(original->id) : NULL;
    if (!lb_ledger_get_severities(self, lot, severities, error))
        return NULL;
    lot->rulebook->plan(lot->standard, lot->delivery.size, severities, lot->plans);
    if (request->at.utc_us == 0)
        lb_ledger_note_time(self, lot->opened);
    store_lot(self, lot);
    lb_lot_start(lot);
    if ((original != NULL && !lb_delivery_fits_original(&lot->delivery, &original->delivery) &&
         !lb_ledger_hold_for(self, lot, original, LB_MOTIVE_UNLIKE_ORIGINAL, error)) ||
        !lb_ledger_compare_presentations(self, lot, error) ||
        !lb_ledger_commit(self, &transaction, error))
        return NULL;
    g_info("Opened lot %s", lot->report_no);
    return g_steal_pointer(&lot);
}
