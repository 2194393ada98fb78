#include "profile/lb-ini.h"

enum {
    MAX_PROBLEMS = 50
};

/* A line that opens a group (`key` is NULL) or sets a key. */
typedef struct {
    char *group;
    char *key;
    char *value;
    uint32_t number;
    bool used;
} Line;

typedef struct {
    uint32_t line;
    char *text;
} Problem;

struct LbIni {
    char *origin;
    char *group;
    GPtrArray *lines;
    GHashTable *index; /* From "group\nkey" to Line. */
    GArray *problems;
    GPtrArray *fields;
    GHashTable *asked; /* From "group\nkey" to its field, and "\ngroup" for an absent group. */
};

static void line_free(void *data)
{
    Line *line = data;

    g_free(line->group);
    g_free(line->key);
    g_free(line->value);
    g_free(line);
}

static void field_free(void *data)
{
    LbIniField *field = data;

    g_free(field->group);
    g_free(field->key);
    g_free(field->choices);
    g_free(field->fallback);
    g_free(field);
}

static LbIniField *ask(LbIni *self, const char *key, const char *fallback)
{
    g_autofree char *name = g_strconcat(self->group, "\n", key, NULL);
    LbIniField *field = g_hash_table_lookup(self->asked, name);

    if (field == NULL) {
        field = g_new0(LbIniField, 1);
        field->group = g_strdup(self->group);
        field->key = g_strdup(key);
        g_ptr_array_add(self->fields, field);
        g_hash_table_insert(self->asked, g_steal_pointer(&name), field);
    }
    if (field->fallback == NULL)
        field->fallback = g_strdup(fallback);
    return field;
}

GPtrArray *lb_ini_list_fields(const LbIni *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    return g_ptr_array_ref(self->fields);
}

bool lb_ini_next_value(const LbIni *self, size_t *cursor, LbIniValue *value)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(cursor != NULL, false);
    g_return_val_if_fail(value != NULL, false);

    while (*cursor < self->lines->len) {
        const Line *line = self->lines->pdata[(*cursor)++];

        if (line->key != NULL) {
            *value = (LbIniValue){line->number, line->group, line->key, line->value};
            return true;
        }
    }
    return false;
}

static void problem_clear(void *data)
{
    g_free(((Problem *)data)->text);
}

static void add_problem(LbIni *self, uint32_t line, char *text)
{
    const Problem problem = {line, text};

    if (self->problems->len < MAX_PROBLEMS)
        g_array_append_val(self->problems, problem);
    else
        g_free(text);
}

static Line *find(const LbIni *self, const char *key)
{
    g_autofree char *name = g_strconcat(self->group, "\n", key, NULL);

    return g_hash_table_lookup(self->index, name);
}

static void add_line(LbIni *self, uint32_t number, const char *key, const char *value)
{
    const Line *earlier = find(self, key);

    if (earlier != NULL) {
        add_problem(self, number,
                    g_strdup_printf(_("“%s” already stands on line %u"),
                                    key != NULL ? key : self->group, earlier->number));
        return;
    }

    Line *line = g_new(Line, 1);

    *line = (Line){g_strdup(self->group), g_strdup(key), lb_text_trim(value), number, false};
    g_ptr_array_add(self->lines, line);
    g_hash_table_insert(self->index, g_strconcat(self->group, "\n", key, NULL), line);
}

/* GKeyFile reports no line numbers and lets a repeated key win silently, so it is given one line
 * at a time. */
static void parse_line(LbIni *self, uint32_t number, const char *text)
{
    g_autoptr(GKeyFile) parser = g_key_file_new();
    g_autofree char *data = g_strconcat(*text == '[' ? "" : "[-]\n", text, NULL);

    if (!g_key_file_load_from_data(parser, data, strlen(data), G_KEY_FILE_KEEP_TRANSLATIONS,
                                   NULL)) {
        add_problem(self, number, g_strdup(_("expected [group], key = value or # comment")));
    } else if (*text == '[') {
        g_autofree char *group = g_key_file_get_start_group(parser);

        g_free(self->group);
        self->group = lb_text_trim(group);
        add_line(self, number, NULL, NULL);
    } else if (*self->group == '\0') {
        add_problem(self, number, g_strdup(_("a key stands before the first [group]")));
    } else {
        g_auto(GStrv) keys = g_key_file_get_keys(parser, "-", NULL, NULL);
        g_autofree char *value = g_key_file_get_value(parser, "-", keys[0], NULL);

        add_line(self, number, keys[0], value);
    }
}

LbIni *lb_ini_new(const char *text, const char *origin)
{
    g_return_val_if_fail(text != NULL, NULL);
    g_return_val_if_fail(origin != NULL, NULL);

    LbIni *self = g_new0(LbIni, 1);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);

    self->origin = g_strdup(origin);
    self->group = g_strdup("");
    self->lines = g_ptr_array_new_with_free_func(line_free);
    self->index = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    self->fields = g_ptr_array_new_with_free_func(field_free);
    self->asked = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    self->problems = g_array_new(FALSE, FALSE, sizeof(Problem));
    g_array_set_clear_func(self->problems, problem_clear);
    for (uint32_t i = 0; lines[i] != NULL; i++) {
        g_autofree char *line = lb_text_trim(lines[i]);

        if (*line != '\0' && *line != '#' && *line != ';')
            parse_line(self, i + 1, line);
    }
    return self;
}

void lb_ini_free(LbIni *self)
{
    g_return_if_fail(self != NULL);

    g_hash_table_unref(self->asked);
    g_ptr_array_unref(self->fields);
    g_hash_table_unref(self->index);
    g_ptr_array_unref(self->lines);
    g_array_unref(self->problems);
    g_free(self->group);
    g_free(self->origin);
    g_free(self);
}

bool lb_ini_enter(LbIni *self, const char *group)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(group != NULL, false);

    g_free(self->group);
    self->group = g_strdup(group);

    Line *line = find(self, NULL);

    if (line != NULL)
        line->used = true;
    else
        g_hash_table_add(self->asked, g_strconcat("\n", group, NULL));
    return line != NULL;
}

const char *lb_ini_next(LbIni *self, const char *kind, size_t *cursor)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(cursor != NULL, NULL);
    g_return_val_if_fail(kind != NULL, NULL);

    while (*cursor < self->lines->len) {
        const Line *line = self->lines->pdata[(*cursor)++];

        if (line->key == NULL && g_str_has_prefix(line->group, kind) &&
            line->group[strlen(kind)] == ' ') {
            lb_ini_enter(self, line->group);
            return line->group + strlen(kind) + 1;
        }
    }
    return NULL;
}

/* Habits from other kinds of file, which here become part of the value. */
static const char *hint_at_habit(const Line *line)
{
    if (line != NULL && strstr(line->value, " #") != NULL)
        return _(". Put a comment on a line of its own");
    return line != NULL && *line->value == '"' ? _(". Leave out the quotation marks") : "";
}

void lb_ini_complain(LbIni *self, const char *key, const char *format, ...)
{
    g_return_if_fail(self != NULL);

    const Line *line = find(self, key) != NULL ? find(self, key) : find(self, NULL);
    va_list arguments;

    va_start(arguments, format);

    g_autofree char *text = g_strdup_vprintf(format, arguments);

    va_end(arguments);
    add_problem(self, line != NULL ? line->number : 1,
                g_strdup_printf("[%s]%s%s: %s%s", self->group, key != NULL ? " " : "",
                                key != NULL ? key : "", text, hint_at_habit(line)));
}

void lb_ini_take_error(LbIni *self, const char *key, GError **error)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(error != NULL);

    if (*error != NULL)
        lb_ini_complain(self, key, "%s", (*error)->message);
    g_clear_error(error);
}

void lb_ini_require(LbIni *self, ...)
{
    g_return_if_fail(self != NULL);

    const char *key = NULL;
    va_list keys;

    va_start(keys, self);
    while ((key = va_arg(keys, const char *)) != NULL) {
        if (lb_ini_get(self, key, NULL) == NULL)
            lb_ini_complain(self, key, _("this key is required. Add it"));
    }
    va_end(keys);
}

void lb_ini_check_format(LbIni *self, uint32_t known)
{
    g_return_if_fail(self != NULL);

    if (lb_ini_get_count(self, "format", 1, UINT32_MAX, 1) > known)
        lb_ini_complain(self, "format", _("the file is for a newer Lotbench"));
}

const char *lb_ini_get(LbIni *self, const char *key, const char *fallback)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(key != NULL, NULL);

    Line *line = find(self, key);

    ask(self, key, fallback);
    if (line == NULL)
        return fallback;
    line->used = true;
    return *line->value != '\0' ? line->value : fallback;
}

LbBilingual lb_ini_get_bilingual(LbIni *self, const char *key, const char *fallback)
{
    g_return_val_if_fail(self != NULL, (LbBilingual){0});
    g_return_val_if_fail(key != NULL, (LbBilingual){0});

    g_autofree char *chinese = g_strconcat(key, "[zh_TW]", NULL);

    return (LbBilingual){g_strdup(lb_ini_get(self, key, fallback)),
                         g_strdup(lb_ini_get(self, chinese, NULL))};
}

GStrv lb_ini_get_list(LbIni *self, const char *key, const char *fallback)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(fallback != NULL, NULL);

    g_auto(GStrv) parts = g_strsplit(lb_ini_get(self, key, fallback), ";", -1);
    g_autoptr(GStrvBuilder) list = g_strv_builder_new();

    for (size_t i = 0; parts[i] != NULL; i++) {
        if (*g_strstrip(parts[i]) != '\0')
            g_strv_builder_add(list, parts[i]);
    }
    return g_strv_builder_end(list);
}

uint32_t lb_ini_get_count(LbIni *self, const char *key, uint32_t min, uint32_t max,
                          uint32_t fallback)
{
    g_return_val_if_fail(self != NULL, 0);
    g_return_val_if_fail(min <= max, 0);

    const char *text = lb_ini_get(self, key, NULL);
    GError *error = NULL;
    uint32_t value = fallback;

    if (fallback >= min && fallback <= max)
        ask(self, key, lb_decimal_format(fallback, 0).text);
    if (text != NULL && !lb_count_parse(text, min, max, &value, &error))
        lb_ini_take_error(self, key, &error);
    return value;
}

int64_t lb_ini_get_decimal(LbIni *self, const char *key)
{
    g_return_val_if_fail(self != NULL, LB_UNSET);

    const char *text = lb_ini_get(self, key, NULL);
    GError *error = NULL;
    int64_t value = 0;

    if (text != NULL && lb_decimal_parse_stored(text, NULL, &value, &error))
        return value;
    lb_ini_take_error(self, key, &error);
    return LB_UNSET;
}

int64_t lb_ini_get_amount(LbIni *self, const char *key)
{
    g_return_val_if_fail(self != NULL, LB_UNSET);

    const int64_t value = lb_ini_get_decimal(self, key);

    if (value == LB_UNSET || value >= 0)
        return value;
    lb_ini_complain(self, key, _("it must not be below 0"));
    return LB_UNSET;
}

void lb_ini_get_pair(LbIni *self, const char *key, int64_t pair[2])
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(pair != NULL);

    const char *text = lb_ini_get(self, key, NULL);
    int64_t values[2] = {0};

    if (text == NULL)
        return;

    g_auto(GStrv) parts = g_regex_split_simple("[xX×]", text, 0, 0);

    if (g_strv_length(parts) == 2 && lb_decimal_parse_stored(parts[0], NULL, &values[0], NULL) &&
        lb_decimal_parse_stored(parts[1], NULL, &values[1], NULL) && values[0] > 0 &&
        values[1] > 0) {
        pair[0] = values[0];
        pair[1] = values[1];
    } else {
        lb_ini_complain(self, key, _("“%s” is not two sizes above 0, as in 20 x 4"), text);
    }
}

uint32_t lb_ini_get_choice(LbIni *self, const char *key, const char *choices, uint32_t fallback)
{
    g_return_val_if_fail(self != NULL, 0);
    g_return_val_if_fail(choices != NULL, 0);

    const char *text = lb_ini_get(self, key, NULL);
    g_auto(GStrv) names = g_strsplit(choices, ";", -1);

    LbIniField *field = ask(self, key, fallback < g_strv_length(names) ? names[fallback] : NULL);

    if (field->choices == NULL)
        field->choices = g_strdup(choices);
    if (text == NULL)
        return fallback;
    for (uint32_t i = 0; names[i] != NULL; i++) {
        if (lb_text_matches(text, names[i]))
            return i;
    }

    g_autofree char *list = g_strjoinv(", ", names);

    lb_ini_complain(self, key, _("“%s” is not one of %s"), text, list);
    return fallback;
}

bool lb_ini_get_flag(LbIni *self, const char *key, bool fallback)
{
    g_return_val_if_fail(self != NULL, false);

    return lb_ini_get_choice(self, key, "false;true", fallback) == 1;
}

static int compare_problems(const void *a, const void *b)
{
    const Problem *first = a;
    const Problem *second = b;

    return (first->line > second->line) - (first->line < second->line);
}

/* Suggests the nearest of the names that were asked for at this place. */
static char *describe_unknown(const LbIni *self, const Line *line)
{
    g_autofree char *prefix = g_strconcat(line->key != NULL ? line->group : "", "\n", NULL);
    const char *name = line->key != NULL ? line->key : line->group;
    const char *nearest = NULL;
    size_t least = 2 + strlen(name) / 3;
    GString *text = g_string_new(NULL);
    GHashTableIter wanted;
    void *entry = NULL;

    g_hash_table_iter_init(&wanted, self->asked);
    while (g_hash_table_iter_next(&wanted, &entry, NULL)) {
        if (!g_str_has_prefix(entry, prefix))
            continue;

        const char *candidate = (const char *)entry + strlen(prefix);
        const size_t distance = lb_text_measure_distance(name, candidate);

        if (distance < least ||
            (distance == least && nearest != NULL && strcmp(candidate, nearest) < 0)) {
            least = distance;
            nearest = candidate;
        }
    }
    if (line->key != NULL)
        g_string_printf(text, _("[%s] %s: unknown key. "), line->group, line->key);
    else
        g_string_printf(text, _("[%s]: unknown group. "), line->group);
    if (nearest != NULL)
        g_string_append_printf(text, _("Did you mean “%s”?"), nearest);
    else
        g_string_append(text, _("Remove it, or see the list of keys in the manual"));
    return g_string_free(text, FALSE);
}

bool lb_ini_finish(LbIni *self, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(GString) message = g_string_new(NULL);
    bool known_group = false;

    for (size_t i = 0; i < self->lines->len; i++) {
        const Line *line = self->lines->pdata[i];

        if (line->key == NULL)
            known_group = line->used;
        if (!line->used && (line->key == NULL || known_group) && self->problems->len < MAX_PROBLEMS)
            add_problem(self, line->number, describe_unknown(self, line));
    }
    g_array_sort(self->problems, compare_problems);
    for (size_t i = 0; i < self->problems->len; i++) {
        const Problem *problem = &g_array_index(self->problems, Problem, i);

        g_string_append_printf(message, "%s%s:%u: %s", i > 0 ? "\n" : "", self->origin,
                               problem->line, problem->text);
    }
    if (self->problems->len == MAX_PROBLEMS)
        g_string_append_printf(message, _("\n%s: only the first %d problems are listed"),
                               self->origin, MAX_PROBLEMS);
    return message->len == 0 || lb_fail(error, LB_ERROR_INVALID, "%s", message->str);
}
