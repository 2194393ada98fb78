#include "ledger/lb-ledger-record.h"

#include "ledger/lb-ledger-add.h"
#include "ledger/lb-ledger-blobs.h"
#include "ledger/lb-ledger-lots.h"
#include "ledger/lb-ledger-presentations.h"
#include "lot/lb-goods.h"
#include "lot/lb-lot-check.h"
#include "sqlite/lb-db.h"
#include "sqlite/lb-ledger-private.h"
#include "sqlite/lb-transaction.h"

static bool has_results(const LbUnit *unit)
{
    return unit->answered != 0 || unit->failed != 0 || lb_unit_count(unit, LB_ENTRY_FINDING) > 0 ||
           unit->test_open;
}

/* Before the first entry of each unit in a file. */
static bool clear_unit(LbLedger *self, LbLot *lot, uint32_t number, const LbImport *import,
                       GError **error)
{
    const LbUnit *unit = lb_lot_get_unit(lot, number);
    const bool only_undecided = unit->undecided != 0 && unit->failed == 0;

    if (!has_results(unit))
        return true;
    if (import->reason == NULL && !only_undecided)
        return lb_fail(error, LB_ERROR_REFUSED,
                       _("Unit %u already has results. Give --replace REASON to correct them"),
                       number);

    g_autoptr(LbEntry) retest = lb_entry_new(LB_ENTRY_RETEST, number, NULL, import->reason);

    retest->motive = import->reason != NULL ? LB_MOTIVE_NONE : LB_MOTIVE_UNDECIDED;
    retest->who = g_strdup(import->who);
    retest->source = LB_SOURCE_IMPORTED;
    return lb_ledger_add(self, lot, &retest, error);
}

typedef struct {
    GPtrArray *entries;
    const GPtrArray *photos;
} Batch;

static bool add_batch(LbLedger *self, LbLot *lot, void *data, GError **error)
{
    const Batch *batch = data;

    for (size_t i = 0; batch->photos != NULL && i < batch->photos->len; i++)
        g_free(lb_ledger_store_blob(self, g_bytes_get_data(batch->photos->pdata[i], NULL),
                                    g_bytes_get_size(batch->photos->pdata[i])));
    for (size_t i = 0; i < batch->entries->len; i++) {
        if (!lb_ledger_add(self, lot, (LbEntry **)&batch->entries->pdata[i], error))
            return false;
    }
    return true;
}

typedef struct {
    GPtrArray *entries;
    const LbImport *import;
    uint32_t units;
} File;

static bool add_file(LbLedger *self, LbLot *lot, void *data, GError **error)
{
    File *file = data;
    g_autofree bool *seen = g_new0(bool, lot->n_drawn + 1);

    if (!lb_lot_check_open(lot, error))
        return false;
    for (size_t i = 0; i < file->entries->len; i++) {
        LbEntry **entry = (LbEntry **)&file->entries->pdata[i];
        const uint32_t line = (*entry)->line;
        const uint32_t unit = (*entry)->unit;
        const bool first = !seen[unit];

        (*entry)->who = g_strdup(file->import->who);
        seen[unit] = true;
        file->units += first;
        if ((first && !clear_unit(self, lot, unit, file->import, error)) ||
            !lb_ledger_add(self, lot, entry, error)) {
            g_prefix_error(error, "%s:%u: ", file->import->path, line);
            return false;
        }
    }
    return true;
}

typedef bool (*Adder)(LbLedger *self, LbLot *lot, void *data, GError **error);

/* Catches up with other writers, and commits all that `add` adds or leaves the lot as it was. */
static bool record(LbLedger *self, LbLot *lot, Adder add, void *data, GError **error)
{
    g_auto(LbTransaction) transaction = lb_ledger_begin(self);

    if (!lb_ledger_refresh_lot(self, lot, error))
        return false;

    const size_t before = lot->entries->len;
    const uint32_t holds = lb_lot_weigh_defects(lot);
    g_autofree char *seal = g_strdup(lot->seal);

    if (add(self, lot, data, error) && lb_db_check(&self->db, error) &&
        (lb_lot_weigh_defects(lot) == holds || lb_ledger_compare_presentations(self, lot, error)) &&
        lb_ledger_refresh_lot(self, lot, error) && lb_ledger_commit(self, &transaction, error))
        return true;
    lb_lot_rewind(lot, before);
    g_free(lot->seal);
    lot->seal = g_steal_pointer(&seal);
    return false;
}

bool lb_ledger_record_all(LbLedger *self, LbLot *lot, GPtrArray *entries, const GPtrArray *photos,
                          GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    return record(self, lot, add_batch, &(Batch){entries, photos}, error);
}

bool lb_ledger_record(LbLedger *self, LbLot *lot, LbEntry *entry, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(lot != NULL, false);
    g_return_val_if_fail(entry != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(GPtrArray) entries = lb_entry_array_new();

    g_ptr_array_add(entries, entry);
    return lb_ledger_record_all(self, lot, entries, NULL, error);
}

bool lb_ledger_record_file(LbLedger *self, LbLot *lot, GPtrArray *entries, const LbImport *import,
                           uint32_t *units, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(lot != NULL, false);
    g_return_val_if_fail(entries != NULL, false);
    g_return_val_if_fail(import != NULL, false);
    g_return_val_if_fail(units != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    File file = {entries, import};
    const bool ok = record(self, lot, add_file, &file, error);

    *units = file.units;
    return ok;
}

bool lb_ledger_close_lot(LbLedger *self, LbLot *lot, const char *who, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    LbEntry *entry = lb_entry_new(LB_ENTRY_CLOSING, 0, NULL, NULL);

    entry->who = g_strdup(who);
    if (!lb_ledger_record(self, lot, entry, error))
        return false;
    g_info("Closed lot %s: %s", lot->report_no, lb_verdict_name(lb_lot_get_verdict(lot)));
    return true;
}
