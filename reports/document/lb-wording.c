#include "document/lb-wording.h"

#include "base/lb-text.h"

struct LbWording {
    LbReportLanguage language;
    LbLanguage outer_language;
    GStringChunk *strings;
    GString *saying; /* The first language's text, while the second's is made. */
};

static LbLanguage first_language(const LbWording *self)
{
    return self->language == LB_REPORT_CHINESE ? LB_LANGUAGE_CHINESE : LB_LANGUAGE_ENGLISH;
}

LbWording *lb_wording_new(LbReportLanguage language)
{
    LbWording *self = g_new0(LbWording, 1);

    self->language = language;
    self->strings = g_string_chunk_new(16384);
    self->outer_language = lb_language_override(first_language(self));
    return self;
}

void lb_wording_free(LbWording *self)
{
    g_return_if_fail(self != NULL);

    lb_language_override(self->outer_language);
    g_string_chunk_free(self->strings);
    g_free(self);
}

bool lb_wording_is_bilingual(const LbWording *self)
{
    g_return_val_if_fail(self != NULL, false);

    return self->language == LB_REPORT_BOTH;
}

LbLanguage lb_wording_get_outer_language(const LbWording *self)
{
    g_return_val_if_fail(self != NULL, LB_LANGUAGE_UNSET);

    return self->outer_language;
}

static const char *keep(LbWording *self, const char *text)
{
    g_autofree char *safe = lb_text_replace_controls(text, LB_TEXT_NOTE, "\uFFFD");

    return g_string_chunk_insert_const(self->strings, safe);
}

const char *lb_wording_keep(LbWording *self, const char *text)
{
    g_return_val_if_fail(self != NULL, NULL);

    return text != NULL && *text != '\0' ? keep(self, text) : NULL;
}

bool lb_wording_begin_saying(LbWording *self, char *first)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(self->saying == NULL, false);

    self->saying = g_string_new(first);
    g_free(first);
    if (lb_wording_is_bilingual(self))
        lb_language_override(LB_LANGUAGE_CHINESE);
    return lb_wording_is_bilingual(self);
}

const char *lb_wording_end_saying(LbWording *self, const char *separator, char *second)
{
    g_return_val_if_fail(self != NULL && self->saying != NULL, "");
    g_return_val_if_fail(separator != NULL, "");

    g_autoptr(GString) text = g_steal_pointer(&self->saying);

    lb_language_override(first_language(self));
    if (!lb_text_is_blank(second) && !g_str_equal(text->str, second))
        lb_text_append(text, separator, second);
    g_free(second);
    return keep(self, text->str);
}

const char *lb_wording_say(LbWording *self, const char *separator, const char *text)
{
    g_return_val_if_fail(self != NULL, "");
    g_return_val_if_fail(text != NULL, "");

    return LB_SAY_PER_LANGUAGE(self, separator, g_strdup(_(text)));
}
