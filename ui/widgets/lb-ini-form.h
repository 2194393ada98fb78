/* Edits a key file, as a form or as text. The form has a field for each key that the file's reader
 * asks for, and shows each problem at its field. Comments survive. It emits "changed". */
#pragma once

#include "profile/lb-ini.h"
#include "widgets/lb-widgets.h"

#define LB_TYPE_INI_FORM (lb_ini_form_get_type())
G_DECLARE_FINAL_TYPE(LbIniForm, lb_ini_form, LB, INI_FORM, AdwBin)

typedef GPtrArray *(*LbFieldLister)(const char *text);

/* Starts on another text, which is copied. */
void lb_ini_form_load(LbIniForm *self, const char *text, LbFieldLister list_fields);

/* Replaces the text, as an edit. */
void lb_ini_form_replace(LbIniForm *self, const char *text);

const char *lb_ini_form_get_text(LbIniForm *self);
bool lb_ini_form_is_modified(LbIniForm *self);

/* The text before any edit, or NULL. */
const char *lb_ini_form_get_loaded(LbIniForm *self);

/* Shows a reader's error, a line a problem; NULL if there is none. */
void lb_ini_form_show_problems(LbIniForm *self, const GError *error);
