#include "document/lb-document.h"

#include "base/lb-paths.h"
#include "base/lb-text.h"

LbReportOptions *lb_report_options_new(const LbSettings *settings)
{
    g_return_val_if_fail(settings != NULL, NULL);

    LbReportOptions *self = g_new(LbReportOptions, 1);
    const char *logo = lb_settings_get(settings, LB_SETTING_LOGO);
    g_autofree char *folder = lb_path_config("");

    *self = (LbReportOptions){
        g_strdup(lb_settings_get(settings, LB_SETTING_COMPANY)),
        logo != NULL ? g_canonicalize_filename(logo, folder) : NULL,
        g_strdup(lb_settings_get(settings, LB_SETTING_FORM_NUMBER)),
        g_strdup(lb_settings_get(settings, LB_SETTING_FORM_REVISION)),
        (LbReportLanguage)lb_settings_get_choice(settings, LB_SETTING_REPORT_LANGUAGE),
        g_cancellable_new(),
        0};
    return self;
}

void lb_report_options_free(LbReportOptions *self)
{
    g_return_if_fail(self != NULL);

    g_free(self->company);
    g_free(self->logo);
    g_free(self->form_number);
    g_free(self->form_revision);
    g_object_unref(self->cancellable);
    g_free(self);
}

static void sheet_free(void *data)
{
    LbSheet *sheet = data;

    for (size_t i = 0; i < sheet->pictures->len; i++)
        g_bytes_unref(g_array_index(sheet->pictures, LbPicture, i).bytes);
    g_array_unref(sheet->pictures);
    g_array_unref(sheet->charts);
    g_array_unref(sheet->cells);
    g_array_unref(sheet->heights);
    g_array_unref(sheet->widths);
    g_free(sheet);
}

static LbLanguage first_language(const LbReportOptions *options)
{
    return options->language == LB_REPORT_CHINESE ? LB_LANGUAGE_CHINESE : LB_LANGUAGE_ENGLISH;
}

LbDocument *lb_document_new(LbReportOptions *options)
{
    g_return_val_if_fail(options != NULL, NULL);

    LbDocument *self = g_new0(LbDocument, 1);
    g_autoptr(GString) footer = g_string_new(NULL);

    self->options = options;
    self->sheets = g_ptr_array_new_with_free_func(sheet_free);
    self->strings = g_string_chunk_new(16384);
    self->outer_language = lb_language_override(first_language(options));
    if (options->form_number != NULL)
        g_string_append_printf(footer, "%s %s   ", lb_document_say(self, " ", N_("Form")),
                               options->form_number);
    if (options->form_revision != NULL)
        g_string_append_printf(footer, "%s %s", lb_document_say(self, " ", N_("Revision")),
                               options->form_revision);
    self->footer = lb_document_keep(self, footer->str);
    return self;
}

void lb_document_free(LbDocument *self)
{
    g_return_if_fail(self != NULL);

    lb_language_override(self->outer_language);
    g_ptr_array_unref(self->sheets);
    g_string_chunk_free(self->strings);
    g_free(self);
}

bool lb_document_save(const LbDocument *self, const char *path, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *name = g_ascii_strdown(path, -1);
    /* Errors are for whoever asked for the report, not for its reader. */
    const LbLanguage own = lb_language_override(self->outer_language);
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

bool lb_document_advance(const LbDocument *self, size_t done, size_t of, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_atomic_int_set(&self->options->permille, (int)((uint64_t)done * 1000 / MAX(of, 1)));
    return !g_cancellable_set_error_if_cancelled(self->options->cancellable, error);
}

const char *lb_document_keep(LbDocument *self, const char *text)
{
    g_return_val_if_fail(self != NULL, NULL);

    return text != NULL && *text != '\0' ? g_string_chunk_insert_const(self->strings, text) : NULL;
}

bool lb_document_second_language(LbDocument *self)
{
    g_return_val_if_fail(self != NULL, false);

    if (self->options->language == LB_REPORT_BOTH)
        lb_language_override(LB_LANGUAGE_CHINESE);
    return self->options->language == LB_REPORT_BOTH;
}

const char *lb_document_join_words(LbDocument *self, const char *separator)
{
    g_return_val_if_fail(self != NULL, NULL);

    g_autofree char *first = g_steal_pointer(&self->words[0]);
    g_autofree char *second = g_steal_pointer(&self->words[1]);
    g_autoptr(GString) text = g_string_new(first);

    lb_language_override(first_language(self->options));
    if (!lb_text_is_blank(second) && !g_str_equal(text->str, second))
        lb_text_append(text, separator, second);
    return g_string_chunk_insert_const(self->strings, text->str);
}

const char *lb_document_say(LbDocument *self, const char *separator, const char *text)
{
    g_return_val_if_fail(self != NULL, NULL);

    return LB_SAY(self, separator, g_strdup(_(text)));
}

LbSheet *lb_document_add_sheet(LbDocument *self, const char *name, const double *widths)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(widths != NULL, NULL);

    LbSheet *sheet = g_new0(LbSheet, 1);

    sheet->document = self;
    sheet->name = _(name);
    sheet->widths = g_array_new(FALSE, FALSE, sizeof(double));
    sheet->heights = g_array_new(FALSE, FALSE, sizeof(double));
    sheet->cells = g_array_new(FALSE, FALSE, sizeof(LbCell));
    sheet->pictures = g_array_new(FALSE, FALSE, sizeof(LbPicture));
    sheet->charts = g_array_new(FALSE, FALSE, sizeof(LbSheetChart));
    for (size_t i = 0; widths[i] > 0; i++)
        g_array_append_vals(sheet->widths, &widths[i], 1);
    g_ptr_array_add(self->sheets, sheet);
    return sheet;
}
