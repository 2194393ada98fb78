#include "drawing/lb-photo.h"

#include "base/lb-text.h"

#include <gdk-pixbuf/gdk-pixbuf.h>

enum {
    JPEG_MARK = 0xFF,
    JPEG_SCAN = 0xDA,
};

typedef struct {
    int long_side; /* 0 stops after the header. */
    int width;
    int height;
} Load;

static bool is_too_large(const Load *load)
{
    return (int64_t)load->width * load->height > (int64_t)LB_PHOTO_MEGAPIXEL_LIMIT * 1000000;
}

static void on_size(GdkPixbufLoader *loader, int width, int height, void *data)
{
    Load *load = data;
    const int64_t longest = MAX(width, height);

    load->width = width;
    load->height = height;
    if (load->long_side == 0 || is_too_large(load))
        gdk_pixbuf_loader_set_size(loader, 0, 0);
    else if (longest > load->long_side)
        gdk_pixbuf_loader_set_size(loader, (int)MAX((int64_t)width * load->long_side / longest, 1),
                                   (int)MAX((int64_t)height * load->long_side / longest, 1));
}

/* Only the two loaders that are meant, whatever else is installed. */
static GdkPixbuf *decode(const void *bytes, size_t length, Load *load)
{
    const bool png = length > 4 && memcmp(bytes, "\x89PNG", 4) == 0;
    g_autoptr(GdkPixbufLoader) loader = gdk_pixbuf_loader_new_with_type(png ? "png" : "jpeg", NULL);

    if (loader == NULL)
        return NULL;
    g_signal_connect(loader, "size-prepared", G_CALLBACK(on_size), load);

    const bool written = length > 0 && gdk_pixbuf_loader_write(loader, bytes, length, NULL);

    if (!gdk_pixbuf_loader_close(loader, NULL) || !written ||
        gdk_pixbuf_loader_get_pixbuf(loader) == NULL)
        return NULL;
    return g_object_ref(gdk_pixbuf_loader_get_pixbuf(loader));
}

/* The loaders take a file that was cut short, and leave the rest of the picture blank. A JPEG's
 * thumbnail has an end mark of its own, so the search starts at the picture's data. */
static bool has_its_end(const GString *file)
{
    const uint8_t *bytes = (const uint8_t *)file->str;
    size_t at = 2;

    if (bytes[0] != JPEG_MARK)
        return memmem(bytes, file->len, "IEND", 4) != NULL;
    while (at + 4 <= file->len && bytes[at] == JPEG_MARK && bytes[at + 1] != JPEG_SCAN)
        at += bytes[at + 1] == JPEG_MARK ? 1 : 2 + ((size_t)bytes[at + 2] << 8 | bytes[at + 3]);
    return at < file->len && memmem(bytes + at, file->len - at, "\xFF\xD9", 2) != NULL;
}

GBytes *lb_photo_import(const char *path, GError **error)
{
    g_return_val_if_fail(path != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(GString) file = lb_text_read_bytes(path, LB_PHOTO_FILE_LIMIT_MB, error);
    Load load = {.long_side = LB_PHOTO_LONG_SIDE};

    if (file == NULL)
        return NULL;

    g_autoptr(GdkPixbuf) decoded = decode(file->str, file->len, &load);

    if (is_too_large(&load)) {
        lb_error_set(error, LB_ERROR_INVALID, _("%s has more than the limit of %d megapixels"),
                     path, LB_PHOTO_MEGAPIXEL_LIMIT);
        return NULL;
    }
    if (decoded == NULL || !has_its_end(file)) {
        lb_error_set(error, LB_ERROR_INVALID, _("%s is not a whole JPEG or PNG picture"), path);
        return NULL;
    }

    g_autoptr(GdkPixbuf) upright = gdk_pixbuf_apply_embedded_orientation(decoded);
    g_autoptr(GdkPixbuf) flat = gdk_pixbuf_composite_color_simple(
        upright, gdk_pixbuf_get_width(upright), gdk_pixbuf_get_height(upright), GDK_INTERP_NEAREST,
        255, 8, 0xFFFFFF, 0xFFFFFF);
    char *jpeg = NULL;
    size_t length = 0;

    /* A workbook sizes a picture by its density, and 96 is the one that it leaves alone. */
    if (!gdk_pixbuf_save_to_buffer(flat, &jpeg, &length, "jpeg", error, "quality", "85", "x-dpi",
                                   "96", "y-dpi", "96", NULL))
        return NULL;
    return g_bytes_new_take(jpeg, length);
}

bool lb_photo_measure(GBytes *bytes, uint32_t pixels[2])
{
    g_return_val_if_fail(bytes != NULL, false);
    g_return_val_if_fail(pixels != NULL, false);

    Load load = {0};
    g_autoptr(GdkPixbuf) none =
        decode(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), &load);

    pixels[0] = (uint32_t)load.width;
    pixels[1] = (uint32_t)load.height;
    return load.width > 0 && load.height > 0;
}

static void unref_bytes(void *bytes)
{
    g_bytes_unref(bytes);
}

void lb_photo_paint(cairo_t *cr, GBytes *bytes, LbBox box)
{
    g_return_if_fail(cr != NULL);
    g_return_if_fail(bytes != NULL);

    const uint8_t *data = g_bytes_get_data(bytes, NULL);
    Load load = {.long_side = LB_PHOTO_LONG_SIDE};
    g_autoptr(GdkPixbuf) pixbuf = decode(data, g_bytes_get_size(bytes), &load);

    if (pixbuf == NULL) {
        g_warning("A picture cannot be decoded, and is left out");
        return;
    }

    const size_t width = (size_t)gdk_pixbuf_get_width(pixbuf);
    const size_t height = (size_t)gdk_pixbuf_get_height(pixbuf);
    const size_t channels = (size_t)gdk_pixbuf_get_n_channels(pixbuf);
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)width, (int)height);

    for (size_t y = 0; y < height; y++) {
        const uint8_t *from =
            gdk_pixbuf_read_pixels(pixbuf) + y * (size_t)gdk_pixbuf_get_rowstride(pixbuf);
        uint32_t *to = (void *)(cairo_image_surface_get_data(surface) +
                                y * (size_t)cairo_image_surface_get_stride(surface));

        for (size_t x = 0; x < width; x++, from += channels)
            to[x] = 0xFF000000U | (uint32_t)from[0] << 16 | (uint32_t)from[1] << 8 | from[2];
    }
    cairo_surface_mark_dirty(surface);
    /* A PDF then holds the JPEG as it is. */
    if (data[0] == JPEG_MARK)
        cairo_surface_set_mime_data(surface, CAIRO_MIME_TYPE_JPEG, data, g_bytes_get_size(bytes),
                                    unref_bytes, g_bytes_ref(bytes));
    cairo_save(cr);
    cairo_translate(cr, box.x, box.y);
    cairo_scale(cr, box.width / (double)width, box.height / (double)height);
    cairo_set_source_surface(cr, surface, 0, 0);
    cairo_paint(cr);
    cairo_restore(cr);
    cairo_surface_destroy(surface);
}
