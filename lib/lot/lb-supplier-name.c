#include "lot/lb-supplier-name.h"

#include "base/lb-text.h"

enum {
    /* In bytes, so that one Han character, which says about as much, weighs three letters. */
    LEAST_STEM = 2,
    LEAST_SHORT_FORM = 4,
    BYTES_FOR_A_SLIP = 5,
    MOST_SLIPS = 2,
};

/* Their words, as they stand once spacing and punctuation are gone. The longer comes first. */
static const char *const legal_words[] = {
    "incorporated", "corporation",  "company",      "limited",  "corp",
    "gmbh",         "ltd",          "llc",          "inc",      "co",
    "股份有限公司", "有限責任公司", "有限责任公司", "有限公司", "股份公司",
    "股公司",       "公司",         "股份",         "股",
};

static bool drop_legal_word(GString *stem)
{
    for (size_t i = 0; i < G_N_ELEMENTS(legal_words); i++) {
        const size_t length = strlen(legal_words[i]);

        if (stem->len >= length + LEAST_STEM && g_str_has_suffix(stem->str, legal_words[i])) {
            g_string_truncate(stem, stem->len - length);
            return true;
        }
    }
    return false;
}

char *lb_supplier_stem(const char *name)
{
    g_autofree char *folded = lb_text_fold(name);
    GString *stem = g_string_new(NULL);

    for (const char *at = folded; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);

        if (g_unichar_isalnum(c) || g_unichar_ismark(c))
            g_string_append_unichar(stem, c);
    }
    while (drop_legal_word(stem))
        continue;
    /* A name of nothing but signs is not the same as every other such name. */
    if (stem->len == 0)
        g_string_replace(g_string_assign(stem, folded), " ", "", 0);
    return g_string_free(stem, FALSE);
}

bool lb_supplier_stems_resemble(const char *a, const char *b)
{
    g_return_val_if_fail(a != NULL && b != NULL, false);

    const size_t shorter = MIN(strlen(a), strlen(b));

    return (shorter >= LEAST_SHORT_FORM && (strstr(a, b) != NULL || strstr(b, a) != NULL)) ||
           lb_text_measure_distance(a, b) <= MIN(shorter / BYTES_FOR_A_SLIP, MOST_SLIPS);
}
