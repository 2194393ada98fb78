#include "drawing/lb-lettering.h"

#include <stdbool.h>

#define TRACING_SIZE 1000.0

static const cairo_user_data_key_t original_key;
static const cairo_user_data_key_t tracings_key;

static cairo_status_t trace(cairo_scaled_font_t *font, unsigned long index, cairo_t *cr,
                            cairo_text_extents_t *extents)
{
    const cairo_glyph_t glyph = {index, 0, 0};
    cairo_text_extents_t measured;

    cairo_scale(cr, 1 / TRACING_SIZE, 1 / TRACING_SIZE);
    cairo_set_font_face(
        cr, cairo_font_face_get_user_data(cairo_scaled_font_get_font_face(font), &original_key));
    cairo_set_font_size(cr, TRACING_SIZE);
    cairo_glyph_extents(cr, &glyph, 1, &measured);
    extents->x_advance = measured.x_advance / TRACING_SIZE;
    cairo_glyph_path(cr, &glyph, 1);
    cairo_fill(cr);
    return cairo_status(cr);
}

static void release_face(void *face)
{
    cairo_font_face_destroy(face);
}

static void release_table(void *table)
{
    g_hash_table_unref(table);
}

/* A face that draws the original's outlines. The context keeps it, so that pages share it. NULL if
 * memory runs out. */
static cairo_font_face_t *get_tracing(cairo_t *cr, cairo_font_face_t *original)
{
    GHashTable *tracings = cairo_get_user_data(cr, &tracings_key);

    if (tracings == NULL) {
        tracings = g_hash_table_new_full(NULL, NULL, NULL, release_face);
        if (cairo_set_user_data(cr, &tracings_key, tracings, release_table) !=
            CAIRO_STATUS_SUCCESS) {
            g_hash_table_unref(tracings);
            return NULL;
        }
    }

    cairo_font_face_t *face = g_hash_table_lookup(tracings, original);

    if (face != NULL)
        return face;
    face = cairo_user_font_face_create();
    cairo_user_font_face_set_render_glyph_func(face, trace);
    if (cairo_font_face_set_user_data(face, &original_key, original, release_face) !=
        CAIRO_STATUS_SUCCESS) {
        cairo_font_face_destroy(face);
        return NULL;
    }
    g_hash_table_insert(tracings, cairo_font_face_reference(original), face);
    return face;
}

/* Text that runs leftwards, and the boxes for characters that no font has, are left to Pango. */
static bool is_plain(const PangoGlyphItem *run)
{
    for (int i = 0; i < run->glyphs->num_glyphs; i++) {
        const PangoGlyph glyph = run->glyphs->glyphs[i].glyph;

        if ((glyph & PANGO_GLYPH_UNKNOWN_FLAG) != 0)
            return false;
    }
    return run->item->analysis.level % 2 == 0 && run->item->analysis.font != NULL;
}

static void show_run(cairo_t *cr, const char *text, PangoGlyphItem *run, double x, double y)
{
    cairo_scaled_font_t *font =
        is_plain(run) ? pango_cairo_font_get_scaled_font(PANGO_CAIRO_FONT(run->item->analysis.font))
                      : NULL;
    cairo_font_face_t *face =
        font != NULL ? get_tracing(cr, cairo_scaled_font_get_font_face(font)) : NULL;

    if (face == NULL) {
        cairo_move_to(cr, x, y);
        pango_cairo_show_glyph_item(cr, text, run);
        cairo_new_path(cr);
        return;
    }

    const int n = run->glyphs->num_glyphs;
    g_autofree cairo_glyph_t *glyphs = g_new(cairo_glyph_t, (size_t)n);
    g_autofree cairo_text_cluster_t *clusters = g_new(cairo_text_cluster_t, (size_t)n);
    int n_glyphs = 0;
    int n_clusters = 0;
    PangoGlyphItemIter cluster;
    cairo_matrix_t matrix;

    for (bool more = pango_glyph_item_iter_init_start(&cluster, run, text); more;
         more = pango_glyph_item_iter_next_cluster(&cluster)) {
        const int first = n_glyphs;

        for (int i = cluster.start_glyph; i < cluster.end_glyph; i++) {
            const PangoGlyphInfo *info = &run->glyphs->glyphs[i];

            if (info->glyph != PANGO_GLYPH_EMPTY)
                glyphs[n_glyphs++] =
                    (cairo_glyph_t){info->glyph, x + pango_units_to_double(info->geometry.x_offset),
                                    y + pango_units_to_double(info->geometry.y_offset)};
            x += pango_units_to_double(info->geometry.width);
        }
        clusters[n_clusters++] =
            (cairo_text_cluster_t){cluster.end_index - cluster.start_index, n_glyphs - first};
    }
    cairo_scaled_font_get_font_matrix(font, &matrix);
    cairo_set_font_face(cr, face);
    cairo_set_font_matrix(cr, &matrix);
    /* An ellipsis stands for all the text that it hides, which is more than a glyph may map to. */
    if ((run->item->analysis.flags & PANGO_ANALYSIS_FLAG_IS_ELLIPSIS) != 0)
        cairo_show_glyphs(cr, glyphs, n_glyphs);
    else
        cairo_show_text_glyphs(cr, text + run->item->offset, run->item->length, glyphs, n_glyphs,
                               clusters, n_clusters, 0);
}

void lb_lettering_show(cairo_t *cr, PangoLayout *layout, double x, double y)
{
    g_return_if_fail(cr != NULL);
    g_return_if_fail(PANGO_IS_LAYOUT(layout));

    g_autoptr(PangoLayoutIter) iter = pango_layout_get_iter(layout);

    cairo_save(cr);
    do {
        PangoGlyphItem *run = pango_layout_iter_get_run_readonly(iter);
        PangoRectangle box;

        if (run == NULL)
            continue;
        pango_layout_iter_get_run_extents(iter, NULL, &box);
        show_run(cr, pango_layout_get_text(layout), run, x + pango_units_to_double(box.x),
                 y + pango_units_to_double(pango_layout_iter_get_baseline(iter)));
    } while (pango_layout_iter_next_run(iter));
    cairo_restore(cr);
}
