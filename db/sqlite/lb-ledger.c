#include "sqlite/lb-ledger-private.h"

#include "base/lb-output.h"
#include "base/lb-paths.h"
#include "checklist/lb-standard.h"
#include "sqlite/lb-backup-folder.h"
#include "sqlite/lb-db-copy.h"
#include "sqlite/lb-db-health.h"
#include "sqlite/lb-schema.h"

#include <glib/gstdio.h>

enum {
    BENCH_CODE_LENGTH = 6
};

char *lb_ledger_default_path(bool practice)
{
    return lb_path_data(practice ? "practice.sqlite3" : "ledger.sqlite3");
}

static void model_unref(void *model)
{
    lb_model_unref(model);
}

static void standard_unref(void *standard)
{
    lb_standard_unref(standard);
}

static bool creates(LbLedgerMode mode)
{
    return mode != LB_LEDGER_READ && mode != LB_LEDGER_EXISTING;
}

/* Where there is no ledger: the latest backup of one that was there, or NULL. */
static char *find_lost(const char *path)
{
    GStatBuf status;

    return g_stat(path, &status) == 0 && status.st_size > 0 ? NULL
                                                            : lb_backup_folder_find_latest(path);
}

bool lb_ledger_is_lost(const char *path)
{
    g_return_val_if_fail(path != NULL, false);

    g_autofree char *backup = find_lost(path);

    return backup != NULL;
}

static bool prepare_place(const char *path, LbLedgerMode mode, const char *backup, GError **error)
{
    g_autofree char *folder = lb_path_data("");

    if (g_file_test(path, G_FILE_TEST_IS_DIR))
        return lb_fail(error, LB_ERROR_STORAGE, _("%s is a folder, not a ledger"), path);
    if (backup != NULL && mode != LB_LEDGER_START_OVER && mode != LB_LEDGER_CREATE_PRACTICE) {
        g_autofree char *quoted_path = g_shell_quote(path);
        g_autofree char *quoted_backup = g_shell_quote(backup);

        g_message("The ledger %s is missing, and %s is there", path, backup);
        return lb_fail(error, LB_ERROR_NOT_FOUND,
                       _("The ledger %s is missing, but its backups are there. Put the file back, "
                         "or restore the latest with:\nlotbench-cli --db %s restore %s"),
                       path, quoted_path, quoted_backup);
    }
    if (!creates(mode) && !g_file_test(path, G_FILE_TEST_EXISTS))
        return lb_fail(error, LB_ERROR_NOT_FOUND, _("There is no ledger at %s"), path);
    /* Only Lotbench's own folder is made on demand; elsewhere a missing one is a slip. */
    return (!g_str_has_prefix(path, folder) || lb_output_make_folder(path, error)) &&
           lb_db_check_place(path, error);
}

static LbLedger *ledger_new(void)
{
    LbLedger *self = g_new0(LbLedger, 1);

    self->models = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, model_unref);
    self->standards = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, standard_unref);
    self->seal_sql = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    return self;
}

/* Puts an up-to-date copy in the place of the file, which stays as it is. */
static bool read_copy(LbLedger *self, const char *path, GError **error)
{
    g_auto(LbDb) file = {0};

    lb_db_close(&self->db);
    self->stand_in = true;
    return lb_db_open(&file, path, SQLITE_OPEN_READWRITE, error) &&
           lb_db_open_temporary(&self->db, path, error) &&
           lb_db_copy(&file, &self->db, NULL, error) &&
           lb_schema_update(&self->db, &(LbNewLedger){0}, error);
}

static bool upgrade(LbDb *db, uint32_t from, GError **error)
{
    g_autofree char *backup = lb_backup_folder_name_new(db->path, "before-upgrade", error);

    if (backup == NULL || !lb_db_copy_to_file(db, backup, NULL, error) ||
        !lb_schema_update(db, &(LbNewLedger){0}, error)) {
        g_prefix_error(error, _("%s needs an upgrade, which failed: "), db->path);
        return false;
    }
    g_info("Upgraded %s from format %u to %u", db->path, from, lb_schema_get_format());
    return true;
}

static bool create(LbDb *db, LbLedgerMode mode, const char *lost_backup, GError **error)
{
    const bool practice = mode == LB_LEDGER_CREATE_PRACTICE;
    g_autofree char *name =
        lost_backup != NULL && !practice ? g_path_get_basename(lost_backup) : NULL;

    if (!creates(mode))
        return lb_fail(error, LB_ERROR_NOT_FOUND, _("There is no ledger at %s"), db->path);
    g_info("Starting a new ledger at %s", db->path);
    return lb_schema_update(db, &(LbNewLedger){practice, name}, error);
}

static bool bring_up_to_date(LbLedger *self, const char *path, LbLedgerMode mode,
                             const char *lost_backup, GError **error)
{
    if (self->former_format == lb_schema_get_format())
        return true;
    if (self->former_format == 0)
        return create(&self->db, mode, lost_backup, error);
    return mode == LB_LEDGER_READ ? read_copy(self, path, error)
                                  : upgrade(&self->db, self->former_format, error);
}

LbLedger *lb_ledger_open(const char *path, LbLedgerMode mode, GError **error)
{
    g_return_val_if_fail(path != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(LbLedger) self = ledger_new();
    g_autofree char *lost_backup = find_lost(path);
    LbDb *db = &self->db;

    if (!prepare_place(path, mode, lost_backup, error) ||
        !lb_db_open(db, path, SQLITE_OPEN_READWRITE | (creates(mode) ? SQLITE_OPEN_CREATE : 0),
                    error) ||
        !lb_db_check_if_touched(db, error) ||
        !lb_schema_read_format(db, &self->former_format, error) ||
        !bring_up_to_date(self, path, mode, lost_backup, error))
        return NULL;
    if (mode != LB_LEDGER_READ && lb_db_share(db))
        lb_db_note_untouched(db);
    self->practice = lb_db_get_int(db, "SELECT practice FROM ledger", LB_NO_VALUES) != 0;
    self->accepted = lb_db_check(db, error);
    return self->accepted ? g_steal_pointer(&self) : NULL;
}

LbLedger *lb_ledger_open_empty(const char *path, GError **error)
{
    g_return_val_if_fail(path != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(LbLedger) self = ledger_new();

    self->stand_in = true;
    return lb_db_open_temporary(&self->db, path, error) &&
                   lb_schema_update(&self->db, &(LbNewLedger){0}, error)
               ? g_steal_pointer(&self)
               : NULL;
}

bool lb_ledger_needs_upgrade(const char *path)
{
    g_return_val_if_fail(path != NULL, false);

    g_auto(LbDb) db = {0};
    uint32_t format = 0;

    /* Whatever else is wrong with the file, opening it will tell. */
    return lb_db_open(&db, path, SQLITE_OPEN_READWRITE, NULL) &&
           lb_schema_read_format(&db, &format, NULL) && format > 0 &&
           format < lb_schema_get_format();
}

void lb_ledger_close(LbLedger *self)
{
    g_return_if_fail(self != NULL);

    if (self->accepted && lb_db_catch_up(&self->db))
        lb_db_note_untouched(&self->db);
    lb_db_close(&self->db);
    g_hash_table_unref(self->seal_sql);
    g_hash_table_unref(self->models);
    g_hash_table_unref(self->standards);
    g_free(self->bench);
    g_free(self);
}

const char *lb_ledger_get_path(const LbLedger *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    return self->db.path;
}

bool lb_ledger_is_practice(const LbLedger *self)
{
    g_return_val_if_fail(self != NULL, false);

    return self->practice;
}

uint32_t lb_ledger_get_former_format(const LbLedger *self)
{
    g_return_val_if_fail(self != NULL, 0);

    return self->former_format;
}

char *lb_ledger_describe_loss(LbLedger *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    /* A failure stays in the database, for the next call to report. */
    g_autofree char *name = lb_db_get_text(
        &self->db, "SELECT lost_backup FROM ledger, sync_mark WHERE at_us = 0", LB_NO_VALUES);
    g_autofree char *folder = g_path_get_dirname(self->db.path);
    g_autofree char *backup = g_build_filename(folder, "backups", name, NULL);

    if (name == NULL || !g_file_test(backup, G_FILE_TEST_EXISTS))
        return NULL;
    return g_strdup_printf(
        _("This ledger was started after an earlier one went missing, so it "
          "lacks that history, and inspection may be easier than is due. Restore "
          "%s or sync. To go on without that history, move that backup away"),
        backup);
}

bool lb_ledger_get_foreign_version(LbLedger *self, int64_t *version, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(version != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    const int64_t found = lb_db_get_int(&self->db, "PRAGMA data_version", LB_NO_VALUES);

    if (!lb_db_check(&self->db, error))
        return false;
    *version = found;
    return true;
}

void lb_ledger_set_patience(LbLedger *self, uint32_t ms)
{
    g_return_if_fail(self != NULL);

    self->db.patience_ms = self->db.turn_patience_ms = ms;
}

bool lb_ledger_wait_for_turn(LbLedger *self, GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(self != NULL && self->db.tireless == NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    self->db.tireless = cancellable != NULL ? g_object_ref(cancellable) : g_cancellable_new();
    lb_db_take_turn(&self->db);
    /* A program other than Lotbench takes no turn, but holds SQLite's own lock. */
    lb_db_script(&self->db, "BEGIN IMMEDIATE; ROLLBACK");
    if (lb_db_check(&self->db, error))
        return true;
    lb_db_end_turn(&self->db);
    g_clear_object(&self->db.tireless);
    return false;
}

void lb_ledger_end_turn(LbLedger *self)
{
    g_return_if_fail(self != NULL && self->db.tireless != NULL);

    lb_db_end_turn(&self->db);
    g_clear_object(&self->db.tireless);
    lb_db_note_untouched(&self->db);
}

/* A digest of the machine and the file's place on it. Raspberry Pis that run copies of one card
 * differ only in the board's serial number. */
static char *describe_home(const LbLedger *self)
{
    g_autofree char *machine = NULL;
    g_autofree char *board = NULL;

    g_file_get_contents("/etc/machine-id", &machine, NULL, NULL);
    g_file_get_contents("/sys/firmware/devicetree/base/serial-number", &board, NULL, NULL);

    g_autofree char *home =
        g_strjoin("\n", g_get_host_name(), sqlite3_db_filename(self->db.handle, "main"),
                  machine != NULL ? machine : "", board, NULL);

    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, home, -1);
}

static void take_new_bench(LbLedger *self)
{
    static const char alphabet[] = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
    g_autofree char *home = describe_home(self);

    g_free(self->bench);
    self->bench = g_malloc0(BENCH_CODE_LENGTH + 1);
    for (size_t i = 0; i < BENCH_CODE_LENGTH; i++)
        self->bench[i] = alphabet[g_random_int_range(0, sizeof alphabet - 1)];
    lb_db_run(&self->db, "INSERT INTO bench (code, home) VALUES (?, ?)",
              LB_VALUES(LB_TEXT(self->bench), LB_TEXT(home)));
}

LbTransaction lb_ledger_begin(LbLedger *self)
{
    g_return_val_if_fail(self != NULL, (LbTransaction){0});

    const LbTransaction transaction = lb_transaction_write(&self->db);

    if (transaction.nested && self->bench != NULL)
        return transaction;
    if (lb_db_get_int(&self->db, "PRAGMA user_version", LB_NO_VALUES) != lb_schema_get_format() &&
        self->db.error == NULL)
        lb_error_set(&self->db.error, LB_ERROR_OUTDATED,
                     _("Nothing was saved: another version of Lotbench has changed the format of "
                       "%s. Start Lotbench again"),
                     self->db.path);

    g_autofree char *home = describe_home(self);

    g_free(self->bench);
    self->bench = lb_db_get_text(
        &self->db, "SELECT code FROM bench WHERE seq = (SELECT max(seq) FROM bench) AND home = ?",
        LB_VALUES(LB_TEXT(home)));
    if (self->bench == NULL)
        take_new_bench(self);
    return transaction;
}

bool lb_ledger_commit(LbLedger *self, LbTransaction *transaction, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(transaction != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_return_val_if_fail(!self->stand_in, false);

    if (!lb_transaction_commit(transaction, error))
        return false;
    if (self->db.turns == 0)
        lb_db_note_untouched(&self->db);
    return true;
}
