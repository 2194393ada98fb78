#include "history/lb-ledger-facts.h"

#include "ledger/lb-ledger-leads.h"
#include "sqlite/lb-ledger-private.h"
#include "sqlite/lb-schema.h"

bool lb_ledger_get_facts(LbLedger *self, LbLedgerFacts *facts, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(facts != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(LbQuery) query =
        lb_query_new(&self->db,
                     "SELECT (SELECT nullif(code, '') FROM bench ORDER BY seq DESC), (SELECT "
                     "count(*) FROM lot), "
                     "(SELECT count(*) FROM open_lot), (SELECT count(*) FROM seal), "
                     "(SELECT count(*) FROM blob WHERE sha256 NOT IN "
                     "(SELECT profile FROM lot UNION SELECT standard FROM lot)), "
                     "coalesce(at_us, 0), coalesce(offset_s, 0) "
                     "FROM ledger LEFT JOIN entry ON seq = (SELECT max(seq) FROM entry)",
                     LB_NO_VALUES);

    *facts = (LbLedgerFacts){0};
    if (lb_query_next(query)) {
        facts->bench = lb_query_dup(query);
        facts->lots = lb_query_count(query);
        facts->open_lots = lb_query_count(query);
        facts->seals = lb_query_count(query);
        facts->photos = lb_query_count(query);
        facts->last_entry.utc_us = lb_query_int(query);
        facts->last_entry.offset_s = (int32_t)lb_query_int(query);
    }

    g_auto(GStrv) leads = lb_ledger_list_leads(self, error);

    facts->leads = leads != NULL ? g_strv_length(leads) : 0;
    return leads != NULL;
}

void lb_ledger_facts_clear(LbLedgerFacts *facts)
{
    g_return_if_fail(facts != NULL);

    g_clear_pointer(&facts->bench, g_free);
}

bool lb_ledger_is_blank(LbLedger *self)
{
    g_return_val_if_fail(self != NULL, false);

    return lb_db_get_int(&self->db, "SELECT NOT EXISTS (SELECT 1 FROM lot)", LB_NO_VALUES) != 0;
}

const char *lb_ledger_get_engine_version(void)
{
    return sqlite3_libversion();
}

uint32_t lb_ledger_get_known_format(void)
{
    return lb_schema_get_format();
}

uint32_t lb_ledger_get_known_server_schema(void)
{
    g_auto(GStrv) steps = lb_schema_list_steps("server");

    return g_strv_length(steps);
}
