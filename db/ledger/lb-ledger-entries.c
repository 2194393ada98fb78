#include "ledger/lb-ledger-entries.h"

#include "ledger/lb-ledger-clock.h"

void lb_ledger_store_entry(LbLedger *self, const char *lot, LbEntry *entry)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(entry != NULL);

    g_autoptr(LbFinding) blank = lb_finding_new(0);
    const LbFinding *finding = entry->finding != NULL ? entry->finding : blank;
    const int64_t nd_visible =
        finding->nd_filter == LB_ND_UNASKED ? LB_UNSET : finding->nd_filter == LB_ND_VISIBLE;

    g_free(entry->bench);
    entry->bench = g_strdup(self->bench);
    if (entry->at.utc_us == 0) {
        entry->at = lb_time_now();
        entry->not_before_us = lb_ledger_note_time(self, entry->at);
    }
    lb_db_run(
        &self->db,
        "INSERT INTO entry (lot, " LB_ENTRY_COLUMNS ") VALUES "
        "(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, nullif(?, 0), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, "
        "?, ?, ?, ?, ?, ?)",
        LB_VALUES(LB_TEXT(lot), LB_TEXT(entry->id), LB_TEXT(lb_entry_kind_name(entry->kind)),
                  LB_INT(entry->unit), LB_TEXT(entry->step), LB_TEXT(lb_source_name(entry->source)),
                  LB_TEXT(entry->name), LB_INT(entry->value), LB_TEXT(entry->text),
                  LB_TEXT(entry->target), LB_INT(finding->item), LB_TEXT(finding->zone),
                  LB_INT(finding->x), LB_INT(finding->y), LB_INT(finding->length),
                  LB_INT(finding->width), LB_INT(finding->spacing), LB_INT(nd_visible),
                  LB_TEXT(finding->reading), LB_INT(finding->value), LB_INT(finding->place[0]),
                  LB_INT(finding->place[1]), LB_TEXT(entry->who), LB_TEXT(entry->bench),
                  LB_INT(entry->at.utc_us), LB_INT(entry->at.offset_s),
                  LB_TEXT(lb_observer_name(entry->observer)), LB_TEXT(entry->instrument),
                  LB_TEXT(lb_motive_name(entry->motive)), LB_TEXT(entry->signer),
                  LB_TEXT(entry->signature), LB_INT(entry->not_before_us)));
    entry->sequence = sqlite3_last_insert_rowid(self->db.handle);
}

static LbFinding *read_finding(LbQuery *query)
{
    g_autoptr(LbFinding) finding = lb_finding_new(lb_query_count(query));

    finding->zone = lb_query_dup(query);
    finding->x = lb_query_int(query);
    finding->y = lb_query_int(query);
    finding->length = lb_query_int(query);
    finding->width = lb_query_int(query);
    finding->spacing = lb_query_int(query);

    const int64_t nd_visible = lb_query_int(query);

    if (nd_visible != LB_UNSET)
        finding->nd_filter = nd_visible != 0 ? LB_ND_VISIBLE : LB_ND_HIDDEN;
    finding->reading = lb_query_dup(query);
    finding->value = lb_query_int(query);
    finding->place[0] = lb_query_int(query);
    finding->place[1] = lb_query_int(query);
    return finding->item != 0 ? g_steal_pointer(&finding) : NULL;
}

LbEntry *lb_ledger_read_entry(LbQuery *query)
{
    g_return_val_if_fail(query != NULL, NULL);

    LbEntry *entry = g_new0(LbEntry, 1);

    entry->sequence = lb_query_int(query);
    entry->id = lb_query_dup(query);
    entry->kind = lb_entry_kind_find(lb_query_text(query));
    entry->unit = lb_query_count(query);
    entry->step = lb_query_dup(query);
    entry->source = lb_source_find(lb_query_text(query));
    entry->name = lb_query_dup(query);
    entry->value = lb_query_int(query);
    entry->text = lb_query_dup(query);
    entry->target = lb_query_dup(query);
    entry->finding = read_finding(query);
    entry->who = lb_query_dup(query);
    entry->bench = lb_query_dup(query);
    entry->at.utc_us = lb_query_int(query);
    entry->at.offset_s = (int32_t)lb_query_int(query);
    entry->observer = lb_observer_find(lb_query_text(query));
    entry->instrument = lb_query_dup(query);
    entry->motive = lb_motive_find(lb_query_text(query));
    entry->signer = lb_query_dup(query);
    entry->signature = lb_query_dup(query);
    entry->not_before_us = lb_query_int(query);
    entry->is_unsigned = lb_query_count(query) != 0;
    return entry;
}
