#include "base/lb-text.h"

#include <errno.h>
#include <stdio.h>

enum {
    LONGEST_COMPARED = 64
};

const char *lb_bilingual_get(const LbBilingual *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    return lb_language_get() == LB_LANGUAGE_CHINESE && self->zh != NULL ? self->zh : self->en;
}

void lb_bilingual_clear(LbBilingual *self)
{
    g_return_if_fail(self != NULL);

    g_clear_pointer(&self->en, g_free);
    g_clear_pointer(&self->zh, g_free);
}

/* White space, and the marks of no width that come along with text copied from a web page. */
static bool is_blank(const char *at)
{
    const gunichar c = g_utf8_get_char(at);

    return g_unichar_isspace(c) || c == 0x200B || c == 0x200E || c == 0x200F || c == 0xFEFF;
}

char *lb_text_trim(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text != NULL ? text : "", -1);
    const char *start = valid;
    const char *end = valid + strlen(valid);

    while (start < end && is_blank(start))
        start = g_utf8_next_char(start);
    while (end > start && is_blank(g_utf8_prev_char(end)))
        end = g_utf8_prev_char(end);
    return g_strndup(start, (size_t)(end - start));
}

char *lb_text_tidy(const char *text)
{
    char *tidy = lb_text_trim(text);
    char *out = tidy;

    for (const char *in = tidy, *next = NULL; *in != '\0'; in = next) {
        next = g_utf8_next_char(in);
        if (!is_blank(in))
            out = (char *)memmove(out, in, (size_t)(next - in)) + (next - in);
        else if (g_unichar_isspace(g_utf8_get_char(in)) && out[-1] != ' ')
            *out++ = ' ';
    }
    *out = '\0';
    return tidy;
}

char *lb_text_fold(const char *text)
{
    g_autofree char *tidy = lb_text_tidy(text);
    g_autofree char *narrow =
        g_str_is_ascii(tidy) ? NULL : g_utf8_normalize(tidy, -1, G_NORMALIZE_NFKC);

    return narrow != NULL ? g_utf8_casefold(narrow, -1) : g_ascii_strdown(tidy, -1);
}

size_t lb_text_measure_distance(const char *a, const char *b)
{
    g_return_val_if_fail(b != NULL, 0);
    g_return_val_if_fail(a != NULL, 0);

    const size_t length = strlen(b);
    g_autofree size_t *row = g_new(size_t, length + 1);

    for (size_t k = 0; k <= length; k++)
        row[k] = k;
    for (size_t i = 0; a[i] != '\0' && i < LONGEST_COMPARED; i++) {
        size_t diagonal = row[0]++;

        for (size_t k = 0; k < length; k++) {
            const size_t replaced = diagonal + (g_ascii_tolower(a[i]) != g_ascii_tolower(b[k]));

            diagonal = row[k + 1];
            row[k + 1] = MIN(replaced, MIN(row[k], diagonal) + 1);
        }
    }
    return row[length];
}

bool lb_text_matches(const char *a, const char *b)
{
    g_autofree char *folded_a = lb_text_fold(a);
    g_autofree char *folded_b = lb_text_fold(b);

    return g_str_equal(folded_a, folded_b);
}

uint32_t lb_text_find(const char *const *names, uint32_t count, const char *name)
{
    g_return_val_if_fail(names != NULL || count == 0, count);

    uint32_t index = 0;

    while (index < count && g_strcmp0(names[index], name) != 0)
        index++;
    return index;
}

bool lb_text_is_blank(const char *text)
{
    g_autofree char *trimmed = lb_text_trim(text);

    return *trimmed == '\0';
}

/* XML, and so a workbook, cannot hold U+FFFE or U+FFFF either. */
static bool is_control(gunichar c, LbTextKind kind)
{
    const bool layout = kind == LB_TEXT_NOTE && (c == '\n' || c == '\t');

    return (g_unichar_iscntrl(c) && !layout) || c == 0xFFFE || c == 0xFFFF;
}

gunichar lb_text_find_control(const char *text, LbTextKind kind)
{
    g_return_val_if_fail(text != NULL && g_utf8_validate(text, -1, NULL), 0);

    for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at)) {
        if (is_control(g_utf8_get_char(at), kind))
            return g_utf8_get_char(at);
    }
    return 0;
}

char *lb_text_replace_controls(const char *text, LbTextKind kind, const char *replacement)
{
    g_return_val_if_fail(text != NULL, NULL);
    g_return_val_if_fail(replacement != NULL, NULL);

    g_autofree char *valid = g_utf8_make_valid(text, -1);

    if (lb_text_find_control(valid, kind) == 0)
        return g_steal_pointer(&valid);

    GString *clean = g_string_new(NULL);

    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        if (is_control(g_utf8_get_char(at), kind))
            g_string_append(clean, replacement);
        else
            g_string_append_unichar(clean, g_utf8_get_char(at));
    }
    return g_string_free(clean, FALSE);
}

char *lb_text_shorten(const char *text, size_t characters)
{
    g_return_val_if_fail(text != NULL, NULL);

    if ((size_t)g_utf8_strlen(text, -1) <= characters)
        return g_strdup(text);

    g_autofree char *start = g_utf8_substring(text, 0, (glong)characters);

    return g_strconcat(start, "…", NULL);
}

bool lb_text_check(const char *text, const char *what, bool required, LbTextKind kind,
                   GError **error)
{
    g_return_val_if_fail(what != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    const uint32_t limit = kind == LB_TEXT_NOTE ? LB_TEXT_NOTE_LIMIT : LB_TEXT_NAME_LIMIT;

    if (text != NULL && !g_utf8_validate(text, -1, NULL))
        return lb_fail(error, LB_ERROR_INVALID, _("%s is not UTF-8 text"), what);
    if (text == NULL || lb_text_is_blank(text))
        return !required || lb_fail(error, LB_ERROR_INVALID, _("%s is missing"), what);
    if ((size_t)g_utf8_strlen(text, -1) > limit)
        return lb_fail(error, LB_ERROR_INVALID, _("%s is longer than %u characters"), what, limit);

    const gunichar control = lb_text_find_control(text, kind);

    return control == 0 || lb_fail(error, LB_ERROR_INVALID,
                                   _("%s holds the control character U+%04X"), what, control);
}

GString *lb_text_read_bytes(const char *path, uint32_t limit_mb, GError **error)
{
    g_return_val_if_fail(path != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    const size_t limit = (size_t)limit_mb << 20;
    g_autoptr(GString) bytes = g_string_new(NULL);
    FILE *file = fopen(path, "rbe");
    int failure = file == NULL ? errno : 0;
    char block[8192];
    size_t n = 0;

    while (file != NULL && bytes->len <= limit && (n = fread(block, 1, sizeof block, file)) > 0)
        g_string_append_len(bytes, block, (gssize)n);
    if (file != NULL) {
        failure = ferror(file) ? errno : 0;
        (void)fclose(file);
    }
    if (failure != 0)
        lb_error_set(error, failure == ENOENT ? LB_ERROR_NOT_FOUND : LB_ERROR_STORAGE,
                     _("Cannot read %s: %s"), path, g_strerror(failure));
    else if (bytes->len > limit)
        lb_error_set(error, LB_ERROR_INVALID, _("%s is larger than the limit of %u MB"), path,
                     limit_mb);
    else
        return g_steal_pointer(&bytes);
    return NULL;
}

const char *lb_text_guess_encoding(const GString *bytes)
{
    g_return_val_if_fail(bytes != NULL, NULL);

    size_t zeros[2] = {0};

    if (g_str_has_prefix(bytes->str, "\xFF\xFE") || g_str_has_prefix(bytes->str, "\xFE\xFF"))
        return "UTF-16";
    /* Without a mark, the zero halves of the ASCII characters give UTF-16 away. */
    for (size_t i = 0; i < bytes->len; i++)
        zeros[i % 2] += bytes->str[i] == '\0';
    if (zeros[0] + zeros[1] > bytes->len / 32)
        return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
    if (g_str_has_prefix(bytes->str, "\xEF\xBB\xBF") ||
        g_utf8_validate_len(bytes->str, bytes->len, NULL))
        return "UTF-8";
    return LB_TEXT_LEGACY_ENCODING;
}

/* The line on which the last of the encodings that were tried gives up. */
static uint32_t find_bad_line(const GString *bytes, size_t converted)
{
    const char *end = NULL;
    uint32_t line = 1;

    g_utf8_validate_len(bytes->str, bytes->len, &end);
    end = MAX(end, bytes->str + MIN(converted, strlen(bytes->str)));
    for (const char *at = bytes->str; at < end; at++)
        line += *at == '\n';
    return line;
}

char *lb_text_decode(const GString *bytes, const char *encoding, const char *path, GError **error)
{
    g_return_val_if_fail(bytes != NULL, NULL);
    g_return_val_if_fail(path != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(GError) problem = NULL;
    size_t converted = 0;
    size_t length = 0;
    g_autofree char *text = g_convert(bytes->str, (gssize)bytes->len, "UTF-8",
                                      encoding != NULL ? encoding : lb_text_guess_encoding(bytes),
                                      &converted, &length, &problem);
    char *out = text;

    if (encoding != NULL &&
        g_error_matches(problem, G_CONVERT_ERROR, G_CONVERT_ERROR_NO_CONVERSION)) {
        lb_error_set(error, LB_ERROR_USAGE, _("“%s” is not an encoding such as GBK or CP1252"),
                     encoding);
        return NULL;
    }
    if (text == NULL || converted != bytes->len || !g_utf8_validate_len(text, length, NULL)) {
        lb_error_set(error, LB_ERROR_INVALID, _("%s:%u: this is not text in %s. Save it as UTF-8"),
                     path, find_bad_line(bytes, converted),
                     encoding != NULL ? encoding : "UTF-8, UTF-16, CP950");
        return NULL;
    }
    for (const char *in = g_str_has_prefix(text, "\xEF\xBB\xBF") ? text + 3 : text; *in != '\0';
         in++) {
        if (*in != '\r')
            *out++ = *in;
        else if (in[1] != '\n')
            *out++ = '\n';
    }
    *out = '\0';
    return g_steal_pointer(&text);
}

char *lb_text_load(const char *path, GError **error)
{
    g_return_val_if_fail(path != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(GString) bytes = lb_text_read_bytes(path, LB_TEXT_PROFILE_LIMIT_MB, error);

    return bytes != NULL ? lb_text_decode(bytes, NULL, path, error) : NULL;
}

void lb_text_append(GString *list, const char *separator, const char *item)
{
    g_return_if_fail(list != NULL);
    g_return_if_fail(separator != NULL);
    g_return_if_fail(item != NULL);

    if (list->len > 0)
        g_string_append(list, separator);
    g_string_append(list, item);
}
