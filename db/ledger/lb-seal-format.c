#include "ledger/lb-seal-format.h"

#include "base/lb-text.h"

typedef struct {
    const char *column;
    const char *value;
} Implied;

typedef struct {
    const char *table;
    const char *columns_1;
    const char *rows;
    /* For a lot that a restored ledger still has as open. {name} is that field of the new row. */
    const char *is_new;
    /* What the later columns hold under a seal of format 1, where that is not NULL. */
    Implied implied_1[2];
} Part;

static const Part parts[LB_SEAL_PARTS] = {
    {"lot",
     "id bench report_no supplier_key supplier model lot_no size po receipt_no date_code received "
     "receipt resubmits profile standard seed who at_us offset_s",
     "id = ?1",
     "{id} NOT IN (SELECT id FROM lot)",
     {{"rules", "1"}, {"scheme", "'z1.4'"}}},
    {"plan",
     "lot rank class severity aql letter plan_letter n ac re",
     "lot = ?1 ORDER BY rank, stage",
     "NOT EXISTS (SELECT 1 FROM plan WHERE lot = {lot})",
     {{"stage", "1"}}},
    {"entry",
     "lot id kind unit step source name value text target item zone x_um y_um length_um width_um "
     "spacing_um nd_visible reading reading_value place_x_um place_y_um who bench at_us offset_s",
     "seq IN (SELECT seq FROM entry WHERE lot = ?1 AND seq < ?2 UNION SELECT ?2) ORDER BY seq",
     "{id} NOT IN (SELECT id FROM entry WHERE lot = ?1 ->> '$.seal[4]')",
     {{"observer", "'unstated'"}}},
    {"lot_result", "lot verdict closed_on closed_us sampled examined failed stopped_early",
     "lot = ?1"},
    {"class_result", "lot rank verdict examined nonconforming", "lot = ?1 ORDER BY rank"},
    {"item_result", "lot item title title_zh code failed", "lot = ?1 ORDER BY item"},
    {"defect_place", "lot number item x y", "lot = ?1 ORDER BY number"},
    {"history", "entry supplier_key model class event lot severity aql n nonconforming",
     "entry = ?3 ORDER BY seq"},
};

/* The pieces of the statements, each a list with a member for each column. */
typedef struct {
    GString *names;
    GString *exported;
    GString *imported;
    GString *is_new;
    GString *implied_names;
    GString *implied_values;
} Pieces;

const char *lb_seal_part_name(uint32_t part)
{
    g_return_val_if_fail(part < LB_SEAL_PARTS, NULL);

    return parts[part].table;
}

/* `seq` is only the row's place in this bench's ledger. */
static GStrv list_columns(LbLedger *ledger, const Part *part)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    g_autoptr(LbQuery) query = lb_query_new(
        &ledger->db, "SELECT name FROM pragma_table_info(?) WHERE name <> 'seq' ORDER BY name",
        LB_VALUES(LB_TEXT(part->table)));

    while (lb_query_next(query))
        g_strv_builder_add(names, lb_query_text(query));
    return g_strv_builder_end(names);
}

static void add_covered(Pieces *pieces, uint32_t format, const char *name, size_t place)
{
    g_autofree char *mark = g_strdup_printf("{%s}", name);
    g_autofree char *pair = g_strdup_printf("'%s', %s", name, name);
    g_autofree char *field = format == 1 ? g_strdup_printf("json_each.value ->> %zu", place)
                                         : g_strdup_printf("json_each.value ->> '$.%s'", name);

    lb_text_append(pieces->names, ", ", name);
    lb_text_append(pieces->exported, ", ", format == 1 ? name : pair);
    lb_text_append(pieces->imported, ", ", field);
    g_string_replace(pieces->is_new, mark, field, 0);
}

static void add_implied(Pieces *pieces, const Part *part, const char *name)
{
    const char *value = "NULL";

    for (size_t i = 0; i < G_N_ELEMENTS(part->implied_1); i++) {
        if (g_strcmp0(part->implied_1[i].column, name) == 0)
            value = part->implied_1[i].value;
    }
    g_string_append_printf(pieces->implied_names, ", %s", name);
    g_string_append_printf(pieces->implied_values, ", %s", value);
}

static char *assemble(const Pieces *pieces, uint32_t format, const Part *part,
                      LbSealStatement statement)
{
    switch (statement) {
    case LB_SEAL_SELECT:
        return g_strdup_printf("SELECT %s FROM %s WHERE %s", pieces->names->str, part->table,
                               part->rows);
    case LB_SEAL_UNCOVERED:
        return pieces->implied_names->len == 0
                   ? NULL
                   : g_strdup_printf("SELECT count(*) FROM %s WHERE (0%s) IS NOT (0%s) AND %s",
                                     part->table, pieces->implied_names->str,
                                     pieces->implied_values->str, part->rows);
    case LB_SEAL_EXPORT:
        /* Patching an empty object leaves out the members that are null. */
        return g_strdup_printf(format == 1
                                   ? "SELECT json_array(%s) FROM %s WHERE %s"
                                   : "SELECT json_patch('{}', json_object(%s)) FROM %s WHERE %s",
                               pieces->exported->str, part->table, part->rows);
    default:
        return g_strdup_printf(
            "INSERT INTO %s (%s%s) SELECT %s%s FROM json_each(?1, '$.%s') WHERE %s ORDER BY key",
            part->table, pieces->names->str, pieces->implied_names->str, pieces->imported->str,
            pieces->implied_values->str, part->table, pieces->is_new->str);
    }
}

static char *make_sql(LbLedger *ledger, uint32_t format, const Part *part,
                      LbSealStatement statement)
{
    g_auto(GStrv) all = list_columns(ledger, part);
    g_auto(GStrv) covered = format == 1 ? g_strsplit(part->columns_1, " ", -1) : g_strdupv(all);
    g_autoptr(GString) names = g_string_new(NULL);
    g_autoptr(GString) exported = g_string_new(NULL);
    g_autoptr(GString) imported = g_string_new(NULL);
    g_autoptr(GString) is_new = g_string_new(part->is_new != NULL ? part->is_new : "true");
    g_autoptr(GString) implied_names = g_string_new(NULL);
    g_autoptr(GString) implied_values = g_string_new(NULL);
    Pieces pieces = {names, exported, imported, is_new, implied_names, implied_values};

    for (size_t i = 0; covered[i] != NULL; i++)
        add_covered(&pieces, format, covered[i], i);
    for (size_t i = 0; all[i] != NULL; i++) {
        if (!g_strv_contains((const char *const *)covered, all[i]))
            add_implied(&pieces, part, all[i]);
    }
    return assemble(&pieces, format, part, statement);
}

const char *lb_seal_get_sql(LbLedger *ledger, uint32_t format, uint32_t part,
                            LbSealStatement statement)
{
    g_return_val_if_fail(ledger != NULL, NULL);
    g_return_val_if_fail(part < LB_SEAL_PARTS, NULL);

    g_autofree char *key = g_strdup_printf("%u %u %u", format, part, statement);
    void *sql = NULL;

    if (g_hash_table_lookup_extended(ledger->seal_sql, key, NULL, &sql))
        return sql;
    sql = make_sql(ledger, format, &parts[part], statement);
    /* After a failure no statement runs, and this one may lack its columns. */
    if (ledger->db.error != NULL) {
        g_free(sql);
        return "";
    }
    g_hash_table_insert(ledger->seal_sql, g_steal_pointer(&key), sql);
    return sql;
}
