#include "patterns/lb-pages.h"

#include "lcd/lb-glyph.h"
#include "lot/lb-routine.h"
#include "patterns/lb-pattern.h"

/* One pattern of the step: built in, or text, or a picture. */
typedef struct {
    const LbPattern *pattern;
    const LbCustomPattern *custom;
    const char *text;
    uint32_t n_pages;
} Part;

struct LbPages {
    const LbModel *model;
    char *text;
    GArray *parts;
    uint32_t n_pages;
};

static const LbPattern *const tables[] = {lb_dot_patterns, lb_rom_patterns};

static const LbPattern *find_built_in(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
        for (const LbPattern *pattern = tables[i]; pattern->name != NULL; pattern++) {
            if (g_str_equal(pattern->name, name))
                return pattern;
        }
    }
    return NULL;
}

bool lb_pages_is_built_in(const char *name)
{
    g_return_val_if_fail(name != NULL, false);

    return find_built_in(name) != NULL || g_str_equal(name, LB_PATTERN_TEXT);
}

static bool can_show(const LbModel *model, const LbPattern *pattern)
{
    return (pattern->features == 0 || (pattern->features & model->panel.driver->features) != 0) &&
           (!pattern->needs_backlight || model->has_backlight);
}

GStrv lb_pages_list_patterns(const LbModel *model)
{
    g_return_val_if_fail(model != NULL, NULL);

    g_autoptr(GStrvBuilder) names = g_strv_builder_new();

    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
        for (const LbPattern *pattern = tables[i]; pattern->name != NULL; pattern++) {
            if (can_show(model, pattern))
                g_strv_builder_add(names, pattern->name);
        }
    }
    g_strv_builder_add(names, LB_PATTERN_TEXT);
    for (size_t i = 0; i < model->patterns->len; i++)
        g_strv_builder_add(names, g_array_index(model->patterns, LbCustomPattern, i).name);
    return g_strv_builder_end(names);
}

static bool draw_part(const LbPages *self, const Part *part, uint32_t page, LbFrame *frame,
                      GError **error)
{
    const LbPanel *panel = &self->model->panel;
    uint32_t n_pages = 0;

    lb_frame_init(frame, panel);
    if (part->pattern != NULL) {
        part->pattern->draw(panel, page, frame);
    } else if (part->text != NULL) {
        /* lb_pages_new() has drawn the same text. */
        g_warn_if_fail(lb_text_pattern_draw(panel, part->text, page, frame, &n_pages, NULL));
    } else if (part->custom != NULL && part->custom->dots != NULL) {
        const uint8_t *bits = g_bytes_get_data(part->custom->dots, NULL);

        for (uint32_t dot = 0; dot < panel->width * panel->height; dot++)
            frame->bitmap.dots[dot] = bits[dot / 8] >> (7 - dot % 8) & 1;
    }
    return lb_frame_finish(frame, panel, error);
}

static bool add_part(LbPages *self, const char *name, GError **error)
{
    const LbModel *model = self->model;
    Part part = {.custom = lb_model_find_pattern(model, name), .n_pages = 1};
    const LbPattern *built_in = find_built_in(name);

    if (part.custom != NULL) {
        part.text = part.custom->text;
    } else if (g_str_equal(name, LB_PATTERN_TEXT)) {
        part.text = self->text;
    } else if (built_in != NULL && can_show(model, built_in)) {
        part.pattern = built_in;
        part.n_pages = built_in->count_pages != NULL ? built_in->count_pages(&model->panel) : 1;
    } else {
        g_auto(GStrv) names = lb_pages_list_patterns(model);
        g_autofree char *list = g_strjoinv(", ", names);

        return lb_fail(error, LB_ERROR_NOT_FOUND, _("%s has no pattern “%s”. Its patterns: %s"),
                       model->name, name, list);
    }

    g_autofree LbFrame *trial = part.custom != NULL ? g_new(LbFrame, 1) : NULL;

    if (part.text != NULL &&
        !lb_text_pattern_draw(&model->panel, part.text, 0, NULL, &part.n_pages, error))
        return false;
    if (trial != NULL && !draw_part(self, &part, 0, trial, error))
        return false;
    g_array_append_val(self->parts, part);
    self->n_pages += part.n_pages;
    return true;
}

LbPages *lb_pages_new(const LbModel *model, const char *step, const char *text, GError **error)
{
    g_return_val_if_fail(model != NULL, NULL);
    g_return_val_if_fail(step != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(LbPages) self = g_new0(LbPages, 1);
    g_auto(GStrv) names = lb_step_split(step);
    const char *sample = model->sample_text != NULL ? model->sample_text : model->name;

    self->model = model;
    self->text = g_strdup(text != NULL ? text : sample);
    self->parts = g_array_new(FALSE, FALSE, sizeof(Part));
    if ((model->panel.driver->features & LB_FEATURE_CHARACTERS) == 0 && !lb_glyph_check_font(error))
        return NULL;
    if (names[0] == NULL && !add_part(self, "", error))
        return NULL;
    for (size_t i = 0; names[i] != NULL; i++) {
        if (!add_part(self, names[i], error))
            return NULL;
    }
    return g_steal_pointer(&self);
}

void lb_pages_free(LbPages *self)
{
    g_return_if_fail(self != NULL);

    g_array_unref(self->parts);
    g_free(self->text);
    g_free(self);
}

uint32_t lb_pages_count(const LbPages *self)
{
    g_return_val_if_fail(self != NULL, 0);

    return self->n_pages;
}

/* Turns a page of the step into a page of its part. */
static const Part *find_part(const LbPages *self, uint32_t *page)
{
    const Part *part = &g_array_index(self->parts, Part, 0);

    for (*page %= self->n_pages; *page >= part->n_pages; part++)
        *page -= part->n_pages;
    return part;
}

void lb_pages_draw(const LbPages *self, uint32_t page, LbFrame *frame)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(frame != NULL);

    const Part *part = find_part(self, &page);

    draw_part(self, part, page, frame, NULL);
}

const char *lb_pages_get_title(const LbPages *self, uint32_t page)
{
    g_return_val_if_fail(self != NULL, NULL);

    const Part *part = find_part(self, &page);

    if (part->custom != NULL)
        return lb_bilingual_get(&part->custom->title);
    return part->pattern != NULL ? _(part->pattern->title) : _("Text");
}

const char *lb_pages_get_prompt(const LbPages *self, uint32_t page)
{
    g_return_val_if_fail(self != NULL, NULL);

    const Part *part = find_part(self, &page);

    if (part->custom != NULL)
        return lb_bilingual_get(&part->custom->prompt);
    return part->pattern != NULL ? _(part->pattern->prompt) : _("The text reads as shown.");
}

void lb_pages_count_unshown(const LbModel *model, uint32_t *never_on, uint32_t *never_off)
{
    g_return_if_fail(model != NULL);
    g_return_if_fail(never_on != NULL);
    g_return_if_fail(never_off != NULL);

    const uint32_t n_dots = model->panel.width * model->panel.height;
    g_autofree uint8_t *seen = g_malloc0(n_dots);
    g_autofree LbFrame *frame = g_new(LbFrame, 1);

    for (size_t i = 0; model->sequence[i] != NULL; i++) {
        g_autoptr(LbPages) pages = lb_pages_new(model, model->sequence[i], NULL, NULL);

        for (uint32_t page = 0; pages != NULL && page < pages->n_pages; page++) {
            lb_pages_draw(pages, page, frame);
            for (uint32_t dot = 0; dot < n_dots; dot++)
                seen[dot] |= (uint8_t)(1U << frame->bitmap.dots[dot]);
        }
    }
    *never_on = *never_off = 0;
    for (uint32_t dot = 0; dot < n_dots; dot++) {
        *never_on += (seen[dot] & 2) == 0;
        *never_off += (seen[dot] & 1) == 0;
    }
}

char *lb_pages_describe_coverage(uint32_t never_on, uint32_t never_off)
{
    if (never_on == 0 && never_off == 0)
        return g_strdup(_("The routine shows every dot both on and off."));
    return g_strdup_printf(
        _("The routine never shows %u dots on and %u dots off. Add full-black and full-white."),
        never_on, never_off);
}
