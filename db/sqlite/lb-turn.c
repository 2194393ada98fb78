#include "sqlite/lb-turn.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

struct LbTurn {
    char *path;
    int fd;
};

LbTurn *lb_turn_new(const char *wal_path)
{
    g_return_val_if_fail(wal_path != NULL, NULL);

    const int fd = open(wal_path, O_RDONLY | O_CLOEXEC);

    if (fd < 0)
        return NULL;

    LbTurn *self = g_new(LbTurn, 1);

    *self = (LbTurn){g_strdup(wal_path), fd};
    return self;
}

void lb_turn_free(LbTurn *self)
{
    g_return_if_fail(self != NULL);

    close(self->fd);
    g_free(self->path);
    g_free(self);
}

bool lb_turn_try(LbTurn *self)
{
    g_return_val_if_fail(self != NULL, false);

    return flock(self->fd, LOCK_EX | LOCK_NB) == 0;
}

void lb_turn_end(LbTurn *self)
{
    g_return_if_fail(self != NULL);

    (void)flock(self->fd, LOCK_UN);
}

bool lb_turn_is_in_place(const LbTurn *self)
{
    g_return_val_if_fail(self != NULL, false);

    struct stat opened;
    struct stat named;

    return fstat(self->fd, &opened) == 0 && stat(self->path, &named) == 0 &&
           opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

bool lb_turn_has_backlog(const LbTurn *self)
{
    g_return_val_if_fail(self != NULL, false);

    struct stat status;

    return fstat(self->fd, &status) == 0 && status.st_size > 0;
}
