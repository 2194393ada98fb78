/* Writing a document: whole or not at all, and the same under any locale. */
#include "base/lb-text.h"
#include "document/lb-document-file.h"
#include "lb-test.h"
#include "table/lb-zip-xml.h"

#include <locale.h>
#include <math.h>
#include <signal.h>
#include <sys/resource.h>

#define OLD "the earlier report"

static const char *const names[] = {"report.xlsx", "report.pdf", "report.csv"};

static LbReportOptions *new_options(void)
{
    g_autoptr(LbSettings) settings = lb_settings_load(NULL);
    LbReportOptions *options = lb_report_options_new(settings);

    options->language = LB_REPORT_ENGLISH;
    return options;
}

static LbSheet *add_table(LbDocument *document)
{
    LbSheet *sheet = lb_document_add_sheet(document, "Table", (const double[]){20.5, 0});

    document->title = "Title";
    document->csv_sheet = sheet;
    lb_sheet_begin_table(sheet, (const char *const[]){"Heading", NULL});
    return sheet;
}

/* A column of 80.25, 81.25 and so on. */
static LbDocument *new_numbers(LbReportOptions *options, uint32_t rows)
{
    LbDocument *document = lb_document_new(options);
    LbSheet *sheet = add_table(document);

    for (uint32_t i = 0; i < rows; i++) {
        lb_sheet_row(sheet, 0);
        lb_sheet_number(sheet, 1, LB_CELL_NUMBER, 80.25 + i);
    }
    lb_sheet_end_table(sheet, NULL);
    return document;
}

static GString *read_file(const char *path)
{
    GString *bytes = lb_text_read_bytes(path, 16, NULL);

    g_assert_nonnull(bytes);
    return bytes;
}

/* The file is as it was, and no draft lies beside it. */
static void assert_untouched(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_autoptr(GString) bytes = read_file(path);

    g_assert_cmpstr(bytes->str, ==, OLD);
    for (const char *name = g_dir_read_name(listing); name != NULL; name = g_dir_read_name(listing))
        g_assert_true(g_str_has_prefix(name, "report."));
}

static bool save_within(const LbDocument *document, const char *path, size_t room, GError **error)
{
    struct rlimit own;

    g_assert_cmpint(getrlimit(RLIMIT_FSIZE, &own), ==, 0);
    g_assert_cmpint(setrlimit(RLIMIT_FSIZE, &(struct rlimit){room, own.rlim_max}), ==, 0);

    const bool saved = lb_document_save(document, path, error);

    g_assert_cmpint(setrlimit(RLIMIT_FSIZE, &own), ==, 0);
    return saved;
}

static void test_full_disk(void)
{
    g_autoptr(LbReportOptions) options = new_options();
    g_autoptr(LbDocument) document = new_numbers(options, 400);

    (void)signal(SIGXFSZ, SIG_IGN);
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = lb_test_path(names[i]);

        g_assert_true(lb_document_save(document, path, NULL));

        g_autoptr(GString) whole = read_file(path);
        /* The last leaves room for a workbook, but not for its sheet before that is packed. */
        const size_t rooms[] = {0, whole->len / 2, whole->len - 64, whole->len * 2};

        g_assert_true(g_file_set_contents(path, OLD, -1, NULL));
        for (size_t k = 0; k < (i == 0 ? 4 : 3); k++) {
            g_autoptr(GError) error = NULL;

            g_assert_false(save_within(document, path, rooms[k], &error));
            lb_assert_error_says(error, path);
            assert_untouched(path);
        }
    }
}

static void test_missing_folder(void)
{
    g_autoptr(LbReportOptions) options = new_options();
    g_autoptr(LbDocument) document = new_numbers(options, 1);
    g_autofree char *folder = lb_test_path("missing");

    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = g_build_filename(folder, names[i], NULL);
        g_autoptr(GError) error = NULL;

        g_assert_false(lb_document_save(document, path, &error));
        lb_assert_error_says(error, "No such file or directory");
    }
}

static void test_progress_and_cancel(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(LbReportOptions) options = new_options();
        g_autoptr(LbDocument) document = new_numbers(options, 20);
        g_autofree char *path = lb_test_path(names[i]);
        g_autoptr(GError) error = NULL;

        g_assert_true(lb_document_save(document, path, NULL));
        g_assert_cmpint(options->permille, ==, 1000);
        g_assert_true(g_file_set_contents(path, OLD, -1, NULL));
        g_cancellable_cancel(options->cancellable);
        g_assert_false(lb_document_save(document, path, &error));
        g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
        assert_untouched(path);
    }
}

static void on_open(const char *element G_GNUC_UNUSED, const char **attributes, const char **values,
                    void *all, GError **error G_GNUC_UNUSED)
{
    for (size_t i = 0; attributes[i] != NULL; i++)
        g_string_append_printf(all, " %s=%s ", attributes[i], values[i]);
}

static void on_text(const char *text, size_t length, void *all, GError **error G_GNUC_UNUSED)
{
    g_string_append_len(all, text, (gssize)length);
}

static void use_decimal_comma(void)
{
    g_autofree char *path = lb_test_path("comma");
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GSubprocess) localedef = g_subprocess_new(
        G_SUBPROCESS_FLAGS_NONE, NULL, "localedef", "-i", "de_DE", "-f", "ISO-8859-1", path, NULL);

    g_assert_true(g_subprocess_wait_check(localedef, NULL, NULL));
    g_setenv("LOCPATH", folder, TRUE);
    g_assert_nonnull(setlocale(LC_NUMERIC, "comma"));
}

static void test_decimal_comma(void)
{
    g_autoptr(LbReportOptions) options = new_options();
    g_autoptr(LbDocument) document = new_numbers(options, 1);
    g_autofree char *workbook = lb_test_path("report.xlsx");
    g_autofree char *csv = lb_test_path("report.csv");

    use_decimal_comma();
    g_assert_true(lb_document_save(document, workbook, NULL));
    g_assert_true(lb_document_save(document, csv, NULL));
    g_assert_cmpstr(localeconv()->decimal_point, ==, ",");
    g_assert_nonnull(setlocale(LC_NUMERIC, "C"));
    g_unsetenv("LOCPATH");

    g_autoptr(GString) zip = read_file(workbook);
    g_autoptr(GString) rows = read_file(csv);
    g_autoptr(GString) sheet = g_string_new(NULL);

    g_assert_true(lb_zip_xml_read(zip, "xl/worksheets/sheet1.xml",
                                  &(LbXmlHandler){.open = on_open, .text = on_text}, sheet, NULL));
    g_assert_nonnull(strstr(sheet->str, "80.25"));
    g_assert_nonnull(strstr(sheet->str, "left=0.45"));
    g_assert_false(g_regex_match_simple("\\d,\\d", sheet->str, 0, 0));
    g_assert_true(g_str_has_suffix(rows->str, "\r\n80.25\r\n"));
}

static void test_csv_keeps_text(void)
{
    static const char *const cases[][2] = {
        {"=1+1", "'=1+1"},
        {"+A1", "'+A1"},
        {"-A1", "'-A1"},
        {"@SUM", "'@SUM"},
        {" \t=1", "' \t=1"},
        {"＝1", "'＝1"},
        {"007", "007\t"},
        {"22E1", "22E1\t"},
        {"1-2", "1-2\t"},
        {"Dec26", "Dec26\t"},
        {"3-MAR", "3-MAR\t"},
        {".5", ".5\t"},
        {"TRUE", "TRUE\t"},
        {"A2612", "A2612"},
        {"March", "March"},
        {"a\"b\"", "a\"\"b\"\""},
        {"斷線,\n裂", "斷線,\n裂"},
    };
    g_autoptr(LbReportOptions) options = new_options();
    g_autoptr(LbDocument) document = lb_document_new(options);
    g_autoptr(GString) expected = g_string_new("\xEF\xBB\xBF\"Heading\"\r\n");
    g_autofree char *path = lb_test_path("report.csv");
    LbSheet *sheet = add_table(document);

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        lb_sheet_row(sheet, 0);
        lb_sheet_text(sheet, 1, LB_STYLE_CELL, cases[i][0]);
        g_string_append_printf(expected, "\"%s\"\r\n", cases[i][1]);
    }
    lb_sheet_row(sheet, 0);
    lb_sheet_number(sheet, 1, LB_CELL_NUMBER, (double)NAN);
    lb_sheet_row(sheet, 0);
    lb_sheet_number(sheet, 1, LB_CELL_COUNT, 12345);
    g_string_append(expected, "\r\n12345\r\n");
    lb_sheet_end_table(sheet, NULL);
    g_assert_true(lb_document_save(document, path, NULL));

    g_autoptr(GString) got = read_file(path);

    g_assert_cmpstr(got->str, ==, expected->str);
}

static void test_cells_read_as_in_a_spreadsheet(void)
{
    static const struct {
        LbCellType type;
        double number;
        const char *text;
    } cases[] = {
        {LB_CELL_COUNT, 999, "999"},          {LB_CELL_COUNT, 1234567.5, "1,234,568"},
        {LB_CELL_PERCENT, 1 / 32.0, "3.13%"}, {LB_CELL_AQL, 0.01, "0.010"},
        {LB_CELL_AQL, 0.1, "0.10"},           {LB_CELL_AQL, 4, "4.0"},
        {LB_CELL_DATE, 45351, "2024-02-29"},  {LB_CELL_TIME, 45351.75, "2024-02-29 18:00"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text =
            lb_cell_format(&(LbCell){.type = (uint8_t)cases[i].type, .number = cases[i].number});

        g_assert_cmpstr(text, ==, cases[i].text);
    }
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/document/full-disk", test_full_disk);
    g_test_add_func("/document/missing-folder", test_missing_folder);
    g_test_add_func("/document/progress-and-cancel", test_progress_and_cancel);
    g_test_add_func("/document/decimal-comma", test_decimal_comma);
    g_test_add_func("/document/csv-keeps-text", test_csv_keeps_text);
    g_test_add_func("/document/cells", test_cells_read_as_in_a_spreadsheet);
    return g_test_run();
}
