#include "faulty-disk.h"

#include <sqlite3.h>
#include <stdbool.h>
#include <string.h>

enum {
    SECTOR = 512,
    INDEX_REGIONS = 8,
};

/* NULL bytes mean that there is no such file. */
typedef struct {
    GByteArray *seen;
    GByteArray *flushed;
} Node;

typedef struct {
    sqlite3_file base;
    Node *node;
    void *index[INDEX_REGIONS]; /* The -shm file, which only one connection uses at a time. */
} File;

static struct {
    sqlite3_vfs vfs;
    GHashTable *nodes;
    Fault fault;
    uint32_t operations;
    uint32_t strikes_at;
    uint32_t temporaries;
} disk;

static GByteArray *new_bytes(void)
{
    return (GByteArray *)g_array_new(FALSE, TRUE, 1);
}

static void assign(GByteArray **to, const GByteArray *from)
{
    g_clear_pointer(to, g_byte_array_unref);
    if (from != NULL)
        *to = g_byte_array_append(new_bytes(), from->data, from->len);
}

static void node_free(void *data)
{
    Node *node = data;

    assign(&node->seen, NULL);
    assign(&node->flushed, NULL);
    g_free(node);
}

static Node *find(const char *name)
{
    if (!g_hash_table_contains(disk.nodes, name))
        g_hash_table_insert(disk.nodes, g_strdup(name), g_new0(Node, 1));
    return g_hash_table_lookup(disk.nodes, name);
}

static int operate(bool grows)
{
    const uint32_t number = disk.operations++;

    if (number < disk.strikes_at)
        return SQLITE_OK;
    if (disk.fault == FAULT_FULL)
        return grows ? SQLITE_FULL : SQLITE_OK;
    return disk.fault == FAULT_POWER_LOSS || number == disk.strikes_at ? SQLITE_IOERR : SQLITE_OK;
}

static Node *node_of(sqlite3_file *file)
{
    return ((File *)file)->node;
}

static int file_read(sqlite3_file *file, void *into, int length, sqlite3_int64 offset)
{
    const GByteArray *bytes = node_of(file)->seen;
    const int64_t there = CLAMP(bytes->len - offset, 0, length);

    memset(into, 0, (size_t)length);
    if (there > 0)
        memcpy(into, bytes->data + offset, (size_t)there);
    return there == length ? SQLITE_OK : SQLITE_IOERR_SHORT_READ;
}

static int file_write(sqlite3_file *file, const void *from, int length, sqlite3_int64 offset)
{
    GByteArray *bytes = node_of(file)->seen;
    const int result = operate(offset + length > bytes->len);

    if (result == SQLITE_OK) {
        g_byte_array_set_size(bytes, (guint)MAX(bytes->len, offset + length));
        memcpy(bytes->data + offset, from, (size_t)length);
    }
    return result;
}

static int file_truncate(sqlite3_file *file, sqlite3_int64 size)
{
    const int result = operate(false);

    if (result == SQLITE_OK)
        g_byte_array_set_size(node_of(file)->seen, (guint)size);
    return result;
}

static int file_sync(sqlite3_file *file, int flags G_GNUC_UNUSED)
{
    const int result = operate(false);

    if (result == SQLITE_OK)
        assign(&node_of(file)->flushed, node_of(file)->seen);
    return result;
}

static int file_size(sqlite3_file *file, sqlite3_int64 *size)
{
    *size = node_of(file)->seen->len;
    return SQLITE_OK;
}

/* For closing, and for the device's promises, of which it makes none. */
static int file_zero(sqlite3_file *file G_GNUC_UNUSED)
{
    return 0;
}

static int file_lock(sqlite3_file *file G_GNUC_UNUSED, int level G_GNUC_UNUSED)
{
    return SQLITE_OK;
}

static int file_is_reserved(sqlite3_file *file G_GNUC_UNUSED, int *reserved)
{
    *reserved = 0;
    return SQLITE_OK;
}

static int file_control(sqlite3_file *file G_GNUC_UNUSED, int operation G_GNUC_UNUSED,
                        void *argument G_GNUC_UNUSED)
{
    return SQLITE_NOTFOUND;
}

static int file_sector(sqlite3_file *file G_GNUC_UNUSED)
{
    return SECTOR;
}

static int index_map(sqlite3_file *file, int region, int size, int extend, void volatile **memory)
{
    void **index = ((File *)file)->index;

    g_assert_cmpint(region, <, INDEX_REGIONS);
    if (index[region] == NULL && extend != 0)
        index[region] = g_malloc0((size_t)size);
    *memory = index[region];
    return SQLITE_OK;
}

static int index_lock(sqlite3_file *file G_GNUC_UNUSED, int offset G_GNUC_UNUSED,
                      int n G_GNUC_UNUSED, int flags G_GNUC_UNUSED)
{
    return SQLITE_OK;
}

static void index_barrier(sqlite3_file *file G_GNUC_UNUSED)
{
}

static int index_unmap(sqlite3_file *file, int remove G_GNUC_UNUSED)
{
    for (size_t i = 0; i < INDEX_REGIONS; i++)
        g_clear_pointer(&((File *)file)->index[i], g_free);
    return SQLITE_OK;
}

static int disk_open(sqlite3_vfs *vfs G_GNUC_UNUSED, const char *name, sqlite3_file *file,
                     int flags, int *given)
{
    static const sqlite3_io_methods methods = {
        2,         file_zero, file_read,  file_write,       file_truncate, file_sync,
        file_size, file_lock, file_lock,  file_is_reserved, file_control,  file_sector,
        file_zero, index_map, index_lock, index_barrier,    index_unmap};
    g_autofree char *temporary = g_strdup_printf("temporary %u", disk.temporaries++);
    Node *node = find(name != NULL ? name : temporary);

    /* Writers take turns by the real file, and see by its size that a checkpoint is due. */
    if ((flags & SQLITE_OPEN_WAL) != 0)
        g_assert_true(g_file_set_contents_full(name, "+", 1, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    if (node->seen == NULL)
        node->seen = new_bytes();
    *(File *)file = (File){{&methods}, node};
    if (given != NULL)
        *given = flags;
    return SQLITE_OK;
}

static int disk_delete(sqlite3_vfs *vfs G_GNUC_UNUSED, const char *name, int flush_folder)
{
    int result = operate(false);

    if (result == SQLITE_OK)
        assign(&find(name)->seen, NULL);
    if (result == SQLITE_OK && flush_folder != 0 && (result = operate(false)) == SQLITE_OK)
        assign(&find(name)->flushed, NULL);
    return result;
}

static int disk_access(sqlite3_vfs *vfs G_GNUC_UNUSED, const char *name, int flags G_GNUC_UNUSED,
                       int *exists)
{
    *exists = find(name)->seen != NULL && find(name)->seen->len > 0;
    return SQLITE_OK;
}

void faulty_disk_mount(void)
{
    disk.vfs = *sqlite3_vfs_find("unix");
    disk.vfs.zName = "faulty";
    disk.vfs.szOsFile = sizeof(File);
    disk.vfs.xOpen = disk_open;
    disk.vfs.xDelete = disk_delete;
    disk.vfs.xAccess = disk_access;
    disk.nodes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, node_free);
    disk.operations = 0;
    faulty_disk_mend();
    sqlite3_vfs_register(&disk.vfs, 1);
}

void faulty_disk_unmount(void)
{
    sqlite3_vfs_unregister(&disk.vfs);
    sqlite3_vfs_register(sqlite3_vfs_find("unix"), 1);
    g_hash_table_unref(disk.nodes);
}

void faulty_disk_arm(Fault fault, uint32_t operations)
{
    disk.fault = fault;
    disk.strikes_at = disk.operations + operations;
}

void faulty_disk_mend(void)
{
    disk.strikes_at = UINT32_MAX;
}

uint32_t faulty_disk_count(void)
{
    return disk.operations;
}

static void lose_power(void *name G_GNUC_UNUSED, void *data, void *random)
{
    Node *node = data;

    if ((node->seen == NULL || node->flushed == NULL) && g_rand_boolean(random)) {
        assign(&node->seen, node->flushed);
    } else if (node->seen != NULL) {
        g_autoptr(GByteArray) old =
            node->flushed != NULL ? g_steal_pointer(&node->flushed) : new_bytes();

        if (g_rand_boolean(random))
            g_byte_array_set_size(node->seen, old->len);
        g_byte_array_set_size(old, node->seen->len);
        for (size_t at = 0; at < old->len; at += SECTOR) {
            if (g_rand_boolean(random))
                memcpy(node->seen->data + at, old->data + at, MIN(SECTOR, old->len - at));
        }
    }
    assign(&node->flushed, node->seen);
}

void faulty_disk_reboot(GRand *random)
{
    g_hash_table_foreach(disk.nodes, lose_power, random);
    faulty_disk_mend();
}
