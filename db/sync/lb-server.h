/* A connection to the shared PostgreSQL server. Private to this folder. As with LbDb, the first
 * failure sticks until lb_server_check(). */
#pragma once

#include "base/lb-error.h"

#include <libpq-fe.h>

typedef struct LbServer LbServer;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PGresult, PQclear)

LB_MUST_CHECK bool lb_server_check_address(const char *conninfo, GError **error);

/* Connects, and creates or upgrades the schema if need be. No error quotes `conninfo`. Any call
 * fails once the server has been silent for `timeout_s`. After a failure, only close it. */
LB_MUST_CHECK LbServer *lb_server_connect(const char *conninfo, uint32_t timeout_s, GError **error);
void lb_server_close(LbServer *self);

/* Tells this server's history from any other's. */
const char *lb_server_get_id(const LbServer *self);

/* Whether the server lies on this computer, or has shown a certificate that was checked. */
bool lb_server_is_verified(const LbServer *self);

/* Whether an IP address, which is empty for a local socket, may be another computer's. */
bool lb_server_needs_proof(const char *address);

LB_MUST_CHECK bool lb_server_check(LbServer *self, GError **error);

/* The parameters are strings, of which `n` are given. NULL after a failure, which libpq's
 * accessors take as an empty result. */
PGresult *lb_server_query(LbServer *self, const char *sql, size_t n, const char *const *values);
void lb_server_run(LbServer *self, const char *sql);

void lb_server_put_blob(LbServer *self, const char *sha256, GBytes *bytes);

/* NULL after a failure, or if the server lacks it. */
GBytes *lb_server_get_blob(LbServer *self, const char *sha256);

#define LB_STRINGS(...)                                                                            \
    sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *), (const char *const[])                  \
    {                                                                                              \
        __VA_ARGS__                                                                                \
    }

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbServer, lb_server_close)
