/* Edits a key file, as a form or as text. The form has a field for each key that the file's reader
 * asks for, and shows each problem at its field. Comments survive. It emits "changed". */
#pragma once

#include "profile/lb-key-file.h"
#include "widgets/lb-widgets.h"

#define LB_TYPE_KEY_FORM (lb_key_form_get_type())
G_DECLARE_FINAL_TYPE(LbKeyForm, lb_key_form, LB, KEY_FORM, AdwBin)

typedef GPtrArray *(*LbFieldLister)(const char *text);

/* Starts on another text, which is copied. */
void lb_key_form_load(LbKeyForm *self, const char *text, LbFieldLister list_fields);

/* Replaces the text, as an edit. */
void lb_key_form_replace(LbKeyForm *self, const char *text);

const char *lb_key_form_get_text(LbKeyForm *self);
bool lb_key_form_is_modified(LbKeyForm *self);

/* Shows a reader's error, a line a problem; NULL if there is none. */
void lb_key_form_show_problems(LbKeyForm *self, const GError *error);
