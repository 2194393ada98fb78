#include "session/lb-recording.h"

#include "ledger/lb-ledger-lots.h"
#include "ledger/lb-ledger-record.h"
#include "lot/lb-walk.h"

struct LbLotCopy {
    char *id;
    LbLot *lot;
};

LbLotCopy *lb_lot_copy_new(const char *lot_id)
{
    g_return_val_if_fail(lot_id != NULL, NULL);

    LbLotCopy *self = g_rc_box_new0(LbLotCopy);

    self->id = g_strdup(lot_id);
    return self;
}

static void copy_clear(void *data)
{
    LbLotCopy *self = data;

    g_clear_pointer(&self->lot, lb_lot_free);
    g_free(self->id);
}

void lb_lot_copy_unref(LbLotCopy *self)
{
    g_return_if_fail(self != NULL);

    g_rc_box_release_full(self, copy_clear);
}

void lb_recording_init(LbRecording *self, LbLotCopy *copy, GPtrArray *entries,
                       const GPtrArray *photos)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(copy != NULL);
    g_return_if_fail(entries != NULL && entries->len > 0);

    const LbEntry *first = entries->pdata[0];

    *self = (LbRecording){
        g_rc_box_acquire(copy),
        entries,
        g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref),
        {first->kind, first->unit,
         first->kind == LB_ENTRY_ANSWER && g_str_equal(first->step, LB_STEP_APPEARANCE)}};
    for (size_t i = 0; photos != NULL && i < photos->len; i++)
        g_ptr_array_add(self->photos, g_bytes_ref(photos->pdata[i]));
}

void lb_recording_clear(LbRecording *self)
{
    g_return_if_fail(self != NULL);

    g_clear_pointer(&self->copy, lb_lot_copy_unref);
    g_clear_pointer(&self->entries, g_ptr_array_unref);
    g_clear_pointer(&self->photos, g_ptr_array_unref);
}

const char *lb_recording_get_lot_id(const LbRecording *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    return self->copy->id;
}

static bool commit(LbRecording *self, LbLedger *ledger, GError **error)
{
    LbLotCopy *copy = self->copy;

    if (copy->lot == NULL)
        copy->lot = lb_ledger_load_lot(ledger, copy->id, error);
    if (copy->lot == NULL || !lb_ledger_refresh_lot(ledger, copy->lot, error))
        return false;

    const LbUnit *unit = lb_lot_get_unit(copy->lot, self->gist.unit);

    self->gist.was_done = unit != NULL && lb_walk_is_done(copy->lot, unit);
    return lb_ledger_record_all(ledger, copy->lot, self->entries, self->photos, error);
}

bool lb_recording_write(LbRecording *self, LbLedger *ledger, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(ledger != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    if (commit(self, ledger, error))
        return true;
    g_info("Not recorded: %s, unit %u, lot %s", lb_entry_kind_name(self->gist.kind),
           self->gist.unit, self->copy->id);
    g_clear_pointer(&self->copy->lot, lb_lot_free);
    return false;
}
