#include "lb-test-rules.h"

#include "base/lb-paths.h"
#include "checklist/lb-standard-file.h"

GString *lb_test_shipped_text(const char *relative)
{
    g_autofree char *folder = lb_path_shipped("profiles");
    g_autofree char *path = g_build_filename(folder, relative, NULL);
    g_autoptr(GError) error = NULL;
    GString *text = lb_text_read_bytes(path, 1, &error);

    g_assert_no_error(error);
    return text;
}

LbModel *lb_test_shipped_model(const char *name)
{
    g_autofree char *relative = g_strdup_printf("models/%s.ini", name);
    g_autoptr(GString) text = lb_test_shipped_text(relative);
    g_autoptr(GError) error = NULL;
    LbModel *model = lb_model_parse(text->str, relative, NULL, &error);

    g_assert_no_error(error);
    return model;
}

LbStandard *lb_test_cob(const char *old, const char *new)
{
    g_autoptr(GString) text = lb_test_shipped_text("standards/cob.ini");
    g_autoptr(GError) error = NULL;

    if (old != NULL)
        g_assert_cmpuint(g_string_replace(text, old, new, 1), ==, 1);

    LbStandard *standard = lb_standard_parse(text->str, "cob.ini", &error);

    g_assert_no_error(error);
    return standard;
}

static void set_field(LbFinding *finding, const char *name, const char *value)
{
    static const char letters[] = "xylws";
    int64_t *const sizes[] = {&finding->x, &finding->y, &finding->length, &finding->width,
                              &finding->spacing};
    const bool is_size = strlen(name) == 1;

    if (g_str_equal(name, "nd")) {
        finding->nd_filter = g_str_equal(value, "yes") ? LB_ND_VISIBLE : LB_ND_HIDDEN;
        return;
    }
    if (!is_size)
        finding->reading = g_strdup(name);
    g_assert_true(lb_decimal_parse(
        value, NULL, is_size ? sizes[strchr(letters, *name) - letters] : &finding->value, NULL));
}

LbFinding *lb_test_finding(const char *words)
{
    g_auto(GStrv) parts = g_strsplit(words, " ", -1);
    LbFinding *finding = lb_finding_new((uint32_t)g_ascii_strtoull(parts[0], NULL, 10));

    for (size_t i = 1; parts[i] != NULL; i++) {
        g_auto(GStrv) pair = g_strsplit(parts[i], "=", 2);

        if (pair[1] == NULL)
            finding->zone = g_strdup(pair[0]);
        else
            set_field(finding, pair[0], pair[1]);
    }
    return finding;
}

LbLot *lb_test_bare_lot(const char *model, LbStandard *standard, uint32_t size)
{
    static const LbSeverity normal[LB_CLASS_LIMIT];
    LbLot *lot = g_new0(LbLot, 1);

    lot->delivery = (LbDelivery){.lot_no = g_strdup("A1"), .size = size};
    lot->seed = 1;
    lot->rulebook = lb_rulebook_get_latest();
    lot->model = lb_test_shipped_model(model);
    lot->standard = standard;
    lb_standard_plan(standard, size, normal, lot->plans);
    lb_lot_start(lot);
    return lot;
}

bool lb_test_offer(LbLot *lot, LbEntry *entry, GError **error)
{
    entry->who = g_strdup("Inspector A");
    if (!lb_lot_check(lot, entry, error)) {
        lb_entry_free(entry);
        return false;
    }
    lb_lot_apply(lot, entry);
    return true;
}

const LbEntry *lb_test_add(LbLot *lot, LbEntry *entry)
{
    g_autoptr(GError) error = NULL;

    lb_test_offer(lot, entry, &error);
    g_assert_no_error(error);
    return entry;
}

void lb_test_refuse(LbLot *lot, LbEntry *entry, const char *words)
{
    g_autoptr(GError) error = NULL;

    g_assert_false(lb_test_offer(lot, entry, &error));
    lb_assert_error_says(error, words);
}

LbEntry *lb_test_finding_entry(uint32_t unit, const char *step, const char *words)
{
    LbEntry *entry = lb_entry_new(LB_ENTRY_FINDING, unit, step, NULL);

    entry->finding = lb_test_finding(words);
    return entry;
}

void lb_test_answer(LbLot *lot, uint32_t first, uint32_t last)
{
    for (uint32_t unit = first; unit <= last; unit++) {
        uint32_t index = 0;

        while ((index = lb_lot_next_step(lot, lb_lot_get_unit(lot, unit))) < lot->steps->len) {
            const LbStep *step = lot->steps->pdata[index];

            lb_test_add(lot, lb_entry_new(LB_ENTRY_ANSWER, unit, step->id, NULL));
        }
    }
}

char *lb_test_spoil(GString *text, const char *origin, const char *old, const char *new)
{
    const char *found = strstr(text->str, old);
    uint32_t line = 1;

    g_assert_nonnull(found);
    for (const char *at = text->str; at < found; at++)
        line += *at == '\n';
    g_string_replace(text, old, new, 1);
    return g_strdup_printf("%s:%u: ", origin, line);
}
