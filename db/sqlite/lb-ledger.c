#include "sqlite/lb-ledger-private.h"

#include "base/lb-output.h"
#include "base/lb-paths.h"

#include <stdlib.h>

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

static bool prepare_place(const char *path, LbLedgerMode mode, GError **error)
{
    g_autofree char *folder = lb_path_data("");

    if (g_file_test(path, G_FILE_TEST_IS_DIR))
        return lb_fail(error, LB_ERROR_STORAGE, _("%s is a folder, not a ledger"), path);
    if (mode == LB_LEDGER_EXISTING && !g_file_test(path, G_FILE_TEST_EXISTS))
        return lb_fail(error, LB_ERROR_NOT_FOUND, _("There is no ledger at %s"), path);
    /* Only Lotbench's own folder is made on demand; elsewhere a missing one is a slip. */
    return (!g_str_has_prefix(path, folder) || lb_output_make_folder(path, error)) &&
           lb_ledger_check_place(path, error);
}

static LbLedger *open_with(const char *path, LbLedgerMode mode, int extra_flags, GError **error)
{
    g_autoptr(LbLedger) self = g_new0(LbLedger, 1);
    g_auto(GStrv) schema = lb_ledger_list_schema("schema");
    const int flags =
        SQLITE_OPEN_READWRITE | extra_flags | (mode != LB_LEDGER_EXISTING ? SQLITE_OPEN_CREATE : 0);

    self->models = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, model_unref);
    self->standards = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, standard_unref);
    if (!lb_db_open(&self->db, path, flags, error) ||
        !lb_ledger_check_if_touched(&self->db, error) ||
        !lb_ledger_migrate(self, (const char *const *)schema, mode, error))
        return NULL;
    self->practice = lb_db_get_int(&self->db, "SELECT practice FROM ledger", LB_NO_VALUES) != 0;
    return lb_db_check(&self->db, error) ? g_steal_pointer(&self) : NULL;
}

LbLedger *lb_ledger_open(const char *path, LbLedgerMode mode, GError **error)
{
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    return prepare_place(path, mode, error) ? open_with(path, mode, 0, error) : NULL;
}

LbLedger *lb_ledger_open_empty(const char *path, GError **error)
{
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    return open_with(path, LB_LEDGER_CREATE, SQLITE_OPEN_MEMORY, error);
}

void lb_ledger_close(LbLedger *self)
{
    g_return_if_fail(self != NULL);

    lb_db_close(&self->db);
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

int64_t lb_ledger_get_foreign_version(LbLedger *self)
{
    g_return_val_if_fail(self != NULL, 0);

    const int64_t version = lb_db_get_int(&self->db, "PRAGMA data_version", LB_NO_VALUES);

    lb_error_read_later(lb_db_check(&self->db, NULL));
    return version;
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

    if (!lb_transaction_commit(transaction, error))
        return false;
    if (!transaction->nested)
        lb_ledger_note_untouched(&self->db);
    return true;
}
