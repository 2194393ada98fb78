#include "profile/lb-ini-text.h"

#include "base/lb-text.h"

/* Offsets into the text. */
typedef struct {
    bool has_group;
    size_t group_start;
    size_t group_end; /* After its last key. */
    bool has_key;
    size_t key_start;
    size_t value_start;
    size_t key_end; /* Before the line break. */
} Place;

static char *group_name(const char *line)
{
    g_autofree char *trimmed = lb_text_trim(line);

    if (*trimmed != '[' || !g_str_has_suffix(trimmed, "]"))
        return NULL;
    return g_strstrip(g_strndup(trimmed + 1, strlen(trimmed) - 2));
}

static Place locate(const char *text, const char *group, const char *key)
{
    Place place = {0};
    bool inside = false;

    for (size_t start = 0, next = 0; text[start] != '\0'; start = next) {
        const size_t length = strcspn(text + start, "\n");
        g_autofree char *line = g_strndup(text + start, length);
        g_autofree char *name = group_name(line);
        char *equals = strchr(line, '=');

        next = start + length + (text[start + length] == '\n');
        if (name != NULL) {
            inside = !place.has_group && g_str_equal(name, group);
            if (inside)
                place = (Place){.has_group = true, .group_start = start, .group_end = next};
        } else if (inside && equals != NULL && strchr("#;", line[strspn(line, " \t")]) == NULL) {
            const size_t value = (size_t)(equals - line) + 1 + strspn(equals + 1, " \t");

            *equals = '\0';
            place.group_end = next;
            if (!place.has_key && g_strcmp0(g_strstrip(line), key) == 0)
                place = (Place){true,  place.group_start, next,          true,
                                start, start + value,     start + length};
        }
    }
    return place;
}

char *lb_ini_text_get(const char *text, const char *group, const char *key)
{
    g_return_val_if_fail(text != NULL, NULL);
    g_return_val_if_fail(group != NULL, NULL);
    g_return_val_if_fail(key != NULL, NULL);

    const Place place = locate(text, group, key);

    if (!place.has_key)
        return NULL;
    return g_strstrip(g_strndup(text + place.value_start, place.key_end - place.value_start));
}

bool lb_ini_text_has_group(const char *text, const char *group)
{
    g_return_val_if_fail(text != NULL, false);
    g_return_val_if_fail(group != NULL, false);

    return locate(text, group, NULL).has_group;
}

static void end_line(GString *text)
{
    if (text->len > 0 && text->str[text->len - 1] != '\n')
        g_string_append_c(text, '\n');
}

static void add_group(GString *text, const char *group)
{
    if (!lb_ini_text_has_group(text->str, group))
        g_string_append_printf(text, "%s[%s]\n",
                               text->len == 0 || g_str_has_suffix(text->str, "\n\n") ? "" : "\n",
                               group);
}

static void remove_if_empty(GString *text, const char *group)
{
    const Place place = locate(text->str, group, NULL);
    const size_t length = place.group_end - place.group_start;

    if (strcspn(text->str + place.group_start, "\n") + 1 == length)
        g_string_erase(text, (gssize)place.group_start, (gssize)length);
}

void lb_ini_text_set(GString *text, const char *group, const char *key, const char *value)
{
    g_return_if_fail(text != NULL);
    g_return_if_fail(group != NULL);
    g_return_if_fail(key != NULL);

    g_autofree char *one_line = g_strdelimit(lb_text_trim(value), "\r\n", ' ');

    end_line(text);
    if (*one_line != '\0')
        add_group(text, group);

    const Place place = locate(text->str, group, key);

    if (place.has_key && *one_line == '\0') {
        g_string_erase(text, (gssize)place.key_start,
                       (gssize)(place.key_end + 1 - place.key_start));
        remove_if_empty(text, group);
    } else if (place.has_key) {
        g_string_erase(text, (gssize)place.value_start,
                       (gssize)(place.key_end - place.value_start));
        g_string_insert(text, (gssize)place.value_start, one_line);
    } else if (*one_line != '\0') {
        g_autofree char *line = g_strdup_printf("%s = %s\n", key, one_line);

        g_string_insert(text, (gssize)place.group_end, line);
    }
}
