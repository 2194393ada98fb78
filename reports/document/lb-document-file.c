#include "document/lb-document-file.h"

#include "document/lb-document-csv.h"
#include "document/lb-document-pdf.h"
#include "document/lb-document-xlsx.h"

bool lb_document_save(const LbDocument *self, const char *path, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(path != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *name = g_ascii_strdown(path, -1);
    /* Errors are for whoever asked for the report, not for its reader. */
    const LbLanguage own = lb_language_override(lb_wording_get_outer_language(self->wording));
    bool ok = false;

    if (g_str_has_suffix(name, ".xlsx"))
        ok = lb_document_write_xlsx(self, path, error);
    else if (g_str_has_suffix(name, ".pdf"))
        ok = lb_document_write_pdf(self, path, error);
    else if (g_str_has_suffix(name, ".csv") && self->csv_sheet != NULL)
        ok = lb_document_write_csv(self, path, error);
    else
        lb_error_set(error, LB_ERROR_USAGE, _("The name %s must end in %s"), path,
                     self->csv_sheet != NULL ? ".xlsx, .pdf, .csv" : ".xlsx, .pdf");
    lb_language_override(own);
    return ok;
}
