#include "lb-test.h"

#include "base/lb-text.h"
#include "table/lb-table.h"

/* The rows as "line:lot:note", between bars. */
static char *read_table(const char *text, GError **error)
{
    static const LbColumn columns[] = {{"lot_no", "批號;lot", true}, {"note", "備註", false}};
    g_autofree char *path = lb_test_write("list.csv", text);
    g_autoptr(LbTable) table = lb_table_load(path, &(LbTableOptions){0}, columns, 2, error);
    GString *rows = table != NULL ? g_string_new(NULL) : NULL;

    for (size_t row = 0; table != NULL && row < lb_table_get_n_rows(table); row++) {
        lb_text_append(rows, "|", "");
        g_string_append_printf(rows, "%u:%s:%s", lb_table_get_line(table, row),
                               lb_table_get(table, row, 0), lb_table_get(table, row, 1));
    }
    return rows != NULL ? g_string_free(rows, FALSE) : NULL;
}

static void test_rows_and_their_lines(void)
{
    static const char *const cases[][2] = {
        {"lot_no,note\n007,a\n\n,,\n8,b", "2:007:a|5:8:b"},
        {"note;x;LOT NO.\na,b;;7\n", "2:7:a,b"},
        {"x\t批號\t備註\n\t7\t\n\t\tb\n", "2:7:|3::b"},
        {"sep=;\nList of 2.7\" panels\n\nlot_no;note\n7;2.7\" wide\n", "5:7:2.7\" wide"},
        {"lot_no,note\r\n7,\"a,\r\n\"\"b\"\"\"\r\n8\r\n", "2:7:a,\n\"b\"|4:8:"},
        {"lot_no,note\n=\"007\",=1+1\n", "2:007:=1+1"},
        {"lot,lot_no\n1,7\n", "2:7:"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *rows = read_table(cases[i][0], NULL);

        g_assert_cmpstr(rows, ==, cases[i][1]);
    }
}

static void test_malformed_tables(void)
{
    static const char *const cases[][2] = {
        {"", ":1: no row has the headings lot_no"},
        {"serial,note\n1,2\n", ":1: no row has the headings lot_no"},
        {"lot_no,批號\n", ":1: two columns stand for lot_no"},
        {"lot_no,note\n7,a\n8,a,b\n", ":3: the row has more cells"},
        {"lot_no,note\n7,a\n8,\"a\n9,b\n", ":3: a quotation mark is never closed"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(read_table(cases[i][0], &error));
        lb_assert_error_says(error, cases[i][1]);
    }
}

static void test_identifiers_that_a_spreadsheet_spoilt(void)
{
    g_assert_true(lb_table_check_identifier("22E1", NULL));
    g_assert_true(lb_table_check_identifier("#12", NULL));
    g_assert_false(lb_table_check_identifier("2.20E+02", NULL));
    g_assert_false(lb_table_check_identifier("#N/A", NULL));
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/table/rows-and-their-lines", test_rows_and_their_lines);
    g_test_add_func("/table/malformed-tables", test_malformed_tables);
    g_test_add_func("/table/identifiers-that-a-spreadsheet-spoilt",
                    test_identifiers_that_a_spreadsheet_spoilt);
    return g_test_run();
}
