#include "ledger/lb-ledger-suppliers.h"

#include "lot/lb-delivery.h"
#include "lot/lb-supplier-name.h"
#include "sqlite/lb-ledger-private.h"

char *lb_ledger_find_family(LbLedger *self, const char *name)
{
    g_return_val_if_fail(self != NULL, NULL);

    if (name == NULL)
        return NULL;

    g_autofree char *stem = lb_supplier_stem(name);
    char *family = lb_db_get_text(&self->db, "SELECT family FROM family WHERE stem = ?",
                                  LB_VALUES(LB_TEXT(stem)));

    return family != NULL ? family : g_steal_pointer(&stem);
}

char *lb_ledger_name_family(LbLedger *self, const char *family)
{
    g_return_val_if_fail(self != NULL && family != NULL, NULL);

    char *name = lb_db_get_text(
        &self->db,
        "SELECT coalesce((SELECT name FROM family WHERE family = ?1), "
        "(SELECT supplier FROM lot WHERE supplier_key IN " LB_KEYS_OF(
            "?1") " ORDER BY model, at_us, id), "
                  "(SELECT name FROM supplier WHERE key IN " LB_KEYS_OF("?1") " ORDER BY key))",
        LB_VALUES(LB_TEXT(family)));

    return name != NULL ? name : g_strdup(family);
}

char *lb_ledger_store_supplier(LbLedger *self, const char *name)
{
    g_return_val_if_fail(self != NULL && name != NULL, NULL);

    g_autofree char *key = lb_supplier_key(name);
    g_autofree char *family = lb_ledger_find_family(self, name);

    lb_db_run(&self->db, "INSERT INTO supplier VALUES (?, ?) ON CONFLICT DO NOTHING",
              LB_VALUES(LB_TEXT(key), LB_TEXT(name)));
    if (sqlite3_changes(self->db.handle) > 0) {
        g_autofree char *known = lb_ledger_name_family(self, family);

        /* A new spelling of a known supplier stands for the known one from now on. */
        lb_db_run(&self->db,
                  "INSERT INTO family VALUES (?1, stem(?1), ?2, (SELECT name FROM family WHERE "
                  "family = ?2), "
                  "iif(EXISTS (SELECT 1 FROM family WHERE family = ?2), ?3, ?4))",
                  LB_VALUES(LB_TEXT(key), LB_TEXT(family), LB_TEXT(known), LB_TEXT(name)));
    }

    char *spelling =
        lb_db_get_text(&self->db, "SELECT coalesce(name, spelling) FROM family WHERE key = ?",
                       LB_VALUES(LB_TEXT(key)));

    return spelling != NULL ? spelling : g_strdup(name);
}

void lb_ledger_apply_merges(LbLedger *self)
{
    g_return_if_fail(self != NULL);

    g_autoptr(LbQuery) merges = lb_query_new(
        &self->db,
        "SELECT name, target FROM entry INDEXED BY entry_merges WHERE kind = 'merge' AND "
        "name NOT NULL AND target NOT NULL AND id NOT IN unsigned ORDER BY at_us, id",
        LB_NO_VALUES);

    lb_db_script(&self->db, "UPDATE family SET family = stem, name = NULL");
    while (lb_query_next(merges)) {
        const char *from = lb_query_text(merges);
        const char *into = lb_query_text(merges);

        g_free(lb_ledger_store_supplier(self, from));
        g_free(lb_ledger_store_supplier(self, into));

        g_autofree char *first = lb_ledger_find_family(self, from);
        g_autofree char *second = lb_ledger_find_family(self, into);

        lb_db_run(&self->db,
                  "UPDATE family SET family = min(?1, ?2), name = ?3 WHERE family IN (?1, ?2)",
                  LB_VALUES(LB_TEXT(first), LB_TEXT(second), LB_TEXT(into)));
    }
    lb_db_script(&self->db, "DELETE FROM checkpoint");
}

static void supplier_free(void *data)
{
    LbSupplier *supplier = data;

    g_free(supplier->name);
    g_strfreev(supplier->aliases);
    g_free(supplier);
}

static int compare_suppliers(const void *a, const void *b)
{
    g_autofree char *first = lb_supplier_key((*(const LbSupplier *const *)a)->name);
    g_autofree char *second = lb_supplier_key((*(const LbSupplier *const *)b)->name);

    return strcmp(first, second);
}

static LbSupplier *read_supplier(LbLedger *self, const char *family)
{
    LbSupplier *supplier = g_new(LbSupplier, 1);
    g_autoptr(GStrvBuilder) aliases = g_strv_builder_new();

    supplier->name = lb_ledger_name_family(self, family);

    g_autoptr(LbQuery) query = lb_query_new(&self->db,
                                            "SELECT name FROM supplier WHERE key IN " LB_KEYS_OF(
                                                "?1") " AND key <> squeeze(?2) ORDER BY key",
                                            LB_VALUES(LB_TEXT(family), LB_TEXT(supplier->name)));

    while (lb_query_next(query))
        g_strv_builder_add(aliases, lb_query_text(query));
    supplier->aliases = g_strv_builder_end(aliases);
    return supplier;
}

GPtrArray *lb_ledger_survey_suppliers(LbLedger *self, GError **error)
{
    g_return_val_if_fail(self != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(GPtrArray) suppliers = g_ptr_array_new_with_free_func(supplier_free);
    g_autoptr(LbQuery) query =
        lb_query_new(&self->db, "SELECT DISTINCT family FROM family", LB_NO_VALUES);

    while (lb_query_next(query))
        g_ptr_array_add(suppliers, read_supplier(self, lb_query_text(query)));
    g_ptr_array_sort(suppliers, compare_suppliers);
    return lb_db_check(&self->db, error) ? g_steal_pointer(&suppliers) : NULL;
}

GStrv lb_ledger_list_resembling(LbLedger *self, const char *name, GError **error)
{
    g_return_val_if_fail(self != NULL && name != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    g_autofree char *stem = lb_supplier_stem(name);
    g_autofree char *last = NULL;
    g_autoptr(LbQuery) query = lb_query_new(&self->db,
                                            "SELECT stem, family FROM family WHERE NOT EXISTS "
                                            "(SELECT 1 FROM family WHERE stem = ?) ORDER BY family",
                                            LB_VALUES(LB_TEXT(stem)));

    while (lb_query_next(query)) {
        const bool alike = lb_supplier_stems_resemble(stem, lb_query_text(query));
        const char *family = lb_query_text(query);

        if (!alike || g_strcmp0(family, last) == 0)
            continue;

        g_autofree char *known = lb_ledger_name_family(self, family);

        g_strv_builder_add(names, known);
        g_free(last);
        last = g_strdup(family);
    }
    return lb_db_check(&self->db, error) ? g_strv_builder_end(names) : NULL;
}
