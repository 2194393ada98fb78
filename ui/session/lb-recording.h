/* Entries on their way to the disk. A lot belongs to one thread, so the writer keeps a copy of its
 * own, and the session reads back what was written. */
#pragma once

#include "lot/lb-lot.h"
#include "sqlite/lb-ledger.h"

/* The writer's copy of a lot, which it loads when it first needs it. */
typedef struct LbLotCopy LbLotCopy;

LbLotCopy *lb_lot_copy_new(const char *lot_id);
void lb_lot_copy_unref(LbLotCopy *self);

/* What a recording is about, going by its first entry. It outlasts the entries. */
typedef struct {
    LbEntryKind kind;
    uint32_t unit;
    bool answers_appearance;
    bool was_done; /* Nothing more was asked of the unit before. Known once it is written. */
} LbGist;

typedef struct {
    LbLotCopy *copy;
    GPtrArray *entries;
    GPtrArray *photos;
    LbGist gist;
} LbRecording;

/* Takes the entries, of which there must be one at least. `photos` may be NULL. */
void lb_recording_init(LbRecording *self, LbLotCopy *copy, GPtrArray *entries,
                       const GPtrArray *photos);
void lb_recording_clear(LbRecording *self);

const char *lb_recording_get_lot_id(const LbRecording *self);

/* Only on the writer's thread. */
LB_MUST_CHECK bool lb_recording_write(LbRecording *self, LbLedger *ledger, GError **error);
