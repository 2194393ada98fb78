/* A SQLite VFS in memory that knows what was flushed, and so what a power loss may take. It has no
 * locks: one connection at a time. */
#pragma once

#include <glib.h>
#include <stdint.h>

typedef enum {
    FAULT_POWER_LOSS, /* Nothing more is written, flushed or removed. */
    FAULT_FULL,       /* No file can grow. */
    FAULT_ONE_ERROR,  /* One operation fails, and the next works. */
} Fault;

/* Becomes SQLite's default, with no files and no fault. */
void faulty_disk_mount(void);
void faulty_disk_unmount(void);

/* The fault strikes after so many more writes, flushes and removals. */
void faulty_disk_arm(Fault fault, uint32_t operations);
void faulty_disk_mend(void);

/* How many writes, flushes and removals there have been. */
uint32_t faulty_disk_count(void);

/* With every file closed: each unflushed sector and each unflushed removal is kept or lost at
 * random, and the disk works again. */
void faulty_disk_reboot(GRand *random);
