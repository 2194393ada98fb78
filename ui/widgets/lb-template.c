#include "widgets/lb-template.h"

/* Between a context and its text, in a catalogue. */
#define CONTEXT_GLUE "\004"

typedef struct {
    LbTranslate translate;
    GString *out;
    GString *message; /* Inside a translatable element; otherwise NULL. */
    char *context;
} Copy;

static void append_escaped(GString *out, const char *text, gssize length)
{
    g_autofree char *escaped = g_markup_escape_text(text, length);

    g_string_append(out, escaped);
}

static bool is_true(const char *value)
{
    g_autofree char *lower = g_ascii_strdown(value, -1);

    return g_strv_contains((const char *const[]){"yes", "y", "true", "t", "1", NULL}, lower);
}

static void on_start(GMarkupParseContext *parser G_GNUC_UNUSED, const char *element,
                     const char **names, const char **values, void *data,
                     GError **error G_GNUC_UNUSED)
{
    Copy *copy = data;

    g_clear_pointer(&copy->context, g_free);
    g_string_append_printf(copy->out, "<%s", element);
    for (size_t i = 0; names[i] != NULL; i++) {
        if (g_str_equal(names[i], "translatable")) {
            if (is_true(values[i]) && copy->message == NULL)
                copy->message = g_string_new(NULL);
        } else if (g_str_equal(names[i], "context")) {
            copy->context = g_strdup(values[i]);
        } else {
            g_string_append_printf(copy->out, " %s=\"", names[i]);
            append_escaped(copy->out, values[i], -1);
            g_string_append_c(copy->out, '"');
        }
    }
    g_string_append_c(copy->out, '>');
}

static void on_text(GMarkupParseContext *parser G_GNUC_UNUSED, const char *text, gsize length,
                    void *data, GError **error G_GNUC_UNUSED)
{
    const Copy *copy = data;

    if (copy->message != NULL)
        g_string_append_len(copy->message, text, (gssize)length);
    else
        append_escaped(copy->out, text, (gssize)length);
}

static void on_end(GMarkupParseContext *parser G_GNUC_UNUSED, const char *element, void *data,
                   GError **error G_GNUC_UNUSED)
{
    Copy *copy = data;
    g_autoptr(GString) message = g_steal_pointer(&copy->message);

    if (message != NULL) {
        g_autofree char *key = copy->context != NULL
                                   ? g_strconcat(copy->context, CONTEXT_GLUE, message->str, NULL)
                                   : g_strdup(message->str);
        const char *translation = copy->translate(key);

        append_escaped(copy->out, translation != key ? translation : message->str, -1);
    }
    g_string_append_printf(copy->out, "</%s>", element);
}

char *lb_template_translate(const char *xml, LbTranslate translate, GError **error)
{
    g_return_val_if_fail(xml != NULL, NULL);
    g_return_val_if_fail(translate != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    static const GMarkupParser handlers = {on_start, on_end, on_text};
    Copy copy = {translate, g_string_new(NULL)};
    g_autoptr(GMarkupParseContext) parser =
        g_markup_parse_context_new(&handlers, G_MARKUP_TREAT_CDATA_AS_TEXT, &copy, NULL);
    const bool ok = g_markup_parse_context_parse(parser, xml, -1, error) &&
                    g_markup_parse_context_end_parse(parser, error);

    if (copy.message != NULL)
        g_string_free(copy.message, TRUE);
    g_free(copy.context);
    return g_string_free(copy.out, !ok);
}
