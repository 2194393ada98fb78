/* Reads a model's profile with everything checked: its keys, its patterns and its standard. */
#pragma once

#include "checklist/lb-standard.h"

/* Pictures that the profile names are read into the model's `text`, so that a copy of that text
 * is the whole profile. The error lists every problem with its line. */
LB_MUST_CHECK LbModel *lb_profile_parse(const char *text, const char *origin, GError **error);
LB_MUST_CHECK LbModel *lb_profile_load(const char *name_or_path, GError **error);

/* The path of a template or a model to start from. The caller frees it. */
LB_MUST_CHECK char *lb_profile_find_start(const char *name_or_path, GError **error);

/* A profile's text under a new name, without what held only for the original. */
LB_MUST_CHECK GString *lb_profile_copy(const char *path, const char *name, GError **error);

/* Checks the text, which came from `origin`, and writes it to the site folder under the model's
 * name. If it differs from the profile of that name, `text` gets the next revision. With
 * `must_be_new`, a name that is taken is refused. So is, with LB_ERROR_AMBIGUOUS, a number such as
 * 1,200 that the file at `origin` does not have. Returns the path, which the caller frees. */
LB_MUST_CHECK char *lb_profile_save(GString *text, const char *origin, bool must_be_new,
                                    GError **error);

/* A warning for each number with two readings by which a lot of this model would be judged. The
 * caller frees the list. */
GStrv lb_profile_list_doubts(const LbModel *model, const LbStandard *standard);
