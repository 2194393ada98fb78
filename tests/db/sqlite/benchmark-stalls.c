/* How long an answer waits while a 1 GB ledger with photos is backed up, verified and reported on.
 *
 * The ledger and its backup share one slow disk, which is simulated in the C library's calls: any
 * flush takes 5 ms and waits for all that was written before it, to whichever file, at 10 MB/s. */
#include "history/lb-ledger-quality.h"
#include "lb-test-ledger.h"
#include "sqlite/lb-ledger-backup.h"

#include <glib/gstdio.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    BYTES_A_MICROSECOND = 10,
    FLUSH_US = 5000,
    LOTS = 200,
    PHOTOS_A_LOT = 10,
    PHOTO_BYTES = 520000,
    PAUSE_US = 100000,
    TARGET_US = 500000,
};

static struct {
    GMutex lock;
    bool slow;
    int64_t unflushed;
    int64_t flushed;
    int64_t free_at_us;
} disk;

static ssize_t count(ssize_t bytes)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&disk.lock);

    disk.unflushed += disk.slow ? MAX(bytes, 0) : 0;
    return bytes;
}

ssize_t write(int fd, const void *buf, size_t n)
{
    return count(syscall(SYS_write, fd, buf, n));
}

ssize_t pwrite64(int fd, const void *buf, size_t n, off64_t offset)
{
    return count(syscall(SYS_pwrite64, fd, buf, n, offset));
}

int fdatasync(int fildes G_GNUC_UNUSED)
{
    g_mutex_lock(&disk.lock);

    const int64_t now = g_get_monotonic_time();
    const int64_t done = MAX(now, disk.free_at_us) + (disk.slow ? FLUSH_US : 0) +
                         disk.unflushed / BYTES_A_MICROSECOND;

    disk.free_at_us = done;
    disk.flushed += disk.unflushed;
    disk.unflushed = 0;
    g_mutex_unlock(&disk.lock);
    g_usleep((gulong)(done - now));
    return 0;
}

int fsync(int fd)
{
    return fdatasync(fd);
}

static void fill(LbLedger *ledger)
{
    for (uint32_t i = 0; i < LOTS; i++) {
        g_autoptr(LbLot) lot = lb_test_lot(ledger, lb_decimal_format(i, 0).text, 200);
        g_autoptr(GPtrArray) entries = lb_entry_array_new();
        g_autoptr(GPtrArray) photos = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);

        for (uint32_t k = 0; k < PHOTOS_A_LOT; k++) {
            uint32_t *bytes = g_malloc0(PHOTO_BYTES);

            bytes[0] = i * PHOTOS_A_LOT + k;
            g_ptr_array_add(photos, g_bytes_new_take(bytes, PHOTO_BYTES));
            g_ptr_array_add(entries, lb_entry_new_photo(k + 1, photos->pdata[k], NULL));
        }
        g_assert_true(lb_ledger_record_all(ledger, lot, entries, photos, NULL));
        lb_test_finish(ledger, lot, 0, 0);
    }
}

static int chores_done;

static void *do_chores(void *data G_GNUC_UNUSED)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");

    g_assert_true(lb_ledger_backup_daily(ledger, NULL, NULL));
    lb_test_verify(ledger);
    lb_quality_free(lb_ledger_measure_quality(ledger, &(LbLotFilter){0}, NULL));
    g_atomic_int_set(&chores_done, true);
    return NULL;
}

static int compare(const void *a, const void *b)
{
    return (*(const int64_t *)a > *(const int64_t *)b) -
           (*(const int64_t *)a < *(const int64_t *)b);
}

static void benchmark(void)
{
    g_autoptr(LbLedger) ledger = lb_test_ledger("ledger");
    g_autoptr(GArray) waits = g_array_new(FALSE, FALSE, sizeof(int64_t));

    fill(ledger);

    g_autoptr(LbLot) lot = lb_test_try_lot(ledger, "Supplier B", "B1", 1000000, NULL);
    const int64_t bytes = lb_test_count(
        ledger, "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size");
    const int64_t began = g_get_monotonic_time();

    disk.slow = true;

    GThread *chores = g_thread_new("chores", do_chores, NULL);

    while (g_atomic_int_get(&chores_done) == 0) {
        const int64_t pressed = g_get_monotonic_time();

        lb_test_record(ledger, lot, lb_test_answer(1 + waits->len % lot->n_units));
        g_array_append_vals(waits, &(int64_t){g_get_monotonic_time() - pressed}, 1);
        g_usleep(PAUSE_US);
    }
    g_thread_join(chores);
    g_array_sort(waits, compare);

    const int64_t median = g_array_index(waits, int64_t, waits->len / 2);
    const int64_t longest = g_array_index(waits, int64_t, waits->len - 1);

    printf("# %.2f GB backed up, verified and surveyed in %.0f s. %u answers: median %.0f ms, "
           "longest %.0f ms (target: at most %d ms)\n",
           (double)bytes / 1e9, (double)(g_get_monotonic_time() - began) / 1e6, waits->len,
           (double)median / 1e3, (double)longest / 1e3, TARGET_US / 1000);
    g_assert_cmpint(bytes, >=, 1000000000);
    g_assert_cmpint(disk.flushed, >=, bytes);
    g_assert_cmpint(longest, <=, TARGET_US);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/stalls", benchmark);
    return g_test_run();
}
