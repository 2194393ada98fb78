/* The ledger's formats. Format n is what the files schema/001.sql to schema/00n.sql make. */
#pragma once

#include "sqlite/lb-db.h"

/* The SQL of each version in "schema" or "server", ended by NULL. The caller frees it. */
GStrv lb_schema_list_steps(const char *folder);

/* The format that this Lotbench writes. */
uint32_t lb_schema_get_format(void);

/* Sets `format` to 0 for an empty file. Refuses a newer format and another program's file. */
LB_MUST_CHECK bool lb_schema_read_format(LbDb *db, uint32_t *format, GError **error);

/* What an empty file becomes. */
typedef struct {
    bool practice;
    const char *lost_backup; /* The name of the latest backup of a ledger that is gone, or NULL. */
} LbNewLedger;

/* Runs the steps that the file lacks, in one transaction. Foreign keys are off meanwhile, so a step
 * may rebuild a table; one that leaves a row without its parent fails. */
LB_MUST_CHECK bool lb_schema_run_steps(LbDb *db, const char *const *steps,
                                       const LbNewLedger *new_ledger, GError **error);

/* The same with the steps that this Lotbench ships. */
LB_MUST_CHECK bool lb_schema_update(LbDb *db, const LbNewLedger *new_ledger, GError **error);
