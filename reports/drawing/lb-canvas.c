#include "drawing/lb-canvas.h"

#include "base/lb-output.h"

#include <cairo-pdf.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

PangoLayout *lb_canvas_lay_out(cairo_t *cr, const char *text, double size, bool bold, double width,
                               PangoAlignment alignment, bool one_line)
{
    g_return_val_if_fail(cr != NULL, NULL);
    g_return_val_if_fail(text != NULL, NULL);

    PangoLayout *layout = pango_cairo_create_layout(cr);
    PangoFontDescription *font = pango_font_description_from_string("Noto Sans CJK TC,sans-serif");

    pango_font_description_set_absolute_size(font, size * PANGO_SCALE);
    pango_font_description_set_weight(font, bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_context_set_round_glyph_positions(pango_layout_get_context(layout), FALSE);
    pango_layout_set_font_description(layout, font);
    pango_font_description_free(font);
    pango_layout_set_width(layout, pango_units_from_double(MAX(width, 1)));
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    pango_layout_set_ellipsize(layout, one_line ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE);
    pango_layout_set_single_paragraph_mode(layout, one_line);
    pango_layout_set_alignment(layout, alignment);
    pango_layout_set_line_spacing(layout, 0.86F);
    pango_layout_set_text(layout, text, -1);
    return layout;
}

double lb_canvas_height_of(PangoLayout *layout)
{
    g_return_val_if_fail(layout != NULL, 0);

    int height = 0;

    pango_layout_get_size(layout, NULL, &height);
    return pango_units_to_double(height);
}

void lb_canvas_text(cairo_t *cr, const char *text, double size, bool bold, PangoAlignment alignment,
                    LbBox box)
{
    g_return_if_fail(cr != NULL);

    g_autoptr(PangoLayout) layout =
        lb_canvas_lay_out(cr, text, size, bold, box.width, alignment, true);

    cairo_move_to(cr, box.x, box.y + (box.height - lb_canvas_height_of(layout)) / 2);
    pango_cairo_show_layout(cr, layout);
    cairo_new_path(cr);
}

void lb_canvas_set_rgb(cairo_t *cr, uint32_t rgb, double alpha)
{
    g_return_if_fail(cr != NULL);

    cairo_set_source_rgba(cr, (rgb >> 16 & 0xFF) / 255.0, (rgb >> 8 & 0xFF) / 255.0,
                          (rgb & 0xFF) / 255.0, alpha);
}

static cairo_status_t collect(void *bytes, const unsigned char *data, unsigned int length)
{
    g_byte_array_append(bytes, data, length);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_t *take_surface(cairo_surface_t *surface)
{
    cairo_t *cr = cairo_create(surface);

    cairo_surface_destroy(surface);
    return cr;
}

cairo_t *lb_canvas_new_pdf(GByteArray *bytes, double width, double height)
{
    g_return_val_if_fail(bytes != NULL, NULL);

    return take_surface(cairo_pdf_surface_create_for_stream(collect, bytes, width, height));
}

/* cairo 1.16 loses 768 bytes for each CJK font that it embeds. Only this call is excused, so that a
 * surface or a context of our own is still missed. */
static void finish(cairo_surface_t *surface)
{
#ifdef __SANITIZE_ADDRESS__
    __lsan_disable();
#endif
    cairo_surface_finish(surface);
#ifdef __SANITIZE_ADDRESS__
    __lsan_enable();
#endif
}

bool lb_canvas_save_pdf(cairo_t *cr, const GByteArray *bytes, const char *path, GError **error)
{
    g_return_val_if_fail(cr != NULL, false);
    g_return_val_if_fail(bytes != NULL, false);
    g_return_val_if_fail(path != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    cairo_status_t status = cairo_status(cr);

    finish(cairo_get_target(cr));
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_status(cairo_get_target(cr));
    cairo_destroy(cr);
    if (status != CAIRO_STATUS_SUCCESS)
        return lb_fail(error, LB_ERROR_STORAGE, _("Cannot write %s: %s"), path,
                       cairo_status_to_string(status));
    return lb_output_save(path, bytes->data, bytes->len, error);
}

cairo_t *lb_canvas_new_image(uint32_t width, uint32_t height)
{
    cairo_t *cr =
        take_surface(cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)width, (int)height));

    lb_canvas_set_rgb(cr, 0xFFFFFF, 1);
    cairo_paint(cr);
    return cr;
}

GBytes *lb_canvas_take_png(cairo_t *cr)
{
    g_return_val_if_fail(cr != NULL, NULL);

    GByteArray *bytes = g_byte_array_new();
    const cairo_status_t status =
        cairo_surface_write_to_png_stream(cairo_get_target(cr), collect, bytes);

    if (status != CAIRO_STATUS_SUCCESS)
        g_warning("Cannot make a PNG: %s", cairo_status_to_string(status));
    cairo_destroy(cr);
    return g_byte_array_free_to_bytes(bytes);
}
