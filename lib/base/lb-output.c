#include "base/lb-output.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

struct LbOutput {
    char *path;
    char *draft;
    int fd;
};

static bool fail(const char *path, int number, GError **error)
{
    return lb_fail(error, LB_ERROR_STORAGE, _("Cannot write %s: %s"), path, g_strerror(number));
}

LbOutput *lb_output_new(const char *path, GError **error)
{
    g_return_val_if_fail(path != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *draft = g_build_filename(folder, ".lotbench-XXXXXX", NULL);
    GStatBuf status;

    /* Renaming would replace a device, or a file that its owner has protected. */
    if (g_stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        lb_error_set(error, LB_ERROR_STORAGE, _("Cannot write %s: it is not an ordinary file"),
                     path);
        return NULL;
    }

    const bool writable = g_access(path, W_OK) == 0 || errno == ENOENT;
    const int fd = writable ? g_mkstemp_full(draft, O_RDWR | O_CLOEXEC, 0666) : -1;

    if (fd < 0) {
        fail(path, errno, error);
        return NULL;
    }

    LbOutput *self = g_new(LbOutput, 1);

    *self = (LbOutput){g_strdup(path), g_steal_pointer(&draft), fd};
    return self;
}

const char *lb_output_get_draft(const LbOutput *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    return self->draft;
}

bool lb_output_commit(LbOutput *self, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    if (fsync(self->fd) != 0 || g_rename(self->draft, self->path) != 0)
        return fail(self->path, errno, error);
    g_clear_pointer(&self->draft, g_free);

    /* The new name must outlast a power cut too. Not every file system can promise that. */
    g_autofree char *folder = g_path_get_dirname(self->path);
    const int fd = g_open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC, 0);

    if (fd >= 0) {
        (void)fsync(fd);
        close(fd);
    }
    return true;
}

void lb_output_free(LbOutput *self)
{
    g_return_if_fail(self != NULL);

    if (self->draft != NULL)
        g_unlink(self->draft);
    close(self->fd);
    g_free(self->draft);
    g_free(self->path);
    g_free(self);
}

bool lb_output_save(const char *path, const void *contents, size_t length, GError **error)
{
    g_return_val_if_fail(path != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(LbOutput) self = lb_output_new(path, error);

    if (self == NULL)
        return false;
    for (size_t done = 0; done < length;) {
        const ssize_t n = write(self->fd, (const char *)contents + done, length - done);

        if (n < 0 && errno != EINTR)
            return fail(path, errno, error);
        done += (size_t)MAX(n, 0);
    }
    return lb_output_commit(self, error);
}

bool lb_output_make_folder(const char *path, GError **error)
{
    g_return_val_if_fail(path != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autofree char *folder = g_path_get_dirname(path);

    if (g_mkdir_with_parents(folder, 0755) != 0)
        return lb_fail(error, LB_ERROR_STORAGE, _("Cannot create the folder %s: %s"), folder,
                       g_strerror(errno));
    return true;
}
