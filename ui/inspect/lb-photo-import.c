#include "inspect/lb-photo-import.h"

#include "drawing/lb-photo.h"

typedef struct {
    char *path;
    uint32_t ticket;
    LbPhotoImported imported;
    GBytes *photo;
} Import;

static bool load(LbLedger *unused G_GNUC_UNUSED, void *data, GError **error)
{
    Import *import = data;

    import->photo = lb_photo_import(import->path, error);
    return import->photo != NULL;
}

static void on_loaded(GObject *owner, void *data, const GError *error)
{
    const Import *import = data;

    import->imported(owner, import->ticket, import->photo, error);
}

static void import_free(void *data)
{
    g_autofree Import *import = data;

    g_clear_pointer(&import->photo, g_bytes_unref);
    g_free(import->path);
}

void lb_photo_import_start(LbStation *station, const char *path, GObject *owner, uint32_t ticket,
                           LbPhotoImported imported)
{
    g_return_if_fail(LB_IS_STATION(station));
    g_return_if_fail(path != NULL);
    g_return_if_fail(imported != NULL);

    static const LbErrand errand = {"Importing a photo", LB_LANE_LOAD_FILE, load, on_loaded,
                                    import_free};
    Import *import = g_new(Import, 1);

    *import = (Import){g_strdup(path), ticket, imported};
    lb_station_run(station, &errand, owner, import);
}
