#include "sync/lb-server.h"

#include "base/lb-decimal.h"
#include "base/lb-text.h"
#include "sqlite/lb-schema.h"

#include <errno.h>
#include <poll.h>

enum {
    CONNECT_TIMEOUT_S = 10
};

#define SQLSTATE_NOT_PERMITTED "42501"

struct LbServer {
    PGconn *connection;
    char *id;
    uint32_t timeout_s;
    GError *error;
    bool not_permitted; /* That error is one of rights. */
};

static void note_failure(LbServer *self, const char *message)
{
    g_autofree char *text = g_utf8_make_valid(message, -1);

    if (self->error == NULL)
        lb_error_set(&self->error, LB_ERROR_SERVER, _("The server: %s"), g_strstrip(text));
}

/* Waits until the server has said something or, with `sending`, has room for more. */
static bool await(LbServer *self, bool sending)
{
    struct pollfd socket = {PQsocket(self->connection), (short)(POLLIN | (sending ? POLLOUT : 0))};
    int ready = 0;

    do
        ready = poll(&socket, 1, (int)self->timeout_s * 1000);
    while (ready < 0 && errno == EINTR);
    if (ready == 0)
        lb_error_set(&self->error, LB_ERROR_SERVER,
                     _("The server has not answered for %u s, so the sync was given up. Nothing is "
                       "lost: the next one goes on from here"),
                     self->timeout_s);
    else if (PQconsumeInput(self->connection) == 0)
        note_failure(self, PQerrorMessage(self->connection));
    return self->error == NULL;
}

/* The last result of what was just sent. libpq's blocking calls would wait for ever on a server
 * that is alive but does not answer. */
static PGresult *take(LbServer *self, int sent)
{
    g_autoptr(PGresult) last = NULL;
    int unsent = sent != 0 ? PQflush(self->connection) : -1;

    while (unsent > 0 && await(self, true))
        unsent = PQflush(self->connection);
    if (unsent < 0)
        note_failure(self, PQerrorMessage(self->connection));
    while (self->error == NULL) {
        if (PQisBusy(self->connection) != 0) {
            await(self, false);
            continue;
        }

        PGresult *next = PQgetResult(self->connection);

        if (next == NULL)
            return g_steal_pointer(&last);
        PQclear(last);
        last = next;
        if (PQresultStatus(last) != PGRES_TUPLES_OK && PQresultStatus(last) != PGRES_COMMAND_OK) {
            self->not_permitted =
                g_strcmp0(PQresultErrorField(last, PG_DIAG_SQLSTATE), SQLSTATE_NOT_PERMITTED) == 0;
            note_failure(self, PQresultErrorMessage(last));
        }
    }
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
    return take(self,
                PQsendQueryParams(self->connection, sql, (int)n, NULL, values, NULL, NULL, 0));
}

void lb_server_run(LbServer *self, const char *sql)
{
    g_return_if_fail(self != NULL);

    if (self->error == NULL)
        PQclear(take(self, PQsendQuery(self->connection, sql)));
}

void lb_server_put_blob(LbServer *self, const char *sha256, GBytes *bytes)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(bytes != NULL);

    const char *const values[] = {sha256, g_bytes_get_data(bytes, NULL)};
    const int lengths[] = {0, (int)g_bytes_get_size(bytes)};
    const int binary[] = {0, 1};

    if (self->error == NULL)
        PQclear(take(self, PQsendQueryParams(
                               self->connection,
                               "INSERT INTO lotbench.blob VALUES ($1, $2) ON CONFLICT DO NOTHING",
                               2, NULL, values, lengths, binary, 0)));
}

GBytes *lb_server_get_blob(LbServer *self, const char *sha256)
{
    g_return_val_if_fail(self != NULL, NULL);

    g_autoptr(PGresult) result =
        self->error != NULL
            ? NULL
            : take(self, PQsendQueryParams(self->connection,
                                           "SELECT bytes FROM lotbench.blob WHERE sha256 = $1", 1,
                                           NULL, &sha256, NULL, NULL, 1));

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
    g_auto(GStrv) steps = lb_schema_list_steps("server");
    const uint32_t known = g_strv_length(steps);
    const uint32_t found = read_version(self);
    uint32_t version = found;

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
    if (self->not_permitted && found < known)
        return lb_fail(error, LB_ERROR_SERVER,
                       _("The server's schema is version %u, and this Lotbench needs %u. Its "
                         "administrator must sync once with this Lotbench. Until then the bench "
                         "works on alone and loses nothing. (%s)"),
                       found, known, self->error->message);
    if (version > known)
        return lb_fail(error, LB_ERROR_OUTDATED,
                       _("The server's schema is version %u, and this Lotbench knows %u. Upgrade "
                         "this bench"),
                       version, known);
    return lb_server_check(self, error);
}

static void ignore_notice(void *data G_GNUC_UNUSED, const char *message G_GNUC_UNUSED)
{
}

bool lb_server_check_address(const char *conninfo, GError **error)
{
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    /* To libpq a blank one means whatever server runs on this computer. */
    PQconninfoOption *options = lb_text_is_blank(conninfo) ? NULL : PQconninfoParse(conninfo, NULL);
    const bool understood = options != NULL;

    PQconninfoFree(options);
    /* libpq's own message would quote the text, and with it perhaps a password. */
    return understood ||
           lb_fail(error, LB_ERROR_INVALID,
                   _("The server is not a connection string such as “service=lotbench” or "
                     "“host=NAME dbname=lotbench”"));
}

LbServer *lb_server_connect(const char *conninfo, uint32_t timeout_s, GError **error)
{
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    const char *const keys[] = {"fallback_application_name", "dbname", "client_encoding", NULL};
    const char *const values[] = {"lotbench", conninfo, "UTF8", NULL};

    if (!lb_server_check_address(conninfo, error))
        return NULL;

    g_autoptr(LbServer) self = g_new0(LbServer, 1);

    /* libpq takes this only where neither the string nor the service file gives a value. */
    g_setenv("PGCONNECT_TIMEOUT", lb_decimal_format(MIN(timeout_s, CONNECT_TIMEOUT_S), 0).text,
             FALSE);
    self->timeout_s = timeout_s;
    self->connection = PQconnectdbParams(keys, values, 1);
    if (PQstatus(self->connection) != CONNECTION_OK || PQsetnonblocking(self->connection, 1) != 0)
        note_failure(self, PQerrorMessage(self->connection));
    PQsetNoticeProcessor(self->connection, ignore_notice, NULL);
    /* A bench that vanishes or gives up must not keep the others waiting, and the trigger that
     * hands out positions needs to see what was committed while it waited. */
    lb_server_run(self, "SET idle_in_transaction_session_timeout = '45s'; SET lock_timeout = '90s';"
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

bool lb_server_needs_proof(const char *address)
{
    g_return_val_if_fail(address != NULL, true);

    g_autoptr(GInetAddress) parsed = g_inet_address_new_from_string(address);

    return *address != '\0' && (parsed == NULL || !g_inet_address_get_is_loopback(parsed));
}

bool lb_server_is_verified(const LbServer *self)
{
    g_return_val_if_fail(self != NULL, false);

    PQconninfoOption *options = PQconninfo(self->connection);
    bool verified = !lb_server_needs_proof(PQhostaddr(self->connection));

    for (const PQconninfoOption *one = options; one != NULL && one->keyword != NULL; one++) {
        if (g_str_equal(one->keyword, "sslmode") && one->val != NULL)
            verified |= g_str_has_prefix(one->val, "verify-") && PQsslInUse(self->connection) != 0;
    }
    PQconninfoFree(options);
    return verified;
}
