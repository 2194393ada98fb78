#include "document/lb-footer.h"

#include "base/lb-text.h"

enum {
    ONE_LINE_COLUMNS = 56, /* What ends well before the middle of an upright page. */
    FEWEST_CHARACTERS = 12,
    MOST_CHARACTERS = 1000,
};

typedef struct {
    LbSetting setting;
    const char *word;
    const char *text; /* May be NULL. */
    size_t shown;     /* Characters. */
} Part;

typedef struct {
    Part parts[2]; /* The number, which gives way first, and the revision. */
    LbFooterFits fits;
    void *data;
} Footer;

uint32_t lb_footer_count_lines(const char *footer, uint32_t columns)
{
    g_return_val_if_fail(footer != NULL, 1);
    g_return_val_if_fail(columns >= 2, 1);

    uint32_t lines = 1;
    uint32_t used = 0;

    for (const char *at = footer; *at != '\0'; at = g_utf8_next_char(at)) {
        const uint32_t width = g_unichar_iswide(g_utf8_get_char(at)) ? 2 : 1;

        used += width;
        if (*at == '\n' || used > columns) {
            lines++;
            used = *at == '\n' ? 0 : width;
        }
    }
    return lines;
}

static char *join(const Footer *footer, const char *separator)
{
    GString *text = g_string_new(NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(footer->parts); i++) {
        const Part *part = &footer->parts[i];

        if (part->text == NULL)
            continue;

        g_autofree char *shown = lb_text_shorten(part->text, part->shown);

        lb_text_append(text, separator, part->word);
        lb_text_append(text, " ", shown);
    }
    return g_string_free(text, FALSE);
}

static char *compose(const Footer *footer)
{
    g_autofree char *line = join(footer, "   ");

    return lb_footer_count_lines(line, ONE_LINE_COLUMNS) == 1 ? g_steal_pointer(&line)
                                                              : join(footer, "\n");
}

static bool has_room(const Footer *footer)
{
    g_autofree char *text = compose(footer);

    return footer->fits(text, footer->data);
}

/* Shows as much of one part as there is room for. */
static void shorten(Footer *footer, Part *part)
{
    size_t enough = FEWEST_CHARACTERS;
    size_t too_many = part->shown;

    while (enough + 1 < too_many) {
        part->shown = (enough + too_many) / 2;
        if (has_room(footer))
            enough = part->shown;
        else
            too_many = part->shown;
    }
    part->shown = enough;
}

char *lb_footer_make(const LbDocument *document, LbFooterFits fits, void *data)
{
    g_return_val_if_fail(document != NULL, NULL);
    g_return_val_if_fail(fits != NULL, NULL);

    LbReportOptions *options = document->options;
    Footer footer = {
        {{LB_SETTING_FORM_NUMBER, document->form_word, options->form_number, MOST_CHARACTERS},
         {LB_SETTING_FORM_REVISION, document->revision_word, options->form_revision,
          MOST_CHARACTERS}},
        fits,
        data};

    for (size_t i = 0; i < G_N_ELEMENTS(footer.parts); i++) {
        Part *part = &footer.parts[i];

        if (!has_room(&footer))
            shorten(&footer, part);
        if (part->text == NULL || (size_t)g_utf8_strlen(part->text, -1) <= part->shown)
            continue;

        g_autofree char *problem = g_strdup_printf(
            _("the foot of a page has room for only its first %u characters. Shorten it"),
            (unsigned)part->shown);

        lb_report_options_warn(options, part->setting, problem);
    }
    return compose(&footer);
}
