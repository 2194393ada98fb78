#include "base/lb-language.h"

#include "base/lb-paths.h"

#define MO_MAGIC 0x950412DEU

/* Words of a .mo file's header. */
enum {
    MO_COUNT = 2,
    MO_ORIGINALS = 3,
    MO_TRANSLATIONS = 4,
};

static LbLanguage process_language = LB_LANGUAGE_ENGLISH;
static _Thread_local LbLanguage thread_language = LB_LANGUAGE_UNSET;

LbLanguage lb_language_from_environment(void)
{
    /* The first answer stands, since the window then sets LANGUAGE for GTK's sake. */
    static LbLanguage found = LB_LANGUAGE_UNSET;

    if (found == LB_LANGUAGE_UNSET)
        found = g_str_has_prefix(g_get_language_names()[0], "zh") ? LB_LANGUAGE_CHINESE
                                                                  : LB_LANGUAGE_ENGLISH;
    return found;
}

void lb_language_set(LbLanguage language)
{
    process_language = language;
}

LbLanguage lb_language_override(LbLanguage language)
{
    const LbLanguage previous = thread_language;

    thread_language = language;
    return previous;
}

LbLanguage lb_language_get(void)
{
    return thread_language != LB_LANGUAGE_UNSET ? thread_language : process_language;
}

/* String `index` of the table whose offset stands in the header's word `table`. */
static char *get_string(char *bytes, size_t length, size_t table, size_t index)
{
    const uint32_t *words = (const void *)bytes;
    const size_t word = words[table] / 4 + 2 * index + 1;

    return word < length / 4 && words[word] < length ? bytes + words[word] : NULL;
}

static void *load_catalogue(void *data G_GNUC_UNUSED)
{
    static char *bytes;
    g_autofree char *path = lb_path_shipped("../locale/zh_TW/LC_MESSAGES/lotbench.mo");
    GHashTable *texts = g_hash_table_new(g_str_hash, g_str_equal);
    size_t length = 0;

    if (!g_file_get_contents(path, &bytes, &length, NULL) || length < 20)
        return texts;

    const uint32_t *header = (const void *)bytes;

    for (size_t i = 0; header[0] == MO_MAGIC && i < header[MO_COUNT]; i++) {
        char *original = get_string(bytes, length, MO_ORIGINALS, i);
        char *translation = get_string(bytes, length, MO_TRANSLATIONS, i);

        if (original == NULL || translation == NULL)
            break;
        if (*original != '\0')
            g_hash_table_insert(texts, original, translation);
    }
    return texts;
}

const char *lb_translate(const char *text)
{
    static GOnce once = G_ONCE_INIT;

    if (lb_language_get() != LB_LANGUAGE_CHINESE)
        return text;

    const char *translation = g_hash_table_lookup(g_once(&once, load_catalogue, NULL), text);

    return translation != NULL ? translation : text;
}
