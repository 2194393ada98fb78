#include "table/lb-zip-xml.h"

#include "table/lb-row.h"

#include <archive.h>
#include <archive_entry.h>

enum {
    BLOCK = 16384,
    LONGEST_WORD = 64,
    DEPTH_LIMIT = 64,
    UNPACKED_LIMIT = LB_TABLE_UNPACKED_LIMIT_MB << 20,
    /* GMarkup keeps a tag or a text whole until it ends. */
    TOKEN_LIMIT = 1 << 20,
};

typedef struct {
    const LbXmlHandler *handler;
    void *data;
    uint32_t depth;
    size_t since_event;
    size_t limit;
    bool refuse_controls; /* XML forbids them, and GMarkup lets them pass. */
} Parse;

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');

    return colon != NULL ? colon + 1 : name;
}

const char *lb_xml_attribute(const char **names, const char **values, const char *wanted)
{
    g_return_val_if_fail(names != NULL && values != NULL, "");
    g_return_val_if_fail(wanted != NULL, "");

    for (size_t i = 0; names[i] != NULL; i++) {
        if (g_str_equal(local_name(names[i]), wanted))
            return values[i];
    }
    return "";
}

static void on_open(GMarkupParseContext *context G_GNUC_UNUSED, const char *element,
                    const char **names, const char **values, void *data, GError **error)
{
    Parse *parse = data;

    parse->since_event = 0;
    if (++parse->depth > DEPTH_LIMIT)
        lb_error_set(error, LB_ERROR_INVALID, _("the workbook is damaged"));
    else if (parse->handler->open != NULL)
        parse->handler->open(local_name(element), names, values, parse->data, error);
}

static void on_close(GMarkupParseContext *context G_GNUC_UNUSED, const char *element, void *data,
                     GError **error)
{
    Parse *parse = data;

    parse->depth--;
    if (parse->handler->close != NULL)
        parse->handler->close(local_name(element), parse->data, error);
}

static void on_text(GMarkupParseContext *context G_GNUC_UNUSED, const char *text, gsize length,
                    void *data, GError **error)
{
    const Parse *parse = data;

    if (parse->handler->text != NULL)
        parse->handler->text(text, length, parse->data, error);
}

static bool fail_too_large(GError **error)
{
    return lb_fail(error, LB_ERROR_INVALID, _("the workbook unpacks to more than %d MB"),
                   LB_TABLE_UNPACKED_LIMIT_MB);
}

static bool has_control(const char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if ((uint8_t)bytes[i] < ' ' && bytes[i] != '\t' && bytes[i] != '\n' && bytes[i] != '\r')
            return true;
    }
    return false;
}

static bool stream(struct archive *zip, Parse *parse, GError **error)
{
    static const GMarkupParser callbacks = {on_open, on_close, on_text, NULL, NULL};
    g_autoptr(GMarkupParseContext) context =
        g_markup_parse_context_new(&callbacks, G_MARKUP_TREAT_CDATA_AS_TEXT, parse, NULL);
    char block[BLOCK];
    size_t total = 0;
    la_ssize_t n = 0;

    while ((n = archive_read_data(zip, block, sizeof block)) > 0) {
        const gssize mark = total == 0 && n >= 3 && memcmp(block, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;

        total += (size_t)n;
        parse->since_event += (size_t)n;
        if (total > parse->limit)
            return fail_too_large(error);
        if (parse->since_event > TOKEN_LIMIT)
            return lb_fail(error, LB_ERROR_INVALID, _("a cell is longer than %d bytes"),
                           LB_TABLE_CELL_LIMIT);
        if (parse->refuse_controls && has_control(block, (size_t)n))
            return lb_fail(error, LB_ERROR_INVALID, _("the workbook is damaged"));
        if (!g_markup_parse_context_parse(context, block + mark, n - mark, error))
            return false;
    }
    if (n < 0)
        return lb_fail(error, LB_ERROR_INVALID, _("the workbook is damaged"));
    return g_markup_parse_context_end_parse(context, error);
}

/* Leaves `zip` at the member's data and returns ARCHIVE_OK, or ARCHIVE_EOF if there is none. */
static int seek_member(struct archive *zip, const GString *archive, const char *member,
                       int64_t *size)
{
    struct archive_entry *entry = NULL;

    archive_read_support_format_zip_seekable(zip);

    int result = archive_read_open_memory(zip, archive->str, archive->len);

    while (result == ARCHIVE_OK || result == ARCHIVE_WARN) {
        result = archive_read_next_header(zip, &entry);
        if (result == ARCHIVE_OK && g_strcmp0(archive_entry_pathname(entry), member) == 0) {
            *size = archive_entry_size(entry);
            break;
        }
    }
    return result;
}

bool lb_zip_xml_read(const GString *archive, const char *member, const LbXmlHandler *handler,
                     void *data, GError **error)
{
    g_return_val_if_fail(archive != NULL, false);
    g_return_val_if_fail(member != NULL, false);
    g_return_val_if_fail(handler != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    struct archive *zip = archive_read_new();
    Parse parse = {.handler = handler, .data = data, .limit = UNPACKED_LIMIT};
    int64_t size = 0;
    const int result = seek_member(zip, archive, member, &size);
    bool ok = true;

    if (size > UNPACKED_LIMIT)
        ok = fail_too_large(error);
    else if (result == ARCHIVE_OK)
        ok = stream(zip, &parse, error);
    else if (result != ARCHIVE_EOF)
        ok = lb_fail(error, LB_ERROR_INVALID, _("the workbook is damaged"));
    archive_read_free(zip);
    return ok;
}

bool lb_zip_xml_mentions(const GString *archive, const char *member, const char *word)
{
    g_return_val_if_fail(archive != NULL, false);
    g_return_val_if_fail(member != NULL, false);
    g_return_val_if_fail(word != NULL && strlen(word) <= LONGEST_WORD, false);

    struct archive *zip = archive_read_new();
    /* Each block follows the end of the one before, since the word may lie across the two. */
    char bytes[LONGEST_WORD + BLOCK] = {0};
    int64_t size = 0;
    const bool present = seek_member(zip, archive, member, &size) == ARCHIVE_OK;
    bool found = false;

    for (la_ssize_t total = 0, n = 0; present && !found && total <= UNPACKED_LIMIT; total += n) {
        n = archive_read_data(zip, bytes + LONGEST_WORD, BLOCK);
        if (n <= 0)
            break;
        found = memmem(bytes, LONGEST_WORD + (size_t)n, word, strlen(word)) != NULL;
        memmove(bytes, bytes + n, LONGEST_WORD);
    }
    archive_read_free(zip);
    return found;
}

bool lb_zip_xml_check(const GString *archive, GError **error)
{
    g_return_val_if_fail(archive != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    static const LbXmlHandler nothing = {NULL, NULL, NULL};
    struct archive *zip = archive_read_new();
    struct archive_entry *entry = NULL;
    size_t parsed = 0;
    bool ok = true;

    archive_read_support_format_zip_seekable(zip);

    int result = archive_read_open_memory(zip, archive->str, archive->len);

    while (ok && result == ARCHIVE_OK &&
           (result = archive_read_next_header(zip, &entry)) == ARCHIVE_OK) {
        Parse parse = {.handler = &nothing, .limit = SIZE_MAX, .refuse_controls = true};

        if (strstr(archive_entry_pathname(entry), ".xml") == NULL)
            continue;
        parsed++;
        ok = stream(zip, &parse, error);
    }
    archive_read_free(zip);
    return ok && ((result == ARCHIVE_EOF && parsed > 0) ||
                  lb_fail(error, LB_ERROR_INVALID, _("the workbook is damaged")));
}
