#include "patterns/lb-glass-png.h"

#include "base/lb-output.h"

#include <cairo.h>
#include <stdio.h>

static uint32_t *get_row(cairo_surface_t *surface, uint32_t y)
{
    return (void *)(cairo_image_surface_get_data(surface) +
                    (size_t)y * (size_t)cairo_image_surface_get_stride(surface));
}

static cairo_status_t collect(void *bytes, const unsigned char *data, unsigned int length)
{
    g_byte_array_append(bytes, data, length);
    return CAIRO_STATUS_SUCCESS;
}

bool lb_glass_png_save(const LbBitmap *bitmap, const char *path, GError **error)
{
    g_return_val_if_fail(bitmap != NULL, false);
    g_return_val_if_fail(path != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(GByteArray) png = g_byte_array_new();
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)bitmap->width, (int)bitmap->height);

    for (uint32_t y = 0; y < bitmap->height; y++) {
        for (uint32_t x = 0; x < bitmap->width; x++)
            get_row(surface, y)[x] = lb_bitmap_get(bitmap, x, y) ? 0xFF000000 : 0xFFFFFFFF;
    }
    cairo_surface_mark_dirty(surface);
    cairo_surface_write_to_png_stream(surface, collect, png);
    cairo_surface_destroy(surface);
    return lb_output_save(path, png->data, png->len, error);
}

/* From the header alone, so that a huge picture is never unpacked. */
static bool is_small_png(const char *path)
{
    FILE *file = fopen(path, "rbe");
    uint32_t header[6] = {0};
    const bool whole = file != NULL && fread(header, sizeof header, 1, file) == 1;

    if (file != NULL)
        (void)fclose(file);
    return whole && memcmp(header, "\x89PNG", 4) == 0 && g_ntohl(header[4]) <= LB_MAX_WIDTH &&
           g_ntohl(header[5]) <= LB_MAX_HEIGHT;
}

char *lb_glass_png_encode(const char *path, GError **error)
{
    g_return_val_if_fail(path != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    cairo_surface_t *source = is_small_png(path) ? cairo_image_surface_create_from_png(path) : NULL;

    if (source == NULL || cairo_surface_status(source) != CAIRO_STATUS_SUCCESS) {
        cairo_surface_destroy(source);
        lb_error_set(error, LB_ERROR_INVALID,
                     _("%s is missing, or is not a PNG of one pixel a dot and at most %d x %d"),
                     path, LB_MAX_WIDTH, LB_MAX_HEIGHT);
        return NULL;
    }

    const uint32_t width = (uint32_t)cairo_image_surface_get_width(source);
    const uint32_t height = (uint32_t)cairo_image_surface_get_height(source);
    cairo_surface_t *flat = cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)width, (int)height);
    cairo_t *cr = cairo_create(flat);
    uint8_t bits[LB_MAX_WIDTH * LB_MAX_HEIGHT / 8] = {0};

    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_paint(cr);
    cairo_set_source_surface(cr, source, 0, 0);
    cairo_paint(cr);
    cairo_destroy(cr);
    cairo_surface_flush(flat);
    for (uint32_t dot = 0; dot < width * height; dot++) {
        const uint32_t pixel = get_row(flat, dot / width)[dot % width];

        if ((pixel >> 16 & 0xFF) + 2 * (pixel >> 8 & 0xFF) + (pixel & 0xFF) < 4 * 128)
            bits[dot / 8] |= (uint8_t)(0x80U >> dot % 8);
    }
    cairo_surface_destroy(flat);
    cairo_surface_destroy(source);

    g_autofree char *encoded = g_base64_encode(bits, (width * height + 7) / 8);

    return g_strdup_printf("%ux%u:%s", width, height, encoded);
}
