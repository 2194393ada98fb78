#include "document/lb-document.h"

static void sheet_free(void *sheet)
{
    lb_sheet_free(sheet);
}

LbDocument *lb_document_new(LbReportOptions *options)
{
    g_return_val_if_fail(options != NULL, NULL);

    LbDocument *self = g_new0(LbDocument, 1);

    self->options = options;
    self->wording = lb_wording_new(options->language);
    self->sheets = g_ptr_array_new_with_free_func(sheet_free);
    self->form_word = lb_wording_say(self->wording, " ", N_("Form"));
    self->revision_word = lb_wording_say(self->wording, " ", N_("Revision"));
    return self;
}

void lb_document_free(LbDocument *self)
{
    g_return_if_fail(self != NULL);

    g_ptr_array_unref(self->sheets);
    lb_wording_free(self->wording);
    g_free(self);
}

LbSheet *lb_document_add_sheet(LbDocument *self, const char *name, const double *widths)
{
    g_return_val_if_fail(self != NULL, NULL);

    LbSheet *sheet = lb_sheet_new(self->wording, name, widths);

    g_ptr_array_add(self->sheets, sheet);
    return sheet;
}

bool lb_document_advance(const LbDocument *self, size_t done, size_t of, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_atomic_int_set(&self->options->permille, (int)((uint64_t)done * 1000 / MAX(of, 1)));
    return !g_cancellable_set_error_if_cancelled(self->options->cancellable, error);
}
