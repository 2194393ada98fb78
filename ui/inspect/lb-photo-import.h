/* Brings a photo to the ledger's size on another thread. */
#pragma once

#include "session/lb-station.h"

/* One of `photo` and `error` is NULL. `ticket` is as it was given. */
typedef void (*LbPhotoImported)(GObject *owner, uint32_t ticket, GBytes *photo,
                                const GError *error);

#define LB_PHOTO_SUFFIXES "jpg;jpeg;png"

/* `ticket` tells the owner what the photo was for, since things may have moved on by then. */
void lb_photo_import_start(LbStation *station, const char *path, GObject *owner, uint32_t ticket,
                           LbPhotoImported imported);
