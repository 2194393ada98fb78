#include "sync/lb-ledger-sync.h"

#include "ledger/lb-ledger-blobs.h"
#include "ledger/lb-ledger-presentations.h"
#include "ledger/lb-ledger-roster.h"
#include "ledger/lb-ledger-seal.h"
#include "ledger/lb-ledger-suppliers.h"
#include "sync/lb-server.h"

/* Records in one transaction, on either side. */
enum {
    BATCH = 50
};

#define STAMP "extract(epoch FROM received)::text"

typedef struct {
    LbLedger *ledger;
    LbServer *server;
    LbSyncCounts *counts;
    int64_t last_seal; /* The newest seal that has been looked at for sending. */
} Sync;

/* A sealed record on its way to the server. */
typedef struct {
    char *hash;
    char *entry;
    char *lot;
    bool whole;
    char *blobs; /* Their SHA-256, between commas. */
    char *body;
} Parcel;

static void parcel_clear(void *data)
{
    Parcel *parcel = data;

    g_free(parcel->hash);
    g_free(parcel->entry);
    g_free(parcel->lot);
    g_free(parcel->blobs);
    g_free(parcel->body);
}

static int64_t get_mark(const Sync *sync)
{
    return lb_db_get_int(&sync->ledger->db, "SELECT position FROM sync_mark", LB_NO_VALUES);
}

/* As get_mark(), with the server and the stamp of the same moment. The caller frees them. */
static int64_t read_mark(const Sync *sync, char **server, char **stamp)
{
    g_autoptr(LbQuery) query = lb_query_new(
        &sync->ledger->db, "SELECT server, stamp, position FROM sync_mark", LB_NO_VALUES);

    if (!lb_query_next(query))
        return 0;
    *server = lb_query_dup(query);
    *stamp = lb_query_dup(query);
    return lb_query_int(query);
}

/* A server that was put back to an older state no longer has what this bench saw last. The bench
 * then forgets the order, and sends and reads everything again. */
static bool agree_on_history(Sync *sync, bool new_server, GError **error)
{
    LbDb *db = &sync->ledger->db;
    const char *id = lb_server_get_id(sync->server);
    g_autofree char *known = NULL;
    g_autofree char *stamp = NULL;
    const int64_t mark = read_mark(sync, &known, &stamp);
    g_autoptr(PGresult) theirs = lb_server_query(
        sync->server, "SELECT FROM lotbench.record WHERE position = $1 AND " STAMP " = $2",
        LB_STRINGS(lb_decimal_format(mark, 0).text, stamp));

    if (!lb_db_check(db, error) || !lb_server_check(sync->server, error))
        return false;
    if (known != NULL && !g_str_equal(known, id) && !new_server)
        return lb_fail(error, LB_ERROR_REFUSED,
                       _("This ledger shares its history with another server. If that one was "
                         "replaced, sync once with --new-server"));
    if (g_strcmp0(known, id) == 0 && (mark == 0 || PQntuples(theirs) == 1))
        return true;

    g_auto(LbTransaction) transaction = lb_ledger_begin(sync->ledger);

    /* Another sync of this ledger got there first, and counts on the mark that it has reached. */
    if (lb_db_get_int(db, "SELECT server IS ? AND stamp IS ? FROM sync_mark",
                      LB_VALUES(LB_TEXT(known), LB_TEXT(stamp))) == 0)
        return lb_db_check(db, error);
    lb_db_script(db, "DELETE FROM synced; DELETE FROM checkpoint");
    lb_db_run(db, "UPDATE sync_mark SET server = ?, position = 0, stamp = NULL, seal = 0",
              LB_VALUES(LB_TEXT(id)));
    return lb_ledger_commit(sync->ledger, &transaction, error);
}

static bool pack(Sync *sync, GArray *parcels, GError **error)
{
    LbDb *db = &sync->ledger->db;
    g_autoptr(LbQuery) query =
        lb_query_new(db,
                     "SELECT seq, hash, " LB_SEAL_COLUMNS " FROM seal WHERE seq > ? AND "
                     "entry NOT IN (SELECT entry FROM synced) ORDER BY seq LIMIT ?",
                     LB_VALUES(LB_INT(sync->last_seal), LB_INT(BATCH)));

    while (lb_query_next(query)) {
        sync->last_seal = lb_query_int(query);

        const char *hash = lb_query_text(query);
        const LbSealed sealed = lb_sealed_read(query);
        const Parcel parcel = {
            lb_ledger_hash(sync->ledger, &sealed),
            g_strdup(sealed.entry),
            g_strdup(sealed.lot),
            sealed.whole,
            lb_db_get_text(
                db,
                "SELECT coalesce(group_concat(sha256), '') FROM (SELECT profile AS sha256 "
                "FROM lot WHERE id = ?1 UNION SELECT standard FROM lot WHERE id = ?1 "
                "UNION SELECT name FROM entry WHERE lot = ?1 AND kind = 'photo')",
                LB_VALUES(LB_TEXT(sealed.whole ? sealed.lot : NULL))),
            lb_ledger_export_sealed(sync->ledger, &sealed)};

        g_array_append_val(parcels, parcel);
        if (!g_str_equal(hash, parcel.hash))
            return lb_db_check(db, error) &&
                   lb_fail(error, LB_ERROR_DAMAGED,
                           _("A record does not match its seal and was not sent. Run verify"));
    }
    return lb_db_check(db, error);
}

static bool send_blobs(Sync *sync, const GArray *parcels, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);

    for (size_t i = 0; i < parcels->len; i++)
        lb_text_append(names, ",", g_array_index(parcels, Parcel, i).blobs);

    g_autoptr(PGresult) missing = lb_server_query(
        sync->server,
        "SELECT DISTINCT name FROM unnest(string_to_array($1, ',')) AS name "
        "WHERE name <> '' AND NOT EXISTS (SELECT FROM lotbench.blob WHERE sha256 = name)",
        LB_STRINGS(names->str));

    for (int i = 0; i < PQntuples(missing); i++) {
        g_autoptr(GBytes) bytes =
            lb_ledger_load_blob(sync->ledger, PQgetvalue(missing, i, 0), error);

        if (bytes == NULL)
            return false;
        lb_server_put_blob(sync->server, PQgetvalue(missing, i, 0), bytes);
    }
    return lb_server_check(sync->server, error);
}

static bool send_batch(Sync *sync, const GArray *parcels, GError **error)
{
    if (!send_blobs(sync, parcels, error))
        return false;
    lb_server_run(sync->server, "BEGIN");
    for (size_t i = 0; i < parcels->len; i++) {
        const Parcel *parcel = &g_array_index(parcels, Parcel, i);
        g_autoptr(PGresult) added = lb_server_query(
            sync->server,
            "INSERT INTO lotbench.record (hash, entry, lot, whole, blobs, body) "
            "VALUES ($1, $2, $3, $4, string_to_array($5, ','), $6) ON CONFLICT DO NOTHING "
            "RETURNING position",
            LB_STRINGS(parcel->hash, parcel->entry, parcel->lot, parcel->whole ? "true" : "false",
                       parcel->blobs, parcel->body));

        sync->counts->sent += (uint32_t)PQntuples(added);
    }
    lb_server_run(sync->server, "COMMIT");
    return lb_server_check(sync->server, error);
}

static bool send_all(Sync *sync, GError **error)
{
    sync->last_seal = lb_db_get_int(&sync->ledger->db, "SELECT seal FROM sync_mark", LB_NO_VALUES);
    for (;;) {
        g_autoptr(GArray) parcels = g_array_new(FALSE, FALSE, sizeof(Parcel));

        g_array_set_clear_func(parcels, parcel_clear);
        if (!pack(sync, parcels, error))
            return false;
        if (parcels->len == 0)
            return true;
        if (!send_batch(sync, parcels, error))
            return false;
    }
}

static bool receive_blob(Sync *sync, const char *sha256, GError **error)
{
    if (lb_db_get_int(&sync->ledger->db, "SELECT 1 FROM blob WHERE sha256 = ?",
                      LB_VALUES(LB_TEXT(sha256))) != 0)
        return true;

    g_autoptr(GBytes) bytes = lb_server_get_blob(sync->server, sha256);

    if (bytes == NULL)
        return lb_server_check(sync->server, error) &&
               lb_fail(error, LB_ERROR_SERVER, _("The photo or document %s is missing"), sha256);

    g_auto(LbTransaction) transaction = lb_ledger_begin(sync->ledger);

    g_free(
        lb_ledger_store_blob(sync->ledger, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)));
    return lb_ledger_commit(sync->ledger, &transaction, error);
}

/* The columns of the two queries below. */
typedef enum {
    HASH,
    POSITION,
    ENTRY,
    RECEIVED,
    SIGNED,
    CARRIED_OVER,
} HeadField;

typedef enum {
    BODY = HASH + 1,
    BLOBS,
    RIVAL_OF,
} RecordField;

static PGresult *fetch_heads(const Sync *sync)
{
    return lb_server_query(
        sync->server,
        "SELECT hash, position, entry, " STAMP ", signed, lead_key IS NOT NULL AND "
        "body #>> '{entry,0,motive}' IS NOT NULL FROM lotbench.record "
        "WHERE position > $1 ORDER BY position LIMIT $2",
        LB_STRINGS(lb_decimal_format(get_mark(sync), 0).text, lb_decimal_format(BATCH, 0).text));
}

static bool has_seal(const Sync *sync, const char *hash)
{
    return lb_db_get_int(&sync->ledger->db, "SELECT 1 FROM seal WHERE hash = ?",
                         LB_VALUES(LB_TEXT(hash))) != 0;
}

/* Those that this ledger lacks. */
static PGresult *fetch_records(const Sync *sync, const PGresult *heads)
{
    g_autoptr(GString) wanted = g_string_new(NULL);

    for (int i = 0; i < PQntuples(heads); i++) {
        if (!has_seal(sync, PQgetvalue(heads, i, HASH)))
            lb_text_append(wanted, ",", PQgetvalue(heads, i, POSITION));
    }
    return lb_server_query(
        sync->server,
        "SELECT hash, body, array_to_string(blobs, ','), CASE WHEN rival THEN lot END "
        "FROM lotbench.record WHERE position = ANY (string_to_array($1, ',')::bigint[]) "
        "ORDER BY position",
        LB_STRINGS(wanted->str));
}

/* The server alone says what is unsigned, so that all benches agree. Returns how many newly are. */
static uint32_t take_judgements(const Sync *sync, const PGresult *heads)
{
    LbDb *db = &sync->ledger->db;
    uint32_t found = 0;
    bool changed = false;

    for (int i = 0; i < PQntuples(heads); i++) {
        const bool is_signed = *PQgetvalue(heads, i, SIGNED) == 't';

        lb_db_run(db,
                  is_signed ? "DELETE FROM unsigned WHERE entry = ?"
                            : "INSERT INTO unsigned VALUES (?) ON CONFLICT DO NOTHING",
                  LB_VALUES(LB_TEXT(PQgetvalue(heads, i, ENTRY))));
        if (sqlite3_changes(db->handle) == 0)
            continue;
        changed = true;
        /* A lead that is carried over and that the plant knows better is no news. */
        found += !is_signed && *PQgetvalue(heads, i, CARRIED_OVER) != 't';
    }
    if (changed)
        lb_ledger_apply_merges(sync->ledger);
    return found;
}

static bool store_batch(Sync *sync, const PGresult *heads, const PGresult *records, GError **error)
{
    LbDb *db = &sync->ledger->db;
    g_auto(LbTransaction) transaction = lb_ledger_begin(sync->ledger);
    const uint32_t n_unsigned = take_judgements(sync, heads);
    uint32_t received = 0;

    for (int i = 0; i < PQntuples(records); i++) {
        const char *hash = PQgetvalue(records, i, HASH);
        const char *body = PQgetvalue(records, i, BODY);

        if (!PQgetisnull(records, i, RIVAL_OF)) {
            lb_db_run(
                db, "INSERT INTO rival VALUES (?, ?, ?) ON CONFLICT DO NOTHING",
                LB_VALUES(LB_TEXT(hash), LB_TEXT(PQgetvalue(records, i, RIVAL_OF)), LB_TEXT(body)));
        } else if (!has_seal(sync, hash)) {
            if (!lb_db_check(db, error) ||
                !lb_ledger_import_sealed(sync->ledger, body, hash, error))
                return false;
            received++;
        }
    }
    for (int i = 0; i < PQntuples(heads); i++) {
        const int64_t position = g_ascii_strtoll(PQgetvalue(heads, i, POSITION), NULL, 10);

        lb_db_run(db, "INSERT INTO synced VALUES (?, ?) ON CONFLICT DO NOTHING",
                  LB_VALUES(LB_TEXT(PQgetvalue(heads, i, ENTRY)), LB_INT(position)));
        lb_db_run(db, "UPDATE sync_mark SET position = ?1, stamp = ?2 WHERE position < ?1",
                  LB_VALUES(LB_INT(position), LB_TEXT(PQgetvalue(heads, i, RECEIVED))));
    }
    /* The last batch also says that the sync is complete, and how far all seals are shared. */
    if (PQntuples(heads) < BATCH) {
        const LbTime now = lb_time_now();

        lb_db_run(
            db,
            "UPDATE sync_mark SET at_us = ?, offset_s = ?, seal = coalesce((SELECT min(seq) - 1 "
            "FROM seal WHERE seq > sync_mark.seal AND entry NOT IN (SELECT entry FROM synced)), "
            "(SELECT max(seq) FROM seal), 0)",
            LB_VALUES(LB_INT(now.utc_us), LB_INT(now.offset_s)));
    }
    if (!lb_ledger_commit(sync->ledger, &transaction, error))
        return false;
    sync->counts->received += received;
    sync->counts->n_unsigned += n_unsigned;
    return true;
}

static bool receive_all(Sync *sync, GError **error)
{
    for (;;) {
        g_autoptr(PGresult) heads = fetch_heads(sync);
        g_autoptr(PGresult) records = fetch_records(sync, heads);

        if (!lb_server_check(sync->server, error))
            return false;
        for (int i = 0; i < PQntuples(records); i++) {
            g_auto(GStrv) blobs = g_strsplit(PQgetvalue(records, i, BLOBS), ",", -1);

            for (size_t k = 0; blobs[k] != NULL; k++) {
                if (!receive_blob(sync, blobs[k], error))
                    return false;
            }
        }
        if (!store_batch(sync, heads, records, error))
            return false;
        if (PQntuples(heads) < BATCH)
            return true;
    }
}

bool lb_ledger_sync(LbLedger *self, const LbSyncRequest *request, LbSyncCounts *counts,
                    GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(request != NULL && request->timeout_s > 0, false);
    g_return_val_if_fail(counts != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    *counts = (LbSyncCounts){
        .since = lb_db_get_int(&self->db, "SELECT max(seq) FROM seal", LB_NO_VALUES)};
    if (!lb_db_check(&self->db, error))
        return false;
    if (self->practice)
        return lb_fail(error, LB_ERROR_REFUSED, _("Practice lots never leave the bench"));

    g_autoptr(LbServer) server = lb_server_connect(request->conninfo, request->timeout_s, error);
    Sync sync = {self, server, counts, 0};
    bool new_holds = false;

    if (server == NULL)
        return false;
    counts->unverified = !lb_server_is_verified(server);
    if (!agree_on_history(&sync, request->new_server, error) ||
        !lb_ledger_announce_leads(self, error) || !send_all(&sync, error) ||
        !receive_all(&sync, error) || !lb_ledger_compare_arrivals(self, &new_holds, error) ||
        (new_holds && (!send_all(&sync, error) || !receive_all(&sync, error))))
        return false;
    if (counts->sent + counts->received > 0)
        g_info("Sync sent %u and received %u", counts->sent, counts->received);
    return true;
}

bool lb_sync_check_conninfo(const char *conninfo, GError **error)
{
    return lb_server_check_address(conninfo, error);
}
