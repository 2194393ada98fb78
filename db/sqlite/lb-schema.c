#include "sqlite/lb-schema.h"

#include "lb-db-resources.h"
#include "sqlite/lb-transaction.h"

/* "LOTB" */
#define APPLICATION_ID 0x4C4F5442

GStrv lb_schema_list_steps(const char *folder)
{
    g_autoptr(GStrvBuilder) steps = g_strv_builder_new();

    for (uint32_t version = 1;; version++) {
        g_autofree char *name = g_strdup_printf("/lotbench/%s/%03u.sql", folder, version);
        g_autoptr(GBytes) sql = g_resource_lookup_data(lb_db_get_resource(), name, 0, NULL);

        if (sql == NULL)
            return g_strv_builder_end(steps);
        g_strv_builder_add(steps, g_bytes_get_data(sql, NULL));
    }
}

static void forbid_changes(LbDb *db)
{
    g_autofree char *sql = lb_db_get_text(
        db,
        "SELECT group_concat(printf('CREATE TRIGGER IF NOT EXISTS %s_no_%s BEFORE %s ON %s BEGIN "
        "SELECT RAISE(ABORT, ''the ledger only grows''); END;', name, verb, verb, name), '') "
        "FROM sqlite_schema, (SELECT 'update' AS verb UNION SELECT 'delete') "
        "WHERE type = 'table' AND name NOT LIKE 'sqlite%' AND "
        "name NOT IN ('waiting', 'open_lot', 'checkpoint', 'synced', 'sync_mark', 'family', "
        "'unsigned', 'clock')",
        LB_NO_VALUES);

    lb_db_script(db, sql);
}

static bool read_version(LbDb *db, uint32_t known, uint32_t *version, GError **error)
{
    g_auto(LbTransaction) transaction = lb_transaction_read(db);
    const int64_t application = lb_db_get_int(db, "PRAGMA application_id", LB_NO_VALUES);
    const int64_t objects = lb_db_get_int(db, "SELECT count(*) FROM sqlite_schema", LB_NO_VALUES);

    *version = (uint32_t)lb_db_get_int(db, "PRAGMA user_version", LB_NO_VALUES);
    if (!lb_transaction_commit(&transaction, error))
        return false;
    if (application != APPLICATION_ID && (objects != 0 || application != 0 || *version != 0))
        return lb_fail(error, LB_ERROR_REFUSED,
                       _("%s is a database of some other program. It was left untouched"),
                       db->path);
    if (*version > known)
        return lb_fail(error, LB_ERROR_OUTDATED,
                       _("%s was written by a newer Lotbench (format %u, where this one knows %u). "
                         "It was left untouched. Upgrade Lotbench"),
                       db->path, *version, known);
    return true;
}

uint32_t lb_schema_get_format(void)
{
    static gsize known;

    if (g_once_init_enter(&known)) {
        g_auto(GStrv) steps = lb_schema_list_steps("schema");

        g_once_init_leave(&known, g_strv_length(steps));
    }
    return (uint32_t)known;
}

bool lb_schema_read_format(LbDb *db, uint32_t *format, GError **error)
{
    g_return_val_if_fail(db != NULL, false);
    g_return_val_if_fail(format != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    return read_version(db, lb_schema_get_format(), format, error);
}

static int64_t count_orphans(LbDb *db)
{
    return lb_db_get_int(db, "SELECT count(*) FROM pragma_foreign_key_check", LB_NO_VALUES);
}

static bool run_steps(LbDb *db, const char *const *steps, const LbNewLedger *new_ledger,
                      GError **error)
{
    g_auto(LbTransaction) transaction = lb_transaction_write(db);
    uint32_t known = 0;
    uint32_t version = 0;

    while (steps[known] != NULL)
        known++;
    /* Another process may have got there first. */
    if (!read_version(db, known, &version, error))
        return false;
    if (version == known)
        return true;

    /* A ledger that was tampered with must still open, for `verify` to say so. */
    const int64_t orphans = count_orphans(db);
    g_autofree char *stamp = g_strdup_printf("PRAGMA application_id = %d; PRAGMA user_version = %u",
                                             APPLICATION_ID, known);

    for (uint32_t step = version; step < known; step++)
        lb_db_script(db, steps[step]);
    if (version == 0)
        lb_db_run(db, "INSERT INTO ledger (practice, lost_backup) VALUES (?, ?)",
                  LB_VALUES(LB_INT(new_ledger->practice), LB_TEXT(new_ledger->lost_backup)));
    if (count_orphans(db) > orphans)
        return lb_fail(error, LB_ERROR_DAMAGED,
                       _("Upgrading %s would lose records. It was left untouched"), db->path);
    /* The rules that made them may have changed too. */
    lb_db_script(db, "DELETE FROM checkpoint");
    forbid_changes(db);
    lb_db_script(db, stamp);
    return lb_transaction_commit(&transaction, error);
}

bool lb_schema_run_steps(LbDb *db, const char *const *steps, const LbNewLedger *new_ledger,
                         GError **error)
{
    g_return_val_if_fail(db != NULL && sqlite3_get_autocommit(db->handle) != 0, false);
    g_return_val_if_fail(steps != NULL && new_ledger != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    /* Inside a transaction this pragma does nothing. */
    lb_db_script(db, "PRAGMA foreign_keys = OFF");

    const bool ok = run_steps(db, steps, new_ledger, error);

    lb_db_script(db, "PRAGMA foreign_keys = ON");
    return ok && lb_db_check(db, error);
}

bool lb_schema_update(LbDb *db, const LbNewLedger *new_ledger, GError **error)
{
    g_return_val_if_fail(db != NULL, false);

    g_auto(GStrv) steps = lb_schema_list_steps("schema");

    return lb_schema_run_steps(db, (const char *const *)steps, new_ledger, error);
}
