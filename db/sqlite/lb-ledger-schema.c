/* Creates a ledger, and brings an older one up to date. */
#include "sqlite/lb-ledger-private.h"

#include "lb-db-resources.h"
#include "sqlite/lb-ledger-backup.h"

/* "LOTB" */
#define APPLICATION_ID 0x4C4F5442

GStrv lb_ledger_list_schema(const char *folder)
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
        "name NOT IN ('waiting', 'open_lot', 'checkpoint', 'synced', 'sync_mark')",
        LB_NO_VALUES);

    lb_db_script(db, sql);
}

/* Sets `version` to 0 for an empty file. */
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
        return lb_fail(error, LB_ERROR_REFUSED,
                       _("%s was written by a newer Lotbench (format %u, where this one knows %u). "
                         "It was left untouched. Upgrade Lotbench"),
                       db->path, *version, known);
    return true;
}

bool lb_ledger_check_kind(LbDb *db, GError **error)
{
    g_return_val_if_fail(db != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_auto(GStrv) steps = lb_ledger_list_schema("schema");
    uint32_t version = 0;

    return read_version(db, g_strv_length(steps), &version, error) &&
           (version > 0 ||
            lb_fail(error, LB_ERROR_NOT_FOUND, _("There is no ledger at %s"), db->path));
}

bool lb_ledger_migrate(LbLedger *self, const char *const *steps, LbLedgerMode mode, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    LbDb *db = &self->db;
    uint32_t known = 0;
    uint32_t version = 0;

    while (steps[known] != NULL)
        known++;
    if (!read_version(db, known, &version, error))
        return false;
    if (version == known)
        return true;
    if (version == 0 && mode == LB_LEDGER_EXISTING)
        return lb_fail(error, LB_ERROR_NOT_FOUND, _("There is no ledger at %s"), db->path);
    if (version > 0) {
        g_autofree char *backup = lb_ledger_name_backup(db->path, "before-upgrade", error);

        if (backup == NULL || !lb_ledger_backup(self, backup, NULL, error))
            return false;
    }

    g_auto(LbTransaction) transaction = lb_transaction_write(db);
    g_autofree char *stamp = g_strdup_printf("PRAGMA application_id = %d; PRAGMA user_version = %u",
                                             APPLICATION_ID, known);

    /* Another process may have got there first. */
    if (!read_version(db, known, &version, error))
        return false;
    if (version == known)
        return true;
    for (uint32_t step = version; step < known; step++)
        lb_db_script(db, steps[step]);
    if (version == 0)
        lb_db_run(db, "INSERT INTO ledger VALUES (?)",
                  LB_VALUES(LB_INT(mode == LB_LEDGER_CREATE_PRACTICE)));
    /* The rules that made them may have changed too. */
    lb_db_script(db, "DELETE FROM checkpoint");
    forbid_changes(db);
    lb_db_script(db, stamp);
    return lb_ledger_commit(self, &transaction, error);
}
