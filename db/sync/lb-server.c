#include "sync/lb-server.h"

#include "sqlite/lb-ledger-private.h"

struct LbServer {
    PGconn *connection;
    char *id;
    GError *error;
};

static void note_failure(LbServer *self, const char *message)
{
    g_autofree char *text = g_utf8_make_valid(message, -1);

    if (self->error == NULL)
        lb_error_set(&self->error, LB_ERROR_SERVER, _("The server: %s"), g_strstrip(text));
}

static PGresult *take(LbServer *self, PGresult *result)
{
    if (PQresultStatus(result) == PGRES_TUPLES_OK || PQresultStatus(result) == PGRES_COMMAND_OK)
        return result;
    note_failure(self, PQerrorMessage(self->connection));
    PQclear(result);
    return NULL;
}

bool lb_server_check(LbServer *self, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    if (self->error == NULL)
        return true;
    g_propagate_error(error, g_steal_pointer(&self->error));
    return false;
}

PGresult *lb_server_query(LbServer *self, const char *sql, size_t n, const char *const *values)
{
    g_return_val_if_fail(self != NULL, NULL);

    if (self->error != NULL)
        return NULL;
    return take(self, PQexecParams(self->connection, sql, (int)n, NULL, values, NULL, NULL, 0));
}

void lb_server_run(LbServer *self, const char *sql)
{
    g_return_if_fail(self != NULL);

    if (self->error == NULL)
        PQclear(take(self, PQexec(self->connection, sql)));
}

void lb_server_put_blob(LbServer *self, const char *sha256, GBytes *bytes)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(bytes != NULL);

    const char *const values[] = {sha256, g_bytes_get_data(bytes, NULL)};
    const int lengths[] = {0, (int)g_bytes_get_size(bytes)};
    const int binary[] = {0, 1};

    if (self->error == NULL)
        PQclear(take(
            self, PQexecParams(self->connection,
                               "INSERT INTO lotbench.blob VALUES ($1, $2) ON CONFLICT DO NOTHING",
                               2, NULL, values, lengths, binary, 0)));
}

GBytes *lb_server_get_blob(LbServer *self, const char *sha256)
{
    g_return_val_if_fail(self != NULL, NULL);

    g_autoptr(PGresult) result =
        self->error != NULL
            ? NULL
            : take(self, PQexecParams(self->connection,
                                      "SELECT bytes FROM lotbench.blob WHERE sha256 = $1", 1, NULL,
                                      &sha256, NULL, NULL, 1));

    if (PQntuples(result) == 0)
        return NULL;
    return g_bytes_new(PQgetvalue(result, 0, 0), (size_t)PQgetlength(result, 0, 0));
}

static uint32_t read_version(LbServer *self)
{
    g_autoptr(PGresult) exists = lb_server_query(
        self,
        "SELECT FROM pg_catalog.pg_tables WHERE schemaname = 'lotbench' AND tablename = 'version'",
        0, NULL);
    g_autoptr(PGresult) row =
        PQntuples(exists) == 0
            ? NULL
            : lb_server_query(self, "SELECT version, server FROM lotbench.version ORDER BY 1 DESC",
                              0, NULL);

    if (PQntuples(row) == 0)
        return 0;
    g_free(self->id);
    self->id = g_strdup(PQgetvalue(row, 0, 1));
    return (uint32_t)g_ascii_strtoull(PQgetvalue(row, 0, 0), NULL, 10);
}

static bool prepare_schema(LbServer *self, GError **error)
{
    g_auto(GStrv) steps = lb_ledger_list_schema("server");
    const uint32_t known = g_strv_length(steps);
    uint32_t version = read_version(self);

    if (version < known) {
        /* Several benches may come for the first time at once. */
        lb_server_run(self, "BEGIN; SELECT pg_advisory_xact_lock(1280267330, 1)");
        version = read_version(self);
        if (self->id == NULL)
            self->id = g_uuid_string_random();
        for (; version < known; version++) {
            lb_server_run(self, steps[version]);
            PQclear(lb_server_query(self, "INSERT INTO lotbench.version VALUES ($1, $2)",
                                    LB_STRINGS(lb_decimal_format(version + 1, 0).text, self->id)));
        }
        lb_server_run(self, "COMMIT");
    }
    if (version > known)
        return lb_fail(error, LB_ERROR_SERVER,
                       _("The server's schema is version %u, and this Lotbench knows %u. Upgrade "
                         "this bench"),
                       version, known);
    return lb_server_check(self, error);
}

static void ignore_notice(void *data G_GNUC_UNUSED, const char *message G_GNUC_UNUSED)
{
}

LbServer *lb_server_connect(const char *conninfo, GError **error)
{
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    /* Those before "dbname" are defaults that `conninfo` may override. */
    const char *const keys[] = {"connect_timeout",
                                "tcp_user_timeout",
                                "keepalives_idle",
                                "fallback_application_name",
                                "dbname",
                                "client_encoding",
                                NULL};
    const char *const values[] = {"10", "60000", "20", "lotbench", conninfo, "UTF8", NULL};
    /* To libpq a blank one means whatever server runs on this computer. */
    PQconninfoOption *options = lb_text_is_blank(conninfo) ? NULL : PQconninfoParse(conninfo, NULL);

    if (options == NULL) {
        /* libpq's own message would quote the text, and with it perhaps a password. */
        lb_error_set(error, LB_ERROR_INVALID,
                     _("The server is not a connection string such as “service=lotbench” or "
                       "“host=NAME dbname=lotbench”"));
        return NULL;
    }
    PQconninfoFree(options);

    g_autoptr(LbServer) self = g_new0(LbServer, 1);

    self->connection = PQconnectdbParams(keys, values, 1);
    if (PQstatus(self->connection) != CONNECTION_OK)
        note_failure(self, PQerrorMessage(self->connection));
    PQsetNoticeProcessor(self->connection, ignore_notice, NULL);
    /* A bench that vanishes must not keep the others waiting, and the trigger that hands out
     * positions needs to see what was committed while it waited. */
    lb_server_run(self, "SET idle_in_transaction_session_timeout = '60s'; SET lock_timeout = '90s';"
                        "SET default_transaction_isolation = 'read committed';"
                        "SET synchronous_commit = on");
    return prepare_schema(self, error) ? g_steal_pointer(&self) : NULL;
}

void lb_server_close(LbServer *self)
{
    g_return_if_fail(self != NULL);

    PQfinish(self->connection);
    g_clear_error(&self->error);
    g_free(self->id);
    g_free(self);
}

const char *lb_server_get_id(const LbServer *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    return self->id;
}
