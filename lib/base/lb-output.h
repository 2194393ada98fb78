/* Output files that appear whole or not at all: they are written beside their place and renamed. */
#pragma once

#include "base/lb-error.h"

typedef struct LbOutput LbOutput;

/* Fails at once, with the cause, if `path` cannot be written. */
LB_MUST_CHECK LbOutput *lb_output_new(const char *path, GError **error);

/* The empty file to write to. Owned by the output. */
const char *lb_output_get_draft(const LbOutput *self);

/* Flushes the draft to the disk and moves it into place. */
LB_MUST_CHECK bool lb_output_commit(LbOutput *self, GError **error);

/* Removes the draft unless it was committed. */
void lb_output_free(LbOutput *self);

/* All of the above for contents that are in memory. */
LB_MUST_CHECK bool lb_output_save(const char *path, const void *contents, size_t length,
                                  GError **error);

/* Creates the folder that holds `path`, with its parents. */
LB_MUST_CHECK bool lb_output_make_folder(const char *path, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbOutput, lb_output_free)
