/* A libFuzzer target for our own parsers. The first byte of an input picks one. */
#include "lb-test-rules.h"

#include "base/lb-measurement.h"
#include "checklist/lb-standard-file.h"
#include "lot/lb-describe.h"
#include "lot/lb-findings-file.h"
#include "lot/lb-receipts-file.h"
#include "patterns/lb-pages.h"
#include "profile/lb-ini-text.h"

#include <archive.h>
#include <archive_entry.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static LbLot *empty_lot;
static int table_fd;
static char table_path[32];

static void fuzz_reading(const GString *input)
{
    LbMeasurement measurement;
    uint32_t count = 0;
    int64_t again = 0;

    if (lb_count_parse(input->str, 5, 500000, &count, NULL))
        g_assert_true(count >= 5 && count <= 500000);
    if (lb_measurement_parse(input->str, "mm", 98000, &measurement, NULL) &&
        measurement.value != LB_UNSET) {
        g_assert_true(lb_decimal_parse(LB_MILLI(measurement.value), NULL, &again, NULL));
        g_assert_cmpint(again, ==, measurement.value);
    }
}

static void fuzz_date(const GString *input)
{
    GDate date;
    GDate again;

    if (!lb_date_parse(input->str, (LbDateOrder)(input->len % 3), &date, NULL))
        return;

    g_autofree char *iso = lb_date_format(&date);

    g_assert_true(lb_date_parse(iso, LB_DATE_UNSETTLED, &again, NULL));
    g_assert_cmpint(g_date_compare(&date, &again), ==, 0);
}

static void fuzz_model(const GString *input)
{
    g_autofree char *text = lb_text_decode(input, NULL, "model", NULL);
    g_autoptr(LbModel) model = text != NULL ? lb_model_parse(text, "model", NULL, NULL) : NULL;

    if (model == NULL)
        return;

    g_autoptr(GString) edited = g_string_new(text);
    g_autoptr(LbPages) pages = lb_pages_new(model, model->sequence[0], NULL, NULL);

    g_ptr_array_unref(lb_routine_new(model, empty_lot->standard));
    lb_ini_text_set(edited, "packing", "pockets", "7");

    /* The editor and the parser must agree on where a key stands. */
    g_autoptr(LbModel) changed = lb_model_parse(edited->str, "model", NULL, NULL);

    g_assert_true(changed != NULL && changed->packing.pockets == 7);
}

static void fuzz_standard(const GString *input)
{
    static const char *const sizes[] = {"", " x=0.2 y=0.2", " l=2 w=0.03", " nd=yes"};
    g_autofree char *text = lb_text_decode(input, NULL, "standard", NULL);
    LbStandard *standard = text != NULL ? lb_standard_parse(text, "standard", NULL) : NULL;

    if (standard == NULL)
        return;

    g_autoptr(LbLot) lot = lb_test_bare_lot(LB_TEST_MODEL, standard, 5);

    for (size_t i = 0; i < standard->items->len * G_N_ELEMENTS(sizes); i++) {
        const LbItem *item = standard->items->pdata[i / G_N_ELEMENTS(sizes)];
        g_autofree char *words =
            g_strdup_printf("%u%s", item->number, sizes[i % G_N_ELEMENTS(sizes)]);
        LbEntry *entry = lb_test_finding_entry(1, LB_STEP_ALL, words);

        if (lb_test_offer(lot, entry, NULL))
            g_free(lb_describe_finding(entry));
    }
}

static void read_table(void)
{
    const LbTableOptions options = {0};
    g_autoptr(GArray) deliveries = lb_receipts_file_load(table_path, &options, NULL);
    g_autoptr(GPtrArray) entries = lb_findings_file_load(table_path, &options, empty_lot, NULL);

    for (size_t i = 0; entries != NULL && i < entries->len; i++)
        lb_test_offer(empty_lot, g_steal_pointer(&entries->pdata[i]), NULL);
    lb_lot_rewind(empty_lot, 0);
}

static void fuzz_table(const GString *input)
{
    g_assert_true(write(table_fd, input->str, input->len) == (ssize_t)input->len);
    read_table();
}

/* The input is the members between form feeds, since a mutated archive fails at its checksums. */
static void fuzz_workbook(const GString *input)
{
    static const char *const names[] = {"xl/worksheets/sheet1.xml", "xl/sharedStrings.xml",
                                        "xl/styles.xml", "xl/workbook.xml",
                                        "xl/_rels/workbook.xml.rels"};
    g_auto(GStrv) members = g_strsplit(input->str, "\f", G_N_ELEMENTS(names));
    struct archive *zip = archive_write_new();
    struct archive_entry *entry = archive_entry_new();

    archive_write_set_format_zip(zip);
    archive_write_zip_set_compression_store(zip);
    archive_write_open_fd(zip, table_fd);
    archive_entry_set_filetype(entry, AE_IFREG);
    for (size_t i = 0; members[i] != NULL; i++) {
        archive_entry_set_pathname(entry, names[i]);
        archive_entry_set_size(entry, (la_int64_t)strlen(members[i]));
        archive_write_header(zip, entry);
        archive_write_data(zip, members[i], strlen(members[i]));
    }
    archive_entry_free(entry);
    archive_write_free(zip);
    read_table();
}

int LLVMFuzzerInitialize(int *argc G_GNUC_UNUSED, char ***argv G_GNUC_UNUSED)
{
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    empty_lot = lb_test_bare_lot(LB_TEST_MODEL, lb_test_cob(NULL, NULL), 200);
    table_fd = memfd_create("table", 0);
    g_snprintf(table_path, sizeof table_path, "/proc/self/fd/%d", table_fd);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static void (*const targets[])(const GString *) = {fuzz_reading,  fuzz_date,  fuzz_model,
                                                       fuzz_standard, fuzz_table, fuzz_workbook};

    if (size == 0)
        return 0;

    g_autoptr(GString) input = g_string_new_len((const char *)data + 1, (gssize)size - 1);

    g_assert_true(ftruncate(table_fd, 0) == 0 && lseek(table_fd, 0, SEEK_SET) == 0);
    targets[data[0] % G_N_ELEMENTS(targets)](input);
    return 0;
}
