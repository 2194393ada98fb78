#include "document/lb-xlsx-text.h"

#include "base/lb-text.h"

enum {
    CELL_LIMIT = 32767
};

size_t lb_xlsx_text_measure(const char *text)
{
    g_return_val_if_fail(text != NULL, 0);

    size_t length = 0;

    for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at))
        length += g_utf8_get_char(at) > 0xFFFF ? 2 : 1;
    return length;
}

/* Excel reads _x0041_ in a string as "A", so its underscore is written that way too. */
static char *escape_underscores(const char *text)
{
    if (strstr(text, "_x") == NULL)
        return g_strdup(text);

    g_autoptr(GRegex) escape = g_regex_new("_(?=x[0-9A-Fa-f]{4}_)", 0, 0, NULL);

    return g_regex_replace_literal(escape, text, -1, 0, "_x005F_", 0, NULL);
}

char *lb_xlsx_text_escape(const char *text)
{
    g_return_val_if_fail(text != NULL, NULL);

    g_autofree char *whole = escape_underscores(text);

    if (lb_xlsx_text_measure(whole) <= CELL_LIMIT)
        return g_steal_pointer(&whole);

    /* Neither escapes nor UTF-16 more than double a length. */
    g_autofree char *start = lb_text_shorten(text, CELL_LIMIT / 2);

    return escape_underscores(start);
}

char *lb_xlsx_text_escape_margin(const char *text, uint32_t points)
{
    g_autofree char *plain = escape_underscores(text != NULL ? text : "");
    GString *escaped = g_string_new(NULL);

    /* The space keeps a digit out of the size. */
    g_string_printf(escaped, "&%u ", points);
    for (const char *at = plain; *at != '\0'; at++) {
        g_string_append_c(escaped, *at);
        if (*at != '&')
            continue;
        g_string_append_c(escaped, '&');
        /* Doubling is enough for Excel. But libxlsxwriter still finds a picture in &&G and
         * &&[Picture], and 1.1.4 then frees the text twice; openpyxl finds a section in &&L, &&C
         * and &&R. Saying the size again parts the ampersand from the letter. */
        if (at[1] != '\0' && strchr("G[LCR", at[1]) != NULL)
            g_string_append_printf(escaped, "&%u", points);
    }
    return g_string_free(escaped, FALSE);
}
